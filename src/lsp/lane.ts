// One thread, and the jobs that wait for it. It runs one at a time, so that a job which has gone
// stale need never start.
import type { Job, Reply } from './analyser.js';
import type { Host, Thread } from './host.js';

/** A job that has run this long is worth the price of a new thread. */
const SLOW_MS = 1500;
const LIMIT_MS = 60_000;

export interface Task {
  readonly job: Job;
  /** Only the first call counts. */
  readonly finish: (reply: Reply) => void;
  isCancelled: boolean;
}

export class Lane {
  readonly #host: Host;
  readonly #onSlow: (uri: string) => void;
  #thread: Thread | undefined;
  #waiting: Task[] = [];
  #running: Task | undefined;
  #isSlow = false;
  #timer: ReturnType<typeof setTimeout> | undefined;

  constructor(host: Host, onSlow: (uri: string) => void) {
    this.#host = host;
    this.#onSlow = onSlow;
  }

  get isIdle(): boolean {
    return this.#running === undefined;
  }

  add(task: Task): void {
    this.#waiting.push(task);
    this.#next();
  }

  /** Takes out the waiting tasks of all other documents. */
  leaveTo(uri: string): Task[] {
    const others = this.#waiting.filter(({ job }) => job.uri !== uri);
    this.#waiting = this.#waiting.filter(({ job }) => job.uri === uri);
    return others;
  }

  /**
   * Matching tasks get an empty answer at once. A running job is left to end, unless it is slow.
   */
  cancel(matches: (task: Task) => boolean): void {
    for (const task of [...this.#waiting, this.#running]) {
      if (!task || !matches(task)) continue;
      task.isCancelled = true;
      task.finish({});
    }
    this.#waiting = this.#waiting.filter(({ isCancelled }) => !isCancelled);
    if (this.#running?.isCancelled && this.#isSlow) this.#abort({});
  }

  close(): void {
    this.cancel(() => true);
    this.#abort({});
  }

  #next(): void {
    if (this.#running || this.#waiting.length === 0) return;
    // Diagnostics go last, since the user is waiting for every other kind of answer.
    const index = this.#waiting.findIndex(({ job }) => job.question !== 'diagnostics');
    [this.#running] = this.#waiting.splice(Math.max(index, 0), 1);
    this.#timer = setTimeout(() => this.#noteSlow(), SLOW_MS);
    (this.#thread ??= this.#start()).post(this.#running.job);
  }

  #start(): Thread {
    // A thread that was replaced may still be heard from.
    const thread: Thread = this.#host.startThread(
      (reply) => thread === this.#thread && this.#end(reply as Reply),
      (failure) => thread === this.#thread && this.#abort({ failure }),
    );
    return thread;
  }

  #noteSlow(): void {
    const { job, isCancelled } = this.#running!;
    if (isCancelled) return this.#abort({});
    this.#isSlow = true;
    const failure = `the analysis took more than ${LIMIT_MS / 1000} seconds`;
    this.#timer = setTimeout(() => this.#abort({ failure }), LIMIT_MS - SLOW_MS);
    this.#onSlow(job.uri);
  }

  #abort(reply: Reply): void {
    this.#thread?.terminate();
    this.#thread = undefined;
    this.#end(reply);
  }

  #end(reply: Reply): void {
    clearTimeout(this.#timer);
    this.#running?.finish(reply);
    this.#running = undefined;
    this.#isSlow = false;
    this.#next();
  }
}
