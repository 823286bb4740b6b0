// What the parts of the linker share: the flows, and the ways to ask for one.
import type { RefId, ThingId } from '../outline/outline.js';
import type { Flow, Flows } from './flows.js';
import type { Entity, Item } from './items.js';
import type { Names } from './names.js';
import type { Unit } from './units.js';

export interface Solver {
  readonly flows: Flows<Item>;
  flowOf(unit: Unit, ref: RefId): Flow<Item>;
  /** Adds all that the refs may be to the flow, unless there are too many of them. */
  pipeAll(unit: Unit, refs: readonly RefId[], flow: Flow<Item>): void;
  entity(unit: Unit, id: ThingId, isInstance: boolean): Entity;
  /** A flow about an entity, which is made and started once. */
  question(entity: Entity, key: string, start?: (flow: Flow<Item>) => void): Flow<Item>;
  namesAround(unit: Unit): Names;
  /** True only the first time that it is asked for this job in this package. */
  begins(names: Names, job: string): boolean;
}
