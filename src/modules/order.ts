// The order in which modules are evaluated: depth first, each after those that it imports, and each
// once.
import type { Edge } from './interface.js';
import type { Linker } from './linker.js';
import { Module } from './module.js';

/** A module that is evaluated, or an edge that loads code which is out of sight. */
export type Load = Module | Edge;

export interface Order {
  readonly loads: readonly Load[];
  /** The edge by which each module is reached first. */
  readonly firstEdgeTo: ReadonlyMap<Module, Edge>;
  /** The modules that lie on a cycle, and perhaps a few that lead to one. */
  readonly cyclic: ReadonlySet<Module>;
}

/**
 * It follows only the edges that `follows` lets through, and keeps its own stack, since chains of
 * imports can be long.
 */
export function orderFrom(
  linker: Linker,
  entry: Module,
  follows: (edge: Edge) => boolean = () => true,
): Order {
  const loads: Load[] = [];
  const firstEdgeTo = new Map<Module, Edge>();
  const cyclic = new Set<Module>();
  const isOpen = new Map([[entry, true]]);
  const stack = [{ module: entry, next: 0 }];
  for (let top = stack.at(-1); top; top = stack.at(-1)) {
    const edge = linker.interfaceOf(top.module).edges.at(top.next++);
    if (!edge) {
      isOpen.set(top.module, false);
      loads.push(stack.pop()!.module);
    } else if (follows(edge) && edge.target === 'external') {
      loads.push(edge);
    } else if (follows(edge) && edge.target instanceof Module) {
      const { target } = edge;
      if (!isOpen.has(target)) {
        isOpen.set(target, true);
        firstEdgeTo.set(target, edge);
        stack.push({ module: target, next: 0 });
      } else if (isOpen.get(target) || cyclic.has(target)) {
        const start = isOpen.get(target)
          ? stack.findLastIndex(({ module }) => module === target)
          : stack.findLastIndex(({ module }) => cyclic.has(module));
        for (const { module } of start < 0 ? [] : stack.slice(start)) cyclic.add(module);
      }
    }
  }
  return { loads, firstEdgeTo, cyclic };
}
