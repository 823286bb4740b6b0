// Finds the variables that a Vue or Svelte compiler turns into reactive state. Such a variable can change
// with no assignment in sight, even if it is `const`, and reading it subscribes the running effect to it.
import type { Node, NodeOf } from './ast.js';
import { childrenOf, walk } from './children.js';
import { dottedName, isCall, unwrap } from './dialect.js';
import { declaredNames, namesIn } from './patterns.js';
import type { Binding, Bindings } from './scope.js';
import type { SourceFile } from './source-file.js';

type Declarator = NodeOf<'VariableDeclarator'>;

/** Svelte's runes, and the macros of Vue's reactivity transform. */
const STATE_MACRO = /^\$(derived|state|props|ref|shallowRef|customRef|toRef|computed)(\.|$)/;
const PROPS_MACRO = /^(defineProps|withDefaults)$/;

function calleeNameOf({ init }: Declarator): string {
  const value = init && unwrap(init);
  return (value && isCall(value) && dottedName(value.callee)) || '';
}

function declaresState(declarator: Declarator): boolean {
  return STATE_MACRO.test(calleeNameOf(declarator));
}

function destructuresProps(declarator: Declarator): boolean {
  return declarator.id.type === 'ObjectPattern' && PROPS_MACRO.test(calleeNameOf(declarator));
}

export function isReactiveDeclarator(declarator: Declarator): boolean {
  return declaresState(declarator) || destructuresProps(declarator);
}

/** Call this once every name is resolved. `declarators` are those that pass `isReactiveDeclarator`. */
export function markReactiveBindings(
  file: SourceFile,
  declarators: readonly Declarator[],
  bindingOf: Bindings['bindingOf'],
): void {
  for (const declarator of declarators) {
    const mark = declaresState(declarator) ? markState : markProp;
    for (const name of namesIn(declarator.id)) mark(bindingOf.get(name)!);
  }
  for (const statement of topLevelStatementsOf(file)) {
    for (const name of svelteStateIn(file, statement)) {
      const binding = bindingOf.get(name);
      if (binding && isTopLevelVariable(binding)) markState(binding);
    }
  }
}

/** State may be derived from other variables, so even a plain assignment to one of those can change it. */
function markState(binding: Binding): void {
  binding.isReactive = true;
  binding.isVolatile = true;
}

/** The parent component sets a prop, so it changes only while other code runs. */
function markProp(binding: Binding): void {
  binding.isReactive = true;
  binding.exposure ??= 'template';
}

function isTopLevelVariable({ owner, kind }: Binding): boolean {
  return owner.parent === null && (kind === 'let' || kind === 'var' || kind === 'const');
}

/** svelte-eslint-parser puts the statements inside their `<script>` element. Other hosts hand over the script alone. */
function topLevelStatementsOf({ program }: SourceFile): Node[] {
  return program.body.flatMap((node) =>
    (node.type as string) === 'SvelteScriptElement' ? childrenOf(node) : [node],
  );
}

/** The names that a statement makes reactive without runes: all that `$:` mentions, and the props of `export let`. */
function svelteStateIn({ filename = '' }: SourceFile, statement: Node): NodeOf<'Identifier'>[] {
  if (statement.type === 'ExportNamedDeclaration') {
    const { declaration } = statement;
    const isProp = declaration?.type === 'VariableDeclaration' && declaration.kind !== 'const';
    return isProp && /\.svelte$/i.test(filename) ? declaredNames(declaration) : [];
  }
  const isReactiveStatement =
    (statement.type as string) === 'SvelteReactiveStatement' ||
    (statement.type === 'LabeledStatement' && statement.label.name === '$');
  const names: NodeOf<'Identifier'>[] = [];
  if (isReactiveStatement)
    walk(statement, (node) => {
      if (node.type === 'Identifier') names.push(node);
    });
  return names;
}
