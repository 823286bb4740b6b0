// From a path on the command line to a file's text and kind.
import { dirname, join, resolve } from 'node:path';
import { cached } from '../collections/maps.js';
import { takesTypeOfPackage, type Input } from '../syntax/source/input.js';
import type { SourceType } from '../syntax/source/parse.js';
import { readSource, STDIN } from './read-source.js';

export interface InputOptions {
  readonly sourceType?: SourceType | undefined;
  readonly stdinFilename?: string | undefined;
}

export function nameOf(path: string, { stdinFilename = '<stdin>' }: InputOptions): string {
  return path === STDIN ? stdinFilename : path;
}

export function readInput(path: string, options: InputOptions): Input {
  const { sourceType } = options;
  const name = nameOf(path, options);
  const isTypeGuessed =
    sourceType === undefined &&
    takesTypeOfPackage(name) &&
    isInModulePackage(dirname(resolve(name)));
  return {
    name,
    source: readSource(path),
    sourceType: isTypeGuessed ? 'module' : sourceType,
    isTypeGuessed,
  };
}

const packageTypes = new Map<string, boolean>();

/** Whether the nearest package.json says `"type": "module"`. */
function isInModulePackage(folder: string): boolean {
  return cached(packageTypes, folder, () => {
    try {
      return (
        (JSON.parse(readSource(join(folder, 'package.json'))) as { type?: string }).type ===
        'module'
      );
    } catch (error) {
      return (
        !(error instanceof SyntaxError) &&
        dirname(folder) !== folder &&
        isInModulePackage(dirname(folder))
      );
    }
  });
}
