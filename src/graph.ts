// The public entry `chariot-flow/graph`: the engine alone, for graphs from any source.

export type { VirtualEdge } from './graph/completion.js';
export {
  controlDependence,
  type ControlDependence,
  type ControlDependenceOptions,
  type DependenceKind,
} from './graph/control-dependence.js';
export {
  crownClosure,
  crowns,
  dominance,
  type Dominance,
  type DominanceForest,
  type DominanceKind,
} from './graph/dominance.js';
export {
  factoredGraph,
  type FactoredGraph,
  type FactoredRegion,
  type FactoringOptions,
} from './graph/factoring.js';
export type { Parents } from './graph/forest.js';
export { dominanceFrontiers, type DominanceFrontiers } from './graph/frontiers.js';
export {
  createGraph,
  type Edge,
  type EdgeSpec,
  type Graph,
  type GraphSpec,
} from './graph/graph.js';
export type { EdgeId, NodeId } from './graph/ids.js';
export type { CdgSpec } from './graph/reconstitution/cdg.js';
export type { CfgEdge } from './graph/reconstitution/construct-cfg.js';
export {
  reconstitute,
  type ReconstituteOptions,
  type Reconstitution,
  type SiblingOrder,
} from './graph/reconstitution/reconstitute.js';
export { regions, type Regions } from './graph/regions.js';
export {
  romanChariots,
  type ChariotsSpec,
  type RomanChariots,
  type ZoneEntry,
} from './graph/roman-chariots.js';
export { seseRegions, type SeseRegion } from './graph/sese.js';
export { GraphError, GraphLimitError } from './graph/validation.js';
