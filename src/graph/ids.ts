// The types of the engine's ids. Their optional tags keep one kind from being passed as another,
// and still accept a plain number.
export type NodeId = number & { readonly idKind?: 'node' };
export type EdgeId = number & { readonly idKind?: 'edge' };
export type RouteId = number & { readonly idKind?: 'route' };

/** "No such id", in tables of ids. */
export const NONE = -1;
