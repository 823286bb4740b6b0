// ESLint's `eslint-disable` comments, for the hosts that are not ESLint.
import { Lines } from '../syntax/location.js';
import type { SourceFile } from '../syntax/source-file.js';

interface Directive {
  readonly kind: 'disable' | 'enable' | 'disable-line' | 'disable-next-line';
  /** Empty for all rules. */
  readonly rules: readonly string[];
  readonly start: number;
  /** The line that `disable-line` or `disable-next-line` applies to. */
  readonly line: number;
}

const DIRECTIVE = /^\s*eslint-(disable-next-line|disable-line|disable|enable)(?=\s|$)([^]*)$/;

/** Gives a test of whether a comment turns a rule off at a place. */
export function suppressionsIn({
  comments,
  source,
}: SourceFile): (rule: string, at: { start: number; line: number }) => boolean {
  const relevant = comments.filter(({ value }) => value.includes('eslint'));
  if (source === undefined || relevant.length === 0) return () => false;
  const lines = new Lines(source);
  const isBlock = (start: number): boolean => source.startsWith('/*', start);
  const directives = relevant.flatMap(({ value, start, end }): Directive[] => {
    const [, kind, list] = DIRECTIVE.exec(value.split(/\s-{2,}\s/)[0]) ?? [];
    if (!kind || (!kind.endsWith('line') && !isBlock(start))) return [];
    const rules = list
      .split(',')
      .map((rule) => rule.trim().replace(/^(['"])(.*)\1$/, '$2'))
      .filter(Boolean);
    return [
      {
        kind: kind as Directive['kind'],
        rules,
        start,
        line: kind === 'disable-next-line' ? lines.lineAt(end) + 1 : lines.lineAt(start),
      },
    ];
  });
  const configuration = relevant
    .filter(({ value, start }) => isBlock(start) && /^\s*eslint\s/.test(value))
    .map(({ value }) => value)
    .join();

  return (rule, { start, line }) => {
    const own = directives.filter(
      ({ rules }) => rules.length === 0 || rules.includes(`chariot/${rule}`),
    );
    return (
      own.some((directive) => directive.kind.endsWith('line') && directive.line === line) ||
      own.findLast((directive) => !directive.kind.endsWith('line') && directive.start <= start)
        ?.kind === 'disable' ||
      new RegExp(`chariot/${rule}["']?\\s*:\\s*\\[?\\s*(0|["']?off)`).test(configuration)
    );
  };
}
