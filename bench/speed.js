// Each row times our work and its yardstick side by side. `node bench/speed.js WORD` runs the rows
// whose name has WORD.
import { parse } from '@babel/parser';
import chariot from 'chariot-flow/eslint';
import { analyze } from 'chariot-flow';
import { Linter } from 'eslint';
import reactHooks from 'eslint-plugin-react-hooks';
import { inModules, libraries, loadFolder, MAIN } from './libraries.js';
import { machine, peakMemoryOf, printTable, timeTogether } from './measure.js';
import { folderOf, LINTING_ROWS, node } from './speed-linting.js';

const files = libraries();
const smallFiles = loadFolder('three/src', 'module').filter(
  ({ source }) => source.split('\n').length <= 500,
);
const SLOW = { rounds: 3, warmUps: 1 };

const parseAll = (some) => some.map(({ source, sourceType }) => parse(source, { sourceType }));

/** The lines of a file's last `return`s. */
function returnLines({ source }, count) {
  const { tokens } = parse(source, { sourceType: 'unambiguous', tokens: true });
  return tokens
    .filter(({ type }) => type.keyword === 'return')
    .slice(-count)
    .map(({ loc }) => loc.start.line);
}

function firstSlices(some) {
  const criteria = some
    .map((file) => ({ ...file, line: returnLines(file, 1)[0] }))
    .filter(({ line }) => line);
  return timeTogether(
    [
      () =>
        criteria.forEach(
          ({ source, sourceType, line }) => analyze(source, { sourceType }).slice({ line }).code,
        ),
      () => parseAll(criteria),
    ],
    SLOW,
  );
}

// Name, yardstick, the greatest ratio that meets the target, and a measurement of both.
const ROWS = [
  [
    'every CFG and both relations',
    '@babel/parser',
    0.8,
    () => {
      const asts = parseAll(files);
      const relate = (flow) =>
        ['classical', 'weak'].map((kind) => flow.controlDependence({ kind }));
      return timeTogether([
        () => asts.forEach((ast) => analyze(ast).functions.forEach(relate)),
        () => parseAll(files),
      ]);
    },
  ],
  ...LINTING_ROWS,
  ['first slice, the nine bundles', '@babel/parser', 10, () => firstSlices(files)],
  ['first slice, small files', '@babel/parser', 10, () => firstSlices(smallFiles)],
  [
    'further slice, small files',
    '@babel/parser',
    1,
    () => {
      const sliced = smallFiles
        .map((file) => ({ ...file, lines: returnLines(file, 2) }))
        .filter(({ lines }) => lines.length === 2);
      const analyses = sliced.map(({ source, sourceType }) => analyze(source, { sourceType }));
      analyses.forEach((analysis, index) => analysis.slice({ line: sliced[index].lines[0] }));
      return timeTogether([
        () =>
          analyses.forEach(
            (analysis, index) => analysis.slice({ line: sliced[index].lines[1] }).code,
          ),
        () => parseAll(sliced),
      ]);
    },
  ],
  [
    '`no-conditional-call`, 20 ternaries',
    '`rules-of-hooks`',
    1 / 100,
    () => {
      const ternaries = Array.from(
        { length: 20 },
        (_, index) => `f(items[i].p${index} ? 1 : 2);`,
      ).join('\n');
      // `rules-of-hooks` is exponential in `for` and `while` loops, but not in `for…of`.
      const source =
        'function Component({ items }) {\nuseFirst();\nfor (let i = 0; i < items.length; ' +
        `i++) {\n${ternaries}\n}\nuseLast();\n}`;
      const lint = (rule) => () =>
        new Linter().verify(source, {
          plugins: { chariot, hooks: reactHooks },
          rules: { [rule]: 'error' },
        });
      return [
        ...timeTogether([lint('chariot/no-conditional-call')]),
        ...timeTogether([lint('hooks/rules-of-hooks')], { rounds: 1, warmUps: 0 }),
      ];
    },
  ],
  [
    'start-up: `check` on 50 lines',
    '`node -e 0`',
    5,
    () => {
      const source = Array.from(
        { length: 10 },
        (_, index) =>
          `export function f${index}(x) {\n  if (x > 0) return g(x);\n  return x ? 1 : 2;\n}\n\n`,
      ).join('');
      const cwd = folderOf([{ source, sourceType: 'module' }]);
      return timeTogether(
        [() => node(cwd, MAIN, 'check', 'src/0.mjs'), () => node(cwd, '-e', '0')],
        { rounds: 15 },
      );
    },
  ],
  [
    'peak memory: `check` on typescript.js',
    '@babel/parser',
    2,
    () => {
      const path = inModules('typescript/lib/typescript.js');
      const parseAlone =
        `require(${JSON.stringify(inModules('@babel/parser'))}` +
        `).parse(fs.readFileSync(process.argv[1], 'utf8'))`;
      return [peakMemoryOf([MAIN, 'check', path]), peakMemoryOf(['-e', parseAlone, path])];
    },
    'MB',
  ],
];

const shown = (ratio) => `${Number(ratio.toPrecision(3))}×`;
const rows = ROWS.filter(([name]) => name.includes(process.argv[2] ?? '')).map(
  ([name, yardstick, target, measure, unit = 'ms']) => {
    const [ours, theirs] = measure();
    const verdict =
      target === null ? '' : `${shown(target)}, ${ours / theirs <= target ? 'met' : 'missed'}`;
    return [
      name,
      `${Math.round(ours)} ${unit}`,
      yardstick,
      `${Math.round(theirs)} ${unit}`,
      shown(ours / theirs),
      verdict,
    ];
  },
);
const lineCount = files.reduce((sum, { source }) => sum + source.split('\n').length, 0);
printTable(
  `${machine}; nine bundles of ${lineCount} lines; ${smallFiles.length} small files`,
  ['work', 'ours', 'against', 'theirs', 'ratio', 'target'],
  rows,
);
