// The text report of one file. A reason in another file gets a small frame of its own, which is
// drawn only now: that file's lines may change while a cached result stays valid.
import { cached } from '../../collections/maps.js';
import { readSource } from '../../files/read-source.js';
import { Frames, paintFor } from '../../render/frames.js';
import type { CheckJob, FileResult } from './check-file.js';

export function printedFrames({ frames, findings }: FileResult, { hasColor }: CheckJob): string {
  const others = new Map<string, Frames | null>();
  const framesOf = (file: string): Frames | null =>
    cached(others, file, () => {
      try {
        return new Frames(readSource(file), paintFor(hasColor));
      } catch {
        // The message names the place too.
        return null;
      }
    });
  return frames
    .map((own, index) => {
      const { reasons } = findings[index];
      const files = new Set(reasons.flatMap(({ file }) => file ?? []));
      const elsewhere = [...files].map((file) => {
        const places = reasons.filter((reason) => reason.file === file);
        return framesOf(file)?.ofReasons(file, places) ?? '';
      });
      return `${own}${elsewhere.join('')}\n`;
    })
    .join('');
}
