// Lists what an ES module exports, as the members of its namespace. CommonJS needs nothing here,
// since its exports are ordinary stores. Types are exported like classes.
import type { LoweredFile } from '../../cfg/lowered-file.js';
import type { Name } from '../../syntax/tree/ast.js';
import { keyName } from '../../syntax/tree/dialect.js';
import { declaredNames } from '../../syntax/tree/patterns.js';
import type { Draft } from './draft.js';
import { PARENT, UNKNOWN, type RefId } from './outline.js';
import type { Sources } from './sources.js';

export function addExports(file: LoweredFile, draft: Draft, sources: Sources): void {
  const add = (name: string, value: RefId): void => draft.store(draft.exportsRef, name, value);
  const local = (name: Name): RefId => {
    const binding = file.bindings.bindingOf.get(name);
    return binding ? sources.ofVariable(binding) : (sources.types.named(name.name) ?? UNKNOWN);
  };
  for (const statement of file.source.program.body) {
    if (statement.type === 'ExportAllDeclaration') {
      // ESTree spells `export * as name` this way too.
      const { exported } = statement as { exported?: Name | null };
      const whole = draft.import(statement.source.value, 'import', '*');
      add(exported ? keyName(exported, false)! : PARENT, whole);
    }
    if (statement.type !== 'ExportNamedDeclaration') continue;
    const { declaration, specifiers, source } = statement;
    for (const name of declaration ? declaredNames(declaration) : []) add(name.name, local(name));
    for (const specifier of specifiers) {
      const name = specifier.type === 'ExportSpecifier' ? specifier.local : null;
      const whole = specifier.type === 'ExportDefaultSpecifier' ? 'default' : '*';
      add(
        keyName(specifier.exported, false)!,
        source
          ? draft.import(source.value, 'import', name ? keyName(name, false)! : whole)
          : local(name!),
      );
    }
  }
}
