// This file merges all the routines of each body into one, since the text of a function is cut once
// for all its calls. Objects stay apart, which keeps the precision that the contexts gave. It needs
// a finished analysis.
import { append } from '../../collections/maps.js';
import {
  NO_EFFECTS,
  Site,
  type Access,
  type Call,
  type Holder,
  type Routine,
} from '../model/memory.js';
import type { Refs } from '../model/refs.js';
import type { Heap } from '../proven/state/heap.js';
import type { LinkedProgram } from './linked-program.js';

const CALLER_RANK: readonly Routine['outsideCaller'][] = [
  'none',
  'supposed',
  'importer',
  'unknown',
];

export function mergeContexts(heap: Heap, whole: LinkedProgram): void {
  const copiesOf = new Map<Routine, Routine[]>();
  for (const routine of heap.reached) append(copiesOf, heap.routineOf(routine.body), routine);
  const siteFor = ({ routine, step }: Site): Site => heap.routineOf(routine.body).sites[step.id]!;
  for (const [merged, copies] of copiesOf) if (merged.body.parent) mergeRoutines(merged, copies);
  for (const routine of copiesOf.keys()) {
    routine.dropDeadSteps();
    routine.escapedBy &&= siteFor(routine.escapedBy);
    for (const site of routine.sites)
      if (site && site.calls.length > 0) site.calls = mergedCalls(heap, site);
  }
  for (const object of heap.objects) {
    object.site &&= siteFor(object.site);
    object.routine &&= heap.routineOf(object.routine.body);
    for (const place of object.fields.values())
      place.initializers &&= [...new Set(place.initializers.map(siteFor))];
  }
  const versions = new Map<Holder, Holder[]>();
  for (const variables of whole.variables.values())
    for (const [binding, place] of variables) append(versions, heap.variable(binding), place);
  for (const [variable, places] of versions) variable.refs = valuesIn(places);
  heap.overflows.splice(0, Infinity, ...heap.overflows.map(siteFor));
  heap.reached.length = 0;
  for (const routine of copiesOf.keys()) heap.reached.push(routine);
}

function mergeRoutines(merged: Routine, copies: readonly Routine[]): void {
  const { nodes, edges } = (merged.live = copies[0].live!);
  merged.isReached = true;
  for (const { live, isDeferred, outsideCaller, escapedBy } of copies) {
    if (live !== merged.live) {
      live!.nodes.forEach((isLive, node) => (nodes[node] |= isLive));
      live!.edges.forEach((isLive, edge) => (edges[edge] |= isLive));
    }
    merged.isDeferred ||= isDeferred;
    merged.escapedBy ??= escapedBy;
    if (CALLER_RANK.indexOf(outsideCaller) > CALLER_RANK.indexOf(merged.outsideCaller))
      merged.outsideCaller = outsideCaller;
  }
  for (const step of merged.cfg.steps) {
    const sites: Site[] = [];
    for (const copy of copies) if (copy.sites[step.id]) sites.push(copy.sites[step.id]!);
    merged.sites.push(sites.length > 0 ? mergeSites(new Site(merged, step), sites) : undefined);
  }
}

function mergeSites(merged: Site, sites: readonly Site[]): Site {
  const all = <Item>(listOf: (site: Site) => Item[]): Item[] =>
    sites.length === 1
      ? listOf(sites[0])
      : sites.every((site) => listOf(site).length === 0)
        ? NO_EFFECTS
        : sites.flatMap(listOf);
  merged.refs = valuesIn(sites);
  merged.reads = distinct(all(({ reads }) => reads));
  merged.writes = distinct(all(({ writes }) => writes));
  merged.calls = all(({ calls }) => calls);
  merged.exports = all(({ exports }) => exports);
  merged.loads = all(({ loads }) => loads);
  merged.isFresh = true;
  for (const site of sites) {
    merged.mayThrow ||= site.mayThrow;
    merged.mayHang ||= site.mayHang;
    merged.mayExit ||= site.mayExit;
    merged.prints ||= site.prints;
    merged.usesArguments ||= site.usesArguments;
    merged.isFresh &&= site.isFresh;
    if (site.unknown !== 'none' && merged.unknown !== 'impure') merged.unknown = site.unknown;
    if (site.texts) merged.texts = [...(merged.texts ?? []), ...site.texts];
    for (const object of site.objects?.values() ?? [])
      (merged.objects ??= new Map()).set(String(merged.objects.size), object);
  }
  return merged;
}

function valuesIn(holders: readonly Holder[]): Refs {
  if (holders.length === 1) return holders[0].refs;
  const classes = holders.reduce((all, { refs }) => all | refs.classes, 0);
  return { classes, objects: [...new Set(holders.flatMap(({ refs }) => refs.objects))] };
}

/**
 * Lists each place once. If two accesses reach it through different steps, neither step is kept.
 */
function distinct(accesses: Access[]): Access[] {
  if (accesses.length < 2) return accesses;
  const byPlace = new Map<Access['place'], Access>();
  for (const access of accesses) {
    const { place, via } = access;
    byPlace.set(place, (byPlace.get(place) ?? access).via === via ? access : { place, via: null });
  }
  return [...byPlace.values()];
}

function mergedCalls(heap: Heap, site: Site): Call[] {
  const byCallee = new Map<Routine, Call[]>();
  for (const call of site.calls) {
    const callee = heap.routineOf(call.callee.body);
    const isSame = ({ timing, receiver, calleeStep, args }: Call): boolean =>
      timing === call.timing &&
      receiver === call.receiver &&
      calleeStep === call.calleeStep &&
      args?.length === call.args?.length;
    if (!byCallee.get(callee)?.some(isSame)) append(byCallee, callee, { ...call, site, callee });
  }
  return [...byCallee.values()].flat();
}
