// Keeps Ctrl-C and its kin from stopping a write half done. Only the main thread can listen for
// them.
import { parentPort } from 'node:worker_threads';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** One shared cell, which the main thread sets once it holds the signals. */
export type SignalRequest = Int32Array;

/** Holds them for the rest of the run, so the write must be its last work. */
export function holdSignals(request?: SignalRequest): void {
  if (parentPort) {
    const answer: SignalRequest = new Int32Array(new SharedArrayBuffer(4));
    parentPort.postMessage(answer);
    Atomics.wait(answer, 0, 0);
    return;
  }
  // While a signal has a listener, it does not end the process.
  for (const signal of SIGNALS) process.on(signal, () => {});
  if (!request) return;
  Atomics.store(request, 0, 1);
  Atomics.notify(request, 0);
}
