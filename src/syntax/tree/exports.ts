// Lists a file's exports, in ES modules and in CommonJS.
import type { Name, Node, Program } from './ast.js';
import { dottedName, keyName } from './dialect.js';
import { isTypeOnly } from './erasure.js';
import { membersOf } from './members.js';
import { declaredNames } from './patterns.js';

export interface Export {
  readonly name: string;
  readonly statement: Node;
  /** The variable that it exports, if it is one. */
  readonly local: Name | null;
}

/** What the top level exports: by `export`, or by assigning to `exports.x` or `module.exports`. */
export function exportsOf(program: Program): Export[] {
  return program.body
    .filter((statement) => !isTypeOnly(statement))
    .flatMap((statement) =>
      namesExportedBy(statement).map(([name, local]) => ({
        name,
        statement,
        local: local ?? null,
      })),
    );
}

function namesExportedBy(statement: Node): [name: string, local?: Name][] {
  switch (statement.type) {
    case 'ExportNamedDeclaration':
      if (statement.declaration)
        return declaredNames(statement.declaration).map((name) => [name.name, name]);
      return statement.specifiers
        .filter((specifier) => !isTypeOnly(specifier))
        .map((specifier) => [
          keyName(specifier.exported, false)!,
          specifier.type === 'ExportSpecifier' && !statement.source ? specifier.local : undefined,
        ]);
    case 'ExportDefaultDeclaration':
    case 'TSExportAssignment':
      return [['default']];
    case 'ExpressionStatement': {
      const { expression } = statement;
      if (expression.type !== 'AssignmentExpression') return [];
      const target = dottedName(expression.left) ?? '';
      if (target !== 'module.exports')
        return /^(module\.)?exports\.[^.]+$/.test(target)
          ? [[target.slice(target.lastIndexOf('.') + 1)]]
          : [];
      const members =
        expression.right.type === 'ObjectExpression' ? membersOf(expression.right) : [];
      return [
        ['default'],
        ...members.flatMap(({ name }): [string][] => (name === null ? [] : [[name]])),
      ];
    }
    default:
      return [];
  }
}
