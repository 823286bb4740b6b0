// Finds, by one cheap pass over the graph, the reads that the "missing" outcome of a test can lead
// to with no assignment and no other test of that value between. Most functions have none.
import type { Cfg } from '../../cfg/cfg.js';
import type { LoweredFile } from '../../cfg/lowered-file.js';
import type { Step } from '../../cfg/step.js';
import { append } from '../../collections/maps.js';
import type { EdgeId } from '../../graph/ids.js';
import { intTable } from '../../graph/tables.js';
import type { Binding } from '../../syntax/binding/scope.js';
import { dottedName } from '../../syntax/tree/dialect.js';
import { checkedBy, subjectOf } from '../../values/network/operations.js';

/** Each tested value has one bit of an integer. */
const MAX_VALUES = 31;

export interface ExposedRead {
  /** The value's name, such as `user` or `this.user`. */
  readonly key: string;
  readonly access: Step;
  /** The access, or where the closure that holds it is made. */
  readonly arrival: Step;
  /** A step of this function that gives the value. */
  readonly witness: Step;
  /** The outcomes that find the value missing. */
  readonly edges: readonly EdgeId[];
  /** All the accesses of the value. */
  readonly accesses: readonly Step[];
}

interface Tested {
  readonly bit: number;
  readonly checked: Step;
  readonly edges: EdgeId[];
}

export function exposedReadsIn(file: LoweredFile, cfg: Cfg): ExposedRead[] {
  const { graph, steps, firstStep, branches } = cfg;
  const { to, outgoing } = graph.digraph;
  const tested = new Map<Binding | string, Tested>();
  // For each edge, the bit that it sets, or the complement of the one that it clears.
  const effects = branches.length > 0 ? intTable(graph.edgeCount) : null;
  for (const test of branches) {
    const checked = checkedBy(test);
    const identity = checked && identityOf(checked);
    if (!identity || (!tested.has(identity) && tested.size === MAX_VALUES)) continue;
    if (!tested.has(identity)) tested.set(identity, { bit: 1 << tested.size, checked, edges: [] });
    const { bit, edges } = tested.get(identity)!;
    const side = missingSideOf(test);
    const [missing, present] = [side, 1 - side].map(
      (each) => outgoing.items[outgoing.offsets[test.node] + each],
    );
    edges.push(missing);
    [effects![missing], effects![present]] = [test.detail.test === 'truthy' ? bit : 0, ~bit];
  }
  if (tested.size === 0) return [];

  const found: Omit<ExposedRead, 'accesses'>[] = [];
  const accesses = new Map<string, Step[]>();
  const missingAt = intTable(graph.nodeCount);
  for (let node = 0; node < graph.nodeCount; node++) {
    let missing = missingAt[node];
    for (let id = firstStep[node]; id < firstStep[node + 1] && missing !== 0; id++) {
      const step = steps[id];
      if (step.op === 'write') missing &= ~(tested.get(step.detail)?.bit ?? 0);
      const subject = subjectOf(step);
      const value = subject && tested.get(identityOf(subject) ?? '');
      if (value && missing & value.bit) {
        found.push({
          key: dottedName(subject.ast) ?? '',
          access: step,
          arrival: step,
          witness: subject,
          edges: value.edges,
        });
        // A run that gets past the access had the value.
        missing &= ~value.bit;
      }
      if (step.op !== 'function' || !isHandedToCall(cfg, step)) continue;
      for (const [identity, { bit, checked, edges }] of tested) {
        const access =
          missing & bit && typeof identity !== 'string'
            ? untestedAccessIn(file.cfgOf(step.detail), identity)
            : null;
        if (access)
          found.push({
            key: (identity as Binding).name,
            access,
            arrival: step,
            witness: checked,
            edges,
          });
      }
    }
    for (let slot = outgoing.offsets[node]; slot < outgoing.offsets[node + 1]; slot++) {
      const edge = outgoing.items[slot];
      const effect = effects![edge];
      if (to[edge] > node) missingAt[to[edge]] |= effect < 0 ? missing & effect : missing | effect;
    }
  }
  for (const step of found.length > 0 ? steps : []) {
    const subject = subjectOf(step);
    if (subject) append(accesses, dottedName(subject.ast) ?? '', step);
  }
  return found.map((read) => ({
    ...read,
    accesses: [read.access, ...(accesses.get(read.key) ?? [])],
  }));
}

function identityOf(step: Step): Binding | string | null {
  if (step.op === 'read') return step.detail.kind === 'temporary' ? null : step.detail;
  return step.op === 'get' ? dottedName(step.ast) : null;
}

/** 0 if the test's "yes" edge finds the value missing, and 1 if the other does. */
export function missingSideOf({ detail, inputs: [tested] }: Step & { op: 'branch' }): number {
  if (detail.test === 'nullish') return 0;
  let side = 1;
  for (; tested.op === 'unary' && tested.detail === '!'; tested = tested.inputs[0]) side = 1 - side;
  return tested.op === 'binary' && tested.detail.startsWith('=') ? 1 - side : side;
}

function isHandedToCall(cfg: Cfg, made: Step): boolean {
  return cfg.usersOf(made).some(({ op }) => op === 'call' || op === 'invoke');
}

/** An access that the closure makes before it tests anything. */
function untestedAccessIn({ steps, branches }: Cfg, binding: Binding): Step | null {
  if (!binding.isConstant || !binding.isCaptured) return null;
  const early = steps.slice(0, branches.at(0)?.id);
  return (
    early.find((step) => subjectOf(step)?.op === 'read' && subjectOf(step)!.detail === binding) ??
    null
  );
}
