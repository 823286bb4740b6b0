// The page's side of its connection to the analysis worker.
import type { Session } from './session.js';

interface Request {
  readonly method: keyof Session;
  readonly argument: unknown;
  readonly resolve: (result: never) => void;
  readonly reject: (error: Error) => void;
}

/**
 * Asks the worker one thing at a time. A newer question of the same kind replaces an older one,
 * which is never answered.
 */
export class Client {
  readonly #worker: Worker;
  readonly #waiting = new Map<keyof Session, Request>();
  #running: Request | undefined;
  #failure: Error | undefined;

  constructor(workerSource: string) {
    this.#worker = new Worker(
      URL.createObjectURL(new Blob([workerSource], { type: 'text/javascript' })),
    );
    this.#worker.onmessage = ({ data }: MessageEvent<{ result: never; error?: string }>) => {
      const request = this.#running!;
      this.#running = undefined;
      if (data.error !== undefined) request.reject(new Error(data.error));
      else if (!this.#waiting.has(request.method)) request.resolve(data.result);
      this.#next();
    };
    this.#worker.onerror = ({ message }) => {
      this.#failure = new Error(
        `The analyser could not run in this browser${message ? `: ${message}` : ''}`,
      );
      this.#running?.reject(this.#failure);
    };
  }

  ask<Method extends keyof Session>(
    method: Method,
    argument: Parameters<Session[Method]>[0],
  ): Promise<ReturnType<Session[Method]>> {
    if (this.#failure) return Promise.reject(this.#failure);
    return new Promise((resolve, reject) => {
      this.#waiting.set(method, { method, argument, resolve, reject });
      this.#next();
    });
  }

  #next(): void {
    const [request] = this.#waiting.values();
    if (this.#running || !request) return;
    this.#waiting.delete(request.method);
    this.#running = request;
    this.#worker.postMessage({ method: request.method, argument: request.argument });
  }
}
