// Makes the outline of a file from its lowered functions.
import { TESTING_METHODS } from '../../builtins/promises.js';
import type { Cfg } from '../../cfg/cfg.js';
import { requiredBy } from '../../cfg/definitions.js';
import type { LoweredFile } from '../../cfg/lowered-file.js';
import { firstArgumentOf, type Step } from '../../cfg/step.js';
import { CheckContext } from '../../checks/framework/check.js';
import { cached } from '../../collections/maps.js';
import { hasModuleSyntax } from '../../syntax/binding/imports.js';
import { thisBodyOf } from '../../syntax/binding/scope.js';
import { endOf, startOf } from '../../syntax/tree/location.js';
import type { Signature } from '../../syntax/typescript/class-elements.js';
import { Draft } from './draft.js';
import { addExports } from './exports.js';
import { MemberNotes } from './members.js';
import {
  PARENT,
  PRIMITIVE,
  SUBSTITUTE,
  UNKNOWN,
  type Call,
  type CallId,
  type Outline,
  type RefId,
  type Thing,
} from './outline.js';
import { Sources } from './sources.js';
import { summaryOf } from './summary.js';
import { Uses } from './uses.js';

export function outlineOf(file: LoweredFile): Outline {
  return new Outliner(file).run();
}

class Outliner {
  readonly #file: LoweredFile;
  readonly #draft = new Draft();
  readonly #sources: Sources;
  readonly #callIds = new Map<Step, CallId>();

  constructor(file: LoweredFile) {
    this.#file = file;
    this.#sources = new Sources(file, this.#draft, (step) => this.#callIdOf(step));
  }

  run(): Outline {
    const [file, draft, sources] = [this.#file, this.#draft, this.#sources];
    const cfgs = file.bodies.map((body) => file.cfgOf(body));
    const { exported } = sources;
    const members = new MemberNotes(draft, sources);
    for (const cfg of cfgs) for (const step of cfg.steps) members.note(cfg, step);
    addExports(file, draft, sources);

    const uses = new Uses();
    const values = new CheckContext(file, {}).values({ trustProperties: true });
    for (const cfg of cfgs.toReversed()) {
      const flags = uses.of(cfg);
      for (const step of cfg.steps)
        if (
          step.op === 'call' ||
          step.op === 'invoke' ||
          step.op === 'new' ||
          step.op === 'super-call'
        )
          this.#addCall(cfg, step, flags[step.id]);
      const { body } = cfg;
      if (!body.parent) continue;
      const result = (body.ast as Partial<Signature>).returnType?.typeAnnotation;
      const returns = cfg.steps.filter(
        ({ op, node }) => op === 'return' && cfg.graph.isReachable(node),
      );
      draft.things[sources.thingOf(body)].code = {
        name: body.name,
        facts: summaryOf(values, cfg, flags),
        returns: returns.map(({ inputs: [value] }) => (value ? sources.of(cfg, value) : PRIMITIVE)),
        declared:
          sources.types.ofAnnotation(result) ?? sources.types.ofDoc(startOf(body.site), 'returns'),
        isDeclaredPromise: sources.types.isPromise(result),
        lastCall: returns.length === 1 ? this.#callBefore(cfg, returns[0]) : null,
      };
      this.#noteSubstitutes(draft.things[sources.thingOf(body)]);
      values.release(body);
    }
    sources.types.finish();
    const { refs, things, calls, stores } = draft;
    const isModule = exported === draft.exportsRef && hasModuleSyntax(file.source.program);
    return { refs, things, calls, stores, exported, isModule };
  }

  #noteSubstitutes({ owner, code }: Thing): void {
    if (owner === null) return;
    for (const value of code!.returns)
      this.#draft.store(this.#draft.refTo(owner), SUBSTITUTE, value);
  }

  /** A ref may name a call before its turn comes, so its place in the list is reserved. */
  #callIdOf(step: Step): CallId {
    return cached(this.#callIds, step, () => this.#draft.calls.length++);
  }

  #addCall(cfg: Cfg, step: Step, uses: number): void {
    if (requiredBy(step) !== null) return;
    const [draft, sources] = [this.#draft, this.#sources];
    const { op, inputs } = step;
    const method = op === 'invoke' && inputs[0].op === 'get' ? inputs[0].detail : null;
    const isLent = method === 'call' || method === 'apply';
    const given = method === 'apply' ? [] : inputs.slice(firstArgumentOf(step) + Number(isLent));
    const spread = given.findIndex((argument) => argument.op === 'drain');
    const args = (spread < 0 ? given : given.slice(0, spread)).map((each) => sources.of(cfg, each));
    const callee =
      op === 'super-call' ? this.#superclassOf(cfg) : sources.of(cfg, inputs[isLent ? 1 : 0]);
    const manner: Call['manner'] =
      op === 'new' || op === 'super-call' ? 'new' : isLent ? 'lent' : 'call';
    const isChained = op === 'invoke' && /^(call|invoke|new)$/.test(inputs[1].op);
    draft.calls[this.#callIdOf(step)] = {
      at: endOf(step.ast),
      callee,
      manner,
      isChained,
      args,
      hasMore: method === 'apply' || spread >= 0,
      uses,
    };
    if (TESTING_METHODS.has(method ?? '') && args.length > 0)
      draft.calls.push({
        at: -endOf(given[0].ast),
        callee: args[0],
        manner: 'handed',
        isChained: false,
        args: [],
        hasMore: true,
        uses,
      });
  }

  #superclassOf({ body }: Cfg): RefId {
    const { things } = this.#draft;
    const { owner } = things[this.#sources.thingOf(thisBodyOf(body))];
    return (owner === null ? null : things[owner].members?.get(PARENT)?.[0]) ?? UNKNOWN;
  }

  #callBefore({ steps, firstStep }: Cfg, { id, node }: Step): CallId | null {
    // In the same block, the call has no handler that could go on after it.
    const before = id > firstStep[node] ? steps[id - 1] : null;
    return before && before.op !== 'new' ? (this.#callIds.get(before) ?? null) : null;
  }
}
