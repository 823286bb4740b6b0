// The source, one row a line. Only the rows near the screen get their colours, which keeps a long
// file quick.
import tokenize from 'js-tokens';
import { countWhile } from '../graph/bisect.js';
import { printable } from '../render/terminal.js';
import { LINE_BREAK, Lines } from '../syntax/tree/location.js';
import { element } from './dom.js';

const ROWS_PER_PAGE = 80;

const KEYWORDS = new Set(
  (
    'as async await break case catch class const continue debugger declare default delete do ' +
    'else enum export extends finally for from function if implements ' +
    'import in instanceof interface let namespace new of return static super switch this ' +
    'throw try type typeof using var void while with yield'
  ).split(' '),
);

interface Stretch {
  readonly start: number;
  readonly end: number;
}

interface Token extends Stretch {
  readonly colour: string;
  readonly isCode: boolean;
}

function colourOf({ type, value }: { type: string; value: string }): string {
  if (type.includes('Comment')) return 'comment';
  if (/String|Template|Regular/.test(type)) return 'string';
  if (type === 'NumericLiteral' || /^(true|false|null|undefined)$/.test(value)) return 'constant';
  return type === 'IdentifierName' && KEYWORDS.has(value) ? 'keyword' : '';
}

function tokensOf(source: string, hasJsx: boolean): Token[] {
  let end = 0;
  return Array.from(hasJsx ? tokenize(source, { jsx: true }) : tokenize(source), (token) => ({
    start: end,
    end: (end += token.value.length),
    colour: colourOf(token),
    isCode: !/Comment|WhiteSpace|LineTerminator/.test(token.type),
  }));
}

/** The stretches are sorted and do not overlap. */
function overlapping<Each extends Stretch>(
  stretches: readonly Each[],
  start: number,
  end: number,
): Each[] {
  const first = countWhile(stretches.length, (index) => stretches[index].end <= start);
  return stretches.slice(
    first,
    countWhile(stretches.length, (index) => stretches[index].start < end),
  );
}

/** Findings can lie inside one another. */
function merge(stretches: readonly Stretch[]): Stretch[] {
  const merged: { start: number; end: number }[] = [];
  for (const { start, end } of stretches.toSorted((a, b) => a.start - b.start)) {
    const last = merged.at(-1);
    if (last && start <= last.end) last.end = Math.max(last.end, end);
    else merged.push({ start, end });
  }
  return merged;
}

export class Listing {
  readonly lines: Lines;
  readonly texts: readonly string[];
  readonly rows: HTMLElement[];
  readonly #tokens: Token[];
  readonly #visiblePages = new Set<number>();
  /** Sorted stretches, by the class that they give to the text in them. */
  readonly #marks = new Map<string, readonly Stretch[]>();

  constructor(container: HTMLElement, source: string, hasJsx: boolean) {
    this.lines = new Lines(source);
    this.texts = source
      .replace(/\r?\n$/, '')
      .split(LINE_BREAK)
      .map(printable);
    this.#tokens = tokensOf(source, hasJsx);
    this.rows = this.texts.map((text, index) => {
      const row = element('div', 'row', text);
      row.dataset.line = String(index + 1);
      return row;
    });
    const pages = Array.from({ length: Math.ceil(this.rows.length / ROWS_PER_PAGE) }, (_, page) =>
      element('div', 'page', ...this.#rowsOf(page)),
    );
    const observer = new IntersectionObserver(
      (entries) => {
        for (const { target, isIntersecting } of entries) {
          const page = pages.indexOf(target as HTMLElement);
          if (isIntersecting) this.#paint(page);
          this.#visiblePages[isIntersecting ? 'add' : 'delete'](page);
        }
      },
      { root: container, rootMargin: '600px' },
    );
    for (const page of pages) {
      page.style.setProperty('--rows', String(page.childElementCount));
      container.append(page);
      observer.observe(page);
    }
  }

  mark(marks: Record<string, readonly Stretch[]>): void {
    for (const [name, stretches] of Object.entries(marks)) this.#marks.set(name, merge(stretches));
    for (const page of this.#visiblePages) this.#paint(page);
  }

  /** Gives a class to the rows of these lines, and takes it from the others. */
  markRows(name: string, lines: Iterable<number>): void {
    const marked = new Set(lines);
    this.rows.forEach((row, index) => row.classList.toggle(name, marked.has(index + 1)));
  }

  reveal(line: number): void {
    this.rows[line - 1]?.scrollIntoView({ block: 'nearest' });
  }

  /** Where the first code on a line is. Null if it has only comments and spaces. */
  codeOn(line: number): number | null {
    const start = this.lines.startOf(line);
    const token = overlapping(this.#tokens, start, start + this.texts[line - 1].length).find(
      ({ isCode }) => isCode,
    );
    return token ? Math.max(start, token.start) : null;
  }

  /** The line of an element in the listing, and the offset where it starts if it is code. */
  placeOf(target: EventTarget | null): { line: number; offset: number | null } | null {
    const row = (target as Element).closest<HTMLElement>('.row');
    const { offset } = (target as HTMLElement).dataset;
    return (
      row && {
        line: Number(row.dataset.line),
        offset: offset === undefined ? null : Number(offset),
      }
    );
  }

  #rowsOf(page: number): HTMLElement[] {
    return this.rows.slice(page * ROWS_PER_PAGE, (page + 1) * ROWS_PER_PAGE);
  }

  #paint(page: number): void {
    this.#rowsOf(page).forEach((row, index) => {
      const line = page * ROWS_PER_PAGE + index + 1;
      const text = this.texts[line - 1];
      const start = this.lines.startOf(line);
      row.replaceChildren();
      for (const token of overlapping(this.#tokens, start, start + text.length)) {
        const from = Math.max(token.start, start);
        const marks = [...this.#marks]
          .filter(([, stretches]) => overlapping(stretches, from, from + 1).length > 0)
          .map(([name]) => name);
        const span = element(
          'span',
          [token.colour, ...marks].join(' ').trim(),
          text.slice(from - start, token.end - start),
        );
        if (token.isCode) span.dataset.offset = String(from);
        row.append(span);
      }
    });
  }
}
