// Puts entry programs where the project's packages resolve, and runs them and their slices.
import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, relative } from 'node:path';
import { buildSync } from 'esbuild';
import { writeSlice } from '../test/support/folders.js';
import { env } from './measure.js';

const packages = realpathSync(new URL('../node_modules', import.meta.url));
export const root = dirname(packages);

function temporaryFolder(parent) {
  mkdirSync(parent, { recursive: true });
  const folder = realpathSync(mkdtempSync(join(parent, 'chariot-bench-')));
  process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

const entries = temporaryFolder(join(packages, '.cache'));
// Slices lie outside the project, or a package that a slice lacks would still be found.
const scratch = temporaryFolder(tmpdir());
process.on('SIGINT', () => process.exit(130));

export const freshFolder = () => mkdtempSync(join(scratch, 'run-'));

export function readProgramCases() {
  return readFileSync(new URL('../fixtures/cases/programs.txt', import.meta.url), 'utf8')
    .split(/^\/\/\/\/ /m)
    .slice(1)
    .map((block) => {
      const [name, ...lines] = block.trimEnd().split('\n');
      return { name, extension: 'mjs', code: `${lines.join('\n')}\n` };
    });
}

/** Gives the criterion of the entry's last line. */
export function writeEntry({ name, extension, code }) {
  const path = join(entries, `${name.replace(/\W+/g, '-')}.${extension}`);
  writeFileSync(path, code);
  return { file: relative(root, path), line: code.trimEnd().split('\n').length };
}

/** Gives the slice's files, and the path of its entry on disk. */
export function sliceToFolder(analyzeProgram, criterion) {
  const { files } = analyzeProgram({ entries: [criterion.file], cwd: root }).slice(criterion);
  const folder = freshFolder();
  writeSlice(folder, files, root);
  return { files, path: join(folder, criterion.file) };
}

const bundling = {
  bundle: true,
  platform: 'node',
  format: 'esm',
  tsconfigRaw: {},
  logLevel: 'silent',
};

/** What the program prints. Throws if it fails. TypeScript is bundled first. */
export function outputOf(path) {
  let script = path;
  if (path.endsWith('.mts')) {
    script = join(freshFolder(), 'bundle.mjs');
    buildSync({ ...bundling, entryPoints: [path], outfile: script });
  }
  const { status, signal, stdout, stderr } = spawnSync(process.execPath, [script], {
    env: { ...env, TZ: 'UTC' },
    encoding: 'utf8',
    timeout: 20_000,
  });
  if (status !== 0) throw new Error(/^\w*Error.*/m.exec(stderr)?.[0] ?? signal ?? stderr);
  return stdout;
}

/** The size of the entry and all that it imports. */
export function bytesReachedFrom(path) {
  const { metafile } = buildSync({
    ...bundling,
    entryPoints: [path],
    conditions: [],
    write: false,
    metafile: true,
  });
  return Object.values(metafile.inputs).reduce((sum, { bytes }) => sum + bytes, 0);
}
