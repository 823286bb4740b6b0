// The project index for one run of `chariot check`. The index reads a whole package before the
// first of its files is checked, so the files that are still to be checked stay parsed, as far as
// the heap allows.
import { basename, resolve } from 'node:path';
import { getHeapStatistics } from 'node:v8';
import { LoweredFile } from '../../cfg/lowered-file.js';
import { usesIndex } from '../../checks/catalogue.js';
import { readInput } from '../../files/read-input.js';
import { STDIN } from '../../files/read-source.js';
import { DiskProject, realPathOf } from '../../loader/disk-project.js';
import { statsOf } from '../../loader/stamp.js';
import type { Workspace } from '../../loader/workspace.js';
import { outlineOf } from '../../project/outline/build.js';
import type { Outline } from '../../project/outline/outline.js';
import { parseInput, type Input } from '../../syntax/source/input.js';
import { safeSizeFor, sizeOf } from '../shell/room.js';
import type { CheckJob, CheckTask } from './check-file.js';
import type { OutlineCache } from './outline-cache.js';

/** Files are kept up to this many characters in all, and up to a share of the heap. */
const MAX_KEPT = 6_000_000;
const HEAP_PER_CHARACTER = 500;

export class CheckedProject {
  readonly #job: CheckJob;
  readonly #project: DiskProject;
  /** The path by which each file that is still to be checked was named, by its real path. */
  readonly #pending = new Map<string, string>();
  readonly #kept = new Map<string, { input: Input; file: LoweredFile }>();
  readonly #faults: string[] = [];
  readonly #safeSize = safeSizeFor('findings');
  #room = Math.min(MAX_KEPT, getHeapStatistics().heap_size_limit / HEAP_PER_CHARACTER);

  constructor(
    tasks: readonly CheckTask[],
    job: CheckJob,
    workspace: Workspace,
    cache: OutlineCache | undefined,
  ) {
    this.#job = job;
    this.#project = new DiskProject('.', {
      workspace,
      sourceType: job.input.sourceType,
      outline: (input, key) =>
        cache ? cache.outlineOf(input.name, key, () => this.#outline(input)) : this.#outline(input),
    });
    for (const { path } of tasks) {
      const real = realPathOf(resolve(path));
      // A link under another name may be read in another syntax.
      if (basename(real) === basename(path)) this.#pending.set(real, path);
    }
  }

  /** For standard error. */
  get problems(): string[] {
    return [...this.#project.workspace.problems, ...this.#faults];
  }

  /** The task with its links, and with the text that they fit, since the file may change. */
  linked(task: CheckTask): CheckTask {
    if (task.links !== undefined || !usesIndex(task.options)) return task;
    const input = this.#read(task.path);
    if (!input) return task;
    try {
      return { ...task, input, links: this.#project.linksOf(input.name, input.source) };
    } catch (error) {
      this.#faults.push(
        `${input.name}: internal error: ${String(error)}; it was checked by itself`,
      );
      return { ...task, input, links: null };
    }
  }

  /** The file, if the index has parsed this very input. It is given out once. */
  take({ path, input }: CheckTask): LoweredFile | undefined {
    const kept = this.#kept.get(path);
    if (!kept) return undefined;
    this.#kept.delete(path);
    this.#room += kept.input.source.length;
    const isSame =
      kept.input.source === input?.source && kept.input.sourceType === input.sourceType;
    return isSame ? kept.file : undefined;
  }

  /** For a run whose files are checked on other threads. */
  keepNothing(): void {
    this.#pending.clear();
    this.#kept.clear();
  }

  /** Null for a file that is a project by itself. */
  #read(path: string): Input | null {
    const { input } = this.#job;
    // Reading a pipe here would leave nothing for the check.
    const hasPlace = path === STDIN ? input.stdinFilename !== undefined : statsOf(path)?.isFile();
    try {
      return hasPlace && sizeOf(path) <= this.#safeSize ? readInput(path, input) : null;
    } catch {
      // The check will say why it cannot be read.
      return null;
    }
  }

  #outline(input: Input): Outline {
    const path = this.#pending.get(input.name);
    const file = new LoweredFile(parseInput({ ...input, name: path ?? input.name }));
    const outline = outlineOf(file);
    // A check that parses the file anew would not see the notices of the outline.
    const isWanted = path !== undefined && file.notices.length === 0 && !this.#kept.has(path);
    if (isWanted && input.source.length <= this.#room) {
      this.#kept.set(path, { input, file });
      this.#room -= input.source.length;
    }
    return outline;
  }
}
