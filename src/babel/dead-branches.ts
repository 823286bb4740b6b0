// Takes fixed tests, and the code that they rule out, out of a Babel AST. Side effects and hoisted
// variables stay.
import type { NodePath } from '@babel/traverse';
import type * as Types from '@babel/types';
import type { LoweredFile } from '../cfg/lowered-file.js';
import type { FixedTests } from '../checks/branches/fixed-tests.js';
import { hoistedNamesIn } from '../checks/suggestions/removal.js';
import { metadataUsesOf } from '../syntax/binding/imports.js';
import { unwrap } from '../syntax/tree/dialect.js';
import { contains } from '../syntax/tree/location.js';

export function removeDeadBranches(
  program: NodePath<Types.Program>,
  t: typeof Types,
  file: LoweredFile,
  tests: FixedTests,
): void {
  const varsOf = (dead: Types.Node | null | undefined): Types.Statement[] => {
    const names = dead ? hoistedNamesIn(file, dead) : [];
    return names.length > 0
      ? [
          t.variableDeclaration(
            'var',
            names.map((name) => t.variableDeclarator(t.identifier(name))),
          ),
        ]
      : [];
  };

  // Whether these load their modules depends on the compiler's options, so no bare import can stand
  // in for them.
  const metadataUses = program.node.body.flatMap((node) => metadataUsesOf(node, file.bindings));
  const mustStay = (dead: Types.Node | null | undefined): boolean =>
    !!dead && metadataUses.some((name) => contains(dead, name));

  const keepOperand = (
    path: NodePath<Types.Expression>,
    test: Types.Expression,
    kept: Types.Expression,
  ): void => {
    if (mustStay(path.node)) return;
    const first =
      kept !== test && tests.hasEffects(test)
        ? test
        : needsSequence(path, kept)
          ? t.numericLiteral(0)
          : null;
    path.replaceWith(first ? t.sequenceExpression([first, kept]) : kept);
  };

  /** A string that has moved to the top of a body would be read as a directive. */
  const shieldFirstString = ({
    body: [first],
  }: Types.Program | Types.BlockStatement | Types.TSModuleBlock): void => {
    if (t.isExpressionStatement(first) && t.isStringLiteral(first.expression))
      first.expression = t.parenthesizedExpression(first.expression);
  };

  program.traverse({
    IfStatement(path) {
      const { test, consequent, alternate } = path.node;
      const truth = tests.truthOf(test);
      if (
        truth === null ||
        t.isFunctionDeclaration(consequent) ||
        t.isFunctionDeclaration(alternate)
      )
        return;
      const [kept, dead] = truth ? [consequent, alternate] : [alternate, consequent];
      if (mustStay(dead) || mustStay(test)) return;
      const statements = [
        ...(tests.hasEffects(test) ? [t.expressionStatement(test)] : []),
        ...varsOf(dead),
        ...(kept ? [kept] : []),
      ];
      if (statements.length > 0 && path.inList) path.replaceWithMultiple(statements);
      else if (path.inList || (statements.length === 0 && path.key === 'alternate')) path.remove();
      else
        path.replaceWith(
          statements.length === 1 && statements[0] === kept ? kept : t.blockStatement(statements),
        );
    },
    'WhileStatement|ForStatement'(path: NodePath) {
      const loop = path.node as Types.WhileStatement | Types.ForStatement;
      if (loop.test && tests.truthOf(loop.test) === false && !mustStay(loop.body))
        loop.body = t.blockStatement(varsOf(loop.body));
    },
    ConditionalExpression(path) {
      const { test, consequent, alternate } = path.node;
      const truth = tests.truthOf(test);
      if (truth !== null) keepOperand(path, test, truth ? consequent : alternate);
    },
    LogicalExpression(path) {
      const { operator, left, right } = path.node;
      const outcome = operator === '??' ? tests.isNullish(left) : tests.truthOf(left);
      if (outcome !== null) keepOperand(path, left, outcome === (operator === '||') ? left : right);
    },
    SwitchCase(path) {
      const { test, consequent } = path.node;
      // All the cases share one scope, so the others may use what this one declares.
      const isShared = consequent.some(
        (statement) =>
          t.isDeclaration(statement) && !t.isVariableDeclaration(statement, { kind: 'var' }),
      );
      if (!test || !tests.isDeadCase(path.node) || isShared || mustStay(path.node)) return;
      path.node.consequent = varsOf(path.node);
      if (path.node.consequent.length === 0 && !tests.hasEffects(test)) path.remove();
    },
    BlockStatement: { exit: ({ node }) => shieldFirstString(node) },
    TSModuleBlock: { exit: ({ node }) => shieldFirstString(node) },
  });
  shieldFirstString(program.node);
}

const NAMES_A_FUNCTION =
  /^(VariableDeclarator|Assignment(Expression|Pattern)|(Object|Class\w*)Property|ExportDefaultDeclaration)$/;

/**
 * Whether the operand must be written `(0, operand)`. A bare `a.b()` passes `this`, `delete` and
 * `typeof` act on the name itself, and an anonymous function takes the name of its variable.
 */
function needsSequence(path: NodePath, operand: Types.Expression): boolean {
  while (unwrap(path.parent) !== path.parent) path = path.parentPath!;
  const { key, parent } = path;
  if (parent.type === 'UnaryExpression')
    return parent.operator === 'delete' || parent.operator === 'typeof';
  return (
    key === 'callee' ||
    key === 'tag' ||
    (NAMES_A_FUNCTION.test(parent.type) && /(Function|Class)Expression$/.test(unwrap(operand).type))
  );
}
