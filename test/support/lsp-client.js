// Talks to `chariot lsp --stdio` as an editor does. Plain JavaScript, since the benchmark uses it
// too.
import { spawn } from 'node:child_process';
import { EventEmitter, once } from 'node:events';
import { fileURLToPath } from 'node:url';
import { createMessageConnection } from 'vscode-languageserver/node';

const main = fileURLToPath(new URL('../../dist/src/cli/main.js', import.meta.url));

export async function startServer(params = {}, nodeFlags = []) {
  const child = spawn(process.execPath, [...nodeFlags, main, 'lsp', '--stdio'], {
    stdio: ['pipe', 'pipe', 'inherit'],
  });
  const connection = createMessageConnection(child.stdout, child.stdin);
  const published = new EventEmitter();
  const shown = [];
  const versions = new Map();
  connection.onNotification('textDocument/publishDiagnostics', (each) =>
    published.emit(each.uri, each),
  );
  connection.onNotification('window/showMessage', ({ message }) => shown.push(message));
  connection.onRequest('client/registerCapability', () => null);
  connection.listen();
  await connection.sendRequest('initialize', {
    processId: null,
    rootUri: null,
    capabilities: {},
    ...params,
  });
  await connection.sendNotification('initialized', {});

  /** The next diagnostics of a document, for its present version. */
  const diagnosticsOf = async (uri) => {
    for (;;) {
      const [{ version, diagnostics }] = await once(published, uri);
      if (version === versions.get(uri)) return diagnostics;
    }
  };
  const notify = (method, details) => void connection.sendNotification(method, details);
  return {
    child,
    connection,
    published,
    shown,
    notify,
    diagnosticsOf,
    open(uri, text, languageId = 'javascript') {
      versions.set(uri, 1);
      notify('textDocument/didOpen', { textDocument: { uri, text, languageId, version: 1 } });
      return diagnosticsOf(uri);
    },
    edit(uri, change) {
      versions.set(uri, versions.get(uri) + 1);
      notify('textDocument/didChange', {
        textDocument: { uri, version: versions.get(uri) },
        contentChanges: [change],
      });
      return diagnosticsOf(uri);
    },
    ask: (method, uri, details) =>
      connection.sendRequest(method, { textDocument: { uri }, ...details }),
    /** Gives the exit code. */
    async stop() {
      await connection.sendRequest('shutdown');
      notify('exit');
      const [code] = await once(child, 'exit');
      connection.dispose();
      return code;
    },
  };
}
