// This file turns what each site touches into the places that it reads and writes, which the
// dependence graph follows. It needs a store in which nothing grows any more.
import type { Step } from '../../cfg/step.js';
import { cached, extended } from '../../collections/maps.js';
import type { Binding } from '../../syntax/binding/scope.js';
import { ANY_KEY } from '../model/keys.js';
import type { Place, Site } from '../model/memory.js';
import type { Store } from './store.js';
import { DEEP, FROZEN, OWN, thingsIn, type Thing, type Touch } from './things.js';

export function recordAccesses(store: Store): void {
  const writers = writersIn(store);
  // One call may write many places. Places with the same writers share one representative, so that
  // the dependence graph has one chain of writes for them all.
  const bySignature = new Map<string, Place>();
  const indexOf = new Map([...store.touches.keys()].map((site, index) => [site, index]));
  for (const [place, sites] of writers) {
    const isExact = place.initializers !== null || [...sites.values()].some((via) => via !== null);
    const signature = isExact ? null : [...sites.keys()].map((site) => indexOf.get(site)).join();
    const chosen = signature === null ? place : cached(bySignature, signature, () => place);
    store.representatives.set(place, chosen);
    if (chosen === place)
      for (const [site, via] of sites) site.writes = extended(site.writes, { place, via });
  }
  for (const [site, touches] of store.touches) addReads(store, site, touches);
  for (const [place, sites] of writers) {
    const frozen = place.key === FROZEN ? undefined : place.object?.fields.get(FROZEN);
    if (frozen) for (const site of sites.keys()) dependOnFreezing(store, site, frozen);
  }
}

/** A write to a frozen object does nothing, or throws. */
function dependOnFreezing(store: Store, site: Site, meant: Place): void {
  site.mayThrow = true;
  site.reads = extended(site.reads, { place: store.representativeOf(meant)!, via: null, meant });
}

function touchedBy(store: Store, { things, key, isWrite }: Touch): readonly Thing[] {
  return key === DEEP
    ? store.reachFrom(things, !isWrite)
    : [...thingsIn(things), ...store.aliasesOf(things)];
}

const viaOf = ({ things, via }: Touch, thing: Thing): Step | null =>
  via && things.objects.includes(thing) ? via : null;

/** In sloppy code, to touch an item of `arguments` is to touch a parameter. */
function accessParameters(
  store: Store,
  site: Site,
  parameters: readonly Binding[],
  { key, isWrite }: Touch,
): void {
  if (key === 'length') return;
  for (const parameter of parameters) {
    const access = { place: store.variable(parameter), via: null };
    site.reads = extended(site.reads, access);
    if (isWrite) site.writes = extended(site.writes, access);
    store.aliasedParameters.add(parameter);
  }
}

function writersIn(store: Store): Map<Place, Map<Site, Step | null>> {
  const writers = new Map<Place, Map<Site, Step | null>>();
  for (const [site, touches] of store.touches) {
    for (const touch of touches) {
      for (const thing of touch.isWrite ? touchedBy(store, touch) : []) {
        if (touch.key === DEEP && thing.isFunction) continue;
        if (thing.mirrored) accessParameters(store, site, thing.mirrored, touch);
        const place = store.field(thing, touch.key === DEEP ? ANY_KEY : touch.key);
        const sites = cached(writers, place, () => new Map<Site, Step | null>());
        sites.set(site, sites.has(site) ? null : viaOf(touch, thing));
      }
    }
  }
  return writers;
}

function addReads(store: Store, site: Site, touches: readonly Touch[]): void {
  const seen = new Set<Place>();
  const add = (meant: Place | undefined, via: Step | null): void => {
    const place = meant && store.representativeOf(meant);
    if (!place || (via === null && seen.has(place))) return;
    if (via === null) seen.add(place);
    site.reads = extended(site.reads, { place, via: place === meant ? via : null, meant });
  };
  for (const touch of touches) {
    for (const thing of touch.isWrite ? [] : touchedBy(store, touch)) {
      const { fields, mirrored } = thing;
      if (mirrored) accessParameters(store, site, mirrored, touch);
      if (touch.key === DEEP || touch.key === OWN)
        for (const place of fields.values()) add(place, viaOf(touch, thing));
      else for (const key of [touch.key, ANY_KEY]) add(fields.get(key), viaOf(touch, thing));
    }
  }
}
