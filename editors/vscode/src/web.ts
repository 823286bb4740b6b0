// The extension's entry on the web, where the analysis runs in a web worker. The project index
// needs a synchronous disk, so here each file is a project by itself.
import { Uri, type ExtensionContext } from 'vscode';
import type { ThreadStarter } from '../../../src/lsp/host.js';
import { start } from './extension.js';

export { deactivate } from './extension.js';

export function activate(context: ExtensionContext): Promise<void> {
  const script = Uri.joinPath(context.extensionUri, 'dist/web-thread.js').toString(true);
  const startThread: ThreadStarter = (onReply, onFailure) => {
    const worker = new Worker(script);
    worker.onmessage = ({ data }) => onReply(data);
    worker.onerror = ({ message }) => onFailure(message);
    return { post: (message) => worker.postMessage(message), terminate: () => worker.terminate() };
  };
  return start(context, { startThread });
}
