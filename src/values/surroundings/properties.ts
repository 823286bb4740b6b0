// Which steps may change a property. `trustProperties` takes a read to change none, unless the file
// shows otherwise: it has a getter of that name which writes, or calls code that may.
import type { Cfg } from '../../cfg/cfg.js';
import { mayRunCode } from '../../cfg/effects.js';
import type { LoweredFile } from '../../cfg/lowered-file.js';
import { firstArgumentOf, type Step } from '../../cfg/step.js';
import type { Body } from '../../syntax/binding/scope.js';

export class PropertyChanges {
  readonly #file: LoweredFile;
  /** The names of the getters that may write. Null stands for one whose name is computed. */
  #writers: Set<string | null> | undefined;

  constructor(file: LoweredFile) {
    this.#file = file;
  }

  mayHappenAt(step: Step): boolean {
    if (step.op !== 'get') return writesOrCalls(step);
    const writers = (this.#writers ??= this.#findWriters());
    return writers.size > 0 && (writers.has(null) || writers.has(step.detail));
  }

  #findWriters(): Set<string | null> {
    const file = this.#file;
    const getters = file.bodies.flatMap((body) =>
      namesServedBy(file, body).map((name) => ({ name, steps: file.cfgOf(body).steps })),
    );
    const writers = new Set<string | null>();
    // A getter that reads such a property is one too.
    const writes = (step: Step): boolean =>
      step.op === 'get' ? step.detail !== null && writers.has(step.detail) : writesOrCalls(step);
    for (let known = -1; known < writers.size;) {
      known = writers.size;
      for (const { name, steps } of getters)
        // A getter of any name would end all trust, so there only an assignment in sight counts.
        if (steps.some(name === null ? ({ op }) => op === 'set' : writes)) writers.add(name);
    }
    return writers;
  }
}

function writesOrCalls(step: Step): boolean {
  if (step.op === 'write') return step.detail.exposure !== null;
  return (
    step.op === 'define' ||
    (mayRunCode(step) && step.op !== 'load' && step.op !== 'unary' && step.op !== 'binary')
  );
}

/** The properties that a function is the getter of, by `get x() {}` or by a descriptor. */
function namesServedBy(file: LoweredFile, body: Body): (string | null)[] {
  if (body.member?.kind === 'get') return [body.member.name];
  if (!body.parent || (body.member?.name ?? body.name) !== 'get') return [];
  const cfg = file.cfgOf(body.parent);
  return cfg
    .creationsOf(body)
    .flatMap((made) => cfg.usersOf(made))
    .flatMap(({ op, inputs: [holder] }) =>
      op === 'define' && holder.op === 'object' ? namesDescribedBy(cfg, holder) : [],
    );
}

/**
 * For the descriptor in `defineProperty(o, 'x', { get })` or `defineProperties(o, { x: { get } })`.
 */
function namesDescribedBy(cfg: Cfg, descriptor: Step): (string | null)[] {
  return cfg.usersOf(descriptor).flatMap((user) => {
    const place = user.inputs.indexOf(descriptor);
    if (user.op === 'define') return place === 1 ? [user.detail.name] : [];
    if ((user.op !== 'call' && user.op !== 'invoke') || place !== firstArgumentOf(user) + 2)
      return [];
    const key = user.inputs[place - 1];
    return [key.op === 'constant' ? String(key.detail) : null];
  });
}
