// The ways out of a function on which something that was opened is still open.
import type { EdgeLabel, Step } from '../../cfg/step.js';
import type { DependenceKind } from '../../graph/control-dependence.js';
import type { NodeId } from '../../graph/ids.js';
import type { SourceFile } from '../../syntax/source/source-file.js';
import type { Node } from '../../syntax/tree/ast.js';
import { endLineOf, lineOf } from '../../syntax/tree/location.js';
import type { FunctionValues } from '../../values/function-values.js';
import { quote } from '../framework/describe.js';
import { reason, type Reason } from '../framework/reasons.js';
import type { OpeningResult } from './opening-result.js';

/** Deeper nesting than this is not followed. */
const MAX_DEPTH = 8;

interface State {
  readonly node: NodeId;
  /** The id of the first step still to run there. */
  readonly from: number;
  /** How many times it is open. */
  readonly depth: number;
  /** The `return`, `throw` or failed call that is on its way out through cleanups. */
  readonly leaving: Step | null;
}

const MAY_FAIL = new Set<Step['op']>(['call', 'invoke', 'new', 'super-call', 'await', 'yield']);

/** The outcomes of a test of the opening call's result which say that the call failed. */
const FAILURES: ReadonlySet<EdgeLabel> = new Set(['falsy', 'nullish', 'undefined']);

/** `effectOf` gives 1 for a step that opens the same thing again, -1 for one that closes it, and otherwise 0. */
export function findLeaks(
  file: SourceFile,
  values: FunctionValues,
  open: Step,
  { carriers, uses }: OpeningResult,
  effectOf: (step: Step) => number,
  { kind, exceptions }: { kind: DependenceKind; exceptions: boolean },
): Reason[] {
  const { cfg } = values;
  const { graph, steps, firstStep } = cfg;
  const leaks: Reason[] = [];
  const seen = new Set<string>();
  const pending: State[] = values.isLive(open)
    ? [{ node: open.node, from: open.id + 1, depth: 1, leaving: null }]
    : [];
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

  for (const state of pending) {
    const { node, from } = state;
    let { depth, leaving } = state;
    let last: Step | undefined = open;
    for (let id = from; id < firstStep[node + 1] && depth > 0 && values.isLive(steps[id]); id++) {
      last = steps[id];
      const effect = effectOf(last);
      depth += effect;
      // Whatever uses the call's result may release it, or pass it to code that will.
      if (uses.has(last)) depth = 0;
      else if (last.op === 'caught') leaving = null;
      else if (last.op === 'return' || last.op === 'throw') leaving = last;
      // A loop of closing calls is taken to match a loop of opening ones.
      else if (
        last.op === 'loop' &&
        last.node > open.node &&
        open.node !== node &&
        closesInLoop(values, last, open, effectOf)
      )
        depth = 0;
      const isUnhandled =
        id + 1 < firstStep[node + 1] ||
        !graph.edgesFrom(node).some((edge) => graph.edge(edge).label === 'exception');
      if (MAY_FAIL.has(last.op) && effect === 0 && depth > 0 && isUnhandled && !carriers.has(last))
        leave(last);
    }
    if (depth <= 0 || depth > MAX_DEPTH) continue;

    for (const edge of graph.edgesFrom(node).filter((each) => values.isEdgeLive(each))) {
      const { to, label } = graph.edge(edge);
      const decider = cfg.lastStep(node);
      // An opening call that throws has opened nothing. A closing call that throws is not the caller's fault.
      if (
        label === 'exception' &&
        (!MAY_FAIL.has(decider!.op) || carriers.has(decider!) || effectOf(decider!) !== 0)
      )
        continue;
      if (FAILURES.has(label) && carriers.has(decider!.inputs[0])) continue;
      const onItsWay =
        label === 'exception' || (label === 'return' && decider?.op === 'yield')
          ? decider!
          : leaving;
      if (to === graph.end) leave(onItsWay ?? last);
      else if (kind === 'weak' && to <= node && to > open.node)
        leaks.push(
          reason(
            'loop',
            steps[firstStep[to]].ast,
            `the loop on line ${lineOf(steps[firstStep[to]].ast)} may never end`,
          ),
        );
      const key = `${to} ${depth} ${onItsWay?.op}`;
      if (to === graph.end || seen.has(key)) continue;
      seen.add(key);
      pending.push({ node: to, from: firstStep[to], depth, leaving: onItsWay });
    }
  }
  return leaks;
}

/** Whether the opening call is in a loop, and this later one closes without opening. */
function closesInLoop(
  { cfg }: FunctionValues,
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
