// Edits that take out a test whose outcome is known. Each is offered only where it cannot change what the program does.
import type { LoweredFile } from '../../cfg/lowered-file.js';
import { mayThrow } from '../../cfg/effects.js';
import type { Step } from '../../cfg/step.js';
import type { FunctionValues } from '../../dataflow/values/function-values.js';
import type { Node, NodeOf } from '../../syntax/ast.js';
import { importArguments, isCall, isMember, literalValue, unwrap } from '../../syntax/dialect.js';
import { opensLikeStatement } from '../../syntax/first-token.js';
import { contains, endOf, startOf } from '../../syntax/location.js';
import { ancestorsOf, statementListsOf } from '../../syntax/statements.js';
import { nextToken } from '../../syntax/text.js';
import { isTypeOnly } from '../../syntax/types.js';
import type { BranchStep } from '../bodies.js';
import type { TextEdit } from '../check.js';
import {
  commentsIn,
  declaresForOthers,
  hoistedBy,
  keepsImportAlive,
  replaceStatement,
} from './removal.js';

const textOf = ({ source: { source = '' } }: LoweredFile, node: Node): string =>
  source.slice(startOf(node), endOf(node));

const others = (nodes: readonly (Node | null | undefined)[], left: readonly Node[]): Node[] =>
  nodes.filter((node): node is Node => !!node && !left.includes(node));

export function withoutTest(
  file: LoweredFile,
  values: FunctionValues,
  { ast, detail }: BranchStep,
  side: 0 | 1,
  dead: Node | null,
): TextEdit[] | null {
  const { construct } = detail;
  if (isMember(construct) || isCall(construct))
    return side === 1 && !detail.isResult ? withoutQuestionMark(file, ast, construct) : null;
  if (construct.type === 'SwitchCase')
    return dead && !hasEffects(values, ast) ? withoutCase(file, construct) : null;
  if (
    construct.type !== 'IfStatement' &&
    construct.type !== 'ConditionalExpression' &&
    construct.type !== 'LogicalExpression'
  )
    return null;

  // The fixed expression has to be the whole test, give or take some `!`s.
  const test = construct.type === 'LogicalExpression' ? construct.left : construct.test;
  let isYes = side === 0;
  let node = unwrap(test);
  for (
    ;
    node !== ast && node.type === 'UnaryExpression' && node.operator === '!';
    node = unwrap(node.argument)
  )
    isYes = !isYes;
  if (node !== ast) return null;
  if (construct.type === 'IfStatement')
    return withArmOnly(file, values, construct, isYes ? construct.consequent : construct.alternate);
  if (construct.type === 'ConditionalExpression')
    return withOperandOnly(
      file,
      values,
      construct,
      test,
      isYes ? construct.consequent : construct.alternate,
    );
  return withOperandOnly(
    file,
    values,
    construct,
    test,
    isYes === (construct.operator === '||') ? test : construct.right,
  );
}

/** Whether evaluating the expression can throw, or change anything. */
export function hasEffects(values: FunctionValues, expression: Node): boolean {
  const { steps, body } = values.cfg;
  const isEffect = (step: Step): boolean => {
    if (step.op === 'read') return !step.detail.isInitializedAt(step.ast, body);
    if (step.op === 'write') return step.detail.kind !== 'temporary';
    return step.op === 'this'
      ? body.isDerivedConstructor || body.isArrow
      : mayThrow(step) && !values.isHarmless(step);
  };
  return steps.some((step) => contains(expression, step.ast) && isEffect(step));
}

function withoutQuestionMark(
  { source: { source = '' } }: LoweredFile,
  operand: Node,
  link: Node,
): TextEdit[] | null {
  let start = nextToken(source, endOf(operand));
  while (source[start] === ')') start = nextToken(source, start + 1);
  // `1.x` would not parse, and `eval(…)` is a direct eval.
  if (
    !source.startsWith('?.', start) ||
    typeof literalValue(operand) === 'number' ||
    (operand.type === 'Identifier' && operand.name === 'eval')
  )
    return null;
  return [{ start, end: start + 2, text: isMember(link) && !link.computed ? '.' : '' }];
}

function withoutCase(file: LoweredFile, clause: NodeOf<'SwitchCase'>): TextEdit[] | null {
  if (
    hoistedBy(file, clause) ||
    keepsImportAlive(file, [clause]) ||
    (clause.consequent.length > 0 && declaresForOthers(file, clause.consequent))
  )
    return null;
  return [replaceStatement(file, clause, commentsIn(file, startOf(clause), endOf(clause)))];
}

