// Lays a slice out as a tree in which each specifier that is left finds the file that it found
// before.
import { dirname, posix } from 'node:path';
import { UsageError } from '../../files/usage-error.js';
import { isWithin, pathFrom, type Found } from '../../loader/disk.js';
import type { LoadedProgram } from '../../loader/load.js';
import { isPath, isRelative } from '../../loader/resolve.js';
import type { Module } from '../../modules/module.js';
import type { FileSlice } from '../../slice/program/result.js';
import { lineOf } from '../../syntax/tree/location.js';
import { keptRoutesOf, type KeptRoute } from './kept-routes.js';
import { jsonText, manifestIn, manifestText, standInManifestText } from './manifests.js';
import { OUTSIDE, Places } from './places.js';
import { Tree } from './tree.js';
import { tsconfigTexts } from './tsconfigs.js';

export interface Layout {
  readonly tree: Tree;
  /** The place of each entry. */
  readonly entries: readonly string[];
}

export function layOut(
  program: LoadedProgram,
  files: readonly Pick<FileSlice, 'file' | 'code'>[],
): Layout {
  const modules = new Map(program.modules.map((module) => [module.path, module]));
  // An entry of which nothing is needed must still be there to be run.
  const codes = new Map<Module, string>(program.entries.map((entry) => [entry, '']));
  for (const { file, code } of files) {
    const module = modules.get(file)!;
    codes.set(module, module.json ?? code);
  }
  return new Planner(program, codes).plan();
}

class Planner {
  readonly #program: LoadedProgram;
  readonly #codes: ReadonlyMap<Module, string>;
  readonly #routes: readonly KeptRoute[];
  /** The absolute paths of the modules that are kept. */
  readonly #sources: readonly string[];
  /** Those, and the other files that their specifiers name. */
  readonly #files: ReadonlySet<string>;
  readonly #places: Places;
  readonly #tree = new Tree();

  constructor(program: LoadedProgram, codes: ReadonlyMap<Module, string>) {
    this.#program = program;
    this.#codes = codes;
    this.#routes = keptRoutesOf(program, codes);
    this.#sources = [...codes.keys()].map((module) => program.origins.get(module)!.file.path);
    const inner = this.#routes.filter((route) => !this.#isWholeExternal(route));
    this.#files = new Set([...this.#sources, ...inner.map(({ resolved }) => resolved.file.path)]);
    const scopes = [...this.#files]
      .filter((file) => !isWithin(program.cwd, file))
      .flatMap((file) => program.packages.scopeOf(dirname(file))?.path ?? []);
    const ways = inner.flatMap((route) => [
      route.installed?.path ?? route.resolved.spelling,
      ...this.#linksOf(route).flatMap(({ path, target }) => [path, target]),
    ]);
    this.#places = new Places(program, [...new Set([...this.#files, ...scopes, ...ways])]);
  }

  plan(): Layout {
    for (const [module, text] of this.#codes) {
      const { path, stats } = this.#program.origins.get(module)!.file;
      const isExecutable = (stats.mode & 0o100) !== 0;
      this.#tree.add(this.#places.of(path), { kind: 'text', text, isExecutable });
    }
    const entries = [...new Set(this.#program.entryFiles.map((entry) => this.#addEntry(entry)))];
    for (const route of this.#routes) this.#addRoute(route);
    this.#addManifests();
    const tsconfigs = tsconfigTexts(this.#program, this.#sources, this.#routes, this.#places);
    for (const [place, text] of tsconfigs) this.#addSetting(place, () => text);
    this.#tree.check();
    return { tree: this.#tree, entries };
  }

  #addEntry({ path, links }: Found): string {
    const { cwd } = this.#program;
    const inner = links.filter((link) => isWithin(cwd, link.path));
    if (inner.length === 0 && !isWithin(cwd, path))
      throw this.#refusal(`${pathFrom(cwd, path)}: this entry lies outside the working folder`);
    for (const link of inner.filter(({ target }) => isWithin(this.#places.top, target)))
      this.#tree.link(this.#places.of(link.path), this.#places.of(link.target));
    return this.#places.of(path);
  }

  /** An external package is linked to as it is, so that it finds its own dependencies. */
  #isWholeExternal({ target, installed }: KeptRoute): boolean {
    return (
      target === 'external' &&
      installed !== null &&
      !this.#sources.some((source) => isWithin(installed.path, source))
    );
  }

  /** The links on a route, apart from those that lead to its package. */
  #linksOf({ installed, resolved }: KeptRoute): Found['links'] {
    return resolved.file.links.filter(({ path }) => !installed || isWithin(installed.path, path));
  }

  #addRoute(route: KeptRoute): void {
    const { importer, installed, target, resolved } = route;
    const places = this.#places;
    if (installed) {
      const { owner, name, path } = installed;
      // If the folder that held the package is not above the importer in the output, use the
      // output's root, which is above every file.
      const folder = places.foldersAbove(importer).includes(owner) ? places.of(owner) : '.';
      const place = posix.join(folder, 'node_modules', name);
      if (this.#isWholeExternal(route))
        return this.#tree.add(place, { kind: 'link-out', original: path });
      this.#tree.link(place, places.of(path));
    } else this.#checkWay(route);
    for (const link of this.#linksOf(route))
      this.#tree.link(places.of(link.path), places.of(link.target));
    const original = resolved.file.path;
    // A file that is only looked up here may be a module of the slice too.
    if (route.request.isLookup && this.#sources.includes(original)) return;
    if (target === 'asset') this.#tree.add(places.of(original), { kind: 'copy', original });
    if (target === 'external') this.#tree.add(places.of(original), { kind: 'link-out', original });
  }

  #checkWay({ importer, request: { specifier, node }, resolved }: KeptRoute): void {
    if (!isPath(specifier)) return;
    const where = `${pathFrom(this.#program.cwd, importer)}:${lineOf(node)}: '${specifier}'`;
    if (!isRelative(specifier))
      throw new UsageError(
        `${where} is an absolute path, so the output would load the original; make it relative`,
      );
    if (!this.#places.keepsWay(dirname(importer), resolved.spelling))
      throw this.#refusal(`${where} crosses the edge of the working folder`);
  }

  #refusal(problem: string): UsageError {
    const top = pathFrom(this.#program.cwd, this.#places.top);
    return new UsageError(
      `${problem}, so the output could not hold it; run the command from ${top}`,
    );
  }

  #addManifests(): void {
    const program = this.#program;
    const places = this.#places;
    const folders = new Set([...this.#files].flatMap((file) => places.foldersAbove(file)));
    // A folder's package.json may send a specifier on to a file elsewhere.
    for (const route of this.#routes.filter((each) => !this.#isWholeExternal(each))) {
      const within =
        route.installed?.path ?? (isWithin(program.cwd, route.importer) ? program.cwd : places.top);
      for (const { path } of route.resolved.manifests)
        if (isWithin(within, path)) folders.add(dirname(path));
    }
    for (const path of [program.cwd, ...folders].map(manifestIn)) {
      if (program.disk.findFile(path))
        this.#addSetting(places.of(path), () => manifestText(program, path, this.#files));
    }
    this.#addSetting('package.json', () => standInManifestText(program, this.#routes, places));
    if ([...this.#files].some((file) => places.of(file).startsWith(`${OUTSIDE}/`)))
      this.#addSetting(`${OUTSIDE}/package.json`, () => jsonText({}));
  }

  /** A file that the program imports stays as it is. */
  #addSetting(place: string, textOf: () => string): void {
    if (!this.#tree.items.has(place)) this.#tree.add(place, { kind: 'text', text: textOf() });
  }
}
