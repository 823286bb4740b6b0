// Writes programs and their slices to disk. Plain JavaScript, since the benchmarks use it too.
import { copyFileSync, existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

export function writeFiles(folder, files) {
  mkdirSync(folder, { recursive: true });
  for (const { file, code } of files) {
    mkdirSync(dirname(join(folder, file)), { recursive: true });
    writeFileSync(join(folder, file), code);
  }
}

/** Writes a slice of a program in `cwd`, with the package.json files that Node needs to run it. */
export function writeSlice(folder, files, cwd) {
  writeFiles(folder, files);
  const parents = new Set(['.']);
  for (const { file } of files)
    for (let parent = dirname(file); !parents.has(parent); parent = dirname(parent))
      parents.add(parent);
  for (const parent of parents) {
    const [from, to] = [cwd, folder].map((root) => join(root, parent, 'package.json'));
    if (existsSync(from) && !existsSync(to)) copyFileSync(from, to);
  }
}
