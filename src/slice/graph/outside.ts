// Unknown code does as it did only if all that it can see is as it was.
import type { FileGraph } from './file-graph.js';
import { Demand, Vertex } from './vertex.js';

export class Outside {
  /** Each escaped function that the slice still creates does all that unknown code could notice. */
  readonly behaviours: Vertex;
  /** And so does the rest of the file, from start to end. */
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
      // A supposed caller looks at nothing, but may call again.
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
