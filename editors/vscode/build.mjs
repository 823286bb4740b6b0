// Bundles the extension into its dist/, or into that of the folder given as the argument.
import { copyFileSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join, resolve, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

const here = fileURLToPath(new URL('.', import.meta.url));
const root = join(here, '../..');
const folder = resolve(process.argv[2] ?? here);
const outdir = join(folder, 'dist');

// The desktop takes the browser's build of each package too, so that the two differ only in their
// threads.
const bundle = (format, names, overrides = {}) =>
  build({
    absWorkingDir: root,
    entryPoints: names.map((name) => join(here, 'src', name)),
    entryNames: '[name]',
    outdir,
    format,
    bundle: true,
    minify: true,
    metafile: true,
    target: 'es2022',
    external: ['vscode', 'node:worker_threads'],
    alias: { 'node:module': './src/explorer/bundled-parser.ts' },
    define: { 'import.meta.url': '""', 'process.env': '{}' },
    logLevel: 'warning',
    ...overrides,
  });

// The index reads the disk, so it is built for Node. The packages in it get the real `node:module`.
const bundledPackages = {
  name: 'bundled-packages',
  setup: ({ onResolve }) =>
    onResolve({ filter: /^node:module$/ }, ({ importer }) =>
      importer.startsWith(join(root, 'src', sep))
        ? { path: join(here, 'src/bundled-packages.ts') }
        : undefined,
    ),
};
const FOR_NODE = {
  platform: 'node',
  alias: {},
  define: { 'import.meta.url': '__filename' },
  plugins: [bundledPackages],
};

rmSync(outdir, { recursive: true, force: true });
const results = await Promise.all([
  bundle('cjs', ['desktop.ts', 'desktop-thread.ts', 'web.ts']),
  bundle('cjs', ['../../../src/lsp/node-index-worker.ts'], FOR_NODE),
  bundle('iife', ['web-thread.ts', 'webview/graph.ts', 'webview/graph.css']),
]);
const schema = 'chariot.config.schema.json';
copyFileSync(join(root, 'schema', schema), join(outdir, schema));
copyFileSync(join(root, 'LICENSE'), join(folder, 'LICENSE'));

// The licences of the bundled packages ask that their notices go along.
const inputs = results.flatMap(({ metafile }) => Object.keys(metafile.inputs));
const packages = new Set(
  inputs.flatMap((path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []),
);
const notices = [...packages].sort().map((path) => {
  const licence = readdirSync(join(root, path)).find((name) => /^licen[cs]e/i.test(name));
  return `${path.split('node_modules/').at(-1)}\n\n${readFileSync(join(root, path, licence), 'utf8')}`;
});
writeFileSync(join(outdir, 'third-party-notices.txt'), notices.join('\n\n'));
