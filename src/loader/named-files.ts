// The other files that a file's links speak of.
import type { Links } from '../values/surroundings/facts.js';

/** It finds each place wherever it lies, so a new kind of fact needs no change here. */
export function filesNamedIn(links: Links | null): Set<string> {
  const files = new Set<string>();
  const parts = new Set<object>(links?.values());
  for (const part of parts)
    for (const [key, value] of Object.entries(part) as [string, unknown][]) {
      if (key === 'file' && typeof value === 'string') files.add(value);
      else if (typeof value === 'object' && value !== null) parts.add(value);
    }
  return files;
}
