// Slices of one function, proven and modular: how much they keep, whether they are right, and how
// long they take.
// Usage: node bench/focus.js [size] [equal] [time]
import { readdirSync } from 'node:fs';
import { inspect } from 'node:util';
import vm from 'node:vm';
import { parse } from '@babel/parser';
import { isFunction, isStatement, traverse } from '@babel/types';
import { analyze } from 'chariot-flow';
import { inModules, load } from './libraries.js';
import { machine, median, millisecondsFor, printTable } from './measure.js';
import { workouts } from './workouts.js';

const MODES = [{ scope: 'function' }, { scope: 'function', modular: true }];
const MIN_STATEMENTS = 12;
/** A longer function is the wrapper of a bundle. */
const MAX_LINES = 400;
const MOST_PROBES_PER_LIBRARY = 30;
const QUERIES_PER_LARGE_FILE = 100;
const QUERIES_PER_SMALL_FILE = 3;
const SMALL_FILE_LINES = 1000;

const HAND_WRITTEN = [
  ['ajv/lib', 'TypeScript'],
  ['moment/src/lib', 'ES modules'],
  ['publint/src', 'ES modules'],
  ['eslint/lib', 'CommonJS'],
  ['commander/lib', 'CommonJS'],
  ['three/src', 'ES modules'],
];
const LARGE_FILES = [
  'lodash/lodash.js',
  'react-dom/cjs/react-dom-client.development.js',
  'three/build/three.core.js',
];

const percent = (share) => `${(100 * share).toFixed(1)}%`;
const sum = (numbers) => numbers.reduce((total, each) => total + each, 0);
const spaced = (items, most) =>
  items.length <= most
    ? items
    : Array.from({ length: most }, (_, index) => items[Math.floor((index * items.length) / most)]);

const filesIn = (folder) =>
  readdirSync(inModules(folder), { recursive: true })
    .filter((name) => /(?<!\.d|\.test)\.[jt]s$/.test(name))
    .sort()
    .map((name) => load(`${folder}/${name}`));

/**
 * Each function with its own statements, and those of them that declare a variable with a value.
 */
function functionsIn({ path, source }) {
  const { program } = parse(source, {
    sourceType: 'unambiguous',
    allowReturnOutsideFunction: true,
    plugins: path.endsWith('.ts') ? ['typescript'] : [],
  });
  const found = new Map();
  traverse(program, (node, ancestors) => {
    if (isFunction(node)) found.set(node, { node, statements: [], declarations: [] });
    if (!isStatement(node) || node.type === 'BlockStatement') return;
    const owner = found.get(ancestors.findLast((each) => isFunction(each.node))?.node);
    owner?.statements.push(node);
    if (node.declarations?.[0].init && ancestors.at(-1).node.type === 'BlockStatement')
      owner?.declarations.push(node);
  });
  return [...found.values()].filter(
    ({ node: { loc } }) => loc.end.line - loc.start.line <= MAX_LINES,
  );
}

/**
 * Only declarations in the second half count, since the slice at an early one is small by any
 * method.
 */
function longFunctionsIn(file) {
  return functionsIn(file)
    .map(({ node, statements, declarations }) => ({
      node,
      statements,
      declarations: declarations.filter(
        (each) => 2 * statements.indexOf(each) >= statements.length,
      ),
    }))
    .filter(
      ({ statements, declarations }) =>
        statements.length >= MIN_STATEMENTS && declarations.length > 0,
    );
}

/** For each long function, the share of its statements that each mode keeps. */
function sharesKeptIn(file) {
  const analysis = analyze(file.source, { filename: file.path });
  return longFunctionsIn(file).map(({ statements, declarations }) =>
    MODES.map((mode) => {
      const { ranges } = analysis.slice({ line: declarations.at(-1).loc.start.line }, mode);
      const isKept = ({ start }) => ranges.some((each) => each.start <= start && start < each.end);
      return statements.filter(isKept).length / statements.length;
    }),
  );
}

function measureSize() {
  const groups = HAND_WRITTEN.map(([folder, language]) => [
    `${folder} (${language})`,
    filesIn(folder).flatMap(sharesKeptIn),
  ]);
  printMeans("A long function's statements kept at its last declaration", groups);
}

/** Prints, for each group and for all, the mean of each mode's figure. */
function printMeans(title, groups) {
  printTable(
    title,
    ['package', 'slices', 'proven', 'modular'],
    [...groups, ['all', groups.flatMap(([, trials]) => trials)]].map(([name, trials]) => [
      name,
      trials.length,
      ...MODES.map((_, mode) => percent(sum(trials.map((each) => each[mode])) / trials.length)),
    ]),
  );
}

function runScript(code, globals) {
  const module = { exports: {} };
  vm.runInNewContext(code, { module, exports: module.exports, ...globals }, { timeout: 5000 });
}

