// A file as a host has read it, and its analysis.
import { analyze, type Analysis, type SourceType } from './index.js';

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

export function analyzeInput({ name, source, sourceType, isTypeGuessed }: Input): Analysis {
  try {
    return analyze(source, { filename: name, sourceType });
  } catch (error) {
    // A package of modules may still hold a script or two.
    if (!isTypeGuessed) throw error;
    return analyze(source, { filename: name });
  }
}
