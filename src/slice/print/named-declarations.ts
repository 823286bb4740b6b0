// A typed slice keeps every declaration that its code names, directly or through one another.
// The dependence graph has kept those that must run. The rest come back here, in a form that does
// nothing.
import { append } from '../../collections/maps.js';
import { hasModuleSyntax, isAlias } from '../../syntax/binding/imports.js';
import type { Binding } from '../../syntax/binding/scope.js';
import type { Name, Node } from '../../syntax/tree/ast.js';
import { keyName } from '../../syntax/tree/dialect.js';
import { isTypeOnly } from '../../syntax/tree/erasure.js';
import { contains, startOf } from '../../syntax/tree/location.js';
import { ANY_MEANING, forEachName, NO_MEANING, TYPE, VALUE } from '../../syntax/tree/mentions.js';
import { declaredNames, withoutExport } from '../../syntax/tree/patterns.js';
import {
  DeclarationIndex,
  isAugmentation,
  type Declaration,
  type StatementList,
} from './declaration-index.js';
import { implementsOverload, InertDeclarations, type Setting } from './inert-declarations.js';
import type { PrintJob } from './printer.js';

/** The checker looks these up for JSX, although the code does not spell them. */
const JSX_NAMES = ['JSX', 'React'];

export class NamedDeclarations {
  /** The statements that stay only because they are named. */
  readonly restored = new Set<Node>();
  /** The local names of the imports that are named. */
  readonly importedNames = new Set<Node>();
  /** The variables that the slice's running code uses, however it is compiled. */
  readonly usedAsValues = new Set<Binding>();
  readonly #job: PrintJob;
  readonly #lists: readonly StatementList[];
  readonly #isTypeScript: boolean;
  readonly #index: DeclarationIndex;
  readonly #inert: InertDeclarations;
  readonly #handled = new Set<Declaration>();
  readonly #pending: Node[] = [];
  /** Every name in the slice, those of properties included, and the modules that it imports. */
  readonly #spelled = new Set<string | null>();
  readonly #variablesOf = new Map<Node, string[]>();
  readonly #varsByName = new Map<string, Binding[]>();

