// From a path on the command line to an analysis.
import { dirname, join, resolve } from 'node:path';
import { cached } from '../collections/maps.js';
import { analyze, type Analysis, type SourceType } from '../index.js';
import { readSource, STDIN } from './read-source.js';

export interface InputOptions {
  readonly sourceType?: SourceType | undefined;
  readonly stdinFilename?: string | undefined;
}

export interface Input {
  /** For messages. */
  readonly name: string;
  readonly source: string;
  readonly sourceType: SourceType | undefined;
  /** Whether `sourceType` comes from a package.json, not from the user. */
  readonly isTypeGuessed?: boolean;
}

export function readInput(
  path: string,
  { sourceType, stdinFilename = '<stdin>' }: InputOptions,
): Input {
  const name = path === STDIN ? stdinFilename : path;
  const isTypeGuessed =
    sourceType === undefined &&
    /\.[jt]sx?$/i.test(name) &&
    isInModulePackage(dirname(resolve(name)));
  return {
    name,
    source: readSource(path),
    sourceType: isTypeGuessed ? 'module' : sourceType,
    isTypeGuessed,
  };
}

export function analyzeInput({ name, source, sourceType, isTypeGuessed }: Input): Analysis {
  try {
    return analyze(source, { filename: name, sourceType });
  } catch (error) {
    // A package of modules may still hold a script or two.
    if (!isTypeGuessed) throw error;
    return analyze(source, { filename: name });
  }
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
