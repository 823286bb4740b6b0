// The steps whose values are worth computing. Most values in a function never reach a test.
import type { Cfg } from '../../cfg/cfg.js';
import type { Step } from '../../cfg/step.js';
import { append } from '../../collections/maps.js';
import { flagTable } from '../../graph/tables.js';
import type { Binding } from '../../syntax/binding/scope.js';
import type { Goal, Surroundings } from '../surroundings/surroundings.js';
import { formulaFor, type Known } from './formulas.js';
import { isComparison, suspectSubjectsIn } from './operations.js';

export interface Wanted {
  /** A flag for each step. */
  readonly isWanted: Uint8Array;
  /** The wanted reads of each variable. All its writes are wanted too. */
  readonly reads: ReadonlyMap<Binding, readonly Step[]>;
  readonly formulas: ReadonlyMap<Step, Known>;
}

export function wantedIn(cfg: Cfg, surroundings: Surroundings, goal: Goal): Wanted {
  const { steps } = cfg;
  const isWanted = flagTable(steps.length);
  const reads = new Map<Binding, Step[]>();
  const formulas = new Map<Step, Known>();
  const pending: Step[] = [];
  const want = (step: Step): void => {
    if (isWanted[step.id]) return;
    isWanted[step.id] = 1;
    pending.push(step);
  };

  for (const step of steps)
    if (
      goal === 'everything' ||
      decidesEdges(cfg, step) ||
      (goal === 'returns' && step.op === 'return') ||
      (goal === 'operations' && isComparison(step))
    )
      want(step);
  const settle = (): void => {
    for (let step = pending.pop(); step; step = pending.pop()) {
      switch (step.op) {
        case 'read':
          if (!reads.has(step.detail)) cfg.writesOf(step.detail).forEach(want);
          append(reads, step.detail, step);
          break;
        case 'get':
        case 'next':
        case 'call':
        case 'invoke': {
          const known = formulaFor(surroundings, cfg, step);
          if (known) formulas.set(step, known);
          known?.operands.forEach(want);
          // Two reads of a property are equal only if their objects are.
          if (
            step.op === 'get' &&
            (step.detail === 'length' || surroundings.settings.trustProperties)
          )
            step.inputs.forEach(want);
          break;
        }
        case 'branch':
        case 'write':
        case 'unary':
        case 'binary':
        case 'concat':
        case 'return':
        case 'await':
          step.inputs.forEach(want);
          break;
        default:
      }
    }
  };
  settle();
  if (goal === 'operations') {
    suspectSubjectsIn(cfg, surroundings, isWanted, reads).forEach(want);
    settle();
  }
  return { isWanted, reads, formulas };
}

/**
 * Whether values decide which edge follows: at a test, or at an operator that may throw to a
 * handler.
 */
export function decidesEdges(cfg: Cfg, step: Step): boolean {
  if (step.op === 'branch') return true;
  return (
    (step.op === 'unary' || step.op === 'binary') &&
    cfg.lastStep(step.node) === step &&
    cfg.graph.digraph.outgoing.sizeOf(step.node) > 1
  );
}
