// Cuts what a slice does not keep out of the source, and mends the syntax around each cut.
import type { Part } from '../../cfg/part.js';
import type { Step } from '../../cfg/step.js';
import type { Bindings, Body } from '../../syntax/binding/scope.js';
import type { SourceFile } from '../../syntax/source/source-file.js';
import type { Node, NodeOf } from '../../syntax/tree/ast.js';
import {
  directivesOf,
  isCall,
  isDirective,
  literalValue,
  NOT_LITERAL,
  unwrap,
} from '../../syntax/tree/dialect.js';
import { isTypeOnly, leftmostName } from '../../syntax/tree/erasure.js';
import { endOf, startOf } from '../../syntax/tree/location.js';
import { membersOf } from '../../syntax/tree/members.js';
import { forEachNode } from '../../syntax/tree/mentions.js';
import { withoutExport } from '../../syntax/tree/patterns.js';
import { startOfStatement } from '../../syntax/tree/statements.js';
import { elementsOf, implementationsOf } from '../../syntax/typescript/class-elements.js';
import type { Pruning } from '../graph/pruning.js';
import type { Kept } from '../search/kept.js';
import type { StatementList } from './declaration-index.js';
import type { Edits } from './edits.js';
import { cutFromCommaList, cutRuns } from './lists.js';
import { ModulePrinter } from './module-printer.js';
import { NamedDeclarations } from './named-declarations.js';

/** Stands in for a value that nothing uses. Unlike `undefined`, it cannot be shadowed. */
const NO_VALUE = 'void 0';

export interface PrintJob {
  readonly file: SourceFile;
  readonly bindings: Bindings;
  readonly kept: Kept;
  readonly edits: Edits;
  /** The body whose text is cut. */
  readonly root: Body;
  /** The statements that give way to other code, unless they are kept. */
  readonly replacements: ReadonlyMap<Node, readonly string[]>;
  /** Whether a statement lies beyond the horizon. */
  readonly isBeyond: (statement: Node) => boolean;
  readonly stepsOf: (part: Part, body: Body) => readonly Step[];
  /** Set for a file of a program. */
  readonly program?: {
    readonly pruningOf: (body: Body) => Pruning;
    /** The specifiers of `export … from` that other files need. */
    readonly reexported: ReadonlySet<Node>;
  };
}

export function print(job: PrintJob): void {
  new Printer(job).run();
}

class Printer {
  readonly #job: PrintJob;
  readonly #edits: Edits;
  readonly #kept: Kept;
  readonly #modules: ModulePrinter;
  /** Lists are cut last, since a declaration also stays if the rest names it. */
  readonly #lists: (StatementList & { isOpening: boolean })[] = [];
  /** The tests that give way to their outcomes. */
  readonly #outcomes = new Map<Node, boolean>();
  readonly #firstStatementOf = new Map<Body, Node | undefined>();

  constructor(job: PrintJob) {
    this.#job = job;
    this.#edits = job.edits;
    this.#kept = job.kept;
    this.#modules = new ModulePrinter(job);
  }

