// Slices across files: `chariot-flow/program`.
import { PROGRAM_OPTIONS, validate, type ProgramOptions } from './api/options.js';
import { loadProgram } from './loader/load.js';
import { Program } from './loader/program-analysis.js';
import { ChariotError } from './syntax/source/errors.js';

export type { ProgramOptions, ProgramSliceOptions } from './api/options.js';
export type { ProgramCriterion } from './loader/criteria.js';
export type { Program } from './loader/program-analysis.js';
export type {
  FileSlice,
  ProgramLink,
  ProgramNotice,
  ProgramSlice,
  Unused,
} from './slice/program/result.js';

/**
 * Reads and parses the entries and all that they import. The analysis waits for the first slice.
 */
export function analyzeProgram(options: ProgramOptions): Program {
  validate(options, PROGRAM_OPTIONS, undefined);
  if (!options.entries?.length)
    throw new ChariotError('input', 'options.entries must name at least one file');
  return new Program(loadProgram(options));
}
