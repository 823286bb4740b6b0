// The language server's threads and files, in Node.
import { readFile } from 'node:fs/promises';
import { fileURLToPath } from 'node:url';
import { decode } from '../files/read-source.js';
import type { Host } from './host.js';
import { nodeThreads } from './node-threads.js';

/** The scripts are node-worker.ts and node-index-worker.ts, as they were built. */
export function nodeHost(workerScript: URL, indexScript: URL): Host {
  return {
    startThread: nodeThreads(workerScript),
    startIndexThread: nodeThreads(indexScript),
    async readFile(uri) {
      try {
        return decode(await readFile(fileURLToPath(uri)));
      } catch {
        return null;
      }
    },
  };
}
