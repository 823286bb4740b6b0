// Reads the files of a program, from its entries on, and ties each specifier to its target.
import { isBuiltin } from 'node:module';
import { dirname, resolve } from 'node:path';
import { cached } from '../collections/maps.js';
import { Module, type Target } from '../modules/module.js';
import type { ProgramNotice } from '../slice/program/result.js';
import { ChariotError } from '../syntax/source/errors.js';
import { rangeOf } from '../syntax/tree/location.js';
import { Disk, pathFrom, type Found } from './disk.js';
import {
  isCodeFile,
  isDeclarationFile,
  isJsonFile,
  isTypeScriptFile,
  parseModule,
} from './format.js';
import { programOfJson } from './json.js';
import { Packages } from './packages.js';
import { attempt, refuse } from './problems.js';
import { readText } from './read-text.js';
import { Resolver, type Resolved } from './resolve.js';
import { requestsOf, type Request } from './specifiers.js';
import { Tsconfigs } from './tsconfigs.js';

/** In bytes of code, without JSON. The analysis of more would not fit in Node's default heap. */
export const MAX_PROGRAM_SIZE = 20_000_000;

export interface LoadOptions {
  readonly entries: readonly string[];
  readonly cwd?: string | undefined;
  /** Packages to leave as unknown code, with their subpaths. */
  readonly external?: readonly string[] | undefined;
  readonly onProgress?: ((filesRead: number) => void) | undefined;
}

/** Why the target of a specifier is unknown code. */
export type Obstacle = 'builtin' | 'external' | 'unresolved' | 'asset';

/** One specifier of one file, and the way to what it names. */
export interface Route {
  readonly request: Request;
  readonly target: Module | Obstacle;
  readonly resolved: Resolved | null;
}

/** Where a module came from. */
export interface Origin {
  readonly file: Found;
  readonly routes: readonly Route[];
}

export interface LoadedProgram {
  /** Absolute, and without links. */
  readonly cwd: string;
  readonly entries: Module[];
  /** The entries as they were named, with the links that lead to them. */
  readonly entryFiles: readonly Found[];
  readonly modules: Module[];
  readonly notices: ProgramNotice[];
  /** The notices that are about built-in modules, each with its module's name. */
  readonly builtins: ReadonlyMap<ProgramNotice, string>;
  readonly origins: ReadonlyMap<Module, Origin>;
  readonly disk: Disk;
  readonly packages: Packages;
  readonly tsconfigs: Tsconfigs;
}

const EXPLANATIONS: Readonly<Record<Obstacle, string>> = {
  builtin: 'is built into Node',
  external: 'is external',
  unresolved: 'cannot be resolved',
  asset: 'is not JavaScript, TypeScript or JSON',
};

export function loadProgram(options: LoadOptions): LoadedProgram {
  return new Loader(options).load();
}

class Loader {
  readonly #options: LoadOptions;
  readonly #cwd: string;
  readonly #disk = new Disk();
  readonly #packages: Packages;
  readonly #tsconfigs: Tsconfigs;
  readonly #resolver: Resolver;
  readonly #modules = new Map<string, Module>();
  readonly #origins = new Map<Module, { file: Found; routes: Route[] }>();
  readonly #notices = new Map<string, ProgramNotice>();
  readonly #builtins = new Map<ProgramNotice, string>();
  readonly #counted = new Set<string>();
  #size = 0;

  constructor(options: LoadOptions) {
    const { cwd = '.' } = options;
    const folder = this.#disk.find(resolve(cwd));
    if (!folder?.stats.isDirectory())
      throw new ChariotError('input', 'no such folder', { filename: cwd });
    this.#options = options;
    this.#cwd = folder.path;
    this.#packages = new Packages(this.#disk, this.#cwd, refuse);
    this.#tsconfigs = new Tsconfigs(this.#disk, this.#cwd, refuse);
    this.#resolver = new Resolver(this.#disk, this.#packages, this.#tsconfigs, 'node');
  }