  run(): void {
    const expressions = new Set<Node>();
    for (const { part, routine } of this.#kept.parts) {
      this.#prune(part, this.#job.program?.pruningOf(routine.body));
      if (part.kind === 'body') this.#body(routine.body);
      else if (part.kind !== 'value') this.#contents(withoutExport(part.ast), part.parent!.ast);
      for (const { op, ast } of this.#job.stepsOf(part, routine.body)) {
        if (
          op === 'call' ||
          op === 'invoke' ||
          op === 'new' ||
          op === 'super-call' ||
          op === 'object' ||
          op === 'class'
        )
          expressions.add(ast);
      }
    }
    for (const node of expressions) this.#expression(node);
    const named = this.#restoreNamedDeclarations();
    this.#declareVariables();
    for (const list of this.#lists) this.#finishList(list, named?.restored);
    if (this.#job.root.parent) return;
    this.#modules.cutImportedNames(named);
    this.#modules.keepModuleGoal(
      this.#lists.find(({ statements }) => statements === this.#job.file.program.body)!.survivors,
    );
  }

  /** Null for code without types, whose names the dependence graph has all seen. */
  #restoreNamedDeclarations(): NamedDeclarations | null {
    const isTyped = this.#job.file.isTypeScript();
    if (!isTyped && !this.#lists.some(({ statements }) => statements.some(isTypeOnly))) return null;
    const named = new NamedDeclarations(this.#job, this.#lists, isTyped);
    named.restore();
    return named;
  }

  #body(body: Body): void {
    const { ast, member } = body;
    const content =
      body.kind === 'function'
        ? (ast as NodeOf<'ArrowFunctionExpression'>).body
        : body.kind === 'field'
          ? member!.value!
          : ast;
    if (
      content.type !== 'BlockStatement' &&
      content.type !== 'Program' &&
      content.type !== 'StaticBlock'
    )
      return this.#value(content);
    this.#firstStatementOf.set(
      body,
      content.body.find((statement) => !isDirective(statement)),
    );
    this.#list(
      content.body,
      content,
      content.type === 'StaticBlock' ||
        directivesOf(content).every(
          (directive) => this.#edits.text.source[endOf(directive) - 1] === ';',
        ),
    );
  }

  #prune(part: Part, pruning: Pruning | undefined): void {
    for (const operand of pruning?.deadOperands.get(part) ?? [])
      this.#edits.replaceNode(operand, NO_VALUE);
    for (const test of pruning?.testsIn.get(part) ?? []) {
      if (this.#kept.has(test.ast)) continue;
      const outcome = pruning!.outcomeOf(test)!;
      const statement =
        part.ast.type === 'IfStatement' && part.ast.test === test.ast ? part.ast : null;
      // An arm that never runs stays if the criterion is in it.
      const deadArm = outcome ? statement?.alternate : statement?.consequent;
      if (statement && !(deadArm && (this.#kept.has(deadArm) || this.#replacementOf(deadArm))))
        this.#outcomes.set(test.ast, outcome);
      // The space keeps it apart from a keyword before it.
      else
        this.#edits.replaceNode(
          test.ast,
          `${/[\w$]/.test(this.#edits.text.source[startOf(test.ast) - 1] ?? '') ? ' ' : ''}${outcome}`,
        );
    }
  }

  /** The arm that runs takes the place of the `if`. */
  #onlyArm(node: NodeOf<'IfStatement'>, outcome: boolean): void {
    const arm = outcome ? node.consequent : node.alternate;
    if (!arm || !(this.#kept.has(arm) || this.#replacementOf(arm)))
      return this.#edits.replaceNode(node, '{}');
    this.#onlyStatement(arm);
    // Braces keep it from joining the statement before it, or taking a later `else`.
    const isBare =
      arm.type !== 'BlockStatement' && !(arm.type === 'IfStatement' && arm === node.alternate);
    this.#edits.replace(startOf(node), startOf(arm), isBare ? '{ ' : '');
    this.#edits.replace(endOf(arm), endOf(node), isBare ? ' }' : '');
  }

  #value(node: Node): void {
    if (!this.#kept.has(node)) this.#edits.replaceNode(node, NO_VALUE);
  }

  #contents(node: Node, parent: Node): void {
    switch (node.type) {
      case 'BlockStatement':
        return this.#list(node.body, node, true);
      case 'SwitchCase':
        return this.#list(node.consequent, parent, true);
      case 'VariableDeclaration':
        return void this.#declarators(node);
      case 'ReturnStatement':
        if (node.argument && !this.#kept.has(node.argument))
          this.#edits.replace(startOf(node) + 'return'.length, endOf(node), ';');
        return;
      case 'IfStatement':
        if (this.#outcomes.has(node.test))
          return this.#onlyArm(node, this.#outcomes.get(node.test)!);
        this.#onlyStatement(node.consequent);
        return node.alternate ? this.#alternate(node.consequent, node.alternate) : undefined;
      case 'ForStatement':
        if (
          node.init &&
          (node.init.type === 'VariableDeclaration'
            ? !this.#declarators(node.init, this.#namesInTypeQueries(node))
            : !this.#kept.has(node.init))
        )
          this.#cutClause(node.init, false);
        if (node.update && !this.#kept.has(node.update)) this.#cutClause(node.update, true);
        return this.#onlyStatement(node.body);
      case 'ForInStatement':
      case 'ForOfStatement':
      case 'WhileStatement':
      case 'DoWhileStatement':
      case 'LabeledStatement':
      case 'WithStatement':
        return this.#onlyStatement(node.body);
      case 'SwitchStatement':
        return this.#cases(node);
      case 'CatchClause':
        return this.#onlyStatement(node.body);
      case 'TryStatement':
        return this.#try(node);
      default:
    }
  }

  /** An empty pair of parentheses around the clause would not parse. */
  #cutClause(clause: Node, isLast: boolean): void {
    const { text } = this.#edits;
    const next = text.nextToken(endOf(clause));
    // The first `)` after the last clause may be the loop's own.
    const isWrapped = text.source[isLast ? text.nextToken(next + 1) : next] === ')';
    this.#edits.replaceNode(clause, isWrapped ? '0' : '');
  }

  #replacementOf(statement: Node): string | undefined {
    return this.#kept.has(statement)
      ? undefined
      : this.#job.replacements
          .get(statement)
          ?.map((code) => `${code};`)
          .join(' ');
  }

  #onlyStatement(node: Node): void {
    if (this.#kept.has(node) || isTypeOnly(node)) return;
    const replacement = this.#replacementOf(node);
    this.#edits.replaceNode(node, replacement ? `{ ${replacement} }` : '{}');
  }

  #alternate(consequent: Node, alternate: Node): void {
    const { text } = this.#edits;
    // Without this `else`, one that follows would attach to the wrong `if`.
    const mustStay =
      text.source.startsWith('else', text.nextToken(endOf(alternate))) ||
      !/[;}]/.test(text.source[endOf(consequent) - 1]);
    if (this.#kept.has(alternate) || mustStay || this.#replacementOf(alternate))
      this.#onlyStatement(alternate);
    else
      this.#edits.replace(
        endOf(consequent),
        endOf(alternate),
        consequent.type === 'BlockStatement' || text.source[endOf(consequent) - 1] === ';'
          ? ''
          : ';',
      );
  }

  #cases(node: NodeOf<'SwitchStatement'>): void {
    const { cases } = node;
    // Without its `default`, a switch would skip the cases that the default falls into.
    const lastKept = cases.findLastIndex((clause) => this.#kept.has(clause));
    const emptied = cases.find(
      (clause, index) => !clause.test && index < lastKept && !this.#kept.has(clause),
    );
    if (emptied) this.#list(emptied.consequent, node, true);
    cutRuns(
      cases,
      (clause) => clause === emptied || this.#kept.has(clause),
      (first, last) => this.#edits.cut(startOf(first), endOf(last)),
    );
  }

  #try({ block, handler, finalizer }: NodeOf<'TryStatement'>): void {
    this.#onlyStatement(block);
    if (handler && !this.#kept.has(handler)) {
      if (handler.param && handler.param.type !== 'Identifier')
        this.#edits.replaceNode(handler.param, '_');
      this.#edits.replaceNode(handler.body, '{}');
    }
    if (finalizer && handler && !this.#kept.has(finalizer))
      this.#edits.replace(endOf(handler), endOf(finalizer));
    else if (finalizer) this.#onlyStatement(finalizer);
  }

  /**
   * The variables that the loop's types name with `typeof`. Those of its head must stay declared
   * there.
   */
  #namesInTypeQueries(loop: Node): Set<string> {
    const names = new Set<string>();
    if (!this.#job.file.isTypeScript()) return names;
    forEachNode(loop, (node) => {
      const name = node.type === 'TSTypeQuery' ? leftmostName(node.exprName) : null;
      if (name?.type === 'Identifier') names.add(name.name);
    });
    return names;
  }

  /** Returns whether any declarator is left. If none is, the caller cuts the whole. */
  #declarators(
    { kind, declarations }: NodeOf<'VariableDeclaration'>,
    named?: ReadonlySet<string>,
  ): boolean {
    const { bindingOf } = this.#job.bindings;
    const left = new Set(
      declarations.filter((declarator) => {
        const { id } = declarator;
        if (this.#kept.has(declarator) || (id.type === 'Identifier' && named?.has(id.name)))
          return true;
        const binding = kind === 'var' && id.type === 'Identifier' ? bindingOf.get(id) : undefined;
        return binding !== undefined && this.#kept.undeclared.delete(binding);
      }),
    );
    if (left.size === 0) return false;
    for (const declarator of left) {
      const { id, init } = declarator;
      if (init && !this.#kept.has(init))
        this.#edits.replace(
          endOf(id),
          endOf(declarator),
          kind === 'const' || id.type !== 'Identifier' ? ` = ${NO_VALUE}` : '',
        );
    }
    cutRuns(
      declarations,
      (declarator) => left.has(declarator),
      (first, last, previous, next) => {
        if (next) this.#edits.replace(startOf(first), startOf(next));
        else this.#edits.replace(endOf(previous!), endOf(last));
      },
    );
    return true;
  }

  /** `isOpening` says that whatever comes before the list is properly ended. */
  #list(statements: readonly Node[], scope: Node, isOpening: boolean): void {
    const survivors = new Set(
      statements.filter((statement) => {
        const declaration = withoutExport(statement);
        if (this.#kept.has(statement) || isDirective(statement)) return true;
        if (
          declaration.type === 'VariableDeclaration' &&
          !isTypeOnly(declaration) &&
          !this.#job.isBeyond(statement) &&
          !this.#replacementOf(statement)
        )
          return this.#declarators(declaration);
        return !this.#replacementOf(statement) && this.#modules.cutExportedNames(statement);
      }),
    );
    this.#lists.push({ statements, scope, isOpening, survivors });
  }

  #finishList(
    { statements, survivors, isOpening }: StatementList & { isOpening: boolean },
    restored: ReadonlySet<Node> | undefined,
  ): void {
    const left = new Set(survivors);
    for (const statement of statements) {
      const replacement = this.#replacementOf(statement);
      if (restored?.has(statement)) {
        // It declares its own name, so it needs no `let` to stand in for it.
        for (const code of this.#job.replacements.get(statement) ?? [])
          if (!code.startsWith('let '))
            this.#edits.insert(startOfStatement(statement), `${code}; `);
      } else if (replacement) {
        this.#edits.replace(startOfStatement(statement), endOf(statement), replacement);
      } else continue;
      left.add(statement);
    }
    this.#cutStatements(statements, isOpening, (statement) => left.has(statement));
  }

  #cutStatements(
    statements: readonly Node[],
    isOpening: boolean,
    survives: (statement: Node) => boolean,
  ): void {
    const { source } = this.#edits.text;
    cutRuns(statements, survives, (first, last) =>
      this.#edits.cut(startOfStatement(first), endOf(last)),
    );
    let previous: Node | undefined;
    statements.forEach((statement, index) => {
      if (!survives(statement)) return;
      const first = source[startOf(statement)];
      const isEnded = previous
        ? source[endOf(previous) - 1] === ';' || endsInBlock(previous)
        : isOpening;
      // After a cut, it could continue the statement before it, or become a directive.
      const mayJoin =
        /[([`+\-/<]/.test(first) &&
        !isEnded &&
        (statements[index - 1] !== previous ||
          !previous ||
          withoutExport(previous).type !== 'ExpressionStatement');
      const mayDirect =
        /['"]/.test(first) &&
        !isDirective(statement) &&
        index > 0 &&
        (!previous || isDirective(previous));
      if (mayJoin || mayDirect) this.#edits.insert(startOf(statement), ';');
      previous = statement;
    });
  }

  #declareVariables(): void {
    for (const [body, first] of this.#firstStatementOf) {
      const names =
        this.#kept.undeclared.size > 0
          ? body.bindings
              .filter((binding) => this.#kept.undeclared.has(binding))
              .map(({ name }) => name)
          : [];
      if (names.length === 0 || !first) continue;
      const { text, keepsLines } = this.#edits;
      const start = startOfStatement(first);
      const indent = keepsLines ? null : text.indentAt(start);
      const declaration = `var ${[...new Set(names)].join(', ')};`;
      if (indent === null) this.#edits.insert(start, `${declaration} `);
      else this.#edits.insert(start - indent.length, indent + declaration + text.newline);
    }
  }

  #expression(node: Node): void {
    if (node.type === 'ObjectExpression') {
      const spreads = new Set(
        membersOf(node)
          .filter(({ kind }) => kind === 'spread')
          .map(({ ast }) => ast),
      );
      cutFromCommaList(
        this.#edits,
        node.properties,
        (member) => spreads.has(member) || this.#kept.has(member),
      );
    } else if (node.type === 'ClassDeclaration' || node.type === 'ClassExpression') {
      this.#members(node);
    } else if (isCall(node) || node.type === 'NewExpression') {
      this.#arguments(node, node.arguments);
    }
  }

  #members(node: NodeOf<'ClassDeclaration' | 'ClassExpression'>): void {
    const members = membersOf(node);
    const cut = new Set(members.filter(({ ast }) => !this.#kept.has(ast)).map(({ ast }) => ast));
    // Overload signatures go with their method.
    const implementations = implementationsOf(elementsOf(node));
    const survives = (member: Node): boolean => !cut.has(implementations.get(member) ?? member);
    const fields = new Set(members.filter(({ kind }) => kind === 'field').map(({ ast }) => ast));
    const { source } = this.#edits.text;
    cutRuns<Node>(node.body.body, survives, (first, last) =>
      this.#edits.cut(startOf(first), endOf(last)),
    );
    for (const field of fields)
      if (
        !cut.has(field) &&
        source[endOf(field) - 1] !== ';' &&
        (cut.size > 0 || /[[*(]/.test(source[this.#edits.text.nextToken(endOf(field))]))
      )
        this.#edits.insert(endOf(field), ';');
  }

  /**
   * Unused arguments at the end go. Others keep their place. A literal costs nothing, and stays for
   * the reader.
   */
  #arguments(call: Node, args: readonly Node[]): void {
    const { text } = this.#edits;
    const survives = (argument: Node): boolean =>
      argument.type === 'SpreadElement' ||
      this.#kept.has(argument) ||
      literalValue(unwrap(argument)) !== NOT_LITERAL;
    const isWrapped = (argument: Node): boolean =>
      text.source[text.nextToken(endOf(argument))] === ')' &&
      text.nextToken(endOf(argument)) !== endOf(call) - 1;
    const count = args.some(isWrapped) ? args.length : args.findLastIndex(survives) + 1;
    for (const argument of args.slice(0, count))
      if (!survives(argument)) this.#edits.replaceNode(argument, NO_VALUE);
    if (count < args.length)
      this.#edits.replace(
        count > 0 ? endOf(args[count - 1]) : startOf(args[0]),
        count > 0 ? endOf(args.at(-1)!) : endOf(call) - 1,
      );
  }
}

function endsInBlock(statement: Node): boolean {
  const node = withoutExport(statement);
  if (
    'body' in node &&
    node.type.endsWith('Statement') &&
    node.type !== 'DoWhileStatement' &&
    !Array.isArray(node.body)
  )
    return endsInBlock(node.body as Node);
  if (node.type === 'IfStatement')
    return (
      endsInBlock(node.consequent) && (!node.alternate || node.alternate.type === 'BlockStatement')
    );
  return [
    'BlockStatement',
    'FunctionDeclaration',
    'ClassDeclaration',
    'TryStatement',
    'SwitchStatement',
  ].includes(node.type);
}
