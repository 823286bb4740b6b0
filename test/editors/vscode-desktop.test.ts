// Runs the desktop bundle in plain Node, against a stand-in for VS Code that has one open document.
import { once } from 'node:events';
import { readFileSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { compileFunction } from 'node:vm';
import { Worker } from 'node:worker_threads';
import { expect, onTestFinished, test } from 'vitest';
import { CancellationTokenSource } from 'vscode-languageserver';
import { folderWith } from '../support/cli.js';
import { PAGES, ROUTE } from '../support/shop.js';
import { buildExtension } from './built-extension.js';

/** Can be called, constructed and extended, and has every property but `then`. */
function anything(known: object = {}) {
  return new Proxy(function () {}, {
    get: (target, key) => {
      if (key in known) return known[key];
      if (key === 'then' || typeof key === 'symbol') return undefined;
      return key in target ? target[key] : anything();
    },
    set: (_target, key, value, receiver) =>
      Reflect.defineProperty(receiver, key, { value, writable: true, configurable: true }),
    apply: () => anything(),
    construct: (_target, _args, subclass) => Object.create(subclass.prototype),
  });
}

class Emitter {
  readonly #listeners: ((event: unknown) => void)[] = [];
  readonly event = (listener: (event: unknown) => void) => {
    this.#listeners.push(listener);
    return anything();
  };
  fire(event: unknown): void {
    for (const listener of this.#listeners) listener(event);
  }
  dispose(): void {}
}

class Range {
  readonly start: { line: number; character: number };
  readonly end: { line: number; character: number };
  constructor(line: number, character: number, endLine: number, endCharacter: number) {
    this.start = { line, character };
    this.end = { line: endLine, character: endCharacter };
  }
}

test('the desktop bundle starts its server and its thread, and fades code', async () => {
  const folder = buildExtension();
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const text = 'function f(a) {\n  log(0);\n  return a;\n}\n';
  const uri = { scheme: 'file', toString: () => 'file:///project/a.js' };
  const document = { uri, languageId: 'javascript', version: 1, getText: () => text };
  const actions = new Map<string, () => void>();
  let faded: Range[] = [];
  const editor = {
    document,
    selection: { active: { line: 2, character: 2 } },
    setDecorations: (_style: unknown, ranges: Range[]) => (faded = ranges),
  };
  const vscode = anything({
    version: '1.91.0',
    env: { appName: 'Node', language: 'en' },
    Range,
    EventEmitter: Emitter,
    CancellationTokenSource,
    commands: anything({ registerCommand: (name, action) => actions.set(name, action) }),
    languages: anything({ match: () => 10 }),
    window: anything({
      activeTextEditor: editor,
      visibleTextEditors: [editor],
      tabGroups: anything({ all: [] }),
    }),
    workspace: anything({
      textDocuments: [document],
      notebookDocuments: [],
      workspaceFolders: undefined,
      rootPath: undefined,
      getConfiguration: () => ({ get: (_key, fallback) => fallback }),
      fs: anything({ readFile: () => Promise.reject(new Error('no such file')) }),
    }),
  });

  const main = join(folder, JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8')).main);
  const module = { exports: {} as Record<string, (context?: object) => Promise<void>> };
  compileFunction(readFileSync(main, 'utf8'), ['module', 'require'])(module, (name: string) =>
    name === 'vscode' ? vscode : createRequire(main)(name),
  );
  await module.exports.activate({
    subscriptions: [],
    asAbsolutePath: (path: string) => join(folder, path),
  });
  actions.get('chariot.toggleFocus')!();
  // All between the opening brace and `return` fades.
  await expect.poll(() => faded, { timeout: 120_000 }).toContainEqual(new Range(0, 15, 2, 2));
  await module.exports.deactivate();
});

test("the bundle of the index's thread holds every package that it needs", async () => {
  const folder = buildExtension();
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const text = ROUTE.replace('./pages.js', '@app/rules');
  const root = folderWith({
    'package.json': '{ "name": "shop", "type": "module" }',
    'pnpm-workspace.yaml': 'packages:\n  - packages/*\n',
    'tsconfig.json': '{ "compilerOptions": { "paths": { "@app/*": ["./src/*"] } } }',
    'src/route.ts': text,
    'src/rules.ts': "export * from 'pages';",
    'packages/pages/package.json': '{ "name": "pages", "type": "module", "main": "index.js" }',
    'packages/pages/index.js': PAGES,
  });
  const worker = new Worker(join(folder, 'dist/node-index-worker.js'));
  onTestFinished(() => void worker.terminate());
  const uri = pathToFileURL(join(root, 'src/route.ts')).href;
  worker.postMessage({ root: pathToFileURL(root).href, texts: new Map([[uri, text]]), uri });
  const [{ linked, problems }] = await once(worker, 'message');
  expect([[...linked.uris.keys()], problems]).toEqual([['packages/pages/index.js'], []]);
});
