// Ordinary documents share one thread. A large or slow one gets its own, so that it delays no
// other.
import type { CancellationToken } from 'vscode-languageserver';
import type { Job, Question, Reply } from './analyser.js';
import type { Host } from './host.js';
import { Lane, type Task } from './lane.js';

/** In characters. A longer text would keep the others waiting for a good part of a second. */
const MAX_SHARED_LENGTH = 300_000;
/** In a browser, a thread that runs out of memory takes the whole editor with it. */
const MAX_LENGTH = 5_000_000;
const MAX_IDLE_LANES = 2;

export class Scheduler {
  readonly #host: Host;
  readonly #own = new Map<string, Lane>();
  #shared: Lane;

  constructor(host: Host) {
    this.#host = host;
    this.#shared = this.#newLane();
  }

  ask<Name extends Question>(job: Job<Name>, token?: CancellationToken): Promise<Reply<Name>> {
    const { uri, input } = job;
    const { length } = input.source;
    if (length > MAX_LENGTH)
      return Promise.resolve({
        failure: `it has ${length} characters, and the limit in an editor is ${MAX_LENGTH}`,
      });
    if (length > MAX_SHARED_LENGTH && !this.#own.has(uri)) this.#dedicate(uri, this.#newLane());
    return new Promise((resolve) => {
      const task: Task = { job, finish: resolve, isCancelled: false };
      token?.onCancellationRequested(() => this.#laneOf(uri).cancel((each) => each === task));
      this.#laneOf(uri).add(task);
    });
  }

  /** Cancels a document's jobs: all of them, or only those that ask `question`. */
  cancel(uri: string, question?: Question): void {
    this.#laneOf(uri).cancel(
      ({ job }) => job.uri === uri && (question ?? job.question) === job.question,
    );
  }

  forget(uri: string): void {
    this.cancel(uri);
    this.#own.get(uri)?.close();
    this.#own.delete(uri);
  }

  close(): void {
    for (const lane of [this.#shared, ...this.#own.values()]) lane.close();
  }

  #laneOf(uri: string): Lane {
    return this.#own.get(uri) ?? this.#shared;
  }

  #newLane(): Lane {
    const lane: Lane = new Lane(this.#host, (uri) => {
      if (lane !== this.#shared) return;
      this.#shared = this.#newLane();
      for (const task of lane.leaveTo(uri)) this.#shared.add(task);
      this.#dedicate(uri, lane);
    });
    return lane;
  }

  #dedicate(uri: string, lane: Lane): void {
    const idle = [...this.#own].filter(([, { isIdle }]) => isIdle);
    for (const [other] of idle.slice(0, -MAX_IDLE_LANES)) this.forget(other);
    this.#own.get(uri)?.close();
    this.#own.set(uri, lane);
  }
}
