// Counters that never get closer to their bound. That holds even where a call may change the bound,
// or the body may leave.
import { READING_METHODS, RESIZING_METHODS } from '../../builtins/method-names.js';
import type { Step, StepOf } from '../../cfg/step.js';
import { constantsOf } from '../../domain/value.js';
import type { Binding } from '../../syntax/binding/scope.js';
import type { SourceFile } from '../../syntax/source/source-file.js';
import type { Node } from '../../syntax/tree/ast.js';
import { dottedName, unwrap } from '../../syntax/tree/dialect.js';
import { contains, lineOf } from '../../syntax/tree/location.js';
import type { FunctionValues } from '../../values/function-values.js';
import { isShared } from '../../values/network/variable-plan.js';
import { methodOf } from '../framework/bodies.js';
import type { Report } from '../framework/check.js';
import { quote } from '../framework/describe.js';
import { clausesOf, distinct, reason, type Reason } from '../framework/reasons.js';
import { nameStartsWith, wordsOf } from '../intent/words.js';
import { Paths } from '../paths/paths.js';
import { directionOf, isNumeric, isOrdering, leewayOf } from './directions.js';
import { headOf, stepsIn, stepsInTest, testOf, type LoopStep } from './loop-steps.js';

type Write = Step & { op: 'write' };

const resizes = (method: string): boolean =>
  RESIZING_METHODS.has(method) || wordsOf(method)[0] === 'remove';

/** Takes the counter and its bound to be ordinary numbers. */
export function findStrayCounter(
  file: SourceFile,
  values: FunctionValues,
  loop: LoopStep,
): Report | null {
  const conjuncts = conjunctsOf(testOf(loop));
  const comparisons = stepsInTest(values.cfg, loop)
    .filter((step) => step.op === 'binary')
    .filter((step) => isInequality(step) || isOrdering(step))
    .filter((step) => conjuncts.includes(step.ast) && values.isLive(step));
  if (comparisons.length === 0) return null;
  const search = new CounterSearch(values, loop);
  for (const comparison of comparisons) {
    if (!comparison.inputs.every((input) => isNumeric(values.valueOf(input), true))) continue;
    for (const [side, counter] of comparison.inputs.entries()) {
      if (counter.op !== 'read' || !search.isPrivate(counter.detail)) continue;
      const bound = comparison.inputs[1 - side];
      const away = isInequality(comparison)
        ? null
        : search.movesAway(comparison, side, counter.detail);
      // Beside another condition, a comparison that never changes may be a plain guard.
      const mayStall = side === 0 && (conjuncts.length === 1 || search.isSetInHead(counter.detail));
      const reasons = away ?? (mayStall ? search.stalls(counter, bound) : null);
      if (!reasons) continue;
      return {
        category: 'failing',
        messageId: away ? 'movesAway' : 'neverMoves',
        data: {
          counter: `\`${counter.detail.name}\``,
          test: quote(file, comparison.ast),
          unless: search.isFixed(bound)
            ? ''
            : `, unless ${quote(file, bound.ast, 'the bound')} changes`,
          reasons: clausesOf(reasons),
        },
        range: headOf(loop),
        dead: null,
        reasons,
      };
    }
  }
  return null;
}

const isInequality = ({ detail }: StepOf<'binary'>): boolean => detail === '!==';

function conjunctsOf(test: Node | null | undefined): Node[] {
  const conjuncts: Node[] = [];
  const pending = test ? [test] : [];
  for (const node of pending) {
    const inner = unwrap(node);
    if (inner.type === 'LogicalExpression' && inner.operator === '&&')
      pending.push(inner.left, inner.right);
    else conjuncts.push(inner);
  }
  return conjuncts;
}

/** Gives a test of whether a step names an object that one of these steps reads from. */
function ownerTestOf(steps: readonly Step[]): (step: Step) => boolean {
  const owners = new Set(
    steps.flatMap(({ op, inputs }) => (op === 'get' ? (dottedName(inputs[0].ast) ?? []) : [])),
  );
  return ({ op, ast }) => op !== 'constant' && owners.has(dottedName(ast) ?? '');
}

