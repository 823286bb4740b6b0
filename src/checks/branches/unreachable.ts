// Statements that the code before them never gets to. The arms that a fixed test rules out belong
// to no-dead-branch.
import type { Cfg } from '../../cfg/cfg.js';
import { OUTCOMES, type Step } from '../../cfg/step.js';
import { countWhile } from '../../graph/bisect.js';
import type { SourceFile } from '../../syntax/source/source-file.js';
import type { Node } from '../../syntax/tree/ast.js';
import { isCall, isDirective } from '../../syntax/tree/dialect.js';
import { isTypeOnly } from '../../syntax/tree/erasure.js';
import { contains, endOf, lineOf, rangeOf, startOf } from '../../syntax/tree/location.js';
import { withoutExport } from '../../syntax/tree/patterns.js';
import { statementListsOf } from '../../syntax/tree/statements.js';
import type { FunctionValues } from '../../values/function-values.js';
import { copiesIn, finderOf, isBranch } from '../framework/bodies.js';
import type { Check, CheckContext, Report } from '../framework/check.js';
import { quote } from '../framework/describe.js';
import { fixedSideOf } from '../framework/fixed-sides.js';
import { BUG_OPTIONS, type BugOptions } from '../framework/options.js';
import { OUTCOME_PHRASES } from '../framework/outcomes.js';
import { clausesOf, distinct, reason, type Reason } from '../framework/reasons.js';
import { isDeadOnPurpose, mayLackAwait } from '../intent/deliberate-dead-code.js';
import { withoutStatements } from '../suggestions/removal.js';

export const noUnreachable: Check<BugOptions> = {
  name: 'no-unreachable',
  description: 'Disallow code that can never run',
  messages: {
    unreachable: 'This code never runs: {{reasons}}.',
    nothingThrows: 'This `catch` never runs: {{reasons}}.',
    suggestion: 'Remove the unreachable code.',
  },
  options: BUG_OPTIONS,
  finder(context, options) {
    const file = context.values(options);
    // In a function of one block, only a call that never returns can make code unreachable.
    const mayLoseCode = (cfg: Cfg): boolean =>
      cfg.graph.nodeCount > 3 ||
      cfg.calls.some((step) => file.surroundings.callees.neverReturns(cfg, step));
    return finderOf(file, mayLoseCode, (values) =>
      values.isAllLive ? [] : findUnreachable(context, values, options),
    );
  },
};

const isStatement = (step: Step): step is Step => step.op === 'statement';

function findUnreachable(
  { file }: CheckContext,
  values: FunctionValues,
  { onlyBugs }: BugOptions,
): Report[] {
  const { cfg } = values;
  const statements = copiesIn(cfg, isStatement);
  const isLive = (statement: Node): boolean =>
    statements.get(statement)?.some((step) => values.isLive(step)) ?? false;
  const causesIn = causeFinder(file.source, values);
  const reports: Report[] = [];
  const report = (messageId: string, dead: readonly Node[], reasons: Reason[]): void => {
    const [first, last] = [
      firstRunning(dead),
      dead.findLast((statement) => firstRunning([statement])),
    ];
    if (!first) return;
    const range = rangeOf(first, last);
    const suggest =
      messageId === 'unreachable'
        ? () =>
            withoutStatements(
              file,
              dead.filter((statement) => firstRunning([statement])),
            )
        : undefined;
    reports.push({
      category: 'dead',
      messageId,
      data: { reasons: clausesOf(reasons) },
      range,
      dead: range,
      reasons,
      suggest,
    });
  };

  const cuts = [cfg.body.ast, ...statements.keys()].flatMap(statementListsOf).flatMap((list) => {
    const running = list.filter((statement) => statements.has(statement));
    const index = running.findIndex((statement) => !isLive(statement));
    return index > 0 && firstRunning(running.slice(index))
      ? [{ last: running[index - 1], dead: running.slice(index) }]
      : [];
  });
  // In `{ return; a; } b;` both statements are dead for one reason, so only `a` is reported.
  const explained = new Set<string>();
  for (const { last, dead } of cuts.sort((a, b) => startOf(a.dead[0]) - startOf(b.dead[0]))) {
    const causes = causesIn(last);
    const key = causes
      .filter(({ kind }) => kind !== 'guard')
      .map(({ start }) => start)
      .join();
    const running = dead.filter((statement) => firstRunning([statement]));
    // Code that is left alone explains nothing to the reader, so what follows it is judged by
    // itself.
    if (onlyBugs && isDeadOnPurpose(file.source, values, last, running)) continue;
    if (!explained.has(key)) report('unreachable', dead, distinct(causes));
    explained.add(key);
  }
  for (const node of statements.keys()) {
    if (node.type !== 'TryStatement' || !node.handler || !isLive(node) || isLive(node.handler.body))
      continue;
    if (onlyBugs && !mayLackAwait(values, node)) continue;
    report('nothingThrows', node.handler.body.body, [
      reason('expression', node.block, `nothing in the \`try\` on line ${lineOf(node)} can throw`),
    ]);
  }
  return reports;
}

