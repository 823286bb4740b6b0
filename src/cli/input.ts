// From a path on the command line to an analysis.
import { readFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { cached } from '../graph/maps.js';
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
}

export function readInput(path: string, { sourceType, stdinFilename = '<stdin>' }: InputOptions): Input {
  const isModule = path !== STDIN && /\.[jt]sx?$/.test(path) && isInModulePackage(dirname(resolve(path)));
  return { name: path === STDIN ? stdinFilename : path, source: readSource(path), sourceType: sourceType ?? (isModule ? 'module' : undefined) };
}

export function analyzeInput({ name, source, sourceType }: Input): Analysis {
  try {
    return analyze(source, { filename: name, sourceType });
  } catch (error) {
    // A package of modules may still hold a script or two.
    if (sourceType !== 'module') throw error;
    return analyze(source, { filename: name });
  }
}

const packageTypes = new Map<string, boolean>();

/** Whether the nearest package.json says `"type": "module"`. */
function isInModulePackage(folder: string): boolean {
  return cached(packageTypes, folder, () => {
    try {
      return (JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8')) as { type?: string }).type === 'module';
    } catch (error) {
      return !(error instanceof SyntaxError) && dirname(folder) !== folder && isInModulePackage(dirname(folder));
    }
  });
}
