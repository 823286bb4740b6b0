// This file holds the worklist of the points-to analysis. A site is evaluated whole, and again when
// anything that it looked at changes. For that to end, the sets of values must only grow.
import type { Site, Watched } from '../../model/memory.js';

export class Solver {
  /** How often a site has looked at something. That measures the work so far. */
  looks = 0;
  readonly #queue: Site[] = [];
  #next = 0;

  enqueue(site: Site): void {
    if (site.isQueued) return;
    site.isQueued = true;
    this.#queue.push(site);
  }

  /** The site that has waited longest, if any. */
  take(): Site | undefined {
    const site = this.#queue[this.#next++];
    if (site) site.isQueued = false;
    else this.#queue.length = this.#next = 0;
    return site;
  }

  watch(watched: Watched, site: Site): void {
    this.looks++;
    if ((watched.firstWatcher ??= site) !== site) (watched.laterWatchers ??= new Set()).add(site);
  }

  changed(watched: Watched): void {
    if (watched.firstWatcher) this.enqueue(watched.firstWatcher);
    if (watched.laterWatchers) for (const site of watched.laterWatchers) this.enqueue(site);
  }
}
