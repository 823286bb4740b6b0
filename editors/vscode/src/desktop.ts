// The extension's entry on the desktop, where the analysis and the index run in Node workers.
import type { ExtensionContext } from 'vscode';
import { nodeThreads } from '../../../src/lsp/node-threads.js';
import { start } from './extension.js';

export { deactivate } from './extension.js';

export function activate(context: ExtensionContext): Promise<void> {
  return start(context, {
    startThread: nodeThreads(context.asAbsolutePath('dist/desktop-thread.js')),
    startIndexThread: nodeThreads(context.asAbsolutePath('dist/node-index-worker.js')),
  });
}
