// Checks many files: on this thread, or on workers where they pay for their start or a file could exhaust the heap.
import { once } from 'node:events';
import { statSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { setImmediate } from 'node:timers/promises';
import { getHeapStatistics } from 'node:v8';
import { Worker } from 'node:worker_threads';
import { ChariotError } from '../syntax/errors.js';
import {
  checkFile,
  failure,
  type CheckJob,
  type CheckTask,
  type FileResult,
} from './check-file.js';
import { STDIN } from './read-source.js';

/** Each worker compiles the analyser anew, which takes about as long as checking this much source. */
const BYTES_PER_WORKER = 1_500_000;
/** V8 compiles and collects on threads of its own, which need a core too. */
const CORES_PER_WORKER = 2;
/** More heap than a byte of minified code needs. */
const HEAP_PER_BYTE = 1000;

/** The results, in the order of the files. */
export async function* checkFiles(
  tasks: readonly CheckTask[],
  job: CheckJob,
  threads?: number,
): AsyncGenerator<FileResult> {
  const sizes = tasks.map(({ path }) => sizeOf(path));
  const total = sizes.reduce((sum, size) => sum + size, 0);
  const count = Math.min(
    tasks.length,
    threads ??
      Math.floor(Math.min(availableParallelism() / CORES_PER_WORKER, total / BYTES_PER_WORKER)),
  );
  const safeSize = getHeapStatistics().heap_size_limit / HEAP_PER_BYTE;
  const pool = new Pool(Math.max(count, 1), job);
  const delegated = tasks.map((task, index) =>
    task.path !== STDIN && (count > 1 || sizes[index] > safeSize) ? pool.check(task) : null,
  );
  for (const [index, task] of tasks.entries()) {
    // Giving way lets a closed pipe end the run.
    yield await (delegated[index] ?? setImmediate(checkFile(task, job)));
  }
}

function sizeOf(file: string): number {
  try {
    return statSync(file).size;
  } catch {
    // Reading it will say what is wrong.
    return 0;
  }
}

class Pool {
  readonly #job: CheckJob;
  readonly #tasks: { task: CheckTask; resolve: (result: FileResult) => void }[] = [];
  #next = 0;
  #vacancies: number;

  constructor(size: number, job: CheckJob) {
    this.#vacancies = size;
    this.#job = job;
  }

  check(task: CheckTask): Promise<FileResult> {
    return new Promise((resolve) => {
      this.#tasks.push({ task, resolve });
      if (this.#vacancies > 0) void this.#serve();
    });
  }

  /** A worker that dies takes only its own file with it. */
  async #serve(): Promise<void> {
    this.#vacancies--;
    let worker: Worker | undefined;
    while (this.#next < this.#tasks.length) {
      const { task, resolve } = this.#tasks[this.#next++];
      worker ??= new Worker(new URL('./check-worker.js', import.meta.url), {
        workerData: this.#job,
      });
      worker.postMessage(task);
      try {
        resolve((await once(worker, 'message'))[0] as FileResult);
      } catch (error) {
        const isOutOfMemory = (error as NodeJS.ErrnoException).code === 'ERR_WORKER_OUT_OF_MEMORY';
        const cause = isOutOfMemory
          ? new ChariotError(
              'limit',
              'out of memory; NODE_OPTIONS=--max-old-space-size=MB allows more',
              { filename: task.path },
            )
          : error;
        resolve(failure({ name: task.path }, cause, this.#job));
        worker = undefined;
      }
    }
    this.#vacancies++;
    await worker?.terminate();
  }
}
