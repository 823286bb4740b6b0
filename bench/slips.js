// Plants everyday slips in real code, one at a time, and prints the share that each linter finds:
// our `bugs` preset, ESLint (recommended and the other "possible problems" rules), sonarjs
// (recommended), oxlint (correctness and suspicious) and the typed rules of typescript-eslint. Only
// the last has type information, so the sonarjs rules that need it stay silent. It and our preset
// see the other files of the package.
// None obeys the comments that turn rules off.
//
// Sites are drawn by syntax and seed alone, so some slips are harmless, and many are beyond any
// linter. A tool finds a slip if one of its rules reports more often in the enclosing function than
// before the change. Style does not count by luck: a report that only moves or is reworded adds
// nothing to its rule's count, and the rules on size, layout and spelling in slip-tools.js are
// ignored. `--rules` shows what is left.
//
//   --ours         Runs our column alone.
//   --kind KIND    Plants one kind alone. Its sites are the same as in a full run.
//   --missed KIND  Lists the slips that we miss, with the changed line. KIND can be `all`.
//   --rules        Lists the rules that found slips.
//   --seed N       Default: 1.
//   --count N      Slips of each kind. Default: 40.
import { parseArgs } from 'node:util';
import { printTable } from './measure.js';
import { KINDS } from './slip-kinds.js';
import { drawSlips } from './slip-sites.js';
import { isStyle, OURS, RIVALS } from './slip-tools.js';

const { values: options } = parseArgs({
  options: {
    ours: { type: 'boolean' },
    kind: { type: 'string', default: 'all' },
    missed: { type: 'string' },
    rules: { type: 'boolean' },
    seed: { type: 'string', default: '1' },
    count: { type: 'string', default: '40' },
  },
});
const kinds = [...Object.keys(KINDS), 'all'];
for (const name of ['kind', 'missed'])
  if (options[name] !== undefined && !kinds.includes(options[name]))
    fail(`--${name} takes one of: ${kinds.join(', ')}`);
if (!/^[1-9]\d*$/.test(options.count)) fail('--count takes a positive integer');

function fail(message) {
  console.error(message);
  process.exit(2);
}

const rulesIn = (reports, { start, end }) =>
  reports
    .filter(({ rule, offset }) => start <= offset && offset < end && !isStyle(rule))
    .map(({ rule }) => rule);

/** For each slip, the rules of one tool that find it. */
async function findersOf(slips, lint) {
  const files = [...new Set(slips.flatMap(({ file, mutant }) => [file, mutant]))];
  const reports = new Map((await lint(files)).map((list, index) => [files[index], list]));
  const countOf = (rules, rule) => rules.filter((each) => each === rule).length;
  return new Map(
    slips.map((slip) => {
      const before = rulesIn(reports.get(slip.file), slip.scope);
      const after = rulesIn(reports.get(slip.mutant), slip.mutantScope);
      return [
        slip,
        [...new Set(after)].filter((rule) => countOf(after, rule) > countOf(before, rule)),
      ];
    }),
  );
}

function printSlip({ kind, file, mutant, edit }, finders) {
  const line = file.source.slice(0, edit.start).split('\n').length;
  const linesOf = ({ source }, text) =>
    source
      .split('\n')
      .slice(line - 1, line - 1 + text.split('\n').length)
      .map((each) => each.trim())
      .join(' ');
  console.log(
    `${file.path}:${line} ${kind}${finders.length > 0 ? `, found by ${finders.join(', ')}` : ''}`,
  );
  console.log(`  - ${linesOf(file, file.source.slice(edit.start, edit.end))}`);
  console.log(`  + ${linesOf(mutant, edit.text)}`);
}

const planted = options.kind === 'all' ? Object.keys(KINDS) : [options.kind];
const groups = drawSlips(options.seed, Number(options.count), planted);
const slips = groups.flatMap((group) => group.slips);
const results = {};
for (const [name, lint] of Object.entries({ ...OURS, ...(options.ours ? {} : RIVALS) }))
  results[name] = await findersOf(slips, lint);

const rulesFinding = (slip, tools) => tools.flatMap((tool) => results[tool].get(slip));
const columns = Object.fromEntries(Object.keys(results).map((tool) => [tool, [tool]]));
if (!options.ours) columns['those four'] = Object.keys(RIVALS);

for (const slip of slips) {
  const isListed = options.missed === 'all' || options.missed === slip.kind;
  if (isListed && rulesFinding(slip, Object.keys(OURS)).length === 0)
    printSlip(slip, rulesFinding(slip, Object.keys(results)));
}

if (options.rules) {
  const rows = groups.flatMap(({ kind, slips: own }) => {
    const rules = own.flatMap((slip) => rulesFinding(slip, Object.keys(results)));
    return [...new Set(rules)]
      .sort()
      .map((rule) => [kind, rule, rules.filter((each) => each === rule).length]);
  });
  printTable('Rules that found slips', ['kind', 'rule', 'slips'], rows);
}

const total = { kind: 'all', sites: groups.reduce((sum, { sites }) => sum + sites, 0), slips };
printTable(
  `Slips found, seed ${options.seed}`,
  ['kind', 'sites', 'planted', ...Object.keys(columns)],
  [...groups, total].map(({ kind, sites, slips: own }) => [
    kind,
    sites,
    own.length,
    ...Object.values(columns).map((tools) => {
      const found = own.filter((slip) => rulesFinding(slip, tools).length > 0).length;
      return `${found} (${Math.round((100 * found) / Math.max(own.length, 1))}%)`;
    }),
  ]),
);
