// The project index: it joins the outlines of a project's files, and gives the checks of one file
// the facts of its callees. It works on demand, and no answer depends on what was asked before. It
// never changes, so a host makes a new one when a file does.
import { ANYTHING } from '../domain/value.js';
import type { Facts, Habit, Links, MissingResult, Place } from '../values/surroundings/facts.js';
import { CallGraph, countsIn, habitOf } from './link/callees.js';
import type { Entity } from './link/items.js';
import { Linker } from './link/linker.js';
import { Promises } from './link/promises.js';
import { Units, type ProjectHost, type Unit } from './link/units.js';
import { PRIMITIVE, type Call, type CallId, type Outline } from './outline/outline.js';
import { OTHER, READ, TESTED } from './outline/uses.js';

/** Wrappers are followed through this many calls. */
const MAX_WRAPPERS = 6;
const OF_BUILTIN: Facts = {
  definition: null,
  gives: 'result',
  result: ANYTHING,
  canReturn: true,
  givesUp: false,
};

export class ProjectIndex {
  readonly #units: Units;
  readonly #graph: CallGraph;
  readonly #promises: Promises;

  constructor(host: ProjectHost) {
    this.#units = new Units(host);
    const linker = new Linker(this.#units);
    this.#graph = new CallGraph(linker);
    this.#promises = new Promises(linker, this.#graph);
  }

  /**
   * It lists only the calls of which there is something to say. Null for a file with no outline.
   */
  linksOf(file: string): Links | null {
    const unit = this.#units.named(file);
    if (!unit) return null;
    const links = new Map<number, Facts>();
    for (const call of unit.outline.calls) {
      const facts = call.at === 0 ? null : this.#factsAt(unit, call);
      if (facts) links.set(call.at, facts);
    }
    return links;
  }

  #factsAt(unit: Unit, call: Call): Facts | null {
    const { functions, certainty } = this.#graph.calleesOf(unit, call);
    const promise = this.#promises.givenBy(unit, call) ?? this.#promiseAtTimes(unit, call);
    if (functions.length === 0 || certainty === 'partial' || call.manner === 'new')
      return promise ? { ...OF_BUILTIN, promise } : null;

    // With several callees a call has the facts that they share, at the places of the first.
    const all = functions.map(({ code }) => code!.facts);
    const [{ unit: home }] = functions;
    const [first] = all;
    const placed = <Item extends { place: Place }>(item: Item, { name } = home): Item =>
      name === unit.name ? item : { ...item, place: { ...item.place, file: name } };
    const isPlainCall = call.manner === 'call';
    const giveAlike = all.every(({ gives }) => gives === first.gives);
    const isExact = certainty === 'exact' && giveAlike;
    const neverReturns = functions.every((callee) => this.#neverReturns(callee));
    const missing =
      isPlainCall &&
      !unit.isTest &&
      call.uses & (READ | OTHER) &&
      functions.every((each) => this.#missingOf(each))
        ? this.#missingOf(functions[0])
        : null;
    const reads = first.reads?.filter(
      ({ index }) =>
        isPlainCall &&
        index < call.args.length &&
        all.every((each) => each.reads?.some((read) => read.index === index)) &&
        this.#promises.mayBe(unit, call.args[index]),
    );
    const finishes = first.finishes?.filter(
      ({ index, kind }) =>
        isPlainCall &&
        certainty !== 'name' &&
        all.every((each) => each.finishes?.some((its) => its.index === index && its.kind === kind)),
    );
    const givesNothing =
      isExact && call.uses !== 0 && all.every(({ result }) => result.classes !== ANYTHING.classes);
    const givesUp = neverReturns || all.some((each) => each.givesUp);
    const mayLeave = givesUp && call.uses === 0;
    if (!(
      promise ||
      neverReturns ||
      mayLeave ||
      givesNothing ||
      missing ||
      reads?.length ||
      finishes?.length
    ))
      return null;
    return {
      definition: placed({ place: first.definition! }).place,
      gives: giveAlike ? first.gives : 'result',
      // Findings that claim a proof rest on these two, so nothing must be able to replace the
      // callee.
      result: givesNothing ? first.result : ANYTHING,
      canReturn: !(neverReturns && isExact),
      givesUp,
      isGuessed: certainty === 'name',
      promise,
      handlesErrors: all.every(({ handlesErrors }) => handlesErrors),
      missing: missing?.results.map((each) => ({
        ...placed(each, missing.unit),
        guards: each.guards.map((guard) => placed(guard, missing.unit)),
      })),
      reads: reads?.map((each) => placed(each)),
      finishes,
      habit:
        missing || (promise && call.uses === 0 && !unit.isTest)
          ? this.#habitBeside(unit, call, functions[0])
          : undefined,
    };
  }

  /** It is only asked of a call whose result is dropped. */
  #promiseAtTimes(unit: Unit, call: Call): 'sometimes' | undefined {
    const { functions, certainty } = this.#graph.calleesOf(unit, call);
    const mayGivePromise = ({ unit: home, code }: Entity): boolean =>
      !code!.returns.includes(PRIMITIVE) &&
      code!.returns.some((value) => this.#promises.mayReturn(home, value));
    const isSure =
      call.uses === 0 &&
      call.manner === 'call' &&
      (certainty === 'exact' || certainty === 'project');
    return isSure && functions.length > 0 && functions.every(mayGivePromise)
      ? 'sometimes'
      : undefined;
  }

  /** The one function that a call in this one runs. */
  #soleCalleeOf({ unit }: Entity, call: CallId | null, certainties: RegExp): Entity | null {
    if (call === null) return null;
    const { functions, certainty } = this.#graph.calleesOf(unit, unit.outline.calls[call]);
    return certainties.test(certainty) && functions.length === 1 ? functions[0] : null;
  }

  #neverReturns(callee: Entity): boolean {
    let current: Entity | null = callee;
    for (let hops = 0; current && hops < MAX_WRAPPERS; hops++) {
      if (hops > 0 && current.code!.facts.gives !== 'result') return false;
      if (!current.code!.facts.canReturn) return true;
      current = this.#soleCalleeOf(current, current.code!.lastCall, /exact/);
    }
    return false;
  }

