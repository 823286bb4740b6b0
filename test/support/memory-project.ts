// A project index over files that are held in memory, as `{ name: text }`.
import { posix } from 'node:path';
import { LoweredFile } from '../../src/cfg/lowered-file.js';
import { outlineOf } from '../../src/project/outline/build.js';
import { ProjectIndex } from '../../src/project/project-index.js';
import { sourceFileOf } from '../../src/syntax/source/source-file.js';

const ENDINGS = ['', '.js', '.ts', '/index.js'];

/** `parse` may turn the text into an AST first. */
export function outlineOfText(filename, source, parse = (text) => text) {
  return outlineOf(new LoweredFile(sourceFileOf(parse(source, filename), { filename, source })));
}

export function outlinesOf(files, parse) {
  return new Map(
    Object.entries(files).map(([name, source]) => [name, outlineOfText(name, source, parse)]),
  );
}

/** Each folder in `packages/` is a package, and all other files make up one more. */
export function hostOver(outlines) {
  const homeOf = (name) => /^packages\/[^/]+/.exec(name)?.[0] ?? '';
  const packages = new Map([...outlines.keys()].map((name) => [homeOf(name), []]));
  for (const name of [...outlines.keys()].sort()) packages.get(homeOf(name)).push(name);
  return {
    outlineOf: (name) => outlines.get(name) ?? null,
    resolve(importer, specifier) {
      if (!specifier.startsWith('.')) return null;
      const path = posix.join(posix.dirname(importer), specifier);
      return ENDINGS.map((ending) => path + ending).find((name) => outlines.has(name)) ?? null;
    },
    neighboursOf: (name) => packages.get(homeOf(name)),
  };
}

export const indexOver = (outlines) => new ProjectIndex(hostOver(outlines));
