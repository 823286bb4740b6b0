// The language server with the project's other files in view.
import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, onTestFinished, test } from 'vitest';
import { analyzeProject } from '../../src/project.js';
import { folderWith } from '../support/cli.js';
import { startServer } from '../support/lsp-client.js';
import { MIXIN, PAGES, PLAIN_PAGES, ROUTE, SHOP } from '../support/shop.js';

async function editorOf(files: Record<string, string>) {
  const cwd = folderWith({ ...files, 'chariot.config.json': '{ "preset": "bugs" }' });
  const server = await startServer({ rootUri: pathToFileURL(cwd).href });
  onTestFinished(async () => expect(await server.stop()).toBe(0));
  const uriOf = (name: string) => pathToFileURL(join(cwd, name)).href;
  const shown = new Map();
  const open = (name: string) => {
    server.published.on(uriOf(name), ({ diagnostics }) => shown.set(name, diagnostics));
    return server.open(uriOf(name), files[name]);
  };
  const expectShown = (name: string) => expect.poll(() => shown.get(name), { timeout: 60_000 });
  return { cwd, server, uriOf, open, expectShown };
}

test('a document gets the findings of the whole project', async () => {
  const { cwd, open, expectShown } = await editorOf(MIXIN);
  const [{ message }] = analyzeProject({ cwd }).findings('tags.js', { preset: 'bugs' });
  await open('tags.js');
  await expectShown('tags.js').toMatchObject([{ message }]);
});

test('a reason in another file has its URI, and the finding its quick fix', async () => {
  const route = ROUTE.replace('export function', 'export async function');
  const { server, uriOf, open, expectShown } = await editorOf({ ...SHOP, 'route.js': route });
  await open('route.js');
  const location = { uri: uriOf('pages.js'), range: { start: { line: 0 } } };
  await expectShown('route.js').toMatchObject([{ relatedInformation: [{ location }] }]);
  const range = { start: { line: 2, character: 0 }, end: { line: 3, character: 0 } };
  const [{ edit }] = await server.ask('textDocument/codeAction', uriOf('route.js'), { range });
  expect(edit.changes[uriOf('route.js')][0].newText).toContain('await');
});

test('an edit to a callee updates its callers, whether it is saved or not', async () => {
  const { cwd, server, uriOf, open, expectShown } = await editorOf(SHOP);
  const uri = uriOf('pages.js');
  await open('route.js');
  await expectShown('route.js').toHaveLength(1);
  await open('pages.js');
  await server.edit(uri, { text: PLAIN_PAGES });
  await expectShown('route.js').toHaveLength(0);
  server.notify('textDocument/didClose', { textDocument: { uri } });
  await expectShown('route.js').toHaveLength(1);

  const path = join(cwd, 'pages.js');
  for (const [change, count] of [
    [() => writeFileSync(path, PLAIN_PAGES), 0],
    [() => writeFileSync(path, PAGES), 1],
    [() => rmSync(path), 0],
    [() => writeFileSync(path, PAGES), 1],
  ] as const) {
    change();
    server.notify('workspace/didChangeWatchedFiles', { changes: [{ uri, type: 2 }] });
    await expectShown('route.js').toHaveLength(count);
  }
});
