// What the linker finds that a value may be: the project's things, built-ins, and marks.
import type { Code, RefId, ThingId } from '../outline/outline.js';
import type { Flow } from './flows.js';
import type { Unit } from './units.js';

/** Something that was not followed. */
export const OPAQUE = '?';
/** A package that is imported, or one of its exports. */
export const PACKAGE = '@';
/** What a package or the host makes. Its members may be the project's, as an ORM's models are. */
export const FOREIGN = '!';
/** Code outside the project could add to what was found, with an argument or a subclass. */
export const OPEN = '+';
export const GLOBAL_OBJECT = '.';

/** A string is one of the marks above, or the name of a built-in. */
export type Item = Entity | string;

/**
 * A value with more sources than this is not followed, or each of its readers would cost as much as
 * all of them. Such limits count what is written, and never what has been found so far, so that no
 * answer depends on an earlier question.
 */
export const MAX_SOURCES = 200;

/** A thing of the project, or all the instances of one. */
export class Entity {
  readonly unit: Unit;
  readonly id: ThingId;
  readonly isInstance: boolean;
  /** By key, after a letter for the kind of question. */
  readonly flows = new Map<string, Flow<Item>>();

  constructor(unit: Unit, id: ThingId, isInstance: boolean) {
    this.unit = unit;
    this.id = id;
    this.isInstance = isInstance;
  }

  get code(): Code | null {
    return this.isInstance ? null : this.unit.outline.things[this.id].code;
  }

  hasField(key: string): boolean {
    return this.isInstance && (this.unit.outline.things[this.id].fields?.has(key) ?? false);
  }

  ownMembers(key: string): readonly RefId[] | undefined {
    const { members, instanceMembers } = this.unit.outline.things[this.id];
    return (this.isInstance ? instanceMembers : members)?.get(key);
  }
}

/** Whether what a file does to a thing counts. */
export function hasSay(unit: Unit, { unit: home }: Entity): boolean {
  return unit === home || (unit.neighbours === home.neighbours && !unit.isTest);
}
