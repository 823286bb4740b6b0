// Lowers statements and blocks into a `Builder`. Loops and declarations have their own files.
import type { Node, NodeOf } from '../syntax/tree/ast.js';
import { isDirective, unwrap } from '../syntax/tree/dialect.js';
import { isTypeOnly } from '../syntax/tree/erasure.js';
import { assign } from './assignments.js';
import type { Builder } from './builder.js';
import { lowerChoice } from './conditions.js';
import {
  exportDefault,
  hoist,
  lowerClassDeclaration,
  lowerEnum,
  lowerFunctionDeclaration,
  lowerImportEquals,
  lowerNamespace,
  lowerVariables,
} from './declarations.js';
import { lowerExpression, lowerValue } from './expressions.js';
import type { Destination } from './jumps.js';
import { label } from './label.js';
import { lowerDoWhile, lowerForEach, lowerWhile } from './loops.js';
import { lowerOpaque } from './opaque.js';

const NO_NAMES: readonly string[] = [];

export function lowerBlock(
  b: Builder,
  statements: readonly Node[],
  afterEach?: (statement: Node) => void,
): void {
  const depth = b.jumps.depth;
  hoist(b, statements);
  for (const statement of statements) {
    lowerStatement(b, statement);
    afterEach?.(statement);
  }
  b.jumps.closeCleanups(depth);
}

/** `names` are the labels written in front of the statement. */
export function lowerStatement(b: Builder, node: Node, names = NO_NAMES): void {
  if (isDirective(node) || isTypeOnly(node)) return;
  const outer = b.part;
  b.enterPart('statement', node);
  b.append('statement', node, null);
  lowerContent(b, node, names);
  b.part = outer;
}

function lowerContent(b: Builder, node: Node, names: readonly string[]): void {
  switch (node.type) {
    case 'ExpressionStatement':
      return void lowerExpression(b, node.expression);
    case 'VariableDeclaration':
      return lowerVariables(b, node);
    case 'BlockStatement':
      return lowerBlock(b, node.body);
    case 'IfStatement':
      return lowerIf(b, node);
    case 'ReturnStatement':
      return lowerReturn(b, node, node.argument);
    case 'FunctionDeclaration':
      return lowerFunctionDeclaration(b, node);
    case 'WhileStatement':
    case 'ForStatement':
      return lowerWhile(b, node, names);
    case 'DoWhileStatement':
      return lowerDoWhile(b, node, names);
    case 'ForInStatement':
    case 'ForOfStatement':
      return lowerForEach(b, node, names);
    case 'BreakStatement':
    case 'ContinueStatement':
      return lowerBreakOrContinue(b, node);
    case 'ThrowStatement':
      b.append('throw', node, null, [lowerExpression(b, node.argument)]);
      return leave(b, b.jumps.onThrow);
    case 'SwitchStatement':
      return lowerSwitch(b, node);
    case 'TryStatement':
      return lowerTry(b, node);
    case 'LabeledStatement':
      return lowerLabelled(b, node, names);
    case 'ClassDeclaration':
      return void lowerClassDeclaration(b, node);
    case 'WithStatement':
      b.emit('opaque', node.object, null, [lowerExpression(b, node.object)]);
      return lowerStatement(b, node.body);
    case 'ExportNamedDeclaration':
      return node.declaration ? lowerContent(b, node.declaration, names) : undefined;
    case 'ExportDefaultDeclaration':
      return lowerDefaultExport(b, node, node.declaration);
    case 'TSExportAssignment':
      return lowerDefaultExport(b, node, node.expression);
    case 'TSEnumDeclaration':
      return lowerEnum(b, node);
    case 'TSModuleDeclaration':
      return lowerNamespace(b, node);
    case 'TSImportEqualsDeclaration':
      return lowerImportEquals(b, node);
    case 'EmptyStatement':
    case 'DebuggerStatement':
    case 'ImportDeclaration':
    case 'ExportAllDeclaration':
      return;
    default:
      lowerOpaque(b, node);
  }
}

function leave(b: Builder, destination: Destination): void {
  if (!b.isForSlicing) return b.jumps.jump(destination);
  const bypass = label();
  b.jumps.fork(destination);
  b.goto(bypass, 'bypass');
  b.enter(bypass);
}

export function lowerReturn(b: Builder, node: Node, argument: Node | null | undefined): void {
  let value = argument ? lowerValue(b, argument) : b.constant(node, undefined);
  if (argument && b.body.isAsync && b.body.isGenerator)
    value = b.emit('await', argument, null, [value]);
  b.append('return', node, null, [value]);
  leave(b, b.jumps.onReturn);
}

