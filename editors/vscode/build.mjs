// Bundles the extension into its dist/, or into that of the folder given as the argument.
import { copyFileSync, rmSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

const here = fileURLToPath(new URL('.', import.meta.url));
const root = join(here, '../..');
const folder = resolve(process.argv[2] ?? here);
const outdir = join(folder, 'dist');

// The desktop takes the browser's build of each package too, so that the two differ only in how a thread starts.
const bundle = (format, names) =>
  build({
    absWorkingDir: root,
    entryPoints: names.map((name) => join(here, 'src', name)),
    entryNames: '[name]',
    outdir,
    format,
    bundle: true,
    minify: true,
    target: 'es2022',
    external: ['vscode', 'node:worker_threads'],
    alias: { 'node:module': './src/explorer/bundled-parser.ts' },
    define: { 'import.meta.url': '""', 'process.env': '{}' },
    logLevel: 'warning',
  });

rmSync(outdir, { recursive: true, force: true });
await Promise.all([
  bundle('cjs', ['desktop.ts', 'desktop-thread.ts', 'web.ts']),
  bundle('iife', ['web-thread.ts', 'webview/graph.ts', 'webview/graph.css']),
]);
const schema = 'chariot.config.schema.json';
copyFileSync(join(root, 'schema', schema), join(outdir, schema));
copyFileSync(join(root, 'LICENSE'), join(folder, 'LICENSE'));
