// The everyday slips. Each kind takes a Babel node and its ancestors, and gives the edits that
// would plant it there.
// A kind sees syntax alone, and knows nothing of what any tool can find.
import * as t from '@babel/types';

const OPPOSITE = {
  '++': '--',
  '--': '++',
  '+=': '-=',
  '-=': '+=',
  '&&': '||',
  '||': '&&',
  '==': '!=',
  '!=': '==',
  '===': '!==',
  '!==': '===',
};

const replace = ({ start, end }, text) => ({ start, end, text });
const textOf = (source, { start, end }) => source.slice(start, end);

function flipOperator(source, node) {
  const [from, to] = t.isUpdateExpression(node)
    ? node.prefix
      ? [node.start, node.argument.start]
      : [node.argument.end, node.end]
    : [node.left.end, node.right.start];
  const between = source
    .slice(from, to)
    .replace(/\/\*[^]*?\*\/|\/\/.*/g, (comment) => ' '.repeat(comment.length));
  const start = from + between.indexOf(node.operator);
  return { start, end: start + node.operator.length, text: OPPOSITE[node.operator] };
}

function someNode(root, isWanted) {
  let isFound = false;
  t.traverseFast(root, (node) => void (isFound ||= isWanted(node)));
  return isFound;
}

/** Whether the node writes something that the test of the loop around it reads. */
function movesLoop(node, ancestors, source) {
  if (!t.isUpdateExpression(node) && !t.isAssignmentExpression(node)) return false;
  const loop = ancestors.findLast((each) => t.isLoop(each) || t.isFunction(each));
  if (!loop?.test || node.end <= (loop.init?.end ?? 0)) return false;
  const target = textOf(source, node.argument ?? node.left);
  return someNode(loop.test, (each) => textOf(source, each) === target);
}

const isNullish = (node) => t.isNullLiteral(node) || t.isIdentifier(node, { name: 'undefined' });

/** The operands of `a && b && c`, or the node itself. */
const operandsOf = (node, operator) =>
  t.isLogicalExpression(node, { operator })
    ? [...operandsOf(node.left, operator), ...operandsOf(node.right, operator)]
    : [node];

const isAndOr = (node) => t.isLogicalExpression(node) && node.operator !== '??';

/** Whether a property of `subject` is read, or it is called, later in the same block. */
function isDereferencedAfter(guard, subject, ancestors, source) {
  const name = textOf(source, subject);
  return someNode(
    ancestors.findLast((each) => t.isBlock(each) || t.isFunction(each)),
    (each) =>
      each.start >= guard.end &&
      (t.isMemberExpression(each) || t.isCallExpression(each)) &&
      textOf(source, each.object ?? each.callee) === name,
  );
}

const CALLBACK = /^(cb|callback|done|next|\w+(Cb|Callback))$/;

/** Whether it calls a parameter that has the name of a callback. */
function callsBack(node, ancestors) {
  const name = t.isCallExpression(node) && t.isIdentifier(node.callee) ? node.callee.name : '';
  const isIt = (parameter) => t.isIdentifier(parameter, { name });
  return CALLBACK.test(name) && ancestors.some((each) => each.params?.some(isIt));
}

/** Whether a statement comes after this one, or after one around it, in the same function. */
function isFollowed(node, ancestors) {
  const chain = [...ancestors.slice(ancestors.findLastIndex((each) => t.isFunction(each))), node];
  return chain.some((each, index) => t.isBlock(each) && each.body.at(-1) !== chain[index + 1]);
}