function lowerBreakOrContinue(
  b: Builder,
  node: NodeOf<'BreakStatement' | 'ContinueStatement'>,
): void {
  const isBreak = node.type === 'BreakStatement';
  const name = node.label?.name;
  const target = b.jumps.targets.findLast((candidate) =>
    name
      ? candidate.names.includes(name)
      : isBreak
        ? candidate.takesPlainBreak
        : candidate.onContinue,
  );
  const destination = isBreak ? target?.onBreak : target?.onContinue;
  // Some parsers accept a jump that has nowhere to go.
  if (!destination) return void lowerOpaque(b, node);
  b.append('jump', node, target!.statement);
  leave(b, destination);
}

//   test ─truthy→ consequent ─┐
//     └───falsy─→ alternate ──┴→ done           An `else if` goes round the loop again.
function lowerIf(b: Builder, first: NodeOf<'IfStatement'>): void {
  const done = label();
  for (let node = first; ;) {
    const consequent = label(node.consequent);
    const alternate = node.alternate ? label(node.alternate) : done;
    lowerChoice(b, node, consequent, alternate);
    b.enter(consequent);
    lowerBlock(b, [node.consequent]);
    if (!node.alternate) break;
    b.goto(done);
    b.enter(alternate);
    if (node.alternate.type !== 'IfStatement') {
      lowerBlock(b, [node.alternate]);
      break;
    }
    node = node.alternate;
    b.enterPart('statement', node);
    b.append('statement', node, null);
  }
  b.enter(done);
}

//   test 1 ─no-match→ test 2 ─no-match→ default's body, or the exit
//     ↓ matches         ↓ matches
//   body 1 ─────────→ body 2 ─────────→ exit
function lowerSwitch(b: Builder, node: NodeOf<'SwitchStatement'>): void {
  const value = lowerExpression(b, node.discriminant);
  const depth = b.jumps.depth;
  const exit = label();
  const entries = node.cases.map((clause) => label(clause));
  for (const clause of node.cases) b.within('case', clause, () => hoist(b, clause.consequent));
  node.cases.forEach((clause, index) => {
    if (!clause.test) return;
    const test = unwrap(clause.test);
    const next = label();
    b.within('case', clause, () => {
      const matches = b.emit('binary', test, '===', [value, lowerExpression(b, test)]);
      b.branch(test, matches, {
        test: 'matches',
        construct: clause,
        yes: entries[index],
        no: next,
        isResult: false,
      });
    });
    b.enter(next);
  });
  b.goto(entries[node.cases.findIndex((clause) => !clause.test)] ?? exit);

  b.jumps.targets.push({
    statement: node,
    names: NO_NAMES,
    onBreak: b.jumps.destination(exit, 'break'),
    onContinue: null,
    takesPlainBreak: true,
  });
  node.cases.forEach((clause, index) => {
    b.enter(entries[index]);
    b.within('case', clause, () =>
      clause.consequent.forEach((statement) => lowerStatement(b, statement)),
    );
    b.jumps.closeCleanups(depth);
  });
  b.jumps.targets.pop();
  b.enter(exit);
}

//   block ──────────────┐
//     ↓ exception       ├→ finally (see jumps.ts)
//   catch ──────────────┘
function lowerTry(b: Builder, { block, handler, finalizer }: NodeOf<'TryStatement'>): void {
  const depth = b.jumps.depth;
  if (finalizer) b.jumps.openCleanup('finally', () => lowerStatement(b, finalizer));
  if (handler) {
    const caught = label(handler);
    const done = label();
    b.jumps.catching(caught, () => lowerStatement(b, block));
    b.goto(done);
    b.enter(caught);
    b.within('catch', handler, () => {
      const exception = b.append('caught', handler, null);
      if (handler.param) assign(b, handler.param, true, () => exception);
      lowerStatement(b, handler.body);
    });
    b.enter(done);
  } else {
    lowerStatement(b, block);
  }
  b.jumps.closeCleanups(depth);
}

const TAKES_LABELS = new Set([
  'WhileStatement',
  'DoWhileStatement',
  'ForStatement',
  'ForInStatement',
  'ForOfStatement',
  'LabeledStatement',
]);

function lowerLabelled(
  b: Builder,
  node: NodeOf<'LabeledStatement'>,
  outerNames: readonly string[],
): void {
  const names = [...outerNames, node.label.name];
  if (TAKES_LABELS.has(node.body.type)) return lowerStatement(b, node.body, names);
  const exit = label();
  b.jumps.targets.push({
    statement: node,
    names,
    onBreak: b.jumps.destination(exit, 'break'),
    onContinue: null,
    takesPlainBreak: false,
  });
  lowerStatement(b, node.body);
  b.jumps.targets.pop();
  b.enter(exit);
}

function lowerDefaultExport(b: Builder, node: Node, exported: Node): void {
  if (exported.type === 'FunctionDeclaration') return;
  exportDefault(
    b,
    node,
    exported.type === 'ClassDeclaration'
      ? lowerClassDeclaration(b, exported)
      : lowerExpression(b, exported),
  );
}
