// What the project passes for a parameter. The calls are found by the names of the function.
import { cached } from '../../collections/maps.js';
import { UNKNOWN, type Call, type RefId } from '../outline/outline.js';
import type { Flow } from './flows.js';
import { hasSay, OPAQUE, OPEN, type Entity, type Item } from './items.js';
import type { In } from './names.js';
import type { Solver } from './solver.js';
import type { Unit } from './units.js';

/** A parameter takes no more than this many arguments, or a helper would mix all objects up. */
const MAX_CALLERS = 12;
/** A constructor is called by each of its subclasses too. */
const MAX_SUBCLASSES = 100;

/** The distinct arguments of some calls, up to just over the limits. Tests count only at home. */
type Arguments = Map<Unit | null, Set<unknown>>;

export class Parameters {
  readonly #solver: Solver;
  readonly #arguments = new Map<readonly In<Call>[], Arguments[]>();

  constructor(solver: Solver) {
    this.#solver = solver;
  }

  pass(callee: Entity, index: number, flow: Flow<Item>): void {
    const solver = this.#solver;
    const { unit, id } = callee;
    const { owner } = unit.outline.things[id];
    const called = solver.entity(unit, owner ?? id, false);
    const names = solver.namesAround(unit);
    const aliases = [...(names.namesOfThing(unit, called.id) ?? [])];
    const distinct = new Set(
      aliases.flatMap((name) => {
        const given = this.#argumentsOf(names.callsNamed(name), index);
        return [...(given.get(null) ?? []), ...(given.get(unit) ?? [])];
      }),
    );
    solver.flows.add(flow, OPEN);
    if (aliases.length === 0 || distinct.size > (owner === null ? MAX_CALLERS : MAX_SUBCLASSES))
      return solver.flows.add(flow, OPAQUE);
    for (const name of aliases) {
      const key = `a${index} ${name}`;
      solver.flows.pipe(solver.question(called, key), flow);
      if (solver.begins(names, key)) this.#follow(names.callsNamed(name), index, key);
    }
  }

  /** Many functions may share a name, so its calls are followed once for all of them. */
  #follow(calls: readonly In<Call>[], index: number, key: string): void {
    const solver = this.#solver;
    for (const { unit, item } of calls) {
      const given = argumentAt(item, index);
      if (given === null) continue;
      solver.flows.listen(solver.flowOf(unit, item.callee), (called) => {
        if (typeof called !== 'string' && hasSay(unit, called))
          solver.flows.pipe(solver.flowOf(unit, given), solver.question(called, key));
      });
    }
  }

  /** Many calls of a class or a mixin pass the very same object, so those count once. */
  #argumentsOf(calls: readonly In<Call>[], index: number): Arguments {
    const byIndex = cached(this.#arguments, calls, (): Arguments[] => []);
    if (byIndex[index]) return byIndex[index];
    const found: Arguments = new Map();
    for (const { unit, item } of calls) {
      const given = argumentAt(item, index);
      if (given === null) continue;
      const ref = unit.outline.refs[given];
      const distinct = cached(found, unit.isTest ? unit : null, () => new Set());
      if (distinct.size <= MAX_SUBCLASSES)
        distinct.add(ref.kind === 'primitive' || ref.kind === 'unknown' ? ref.kind : ref);
    }
    return (byIndex[index] = found);
  }
}

/** Null if the call passes none. */
function argumentAt({ args, hasMore }: Call, index: number): RefId | null {
  return args[index] ?? (hasMore ? UNKNOWN : null);
}
