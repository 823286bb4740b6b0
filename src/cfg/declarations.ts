// Lowers declarations: variables, functions, classes, imports, enums and namespaces. Each function
// adds steps to a `Builder`.
import { importedNameOf } from '../syntax/binding/imports.js';
import type { Node, NodeOf } from '../syntax/tree/ast.js';
import { keyName, literalValue, NOT_LITERAL } from '../syntax/tree/dialect.js';
import { enumMembersOf, isTypeOnly, leftmostName, namespaceOf } from '../syntax/tree/erasure.js';
import { withoutExport } from '../syntax/tree/patterns.js';
import { assign } from './assignments.js';
import type { Builder } from './builder.js';
import { lowerExpression, lowerValue } from './expressions.js';
import { lowerClass, lowerFunction } from './objects.js';
import { lowerBlock } from './statements.js';
import type { Step } from './step.js';
import { readVariable, writeVariable } from './variables.js';

type Variables = NodeOf<'VariableDeclaration'>;

/** Imports and function declarations take effect when their scope is entered. */
export function hoist(b: Builder, statements: readonly Node[]): void {
  for (const statement of statements) {
    const node = withoutExport(statement);
    const { type } = node;
    if (type === 'FunctionDeclaration') hoistFunction(b, node, statement);
    else if (type === 'LabeledStatement') b.within('statement', node, () => hoist(b, [node.body]));
    else if (loadsModule(node) && node.source && !isTypeOnly(node))
      hoistImport(b, node, keyName(node.source, true) ?? '');
  }
}

function loadsModule(
  node: Node,
): node is NodeOf<'ImportDeclaration' | 'ExportAllDeclaration' | 'ExportNamedDeclaration'> {
  const { type } = node;
  return (
    type === 'ImportDeclaration' ||
    type === 'ExportAllDeclaration' ||
    type === 'ExportNamedDeclaration'
  );
}

function hoistFunction(b: Builder, node: NodeOf<'FunctionDeclaration'>, part: Node): void {
  b.within('statement', part, () => {
    const value = lowerFunction(b, node);
    if (node.id) b.append('write', node.id, b.bindings.bindingOf.get(node.id)!, [value]);
    if (part.type === 'ExportDefaultDeclaration') exportDefault(b, part, value);
  });
}

export function exportDefault(b: Builder, statement: Node, value: Step): void {
  b.append('export-default', statement, null, [value]);
  if (b.defaultExport) b.append('write', statement, b.defaultExport, [value]);
}

function hoistImport(b: Builder, node: Node, source: string): void {
  b.within('statement', node, () => {
    const module = b.emit('import', node, source);
    for (const specifier of node.type === 'ImportDeclaration' ? node.specifiers : []) {
      if (isTypeOnly(specifier)) continue;
      const name = importedNameOf(specifier);
      b.within('specifier', specifier, () =>
        writeVariable(b, specifier.local, b.append('imported', specifier, name, [module]), true),
      );
    }
  });
}

/**
 * All that is left to do where a function is declared: a sloppy one in a block is copied to its
 * `var`.
 */
export function lowerFunctionDeclaration(b: Builder, node: NodeOf<'FunctionDeclaration'>): void {
  const variable = b.bindings.secondBindingOf.get(node);
  if (variable) b.append('write', node.id!, variable, [readVariable(b, node.id!)]);
}

export function lowerClassDeclaration(b: Builder, node: NodeOf<'ClassDeclaration'>): Step {
  const value = lowerClass(b, node);
  if (node.id) writeVariable(b, node.id, value, true);
  return value;
}

/** A `using` leaves a cleanup open, for the enclosing block or loop to close. */
export function lowerVariables(b: Builder, declaration: Variables): void {
  for (const declarator of declaration.declarations) {
    const { id, init } = declarator;
    if (!init && declaration.kind === 'var') continue;
    b.within('declarator', declarator, () =>
      declare(b, declaration, id, () =>
        init ? lowerValue(b, init) : b.constant(declarator, undefined),
      ),
    );
  }
}

export function declare(b: Builder, { kind }: Variables, target: Node, produce: () => Step): void {
  if (kind !== 'using' && kind !== 'await using') return void assign(b, target, true, produce);
  const resource = assign(b, target, true, () => {
    const value = produce();
    b.emit('acquire', target, null, [value]);
    return value;
  });
  b.jumps.openCleanup('dispose', () => {
    const disposal = b.emit('dispose', target, null, [resource]);
    if (kind === 'await using') b.emit('await', target, null, [disposal]);
  });
}

/**
 * Lowers an enum of literals, declared once, as a plain object. Treating it as unknown code would
 * make slices of a program much larger.
 */
function lowerPlainEnum(b: Builder, node: NodeOf<'TSEnumDeclaration'>): boolean {
  let next: unknown = 0;
  const entries = enumMembersOf(node).map(({ id, initializer }) => {
    const value = initializer ? literalValue(initializer) : next;
    next = typeof value === 'number' ? value + 1 : NOT_LITERAL;
    return { id, name: keyName(id, false), value };
  });
  const isPlain = entries.every(
    ({ name, value }) => name !== null && (typeof value === 'number' || typeof value === 'string'),
  );
  const binding = b.bindings.bindingOf.get(node.id)!;
  if (!isPlain || binding.writeCount > 1 || binding.exposure) return false;
  const object = b.emit('object', node, null);
  for (const { id, name, value } of entries) {
    b.emit('set', id, name, [object, b.constant(id, value as string | number)]);
    if (typeof value === 'number') b.emit('set', id, String(value), [object, b.constant(id, name)]);
  }
  writeVariable(b, node.id, object, true);
  return true;
}

export function lowerEnum(b: Builder, node: NodeOf<'TSEnumDeclaration'>): void {
  if (b.isForProgram && lowerPlainEnum(b, node)) return;
  const container = lowerContainer(b, node, node.id);
  for (const member of enumMembersOf(node)) {
    b.emit(
      'opaque',
      member,
      null,
      member.initializer ? [container, lowerExpression(b, member.initializer)] : [container],
      false,
    );
  }
}

export function lowerNamespace(b: Builder, node: NodeOf<'TSModuleDeclaration'>): void {
  const { id, statements } = namespaceOf(node);
  const container = lowerContainer(b, node, id);
  lowerBlock(b, statements);
  b.emit('opaque', node, null, [container], false);
}

/** `X || (X = {})`: declarations of one name merge. */
function lowerContainer(b: Builder, node: Node, id: Node): Step {
  if (id.type !== 'Identifier') return b.emit('opaque', node, null);
  const container = b.emit(
    'opaque',
    node,
    null,
    [b.append('read', id, b.bindings.bindingOf.get(id)!)],
    false,
  );
  writeVariable(b, id, container, true);
  return container;
}

export function lowerImportEquals(b: Builder, node: NodeOf<'TSImportEqualsDeclaration'>): void {
  const { id, moduleReference } = node;
  const inputs =
    moduleReference.type === 'TSExternalModuleReference'
      ? []
      : [lowerExpression(b, leftmostName(moduleReference))];
  writeVariable(b, id, b.emit('opaque', node, null, inputs), true);
}
