// Turns the proof of a value into the reasons that a finding gives, each a place and a clause.
import type { EdgeLabel, Step } from '../../cfg/step.js';
import { append } from '../../collections/maps.js';
import type { Value } from '../../domain/value.js';
import type { SourceFile } from '../../syntax/source/source-file.js';
import type { Node } from '../../syntax/tree/ast.js';
import { isCall } from '../../syntax/tree/dialect.js';
import { contains, lineOf, rangeOf, type Range } from '../../syntax/tree/location.js';
import type { FunctionValues } from '../../values/function-values.js';
import type { Cell } from '../../values/network/cell.js';
import { proofOf } from '../../values/network/proof.js';
import type { Place } from '../../values/surroundings/facts.js';
import type { BranchStep } from './bodies.js';
import { describeValue, listOf, quote } from './describe.js';
import { OUTCOME_PHRASES } from './outcomes.js';
import { selfEvidently } from './self-evident.js';

/** A place in the source that helps prove a finding. */
export interface Reason extends Range {
  /** Set where the place lies in another file. Its path starts from the working folder. */
  readonly file?: string;
  readonly kind: 'guard' | 'assignment' | 'expression' | 'call' | 'jump' | 'loop';
  /** A clause that names the line, such as "`debug` is set to false on line 3". */
  readonly message: string;
}

const MAX_REASONS = 4;

export function reason(kind: Reason['kind'], node: Node, message: string): Reason {
  return reasonAt(kind, rangeOf(node), message);
}

export function reasonAt(kind: Reason['kind'], place: Place, message: string): Reason {
  return { kind, ...place, message };
}

/** Such as "on line 3", or "in src/page.js:3". */
export function whereIs({ file, line }: Place): string {
  return file === undefined ? `on line ${line}` : `in ${file}:${line}`;
}

/** Why `holds` is true of the cell's value, which `expression` gives. Never empty. */
export function reasonsFor(
  file: SourceFile,
  values: FunctionValues,
  cell: Cell,
  expression: Node,
  holds: (value: Value) => boolean,
): Reason[] {
  const premises = proofOf(cell, holds);
  const defaults = premises
    .filter(isDefault)
    .map(({ step }) => (step as BranchStep).detail.construct);
  const initializers = premises.flatMap(({ kind, step }) =>
    kind === 'write' ? step!.inputs[0].ast : [],
  );
  // A default value explains the write of its variable, and a write explains the `||` in its value.
  const isImplied = (premise: Cell): boolean =>
    premise.kind === 'write'
      ? defaults.some((pattern) => contains(pattern, premise.step!.ast))
      : premise.kind === 'fact' &&
        !isDefault(premise) &&
        initializers.some((value) => contains(value, premise.step!.ast));
  const reasons = premises.flatMap((premise) =>
    isImplied(premise) ? [] : (reasonOf(file, values, premise) ?? []),
  );
  return reasons.length > 0
    ? distinct(reasons)
    : [reason('expression', expression, selfEvidently(file, cell))];
}

/** Whether a premise is that a default value has taken the place of undefined. */
export function isDefault({ kind, step }: Cell): boolean {
  return kind === 'fact' && (step as BranchStep).detail.test === 'undefined';
}

function guardReason(file: SourceFile, { ast }: Step, label: EdgeLabel): Reason {
  return reason(
    'guard',
    ast,
    `line ${lineOf(ast)} has established that ${quote(file, ast)} ${OUTCOME_PHRASES[label]}`,
  );
}

export function clausesOf(reasons: readonly Reason[]): string {
  // Clauses that differ only in their line are said once.
  const linesByClause = new Map<string, string[]>();
  for (const { message } of reasons) {
    const [, clause = message, line = ''] = /^(.* on line) (\d+)$/.exec(message) ?? [];
    append(linesByClause, clause, line);
  }
  const clauses = [...linesByClause].map(([clause, lines]) =>
    lines[0] ? `${clause}${lines.length > 1 ? 's' : ''} ${listOf(lines, 'and')}` : clause,
  );
  return listOf(clauses, 'and');
}

/** Each message once, in source order. */
export function distinct(reasons: readonly Reason[]): Reason[] {
  return [...new Map(reasons.map((each) => [each.message, each])).values()]
    .slice(0, MAX_REASONS)
    .sort((a, b) => a.start - b.start);
}

function reasonOf(
  file: SourceFile,
  { cfg }: FunctionValues,
  { kind, step, edge, binding, value, formula }: Cell,
): Reason | null {
  const known = describeValue(value);
  if (kind === 'fact') {
    const { ast } = step!;
    const { label } = cfg.graph.edge(edge);
    if (label !== 'defined') return guardReason(file, step!, label);
    return reason(
      'guard',
      ast,
      `${quote(file, ast, 'it')} has a default value on line ${lineOf(ast)}`,
    );
  }
  if (step?.op === 'write') {
    const { ast, detail } = step;
    if (detail.kind === 'temporary') return null;
    if (detail.kind === 'function' && detail.writeCount === 1)
      return reason(
        'assignment',
        ast,
        `\`${detail.name}\` is the function declared on line ${lineOf(ast)}`,
      );
    // A write of an unknown value explains nothing. The guard that narrows the value is the reason.
    return known
      ? reason('assignment', ast, `\`${detail.name}\` is set to ${known} on line ${lineOf(ast)}`)
      : null;
  }
  if (formula?.source && known) {
    const [ast, line] = [step!.ast, formula.source.line];
    if (!isCall(ast))
      return reasonAt(
        'assignment',
        formula.source,
        `the literal on line ${line}, which nothing changes, makes it ${known}`,
      );
    const callee = `${quote(file, ast.callee, 'the function')}, defined ${whereIs(formula.source)},`;
    return reasonAt(
      'call',
      formula.source,
      formula.callee?.gives === 'promise'
        ? `${callee} is async, and a promise is an object until it is awaited`
        : `${callee} always returns ${known}`,
    );
  }
  if (kind !== 'given' || !binding?.declaration || !known) return null;
  const { name, declaration } = binding;
  const isUnset = binding.owner === cfg.body && binding.kind === 'var';
  return reason(
    'assignment',
    declaration,
    `\`${name}\`, declared on line ${lineOf(declaration)}, ${isUnset ? 'starts as' : 'is always'} ${known}`,
  );
}