const isArithmetic = ({ op }: Step): boolean =>
  op === 'constant' || op === 'unary' || op === 'binary';

class CounterSearch {
  readonly #values: FunctionValues;
  readonly #loop: LoopStep;
  readonly #steps: readonly Step[];
  readonly #writes: readonly Write[];

  constructor(values: FunctionValues, loop: LoopStep) {
    this.#values = values;
    this.#loop = loop;
    this.#steps = stepsIn(values.cfg, loop);
    this.#writes = this.#steps.filter((step) => step.op === 'write');
  }

  /** Whether only this function's own steps can change it. */
  isPrivate(binding: Binding): boolean {
    return (
      binding.kind !== 'temporary' &&
      !binding.isVolatile &&
      !binding.isReactive &&
      !isShared(binding, this.#values.cfg.body)
    );
  }

  isSetInHead(counter: Binding): boolean {
    const { init } = this.#loop.ast as { init?: Node | null };
    return !!init && this.#values.cfg.writesOf(counter).some(({ ast }) => contains(init, ast));
  }

  isFixed(bound: Step): boolean {
    return this.#partsOf(bound).every(
      (step) => isArithmetic(step) || (step.op === 'read' && this.isPrivate(step.detail)),
    );
  }

  movesAway(comparison: StepOf<'binary'>, side: number, counter: Binding): Reason[] | null {
    const writes = this.#writesOf(counter);
    const away = leewayOf(comparison, side, true);
    if (
      !writes.some((write) => this.#values.isLive(write)) ||
      writes.some((write) => directionOf(this.#values, write, true) !== away) ||
      this.#hasOtherBound(comparison, counter) ||
      this.#isAssigned(comparison.inputs[1 - side]) ||
      // Outside the head of a `for`, the step may be there to follow a bound that shrinks.
      (!this.#isStepped(counter) && !this.#isLeftAlone(comparison.inputs[1 - side]))
    )
      return null;
    const verb = away === 'up' ? 'raises' : 'lowers';
    return distinct(
      writes.map(({ ast }) => reason('assignment', ast, `line ${lineOf(ast)} ${verb} it`)),
    );
  }

  stalls(read: Step & { op: 'read' }, bound: Step): Reason[] | null {
    const counter = read.detail;
    const { ast } = this.#loop;
    if (
      (counter.kind !== 'let' && counter.kind !== 'var') ||
      counter.owner !== this.#values.cfg.body ||
      this.#writesOf(counter).length > 0 ||
      this.#isAssigned(bound)
    )
      return null;
    const other = this.#writes.find(
      (write) => this.#isInUpdate(write) && directionOf(this.#values, write, true) !== 'none',
    );
    if (other && this.isSetInHead(counter))
      return [
        reason(
          'assignment',
          other.ast,
          `line ${lineOf(other.ast)} steps \`${other.detail.name}\` instead`,
        ),
      ];
    const isIndex = this.#steps.some(
      ({ op, inputs: [, key] }) => op === 'get' && key?.op === 'read' && key.detail === counter,
    );
    const isCounter =
      this.isSetInHead(counter) ||
      constantsOf(this.#values.valueOf(read)) !== null ||
      (isIndex && this.isFixed(bound));
    return isCounter && this.#isLeftAlone(bound)
      ? [reason('loop', ast, `nothing in the loop on line ${lineOf(ast)} assigns it`)]
      : null;
  }

  /**
   * In `n > 1 && n < 6` the first comparison only guards the way in, and the second ends the loop.
   * Another bound is a test in the head of something that the loop steps, or a test of the counter
   * that leads out of the body. A test of an item, such as `text[n] === ' '`, is none.
   */
  #hasOtherBound(comparison: Step, counter: Binding): boolean {
    const values = this.#values;
    const { cfg } = values;
    const isStepped = (binding: Binding): boolean =>
      binding.kind !== 'temporary' &&
      this.#writesOf(binding).some(({ inputs: [value] }) => value.op !== 'constant');
    const tests = (step: Step, isWanted: (binding: Binding) => boolean): boolean =>
      step.op === 'read'
        ? isWanted(step.detail)
        : step !== comparison &&
          (step.op === 'branch' || isArithmetic(step)) &&
          step.inputs.some((input) => tests(input, isWanted));
    const paths = new Paths(values.surroundings.file.source, values);
    const waysOut = values
      .exitsOf(this.#loop)
      .flatMap((exit) => cfg.lastStep(cfg.graph.digraph.from[exit]) ?? [])
      .flatMap((last) => paths.decidersOf(last))
      .filter(({ test }) => test.node >= this.#loop.node);
    return (
      stepsInTest(cfg, this.#loop).some((step) => step.op === 'branch' && tests(step, isStepped)) ||
      waysOut.some(({ test }) => tests(test, (binding) => binding === counter))
    );
  }

  /** The steps that compute the bound, less those that only carry it through a `?.` or `??`. */
  #partsOf(bound: Step): Step[] {
    return this.#steps.filter(
      (step) =>
        contains(bound.ast, step.ast) &&
        step.op !== 'branch' &&
        !((step.op === 'read' || step.op === 'write') && step.detail.kind === 'temporary'),
    );
  }

  #writesOf(binding: Binding): Write[] {
    return this.#writes.filter(({ detail }) => detail === binding);
  }

  #isInUpdate({ ast }: Step): boolean {
    const { update } = this.#loop.ast as { update?: Node | null };
    return !!update && contains(update, ast);
  }

  #isStepped(counter: Binding): boolean {
    return this.#writesOf(counter).some((write) => this.#isInUpdate(write));
  }

