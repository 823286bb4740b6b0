// The public view of one body's control flow. It maps graph nodes to syntax and back.
import { append, cached } from '../collections/maps.js';
import {
  controlDependence,
  type ControlDependence,
  type ControlDependenceOptions,
} from '../graph/control-dependence.js';
import type { Graph } from '../graph/graph.js';
import type { NodeId } from '../graph/ids.js';
import { checkId, checkObject } from '../graph/validation.js';
import type { Body, BodyKind } from '../syntax/binding/scope.js';
import type { AstNode, Node } from '../syntax/tree/ast.js';
import { unwrap } from '../syntax/tree/dialect.js';
import { endOf, rangeOf, startOf, type Range } from '../syntax/tree/location.js';
import type { Cfg } from './cfg.js';
import type { LoweredFile } from './lowered-file.js';
import type { EdgeLabel } from './step.js';

/**
 * The control flow of the top level, a function, a field initialiser or a static block. Its graph
 * is built on first use.
 */
export class Flow {
  readonly kind: BodyKind;
  /** Its own name, or that of the variable or property it is assigned to. */
  readonly name: string | null;
  readonly ast: AstNode;
  readonly #file: LoweredFile;
  readonly #body: Body;
  #relations: Map<string, ControlDependence> | undefined;
  #nodesByAst: Map<Node, NodeId[]> | undefined;

  /** @internal */
  constructor(file: LoweredFile, body: Body) {
    this.kind = body.kind;
    this.name = body.name;
    this.ast = body.ast;
    this.#file = file;
    this.#body = body;
  }

  /** @internal */
  get cfg(): Cfg {
    return this.#file.cfgOf(this.#body);
  }

  get range(): Range {
    return rangeOf(this.#body.site);
  }

  /** Its nodes are basic blocks, numbered in source order after START and END. */
  get graph(): Graph<EdgeLabel> {
    return this.cfg.graph;
  }

  controlDependence(options: ControlDependenceOptions = {}): ControlDependence {
    checkObject(options, 'options');
    const { kind = 'classical', alpha = 1 } = options;
    if (alpha !== 1 || options.dominance) return controlDependence(this.graph, options);
    return cached((this.#relations ??= new Map<string, ControlDependence>()), kind, () =>
      controlDependence(this.graph, options),
    );
  }

  /**
   * The nodes where a statement starts or an expression gets its value. There are several inside a
   * `finally`, and for a test such as `a && b`, which is only ever decided piece by piece.
   */
  nodesOf(ast: AstNode): NodeId[] {
    if (!this.#nodesByAst) {
      this.#nodesByAst = new Map();
      for (const step of this.cfg.steps) append(this.#nodesByAst, step.ast, step.node);
    }
    const node = unwrap(ast as Node);
    const nodes = this.#nodesByAst.get(node);
    return nodes ? [...new Set(nodes)] : this.nodesIn({ start: startOf(node), end: endOf(node) });
  }

  /** The nodes that run code lying within these offsets. */
  nodesIn({ start, end }: { readonly start: number; readonly end: number }): NodeId[] {
    return [
      ...new Set(
        this.cfg.steps
          .filter(({ ast }) => start <= startOf(ast) && endOf(ast) <= end)
          .map(({ node }) => node),
      ),
    ];
  }

  /** The statements that start in the node and the expressions that it evaluates, in order. */
  astOf(node: NodeId): AstNode[] {
    checkId(node, this.graph.nodeCount, 'node');
    return [...new Set(this.cfg.stepsOf(node).map(({ ast }) => ast))];
  }

  /** The ranges of `astOf(node)`. */
  rangesOf(node: NodeId): Range[] {
    return this.astOf(node).map((ast) => rangeOf(ast as Node));
  }
}
