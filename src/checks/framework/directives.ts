// ESLint's comments, for the hosts that are not ESLint: those that set rules for a file, and those
// that disable them in a place.
import type { SourceFile } from '../../syntax/source/source-file.js';
import { Lines } from '../../syntax/tree/location.js';
import { parseRuleSettings } from './comment-syntax.js';
import { problemWith, type Schema } from './options.js';
import { severityNamed, type RuleSeverity } from './severity.js';

interface Directive {
  readonly kind: 'settings' | 'disable' | 'enable' | 'disable-line' | 'disable-next-line';
  /** What follows the keyword, less the description. */
  readonly text: string;
  readonly start: number;
  readonly line: number;
  readonly endLine: number;
}

const DIRECTIVE = /^\s*eslint(?:-(disable-next-line|disable-line|disable|enable))?(?=\s|$)([^]*)$/;
const NAMESPACE = 'chariot/';

/** Most name only the rules of others, and so need no table of lines. */
function mayConcernUs(comment: string): boolean {
  const rules = DIRECTIVE.exec(withoutDescription(comment))?.[2];
  return rules !== undefined && (rules.includes(NAMESPACE) || !/\w/.test(rules));
}

const withoutDescription = (comment: string): string => comment.split(/\s-{2,}\s/)[0];

function directivesIn({ comments, source }: SourceFile): Directive[] {
  const relevant = comments.filter(({ value }) => value.includes('eslint') && mayConcernUs(value));
  if (source === undefined || relevant.length === 0) return [];
  const lines = new Lines(source);
  return relevant.flatMap(({ value, start, end }): Directive[] => {
    const match = DIRECTIVE.exec(withoutDescription(value))!;
    const kind = (match[1] ?? 'settings') as Directive['kind'];
    const [line, endLine] = [lines.lineAt(start), lines.lineAt(end)];
    if (!kind.endsWith('line') && !source.startsWith('/*', start)) return [];
    if (kind === 'disable-line' && line !== endLine) return [];
    return [{ kind, text: match[2], start, line, endLine }];
  });
}

/** Gives a test of whether a comment disables a rule at a place. */
export function suppressionsIn(
  file: SourceFile,
): (rule: string, at: { start: number; line: number }) => boolean {
  const directives = directivesIn(file)
    .filter(({ kind }) => kind !== 'settings')
    .map((directive) => ({
      ...directive,
      rules: directive.text
        .split(',')
        .map((rule) => rule.trim().replace(/^(['"])(.*)\1$/, '$2'))
        .filter(Boolean),
    }));
  return (rule, at) => {
    const own = directives.filter(
      ({ rules }) => rules.length === 0 || rules.includes(NAMESPACE + rule),
    );
    return (
      own.some(({ kind, line }) => kind === 'disable-line' && line === at.line) ||
      own.some(({ kind, endLine }) => kind === 'disable-next-line' && endLine + 1 === at.line) ||
      own.findLast(({ kind, start }) => !kind.endsWith('line') && start <= at.start)?.kind ===
        'disable'
    );
  };
}

export interface CommentSetting {
  readonly severity: RuleSeverity;
  /** They take the place of the configured options. Without them, those still hold. */
  readonly options: object | undefined;
}

export interface CommentSettings {
  readonly byRule: ReadonlyMap<string, CommentSetting>;
  /** The settings of our rules that ESLint would refuse. They have no effect. */
  readonly problems: readonly { readonly line: number; readonly message: string }[];
}

/** What the `eslint` comments set for the whole file. `schemas` has the options of each rule. */
export function settingsIn(
  file: SourceFile,
  schemas: ReadonlyMap<string, Schema>,
): CommentSettings {
  const byRule = new Map<string, CommentSetting>();
  const problems: { line: number; message: string }[] = [];
  for (const { kind, text, line } of directivesIn(file)) {
    if (kind !== 'settings' || !/(?<![\w@/-])chariot\//.test(text)) continue;
    const refuse = (cause: string): number =>
      problems.push({ line, message: `a setting in this eslint comment is ignored: ${cause}` });
    const settings = parseRuleSettings(text);
    if (!settings) refuse('expected RULE: SEVERITY or RULE: [SEVERITY, OPTIONS], with commas');
    for (const [id, value] of Object.entries(settings ?? {})) {
      if (!id.startsWith(NAMESPACE)) continue;
      const rule = id.slice(NAMESPACE.length);
      const setting = byRule.has(rule)
        ? `an earlier comment sets ${id}`
        : settingOf(id, value, schemas.get(rule));
      if (typeof setting === 'string') refuse(setting);
      else byRule.set(rule, setting);
    }
  }
  return { byRule, problems };
}

/** The setting, or what is wrong with it. */
function settingOf(id: string, value: unknown, schema?: Schema): CommentSetting | string {
  if (!schema) return `there is no rule ${id}`;
  const [first, options, ...rest] = (Array.isArray(value) ? value : [value]) as unknown[];
  const severity = severityNamed(first);
  if (!severity) return `${id} must be off, warn, error, 0, 1 or 2; got ${JSON.stringify(first)}`;
  // ESLint does not look at the options of a rule that is off.
  if (severity === 'off' || options === undefined) return { severity, options: undefined };
  if (rest.length > 0) return `${id} takes one object of options`;
  return problemWith(options, schema, id) ?? { severity, options: options as object };
}
