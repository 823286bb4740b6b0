// The packages of a monorepo, as `workspaces` or pnpm-workspace.yaml lists them.
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { cached } from '../collections/maps.js';
import { isRecord } from '../config/settings-file.js';
import { ChariotError } from '../syntax/source/errors.js';
import { pathFrom, type Disk } from './disk.js';
import type { Packages } from './packages.js';
import { attempt, type Report } from './problems.js';

const require = createRequire(import.meta.url);

export class Members {
  readonly #disk: Disk;
  readonly #packages: Packages;
  readonly #cwd: string;
  readonly #report: Report;
  readonly #byRoot = new Map<string, ReadonlyMap<string, string>>();

  constructor(disk: Disk, packages: Packages, cwd: string, report: Report) {
    this.#disk = disk;
    this.#packages = packages;
    this.#cwd = cwd;
    this.#report = report;
  }

  /** The folder of each by its name. Empty unless `root` is the root of a monorepo. */
  of(root: string): ReadonlyMap<string, string> {
    return cached(this.#byRoot, root, () => {
      const members = new Map<string, string>();
      for (const folder of this.#foldersOf(root)) {
        const name = this.#packages.in(folder)?.fields.name;
        if (typeof name === 'string' && !members.has(name)) members.set(name, folder);
      }
      return members;
    });
  }

  #foldersOf(root: string): string[] {
    const globs = (attempt(this.#report, () => this.#globsOf(root)) ?? []).map((glob) =>
      glob.replaceAll('\\', '/').replace(/\/*$/, '/package.json'),
    );
    if (globs.length === 0) return [];
    const { globSync } = require('tinyglobby') as typeof import('tinyglobby');
    const folders = globSync(globs, {
      cwd: root,
      ignore: ['**/node_modules/**'],
      expandDirectories: false,
    }).map((path) => dirname(join(root, path)));
    // A new member shows as a change to a folder that the glob searched.
    for (const glob of globs) {
      const base = join(root, glob.replace(/[^/]*(?:[*?{[(].*)?$/, ''));
      if (glob.startsWith('!')) continue;
      for (const name of this.#disk.namesIn(base))
        this.#disk.find(join(base, name, 'package.json'));
    }
    return [...folders.sort(), root];
  }

  #globsOf(root: string): string[] {
    const pnpm = this.#disk.findFile(join(root, 'pnpm-workspace.yaml'));
    const filename = pathFrom(this.#cwd, pnpm?.path ?? join(root, 'package.json'));
    const value = pnpm
      ? parseYaml(this.#disk.readSettings(pnpm.path, filename), filename)
      : this.#packages.in(root)?.fields.workspaces;
    const globs = [(isRecord(value) ? value.packages : value) ?? []].flat();
    if (globs.every((glob) => typeof glob === 'string')) return globs;
    const key = pnpm ? 'packages' : 'workspaces';
    throw new ChariotError('input', `"${key}" must be a list of strings`, { filename });
  }
}

function parseYaml(text: string, filename: string): unknown {
  const { parse } = require('yaml') as typeof import('yaml');
  try {
    return parse(text, { logLevel: 'error', uniqueKeys: false });
  } catch (error) {
    const { message, linePos } = error as import('yaml').YAMLError;
    const cause = message.replace(/ at line \d.*/s, '');
    const place = linePos && { line: linePos[0].line, column: linePos[0].col - 1 };
    throw new ChariotError('syntax', `this is not YAML: ${cause}`, { filename, ...place });
  }
}
