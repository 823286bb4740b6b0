// Tests that decide nothing: all that is control dependent on them is jumps that lead to the same
// place.
import type { Cfg } from '../../cfg/cfg.js';
import type { Step } from '../../cfg/step.js';
import { controlDependence, type ControlDependence } from '../../graph/control-dependence.js';
import type { Node } from '../../syntax/tree/ast.js';
import { bySourceOrder, endOf, lineOf, rangeOf, startOf } from '../../syntax/tree/location.js';
import type { FunctionValues } from '../../values/function-values.js';
import { copiesIn, finderOf, isBranch, type BranchStep } from '../framework/bodies.js';
import type { Check, CheckContext, Report } from '../framework/check.js';
import { capitalize, quote } from '../framework/describe.js';
import { fixedSideOf } from '../framework/fixed-sides.js';
import { BUG_OPTIONS, type BugOptions } from '../framework/options.js';
import { clausesOf, distinct, reason, type Reason } from '../framework/reasons.js';
import { subscribesWithin } from '../framework/subscriptions.js';
import { areArmsAlikeOnPurpose, isHarmlessBranch } from '../intent/harmless-branches.js';
import { withArmOnly } from '../suggestions/fixed-test.js';
import { IdleCode } from './idle-code.js';
import { hasSameArms } from './same-arms.js';

export const noUselessBranch: Check<BugOptions> = {
  name: 'no-useless-branch',
  description: 'Disallow a test that decides nothing',
  messages: {
    useless: '{{subject}} decides nothing, since the same code runs either way: {{reasons}}.',
    suggestion: 'Remove the test.',
  },
  options: BUG_OPTIONS,
  finder(context, options) {
    const choosesAlike = (step: BranchStep): boolean =>
      hasSameArms(context.file.source, step.detail.construct);
    return finderOf(
      context.values(options),
      (cfg) => hasIdleTest(cfg) || cfg.branches.some(choosesAlike),
      (values) => new Search(context, values, options).run(),
    );
  },
};

/**
 * Whether idle code joins the arms of some test. Few functions have such a test, and only those
 * need control dependence. A useless `switch` passes too, by its last case.
 */
function hasIdleTest(cfg: Cfg): boolean {
  let idle: IdleCode | undefined;
  return cfg.branches.some((step) => (idle ??= new IdleCode(cfg)).joinsArmsOf(step));
}

class Search {
  readonly #context: CheckContext;
  readonly #values: FunctionValues;
  readonly #idle: IdleCode;
  readonly #onlyBugs: boolean;
  #relation: ControlDependence | undefined;

  constructor(context: CheckContext, values: FunctionValues, { onlyBugs = false }: BugOptions) {
    this.#onlyBugs = onlyBugs;
    this.#context = context;
    this.#values = values;
    this.#idle = new IdleCode(values.cfg);
  }