export const KINDS = {
  /** `i--` for `i++`, or `-=` for `+=`, on what a loop tests. */
  'flipped-step': (node, ancestors, source) =>
    node.operator in OPPOSITE && movesLoop(node, ancestors, source)
      ? [flipOperator(source, node)]
      : [],

  /** A statement or a `for` update that moves a loop's counter or cursor is gone. */
  'lost-update'(node, ancestors, source) {
    if (!movesLoop(node, ancestors, source)) return [];
    const [grandparent, parent] = ancestors.slice(-2);
    if (parent.update === node) return [replace(node, '')];
    if (t.isExpressionStatement(parent))
      return [replace(parent, t.isBlock(grandparent) || t.isSwitchCase(grandparent) ? '' : '{}')];
    if (grandparent.update !== parent || !t.isSequenceExpression(parent)) return [];
    const rest = parent.expressions.filter((each) => each !== node);
    return [replace(parent, rest.map((each) => textOf(source, each)).join(', '))];
  },

  /** `&&` for `||`, or the reverse. */
  'and-or': (node, _ancestors, source) => (isAndOr(node) ? [flipOperator(source, node)] : []),

  /**
   * `x === null` for `x !== null`, `!x` for `x`, or the reverse, before a use of `x` as an object.
   */
  'negated-guard'(node, ancestors, source) {
    const parent = ancestors.at(-1);
    const isTest =
      (parent?.test === node && !t.isSwitchCase(parent)) ||
      (isAndOr(parent) && (parent.left === node || isAndOr(ancestors.at(-2))));
    if (!isTest) return [];
    const [subject, edit] =
      t.isBinaryExpression(node) && node.operator in OPPOSITE && isNullish(node.right)
        ? [node.left, flipOperator(source, node)]
        : t.isUnaryExpression(node, { operator: '!' })
          ? [node.argument, replace(node, textOf(source, node.argument))]
          : [node, replace(node, `!${textOf(source, node)}`)];
    const isReference = t.isIdentifier(subject) || t.isMemberExpression(subject);
    return isReference && isDereferencedAfter(node, subject, ancestors, source) ? [edit] : [];
  },

  /** An operand of `&&` or `||`, or the test of an `else if`, is a copy of the one before it. */
  'repeated-condition'(node, _ancestors, source) {
    const [original, copy] = isAndOr(node)
      ? [operandsOf(node.left, node.operator).at(-1), node.right]
      : t.isIfStatement(node) && t.isIfStatement(node.alternate)
        ? [node.test, node.alternate.test]
        : [];
    if (!original) return [];
    const text = textOf(source, original);
    const needsParentheses = original.extra?.parenthesized && !copy.extra?.parenthesized;
    return [replace(copy, needsParentheses ? `(${text})` : text)];
  },

  'lost-await': (node, _ancestors, source) =>
    t.isAwaitExpression(node) ? [replace(node, textOf(source, node).replace(/^await\s*/, ''))] : [],

  /** `callback(error);` for `return callback(error);` or `callback(error); return;`. */
  'lost-return'(node, ancestors, source) {
    if (!t.isReturnStatement(node) || !isFollowed(node, ancestors)) return [];
    if (node.argument)
      return callsBack(node.argument, ancestors)
        ? [replace(node, textOf(source, node).replace(/^return\s*/, ''))]
        : [];
    const { body } = ancestors.at(-1);
    const before = Array.isArray(body) ? body[body.indexOf(node) - 1] : null;
    return callsBack(before?.expression, ancestors) ? [replace(node, '')] : [];
  },

  /** The `break` that ends an `if` in a loop lands just after the `if`. */
  'misplaced-break'(node, ancestors, source) {
    if (!t.isIfStatement(node) || node.alternate || !t.isBlock(ancestors.at(-1))) return [];
    if (!t.isLoop(ancestors.findLast((each) => t.isLoop(each) || t.isSwitchStatement(each))))
      return [];
    const last = t.isBlock(node.consequent) ? node.consequent.body.at(-1) : node.consequent;
    if (!t.isBreakStatement(last)) return [];
    const rest = last === node.consequent ? '{}' : source.slice(last.end, node.end);
    return [{ start: last.start, end: node.end, text: `${rest} ${textOf(source, last)}` }];
  },
};