  constructor(job: PrintJob, lists: readonly StatementList[], isTypeScript: boolean) {
    this.#job = job;
    this.#lists = lists;
    this.#isTypeScript = isTypeScript;
    this.#index = new DeclarationIndex(lists, job.bindings);
    this.#inert = new InertDeclarations(job.edits);
    for (const { part, routine } of job.kept.parts) {
      for (const binding of part.parent ? [] : routine.body.bindings)
        if (binding.kind === 'var' && binding.extent.type !== 'TSModuleDeclaration')
          append(this.#varsByName, binding.name, binding);
    }
  }

  /** Call this once all else is cut from the statements that survive. */
  restore(): void {
    this.#scanRunningCode();
    const waiting = this.#augmentations();
    do {
      for (let node = this.#pending.pop(); node; node = this.#pending.pop())
        this.#scan(node, false);
      for (const [statement, names] of waiting)
        if (names.some((name) => this.#spelled.has(name))) this.#keepAsItIs(statement);
    } while (this.#pending.length > 0);
    for (const [statement, texts] of this.#variablesOf) {
      if (this.restored.has(statement)) this.#job.edits.replaceNode(statement, texts.join(' '));
      else this.#job.edits.insert(startOf(statement), `${texts.join(' ')} `);
    }
  }

  #scanRunningCode(): void {
    const { edits, root, kept } = this.#job;
    const gone = new Set<Node>();
    for (const { statements, survivors } of this.#lists) {
      statements.forEach((statement, index) => {
        if (!survivors.has(statement)) gone.add(statement);
        // An anonymous default export has no name by which its overloads could be found.
        if (statement.type !== 'ExportDefaultDeclaration' || !kept.has(statement)) return;
        for (let at = index - 1; at >= 0 && isDefaultOverload(statements[at]); at--)
          this.#keepAsItIs(statements[at]);
      });
    }
    const isRemoved = edits.removals();
    this.#scan(root.ast, true, (node) => !gone.has(node) && !isRemoved(node));
    for (const [statement, codes] of this.#job.replacements) {
      if (kept.has(statement)) continue;
      // A variable criterion leaves just its name, which may be overloaded or merged.
      for (const code of codes)
        for (const each of this.#index.visibleAt(statement, code, VALUE)) this.#need(each);
    }
  }

  #scan(root: Node, isRunning: boolean, isKept: (node: Node) => boolean = () => true): void {
    forEachName(
      root,
      (name, meaning) => this.#mention(name, meaning, isRunning),
      (node) => {
        if (!isKept(node)) return false;
        if (node.type === 'ImportDeclaration') this.#spelled.add(keyName(node.source, true));
        if (node.type === 'JSXElement' || node.type === 'JSXFragment')
          for (const name of JSX_NAMES) this.#needVisible(node, name, ANY_MEANING);
        return node.type !== 'ImportDeclaration';
      },
    );
  }

  #mention(name: Name, meaning: number, isRunning: boolean): void {
    this.#spelled.add(name.name);
    if (meaning === NO_MEANING) return;
    const { bindingOf, uncertainReads } = this.#job.bindings;
    const binding = (meaning & VALUE) === 0 ? undefined : bindingOf.get(name);
    if (!binding) return this.#needVisible(name, name.name, meaning);
    if (isRunning && !uncertainReads.has(name)) this.usedAsValues.add(binding);
    for (const declaration of this.#index.ofBinding(binding, meaning)) this.#need(declaration);
  }

  #needVisible(site: Node, name: string, meaning: number): void {
    this.#spelled.add(name);
    const declarations = this.#index.visibleAt(site, name, meaning);
    for (const declaration of declarations) this.#need(declaration);
    if (declarations.length === 0 && meaning === VALUE) this.#declareVarAround(site, name);
  }

  /** `typeof x` can name a `var` in a block that is gone. */
  #declareVarAround(site: Node, name: string): void {
    const { kept } = this.#job;
    for (const binding of this.#varsByName.get(name) ?? []) {
      if (!contains(binding.extent, site) || kept.declared.has(binding)) continue;
      kept.declared.add(binding);
      kept.undeclared.add(binding);
    }
  }

  #need(declaration: Declaration): void {
    if (this.#handled.has(declaration)) return;
    this.#handled.add(declaration);
    const { name, statement, list } = declaration;
    const node = withoutExport(statement);
    if (node.type === 'ImportDeclaration') {
      this.importedNames.add(name);
      this.#spelled.add(keyName(node.source, true));
      if (!list.survivors.has(statement)) this.restored.add(statement);
    } else if (node.type === 'VariableDeclaration' && !node.declare) {
      this.#needVariable(declaration);
    } else if (!list.survivors.has(statement) && !this.restored.has(statement)) {
      this.#restoreStatement(declaration);
    }
    this.#pending.push(...this.#inert.takeCopied());
  }

  #needVariable({ name, statement, list }: Declaration): void {
    const { bindings, kept, replacements } = this.#job;
    const binding = bindings.bindingOf.get(name);
    const hasStandIn = replacements.get(statement)?.includes(`let ${name.name}`);
    const isDeclared = kept.declared.has(binding) || binding?.kind === 'parameter' || hasStandIn;
    if (!this.#isTypeScript || isDeclared) return;
    append(this.#variablesOf, statement, this.#inert.variable(statement, name, settingOf(list)));
    if (!list.survivors.has(statement) && !replacements.has(statement))
      this.restored.add(statement);
  }

  #restoreStatement(declaration: Declaration): void {
    const { name, statement, list } = declaration;
    const node = withoutExport(statement);
    if (node.type === 'TSDeclareFunction' && !node.declare)
      return this.#restoreOverload(declaration);
    if (isTypeOnly(statement)) return this.#keepAsItIs(statement);
    if (!this.#isTypeScript) return;
    // An import that nothing uses as a value is dropped by the compiler.
    if (node.type === 'TSImportEqualsDeclaration' && !isAlias(node))
      return this.#keepAsItIs(statement);
    const setting = settingOf(list);
    const previous = list.statements[list.statements.indexOf(statement) - 1];
    if (setting !== 'local' && implementsOverload(statement, previous)) return;
    // A local function becomes a `let`, which cannot share its name.
    const binding = this.#job.bindings.bindingOf.get(name);
    const isTaken = this.#job.kept.declared.has(binding) || binding?.kind === 'parameter';
    if (node.type === 'FunctionDeclaration' && isTaken) return;
    if (this.#inert.rewrite(statement, setting)) this.restored.add(statement);
    // A class's type includes the interfaces that merge with it.
    if (node.type === 'ClassDeclaration') this.#needVisible(name, name.name, TYPE);
  }

  /**
   * An overload needs its body, or else `declare`. In a function, where that is not allowed, the
   * body's own type must do.
   */
  #restoreOverload({ name, statement, list }: Declaration): void {
    const implementation = this.#index
      .visibleAt(name, name.name, VALUE)
      .find((each) => withoutExport(each.statement).type === 'FunctionDeclaration');
    if (!implementation || list.survivors.has(implementation.statement))
      return this.#keepAsItIs(statement);
    if (settingOf(list) === 'top-level' && this.#inert.rewrite(statement, 'top-level'))
      this.restored.add(statement);
  }

  #keepAsItIs(statement: Node): void {
    if (this.restored.has(statement)) return;
    this.restored.add(statement);
    this.#pending.push(statement);
  }

  /**
   * The statements that add to types declared elsewhere, each with the names that it adds. Code
   * uses them without naming them.
   */
  #augmentations(): [statement: Node, names: string[]][] {
    const { file, root } = this.#job;
    if (root.parent) return [];
    // In a script, `interface Window { … }` merges with the global one.
    const isScript = !hasModuleSyntax(file.program);
    return file.program.body
      .filter(
        (node) => isAugmentation(node) || (isScript && node.type === 'TSInterfaceDeclaration'),
      )
      .map((statement) => [statement, namesAddedBy(statement)]);
  }
}

function settingOf({ scope }: StatementList): Setting {
  return scope.type === 'Program' ? 'top-level' : 'local';
}

function isDefaultOverload(statement: Node): boolean {
  return (
    statement.type === 'ExportDefaultDeclaration' &&
    statement.declaration.type === 'TSDeclareFunction'
  );
}

function namesAddedBy(statement: Node): string[] {
  const node = withoutExport(statement);
  switch (node.type) {
    case 'TSModuleDeclaration':
      return [keyName(node.id, false), ...(node.body ? namesAddedBy(node.body) : [])].filter(
        (name) => name !== null,
      );
    case 'TSModuleBlock':
      return node.body.flatMap(namesAddedBy);
    case 'TSInterfaceDeclaration':
      return [
        node.id.name,
        ...node.body.body.flatMap((member) =>
          'key' in member ? (keyName(member.key, member.computed) ?? []) : [],
        ),
      ];
    default:
      return declaredNames(node).map(({ name }) => name);
  }
}
