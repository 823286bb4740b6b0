// Which parts of TypeScript and Flow run, and which vanish.
import type * as t from '@babel/types';
import type { FunctionNode, Node } from './ast.js';

const TYPE_STATEMENTS = new Set([
  'TSInterfaceDeclaration',
  'TSTypeAliasDeclaration',
  'TSDeclareFunction',
  'TSNamespaceExportDeclaration',
  'TypeAlias',
  'OpaqueType',
  'InterfaceDeclaration',
  'DeclareClass',
  'DeclareFunction',
  'DeclareVariable',
  'DeclareModule',
  'DeclareModuleExports',
  'DeclareTypeAlias',
  'DeclareOpaqueType',
  'DeclareInterface',
  'DeclareExportDeclaration',
  'DeclareExportAllDeclaration',
]);

interface TypeMarks {
  declare?: boolean | null;
  importKind?: string | null;
  exportKind?: string | null;
}

/** Whether a statement, or an import or export specifier, leaves nothing behind at run time. */
export function isTypeOnly(node: Node): boolean {
  switch (node.type) {
    case 'VariableDeclaration':
    case 'ClassDeclaration':
    case 'TSEnumDeclaration':
      return node.declare === true;
    case 'TSModuleDeclaration':
      return node.declare === true || namespaceOf(node).statements.every(isTypeOnly);
    case 'ExportNamedDeclaration':
    case 'ExportDefaultDeclaration':
      return node.declaration ? isTypeOnly(node.declaration) : node.exportKind === 'type';
    case 'ExportAllDeclaration':
    case 'ExportSpecifier':
    case 'ImportDeclaration':
    case 'ImportSpecifier':
    case 'TSImportEqualsDeclaration': {
      const kind = (node as TypeMarks).importKind ?? (node as TypeMarks).exportKind;
      return kind === 'type' || kind === 'typeof';
    }
    default:
      return TYPE_STATEMENTS.has(node.type);
  }
}

/** The parameters that exist at run time: all but a leading `this: T`. */
export function parametersOf({ params }: FunctionNode): readonly Node[] {
  return params[0]?.type === 'Identifier' && params[0].name === 'this' ? params.slice(1) : params;
}

export function enumMembersOf(node: t.TSEnumDeclaration): t.TSEnumMember[] {
  return (node as { body?: { members: t.TSEnumMember[] } }).body?.members ?? node.members;
}

/**
 * `namespace A.B { … }` declares A. Babel nests one declaration in another; ESTree uses a qualified
 * name.
 */
export function namespaceOf(node: t.TSModuleDeclaration): {
  id: Node;
  statements: readonly Node[];
} {
  let body: Node | null | undefined = node.body;
  while (body?.type === 'TSModuleDeclaration') body = body.body;
  return { id: leftmostName(node.id), statements: body?.type === 'TSModuleBlock' ? body.body : [] };
}

export function leftmostName(name: Node): Node {
  while (name.type === 'TSQualifiedName') name = name.left;
  return name;
}
