// Turns the vertices that a backward search reached into what the printer must keep.
import type { Part } from '../../cfg/part.js';
import { append } from '../../collections/maps.js';
import type { Routine } from '../../effects/model/memory.js';
import type { Binding, Bindings } from '../../syntax/binding/scope.js';
import type { Node } from '../../syntax/tree/ast.js';
import { declaredNames, namesIn, withoutExport } from '../../syntax/tree/patterns.js';
import type { Vertex } from '../graph/vertex.js';

/** What a backward slice keeps, in terms of syntax. */
export class Kept {
  readonly parts: { readonly part: Part; readonly routine: Routine }[] = [];
  /**
   * The `var`s that kept code uses and no kept declaration declares. The printer takes them out as
   * it declares them.
   */
  readonly undeclared = new Set<Binding>();
  /** The variables that the slice declares. */
  readonly declared = new Set<Binding | undefined>();
  /** The code that takes the place of statements beyond the horizon. */
  readonly standIns = new Map<Node, string[]>();
  readonly #nodes = new Set<Node>();

  constructor(vertices: readonly Vertex[], { bindingOf }: Bindings) {
    for (const { keepsPart, part, routine, declares, standIn } of vertices) {
      if (standIn) append(this.standIns, standIn.statement, standIn.code);
      if (declares) this.undeclared.add(declares);
      if (!keepsPart) continue;
      this.parts.push({ part: part!, routine: routine! });
      if (part!.parent) this.#nodes.add(part!.ast);
      for (const name of namesDeclaredBy(part!)) this.declared.add(bindingOf.get(name));
    }
    for (const binding of this.undeclared) {
      if (this.declared.has(binding)) this.undeclared.delete(binding);
      else this.declared.add(binding);
    }
  }

  /** For any part but a body, which is kept whenever its function is. */
  has(node: Node): boolean {
    return this.#nodes.has(node);
  }
}

function namesDeclaredBy({ ast, kind }: Part): ReturnType<typeof namesIn> {
  const node = withoutExport(ast);
  if (node.type === 'VariableDeclarator') return namesIn(node.id);
  if (node.type === 'ForInStatement' || node.type === 'ForOfStatement')
    return node.left.type === 'VariableDeclaration' ? declaredNames(node.left) : [];
  if (kind === 'specifier') return namesIn((node as { local: Node }).local);
  // A function in a block declares its `var` only while it stays there, so that one is declared
  // anew.
  return kind === 'statement' &&
    node.type.endsWith('Declaration') &&
    node.type !== 'VariableDeclaration'
    ? declaredNames(node)
    : [];
}
