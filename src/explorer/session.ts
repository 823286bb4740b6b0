// The analysis behind the page. It runs in a worker, so that the page never waits for it.
import { analyze, type Analysis } from '../api/analysis.js';
import type { Position } from '../cfg/selection.js';
import type { Finding } from '../checks/catalogue.js';
import type { Guard } from '../checks/paths/guards.js';
import { focusOnFunction } from '../cursor/focus.js';
import { headerAround, pointOf, type Header } from '../cursor/headers.js';
import { pictureOf, type Picture, type PictureRequest } from '../cursor/picture.js';
import type { DependenceKind } from '../graph/control-dependence.js';
import { extentOf } from '../render/extent.js';
import type { PageData } from '../render/page.js';
import { summaryOf } from '../render/summary.js';
import type { Slice } from '../slice/print/result.js';
import type { Link } from '../slice/search/chain.js';
import type { Notice } from '../syntax/source/limits.js';
import type { Node } from '../syntax/tree/ast.js';
import { bySourceOrder, lineOf, rangeOf, type Range } from '../syntax/tree/location.js';

/** The slice of one function, with or without trust in ordinary code, or of the whole file. */
export type View = 'modular' | 'proven' | 'file';

export interface Selection {
  /** An index in the statements that `open` gave. */
  readonly statement: number;
  /** Where the reader pointed, which may be the header of a function in that statement. */
  readonly cursor: Position;
}

export interface Query extends Selection {
  readonly view: View;
  readonly direction: 'backward' | 'forward';
  readonly kind: DependenceKind;
}

export interface Answer {
  /** The line of the statement or header that was sliced. */
  readonly line: number;
  readonly isOfHeader: boolean;
  /** Null for the whole file, whose size the page gives by its own lines. */
  readonly summary: string | null;
  readonly extent: Range;
  readonly lines: readonly number[];
  readonly ranges: readonly Range[];
  readonly notices: readonly Notice[];
  readonly guards: readonly Guard[];
  readonly isReachable: boolean;
}

export class Session {
  #analysis!: Analysis;
  #statements: Node[] = [];
  #slice: Slice | undefined;

  open({ source, filename, sourceType }: PageData): { statements: Range[]; findings: Finding[] } {
    const { file } = (this.#analysis = analyze(source, { filename, sourceType }));
    const all = file.bodies.flatMap((body) =>
      file
        .cfgOf(body)
        .steps.filter(({ op, ast }) => op === 'statement' && ast.type !== 'BlockStatement')
        .map(({ ast }) => ast),
    );
    this.#statements = [...new Set(all)].sort(bySourceOrder);
    return {
      statements: this.#statements.map((ast) => rangeOf(ast)),
      findings: this.#analysis.findings(),
    };
  }

  /**
   * The first slice of the whole file pays for the analyses that all share, so one is taken while
   * the reader is still looking.
   */
  warmUp(): void {
    if (this.#statements.length > 0) this.#analysis.slice(this.#statements[0]);
  }

  select(query: Query): Answer {
    const { statement, view, direction, kind } = query;
    const analysis = this.#analysis;
    const ast = this.#statements[statement];
    const header = this.#headerOf(query);
    const line = header?.point.line ?? lineOf(ast);
    const { criteria, subject } = header
      ? focusOnFunction(analysis.file, header, direction)
      : { criteria: [ast], subject: `Line ${line}` };
    const scope = view === 'file' ? 'file' : 'function';
    const slice = analysis.slice(criteria, { scope, modular: view === 'modular', direction, kind });
    this.#slice = slice;
    const { extent, lines, ranges, notices } = slice;
    return {
      line,
      isOfHeader: header !== null,
      summary:
        view === 'file'
          ? null
          : summaryOf(subject, direction, slice, extentOf(analysis.file, slice)),
      extent,
      lines,
      ranges,
      notices,
      guards: header ? [] : analysis.guards(ast, { kind }),
      isReachable: header !== null || analysis.isReachable(ast),
    };
  }

  why(line: number): Link[] {
    return this.#slice?.why(line) ?? [];
  }

  /** Draws the graph, with the nodes outside the latest slice faded. */
  draw(query: Query & Pick<PictureRequest, 'graph' | 'opened'>): Picture {
    const { line, column } = rangeOf(this.#statements[query.statement]);
    const position = this.#headerOf(query) ? query.cursor : { line, column };
    return pictureOf(this.#analysis, { ...query, position, keptLines: this.#slice?.lines });
  }

  /** In the whole file, a declaration is a statement like any other. */
  #headerOf({ view, cursor }: Query): Header | null {
    const { file } = this.#analysis;
    return view === 'file' ? null : headerAround(file, pointOf(file, cursor));
  }
}
