// The project index for one run of `chariot check`. The index reads a whole package before the first
// of its files is checked, so the files that are still to be checked stay parsed, as far as the heap allows.
import { resolve } from 'node:path';
import { getHeapStatistics } from 'node:v8';
import { LoweredFile } from '../../cfg/lowered-file.js';
import { readInput } from '../../files/read-input.js';
import { STDIN } from '../../files/read-source.js';
import { DiskProject, realPathOf } from '../../loader/disk-project.js';
import { outlineOf } from '../../project/outline/build.js';
import type { Outline } from '../../project/outline/outline.js';
import { parseInput } from '../../syntax/source/input.js';
import type { Links } from '../../values/surroundings/facts.js';
import type { CheckJob, CheckTask, Parsed } from './check-file.js';

/** Files are kept up to this many characters in all, and up to a share of the heap. */
const MAX_KEPT = 6_000_000;
const HEAP_PER_CHARACTER = 500;

export class CheckedProject {
  readonly #job: CheckJob;
  readonly #project = new DiskProject('.', (path) => this.#outline(path));
  /** The path by which each file that is still to be checked was named, by its real path. */
  readonly #pending = new Map<string, string>();
  readonly #kept = new Map<string, Parsed>();
  #room = Math.min(MAX_KEPT, getHeapStatistics().heap_size_limit / HEAP_PER_CHARACTER);

  constructor(tasks: readonly CheckTask[], job: CheckJob) {
    this.#job = job;
    for (const { path } of tasks) this.#pending.set(realPathOf(resolve(path)), path);
  }

  linksOf(path: string): Links | null {
    return path === STDIN ? null : this.#project.linksOf(path);
  }

  /** The file, if the index has parsed it. It is given out once. */
  take(path: string): Parsed | undefined {
    const parsed = this.#kept.get(path);
    this.#kept.delete(path);
    this.#room += parsed?.input.source.length ?? 0;
    return parsed;
  }

  #outline(real: string): Outline {
    const path = this.#pending.get(real);
    const input = readInput(path ?? real, this.#job.input);
    const file = new LoweredFile(parseInput(input));
    const outline = outlineOf(file);
    if (path !== undefined && input.source.length <= this.#room) {
      this.#kept.set(path, { input, file });
      this.#room -= input.source.length;
    }
    return outline;
  }
}
