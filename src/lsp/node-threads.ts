// Starts the language server's threads as Node's workers.
import { Worker } from 'node:worker_threads';
import type { ThreadStarter } from './host.js';

export function nodeThreads(script: string | URL): ThreadStarter {
  return (onReply, onFailure) => {
    const worker = new Worker(script)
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
  };
}
