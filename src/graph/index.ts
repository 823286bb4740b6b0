export type { VirtualEdge } from './completion.js';
export { controlDependence, type ControlDependence, type ControlDependenceOptions, type DependenceKind } from './control-dependence.js';
export { createGraph, type Edge, type EdgeSpec, type Graph, type GraphSpec } from './graph.js';
export type { EdgeId, NodeId } from './ids.js';
export { GraphError } from './validation.js';
