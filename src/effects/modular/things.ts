// This file defines the objects of the modular analysis, which are called things. Nothing escapes
// here: an object from outside is a thing like any other, and gets a thing for a property when the
// function first reads it. This relies on different inputs being different objects.
import type { Step } from '../../cfg/step.js';
import type { Binding, Body } from '../../syntax/binding/scope.js';
import type { Node } from '../../syntax/tree/ast.js';
import type { ObjectKind } from '../model/kinds.js';
import { HeapObject, Holder } from '../model/memory.js';
import { NO_REFS, union, type Refs } from '../model/refs.js';

/**
 * Where a function gets an object from: a parameter by its index, or an outer variable, among
 * others.
 */
export type Source = number | 'this' | 'arguments' | 'globals' | Binding;

export class Thing extends HeapObject {
  /** Set on an input, and on all that is read out of one. */
  source: Source | null = null;
  /** The keys that lead to it from the thing that it was first read out of. */
  keys: readonly string[] = [];
  parent: Thing | null = null;
  /** What its properties held before the function wrote to them. */
  readonly children = new Map<string, Thing>();
  /**
   * It may be any object that these reach. The result of an unknown call is such a part of what the
   * call was handed.
   */
  readonly partOf = new Holder();
  /** Its properties may be any object that these reach. */
  readonly holds = new Holder();
  /** Its methods were handed these, and so may read them or call them back later. */
  readonly keeps = new Holder();
  /** Whether it may have properties that the function did not put there. */
  isOpen = false;
  /** Whether it stands for all that lies deeper, and so is its own child. */
  isBottom = false;
  /**
   * What else a call of it may change: nothing, the thing itself, or also the variables of the
   * file.
   */
  state: 'none' | 'own' | 'file' = 'none';
  /** Whether iterating it runs code, as with a generator. */
  isLazy = false;
  /** For a function written elsewhere in the file: the bodies that a call runs. */
  bodies: readonly Body[] | null = null;
  /** For the `arguments` of sloppy code: the parameters that are the same cells as its items. */
  mirrored: readonly Binding[] | null = null;
  type: Node | null = null;
  /** The number of the last traversal that met it. */
  mark = 0;

  constructor(kind: ObjectKind, name = '') {
    super(kind, null);
    this.name = name;
  }

  newChild(key: string, name: string): Thing {
    const child = new Thing('plain', name);
    child.parent = this;
    child.source = this.source;
    child.keys = [...this.keys, key];
    child.state = this.state;
    child.isOpen = true;
    this.children.set(key, child);
    return child;
  }

  get isFunction(): boolean {
    return this.routine !== null || this.bodies !== null;
  }
}

export function thingsIn({ objects }: Refs): readonly Thing[] {
  return objects as readonly Thing[];
}

export function refsTo(objects: readonly Thing[]): Refs {
  return objects.length > 0 ? { classes: 0, objects } : NO_REFS;
}

export function thingsWhere(refs: Refs, matches: (thing: Thing) => boolean): Refs {
  return refsTo(thingsIn(refs).filter(matches));
}

/** The parameters of a function that change together with the items of its `arguments`. */
export function mirroredParametersOf({ bindings }: Body): Binding[] {
  return bindings.filter(({ exposure }) => exposure === 'arguments');
}

/** What the things may be parts of. */
export function wholesOf(things: Refs): Refs {
  return thingsIn(things).reduce((all, { partOf }) => union(all, partOf.refs), NO_REFS);
}

/** A touch's key may also be one of these: every property of the thing, or all that it reaches. */
export const OWN = '\0own';
export const DEEP = '\0deep';
/** `Object.freeze` writes this key, and every other write to the thing reads it. */
export const FROZEN = '\0frozen';

/** A read or a write, before it is known which other things the touched one may be. */
export interface Touch {
  readonly things: Refs;
  readonly key: string;
  readonly isWrite: boolean;
  /** The step that gives the very things touched, where there is one. */
  readonly via: Step | null;
}