  load(): LoadedProgram {
    const entryFiles = this.#options.entries.map((entry) => this.#findEntry(entry));
    for (const file of entryFiles) this.#count(file);
    const entries = [...new Set(entryFiles.map((file) => this.#moduleAt(file)))];
    // The map grows as it is walked, so a long chain of imports needs no recursion.
    for (const [module, { file, routes }] of this.#origins)
      routes.push(...this.#link(module, file));
    return {
      cwd: this.#cwd,
      entries,
      entryFiles,
      modules: [...this.#modules.values()],
      notices: [...this.#notices.values()],
      builtins: this.#builtins,
      origins: this.#origins,
      disk: this.#disk,
      packages: this.#packages,
      tsconfigs: this.#tsconfigs,
    };
  }

  #findEntry(filename: string): Found {
    const found = this.#disk.find(resolve(this.#cwd, filename));
    if (found?.stats.isFile() && isCodeFile(found.path) && !isDeclarationFile(found.path))
      return found;
    const reason = !found
      ? 'no such file'
      : found.stats.isDirectory()
        ? 'this is a folder, not a file'
        : 'an entry must be a JavaScript or TypeScript file';
    throw new ChariotError('input', reason, { filename });
  }

  #link(module: Module, { path }: Found): Route[] {
    const steps = requestsOf(module.file.source).map((request) => ({
      request,
      ...this.#follow(path, request),
    }));
    // All are counted before any is parsed, so that a refusal comes early.
    for (const { resolved, obstacle } of steps) if (!obstacle) this.#count(resolved!.file);
    return steps.flatMap(({ request, resolved, obstacle }) => {
      if (obstacle && request.isTypeOnly) return [];
      const { specifier, by } = request;
      const target = obstacle ?? this.#moduleAt(resolved!.file);
      if (request.isLookup) return { request, target, resolved };
      (by === 'import' ? module.imported : module.required).set(specifier, asTarget(target));
      if (obstacle) this.#note(module, request, obstacle, resolved);
      return { request, target, resolved };
    });
  }

  #follow(
    importer: string,
    request: Request,
  ): { resolved: Resolved | null; obstacle: Obstacle | null } {
    const { specifier } = request;
    if (isBuiltin(specifier) || specifier.startsWith('node:'))
      return { resolved: null, obstacle: 'builtin' };
    const search = (): Resolved | null => this.#resolver.resolve(importer, request);
    // What is wrong with an external package is no concern of the slice.
    if (this.#options.external?.some((name) => `${specifier}/`.startsWith(`${name}/`)))
      return { resolved: attempt(() => {}, search), obstacle: 'external' };
    const resolved = search();
    if (!resolved) return { resolved, obstacle: 'unresolved' };
    if (request.isLookup) return { resolved, obstacle: 'asset' };
    const { path } = resolved.file;
    // JavaScript declares no types, so an import of types has no use for it.
    const isWanted = request.isTypeOnly
      ? isTypeScriptFile(path)
      : isCodeFile(path) || isJsonFile(path);
    return { resolved, obstacle: isWanted ? null : 'asset' };
  }

  #count({ path, stats }: Found): void {
    if (isJsonFile(path) || this.#counted.has(path)) return;
    this.#counted.add(path);
    this.#size += stats.size;
    if (this.#size > MAX_PROGRAM_SIZE)
      throw new ChariotError(
        'limit',
        `with this file the program has ${this.#size} bytes of code, and the limit is ` +
          `${MAX_PROGRAM_SIZE}; make its largest packages external`,
        { filename: pathFrom(this.#cwd, path) },
      );
  }

  #moduleAt(file: Found): Module {
    return cached(this.#modules, file.path, () => {
      const path = pathFrom(this.#cwd, file.path);
      const text = readText(file.path, path);
      const json = isJsonFile(path) ? text : undefined;
      const source =
        json === undefined
          ? parseModule(text, path, this.#packages.scopeOf(dirname(file.path))?.fields.type)
          : parseModule(programOfJson(json, path), path, 'commonjs');
      const hasSideEffects = this.#packages.hasSideEffects(file.path);
      const module = new Module({ path, source, json, hasSideEffects });
      this.#origins.set(module, { file, routes: [] });
      this.#options.onProgress?.(this.#origins.size);
      return module;
    });
  }

  /** Each unknown module gets one notice, at its first mention. */
  #note(module: Module, request: Request, obstacle: Obstacle, resolved: Resolved | null): void {
    const { specifier, node } = request;
    const name = obstacle === 'builtin' ? specifier.replace(/^node:/, '') : specifier;
    const identity =
      resolved?.file.path ?? (name.startsWith('.') ? resolve(dirname(module.path), name) : name);
    cached(this.#notices, `${obstacle} ${identity}`, () => {
      const notice: ProgramNotice = {
        kind: 'unknown-module',
        file: module.path,
        ...rangeOf(node),
        message: `'${specifier}' ${EXPLANATIONS[obstacle]}, so it counts as unknown code`,
      };
      if (obstacle === 'builtin') this.#builtins.set(notice, name);
      return notice;
    });
  }
}

function asTarget(target: Module | Obstacle): Target {
  return target instanceof Module || target === 'builtin' ? target : 'external';
}
