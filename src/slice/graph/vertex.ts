// The dependence graph is built as it is explored: a vertex works out its edges when first asked.
import type { Part } from '../../cfg/part.js';
import type { Step } from '../../cfg/step.js';
import type { Call, Place, Routine } from '../../effects/model/memory.js';
import type { Binding } from '../../syntax/binding/scope.js';
import type { Node } from '../../syntax/tree/ast.js';

/** Why a vertex is needed by those that point to it. */
export type Dependence = 'data' | 'control' | 'call' | 'structure';

export interface StandIn {
  readonly statement: Node;
  readonly code: string;
}

const NO_VERTICES: readonly Vertex[] = [];

export class Vertex {
  readonly kind: Dependence;
  /** The piece of source that it keeps, or whose value it is. */
  part: Part | null = null;
  routine: Routine | null = null;
  /** The step whose value it is. */
  step: Step | null = null;
  /** The piece of memory whose contents it stands for. */
  place: Place | null = null;
  /** Set on the vertex of the part itself. */
  keepsPart = false;
  /** A variable that has to be declared. */
  declares: Binding | null = null;
  /** A statement beyond the horizon, and the code that has to take its place. */
  standIn: StandIn | null = null;
  /** The demands that it answers, once it is needed. */
  answers: object | null = null;
  /** The call that it stands for, or leads into. */
  call: Call | null = null;
  /** Whether its edges lead to other functions by no particular call. */
  ignoresCalls = false;
  /** The last backward search that reached it. */
  lastSearch: symbol | null = null;
  #expand: (() => Vertex[]) | null;
  #edges = NO_VERTICES;

  constructor(kind: Dependence, expand: () => Vertex[]) {
    this.kind = kind;
    this.#expand = expand;
  }

  get edges(): readonly Vertex[] {
    const expand = this.#expand;
    this.#expand = null;
    return expand ? (this.#edges = expand()) : this.#edges;
  }
}

/**
 * Something that a function needs from each call of it that the slice keeps, and from no other.
 * This is what respects calling context. It keeps exactly what summary edges (Horwitz, Reps and
 * Binkley 1990) keep once their slice is made executable (Binkley 1993), with no summaries to
 * compute.
 */
export class Demand extends Vertex {
  readonly group: object;
  /** Every vertex that could answer it. */
  readonly candidates: () => Vertex[];
  readonly #supply: (answer: Vertex) => Vertex[];
  readonly #supplied = new Map<Vertex, Vertex[]>();

  constructor(
    kind: Dependence,
    group: object,
    candidates: () => Vertex[],
    supply: (answer: Vertex) => Vertex[],
  ) {
    super(kind, () => []);
    this.group = group;
    this.candidates = candidates;
    this.#supply = supply;
  }

  /** What is needed when both this demand and that answer are. */
  supply(answer: Vertex): readonly Vertex[] {
    let vertices = this.#supplied.get(answer);
    if (!vertices) this.#supplied.set(answer, (vertices = this.#supply(answer)));
    return vertices;
  }
}
