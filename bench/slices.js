// How much of real code a slice keeps, in tokens, beside the share of slices that give the same
// values.
import { spawnSync } from 'node:child_process';
import { pathToFileURL } from 'node:url';
import { isDeepStrictEqual } from 'node:util';
import { parse } from '@babel/parser';
import { traverseFast } from '@babel/types';
import { analyze } from 'chariot-flow';
import { loadFolder } from './libraries.js';
import { printTable } from './measure.js';
import { librariesInUse } from './uses.js';

const STATEMENTS_PER_LIBRARY = 8;
const MODES = [{}, { pureReads: true }];

const tokensIn = (code, sourceType) =>
  parse(code, { sourceType, tokens: true }).tokens.filter(({ type }) => typeof type !== 'string')
    .length;
const outputOf = (input, sourceType) =>
  spawnSync(process.execPath, [`--input-type=${sourceType}`], {
    input,
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
  });
const printedAt = (output, tag) => [
  output.status,
  ...output.stdout.split('\n').filter((line) => line.startsWith(tag)),
];

/** For each mode, the slice's size and whether it printed what the original did. */
function trial(source, sourceType, line, tag) {
  const expected = printedAt(outputOf(source, sourceType), tag);
  const analysis = analyze(source, { sourceType });
  return MODES.map((mode) => {
    const { code } = analysis.slice({ line }, mode);
    return {
      share: tokensIn(code, sourceType) / tokensIn(source, sourceType),
      isEqual: isDeepStrictEqual(printedAt(outputOf(code, sourceType), tag), expected),
    };
  });
}

/**
 * Prints a variable just after its declaration, at evenly spaced declarations among those that the
 * use runs.
 */
function trialsInside({ source, sourceType }) {
  const probes = [];
  traverseFast(parse(source, { sourceType }), ({ body }) => {
    for (const { type, end, declarations } of Array.isArray(body) ? body : []) {
      if (type === 'VariableDeclaration' && declarations[0].init && declarations[0].id.name)
        probes.push({ end, name: declarations[0].id.name });
    }
  });
  probes.sort((a, b) => a.end - b.end);
  const marked =
    probes
      .map(
        ({ end }, index) =>
          `${source.slice(probes[index - 1]?.end ?? 0, end)};console.log("#", ${index});`,
      )
      .join('') + source.slice(probes.at(-1).end);
  const run = [...new Set(printedAt(outputOf(marked, sourceType), '#').slice(1))]
    .map((line) => Number(line.slice(2)))
    .sort((a, b) => a - b);
  return Array.from({ length: STATEMENTS_PER_LIBRARY }, (_, index) => {
    const { end, name } =
      probes[run[Math.floor(((index + 0.5) * run.length) / STATEMENTS_PER_LIBRARY)]];
    const before = `${source.slice(0, end)};\n`;
    const probe =
      `console.log("@", typeof ${name} === "number" || typeof ${name} === "boolean" ? +${name} ` +
      `: typeof ${name});\n`;
    return trial(before + probe + source.slice(end), sourceType, before.split('\n').length, '@');
  });
}

/** Imports text as if it were the module at that path. */
function loaderAt(path) {
  const resolved = (_, keyword, name) => `${keyword} '${new URL(name, pathToFileURL(path))}'`;
  return (code) =>
    import(
      `data:text/javascript,${encodeURIComponent(code.replace(/(from|import) '(\.[^']*)'/g, resolved))}`
    );
}

/**
 * Slices at the last `return` of each method that gives a number or a boolean when called with
 * nothing on a new instance.
 */
async function trialsOfMethods({ path, source }) {
  const load = loaderAt(path);
  const analysis = analyze(source, { sourceType: 'module' });
  const original = await load(source);
  const trials = [];
  for (const { id, body } of parse(source, { sourceType: 'module' }).program.body.filter(
    ({ type }) => type === 'ClassDeclaration',
  )) {
    for (const method of body.body.filter(
      ({ kind, params }) => kind === 'method' && params.length === 0,
    )) {
      const last = method.body.body.at(-1);
      const resultIn = (exports) => new exports[id.name]()[method.key.name]();
      const expected = await Promise.resolve(original)
        .then(resultIn)
        .catch(() => undefined);
      if (
        last?.type !== 'ReturnStatement' ||
        (typeof expected !== 'number' && typeof expected !== 'boolean')
      )
        continue;
      trials.push(
        await Promise.all(
          MODES.map(async (mode) => {
            const { code } = analysis.slice({ line: last.loc.start.line }, mode);
            return {
              share: tokensIn(code, 'module') / tokensIn(source, 'module'),
              isEqual: Object.is(resultIn(await load(code)), expected),
            };
          }),
        ),
      );
    }
  }
  return trials;
}

/**
 * Slices by the name of each exported function, and calls both with numbers. Functions that are
 * random, or refuse numbers, are left out.
 */
async function trialsOfExports({ path, source }) {
  const load = loaderAt(path);
  const results = (fn) =>
    [
      [0.25, 2, 3, 4, 5],
      [7, 1, 0.5, 9, 2],
    ].map((args) => fn(...args));
  const analysis = analyze(source, { sourceType: 'module' });
  const trials = [];
  for (const [name, fn] of Object.entries(await load(source))) {
    if (
      typeof fn !== 'function' ||
      String(fn).startsWith('class') ||
      !source.includes(`function ${name}(`)
    )
      continue;
    try {
      if (
        !results(fn).every((result) => result !== undefined) ||
        !isDeepStrictEqual(results(fn), results(fn))
      )
        continue;
    } catch {
      continue;
    }
    trials.push(
      await Promise.all(
        MODES.map(async (mode) => {
          const { code } = analysis.slice({ export: name }, mode);
          return {
            share: tokensIn(code, 'module') / tokensIn(source, 'module'),
            isEqual: isDeepStrictEqual(results((await load(code))[name]), results(fn)),
          };
        }),
      ),
    );
  }
  return trials;
}

const modules = ['math', 'extras'].flatMap((folder) => loadFolder(`three/src/${folder}`, 'module'));
const groups = [
  [
    "exported functions in three's math and extras modules",
    (await Promise.all(modules.map(trialsOfExports))).flat(),
  ],
  [
    'methods of exported classes in those modules',
    (await Promise.all(modules.map(trialsOfMethods))).flat(),
  ],
  ['six bundles, at declarations that one use runs', librariesInUse().flatMap(trialsInside)],
  [
    'six bundles, at that use',
    librariesInUse().map(({ source, sourceType, line }) => trial(source, sourceType, line, '')),
  ],
];
const mean = (trials, read) =>
  `${Math.round((100 * trials.reduce((sum, each) => sum + read(each), 0)) / trials.length)}%`;
printTable(
  'Slice size',
  ['criteria', 'slices', 'tokens kept', 'equal', 'tokens kept, pureReads', 'equal'],
  groups.map(([name, trials]) => [
    name,
    trials.length,
    ...MODES.flatMap((_, mode) => [
      mean(trials, (each) => each[mode].share),
      mean(trials, (each) => each[mode].isEqual),
    ]),
  ]),
);
