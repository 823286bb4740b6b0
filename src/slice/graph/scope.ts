// From criteria to the one function that is sliced, and the part of it that matters.
import { Horizon, type Side } from '../../cfg/horizon.js';
import type { LoweredFile } from '../../cfg/lowered-file.js';
import type { Body } from '../../syntax/binding/scope.js';
import { contains } from '../../syntax/tree/location.js';
import { stepsOf, type Target } from './seeds.js';

/** `export {}` is a criterion with no targets. It stands at the top level. */
export function innermostAround({ bodies }: LoweredFile, targets: readonly Target[]): Body {
  const encloses = (outer: Body, inner: Body | null): boolean => {
    while (inner && inner !== outer) inner = inner.parent;
    return inner !== null;
  };
  let body = targets[0]?.body ?? bodies[0];
  for (const other of targets) while (!encloses(body, other.body)) body = body.parent!;
  return body;
}

/**
 * Null where the criteria have no one place in the root: an export, or code in a function that can
 * run at any time.
 */
export function horizonOf(
  file: LoweredFile,
  root: Body,
  targets: readonly Target[],
  side: Side,
): Horizon | null {
  const own = targets.filter(({ body }) => body === root);
  const isPlaced = ({ ast, isExport }: Target): boolean =>
    !isExport && own.some((outer) => contains(outer.ast, ast));
  if (!targets.every(isPlaced)) return null;
  const cfg = file.slicingCfgOf(root);
  return new Horizon(
    cfg,
    own.flatMap((target) => stepsOf(cfg, target)),
    side,
  );
}