  run(): Report[] {
    const { cfg } = this.#values;
    const tests = copiesIn(cfg, isBranch);
    const reports: Report[] = [];
    for (const copies of tests.values()) {
      const [
        {
          ast,
          detail: { test, construct },
        },
      ] = copies;
      if (test !== 'truthy' && test !== 'nullish') continue;
      const reasons = this.#reasonsIfUseless(copies, () => false);
      if (reasons && this.#isWorthReporting(construct))
        reports.push(
          this.#report(construct.type === 'IfStatement' ? construct.test : ast, construct, reasons),
        );
    }
    // One idle case among others often documents a value, so only a whole switch counts.
    for (const { op, ast } of tests.size > 0 ? cfg.steps : []) {
      if (
        op !== 'statement' ||
        ast.type !== 'SwitchStatement' ||
        reports.some(({ range }) => range.start === rangeOf(ast.discriminant).start)
      )
        continue;
      const cases = new Set<Node>(ast.cases);
      const copies = [
        ...new Set(ast.cases.flatMap(({ test }) => (test ? (tests.get(test) ?? []) : []))),
      ];
      const isOwnTest = (step: Step): boolean =>
        step.op === 'branch'
          ? cases.has(step.detail.construct)
          : step.op === 'binary' && step.detail === '===';
      const reasons = copies.length > 0 && this.#reasonsIfUseless(copies, isOwnTest);
      if (reasons && this.#isWorthReporting(ast))
        reports.push(this.#report(ast.discriminant, ast, reasons));
    }
    return [...reports, ...this.#withSameArms([...tests.values()], reports)];
  }

  /** A fixed test belongs to no-dead-branch, and idle arms are among the `earlier` reports. */
  #withSameArms(tests: readonly BranchStep[][], earlier: readonly Report[]): Report[] {
    const values = this.#values;
    const { source: file } = this.#context.file;
    const reports = new Map<Node, Report>();
    for (const copies of tests) {
      const { construct } = copies[0].detail;
      if (!hasSameArms(file, construct) || !copies.some((copy) => values.isLive(copy))) continue;
      const { test, consequent, alternate } = construct;
      if (
        fixedSideOf(values, copies) !== null ||
        earlier.some(({ range }) => range.start >= startOf(test) && range.end <= endOf(test)) ||
        (this.#onlyBugs && areArmsAlikeOnPurpose(file, construct))
      )
        continue;
      const lines = [...new Set([lineOf(consequent), lineOf(alternate!)])];
      const message = `the arms on line${lines.length > 1 ? 's' : ''} ${lines.join(' and ')} are the same`;
      const report = this.#report(test, construct, [reason('expression', alternate!, message)]);
      // One arm was most likely meant to differ, and removing the test would hide that.
      reports.set(construct, { ...report, suggest: undefined });
    }
    return [...reports.values()];
  }

  #isWorthReporting(construct: Node): boolean {
    return (
      !this.#onlyBugs || !isHarmlessBranch(this.#context.file.source, this.#values.cfg, construct)
    );
  }

  #report(test: Node, construct: Node, jumps: readonly Reason[]): Report {
    const { file } = this.#context;
    const reasons =
      jumps.length > 0
        ? distinct(jumps)
        : [
            reason(
              'expression',
              construct,
              `nothing that line ${lineOf(construct)} chooses between has any effect`,
            ),
          ];
    const suggest =
      construct.type === 'IfStatement'
        ? () =>
            subscribesWithin(this.#values.cfg, test)
              ? null
              : withArmOnly(file, this.#values, construct, construct.alternate)
        : undefined;
    return {
      category: 'redundant',
      messageId: 'useless',
      data: { subject: capitalize(quote(file.source, test)), reasons: clausesOf(reasons) },
      range: rangeOf(test),
      dead: null,
      reasons,
      suggest,
    };
  }

  /** The jumps that depend on the test, or null if anything else does. */
  #reasonsIfUseless(
    copies: readonly BranchStep[],
    isOwnTest: (step: Step) => boolean,
  ): Reason[] | null {
    const values = this.#values;
    const { cfg } = values;
    const live = copies.filter((copy) => values.isLive(copy));
    const isIdle = (node: number): boolean => this.#idle.fills(node, isOwnTest);
    // At least one arm of a useless test starts with idle code. That is cheaper to check than
    // control dependence.
    if (
      live.length === 0 ||
      !live.every(({ detail }) => isIdle(detail.yes.node) || isIdle(detail.no.node)) ||
      fixedSideOf(values, live) !== null
    )
      return null;

    const relation = (this.#relation ??= controlDependence(cfg.graph));
    const jumps: Reason[] = [];
    const returns = new Set<Node>();
    for (const copy of live) {
      const results: unknown[] = [];
      for (const node of cfg.graph.edgesFrom(copy.node).flatMap((edge) => relation.cd(edge))) {
        const last = cfg.lastStep(node);
        const leavesFunction = cfg.graph
          .edgesFrom(node)
          .some((edge) => cfg.graph.edge(edge).to === cfg.graph.end);
        if (!isIdle(node) || (leavesFunction && last?.op !== 'return')) return null;
        if (last?.op === 'return') results.push(last.inputs.at(0)?.detail);
        if (last?.op === 'jump')
          jumps.push(
            reason(
              'jump',
              last.ast,
              `the jump on line ${lineOf(last.ast)} goes where control would go anyway`,
            ),
          );
        else if (last?.ast.type === 'ReturnStatement') returns.add(last.ast);
      }
      if (!results.every((result) => Object.is(result, results[0]))) return null;
    }
    const [first, second] = [...returns].sort(bySourceOrder);
    const other =
      second && lineOf(second) !== lineOf(first) ? `line ${lineOf(second)}` : 'the other way';
    return first
      ? [...jumps, reason('jump', first, `line ${lineOf(first)} returns what ${other} returns`)]
      : jumps;
  }
}
