// Code beyond the horizon cannot run before the criterion, so a slice keeps none of it but jumps.
// Where the function would not mean the same without a statement there, a few words take its place.
import type { Part } from '../../cfg/part.js';
import { cached } from '../../collections/maps.js';
import type { Binding } from '../../syntax/binding/scope.js';
import { contains } from '../../syntax/tree/location.js';
import type { FunctionGraph } from './function-graph.js';
import { Vertex } from './vertex.js';

const JUMPS = new Set(['ReturnStatement', 'ThrowStatement', 'BreakStatement', 'ContinueStatement']);

export class StandIns {
  readonly #owner: FunctionGraph;
  readonly #vertices = new Map<Part, Map<string, Vertex>>();

  constructor(owner: FunctionGraph) {
    this.#owner = owner;
  }

  /**
   * Control must not fall out of this code. However many ways it leaves by, one `return` will do.
   */
  leaving(part: Part): Vertex {
    const statement = this.#outermost(part);
    return JUMPS.has(statement.ast.type)
      ? this.#owner.part(statement)
      : this.#inPlaceOf(statement, 'return');
  }

  /**
   * Without its declaration, the name would mean another variable to any code that runs in its
   * scope.
   */
  declaring({ name, extent }: Binding, part: Part): Vertex[] {
    if (!this.#owner.routine.steps.some((step) => contains(extent, step.ast))) return [];
    while (part.kind === 'declarator' || part.kind === 'member') part = part.parent!;
    const { kind, ast } = part;
    return kind === 'statement' && ast.type.endsWith('Declaration')
      ? [this.#inPlaceOf(part, `let ${name}`)]
      : [this.#owner.part(part)];
  }

  /** A derived constructor throws unless it calls its parent. */
  callingSuper(part: Part): Vertex {
    return this.#inPlaceOf(this.#outermost(part), 'super()');
  }

  /** The largest statement around the part that lies beyond the horizon, and is no mere block. */
  #outermost(part: Part): Part {
    let statement = part;
    for (let each = part; !this.#owner.routine.runs(each); each = each.parent!)
      if (each.kind === 'statement' && each.ast.type !== 'BlockStatement') statement = each;
    return statement;
  }

  #inPlaceOf(statement: Part, code: string): Vertex {
    const byCode = cached(this.#vertices, statement, () => new Map<string, Vertex>());
    return cached(byCode, code, () => {
      const vertex = new Vertex('structure', () => [this.#owner.part(statement.parent!)]);
      vertex.standIn = { statement: statement.ast, code };
      return vertex;
    });
  }
}
