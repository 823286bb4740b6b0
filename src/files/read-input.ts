// From a path on the command line to a file's text and kind.
import { dirname, join, relative, resolve } from 'node:path';
import { cached } from '../collections/maps.js';
import { parseSettings } from '../config/settings-file.js';
import { takesTypeOfPackage, type Input } from '../syntax/source/input.js';
import type { SourceType } from '../syntax/source/parse.js';
import { isFile } from './find-files.js';
import { readSource, STDIN } from './read-source.js';

export interface InputOptions {
  readonly sourceType?: SourceType | undefined;
  readonly stdinFilename?: string | undefined;
}

export function nameOf(path: string, { stdinFilename = '<stdin>' }: InputOptions): string {
  return path === STDIN ? stdinFilename : path;
}

export function readInput(path: string, options: InputOptions): Input {
  const isTypeGuessed = packageTypeOf(path, options).isModule;
  return {
    name: nameOf(path, options),
    source: readSource(path),
    sourceType: isTypeGuessed ? 'module' : options.sourceType,
    isTypeGuessed,
  };
}

export interface PackageType {
  /** Whether the nearest package.json says `"type": "module"`. */
  readonly isModule: boolean;
  /** Why that file cannot be read. */
  readonly problem?: string;
}

const NO_TYPE: PackageType = { isModule: false };
const packageTypes = new Map<string, PackageType>();

export function packageTypeOf(path: string, options: InputOptions): PackageType {
  const name = nameOf(path, options);
  const hasSay = options.sourceType === undefined && takesTypeOfPackage(name);
  return hasSay ? packageTypeIn(dirname(resolve(name))) : NO_TYPE;
}

/** For a process that lives while files change. */
export function forgetPackageTypes(): void {
  packageTypes.clear();
}

function packageTypeIn(folder: string): PackageType {
  return cached(packageTypes, folder, () => {
    const path = relative('.', join(folder, 'package.json'));
    if (!isFile(path)) return dirname(folder) === folder ? NO_TYPE : packageTypeIn(dirname(folder));
    try {
      return { isModule: parseSettings(readSource(path), path).value.type === 'module' };
    } catch (error) {
      return { isModule: false, problem: (error as Error).message };
    }
  });
}
