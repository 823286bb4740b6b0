// Rewrites a declaration that a slice needs only for its type, so that it has no effects and cannot
// throw.
import type { ClassNode, Node, NodeOf } from '../../syntax/tree/ast.js';
import {
  dottedName,
  keyName,
  literalValue,
  NOT_LITERAL,
  unwrap,
} from '../../syntax/tree/dialect.js';
import { enumMembersOf, isTypeOnly, namespaceOf } from '../../syntax/tree/erasure.js';
import { endLineOf, endOf, lineOf, startOf } from '../../syntax/tree/location.js';
import { namesIn, withoutExport } from '../../syntax/tree/patterns.js';
import { startOfStatement } from '../../syntax/tree/statements.js';
import type { Signature } from '../../syntax/typescript/class-elements.js';
import { annotationOf } from '../../syntax/typescript/declared-types.js';
import type { Edits } from './edits.js';
import { Signatures } from './signatures.js';

/**
 * Where a declaration stands. `declare` is allowed only at the top level, and is implied in an
 * ambient namespace.
 */
export type Setting = 'top-level' | 'ambient' | 'local';

type FunctionStatement = NodeOf<'FunctionDeclaration' | 'TSDeclareFunction'>;

export class InertDeclarations {
  readonly #edits: Edits;
  readonly #signatures: Signatures;

  constructor(edits: Edits) {
    this.#edits = edits;
    this.#signatures = new Signatures(edits.text.source);
  }

  /** The syntax that has been kept since the last call. It may name further declarations. */
  takeCopied(): Node[] {
    return this.#signatures.copied.splice(0);
  }

  /**
   * Rewrites a class, function, enum or namespace where it stands. Returns false for any other
   * statement.
   */
  rewrite(statement: Node, setting: Setting): boolean {
    const node = withoutExport(statement);
    switch (node.type) {
      case 'ClassDeclaration':
        this.#class(statement, node, setting);
        return true;
      case 'FunctionDeclaration':
      case 'TSDeclareFunction':
        this.#function(statement, node, setting);
        return true;
      case 'TSEnumDeclaration':
        this.#enum(statement, node, setting);
        return true;
      case 'TSModuleDeclaration':
        this.#namespace(statement, node, setting);
        return true;
      default:
        return false;
    }
  }

  /** The text that declares one variable of a statement. */
  variable(statement: Node, name: Node, setting: Setting): string {
    const { kind, declarations } = withoutExport(statement) as NodeOf<'VariableDeclaration'>;
    const init = declarations.find(({ id }) => id === name)?.init;
    const isConstant = kind !== 'var' && kind !== 'let';
    const text = keyName(name, false)!;
    if (setting === 'local') {
      const type = this.#signatures.typeOf(name, init, isConstant);
      return `${kind === 'var' ? 'var' : 'let'} ${text}!: ${type};`;
    }
    const type =
      isConstant && isNewSymbol(init) && !annotationOf(name)
        ? 'unique symbol'
        : this.#signatures.typeOf(name, init, isConstant);
    return `${openingOf(statement, setting)}${isConstant ? 'const' : kind} ${text}: ${type};`;
  }

