// Dependences on a place that hold wherever it is read.
import { cached } from '../../collections/maps.js';
import type { Place } from '../../effects/model/memory.js';
import type { FileGraph } from './file-graph.js';
import { Vertex } from './vertex.js';

export class Places {
  readonly #file: FileGraph;
  readonly #vertices = new Map<string, Map<Place, Vertex>>();

  constructor(file: FileGraph) {
    this.#file = file;
  }

  /**
   * The values that the place is created with. A reader of the object already depends on the call
   * that made it, so no call is added.
   */
  initializers(place: Place): Vertex {
    return this.#vertex('initializers', place, () =>
      place.initializers!.map(({ routine, step }) => this.#file.of(routine).value(step)),
    );
  }

  /** The writes to the place by the call that made its object. These need no added call either. */
  freshWrites(place: Place): Vertex {
    return this.#vertex('fresh', place, () =>
      this.#file.memory
        .of(place)
        .fresh.flatMap((definition) =>
          this.#file.of(definition.routine).memory.effectOf(definition, place),
        ),
    );
  }

  detachedWrites(place: Place): Vertex {
    const file = this.#file;
    return this.#vertex('detached', place, () => {
      // What escaped functions do to the world is part of what unknown code does.
      const routines = file.memory
        .of(place)
        .detached.filter(
          ({ isDeferred, outsideCaller }) =>
            !this.#isOutside(place) || (isDeferred && outsideCaller === 'none'),
        );
      return routines.flatMap((routine) => [
        file.of(routine).runs,
        ...file.of(routine).memory.allWrites(place),
      ]);
    });
  }

  everyWrite(place: Place): Vertex {
    const file = this.#file;
    return this.#vertex('every', place, () => {
      if (this.#isOutside(place)) return [file.outside.everything];
      const { writers, fresh } = file.memory.of(place);
      return writers
        .flatMap(({ routine, step, base }) => {
          const graph = file.of(routine);
          return [
            step.op === 'write' ? graph.value(step) : graph.part(step.part),
            ...(base === 'fresh' ? [] : [graph.runs]),
          ];
        })
        .concat(fresh.length > 0 ? [this.freshWrites(place)] : []);
    });
  }

  #isOutside(place: Place): boolean {
    return place === this.#file.memory.world || place === this.#file.memory.exposed;
  }

  #vertex(role: string, place: Place, expand: () => Vertex[]): Vertex {
    return cached(
      cached(this.#vertices, role, () => new Map<Place, Vertex>()),
      place,
      () => {
        const vertex = new Vertex('data', expand);
        vertex.ignoresCalls = true;
        vertex.place = place;
        return vertex;
      },
    );
  }
}
