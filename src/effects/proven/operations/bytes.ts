// This file models buffers, typed arrays and DataViews. One object stands for a buffer and all its
// views, and has the prototypes of them all, so a write through one is seen through the others. It
// needs the evaluation of the site that makes the object.
import { NUMBER } from '../../../domain/value.js';
import { ITEMS } from '../../model/keys.js';
import type { HeapObject } from '../../model/memory.js';
import {
  argumentAt,
  argumentsFrom,
  hasUnknown,
  ofObjects,
  ofPrimitives,
  only,
  union,
  type Arguments,
  type Refs,
} from '../../model/refs.js';
import type { Evaluation } from '../state/evaluation.js';
import { convert } from './conversions.js';
import { listedItems } from './iteration.js';
import { isIntact, itemsOf } from './properties.js';

export function newBytes(at: Evaluation, prototypes: Refs): Refs {
  const bytes = at.allocate('bytes', 'bytes', prototypes);
  at.put(at.field(bytes, ITEMS), ofPrimitives(NUMBER));
  return only(bytes);
}

const isBytes = ({ kind }: HeapObject): boolean => kind === 'bytes';

/** What the `buffer` of these views gives. */
export function bufferOf(at: Evaluation, views: Refs): Refs {
  const all = views.objects.filter(isBytes);
  for (const bytes of all) at.inherit(bytes, at.realm.prototypeFor('bytes'));
  return ofObjects(all);
}

/**
 * `new Uint8Array(…)` and its kin, or `new DataView(…)`. Null where it has to count as unknown
 * code.
 */
export function newView(at: Evaluation, type: string, args: Arguments): Refs | null {
  const source = argumentAt(args, 0);
  const prototype = at.realm.prototypeOfType(type);
  const sources = source.objects.filter(isBytes);
  if (hasUnknown(source) || !sources.every((bytes) => isIntact(at, bytes))) return null;
  convert(at, argumentsFrom(args, 1));
  const [buffer] = at.realm.prototypeFor('bytes').objects;
  const shared = sources.filter((bytes) => at.look(bytes.prototype).objects.includes(buffer));
  for (const bytes of shared) at.inherit(bytes, prototype);
  // Anything else is copied.
  for (const bytes of sources) itemsOf(at, bytes);
  convert(at, listedItems(at, ofObjects(source.objects.filter((object) => !isBytes(object)))));
  return union(newBytes(at, prototype), ofObjects(shared));
}
