// `chariot lsp`: runs the language server on standard input and output.
import { createConnection } from 'vscode-languageserver/node';
import { nodeHost } from '../../lsp/node-host.js';
import { serve } from '../../lsp/server.js';

export function lsp(): void {
  const host = nodeHost(
    new URL('./lsp-worker.js', import.meta.url),
    new URL('./lsp-index-worker.js', import.meta.url),
  );
  serve(createConnection(process.stdin, process.stdout), host);
}