  /** Its own missing results, or those of the function that it only wraps. */
  #missingOf(callee: Entity): { unit: Unit; results: readonly MissingResult[] } | null {
    const { unit, code } = callee;
    if (code!.facts.missing) return { unit, results: code!.facts.missing };
    const { refs, calls } = unit.outline;
    let returned = code!.returns.length === 1 ? refs[code!.returns[0]] : null;
    if (returned?.kind === 'await') returned = refs[returned.of];
    const wrapped =
      returned?.kind === 'result' && !(calls[returned.of].uses & (TESTED | READ | OTHER))
        ? returned.of
        : null;
    const inner = this.#soleCalleeOf(callee, wrapped, /exact|project/);
    const { missing, gives } = inner?.code!.facts ?? {};
    if (!missing || (gives !== 'result' && gives !== code!.facts.gives)) return null;
    // The wrapper's arguments are not the caller's, so a result that they decide is left out.
    const results = missing.filter(({ guards }) => guards.every(({ tested }) => tested === null));
    return results.length > 0 ? { unit: inner!.unit, results } : null;
  }

  #habitBeside(unit: Unit, call: Call, callee: Entity): Habit {
    const all = this.#graph.habitOf(callee);
    const isCounted = countsIn({ unit, item: call }) && unit.neighbours === callee.unit.neighbours;
    const own = habitOf(isCounted ? [call] : []);
    const less = (key: keyof Habit): number => Math.max(0, all[key] - own[key]);
    return {
      waited: less('waited'),
      dropped: less('dropped'),
      tested: less('tested'),
      trusted: less('trusted'),
    };
  }
}

/** The links of a file that is a project by itself. */
export function linksWithin(outline: Outline): Links {
  const files = [''];
  const host = { outlineOf: () => outline, resolve: () => null, neighboursOf: () => files };
  return new ProjectIndex(host).linksOf('')!;
}
