// Puts a tree on disk, whole or not at all.
import {
  constants,
  copyFileSync,
  lstatSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  renameSync,
  rmdirSync,
  rmSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join, relative, resolve } from 'node:path';
import { causeOf } from '../../files/read-source.js';
import { UsageError } from '../../files/usage-error.js';
import { foldersUpFrom, isWithin } from '../../loader/disk.js';
import { holdSignals } from '../shell/signals.js';
import type { Item, Tree } from './tree.js';

/** Checked before any work is done. An empty folder cannot hold the input either. */
export function refuseUsedFolder(output: string): void {
  let problem: string | undefined;
  try {
    if (!lstatSync(resolve(output), { throwIfNoEntry: false })) return;
    if (!statSync(resolve(output)).isDirectory()) problem = 'this is a file, not a folder';
    else if (readdirSync(resolve(output)).length > 0) problem = 'this folder holds other files';
  } catch (error) {
    problem = causeOf(error).replace('no such file', 'no folder can be made here');
  }
  if (problem)
    throw new UsageError(`${output}: ${problem}; choose a new or empty folder for --output`);
}

export function writeTree(tree: Tree, output: string): void {
  refuseUsedFolder(output);
  holdSignals();
  try {
    fill(resolve(output), tree);
  } catch (error) {
    throw new UsageError(`${output}: cannot write: ${causeOf(error)}`);
  }
}

/** The draft lies inside the folder, so that nothing is ever written outside it. */
function fill(folder: string, tree: Tree): void {
  const firstMade = mkdirSync(folder, { recursive: true });
  const ours: string[] = [];
  try {
    const draft = mkdtempSync(join(folder, '.chariot-'));
    ours.push(draft);
    // All folders and files come before any link, so that no write can follow one.
    for (const place of tree.items.keys())
      mkdirSync(dirname(join(draft, place)), { recursive: true });
    const isLink = ([, { kind }]: [string, Item]): number => Number(kind.startsWith('link'));
    for (const [place, item] of [...tree.items].sort((a, b) => isLink(a) - isLink(b)))
      create(draft, join(draft, place), item);
    for (const name of readdirSync(draft)) {
      renameSync(join(draft, name), join(folder, name));
      ours.push(join(folder, name));
    }
    rmdirSync(draft);
  } catch (error) {
    for (const path of ours) rmSync(path, { recursive: true, force: true });
    for (const made of foldersUpFrom(folder))
      if (firstMade !== undefined && isWithin(firstMade, made)) rmdirSync(made);
    throw error;
  }
}

function create(root: string, path: string, item: Item): void {
  switch (item.kind) {
    case 'text':
      return writeFileSync(path, item.text, {
        flag: 'wx',
        mode: item.isExecutable ? 0o777 : 0o666,
      });
    case 'copy':
      return copyFileSync(item.original, path, constants.COPYFILE_EXCL);
    case 'link':
      return symlinkSync(relative(dirname(path), join(root, item.place)) || '.', path);
    case 'link-out':
      return symlinkSync(item.original, path);
  }
}
