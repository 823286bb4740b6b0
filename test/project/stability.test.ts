// The links of a file depend on the project's text alone.
import { expect, test } from 'vitest';
import { loadFolder } from '../../bench/libraries.js';
import { linkedProgram } from '../support/linked-programs.js';
import { indexOver, outlinesOf } from '../support/memory-project.js';
import { parsers } from '../support/parsers.js';
import { randomSource, seeds } from '../support/random.js';
import { CASES } from './cases.js';

const PROJECTS = [
  ...Object.entries(CASES),
  ...seeds(25).map((seed) => [`seed ${seed}`, linkedProgram(seed).files]),
];

/** `names` are asked about in turn. */
function linksOf(outlines, names = [...outlines.keys()]) {
  const index = indexOver(outlines);
  return new Map(names.map((name) => [name, index.linksOf(name)]));
}

function expectAnyOrder(files) {
  const outlines = outlinesOf(files);
  const names = [...outlines.keys()];
  const alone = new Map(names.flatMap((name) => [...linksOf(outlines, [name])]));
  for (const order of [names, names.toReversed(), randomSource(0).shuffled(names)])
    expect(linksOf(outlines, order)).toEqual(alone);
}

test('the order of the questions does not show', () => {
  for (const [, files] of PROJECTS) expectAnyOrder(files);
});

test('the order of the questions does not show in a library', () => {
  const sources = loadFolder('ajv/lib', 'module', /\.ts$/);
  expectAnyOrder(
    Object.fromEntries(
      sources.map(({ path, source }) => [path.replaceAll('\\', '/').split('/lib/').at(-1), source]),
    ),
  );
});

test('a copy of the outlines gives the same links', () => {
  for (const [name, files] of PROJECTS) {
    const outlines = outlinesOf(files);
    expect(linksOf(structuredClone(outlines)), name).toEqual(linksOf(outlines));
  }
});

test.each(Object.keys(parsers))('%s gives the same links', (parser) => {
  const parse = (source, name) => {
    const ts = name.endsWith('.ts');
    if (/\.(vue|svelte)$/.test(name) || (ts && parser === 'espree')) return source;
    const isModule = /\b(import|export|await) /.test(source);
    return parsers[parser](source, { ts, sourceType: isModule ? 'module' : 'script' });
  };
  for (const [name, files] of PROJECTS)
    expect.soft(linksOf(outlinesOf(files, parse)), name).toEqual(linksOf(outlinesOf(files)));
});
