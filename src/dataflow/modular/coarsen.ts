// Keeps a summary short, since it is played back at every call. A touch of all that a path reaches covers
// every touch below it, so many fine touches can be traded for one coarse one.
import { append } from '../../graph/maps.js';
import type { PathTouch } from './summary.js';
import { DEEP, type Source } from './things.js';

/** For each source, of reads and of writes. */
const MAX_TOUCHES = 16;

export function coarsen(touches: readonly PathTouch[]): PathTouch[] {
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

/** The source's own properties stay apart in any case: they are what tells one method of a class from another. */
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
