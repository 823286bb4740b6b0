// What a slice must keep for unknown code, which behaves the same only if all that it can see is
// the same.
import type { FileGraph } from './file-graph.js';
import { Demand, Vertex } from './vertex.js';

export class Outside {
  /** All that unknown code could notice of the escaped functions that the slice still creates. */
  readonly behaviours: Vertex;
  /** All that unknown code could notice of the whole file, from start to end. */
  readonly everything: Vertex;

  constructor(file: FileGraph) {
    const { heap, memory } = file;
    const visible = [memory.world, memory.exposed];
    const escaped = (): Vertex[] =>
      heap.reached
        .filter(({ outsideCaller }) => outsideCaller !== 'none')
        .map((routine) => file.of(routine))
        .map((graph) => graph.part(graph.head));
    this.behaviours = new Demand('call', this, escaped, ({ routine }) => {
      const graph = file.of(routine!);
      // A caller that was made up for an uncalled function ignores the result, but may call again.
      const seen =
        routine!.outsideCaller === 'supposed'
          ? []
          : [graph.result, graph.control.throws, graph.control.ends];
      return [...seen, ...visible.flatMap((place) => graph.memory.allWrites(place))];
    });
    this.everything = new Vertex('call', () => [
      this.behaviours,
      ...(heap.survivesThrows ? [file.top.control.throws] : []),
      ...visible.flatMap((place) => [
        file.places.detachedWrites(place),
        ...file.top.memory.allWrites(place),
      ]),
    ]);
    this.behaviours.ignoresCalls = this.everything.ignoresCalls = true;
  }
}
