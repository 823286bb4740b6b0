// Unreachable code that is harmless, or is there on purpose.
import type { Step } from '../../cfg/step.js';
import { constantsOf } from '../../domain/value.js';
import type { SourceFile } from '../../syntax/source/source-file.js';
import type { Node, NodeOf } from '../../syntax/tree/ast.js';
import { isFunction, walk } from '../../syntax/tree/children.js';
import { dottedName, isCall } from '../../syntax/tree/dialect.js';
import { endOf, startOf } from '../../syntax/tree/location.js';
import { annotationOf } from '../../syntax/typescript/declared-types.js';
import type { FunctionValues } from '../../values/function-values.js';
import { isBranch } from '../framework/bodies.js';
import { fixedSideOf } from '../framework/fixed-sides.js';
import { neverReturns } from './precautions.js';
import { remarksOn } from './remarks.js';
import { commentSays, nameHas, wordsOf } from './words.js';

/** `dead` are the statements that would do something after `last`, which never completes. */
export function isDeadOnPurpose(
  file: SourceFile,
  values: FunctionValues,
  last: Node,
  dead: readonly Node[],
): boolean {
  const isMisplaced = /^(Return|Break|Continue)Statement$/.test(last.type);
  const isSimple = isMisplaced || /^(Throw|Expression)Statement$/.test(last.type);
  return (
    dead.some((statement) => assertsUnreached(values, statement)) ||
    dead.every((statement) => isFormality(statement, isMisplaced)) ||
    commentSays(remarksOn(file, isSimple ? last : dead[0], startOf(dead[0])), 'switchedOff') ||
    remarksOn(file, dead[0], endOf(dead.at(-1)!)).includes('@ts-expect-error') ||
    isBehindFlag(values, last)
  );
}

/**
 * A `catch` that cannot run is harmless, unless the `try` returns what may be a promise without
 * awaiting it.
 */
export function mayLackAwait({ cfg }: FunctionValues, { block }: NodeOf<'TryStatement'>): boolean {
  return (
    cfg.body.isAsync &&
    cfg.stepsWithin(block).some(({ op, inputs }) => op === 'return' && inputs[0]?.op === 'read')
  );
}

/**
 * A jump that TypeScript or a lint rule asks for. Straight after another jump, one that gives a
 * result is a slip.
 */
function isFormality(statement: Node, isAfterJump: boolean): boolean {
  if (statement.type === 'ReturnStatement')
    return !statement.argument || (!isAfterJump && !holds(statement, isCall));
  if (statement.type === 'ThrowStatement') return !isAfterJump;
  return statement.type === 'BreakStatement' || statement.type === 'ContinueStatement';
}

/** Such as `assertNever(kind)`, `kind satisfies never` and `const check: never = kind`. */
function assertsUnreached(values: FunctionValues, statement: Node): boolean {
  return (
    /^(Expression|Return|Throw|Variable)/.test(statement.type) &&
    holds(statement, (node) =>
      isCall(node)
        ? neverReturns(values, node) || saysUnreached(dottedName(node.callee) ?? '')
        : node.type === 'TSNeverKeyword' || annotationOf(node)?.type === 'TSNeverKeyword',
    )
  );
}

/** A test of a type, such as `expectTypeOf(x)`, is never meant to run either. */
function saysUnreached(callee: string): boolean {
  const [first, second] = wordsOf(callee);
  return nameHas(callee, 'unreached') || (second === 'type' && /^(expect|assert)$/.test(first));
}

function holds(statement: Node, isWanted: (node: Node) => boolean): boolean {
  let isFound = false;
  walk(statement, (node) => {
    isFound ||= isWanted(node);
    return !isFound && !isFunction(node);
  });
  return isFound;
}

/** Whether a constant, such as `ENABLED` or `true`, fixes an `if` or `switch` in the statement. */
function isBehindFlag(values: FunctionValues, statement: Node): boolean {
  const isFlag = (step: Step): boolean => {
    if (step.op === 'unary' || step.op === 'binary') return step.inputs.every(isFlag);
    if (step.op === 'get' || step.op === 'call') {
      const [holder] = step.inputs;
      const isOuter = holder.op !== 'read' || holder.detail.kind !== 'parameter';
      return isOuter && constantsOf(values.valueOf(step)) !== null;
    }
    if (step.op !== 'read') return step.op === 'constant';
    const { kind, owner } = step.detail;
    return (kind === 'const' || !owner.parent) && constantsOf(values.valueOf(step)) !== null;
  };
  return values.cfg
    .stepsWithin(statement)
    .some(
      (step) =>
        isBranch(step) &&
        !/^(For|While|DoWhile)/.test(step.detail.construct.type) &&
        fixedSideOf(values, [step]) !== null &&
        isFlag(step.inputs[0]),
    );
}
