// A built-in is named by its path from the global object, such as 'Array.prototype.push'.
import type { Cfg } from '../../cfg/cfg.js';
import { definitionOf, soleWriteOf } from '../../cfg/definitions.js';
import type { LoweredFile } from '../../cfg/lowered-file.js';
import type { Step } from '../../cfg/step.js';
import { BUILTINS } from './table.js';

export const GLOBAL_OBJECT = 'globalThis';
export const NAMES_OF_GLOBAL_OBJECT: ReadonlySet<string> = new Set([
  GLOBAL_OBJECT,
  'window',
  'self',
  'global',
]);

/** Plain objects that only hold functions. */
export const NAMESPACES: ReadonlySet<string> = new Set([
  'Math',
  'JSON',
  'Reflect',
  'console',
  'process',
  'Deno',
]);

/** The globals that something is known of. */
export const ROOTS: ReadonlySet<string> = new Set([
  ...NAMESPACES,
  ...[
    'WeakMap',
    'WeakSet',
    'TypeError',
    'RangeError',
    'SyntaxError',
    'ReferenceError',
    'EvalError',
    'URIError',
  ],
  ...[...BUILTINS.keys()].map((name) => name.split('.')[0]),
]);

/** Every match sets these properties of RegExp. */
export const LAST_MATCH = /^(\$.|input|lastMatch|lastParen|leftContext|rightContext)$/;

/** The modules of Node that are also globals. */
const MODULES = new Set(['process', 'console']);

/** 'Array.prototype.push' is as long as a name gets. */
const MAX_KEYS = 3;

export const isPrototype = (name: string): boolean => name.endsWith('.prototype');

export function memberOf(owner: string, key: string): string | null {
  if (owner !== GLOBAL_OBJECT) return owner.split('.').length < MAX_KEYS ? `${owner}.${key}` : null;
  return NAMES_OF_GLOBAL_OBJECT.has(key) ? GLOBAL_OBJECT : ROOTS.has(key) ? key : null;
}

function moduleNamed(specifier: unknown): string | null {
  if (typeof specifier !== 'string') return null;
  const name = specifier.startsWith('node:') ? specifier.slice('node:'.length) : specifier;
  return MODULES.has(name) ? name : null;
}

/** The built-in that a global name, an import or a `require` gives. */
export function rootGivenBy({ op, detail, inputs }: Step): string | null {
  if (op === 'load') return detail.binding ? null : memberOf(GLOBAL_OBJECT, detail.name);
  if (op === 'imported') {
    const module = moduleNamed(inputs[0].detail);
    return module && (detail === 'default' || detail === '*' ? module : `${module}.${detail}`);
  }
  const isRequire = op === 'call' && inputs[0].op === 'load' && inputs[0].detail.name === 'require';
  return isRequire && inputs[1]?.op === 'constant' ? moduleNamed(inputs[1].detail) : null;
}

/** The built-in that a step is sure to give, if it gives anything and nothing has replaced that built-in. */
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
