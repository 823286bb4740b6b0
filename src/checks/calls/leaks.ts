// The ways out of a function on which something that was opened is still open.
import type { Cfg } from '../../cfg/cfg.js';
import type { EdgeLabel, Step } from '../../cfg/step.js';
import type { DependenceKind } from '../../graph/control-dependence.js';
import type { SourceFile } from '../../syntax/source/source-file.js';
import type { Node } from '../../syntax/tree/ast.js';
import { endLineOf, lineOf } from '../../syntax/tree/location.js';
import { quote } from '../framework/describe.js';
import { reason, type Reason } from '../framework/reasons.js';
import type { Paths } from '../paths/paths.js';
import type { OpeningResult } from './opening-result.js';

/** Deeper nesting than this is not followed. */
const MAX_DEPTH = 8;

interface State {
  /** How many times it is open. */
  readonly depth: number;
  /** The `return`, `throw` or failed call that is on its way out through cleanups. */
  readonly leaving: Step | null;
}

const MAY_FAIL = new Set<Step['op']>(['call', 'invoke', 'new', 'super-call', 'await', 'yield']);

/** The outcomes of a test of the opening call's result which say that the call failed. */
const FAILURES: ReadonlySet<EdgeLabel> = new Set(['falsy', 'nullish', 'undefined']);

/**
 * `effectOf` gives 1 for a step that opens the same thing again, -1 for one that closes it, and
 * otherwise 0.
 */
export function findLeaks(
  file: SourceFile,
  paths: Paths,
  open: Step,
  { carriers, uses }: OpeningResult,
  effectOf: (step: Step) => number,
  { kind, exceptions }: { kind: DependenceKind; exceptions: boolean },
): Reason[] {
  const { cfg } = paths;
  const { graph, steps, firstStep } = cfg;
  const leaks: Reason[] = [];
  const leave = (step: Step): void => {
    const { ast } = step;
    if (step.op === 'throw') leaks.push(reason('jump', ast, `line ${lineOf(ast)} throws`));
    else if (step.op === 'return')
      leaks.push(
        ast === cfg.body.site
          ? endOfBody(ast, cfg.body.parent ? 'function' : 'file')
          : reason('jump', ast, `line ${lineOf(ast)} returns`),
      );
    else if (exceptions)
      leaks.push(
        reason('call', ast, `${quote(file, ast, 'the call')} on line ${lineOf(ast)} may throw`),
      );
  };

  /**
   * An opening call that throws has opened nothing. A closing call that throws is not the caller's
   * fault.
   */
  const mayFail = (step: Step): boolean =>
    MAY_FAIL.has(step.op) && !carriers.has(step) && effectOf(step) === 0;

  paths.follow<State>(
    open,
    { depth: 1, leaving: null },
    {
      keyOf: ({ depth, leaving }) => `${depth} ${leaving?.op}`,
      step({ depth, leaving }, step, isLast) {
        depth += effectOf(step);
        // Whatever uses the call's result may release it, or pass it to code that will.
        if (depth <= 0 || uses.has(step)) return null;
        // A loop of closing calls is taken to match a loop of opening ones.
        if (step.op === 'loop' && closesInLoop(cfg, step, open, effectOf)) return null;
        if (mayFail(step) && !(isLast && cfg.hasHandler(step))) leave(step);
        if (step.op === 'return' || step.op === 'throw') return { depth, leaving: step };
        return { depth, leaving: step.op === 'caught' ? null : leaving };
      },
      edge({ depth, leaving }, edge) {
        const { from, to, label } = graph.edge(edge);
        const decider = cfg.lastStep(from) ?? open;
        if (depth > MAX_DEPTH || (label === 'exception' && !mayFail(decider))) return null;
        if (FAILURES.has(label) && carriers.has(decider.inputs[0])) return null;
        const isAbrupt = label === 'exception' || (label === 'return' && decider.op === 'yield');
        const onItsWay = isAbrupt ? decider : leaving;
        if (to === graph.end) leave(onItsWay ?? decider);
        else if (kind === 'weak' && to <= from && to > open.node) {
          const { ast } = steps[firstStep[to]];
          leaks.push(reason('loop', ast, `the loop on line ${lineOf(ast)} may never end`));
        }
        return { depth, leaving: onItsWay };
      },
    },
  );
  return leaks;
}

/** Whether the opening call is in a loop, and this later one closes without opening. */
function closesInLoop(
  cfg: Cfg,
  loop: Step & { op: 'loop' },
  open: Step,
  effectOf: (step: Step) => number,
): boolean {
  const isRepeated = cfg.steps.some(
    (step) =>
      step.op === 'loop' &&
      step.node <= open.node &&
      open.node <= step.detail.lastNode &&
      step.detail.lastNode < loop.node,
  );
  return (
    isRepeated &&
    cfg.steps
      .slice(loop.id, cfg.firstStep[loop.detail.lastNode + 1])
      .reduce((sum, step) => sum + effectOf(step), 0) < 0
  );
}

function endOfBody(body: Node, noun: string): Reason {
  const whole = reason('jump', body, `the ${noun} ends on line ${endLineOf(body)}`);
  return {
    ...whole,
    start: Math.max(whole.start, whole.end - 1),
    line: whole.endLine,
    column: Math.max(0, whole.endColumn - 1),
  };
}
