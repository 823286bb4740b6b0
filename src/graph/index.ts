export type { VirtualEdge } from './completion.js';
export {
  controlDependence,
  type ControlDependence,
  type ControlDependenceOptions,
  type DependenceKind,
} from './control-dependence.js';
export {
  crownClosure,
  crowns,
  dominance,
  type Dominance,
  type DominanceForest,
  type DominanceKind,
} from './dominance.js';
export {
  factoredGraph,
  type FactoredGraph,
  type FactoredRegion,
  type FactoringOptions,
} from './factoring.js';
export type { Parents } from './forest.js';
export { dominanceFrontiers, type DominanceFrontiers } from './frontiers.js';
export { createGraph, type Edge, type EdgeSpec, type Graph, type GraphSpec } from './graph.js';
export type { EdgeId, NodeId } from './ids.js';
export type { CdgSpec } from './reconstitution/cdg.js';
export type { CfgEdge } from './reconstitution/construct-cfg.js';
export {
  reconstitute,
  type ReconstituteOptions,
  type Reconstitution,
  type SiblingOrder,
} from './reconstitution/reconstitute.js';
export { regions, type Regions } from './regions.js';
export {
  romanChariots,
  type ChariotsSpec,
  type RomanChariots,
  type ZoneEntry,
} from './roman-chariots.js';
export { seseRegions, type SeseRegion } from './sese.js';
export { GraphError, GraphLimitError } from './validation.js';
