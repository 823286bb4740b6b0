// The extension's entry on the web, where the analysis runs in a web worker.
import { Uri, type ExtensionContext } from 'vscode';
import { start } from './extension.js';

export { deactivate } from './extension.js';

export function activate(context: ExtensionContext): Promise<void> {
  const script = Uri.joinPath(context.extensionUri, 'dist/web-thread.js').toString(true);
  return start(context, (onReply, onFailure) => {
    const worker = new Worker(script);
    worker.onmessage = ({ data }) => onReply(data);
    worker.onerror = ({ message }) => onFailure(message);
    return { post: (message) => worker.postMessage(message), terminate: () => worker.terminate() };
  });
}
