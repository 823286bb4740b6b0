// This file keeps a summary short, since it is applied at every call. A touch of all that a path
// reaches covers every touch below it, so many fine touches can be traded for one coarse one. The
// result must cover all that the original did.
import { append } from '../../collections/maps.js';
import type { Path, PathTouch, Summary } from './summary.js';
import { DEEP, type Source } from './things.js';

/** For each source, of reads and of writes. */
const MAX_TOUCHES = 12;
const MAX_PATHS = 3;
const MAX_STORES = 10;

export function coarsenTouches(touches: readonly PathTouch[]): PathTouch[] {
  return [false, true].flatMap((isWrite) => {
    const bySource = new Map<Source, PathTouch[]>();
    for (const touch of touches)
      if (touch.isWrite === isWrite) append(bySource, touch.path.source, touch);
    return [...bySource.values()].flatMap((group) => {
      let kept = withoutCovered(group);
      for (let depth = 2; depth >= 0 && kept.length > MAX_TOUCHES; depth--)
        kept = withoutCovered(kept.map((touch) => cutTo(touch, depth)));
      return kept;
    });
  });
}

/**
 * The source's own properties stay apart in any case: they are what tells one method of a class
 * from another.
 */
function cutTo(touch: PathTouch, depth: number): PathTouch {
  const { source, keys, isWithin } = touch.path;
  if (keys.length < depth || (depth === 0 && !(isWithin && keys.length === 0))) return touch;
  return {
    path: { source, keys: keys.slice(0, depth), isWithin: true },
    key: DEEP,
    isWrite: touch.isWrite,
  };
}

function withoutCovered(touches: readonly PathTouch[]): PathTouch[] {
  const idOf = (keys: readonly string[]): string => keys.join('\n');
  const deep = new Map<string, PathTouch>();
  for (const touch of touches) if (touch.key === DEEP) deep.set(idOf(touch.path.keys), touch);
  if (deep.size === 0) return [...touches];
  return touches.filter((touch) => {
    const { keys } = touch.path;
    for (let length = 0; length <= keys.length; length++) {
      const cover = deep.get(idOf(keys.slice(0, length)));
      if (cover) return cover === touch;
    }
    return true;
  });
}

/** The paths of one value. Of many, only the first keys are kept, or else only the sources. */
export function coarsenPaths(paths: readonly Path[]): readonly Path[] {
  for (let depth = 1; depth >= 0 && paths.length > MAX_PATHS; depth--) {
    const distinct: Path[] = [];
    for (const { source, keys, isWithin } of paths) {
      const cut = { source, keys: keys.slice(0, depth), isWithin: isWithin || keys.length > depth };
      const isSame = (other: Path): boolean =>
        other.source === source && other.keys[0] === cut.keys[0] && other.isWithin === cut.isWithin;
      if (!distinct.some(isSame)) distinct.push(cut);
    }
    paths = distinct;
  }
  return paths;
}

/** Of many stores, all that is left is which source keeps what. */
export function coarsenStores(stores: Summary['stores']): Summary['stores'] {
  if (stores.length <= MAX_STORES) return stores;
  const bySource = new Map<Source, Path[]>();
  for (const { target, values } of stores)
    for (const path of values) append(bySource, target.source, path);
  return [...bySource].map(([source, values]) => ({
    target: { source, keys: [], isWithin: false },
    key: null,
    values: coarsenPaths(values),
  }));
}
