// The hand-written code that slips are planted in, and a copy of it that tools take for a project.
import { cpSync, mkdtempSync, readdirSync, readFileSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { inModules } from './libraries.js';

const FOLDERS = [
  'eslint/lib',
  'three/src',
  'ajv/lib',
  'commander/lib',
  'svelte/src',
  'enhanced-resolve/lib',
];
/** Each slip costs two lints of its file, so large files are left out. */
const MAX_FILE_LENGTH = 20_000;

export function corpus() {
  return FOLDERS.flatMap((folder) =>
    readdirSync(inModules(folder), { recursive: true })
      .map((name) => `${folder}/${name.replaceAll('\\', '/')}`)
      .filter((path) => /(?<!\.d)\.[jt]s$/.test(path))
      .map((path) => ({ path, source: readFileSync(inModules(path), 'utf8') }))
      .filter(({ source }) => source.length <= MAX_FILE_LENGTH),
  );
}

/** Tools do not look into `node_modules`, so `work` gets a folder with each package's sources. */
export function withCopy(work) {
  const root = mkdtempSync(join(tmpdir(), 'chariot-slips-'));
  try {
    for (const folder of FOLDERS)
      for (const path of [folder, join(folder, '../package.json')])
        cpSync(inModules(path), join(root, path), { recursive: true });
    symlinkSync(inModules(''), join(root, 'node_modules'), 'junction');
    return work(root);
  } finally {
    rmSync(root, { recursive: true });
  }
}

/** No tool obeys the comments that turn rules off. The new word is as long as the old. */
export const withoutDirectives = (source) => source.replaceAll('lint-disable', 'lint-ignored');
