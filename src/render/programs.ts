// A slice of a program, as text.
import type { Module } from '../modules/module.js';
import type { FileSlice, ProgramLink, Unused } from '../slice/program/result.js';
import { LINE_BREAK } from '../syntax/tree/location.js';
import type { Paint } from './frames.js';
import { renderChainRows } from './slices.js';
import { printable } from './terminal.js';

export interface ProgramSummary {
  readonly keptFiles: number;
  readonly totalFiles: number;
  readonly keptLines: number;
  readonly totalLines: number;
}

/** By path. */
export type Modules = ReadonlyMap<string, Module>;

const textOf = ({ json, file }: Module): string => json ?? file.source.source ?? '';

function lineCountOf(module: Module): number {
  const text = textOf(module).trimEnd();
  return text === '' ? 0 : (text.match(LINE_BREAK)?.length ?? 0) + 1;
}

function keptLineCountOf({ file, lines }: FileSlice, modules: Modules): number {
  const module = modules.get(file)!;
  return module.json === null ? lines.length : lineCountOf(module);
}

const sum = (numbers: readonly number[]): number => numbers.reduce((a, b) => a + b, 0);
const counted = (count: number, noun: string): string =>
  `${count} ${noun}${count === 1 ? '' : 's'}`;

/** A path is shown on one line, whatever it holds. */
const shown = (path: string): string => printable(path).replace(/[\r\n]/g, '\ufffd');

export function summaryOf(files: readonly FileSlice[], modules: Modules): ProgramSummary {
  return {
    keptFiles: files.length,
    totalFiles: modules.size,
    keptLines: sum(files.map((file) => keptLineCountOf(file, modules))),
    totalLines: sum([...modules.values()].map(lineCountOf)),
  };
}

export function renderProgramSummary(
  { keptFiles, totalFiles, keptLines, totalLines }: ProgramSummary,
  direction: 'backward' | 'forward',
): string {
  const verb = direction === 'backward' ? 'keeps' : 'reaches';
  return (
    `The slice ${verb} ${keptFiles} of ${counted(totalFiles, 'file')} and ${keptLines} of ` +
    `${counted(totalLines, 'line')}.\n`
  );
}

const MAX_RUNS = 8;

/** Such as `1-3, 7`. */
function runsOf(lines: readonly number[]): string {
  const starts = lines.filter((line, index) => lines[index - 1] !== line - 1);
  const ends = lines.filter((line, index) => lines[index + 1] !== line + 1);
  const runs = starts.map((start, index) =>
    start === ends[index] ? `${start}` : `${start}-${ends[index]}`,
  );
  return (runs.length > MAX_RUNS ? [...runs.slice(0, MAX_RUNS), '…'] : runs).join(', ');
}

export function renderFileList(
  files: readonly FileSlice[],
  modules: Modules,
  paint: Paint,
): string {
  return files
    .map((slice) => {
      const module = modules.get(slice.file)!;
      const size = `${keptLineCountOf(slice, modules)} of ${counted(lineCountOf(module), 'line')}`;
      const runs = module.json === null && slice.lines.length > 0 ? `: ${runsOf(slice.lines)}` : '';
      return `${shown(slice.file)}  ${paint.dim(size + runs)}\n`;
    })
    .join('');
}

export function renderUnused(unused: readonly Unused[], paint: Paint): string {
  if (unused.length === 0) return 'Nothing is unused.\n';
  return unused
    .map(({ file, line, column, kind, name }) => {
      const place = kind === 'file' ? file : `${file}:${line}:${column + 1}`;
      const label = name === null || kind === 'file' ? '' : ` \`${shown(name)}\``;
      return `${shown(place)}  ${paint.dim(`unused ${kind}`)}${label}\n`;
    })
    .join('');
}

export function renderProgramChain(
  chain: readonly ProgramLink[],
  modules: Modules,
  direction: 'backward' | 'forward',
  paint: Paint,
): string {
  const rows = chain.map((link) => ({
    link,
    place: shown(`${link.file}:${link.line}`),
    text: textOf(modules.get(link.file)!).split(LINE_BREAK)[link.line - 1] ?? '',
  }));
  return renderChainRows(rows, direction, paint);
}
