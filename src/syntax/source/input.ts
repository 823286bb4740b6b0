// A file as a host has read it.
import { withinLimits } from './limits.js';
import type { SourceType } from './parse.js';
import { sourceFileOf, type SourceFile } from './source-file.js';

export interface Input {
  /** For messages. */
  readonly name: string;
  readonly source: string;
  readonly sourceType: SourceType | undefined;
  /** Whether `sourceType` comes from a package.json, not from the user. */
  readonly isTypeGuessed?: boolean;
}

/** Whether the nearest package.json has a say in what kind of file this is. */
export function takesTypeOfPackage(name: string): boolean {
  return /\.[jt]sx?$/i.test(name);
}

export function parseInput({ name, source, sourceType, isTypeGuessed }: Input): SourceFile {
  const parseAs = (type: SourceType | undefined): SourceFile =>
    withinLimits(name, null, () => sourceFileOf(source, { filename: name, sourceType: type }));
  try {
    return parseAs(sourceType);
  } catch (error) {
    // The type only came from a package.json, and a package of modules may still hold scripts.
    if (!isTypeGuessed) throw error;
    return parseAs(undefined);
  }
}
