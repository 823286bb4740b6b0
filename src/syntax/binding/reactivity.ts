// Finds the variables that a Vue or Svelte compiler turns into reactive state. Such a variable can
// change with no assignment in sight, even if it is `const`, and reading it subscribes the running
// effect to it.
import type { SourceFile } from '../source/source-file.js';
import type { Node, NodeOf } from '../tree/ast.js';
import { walk } from '../tree/children.js';
import { dottedName, isCall, unwrap } from '../tree/dialect.js';
import { declaredNames, namesIn } from '../tree/patterns.js';
import type { Binding, Bindings } from './scope.js';

type Declarator = NodeOf<'VariableDeclarator'>;
type Identifier = NodeOf<'Identifier'>;

/** Svelte's runes, and the macros of Vue's reactivity transform. */
const STATE_MACRO = /^\$(derived|state|props|ref|shallowRef|customRef|toRef|computed)(\.|$)/;
/**
 * The macros whose argument or default values are evaluated on a later read, and not where they
 * stand.
 */
const LAZY_MACRO = /^\$(derived|props)$/;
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

/**
 * Call this once every name is resolved. `declarators` are those that pass `isReactiveDeclarator`.
 */
export function markReactiveBindings(
  file: SourceFile,
  declarators: readonly Declarator[],
  bindingOf: Bindings['bindingOf'],
): void {
  for (const declarator of declarators) {
    const mark = declaresState(declarator) ? markState : markProp;
    for (const name of namesIn(declarator.id)) mark(bindingOf.get(name)!);
    if (!LAZY_MACRO.test(calleeNameOf(declarator))) continue;
    for (const name of identifiersIn(declarator)) {
      const binding = bindingOf.get(name);
      if (binding && !binding.isConstant) binding.isVolatile = true;
    }
  }
  const variablesOf = (names: readonly Identifier[]): Binding[] =>
    names.flatMap((name) => bindingOf.get(name) ?? []).filter(isTopLevelVariable);
  const isComponent = /\.svelte$/i.test(file.filename ?? '');
  for (const statement of file.program.body) {
    // Svelte runs a `$:` statement again when any variable that it mentions changes.
    if (isReactiveStatement(statement)) variablesOf(identifiersIn(statement)).forEach(markState);
    // The variables that a Svelte component exports are its props, and its parent sets them.
    else if (isComponent && statement.type === 'ExportNamedDeclaration')
      for (const binding of variablesOf(localNamesOf(statement)))
        if (binding.kind !== 'const') markState(binding);
  }
}

/**
 * State may be derived from other variables, so even a plain assignment to one of those can change
 * it.
 */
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

function isReactiveStatement(statement: Node): boolean {
  return statement.type === 'LabeledStatement' && statement.label.name === '$';
}

function localNamesOf({ declaration, specifiers }: NodeOf<'ExportNamedDeclaration'>): Identifier[] {
  if (declaration)
    return declaration.type === 'VariableDeclaration' ? declaredNames(declaration) : [];
  return specifiers.flatMap((specifier) =>
    specifier.type === 'ExportSpecifier' ? identifiersIn(specifier.local) : [],
  );
}

function identifiersIn(code: Node): Identifier[] {
  const names: Identifier[] = [];
  walk(code, (node) => {
    if (node.type === 'Identifier') names.push(node);
  });
  return names;
}
