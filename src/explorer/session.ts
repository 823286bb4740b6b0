// The analysis behind the page. It runs in a worker, so that the page never waits for it.
import { drawCdg, drawCfg } from '../drawings/draw.js';
import type { DrawnNode } from '../drawings/drawing.js';
import {
  analyze,
  type Analysis,
  type DependenceKind,
  type Finding,
  type Guard,
  type Link,
  type Notice,
  type Range,
  type Slice,
} from '../index.js';
import type { PageData } from '../render/page.js';
import { renderSvg } from '../render/svg.js';
import type { Node } from '../syntax/ast.js';
import { bySourceOrder, rangeOf } from '../syntax/location.js';
import type { Body } from '../syntax/scope.js';

/** A larger graph would keep the worker from answering the next click. */
const MAX_DRAWN_ELEMENTS = 400;

export interface Query {
  /** An index in the statements that `open` gave. */
  readonly statement: number;
  readonly direction: 'backward' | 'forward';
  readonly kind: DependenceKind;
}

export interface Answer {
  readonly lines: readonly number[];
  readonly ranges: readonly Range[];
  readonly notices: readonly Notice[];
  readonly guards: readonly Guard[];
  readonly isReachable: boolean;
}

export interface Picture {
  readonly title: string;
  /** Null if the graph is too large to draw. */
  readonly svg: string | null;
  readonly nodes: readonly DrawnNode[];
}

export class Session {
  #source!: string;
  #analysis!: Analysis;
  #statements: { ast: Node; body: Body }[] = [];
  #slice: Slice | undefined;

  open({ source, filename, sourceType }: PageData): { statements: Range[]; findings: Finding[] } {
    this.#source = source;
    const { file } = (this.#analysis = analyze(source, { filename, sourceType }));
    const all = file.bodies.flatMap((body) =>
      file
        .cfgOf(body)
        .steps.filter(({ op, ast }) => op === 'statement' && ast.type !== 'BlockStatement')
        .map(({ ast }) => [ast, { ast, body }] as const),
    );
    this.#statements = [...new Map(all).values()].sort((a, b) => bySourceOrder(a.ast, b.ast));
    return {
      statements: this.#statements.map(({ ast }) => rangeOf(ast)),
      findings: this.#analysis.findings(),
    };
  }

  /** The first slice pays for the analyses that all share, so one is taken while the reader is still looking. */
  warmUp(): void {
    if (this.#statements.length > 0) this.#analysis.slice(this.#statements[0].ast);
  }

  select({ statement, direction, kind }: Query): Answer {
    const { ast } = this.#statements[statement];
    const { lines, ranges, notices } = (this.#slice = this.#analysis.slice(ast, {
      direction,
      kind,
    }));
    return {
      lines,
      ranges,
      notices,
      guards: this.#analysis.guards(ast, { kind }),
      isReachable: this.#analysis.isReachable(ast),
    };
  }

  why(line: number): Link[] {
    return this.#slice?.why(line) ?? [];
  }

  draw({ statement, kind, graph }: Query & { graph: 'cfg' | 'cdg' }): Picture {
    const { file } = this.#analysis;
    const { ast, body } = this.#statements[statement];
    // At a function's declaration, its own graph says more than the one around it.
    const cfg = file.cfgOf(
      file.bindings.bodyOf.get('declaration' in ast && ast.declaration ? ast.declaration : ast) ??
        body,
    );
    const drawing =
      graph === 'cfg' ? drawCfg(this.#source, cfg) : drawCdg(this.#source, cfg, kind, 'plain');
    return {
      title: drawing.title,
      nodes: drawing.nodes,
      svg:
        drawing.nodes.length + drawing.edges.length > MAX_DRAWN_ELEMENTS
          ? null
          : renderSvg(drawing, graph === 'cfg' ? 'down' : 'right'),
    };
  }
}