  /** The name stays untouched, so that its line counts as kept and the source map leads to it. */
  #replaceAround(statement: Node, name: Node, before: string, after: string): void {
    this.#edits.replace(startOfStatement(statement), startOf(name), before);
    this.#edits.replace(endOf(name), endOf(statement), after);
  }

  #class(statement: Node, node: ClassNode & { abstract?: boolean | null }, setting: Setting): void {
    const form = setting === 'local' ? 'interface' : 'class';
    const { head, members } = this.#signatures.ofClass(node, form);
    const type = `${head} ${this.#braced(members, node)}`;
    if (form === 'interface')
      return this.#replaceAround(
        statement,
        node.id!,
        'interface ',
        `${type} let ${node.id!.name}: any;`,
      );
    const keyword = node.abstract ? 'abstract class ' : 'class ';
    this.#replaceAround(statement, node.id!, openingOf(statement, setting) + keyword, type);
  }

  #function(statement: Node, node: FunctionStatement, setting: Setting): void {
    const type = this.#signatures.ofFunction(node as Signature);
    if (setting === 'local') this.#replaceAround(statement, node.id!, 'let ', `!: { ${type} };`);
    else
      this.#replaceAround(
        statement,
        node.id!,
        `${openingOf(statement, setting)}function `,
        `${type};`,
      );
  }

  /** A local enum stays real. With constant members only, making it has no effect. */
  #enum(statement: Node, node: NodeOf<'TSEnumDeclaration'>, setting: Setting): void {
    const keyword = node.const ? 'const enum ' : 'enum ';
    this.#edits.replace(
      startOf(statement),
      startOf(node.id),
      openingOf(statement, setting) + keyword,
    );
    const constants = new Set<string | null>();
    for (const member of enumMembersOf(node)) {
      const { id, initializer } = member;
      // The initialisers of a `const enum` are constant by the rules of the language.
      if (node.const && setting !== 'local') this.#signatures.copy(initializer);
      else if (initializer && !isConstantAmong(constants, initializer))
        this.#edits.replace(endOf(id), endOf(member), ' = 0');
      constants.add(keyName(id, false));
    }
  }

  #namespace(statement: Node, node: NodeOf<'TSModuleDeclaration'>, setting: Setting): void {
    const edits = this.#edits;
    edits.replace(
      startOf(statement),
      startOf(node.id),
      `${openingOf(statement, setting)}namespace `,
    );
    const { statements } = namespaceOf(node);
    const declarations = statements.filter((inner, index) => {
      const isKept = !implementsOverload(inner, statements[index - 1]) && this.#member(inner);
      if (!isKept) edits.cut(startOfStatement(inner), endOf(inner));
      return isKept;
    });
    // Without this, an ambient namespace exports all its members, and those that it merges with
    // would see them.
    const hidden = declarations.find((inner) => withoutExport(inner) === inner);
    if (hidden && !node.declare) edits.insert(startOfStatement(hidden), 'export {}; ');
  }

  /** Rewrites a statement of an ambient namespace. Returns false if it declares nothing. */
  #member(statement: Node): boolean {
    const node = withoutExport(statement);
    if (this.rewrite(statement, 'ambient')) return true;
    if (node.type === 'VariableDeclaration') {
      const names = node.declarations.flatMap(({ id }) => namesIn(id));
      const texts = names.map((name) => this.variable(statement, name, 'ambient'));
      this.#edits.replaceNode(statement, texts.join(' '));
      return true;
    }
    const isDeclaration = isTypeOnly(node) || node.type === 'TSImportEqualsDeclaration';
    if (isDeclaration) this.#signatures.copy(statement);
    return isDeclaration;
  }

  #braced(members: readonly string[], { body }: ClassNode): string {
    if (members.length === 0) return '{}';
    const { text, keepsLines } = this.#edits;
    const inner = body.body.length > 0 ? text.indentAt(startOf(body.body[0])) : null;
    if (keepsLines || inner === null || lineOf(body) === endLineOf(body))
      return `{ ${members.join(' ')} }`;
    const outer = text.indentAt(endOf(body) - 1) ?? '';
    return ['{', ...members.map((member) => inner + member), `${outer}}`].join(text.newline);
  }
}

/**
 * Whether the statement is the function behind the overload before it. Only overloads are part of
 * its type.
 */
export function implementsOverload(statement: Node, previous: Node | undefined): boolean {
  const [node, overload] = [withoutExport(statement), previous && withoutExport(previous)];
  return (
    node.type === 'FunctionDeclaration' &&
    overload?.type === 'TSDeclareFunction' &&
    overload.id?.name === node.id?.name
  );
}

/** An ambient declaration cannot be the default export, so that one loses its `export`. */
function openingOf(statement: Node, setting: Setting): string {
  const exported = statement.type === 'ExportNamedDeclaration' ? 'export ' : '';
  return setting === 'top-level' ? `${exported}declare ` : exported;
}

function isNewSymbol(node: Node | null | undefined): boolean {
  const callee = node?.type === 'CallExpression' ? dottedName(node.callee) : null;
  return callee === 'Symbol' || callee === 'Symbol.for';
}

/** Whether the expression is arithmetic on literals and on the named members of its enum. */
function isConstantAmong(members: ReadonlySet<string | null>, expression: Node): boolean {
  const node = unwrap(expression);
  if (node.type === 'Identifier') return members.has(node.name);
  if (node.type === 'UnaryExpression') return isConstantAmong(members, node.argument);
  if (node.type === 'BinaryExpression')
    return isConstantAmong(members, node.left) && isConstantAmong(members, node.right);
  return literalValue(node) !== NOT_LITERAL;
}
