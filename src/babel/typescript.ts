// TypeScript compilers erase an import that no code uses, and a namespace that holds no code.
// Taking out dead branches must not make either of them vanish.
import type { NodePath } from '@babel/traverse';
import type * as Types from '@babel/types';
import type { LoweredFile } from '../cfg/lowered-file.js';
import { bind } from '../syntax/binding/binder.js';
import { isAlias, isUsedAsValue } from '../syntax/binding/imports.js';
import { isTypeOnly } from '../syntax/tree/erasure.js';

/**
 * Runs `removeCode`, and then sees to it that the same modules load and the same namespaces exist.
 */
export function keepingModules(
  program: NodePath<Types.Program>,
  t: typeof Types,
  { source, bindings }: LoweredFile,
  removeCode: () => void,
): void {
  const imports = program.get('body').filter(({ node }) => isUsedAsValue(node, bindings));
  const namespaces: Types.TSModuleBlock[] = [];
  program.traverse({
    TSModuleBlock({ node }) {
      if (!node.body.every(isTypeOnly)) namespaces.push(node);
    },
  });

  removeCode();

  for (const { body } of namespaces) if (body.every(isTypeOnly)) body.push(t.emptyStatement());
  if (imports.length === 0) return;
  const remaining = bind({ ...source, program: program.node });
  for (const path of imports) {
    const { node } = path;
    if (isUsedAsValue(node, remaining)) continue;
    // `import defer` and `import source` run nothing until their name is used.
    if (node.type === 'ImportDeclaration' && !node.phase) {
      const load = Object.assign(t.cloneNode(node), { specifiers: [] });
      path.insertAfter(t.removeComments(load));
    } else if (node.type === 'TSImportEqualsDeclaration' && !isAlias(node)) {
      path.insertAfter(t.expressionStatement(t.identifier(node.id.name)));
    }
  }
}
