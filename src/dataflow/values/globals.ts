// Which names mean the built-ins. Other files are assumed to leave those alone, but this one has to be checked.
import type { Cfg } from '../../cfg/cfg.js';
import type { LoweredFile } from '../../cfg/lowered-file.js';
import type { Step } from '../../cfg/step.js';
import { cached } from '../../collections/maps.js';
import { definitionOf, soleWriteOf } from '../../cfg/definitions.js';

const ROOTS = new Set([
  'Array',
  'BigInt',
  'Boolean',
  'Deno',
  'JSON',
  'Math',
  'Number',
  'Object',
  'String',
  'Symbol',
  'console',
  'isFinite',
  'isNaN',
  'parseFloat',
  'parseInt',
  'process',
]);
const PROCESS_MODULES = new Set<unknown>(['process', 'node:process']);
const GLOBAL_OBJECTS = new Set(['globalThis', 'window', 'self', 'global']);
/** The prototypes that the analysis relies on. */
const PROTOTYPES = ['Array.prototype', 'Object.prototype', 'String.prototype'];
const NO_NAMES: readonly string[] = [];

const isGlobalObject = (step: Step): boolean =>
  step.op === 'load' && GLOBAL_OBJECTS.has(step.detail.name);
const isOfGlobalObject = ({ op, inputs: [owner] }: Step): boolean =>
  op === 'get' && isGlobalObject(owner);

export class Globals {
  readonly #file: LoweredFile;
  readonly #intact = new Map<string, boolean>();
  /** Property names that the file assigns, and built-ins such as 'Math' or 'Array.prototype' that it hands to something. */
  #suspect: Set<string> | undefined;

  constructor(file: LoweredFile) {
    this.#file = file;
  }

  /** The built-in that a step gives, such as 'Math.abs'. */
  nameOf(cfg: Cfg, step: Step): string | null {
    const name = this.#spelling(cfg, step);
    return name !== null && this.isIntact(name) ? name : null;
  }

  /** For a name such as 'String.prototype.trim'. */
  isIntact(name: string): boolean {
    return cached(this.#intact, name, () => this.#isUntouched(name));
  }

  #isUntouched(name: string): boolean {
    const suspect = (this.#suspect ??= this.#findSuspects());
    const path = name.split('.');
    if (this.#file.bindings.assignedGlobals.has(path[0])) return false;
    return path.every(
      (key, index) =>
        (key === 'prototype' || !suspect.has(`.${key}`)) &&
        (index === 0 || !suspect.has(path.slice(0, index).join('.'))),
    );
  }

  #spelling(cfg: Cfg, step: Step, depth = 0): string | null {
    if (step.op === 'load')
      return ROOTS.has(step.detail.name) && !step.detail.isDynamic ? step.detail.name : null;
    if (step.op === 'read') return this.#importedProcess(cfg, step);
    const owner =
      step.op === 'get' && step.detail !== null && depth < 2
        ? this.#spelling(cfg, step.inputs[0], depth + 1)
        : null;
    return owner && `${owner}.${step.detail as string}`;
  }

  /** The built-ins that a step may give, also by way of the global object or of a value's prototype. */
  #possibleBuiltins(cfg: Cfg, step: Step): readonly string[] {
    const name = this.#spelling(cfg, step);
    if (name) return [name];
    const [owner] = step.inputs;
    if (step.op === 'invoke')
      return owner.op === 'get' && owner.detail === 'getPrototypeOf' ? PROTOTYPES : NO_NAMES;
    if (step.op !== 'get' || step.detail === null) return NO_NAMES;
    if (
      step.detail === '__proto__' ||
      (step.detail === 'prototype' && owner.op === 'get' && owner.detail === 'constructor')
    )
      return PROTOTYPES;
    if (isOfGlobalObject(step)) return [step.detail];
    return step.detail === 'prototype' && isOfGlobalObject(owner)
      ? [`${owner.detail as string}.prototype`]
      : NO_NAMES;
  }

  #importedProcess(cfg: Cfg, read: Step & { op: 'read' }): string | null {
    if (read.detail.kind === 'import') {
      const imported = soleWriteOf(this.#file, read.detail)?.step.inputs[0];
      if (imported?.op !== 'imported' || !PROCESS_MODULES.has(imported.inputs[0].detail))
        return null;
      return imported.detail === 'default' || imported.detail === '*'
        ? 'process'
        : `process.${imported.detail}`;
    }
    if (read.detail.name !== 'process') return null;
    const { op, inputs } = definitionOf(this.#file, { cfg, step: read }).step;
    return op === 'call' &&
      inputs[0].op === 'load' &&
      inputs[0].detail.name === 'require' &&
      PROCESS_MODULES.has(inputs[1]?.detail)
      ? 'process'
      : null;
  }

  #findSuspects(): Set<string> {
    const suspect = new Set<string>();
    const spelled: string[] = [];
    let handsOverGlobalObject = false;
    for (const body of this.#file.bodies) {
      const cfg = this.#file.cfgOf(body);
      for (const step of cfg.steps) {
        const { op, inputs } = step;
        if ((op === 'set' || op === 'delete') && step.detail !== null)
          suspect.add(`.${step.detail}`);
        const key = op === 'define' ? step.detail.name : step.detail;
        if ((op === 'define' || op === 'constant') && typeof key === 'string' && ROOTS.has(key))
          spelled.push(key);
        if (op === 'get' || op === 'unary' || op === 'binary' || op === 'branch') continue;
        // A callee, a receiver and the target of a named assignment are handed to nothing.
        const first =
          op === 'invoke'
            ? 2
            : op === 'call' || op === 'new' || (op === 'set' && step.detail !== null)
              ? 1
              : 0;
        for (let index = first; index < inputs.length; index++) {
          for (const name of this.#possibleBuiltins(cfg, inputs[index])) suspect.add(name);
          handsOverGlobalObject ||= isGlobalObject(inputs[index]);
        }
      }
    }
    // As in `Object.assign(globalThis, { isNaN })`.
    if (handsOverGlobalObject) for (const name of spelled) suspect.add(`.${name}`);
    return suspect;
  }
}
