// The options of the front door, and their validation.
import {
  noDeadBranch,
  type DeadBranchOptions as RuleOptions,
} from '../checks/branches/dead-branches.js';
import { CHECKS, PRESETS, RULE_NAMES, type Preset, type RuleChoices } from '../checks/catalogue.js';
import type { Settings } from '../checks/framework/check.js';
import {
  kindOption,
  namesOption,
  objectOf,
  problemWith,
  SETTINGS_PROPERTIES,
  type Schema,
} from '../checks/framework/options.js';
import { RULE_SEVERITIES } from '../checks/framework/severity.js';
import type { DependenceKind } from '../graph/control-dependence.js';
import { ChariotError } from '../syntax/source/errors.js';

export interface GuardOptions {
  /** Default: 'classical'. With 'weak', the loops that must end first count too. */
  readonly kind?: DependenceKind;
}

export type DeadBranchOptions = RuleOptions & Settings;

export interface FindingOptions extends Settings {
  /** Default: 'recommended'. */
  readonly preset?: Preset;
  /**
   * Changes to the preset: for each rule `true`, `false`, 'off', 'warn', 'error', or its options,
   * which may have a `severity` too.
   */
  readonly rules?: RuleChoices;
}

export interface ChopOptions {
  /**
   * Default: 'file', or 'function' if `modular` is set. 'function' slices one call of the innermost
   * function around the criteria.
   */
  readonly scope?: 'file' | 'function';
  /** Also trusts what ordinary code does, above all that a call changes only what it is handed. */
  readonly modular?: boolean;
  /**
   * Default: 'classical'. A 'weak' slice also keeps every loop and recursion that could stop the
   * criterion from being reached.
   */
  readonly kind?: DependenceKind;
  /** Leaves blank lines where code is cut, so that line numbers stay the same. */
  readonly keepLines?: boolean;
  /**
   * Further functions whose calls have no side effects, by the name they are called with, such as
   * 'path.join'.
   */
  readonly pure?: readonly string[];
  /** Trusts the getters, proxies and conversions of unknown objects to have no side effects. */
  readonly pureReads?: boolean;
}

export interface SliceOptions extends ChopOptions {
  /** Default: 'backward', for what the criterion depends on. 'forward' gives what depends on it. */
  readonly direction?: 'backward' | 'forward';
}

export interface ProgramOptions {
  /** The files that the program is started with. */
  readonly entries: readonly string[];
  /** The folder that all paths start from. Default: the working folder. */
  readonly cwd?: string;
  /** Packages to leave as unknown code, with their subpaths. */
  readonly external?: readonly string[];
}

export interface ProjectOptions {
  /** The folder that all paths start from. Default: the working folder. */
  readonly cwd?: string;
}

export interface ProgramSliceOptions extends Omit<SliceOptions, 'scope' | 'modular'> {
  /** Believes the `sideEffects` of a package. Default: true. */
  readonly trustSideEffects?: boolean;
  /** Allows for hosts that have `window`, `document` or an AMD loader. Default: false. */
  readonly browser?: boolean;
}

const kind = kindOption('');
const direction = { type: 'string', enum: ['backward', 'forward'] } as const;
const cutting = {
  kind,
  keepLines: { type: 'boolean' },
  pure: namesOption(''),
  pureReads: { type: 'boolean' },
} as const;
const chop = {
  scope: { type: 'string', enum: ['file', 'function'] },
  modular: { type: 'boolean' },
  ...cutting,
} as const;

export const GUARD_OPTIONS = objectOf({ kind });
export const DEAD_BRANCH_OPTIONS = objectOf({ ...SETTINGS_PROPERTIES, ...noDeadBranch.options });
export const CHOP_OPTIONS = objectOf(chop);
export const SLICE_OPTIONS = objectOf({ ...chop, direction });
export const PROGRAM_OPTIONS = objectOf(
  { entries: namesOption(''), cwd: { type: 'string' }, external: namesOption('') },
  ['entries'],
);
export const PROJECT_OPTIONS = objectOf({ cwd: { type: 'string' } });
export const PROGRAM_SLICE_OPTIONS = objectOf({
  direction,
  ...cutting,
  trustSideEffects: { type: 'boolean' },
  browser: { type: 'boolean' },
});

/** A rule's entry is checked as a switch, a severity or options, by what it is. */
export function findingSchemaFor({ rules }: FindingOptions = {}): Schema {
  const severity = { type: 'string', enum: RULE_SEVERITIES } as const;
  const entries = RULE_NAMES.map((name): [string, Schema] => [
    name,
    typeof rules?.[name] === 'boolean'
      ? { type: 'boolean' }
      : typeof rules?.[name] === 'string'
        ? severity
        : objectOf({ ...CHECKS[name].options, severity }),
  ]);
  return objectOf({
    ...SETTINGS_PROPERTIES,
    preset: { type: 'string', enum: Object.keys(PRESETS) },
    rules: objectOf(Object.fromEntries(entries)),
  });
}

export function validate(
  options: unknown,
  schema: Schema,
  filename: string | undefined,
  path = 'options',
): void {
  const problem = problemWith(options, schema, path);
  if (problem) throw new ChariotError('input', problem, { filename });
}
