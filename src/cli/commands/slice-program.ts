// `chariot slice --program`: slices across files, and reports the result or writes it as a folder.
import { join } from 'node:path';
import { positionsIn } from '../../cursor/line-range.js';
import { moduleNamed, type ProgramCriterion } from '../../loader/criteria.js';
import { loadProgram, type LoadedProgram } from '../../loader/load.js';
import { Program } from '../../loader/program-analysis.js';
import { readText } from '../../loader/read-text.js';
import { paintFor } from '../../render/frames.js';
import {
  renderFileList,
  renderProgramChain,
  renderProgramSummary,
  renderUnused,
  summaryOf,
} from '../../render/programs.js';
import { printable, toJson } from '../../render/terminal.js';
import type { ProgramNotice, ProgramSlice } from '../../slice/program/result.js';
import { ChariotError } from '../../syntax/source/errors.js';
import { describeError } from '../shell/errors.js';
import { emit, hasColor } from '../shell/output.js';
import { Progress } from '../shell/progress.js';
import { layOut } from '../tree/layout.js';
import { refuseUsedFolder, writeTree } from '../tree/write.js';
import {
  programRequestOf,
  type ProgramRequest,
  type RequestedCriterion,
} from './program-request.js';
import type { SliceOptions } from './slice.js';
import { warn } from './slice-report.js';

/** A smaller program is sliced before a line of progress could be read. */
const MIN_FILES_TO_ANNOUNCE = 20;

export function sliceProgram(locations: string[], options: SliceOptions): void {
  const request = programRequestOf(locations, options);
  const { output } = options;
  if (output !== undefined) refuseUsedFolder(output);
  try {
    const { program, slice } = compute(request, options);
    warnOfNotices(slice.notices, program);
    // The report comes first, so that a mistake in --why leaves nothing written.
    const report = render(program, slice, request, options);
    const closing = output === undefined ? '' : write(program, slice, output, options);
    emit(options.format === 'json' ? report : report + closing);
  } catch (error) {
    if (!(error instanceof ChariotError) || error.code !== 'syntax' || !error.line) throw error;
    const name = error.filename!;
    const file = { name, source: readText(name, name) };
    process.stderr.write(describeError(error, hasColor(process.stderr), file));
    process.exitCode = 2;
  }
}

function compute(
  { entries, criteria }: ProgramRequest,
  options: SliceOptions,
): { program: LoadedProgram; slice: ProgramSlice } {
  const { external, forward, weak, keepLines, pure, pureReads, trustSideEffects, browser } =
    options;
  const progress = new Progress();
  try {
    const onProgress = (count: number): void => progress.update(`read ${count} files`);
    const program = loadProgram({ entries, external, onProgress });
    const { length } = program.modules;
    if (length >= MIN_FILES_TO_ANNOUNCE) progress.announce(`slicing ${length} files`);
    const positions = criteria.flatMap((criterion) => withoutRange(program, criterion));
    const slice = new Program(program).slice(positions, {
      direction: forward ? 'forward' : 'backward',
      kind: weak ? 'weak' : 'classical',
      keepLines,
      pure,
      pureReads,
      trustSideEffects,
      browser,
    });
    return { program, slice };
  } finally {
    progress.clear();
  }
}

function withoutRange(program: LoadedProgram, criterion: RequestedCriterion): ProgramCriterion[] {
  if ('effects' in criterion || criterion.endLine === undefined) return [criterion];
  const { file, ...span } = criterion;
  const module = moduleNamed(program, file);
  // The slicer has its own words for a file that is no code.
  if (module.json !== null) return [{ file, line: span.line }];
  return positionsIn(module.file, span).map((position) => ({ file, ...position }));
}

/** Built-in modules share one line, since most programs use many. */
function warnOfNotices(notices: readonly ProgramNotice[], { builtins }: LoadedProgram): void {
  const names = notices.flatMap((notice) => builtins.get(notice) ?? []).sort();
  if (names.length > 0) warn(`built-in modules count as unknown code: ${names.join(', ')}`);
  for (const notice of notices)
    if (!builtins.has(notice)) warn(`${notice.file}:${notice.line}: ${notice.message}`);
}

function render(
  program: LoadedProgram,
  slice: ProgramSlice,
  { why }: ProgramRequest,
  { format, forward, unused, output }: SliceOptions,
): string {
  const modules = new Map(program.modules.map((module) => [module.path, module]));
  const paint = paintFor(hasColor(process.stdout));
  const direction = forward ? 'forward' : 'backward';
  if (why) {
    const chain = slice.why(why.file, why.line);
    if (format === 'json') return toJson(chain);
    if (chain.length > 0) return renderProgramChain(chain, modules, direction, paint);
    const { path } = moduleNamed(program, why.file);
    const isKept = slice.files.some(({ file, lines }) => file === path && lines.includes(why.line));
    const verdict = isKept ? 'belongs to code that is kept around it' : 'is not in the slice';
    return printable(`${why.file}:${why.line} ${verdict}.\n`);
  }
  const summary = summaryOf(slice.files, modules);
  if (format === 'json')
    return toJson({
      files: slice.files.map(({ file, code, lines, ranges }) => ({ file, code, lines, ranges })),
      notices: slice.notices,
      summary,
      unused: unused ? slice.unused() : undefined,
    });
  const list = unused
    ? renderUnused(slice.unused(), paint)
    : output === undefined
      ? renderFileList(slice.files, modules, paint)
      : '';
  return `${list}${list && '\n'}${renderProgramSummary(summary, direction)}`;
}

/** Gives the line that says what was written. */
function write(
  program: LoadedProgram,
  { files }: ProgramSlice,
  output: string,
  { forward }: SliceOptions,
): string {
  const { tree, entries } = layOut(program, files);
  writeTree(tree, output);
  for (const [place, { kind }] of tree.items)
    if (kind === 'link-out')
      warn(`${join(output, place)} is external, so it links to the original`);
  const start = forward
    ? ''
    : ` It starts at ${entries.map((entry) => join(output, entry)).join(', ')}.`;
  return printable(`Wrote ${output}.${forward ? ' A forward slice does not run.' : start}\n`);
}
