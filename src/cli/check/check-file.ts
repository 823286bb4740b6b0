// The work for one file of `chariot check`. It runs on the main thread and in workers alike.
// It does without `analyze`, which would load the slicer too.
import type { FindingOptions } from '../../api/options.js';
import { LoweredFile } from '../../cfg/lowered-file.js';
import { commentSettingsOf, findingsOf } from '../../checks/catalogue.js';
import { CheckContext } from '../../checks/framework/check.js';
import { readInput, type InputOptions } from '../../files/read-input.js';
import { outlineOf } from '../../project/outline/build.js';
import { linksWithin } from '../../project/project-index.js';
import { Frames, paintFor } from '../../render/frames.js';
import type { FileReport } from '../../render/reports.js';
import { printable } from '../../render/terminal.js';
import { ChariotError } from '../../syntax/source/errors.js';
import { parseInput, type Input } from '../../syntax/source/input.js';
import { withinLimits } from '../../syntax/source/limits.js';
import type { Links } from '../../values/surroundings/facts.js';
import { describeError } from '../shell/errors.js';
import { fingerprintOf } from './fingerprint.js';

export interface CheckTask {
  readonly path: string;
  readonly options: FindingOptions;
  /** What the project index says of the file. Without it, the file is a project by itself. */
  readonly links?: Links | null;
  /** The file as it was when it was linked. */
  readonly input?: Input;
}

/** What all the files of a run share. */
export interface CheckJob {
  readonly input: InputOptions;
  readonly wantsFrames: boolean;
  readonly hasColor: boolean;
  readonly wantsFingerprint: boolean;
}

export interface FileResult extends FileReport {
  /** One for each finding, if the job wants them. */
  readonly frames: readonly string[];
  /** For standard error. */
  readonly complaint: string;
  /**
   * For the cache. It is taken from the very text that was checked, since the file may change
   * meanwhile.
   */
  readonly fingerprint?: string;
}

export function checkFile(task: CheckTask, job: CheckJob, parsed?: LoweredFile): FileResult {
  const { path, options, links } = task;
  let input: Input | undefined;
  try {
    input = task.input ?? readInput(path, job.input);
    const { name: file, source } = input;
    const lowered = parsed ?? new LoweredFile(parseInput(input));
    const sight = { links: () => links ?? linksWithin(outlineOf(lowered)) };
    const findings = withinLimits(file, lowered.source.program, () =>
      findingsOf(new CheckContext(lowered, options, sight), options),
    ).map(({ finding }) => finding);
    const { notices } = lowered;
    const complaint = [...commentSettingsOf(lowered.source).problems, ...notices]
      .map(({ line, message }) => printable(`chariot: ${file}:${line}: ${message}\n`))
      .join('');
    const frames =
      job.wantsFrames && findings.length > 0 ? new Frames(source, paintFor(job.hasColor)) : null;
    return {
      file,
      findings,
      notices,
      frames: frames ? findings.map((finding) => frames.ofFinding(file, finding)) : [],
      complaint,
      fingerprint: job.wantsFingerprint ? fingerprintOf(input, task, job) : undefined,
    };
  } catch (error) {
    return failure(input ?? { name: path }, error, job);
  }
}

export function failure(
  file: { name: string; source?: string },
  error: unknown,
  { hasColor }: CheckJob,
): FileResult {
  const cause =
    error instanceof ChariotError
      ? { message: error.reason, line: error.line, column: error.column }
      : { message: (error as Error).message };
  return {
    file: file.name,
    findings: [],
    error: cause,
    frames: [],
    complaint: describeError(error, hasColor, file),
  };
}