/**
 * Hoisted declarations, types and the like do nothing where they stand, so they may stand anywhere.
 */
function firstRunning(statements: readonly Node[]): Node | undefined {
  return statements.find((statement) => {
    const node = withoutExport(statement);
    if (isTypeOnly(statement) || isDirective(statement)) return false;
    if (node.type === 'BlockStatement') return firstRunning(node.body);
    if (node.type === 'VariableDeclaration')
      return node.kind !== 'var' || node.declarations.some(({ init }) => init);
    return ![
      'FunctionDeclaration',
      'EmptyStatement',
      'ImportDeclaration',
      'ExportAllDeclaration',
      'ExportNamedDeclaration',
    ].includes(node.type);
  });
}

/** Gives a function that explains why a statement never completes. */
function causeFinder(file: SourceFile, values: FunctionValues): (statement: Node) => Reason[] {
  const { cfg } = values;
  const tests = copiesIn(cfg, isBranch);
  const isCandidate = (step: Step): boolean =>
    ['return', 'throw', 'jump', 'loop', 'branch'].includes(step.op) ||
    values.stopIn(step.node) === step;
  const candidates = cfg.steps
    .filter((step) => isCandidate(step) && values.isLive(step) && step.ast !== cfg.body.site)
    .sort((a, b) => startOf(a.ast) - startOf(b.ast));
  const before = (offset: number): number =>
    countWhile(candidates.length, (index) => startOf(candidates[index].ast) < offset);

  const causeOf = (step: Step, statement: Node): Reason | null => {
    const { ast } = step;
    const line = lineOf(ast);
    switch (step.op) {
      case 'jump':
        return step.detail && contains(statement, step.detail)
          ? null
          : reason(
              'jump',
              ast,
              `the \`${ast.type === 'BreakStatement' ? 'break' : 'continue'}\` on line ${line} skips it`,
            );
      case 'return':
      case 'throw':
        return reason('jump', ast, `line ${line} ${step.op}s first`);
      case 'loop':
        return values.exitsOf(step).length > 0
          ? null
          : reason('loop', ast, `the loop on line ${line} never ends`);
      case 'branch': {
        const side = fixedSideOf(values, tests.get(ast)!);
        return side === null
          ? null
          : reason(
              'guard',
              ast,
              `${quote(file, ast)} on line ${line} ${OUTCOME_PHRASES[OUTCOMES[step.detail.test][side]]} every time`,
            );
      }
      case 'await':
        return reason('call', ast, `the promise awaited on line ${line} is never fulfilled`);
      default: {
        const callee = isCall(ast) ? quote(file, ast.callee, 'the function') : 'the function';
        return reason('call', ast, `${callee}, called on line ${line}, never returns`);
      }
    }
  };
  return (statement) => {
    const causes = candidates
      .slice(before(startOf(statement)), before(endOf(statement)))
      .flatMap((step) => causeOf(step, statement) ?? []);
    const ways = causes.filter(({ kind }) => kind !== 'guard');
    return ways.length > 0
      ? [...ways, ...causes.filter(({ kind }) => kind === 'guard')]
      : [
          reason(
            'expression',
            statement,
            `the statement on line ${lineOf(statement)} never completes`,
          ),
        ];
  };
}