  /**
   * Whether the loop plainly changes the bound. A new index only picks another row, as in
   * `grid[i].length`.
   */
  #isAssigned(bound: Step): boolean {
    const parts = this.#partsOf(bound);
    const isRowIndex = (read: Step): boolean =>
      parts.some((step) => step !== bound && step.op === 'get' && step.inputs[1] === read);
    const isOwner = ownerTestOf(parts);
    return (
      parts.some((read) =>
        read.op === 'read'
          ? this.#writesOf(read.detail).length > 0 && !isRowIndex(read)
          : read.op === 'get' &&
            read.detail !== null &&
            this.#steps.some(({ op, detail }) => op === 'set' && detail === read.detail),
      ) || this.#steps.some((step) => resizes(methodOf(step)) && isOwner(step.inputs[1]))
    );
  }

  /** Whether nothing suggests that the loop works by moving the bound, as `queue.pop()` does. */
  #isLeftAlone(bound: Step): boolean {
    const parts = this.#partsOf(bound);
    if (parts.some((step) => step.op === 'read' && this.#writesOf(step.detail).length > 0))
      return false;
    if (this.isFixed(bound)) return true;
    const isPlain = (step: Step): boolean =>
      isArithmetic(step) ||
      step.op === 'get' ||
      step.op === 'this' ||
      (step.op === 'read' && this.isPrivate(step.detail));
    if (!parts.every(isPlain)) return false;
    const isOwner = ownerTestOf(parts);
    const isCaptured = parts.some((step) => step.op === 'read' && step.detail.isCaptured);
    const isLocalFunction = (callee: Step): boolean =>
      callee.op === 'read' && callee.detail.kind !== 'parameter' && callee.detail.kind !== 'import';
    return !this.#steps.some((step) => {
      const { op, inputs } = step;
      // Other code gets its turn here, and may be what the loop waits for.
      if (op === 'await' || op === 'yield') return true;
      if (op === 'call' && isCaptured && isLocalFunction(inputs[0])) return true;
      if (READING_METHODS.has(methodOf(step))) return false;
      // An item may take itself out of its list.
      if (nameStartsWith(methodOf(step), 'removal')) return true;
      return op !== 'get' && op !== 'set' && inputs.some(isOwner);
    });
  }
}
