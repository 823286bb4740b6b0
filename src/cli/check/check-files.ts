// Checks many files. Workers are used when there is enough work to repay starting them, or when a
// file needs more stack or heap than is safe on this thread.
import { once } from 'node:events';
import { availableParallelism } from 'node:os';
import { setImmediate } from 'node:timers/promises';
import { Worker } from 'node:worker_threads';
import { nameOf } from '../../files/read-input.js';
import { TOO_DEEP } from '../../syntax/source/errors.js';
import { tuneCompilerFor } from '../shell/compiler.js';
import { causeOfDeath, safeSizeFor, sizeOf, WORKER_LIMITS } from '../shell/room.js';
import {
  checkFile,
  failure,
  type CheckJob,
  type CheckTask,
  type FileResult,
} from './check-file.js';
import type { CheckedProject } from './project.js';

/**
 * Each worker compiles the analyser anew, which takes about as long as checking this much source.
 */
const BYTES_PER_WORKER = 1_500_000;
/** V8 compiles and collects on threads of its own, which need a core too. */
const CORES_PER_WORKER = 2;

/** The results, in the order of the files. */
export async function* checkFiles(
  tasks: readonly CheckTask[],
  job: CheckJob,
  project: CheckedProject | null,
  threads?: number,
): AsyncGenerator<FileResult> {
  const sizes = tasks.map(({ path }) => sizeOf(path));
  const total = sizes.reduce((sum, size) => sum + size, 0);
  tuneCompilerFor(total);
  const count = Math.min(
    tasks.length,
    threads ??
      Math.floor(Math.min(availableParallelism() / CORES_PER_WORKER, total / BYTES_PER_WORKER)),
  );
  const safeSize = safeSizeFor('findings');
  const pool = new Pool(Math.max(count, 1), job);
  if (count > 1) project?.keepNothing();
  const linked = (task: CheckTask): CheckTask => project?.linked(task) ?? task;
  const delegated = tasks.map((task, index) =>
    count > 1 || sizes[index] > safeSize ? pool.check(linked(task)) : null,
  );
  const checkHere = async (task: CheckTask): Promise<FileResult> => {
    // Yielding to the event loop lets a closed pipe end the run.
    const result = await setImmediate(checkFile(task, job, project?.take(task)));
    return result.error?.message === TOO_DEEP ? pool.check(task) : result;
  };
  for (const [index, task] of tasks.entries())
    yield await (delegated[index] ?? checkHere(linked(task)));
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
        resourceLimits: WORKER_LIMITS,
      });
      worker.postMessage(task);
      try {
        resolve((await once(worker, 'message'))[0] as FileResult);
      } catch (error) {
        const name = nameOf(task.path, this.#job.input);
        resolve(failure({ name }, causeOfDeath(error, name), this.#job));
        worker = undefined;
      }
    }
    this.#vacancies++;
    await worker?.terminate();
  }
}
