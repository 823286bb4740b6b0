// This file models `setTimeout` and the other timers. Test tools replace them with timers that
// unknown code fires, so the models need a program with no unknown code. Each gives null where the
// call has to count as unknown code.
import { useAt, type Builtin } from '../../../builtins/entries/entry.js';
import { NULLISH, OBJECT } from '../../../domain/value.js';
import { ITEMS } from '../../model/keys.js';
import {
  argumentAt,
  argumentsFrom,
  NO_REFS,
  ofPrimitives,
  only,
  UNDEFINED_REFS,
  union,
  type Arguments,
  type Refs,
} from '../../model/refs.js';
import type { Evaluation } from '../state/evaluation.js';
import { call } from './calls.js';
import { convert } from './conversions.js';

export function startTimer(at: Evaluation, builtin: Builtin, args: Arguments): Refs | null {
  const callback = argumentAt(args, 0);
  // A browser would run a string as code.
  if (at.hasUnknownCode() || callback.classes & ~NULLISH) return null;
  // Hosts differ in what a timer has, so any use of one, except to clear it, is unknown code.
  const timer = at.allocate('timer', 'timer', ofPrimitives(OBJECT));
  at.read(at.field(timer, ITEMS));
  if (useAt(builtin, 1) === 'convert') convert(at, argumentAt(args, 1));
  const passed = { list: [], more: argumentsFrom(args, 1) };
  call(at, callback, union(only(timer), UNDEFINED_REFS), passed, { timing: 'later' });
  return only(timer);
}

export function clearTimer(at: Evaluation, timers: Refs): Refs | null {
  // A number may name any timer.
  if (
    at.hasUnknownCode() ||
    timers.classes & ~NULLISH ||
    timers.objects.some(({ kind }) => kind !== 'timer')
  )
    return null;
  for (const timer of timers.objects) at.write(at.field(timer, ITEMS), NO_REFS);
  return UNDEFINED_REFS;
}
