// An outline while it is being made: its lists, and the ways to add to them.
import { append, cached } from '../../collections/maps.js';
import {
  COMPUTED,
  EXPORTS,
  PRIMITIVE,
  UNKNOWN,
  type Call,
  type Import,
  type Ref,
  type RefId,
  type Store,
  type Thing,
  type ThingId,
} from './outline.js';

export class Draft {
  readonly refs: Ref[] = [{ kind: 'unknown' }, { kind: 'primitive' }];
  readonly things: Thing[] = [];
  readonly calls: Call[] = [];
  readonly stores: Store[] = [];
  readonly exportsRef: RefId;
  readonly #refOfThing: RefId[] = [];
  /** Equal refs are made once, so the linker follows each once. */
  readonly #derived: (Map<string, RefId> | undefined)[] = [];

  constructor() {
    this.newThing();
    this.exportsRef = this.refTo(EXPORTS);
  }

  add(ref: Ref): RefId {
    return this.refs.push(ref) - 1;
  }

  newThing(): ThingId {
    return (
      this.things.push({
        members: null,
        instanceMembers: null,
        fields: null,
        code: null,
        owner: null,
      }) - 1
    );
  }

  refTo(thing: ThingId): RefId {
    return (this.#refOfThing[thing] ??= this.add({ kind: 'thing', of: thing }));
  }

  /** The ref must be that of a thing. */
  thingAt(ref: RefId): ThingId {
    return (this.refs[ref] as { of: ThingId }).of;
  }

  any(refs: readonly RefId[]): RefId {
    const distinct = [...new Set(refs)];
    return distinct.length > 1 ? this.add({ kind: 'any', of: distinct }) : (distinct[0] ?? UNKNOWN);
  }

  instanceOf(of: RefId): RefId {
    return of <= PRIMITIVE ? UNKNOWN : this.#once(of, '', { kind: 'instance', of });
  }

  get(of: RefId, key: string): RefId {
    if (key === 'prototype') return this.instanceOf(of);
    return this.#once(of, `.${key}`, { kind: 'get', of, key });
  }

  selfOf(of: RefId): RefId {
    const isPlain = of > PRIMITIVE && this.refs[of].kind !== 'instance';
    return isPlain ? this.#once(of, 'self', { kind: 'self', of }) : of;
  }

  global(name: string): RefId {
    return this.#once(UNKNOWN, name, { kind: 'global', name });
  }

  import(specifier: string, by: Import['by'], name: string): RefId {
    return this.#once(UNKNOWN, `${by} ${name} ${specifier}`, {
      kind: 'import',
      specifier,
      by,
      name,
    });
  }

  /** A store to one of the file's own things becomes a member of it. */
  store(target: RefId, key: string, value: RefId): void {
    if (target <= PRIMITIVE || value === PRIMITIVE) return;
    const ref = this.refs[target];
    if (ref.kind === 'self') return this.store(ref.of, key, value);
    const holder = ref.kind === 'instance' ? this.refs[ref.of] : ref;
    if (holder.kind !== 'thing') {
      // Most of those fill arrays and maps, and following them would cost much.
      if (key !== COMPUTED) this.stores.push({ target, key, value });
      return;
    }
    const thing = this.things[holder.of];
    const side = holder === ref ? 'members' : 'instanceMembers';
    append((thing[side] ??= new Map<string, RefId[]>()), key, value);
  }

  noteField(target: RefId, key: string): void {
    const ref = this.refs[target];
    const holder = ref.kind === 'instance' ? this.refs[ref.of] : null;
    if (holder?.kind === 'thing') (this.things[holder.of].fields ??= new Set()).add(key);
  }

  #once(base: RefId, key: string, ref: Ref): RefId {
    return cached((this.#derived[base] ??= new Map<string, RefId>()), key, () => this.add(ref));
  }
}
