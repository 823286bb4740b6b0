// The extension's entry on the desktop, where the analysis runs in a Node worker.
import { Worker } from 'node:worker_threads';
import type { ExtensionContext } from 'vscode';
import { start } from './extension.js';

export { deactivate } from './extension.js';

export function activate(context: ExtensionContext): Promise<void> {
  const script = context.asAbsolutePath('dist/desktop-thread.js');
  return start(context, (onReply, onFailure) => {
    const worker = new Worker(script);
    worker.on('message', onReply);
    worker.on('error', ({ message }) => onFailure(message));
    return {
      post: (message) => worker.postMessage(message),
      terminate: () => void worker.terminate(),
    };
  });
}
