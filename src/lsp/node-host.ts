// The language server's threads and files, in Node.
import { readFile } from 'node:fs/promises';
import { fileURLToPath } from 'node:url';
import { Worker } from 'node:worker_threads';
import { decode } from '../files/read-source.js';
import type { Host } from './host.js';

/** `workerScript` is node-worker.ts, as it was built. */
export function nodeHost(workerScript: string | URL): Host {
  return {
    startThread(onReply, onFailure) {
      const worker = new Worker(workerScript)
        .on('message', onReply)
        .on('error', ({ code, message }: NodeJS.ErrnoException) =>
          onFailure(
            code === 'ERR_WORKER_OUT_OF_MEMORY' ? 'it needs more memory than there is' : message,
          ),
        );
      return {
        post: (message) => worker.postMessage(message),
        terminate: () => void worker.terminate(),
      };
    },
    async readFile(uri) {
      try {
        return decode(await readFile(fileURLToPath(uri)));
      } catch {
        return null;
      }
    },
  };
}
