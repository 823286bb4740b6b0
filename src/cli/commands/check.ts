// `chariot check`: reports the findings in files. Planning, checking and caching are in ../check/.
import { basename, isAbsolute, sep } from 'node:path';
import { pathToFileURL } from 'node:url';
import { version } from '../../api/version.js';
import { usesIndex } from '../../checks/catalogue.js';
import { CONFIG_FILENAME } from '../../config/config.js';
import { UsageError } from '../../files/usage-error.js';
import { renderGithub, renderJson, renderSarif } from '../../render/reports.js';
import { countOf } from '../../render/summary.js';
import { printable } from '../../render/terminal.js';
import { CheckCache } from '../check/cache.js';
import { failure, type CheckJob, type FileResult } from '../check/check-file.js';
import { checkFiles } from '../check/check-files.js';
import { planCheck, type PlanOptions } from '../check/plan.js';
import { printedFrames } from '../check/printed-frames.js';
import { CheckedProject } from '../check/project.js';
import { emit, hasColor, isStandardOutput, refuseToOverwrite } from '../shell/output.js';
import { Progress } from '../shell/progress.js';

export interface CheckOptions extends PlanOptions {
  readonly format: 'frames' | 'json' | 'sarif' | 'github';
  readonly output?: string;
  readonly maxWarnings?: number;
  readonly threads?: number;
  readonly cache?: boolean;
  readonly cacheDir?: string;
  /** False where each file is to be a project by itself. */
  readonly project?: boolean;
}

interface Tally {
  checked: number;
  failed: number;
  errors: number;
  warnings: number;
}

export async function check(patterns: string[], options: CheckOptions): Promise<void> {
  const { format, output, maxWarnings = Infinity, sourceType, stdinFilename } = options;
  const isToFile = !isStandardOutput(output);
  const job: CheckJob = {
    input: { sourceType, stdinFilename },
    wantsFrames: format === 'frames',
    hasColor: !isToFile && hasColor(process.stdout),
    wantsFingerprint: options.cache === true,
  };
  const { tasks, unmatched, inputs, notes, workspace } = await planCheck(patterns, options);
  if (isToFile) protectInputs(output, inputs);
  for (const note of notes) process.stderr.write(printable(`chariot: ${note}\n`));

  const progress = new Progress();
  const results: FileResult[] = [];
  const tally: Tally = { checked: 0, failed: 0, errors: 0, warnings: 0 };
  const textOf = (result: FileResult): string =>
    format === 'github' ? renderGithub(result) : printedFrames(result, job);
  const take = (result: FileResult): void => {
    results.push(result);
    tally[result.error ? 'failed' : 'checked']++;
    for (const { severity } of result.findings) tally[`${severity}s`]++;
    process.exitCode =
      tally.failed > 0 ? 2 : Number(tally.errors > 0 || tally.warnings > maxWarnings);
    const text = isToFile ? '' : textOf(result);
    if (text || result.complaint) progress.clear();
    if (result.complaint) process.stderr.write(result.complaint);
    if (text) emit(text);
    progress.update(`checked ${results.length} of ${tasks.length} files`);
  };

  for (const { pattern, cause } of unmatched)
    take(failure({ name: pattern }, new UsageError(`${pattern}: ${cause}`), job));
  const cache = options.cache ? new CheckCache(options.cacheDir ?? '.', job) : null;
  const project =
    options.project !== false && tasks.some((task) => usesIndex(task.options))
      ? new CheckedProject(tasks, job, workspace, cache?.outlines)
      : null;
  // A stored result holds only for the same links, so with a cache they are all needed first.
  const linked = cache && project ? tasks.map((task) => project.linked(task)) : tasks;
  const stored = linked.map((task) => cache?.resultOf(task));
  const stale = linked.filter((_, index) => !stored[index]);
  const fresh = checkFiles(stale, job, project, options.threads);
  for (const [index, task] of tasks.entries()) {
    const result = stored[index] ?? ((await fresh.next()).value as FileResult);
    if (!stored[index]) cache?.remember(task, result);
    take(result);
  }
  progress.clear();
  for (const problem of project?.problems ?? [])
    if (!notes.includes(problem)) process.stderr.write(printable(`chariot: ${problem}\n`));
  const complaint = cache?.save();
  if (complaint) process.stderr.write(printable(`chariot: ${complaint}\n`));

  const summary = summaryOf(tally);
  if (format === 'json') emit(renderJson(results), output);
  else if (format === 'sarif') emit(renderSarif(results, version, uriOf), output);
  else {
    const unwritten = isToFile ? results.map(textOf).join('') : '';
    emit(unwritten + (format === 'frames' ? summary : ''), output);
  }
  if (isToFile) process.stderr.write(summary);
  if (tally.warnings > maxWarnings)
    process.stderr.write(
      `chariot: ${countOf(tally.warnings, 'warning')}, but --max-warnings allows ${maxWarnings}\n`,
    );
}

function protectInputs(output: string, inputs: readonly string[]): void {
  if (basename(output) === CONFIG_FILENAME)
    throw new UsageError(`${output}: a config is never overwritten; choose another --output`);
  for (const input of inputs) refuseToOverwrite(output, input);
}

function uriOf(file: string): string {
  return isAbsolute(file)
    ? pathToFileURL(file).href
    : file.split(sep).map(encodeURIComponent).join('/');
}

function summaryOf({ checked, failed, errors, warnings }: Tally): string {
  if (checked === 0) return failed > 0 ? 'No file could be checked.\n' : 'Every file is ignored.\n';
  const found = errors + warnings === 0 ? 'No findings' : countOf(errors + warnings, 'finding');
  const kinds =
    warnings > 0 ? ` (${countOf(errors, 'error')}, ${countOf(warnings, 'warning')})` : '';
  return `${found}${kinds} in ${countOf(checked, 'file')}${failed > 0 ? `; ${failed} could not be checked` : ''}.\n`;
}