/** Replaces an `if` by one arm, or by nothing. */
export function withArmOnly(
  file: LoweredFile,
  values: FunctionValues,
  node: NodeOf<'IfStatement'>,
  kept: Node | null | undefined,
): TextEdit[] | null {
  const { test, consequent, alternate } = node;
  const { source = '' } = file.source;
  if (consequent.type === 'FunctionDeclaration' || alternate?.type === 'FunctionDeclaration')
    return null;
  const keepsTest = hasEffects(values, test);
  const survivors = [...(keepsTest ? [test] : []), ...(kept ? [kept] : [])];
  const dropped = [consequent, alternate].find((arm) => arm && arm !== kept);
  if (keepsImportAlive(file, others([test, consequent, alternate], survivors))) return null;
  const testText = textOf(file, test);
  const statements = [
    ...(keepsTest
      ? [
          opensLikeStatement(test) || typeof literalValue(test) === 'string'
            ? `(${testText});`
            : `${testText};`,
        ]
      : []),
    ...(dropped ? [hoistedBy(file, dropped)].filter(Boolean) : []),
    ...(kept ? [textOf(file, kept)] : []),
  ];
  const comments = commentsAround(file, node, survivors);
  const code = statements.join(' ');

  const parent = ancestorsOf(node, values.cfg.body.ast).findLast(
    ({ type }) => type !== 'SwitchCase' && type !== 'TSModuleBlock',
  )!;
  const list = statementListsOf(parent).find((each) => each.includes(node));
  if (!list)
    return [
      {
        start: startOf(node),
        end: endOf(node),
        text:
          statements.length === 1 && kept?.type === 'BlockStatement'
            ? comments + code
            : `{ ${comments}${code} }`,
      },
    ];
  // With no semicolon on either side, the neighbours could join up, or a string become a directive.
  const previous = list[list.indexOf(node) - 1] as Node | undefined;
  const following = code || source.charAt(nextToken(source, endOf(node)));
  // A namespace with no statement left would compile to nothing.
  const emptiesNamespace =
    parent.type === 'TSModuleDeclaration' && !code && others(list, [node]).every(isTypeOnly);
  const needsGuard =
    emptiesNamespace ||
    /^['"]/.test(following) ||
    (/^[([`+\-/<]/.test(following) && (!previous || source[endOf(previous) - 1] !== ';'));
  const needsEnd =
    kept && kept.type !== 'BlockStatement' && !code.endsWith(';') && endOf(kept) < endOf(node);
  return [
    replaceStatement(
      file,
      node,
      `${comments}${needsGuard ? ';' : ''}${code}${needsEnd ? ';' : ''}`,
    ),
  ];
}

/** Replaces `a ? b : c` or `a && b` by one operand. */
function withOperandOnly(
  file: LoweredFile,
  values: FunctionValues,
  node: NodeOf<'ConditionalExpression' | 'LogicalExpression'>,
  test: Node,
  kept: Node,
): TextEdit[] | null {
  const { source = '' } = file.source;
  const parent = ancestorsOf(node, values.cfg.body.ast).findLast(
    (ancestor) => unwrap(ancestor) === ancestor,
  )!;
  // In these places a bare operand means something else: `a.b()` passes `this`, `delete` and `typeof` act on
  // the name itself, and an anonymous function takes the name of its variable.
  const isReference =
    (isCall(parent) && unwrap(parent.callee) === node) ||
    parent.type === 'TaggedTemplateExpression' ||
    (parent.type === 'UnaryExpression' && /^[dt]/.test(parent.operator));
  if (isReference || /^(Function|ArrowFunction|Class)Expression$/.test(unwrap(kept).type))
    return null;

  const survivors = kept !== test && hasEffects(values, test) ? [test, kept] : [kept];
  const operands =
    node.type === 'ConditionalExpression'
      ? [test, node.consequent, node.alternate]
      : [test, node.right];
  if (keepsImportAlive(file, others(operands, survivors))) return null;
  const code = survivors.map((each) => textOf(file, each)).join(', ');
  const comments = commentsAround(file, node, survivors);
  const isAtom =
    survivors.length === 1 &&
    /^(Identifier|ThisExpression|ArrayExpression|.*Literal|(Optional)?(Member|Call)Expression)$/.test(
      kept.type,
    ) &&
    !opensLikeStatement(kept);
  const isWrapped =
    followsParenthesis(file, node) &&
    source[nextToken(source, endOf(node))] === ')' &&
    !isCall(parent) &&
    !importArguments(parent) &&
    parent.type !== 'NewExpression';
  const text =
    (isAtom &&
      !comments &&
      !isMember(parent) &&
      parent.type !== 'NewExpression' &&
      !code.includes('?.')) ||
    (isWrapped && !code.includes('?.'))
      ? comments + code
      : `(${comments}${code})`;
  // At the start of a statement, a new first token could join the statement before, or make a directive.
  const statement = ancestorsOf(node, values.cfg.body.ast).findLast(({ type }) =>
    type.endsWith('Statement'),
  );
  if (statement && startOf(statement) === startOf(node) && !/^[\w$]/.test(text)) return null;
  // With no semicolon after it, a new last token could join the statement that follows.
  if (/[([`+\-/<]/.test(source.charAt(nextToken(source, endOf(node))))) return null;
  return [
    {
      start: startOf(node),
      end: endOf(node),
      text: /[\w$]/.test(source.charAt(startOf(node) - 1)) ? ` ${text}` : text,
    },
  ];
}

function followsParenthesis(
  { source: { source = '', comments } }: LoweredFile,
  node: Node,
): boolean {
  let offset = startOf(node) - 1;
  while (offset > 0 && source[offset].trim() === '') offset--;
  return (
    source[offset] === '(' && !comments.some(({ start, end }) => start <= offset && offset < end)
  );
}

/** The comments in a node that are in none of its surviving parts. */
function commentsAround(file: LoweredFile, node: Node, survivors: readonly Node[]): string {
  const bounds = [
    startOf(node),
    ...survivors.flatMap((each) => [startOf(each), endOf(each)]),
    endOf(node),
  ];
  return bounds
    .map((bound, index) => (index % 2 === 0 ? commentsIn(file, bound, bounds[index + 1]) : ''))
    .join('');
}
