// What the rules share that rest on the project index: their options, and words for a callee that
// may lie in another file or be a guess.
import type { Cfg } from '../../cfg/cfg.js';
import type { Step } from '../../cfg/step.js';
import type { SourceFile } from '../../syntax/source/source-file.js';
import type { Node } from '../../syntax/tree/ast.js';
import { dottedName } from '../../syntax/tree/dialect.js';
import type { FileValues } from '../../values/file-values.js';
import type { Facts } from '../../values/surroundings/facts.js';
import type { CheckContext } from './check.js';
import { quote } from './describe.js';
import { BUG_OPTIONS, type BugOptions } from './options.js';

export interface PathOptions extends Omit<BugOptions, 'trustProject'> {
  /**
   * Takes a method whose receiver is unknown for the project's functions of that name. Default:
   * false.
   */
  readonly trustNames?: boolean;
}

export const PATH_OPTIONS = {
  onlyBugs: BUG_OPTIONS.onlyBugs,
  trustProperties: BUG_OPTIONS.trustProperties,
  trustBounds: BUG_OPTIONS.trustBounds,
  trustNames: {
    type: 'boolean',
    description:
      "Take a method whose receiver is unknown for the project's functions of that name.",
  },
} as const;

export interface Linked {
  readonly file: FileValues;
  /** Null for a guess that the options do not allow. */
  readonly factsAt: (cfg: Cfg, call: Step) => Facts | null;
}

export function linkedFor(context: CheckContext, options: PathOptions): Linked {
  const file = context.values({ ...options, trustProject: true });
  const factsAt = (cfg: Cfg, call: Step): Facts | null => {
    const facts = file.surroundings.callees.factsAt(cfg, call);
    return facts?.isGuessed && !options.trustNames ? null : facts;
  };
  return { file, factsAt };
}

export function calleeIn(source: SourceFile, { ast }: Step): string {
  return quote(source, (ast as { callee?: Node }).callee ?? ast, 'the function');
}

/** A sentence that states the assumption of a finding, if it makes one. */
export function assumptionOf({ isGuessed }: Pick<Facts, 'isGuessed'>, { ast }: Step): string {
  if (!isGuessed) return '';
  const name = dottedName((ast as { callee?: Node }).callee ?? ast)
    ?.split('.')
    .at(-1);
  return ` This assumes that the method is the project's ${name ? `\`${name}\`` : 'function of that name'}.`;
}
