// Which files `chariot check` takes, and with which options: its arguments, laid over each file's
// config.
import { dirname, relative, resolve, sep } from 'node:path';
import type { Preset, RuleName } from '../../checks/catalogue.js';
import { cached } from '../../collections/maps.js';
import {
  findingOptionsOf,
  mergeConfigs,
  type Config,
  type RuleSetting,
} from '../../config/config.js';
import { isIgnored, verdictOf } from '../../config/ignores.js';
import { parseJson } from '../../config/json.js';
import { ruleNamed, ruleSettingOf } from '../../config/rules.js';
import { ConfigFinder, type ConfigOptions } from '../../files/find-config.js';
import { findFiles } from '../../files/find-files.js';
import { packageTypeOf } from '../../files/read-input.js';
import { STDIN } from '../../files/read-source.js';
import { UsageError } from '../../files/usage-error.js';
import { Workspace } from '../../loader/workspace.js';
import type { CheckTask } from './check-file.js';
import { SkippedFiles } from './skipped-files.js';

export interface PlanOptions extends ConfigOptions {
  readonly preset?: Preset;
  readonly rule?: string[];
  readonly neverReturns?: string[];
  readonly flags?: string[];
  readonly ignorePattern?: string[];
}

export interface CheckPlan {
  readonly tasks: readonly CheckTask[];
  /** The folders and globs that gave no file. */
  readonly unmatched: readonly { readonly pattern: string; readonly cause: string }[];
  /** The configs, and every file that an argument stands for, even if it is ignored. */
  readonly inputs: readonly string[];
  /** For standard error: what was skipped, and which files of settings are broken. */
  readonly notes: readonly string[];
  /** It has read what the plan needed, and its problems so far are among the notes. */
  readonly workspace: Workspace;
}

export async function planCheck(args: readonly string[], options: PlanOptions): Promise<CheckPlan> {
  const overrides = overridesOf(options);
  const configs = new ConfigFinder(options);
  const patterns = args.filter((argument) => !isExclusion(argument));
  const exclusions = exclusionsOf(args, options);

  /** The command line has the last word. A config does not hide a file that is named outright. */
  const isSkipped = (file: string, isNamed: boolean): boolean => {
    const name = file === STDIN ? options.stdinFilename : file;
    const verdict =
      name === undefined || exclusions.length === 0
        ? undefined
        : verdictOf(exclusions, pathFrom('.', name));
    if (verdict !== undefined || isNamed) return verdict === true;
    const found = configs.configOf(file);
    return found !== null && isIgnored(found.config, pathFrom(dirname(found.path), file));
  };

  const looksForBugs = (file: string): boolean =>
    (options.preset ?? configs.configOf(file)?.config.preset) === 'bugs';

  const workspace = new Workspace('.');
  const skipped = new SkippedFiles(workspace);
  const byPath = new Map<string, string>();
  const inputs = new Set<string>();
  const unmatched: { pattern: string; cause: string }[] = [];
  for (const pattern of patterns.length > 0 ? patterns : ['.']) {
    const { files, folder, inNodeModules } = await findFiles(pattern);
    const isNamed = folder === null;
    const kept = files.filter((file) => !isSkipped(file, isNamed));
    for (const file of files) inputs.add(file);
    for (const file of isNamed ? kept : skipped.sift(kept, folder, looksForBugs))
      cached(byPath, resolve(file), () => file);
    skipped.addInNodeModules(inNodeModules.filter((file) => !isSkipped(file, false)));
    if (kept.length > 0 || isNamed) continue;
    const cause =
      files.length === 0
        ? 'no JavaScript or TypeScript file found'
        : 'all its files are ignored, by a config, --ignore-pattern or a !glob';
    unmatched.push({ pattern, cause });
  }

  const optionsByConfig = new Map<Config | undefined, CheckTask['options']>();
  const tasks = [...byPath.values()].map((path) => {
    const config = configs.configOf(path)?.config;
    const merge = (): CheckTask['options'] =>
      findingOptionsOf(mergeConfigs(config ?? {}, overrides));
    return { path, options: cached(optionsByConfig, config, merge) };
  });
  const problems = tasks.flatMap(({ path }) => packageTypeOf(path, options).problem ?? []);
  const notes = [
    ...new Set([...problems, ...workspace.problems]),
    ...skipped.notes((path) => byPath.has(path)),
  ];
  return { tasks, unmatched, inputs: [...inputs, ...configs.paths], notes, workspace };
}

/** `!(a|b)` is an extended glob, not an exclusion. */
const isExclusion = (argument: string): boolean => /^!(?!\()/.test(argument);

const pathFrom = (folder: string, file: string): string =>
  relative(folder, file).replaceAll(sep, '/');

/** As globs from the working folder. */
function exclusionsOf(args: readonly string[], { ignorePattern = [] }: PlanOptions): string[] {
  const globs = [...ignorePattern, ...args.filter(isExclusion).map((text) => text.slice(1))];
  const here = `${resolve().replaceAll(sep, '/')}/`;
  return globs.map((text) => {
    const [, sign, glob] = /^(!?)(.*)$/s.exec(text)!;
    if (glob === '') throw new UsageError('--ignore-pattern and ! need a glob');
    return glob.startsWith(here) ? `${sign}./${glob.slice(here.length)}` : text;
  });
}

function overridesOf({ preset, rule = [], neverReturns, flags }: PlanOptions): Config {
  const rules: Partial<Record<RuleName, RuleSetting>> = {};
  for (const [name, setting] of rule.map(parseRuleFlag))
    rules[name] = { ...rules[name], ...setting };
  return { preset, rules, neverReturns, flags };
}

/** `NAME`, `NAME=WORD` or `NAME=JSON`. */
function parseRuleFlag(text: string): [RuleName, RuleSetting] {
  const [, name, value = 'on'] = /^([^=:]*)(?:[=:]\s*(.*))?$/s.exec(text)!;
  const refuse = (cause: string): never => {
    throw new UsageError(`--rule ${cause}`);
  };
  const rule = ruleNamed(name, (cause) => refuse(`${name}: ${cause}`));
  const node = parseJson(/^(?!true$|false$)[a-z]+$/.test(value) ? `"${value}"` : value, () =>
    refuse(`${rule}: expected on, off, warn, error, or options as JSON; got ${value}`),
  );
  return [rule, ruleSettingOf(rule, node, (_offset, cause) => refuse(cause))];
}
