// The public `Program`, which slices the files that load.ts has read.
import { PROGRAM_SLICE_OPTIONS, validate, type ProgramSliceOptions } from '../api/options.js';
import type { ProgramSlice } from '../slice/program/result.js';
import { ProgramSlicer } from '../slice/program/slicer.js';
import { ChariotError } from '../syntax/source/errors.js';
import { moduleCriterionOf, moduleNamed, type ProgramCriterion } from './criteria.js';
import type { LoadedProgram } from './load.js';

/** The files of a program, as they were when it was loaded. */
export class Program {
  readonly #loaded: LoadedProgram;
  readonly #slicer: ProgramSlicer;

  /** @internal */
  constructor(loaded: LoadedProgram) {
    this.#loaded = loaded;
    this.#slicer = new ProgramSlicer(loaded.entries, loaded.modules);
  }

  /** The path of each file from the working folder, the entries first. */
  get files(): string[] {
    return this.#loaded.modules.map(({ path }) => path);
  }

  slice(
    criteria: ProgramCriterion | readonly ProgramCriterion[],
    options: ProgramSliceOptions = {},
  ): ProgramSlice {
    validate(options, PROGRAM_SLICE_OPTIONS, undefined);
    const loaded = this.#loaded;
    const targets = [criteria].flat().map((criterion) => moduleCriterionOf(loaded, criterion));
    if (targets.length === 0)
      throw new ChariotError('criterion', 'expected at least one criterion');
    const { direction = 'backward' } = options;
    if (direction === 'forward' && targets.includes('effects'))
      throw new ChariotError('criterion', 'a forward slice starts at a position, not at effects');

    const slice = this.#slicer.slice(targets, {
      direction,
      kind: options.kind ?? 'classical',
      keepLines: options.keepLines ?? false,
      pure: options.pure ?? [],
      pureReads: options.pureReads ?? false,
      trustSideEffects: options.trustSideEffects ?? true,
      browser: options.browser ?? false,
    });
    return {
      files: slice.files,
      notices: [...loaded.notices, ...slice.notices],
      why: (file, line) => {
        if (typeof file !== 'string' || !Number.isInteger(line))
          throw new ChariotError('input', 'why() takes the path of a file and a line number');
        return slice.why(moduleNamed(loaded, file).path, line);
      },
      unused: () => {
        if (direction === 'forward')
          throw new ChariotError('input', 'only a backward slice can tell what is unused');
        return slice.unused();
      },
    };
  }
}
