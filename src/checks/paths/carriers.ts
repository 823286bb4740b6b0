// Follows the result of a call through the variables that it is copied to, and finds what uses it.
import type { Cfg } from '../../cfg/cfg.js';
import type { LoweredFile } from '../../cfg/lowered-file.js';
import type { Step, StepOf } from '../../cfg/step.js';
import type { Binding } from '../../syntax/binding/scope.js';
import { dottedName } from '../../syntax/tree/dialect.js';
import { contains } from '../../syntax/tree/location.js';
import type { Route } from './search.js';

/** Copies of copies are rare, and a cycle of them must end. */
const MAX_COPIES = 3;

export interface Use {
  /** The step that takes the value, and the one of its inputs that gives it. */
  readonly user: Step;
  readonly carrier: Step;
  /**
   * The function that they are in. It may be a closure, if the variables on the way are constant.
   */
  readonly cfg: Cfg;
  /** The assignments on the way, in order. */
  readonly writes: readonly StepOf<'write'>[];
  /** Set where the value was last put in a property, and is read back from there. */
  readonly store?: Step;
}

/** Those of the function itself come first, in the order of the code. */
export function usesOf(file: LoweredFile, cfg: Cfg, value: Step): Use[] {
  const uses: Use[] = [];
  const carriers: Omit<Use, 'user'>[] = [{ carrier: value, cfg, writes: [] }];
  for (const { carrier, cfg: home, writes, store } of carriers) {
    for (const user of home.usersOf(carrier)) {
      // The receiver of a method is already the subject of the read of that method.
      if (user.op === 'invoke' && user.inputs.lastIndexOf(carrier) === 1) continue;
      uses.push({ user, carrier, cfg: home, writes, store });
      if (user.op === 'set' && user.inputs[1] === carrier && home === cfg && !store)
        for (const read of readsAfter(cfg, user))
          carriers.push({ carrier: read, cfg, writes, store: user });
      if (user.op !== 'write' || home !== cfg || store || writes.length >= MAX_COPIES) continue;
      if (writes.some(({ detail }) => detail === user.detail)) continue;
      const onward = [...writes, user];
      for (const read of cfg.usersOf(user))
        if (read.id > user.id) carriers.push({ carrier: read, cfg, writes: onward });
      if (onward.every(({ detail }) => detail.holdsOneValue))
        for (const inner of readsInClosures(file, cfg, user.detail))
          carriers.push({ ...inner, writes: onward });
    }
  }
  const rank = (use: Use): number => (use.cfg === cfg ? use.user.id : Infinity);
  return uses.sort((a, b) => (a.cfg === cfg || b.cfg === cfg ? rank(a) - rank(b) : 0));
}

/**
 * The reads of a property such as `job.token`, up to where it or its owner may be assigned again.
 */
function readsAfter({ steps }: Cfg, store: Step): Step[] {
  const name = dottedName(store.ast);
  const reads: Step[] = [];
  for (const step of name === null ? [] : steps.slice(store.id + 1)) {
    const { op, inputs } = step;
    if (op === 'get' && step.detail === store.detail && dottedName(step.ast) === name)
      reads.push(step);
    const isHandedOwner = inputs.some(({ ast }) => name!.startsWith(`${dottedName(ast)}.`));
    if (op === 'await' || op === 'yield' || (op !== 'get' && isHandedOwner)) break;
    if (op === 'write' && name!.startsWith(`${step.detail.name}.`)) break;
  }
  return reads;
}

function readsInClosures(
  file: LoweredFile,
  { steps, body }: Cfg,
  binding: Binding,
): { carrier: Step; cfg: Cfg }[] {
  if (!binding.isCaptured) return [];
  return steps.flatMap((step) => {
    if (step.op !== 'function' || step.detail === body || !contains(binding.extent, step.ast))
      return [];
    const cfg = file.cfgOf(step.detail);
    const own = cfg.steps.filter(({ op, detail }) => op === 'read' && detail === binding);
    return [...own.map((carrier) => ({ carrier, cfg })), ...readsInClosures(file, cfg, binding)];
  });
}

/** The way from a value to a use of it, on which nothing else is assigned to its variables. */
export function routeTo(home: Cfg, value: Step, { user, cfg, writes, store }: Use): Route {
  return {
    through: [
      value,
      ...(writes as Step[]),
      ...(store ? [store] : []),
      ...(cfg === home ? [user] : []),
    ],
    avoids: (step, leg) => step.op === 'write' && step.detail === writes[leg - 2]?.detail,
  };
}

/** The other assignments to the variables on the way. */
export function rivalsOf(home: Cfg, { writes }: Use): Step[] {
  return writes.flatMap((write) =>
    home.writesOf(write.detail).filter(({ ast }) => ast !== write.ast),
  );
}
