// This file names built-ins, and finds the one that a step gives. A name is a path from the global
// object, such as 'Array.prototype.push'. It takes the built-ins to be unchanged, so the caller
// must check that they are intact.
import type { Cfg } from '../cfg/cfg.js';
import { definitionOf, requiredBy, soleWriteOf } from '../cfg/definitions.js';
import type { LoweredFile } from '../cfg/lowered-file.js';
import type { Step } from '../cfg/step.js';
import { dottedName } from '../syntax/tree/dialect.js';
import { BUILTINS, rootOf } from './table.js';

export const GLOBAL_OBJECT = 'globalThis';
export const NAMES_OF_GLOBAL_OBJECT: ReadonlySet<string> = new Set([
  GLOBAL_OBJECT,
  'window',
  'self',
  'global',
]);

/** The modules of Node that something is known of. The first two are also globals. */
const MODULES = new Set(['process', 'console', 'path', 'url']);
/** Loading one of these has no effect. */
export const PURE_MODULES: ReadonlySet<string> = new Set(['path', 'url']);

/** Plain objects that only hold functions. */
export const NAMESPACES: ReadonlySet<string> = new Set([
  'Math',
  'JSON',
  'Reflect',
  'Deno',
  ...MODULES,
]);

export const EXITS: ReadonlySet<string> = new Set(['process.exit', 'process.abort', 'Deno.exit']);

const NAMES = [...BUILTINS.keys()];

export const CONSTRUCTORS: ReadonlySet<string> = new Set(
  NAMES.filter((name) => name.includes('.prototype.') || BUILTINS.get(name)!.invoked).map(rootOf),
);

/** The parents of the typed arrays and of the iterators have a name in the table alone. */
const UNNAMED = new Set(['TypedArray', 'Iterator', ...PURE_MODULES]);

/** The globals that something is known of. */
export const ROOTS: ReadonlySet<string> = new Set(
  [...NAMESPACES, ...NAMES.map(rootOf)].filter((name) => !UNNAMED.has(name)),
);

/** Every match sets these properties of RegExp. */
export const LAST_MATCH = /^(\$.|input|lastMatch|lastParen|leftContext|rightContext)$/;

/** 'Array.prototype.push' is as long as a name gets. */
const MAX_KEYS = 3;

export const isPrototype = (name: string): boolean => name.endsWith('.prototype');

export const constructorOf = (prototype: string): string =>
  prototype.slice(0, -'.prototype'.length);

export function memberOf(owner: string, key: string): string | null {
  if (owner === 'url' && key === 'URL') return key;
  if (owner !== GLOBAL_OBJECT) return owner.split('.').length < MAX_KEYS ? `${owner}.${key}` : null;
  return NAMES_OF_GLOBAL_OBJECT.has(key) ? GLOBAL_OBJECT : ROOTS.has(key) ? key : null;
}

export function moduleNamed(specifier: unknown): string | null {
  if (typeof specifier !== 'string') return null;
  const name = specifier.startsWith('node:') ? specifier.slice('node:'.length) : specifier;
  return MODULES.has(name) ? name : null;
}

/** The built-in that a global name, an import or a `require` gives. */
export function rootGivenBy(step: Step): string | null {
  const { op, detail, inputs } = step;
  if (op === 'load') return detail.binding ? null : memberOf(GLOBAL_OBJECT, detail.name);
  if (op === 'imported') {
    const module = moduleNamed(inputs[0].detail);
    return module && (detail === 'default' || detail === '*' ? module : memberOf(module, detail));
  }
  return moduleNamed(requiredBy(step));
}

/**
 * The built-in that a step is sure to give, if it gives anything and nothing has replaced that
 * built-in.
 */
export function builtinAt(file: LoweredFile, cfg: Cfg, step: Step, depth = 0): string | null {
  const made = definitionOf(file, { cfg, step });
  const { op, detail, inputs } = made.step;
  if (op === 'read' && detail.kind === 'import')
    return rootGivenBy(soleWriteOf(file, detail)?.step.inputs[0] ?? made.step);
  if (op === 'load' && detail.isDynamic) return null;
  if (op !== 'get') return rootGivenBy(made.step);
  if (detail === null || depth > MAX_KEYS) return null;
  const owner = builtinAt(file, made.cfg, inputs[0], depth + 1);
  return owner && memberOf(owner, detail);
}

/** A quick look that rules out nearly every call of a method. */
export function readsOtherThanExit({ op, detail }: Step): boolean {
  return op === 'get' && detail !== 'exit' && detail !== 'abort';
}

/**
 * Whether a step may give one of `EXITS`. A parameter named `process` is taken to be the real one.
 */
export function mayBeExit(file: LoweredFile, cfg: Cfg, step: Step): boolean {
  if (readsOtherThanExit(step)) return false;
  return EXITS.has(
    builtinAt(file, cfg, step) ?? (step.op === 'get' ? dottedName(step.ast) : null) ?? '',
  );
}
