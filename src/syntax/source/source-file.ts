// Turns any accepted input, text or AST, into the one `SourceFile` that the analysis reads.
import { isNode, type AstNode, type Node, type Program } from '../tree/ast.js';
import { dottedName, isCall, unwrap } from '../tree/dialect.js';
import { forEachNode } from '../tree/mentions.js';
import {
  onlyScripts,
  parseComponent,
  scriptsOfComponent,
  withoutSvelteMarkup,
} from './components.js';
import { ChariotError } from './errors.js';
import { checkSize } from './limits.js';
import { parse, sourceTypeByName, type SourceType } from './parse.js';

export interface SourceOptions {
  /** Picks the syntax, and names the file in errors. */
  readonly filename?: string | undefined;
  /** Default: what the file's name or content shows, and otherwise 'script'. */
  readonly sourceType?: SourceType | undefined;
  /** The text that an AST was parsed from. Slices need it. */
  readonly source?: string | undefined;
  /** Whether the code is strict without saying so, as a build tool may make it. */
  readonly impliedStrict?: boolean | undefined;
}

/** Source text, a Babel AST or NodePath, or an ESTree AST. */
export type Input = string | AstNode | { readonly node: AstNode };

export interface Comment {
  readonly value: string;
  readonly start: number;
  readonly end: number;
}

export interface SourceFile {
  readonly program: Program;
  readonly filename: string | undefined;
  /** In the text of a component, spaces take the place of the markup. */
  readonly source: string | undefined;
  readonly sourceType: SourceType;
  /** Empty where the parser kept none. */
  readonly comments: readonly Comment[];
  /** Whether a Vue or Svelte template can read and write the top-level variables. */
  readonly hasTemplate: boolean;
  /** A component's one script runs once, and its other one for each instance. */
  readonly hasSeveralScripts: boolean;
  readonly isImpliedStrict: boolean;
  /** The file's name decides. Where it names neither language, any TypeScript syntax does. */
  readonly isTypeScript: () => boolean;
}

interface NodePath {
  node: Node;
  parentPath: NodePath | null;
  parent?: Node;
  hub?: { file?: { code?: string; opts?: { filename?: string } } };
}

const SOURCE_TYPES: readonly unknown[] = ['module', 'script', 'commonjs'];

export function sourceFileOf(input: Input, options: SourceOptions): SourceFile {
  checkOptions(options);
  const path = pathOf(input);
  const filename = options.filename ?? path?.hub?.file?.opts?.filename;
  const text = typeof input === 'string' ? input : (options.source ?? path?.hub?.file?.code);
  checkSize(text, filename);
  const scripts = text === undefined ? null : scriptsOfComponent(text, filename);
  const source = scripts && typeof input === 'string' ? onlyScripts(input, scripts) : text;
  const declaredType = options.sourceType ?? sourceTypeByName(filename);
  const root: unknown =
    typeof input === 'string'
      ? scripts
        ? parseComponent(input, scripts, filename!)
        : parse(input, filename, declaredType)
      : path
        ? (path.parent ?? path.node)
        : input;
  const program = isNode(root) && root.type === 'File' ? root.program : root;
  if (!isNode(program) || program.type !== 'Program') {
    const given = isNode(program)
      ? `a ${program.type} node`
      : program === null
        ? 'null'
        : typeof program;
    throw new ChariotError(
      'input',
      `expected source text, a File or Program node, or a Babel NodePath; got ${given}`,
      { filename },
    );
  }
  if (!Array.isArray(program.body))
    throw new ChariotError('input', 'this Program has no body, so it is not JavaScript', {
      filename,
    });
  let isTyped: boolean | undefined;
  return {
    program: withoutSvelteMarkup(program),
    filename,
    source,
    sourceType: declaredType ?? inferSourceType(program),
    comments: commentsOf(root as Node),
    hasTemplate:
      /\.(vue|svelte|astro)$/i.test(filename ?? '') ||
      'templateBody' in program ||
      program.body.some(({ type }) => type.startsWith('Svelte')),
    hasSeveralScripts: (scripts?.length ?? 0) > 1,
    isImpliedStrict: options.impliedStrict === true,
    isTypeScript: () => (isTyped ??= isTypeScript(program, filename)),
  };
}

function isTypeScript(program: Program, filename = ''): boolean {
  if (/\.[cm]?[jt]sx?$/i.test(filename)) return /tsx?$/i.test(filename);
  let isFound = false;
  forEachNode(program, ({ type }) => (isFound ||= type.startsWith('TS')));
  return isFound;
}

function checkOptions(options: SourceOptions): void {
  if (typeof options !== 'object' || options === null)
    throw new ChariotError('input', 'options must be an object');
  const { filename, sourceType } = options;
  for (const key of ['filename', 'source'] as const) {
    if (options[key] !== undefined && typeof options[key] !== 'string')
      throw new ChariotError('input', `${key} must be a string`);
  }
  if (sourceType !== undefined && !SOURCE_TYPES.includes(sourceType)) {
    throw new ChariotError(
      'input',
      `sourceType must be "module", "script" or "commonjs"; got ${JSON.stringify(sourceType)}`,
      { filename },
    );
  }
}

/** The path of the whole program: a function cannot be judged without the code around it. */
function pathOf(input: Input): NodePath | undefined {
  if (typeof input !== 'object' || input === null || !('node' in input) || !isNode(input.node))
    return undefined;
  let path = input as NodePath;
  while (path.parentPath) path = path.parentPath;
  return path;
}

function commentsOf(root: Node): Comment[] {
  const { comments } = root as { comments?: (Comment & { range?: [number, number] })[] | null };
  return (comments ?? []).map(({ value, start, end, range }) => ({
    value,
    start: range?.[0] ?? start,
    end: range?.[1] ?? end,
  }));
}

/** A script is the cautious reading, since other scripts share its top-level variables. */
function inferSourceType(program: Program): SourceType {
  if (program.sourceType !== 'script' && SOURCE_TYPES.includes(program.sourceType))
    return program.sourceType;
  return program.body.some(needsCommonJs) ? 'commonjs' : 'script';
}

/** Whether a top-level statement would fail in a plain script. */
function needsCommonJs(statement: Node): boolean {
  if (statement.type === 'ReturnStatement') return true;
  if (statement.type === 'VariableDeclaration')
    return statement.declarations.some(({ init }) => init && isRequire(init));
  if (statement.type !== 'ExpressionStatement') return false;
  const { expression } = statement;
  if (expression.type !== 'AssignmentExpression') return isRequire(expression);
  return /^(module\.exports\b|exports\.)/.test(dottedName(expression.left) ?? '');
}

function isRequire(expression: Node): boolean {
  const node = unwrap(expression);
  return isCall(node) && dottedName(node.callee) === 'require' && node.arguments.length === 1;
}
