// Cuts in the source text, tidied so that what is left looks as if it had been written that way.
import MagicString from 'magic-string';
import { countWhile } from '../../graph/bisect.js';
import type { Text } from '../../syntax/source/text.js';
import type { Node } from '../../syntax/tree/ast.js';
import { endOf, LINE_BREAK, startOf, type Range } from '../../syntax/tree/location.js';

interface Edit {
  readonly start: number;
  readonly end: number;
  readonly text: string;
}

/** Licences, and comments that compilers read, belong to the file and not to the next statement. */
const FILE_COMMENT = /^!|^\/ *<reference|@(license|preserve|jsx|flow|ts-nocheck)/;
const REST_OF_LINE = /[ \t]*(?:\/\*.*?\*\/[ \t]*)*(?:\/\/.*)?(?:\r\n|[\n\r\u2028\u2029]|$)/y;
const BLANK_LINES = /(?:[ \t]*(?:\r\n|[\n\r]))+/y;
const SPACES = /[ \t]*/y;

function endOfMatch(pattern: RegExp, source: string, offset: number): number | null {
  pattern.lastIndex = offset;
  return pattern.test(source) ? pattern.lastIndex : null;
}

const breaksIn = (text: string): string[] => text.match(LINE_BREAK) ?? [];

export class Edits {
  readonly text: Text;
  readonly keepsLines: boolean;
  readonly #edits: Edit[] = [];

  /** All the text outside `extent` goes. */
  constructor(text: Text, extent: Range, keepsLines: boolean) {
    this.text = text;
    this.keepsLines = keepsLines;
    if (extent.start > 0) this.#edits.push({ start: 0, end: extent.start, text: '' });
    if (extent.end < text.source.length)
      this.#edits.push({ start: extent.end, end: text.source.length, text: '' });
  }

  replace(start: number, end: number, text = ''): void {
    const breaks = this.keepsLines
      ? breaksIn(this.text.source.slice(start, end)).slice(breaksIn(text).length).join('')
      : '';
    if (start < end || text) this.#edits.push({ start, end, text: text + breaks });
  }

  replaceNode(node: Node, text: string): void {
    this.replace(startOf(node), endOf(node), text);
  }

  insert(offset: number, text: string): void {
    this.replace(offset, offset, text);
  }

  /**
   * Cuts whole items of a list. Lines that they fill go with them, and so do the comments just
   * above and beside them.
   */
  cut(start: number, end: number): void {
    const { source } = this.text;
    const lineEnd = endOfMatch(REST_OF_LINE, source, end);
    if (this.text.indentAt(start) === null || lineEnd === null) {
      if (lineEnd === null) end = endOfMatch(SPACES, source, end)!;
      else while (source[start - 1] === ' ') start--;
      return this.replace(start, end);
    }
    start = this.#startOfCommentsAbove(start);
    start -= this.text.indentAt(start)!.length;
    const previous = /\S?\s*$/.exec(source.slice(Math.max(0, start - 200), start))![0];
    const isAfterGap = start === 0 || /^[{:]|(\n|\r(?!\n))[ \t]*[\r\n]/.test(previous);
    end = (isAfterGap ? endOfMatch(BLANK_LINES, source, lineEnd) : null) ?? lineEnd;
    if (end === source.length || source[endOfMatch(SPACES, source, end)!] === '}')
      start -= /(?:\n|\r(?!\n))((?:\s*[\r\n])?)$/.exec(previous)?.[1].length ?? 0;
    this.replace(start, end);
  }

  #startOfCommentsAbove(start: number): number {
    const { source, comments } = this.text;
    for (let index = this.text.commentsBefore(start) - 1; index >= 0; index--) {
      const comment = comments[index];
      const isJustAbove =
        start - comment.end < 200 &&
        /^[ \t]*(\r\n|[\n\r])[ \t]*$/.test(source.slice(comment.end, start));
      if (
        !isJustAbove ||
        this.text.indentAt(comment.start) === null ||
        FILE_COMMENT.test(comment.value) ||
        source.startsWith('#!', comment.start)
      )
        break;
      start = comment.start;
    }
    return start;
  }

  /** In order, with none reaching into the one before. */
  #sorted(): Edit[] {
    let reach = 0;
    return this.#edits
      .toSorted((a, b) => a.start - b.start || a.end - b.end)
      .map(({ start, end, text }) => {
        const edit = { start: Math.max(start, reach), end: Math.max(end, reach), text };
        reach = edit.end;
        return edit;
      });
  }

  apply(): MagicString {
    const output = new MagicString(this.text.source);
    for (const { start, end, text } of this.#sorted()) {
      if (start < end) output.remove(start, end);
      if (text) output.appendLeft(end, text);
    }
    return output;
  }

  /** Tells whether a node lies within what the edits so far take out. */
  removals(): (node: Node) => boolean {
    const removed = this.#sorted().filter(({ start, end }) => start < end);
    return (node) => {
      const count = countWhile(removed.length, (index) => removed[index].start <= startOf(node));
      return count > 0 && endOf(node) <= removed[count - 1].end;
    };
  }

  /** The stretches of source that no edit touches. */
  untouched(): [start: number, end: number][] {
    const stretches: [number, number][] = [];
    let position = 0;
    for (const { start, end } of this.#sorted()) {
      if (start === end) continue;
      if (position < start) stretches.push([position, start]);
      position = end;
    }
    return position < this.text.source.length
      ? [...stretches, [position, this.text.source.length]]
      : stretches;
  }
}

/**
 * The stretches as ranges, less the white space and comments at their ends, and the lines on which
 * they have code.
 */
export function codeIn(
  text: Text,
  stretches: readonly (readonly [number, number])[],
): { ranges: Range[]; lines: number[] } {
  const { source, comments } = text;
  const ranges: Range[] = [];
  const lines: number[] = [];
  for (const [start, end] of stretches) {
    let first = -1;
    let last = -1;
    const scan = (from: number, to: number): void => {
      for (const match of source.slice(from, to).matchAll(/\S(?:.*\S)?/g)) {
        if (first < 0) first = from + match.index;
        last = from + match.index + match[0].length;
        const line = text.lines.lineAt(from + match.index);
        if (lines.at(-1) !== line) lines.push(line);
      }
    };
    let position = start;
    for (
      let index = text.commentsBefore(start);
      index < comments.length && comments[index].end <= end;
      index++
    ) {
      scan(position, comments[index].start);
      position = comments[index].end;
    }
    scan(position, end);
    if (first >= 0) ranges.push(text.lines.range(first, last));
  }
  return { ranges, lines };
}

/** Sorted, with those that touch, or have only blanks on one line between them, made one. */
export function mergeStretches(stretches: [number, number][], source: string): [number, number][] {
  const merged: [number, number][] = [];
  for (const [start, end] of stretches.sort((a, b) => a[0] - b[0])) {
    const last = merged.at(-1);
    if (
      last &&
      (start <= last[1] || /^[ \t]{1,8}$/.test(source.slice(last[1], Math.min(start, last[1] + 9))))
    )
      last[1] = Math.max(last[1], end);
    else merged.push([start, end]);
  }
  return merged;
}
