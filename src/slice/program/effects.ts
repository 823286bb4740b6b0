// All that the outside can observe of a program, as the seeds of a slice.
import type { FileGraph } from '../graph/file-graph.js';
import type { Vertex } from '../graph/vertex.js';

export function seedsOfEffects(graph: FileGraph): Vertex[] {
  const seeds = [graph.outside.everything];
  for (const routine of graph.heap.reached) {
    for (const step of routine.steps) {
      const site = routine.sites[step.id];
      // The root's step that hands out the entry's exports counts too.
      const isSeen =
        site &&
        (site.prints ||
          site.mayExit ||
          site.unknown === 'impure' ||
          (routine.isRoot && site.exports.length + site.reads.length > 0));
      if (!isSeen && step.op !== 'throw') continue;
      const owner = graph.of(routine);
      seeds.push(owner.part(step.part), owner.runs);
    }
    if (routine.outsideCaller === 'importer')
      seeds.push(graph.of(routine).part(graph.of(routine).head));
  }
  return seeds;
}
