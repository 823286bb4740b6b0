// Code frames: the lines that a message speaks of, marked. One frame shows several places at once.
import colors from 'picocolors';
import type { Finding } from '../checks/catalogue.js';
import { Lines, type Range } from '../syntax/tree/location.js';
import { printable } from './terminal.js';

export type Paint = ReturnType<typeof colors.createColors>;

export const paintFor = (hasColor: boolean): Paint => colors.createColors(hasColor);

/** Of a longer line, such as a minified one, only this much around the mark is shown. */
const MAX_WIDTH = 120;
const MAX_DEAD_LINES = 3;

interface Mark {
  readonly line: number;
  readonly column: number;
  readonly endColumn: number;
  readonly sign: string;
  readonly note: string;
  readonly paint: (text: string) => string;
}

export class Frames {
  readonly #source: string;
  readonly #lines: Lines;
  readonly #paint: Paint;

  constructor(source: string, paint: Paint) {
    this.#source = source;
    this.#lines = new Lines(source);
    this.#paint = paint;
  }

  ofFinding(path: string, finding: Finding): string {
    const { bold, dim, red, cyan, yellow } = this.#paint;
    const { line, column, rule, severity, message, dead, reasons } = finding;
    const isWarning = severity === 'warning';
    const isDeadItself = dead?.start === finding.start;
    const marks = [
      ...reasons
        .filter(({ start, file }) => file === undefined && start !== finding.start)
        .map((reason) => firstLineOf(reason, '-', 'the reason', cyan)),
      ...(isDeadItself ? [] : [firstLineOf(finding, '^', '', isWarning ? yellow : red)]),
      ...(dead ? this.#deadMarks(dead, yellow) : []),
    ];
    return (
      `${bold(printable(`${path}:${line}:${column + 1}`))} ` +
      `${isWarning ? `${yellow('warning')} ` : ''}${dim(rule)}\n${printable(message)}\n` +
      this.#frame(marks)
    );
  }

  /** For the reasons that lie in this file, of a finding in another. */
  ofReasons(path: string, reasons: readonly Range[]): string {
    const { dim, cyan } = this.#paint;
    const byStart = new Map(reasons.map((reason) => [reason.start, reason]));
    const marks = [...byStart.values()]
      .filter(({ line }) => line <= this.#lines.count)
      .map((reason) => firstLineOf(reason, '-', 'the reason', cyan));
    if (marks.length === 0) return '';
    const [{ line, column }] = marks;
    return `  ${dim(printable(`${path}:${line}:${column + 1}`))}\n${this.#frame(marks)}`;
  }

  ofPlace(line: number, column: number): string {
    return this.#frame(
      [{ line, column, endColumn: column + 1, sign: '^', note: '', paint: this.#paint.red }],
      line > 1 ? [line - 1] : [],
    );
  }

  #deadMarks(whole: Range, paint: Mark['paint']): Mark[] {
    // The line on which a block opens belongs to the test.
    const opensBlock =
      whole.endLine > whole.line + 1 && this.#textOf(whole.line).slice(whole.column) === '{';
    const dead = opensBlock
      ? { line: whole.line + 1, column: -1, endLine: whole.endLine - 1, endColumn: Infinity }
      : whole;
    const count = Math.min(dead.endLine - dead.line + 1, MAX_DEAD_LINES);
    return Array.from({ length: count }, (_, index) => {
      const line = dead.line + index;
      const note =
        index < count - 1
          ? ''
          : line < dead.endLine
            ? `never runs, up to line ${dead.endLine}`
            : 'never runs';
      const column =
        index === 0 && !opensBlock ? dead.column : Math.max(0, this.#textOf(line).search(/\S/));
      return {
        line,
        column,
        endColumn: line === dead.endLine ? dead.endColumn : Infinity,
        sign: '~',
        note,
        paint,
      };
    });
  }

  #textOf(line: number): string {
    const end = line < this.#lines.count ? this.#lines.startOf(line + 1) : this.#source.length;
    return this.#source.slice(this.#lines.startOf(line), end).trimEnd();
  }

  #frame(marks: readonly Mark[], context: readonly number[] = []): string {
    const { dim } = this.#paint;
    const lines = [...new Set([...context, ...marks.map(({ line }) => line)])].sort(
      (a, b) => a - b,
    );
    const width = String(lines.at(-1)).length + 2;
    const row = (label: string, text: string): string =>
      `${dim(`${label.padStart(width)} |`)} ${text}\n`;
    return lines
      .map((line, index) => {
        const text = this.#textOf(line);
        let shown = -1;
        let rows = index > 0 && line > lines[index - 1] + 1 ? `${dim('…'.padStart(width))}\n` : '';
        const show = (column: number): void => {
          if (shown >= 0 && column < shown + MAX_WIDTH - 10) return;
          shown = text.length <= MAX_WIDTH || column < MAX_WIDTH / 2 ? 0 : column - MAX_WIDTH / 4;
          rows += row(
            String(line),
            printable(text.slice(shown, shown + MAX_WIDTH)) +
              (text.length > shown + MAX_WIDTH ? '…' : ''),
          );
        };
        for (const { column, endColumn, sign, note, paint } of marks
          .filter((mark) => mark.line === line)
          .sort((a, b) => a.column - b.column)) {
          show(column);
          const length = Math.max(
            1,
            [...text.slice(column, Math.min(endColumn, shown + MAX_WIDTH))].length,
          );
          rows += row(
            '',
            text.slice(shown, column).replace(/[^\t]/gu, ' ') +
              paint(`${sign.repeat(length)} ${note}`.trimEnd()),
          );
        }
        if (shown < 0) show(0);
        return rows;
      })
      .join('');
  }
}

function firstLineOf(
  { line, column, endLine, endColumn }: Range,
  sign: string,
  note: string,
  paint: Mark['paint'],
): Mark {
  return { line, column, endColumn: endLine === line ? endColumn : Infinity, sign, note, paint };
}
