// The disk side of the project index: which files make up a package, and where a specifier leads.
// It is synchronous, since ESLint's rules use it.
import { isBuiltin } from 'node:module';
import { dirname, join, resolve } from 'node:path';
import { cached } from '../collections/maps.js';
import { filesIn, foldersIn, SOURCE_FILE } from '../files/find-files.js';
import { Builds } from './builds.js';
import { Disk, foldersUpFrom, isInstalled, type Use } from './disk.js';
import { isDeclarationFile } from './format.js';
import { Members } from './members.js';
import { Packages } from './packages.js';
import type { Report } from './problems.js';
import { Provenance, type Derivation } from './provenance.js';
import { Resolver } from './resolve.js';
import { Roots } from './roots.js';
import { SourceView } from './source-view.js';
import { Tsconfigs } from './tsconfigs.js';

export interface SourcePackage {
  /** For a file that stands alone, its folder. */
  readonly root: string;
  /** The source files that are written by hand: absolute, real and sorted. */
  readonly files: readonly string[];
}

export class Workspace {
  readonly #problems: string[] = [];
  readonly #watched = new Set<string>();
  readonly #disk = new Disk((path, use) => this.#watch(path, use));
  readonly #cwd: string;
  readonly #roots: Roots;
  readonly #provenance: Provenance;
  readonly #resolver: Resolver;
  /** By root, or by the path of a file that stands alone. */
  readonly #packages = new Map<string, SourcePackage>();

  constructor(cwd: string) {
    const disk = this.#disk;
    const report: Report = ({ message }) => {
      if (!this.#problems.includes(message)) this.#problems.push(message);
    };
    this.#cwd = disk.realPathOf(resolve(cwd));
    const packages = new Packages(disk, this.#cwd, report);
    const tsconfigs = new Tsconfigs(disk, this.#cwd, report);
    const members = new Members(disk, packages, this.#cwd, report);
    this.#roots = new Roots(disk, packages, this.#cwd);
    const builds = new Builds(disk, this.#roots, tsconfigs);
    this.#provenance = new Provenance(disk, packages, this.#roots, builds);
    const view = new SourceView(disk, members, builds, this.#provenance);
    this.#resolver = new Resolver(view, packages, tsconfigs, 'bundler');
  }

  /** What was wrong with the files of settings read so far, each with its file and cause, once. */
  get problems(): readonly string[] {
    return this.#problems;
  }

  /**
   * The paths whose change could change an answer. The set only grows. Some do not exist, and
   * their appearing is a change.
   */
  get watched(): ReadonlySet<string> {
    return this.#watched;
  }

  /** The same object for all the files of a package. */
  packageOf(file: string): SourcePackage {
    const real = this.#realPathOf(file);
    const root = this.#roots.of(dirname(real));
    return cached(this.#packages, root ?? real, () => {
      if (root === null) return { root: dirname(real), files: [real] };
      let files: readonly string[] | undefined;
      const list = (): readonly string[] => (files ??= this.#filesOf(root));
      return {
        root,
        get files() {
          return list();
        },
      };
    });
  }

  /**
   * The project's own source file that a specifier leads to, as a real path. Null for an installed
   * package, a built-in, an asset, or nothing.
   */
  resolve(importer: string, specifier: string, by: 'import' | 'require'): string | null {
    if (isBuiltin(specifier) || specifier.startsWith('node:')) return null;
    const from = this.#realPathOf(importer);
    const home = this.packageOf(from);
    const target = [specifier, ...usualPathsOf(specifier, home.root)].reduce<string | null>(
      (found, each) => found ?? this.#targetOf(from, each, by),
      null,
    );
    if (target === null || !isSourceFile(target)) return null;
    this.#watched.add(dirname(target));
    if (isInstalled(from) || isInstalled(target))
      return this.packageOf(target) === home ? target : null;
    if (!this.#provenance.of(target)) return target;
    return this.#provenance.typeScriptBeside(target) ?? (this.#provenance.of(from) ? target : null);
  }

  /** Null for a file that is written by hand. The name of a `named` folder is no evidence. */
  derivationOf(file: string, named?: string): Derivation | null {
    return this.#provenance.of(this.#realPathOf(file), named && this.#realPathOf(named));
  }

  #targetOf(importer: string, specifier: string, by: 'import' | 'require'): string | null {
    try {
      // A compiler may turn the one form into the other, so a package need not export both.
      const resolved =
        this.#resolver.resolve(importer, { specifier, by }) ??
        (specifier.startsWith('.')
          ? null
          : this.#resolver.resolve(importer, {
              specifier,
              by: by === 'import' ? 'require' : 'import',
            }));
      return resolved?.file.path ?? null;
    } catch {
      // The engine throws on some malformed specifiers and maps, which lead nowhere.
      return null;
    }
  }

  #filesOf(root: string): string[] {
    const isOwn = (folder: string): boolean => this.#roots.of(folder) === root;
    const listed = filesIn(root).map((file) => this.#disk.realPathOf(file));
    const sources = [...new Set(listed)].filter(
      (file) => isSourceFile(file) && isOwn(dirname(file)),
    );
    const folders = [...foldersIn(root, isOwn), ...sources.map((file) => dirname(file))];
    for (const folder of folders) this.#watched.add(folder);
    for (const folder of new Set([...folders, ...foldersUpFrom(root)]))
      for (const name of ['.gitignore', '.git/info/exclude']) {
        const file = this.#disk.findFile(join(folder, name));
        if (file) this.#watched.add(file.path);
      }
    return sources.filter((file) => !this.#provenance.of(file)).sort();
  }

  #realPathOf(file: string): string {
    return this.#disk.realPathOf(resolve(this.#cwd, file));
  }

  /** A folder stands for the names in it. One outside the packages changes too often for that. */
  #watch(path: string, use: Use): void {
    if (use === 'content') this.#watched.add(path);
    else if (foldersUpFrom(dirname(path)).some((folder) => this.#packages.has(folder)))
      this.#watched.add(dirname(path));
    else if (use === 'absent') this.#watched.add(path);
  }
}

/** Vue's tools, Nuxt and SvelteKit set these aliases in code, or in a generated tsconfig. */
function usualPathsOf(specifier: string, root: string): string[] {
  const [, alias, rest] = /^([@~](?=\/)|\$lib(?=\/|$))(.*)/s.exec(specifier) ?? [];
  if (!alias) return [];
  const folders = alias === '$lib' ? ['src/lib'] : ['src', 'app', '.'];
  return folders.map((folder) => join(root, folder, rest));
}

const isSourceFile = (path: string): boolean => SOURCE_FILE.test(path) && !isDeclarationFile(path);
