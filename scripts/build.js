// Compiles into an empty dist/, so that a deleted source file never ships.
import { spawnSync } from 'node:child_process';
import { chmodSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { build } from 'esbuild';

const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
rmSync('dist', { recursive: true, force: true });
// Checking the types would take three times as long, and `npm run typecheck` does that.
const { status } = spawnSync(process.execPath, [tsc, '--noCheck'], { stdio: 'inherit' });
if (status !== 0) process.exit(status ?? 1);

// Loading a few chunks in place of 200 modules shortens the start-up. Relative URLs must still
// work, so the chunks lie as deep as cli/commands does, with the workers beside them.
rmSync('dist/src/cli', { recursive: true });
await build({
  entryPoints: {
    main: 'src/cli/main.ts',
    'chunks/check-worker': 'src/cli/check/check-worker.ts',
    'chunks/command-worker': 'src/cli/command-worker.ts',
    'chunks/lsp-index-worker': 'src/lsp/node-index-worker.ts',
    'chunks/lsp-worker': 'src/lsp/node-worker.ts',
  },
  outdir: 'dist/src/cli',
  chunkNames: 'chunks/[name]-[hash]',
  bundle: true,
  splitting: true,
  packages: 'external',
  // The names stay, for the sake of stack traces.
  minifyWhitespace: true,
  lineLimit: 200,
  platform: 'node',
  format: 'esm',
  target: 'node20',
  logLevel: 'warning',
});
chmodSync('dist/src/cli/main.js', 0o755);

// The explorer page carries the analyser, so it is bundled for the browser.
await build({
  entryPoints: ['page.ts', 'page.css', 'page.html', 'worker.ts'].map(
    (name) => `src/explorer/${name}`,
  ),
  outdir: 'dist/explorer',
  bundle: true,
  minify: true,
  target: 'es2022',
  loader: { '.html': 'copy' },
  alias: { 'node:module': './src/explorer/bundled-parser.ts' },
  define: { 'import.meta.url': '""', 'process.env': '{}' },
  logLevel: 'warning',
});