const inserting = (source, insertions) =>
  insertions
    .toSorted(([a], [b]) => b - a)
    .reduce((text, [at, code]) => text.slice(0, at) + code + text.slice(at), source);

/**
 * The declarations that their function's first call reaches before any second call begins. Up to
 * there, a run with the slice in the function's place is one with the same state and arguments.
 */
function probesIn(library) {
  const functions = longFunctionsIn(library);
  const probes = functions.flatMap(({ declarations }, owner) =>
    declarations
      .map((node) => ({ node, owner, name: node.declarations.at(-1).id.name }))
      .filter(({ name }) => name),
  );
  const calls = functions.map(() => 0);
  const reached = new Set();
  const watched = inserting(library.source, [
    ...functions.map(({ node }, index) => [node.body.body[0].start, `$enter(${index});`]),
    ...probes.map(({ node }, index) => [node.end, `;$reach(${index});`]),
  ]);
  runScript(`${watched}\n${library.use}`, {
    $enter: (index) => calls[index]++,
    $reach: (index) => calls[probes[index].owner] === 1 && reached.add(probes[index]),
  });
  return probes.filter((probe) => reached.has(probe));
}

/**
 * What the first `$probe` is given, as text. A slice may break the library after that, which is of
 * no concern.
 */
function firstProbed(code) {
  let text;
  const $probe = (value) => {
    text ??= inspect(value, { depth: 2, customInspect: false }).replace(/^\s+at .*\n?/gm, '');
    throw new Error('enough');
  };
  try {
    runScript(code, { $probe });
  } catch {
    // Whether the probe was reached shows in the text.
  }
  return text;
}

/** For each mode, 1 if the slice gives the original's value. One that does not is named. */
function equalitiesAt({ name: library, source, use }, { node, name }) {
  const probed = `${inserting(source, [[node.end, `;\n$probe(${name});\n`]])}\n${use}`;
  const expected = firstProbed(probed);
  if (expected === undefined) throw new Error(`${library} misses line ${node.loc.start.line}`);
  const analysis = analyze(probed, { sourceType: 'script' });
  return MODES.map((mode) => {
    const { code, extent } = analysis.slice({ line: node.loc.end.line + 1 }, mode);
    const value = firstProbed(probed.slice(0, extent.start) + code + probed.slice(extent.end));
    if (value !== expected)
      console.log(`${library}:${node.loc.start.line}: ${name} differs with`, mode);
    return Number(value === expected);
  });
}

function measureEquality() {
  const groups = workouts().map((library) => [
    library.name,
    spaced(probesIn(library), MOST_PROBES_PER_LIBRARY).map((probe) => equalitiesAt(library, probe)),
  ]);
  printMeans("Slices that give the original's value", groups);
}

/**
 * The times of slices at evenly spaced declarations, in a file that is parsed and bound and no
 * more.
 */
function timesIn(file, count, mode) {
  const declarations = functionsIn(file).flatMap((each) => each.declarations);
  const analysis = analyze(file.source, { filename: file.path });
  void analysis.file.bindings;
  return spaced(declarations, count).map(({ loc }) =>
    millisecondsFor(() => analysis.slice({ line: loc.start.line }, mode).ranges),
  );
}

function measureTime() {
  const small = HAND_WRITTEN.flatMap(([folder]) => filesIn(folder)).filter(
    ({ source }) => source.split('\n').length < SMALL_FILE_LINES,
  );
  const groups = [
    [`files under ${SMALL_FILE_LINES} lines`, spaced(small, 300), QUERIES_PER_SMALL_FILE],
    ...LARGE_FILES.map((path) => load(path)).map((file) => [
      `${file.name}, ${file.source.split('\n').length} lines`,
      [file],
      QUERIES_PER_LARGE_FILE,
    ]),
  ];
  const rows = groups.flatMap(([name, files, count]) =>
    MODES.map((mode) => {
      const byFile = files.map((file) => timesIn(file, count, mode)).filter(({ length }) => length);
      const times = byFile.flat().sort((a, b) => a - b);
      const figures = [
        median(times),
        times[Math.ceil(0.95 * times.length) - 1],
        median(byFile.map(([first]) => first)),
      ];
      const label = mode.modular ? 'modular' : 'proven';
      return [name, label, times.length, ...figures.map((time) => time.toFixed(1))];
    }),
  );
  printTable(
    `Milliseconds for one slice, first queries included (${machine})`,
    ['files', 'mode', 'slices', 'median', '95th percentile', "a file's first"],
    rows,
  );
}

const MEASURES = { size: measureSize, equal: measureEquality, time: measureTime };
const asked = process.argv.slice(2);
for (const name of asked.length > 0 ? asked : Object.keys(MEASURES)) {
  if (!Object.hasOwn(MEASURES, name)) throw new Error(`expected size, equal or time; got ${name}`);
  MEASURES[name]();
}
