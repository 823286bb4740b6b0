// From a specifier to a file, as Node and TypeScript find it.
import type { Stats } from 'node:fs';
import { createRequire } from 'node:module';
import { basename, dirname, extname, isAbsolute, join, resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import type { ResolveOptions, Resolver as Engine } from 'enhanced-resolve';
import { cached } from '../collections/maps.js';
import { ChariotError } from '../syntax/source/errors.js';
import type { Disk, Found } from './disk.js';
import { isDeclarationFile, isTypeScriptFile } from './format.js';
import type { Manifest, Packages } from './packages.js';
import type { Request } from './specifiers.js';
import type { Tsconfigs } from './tsconfigs.js';

export interface Resolved {
  readonly file: Found;
  /** The file's absolute path as the specifier spells it, which may lead through links. */
  readonly spelling: string;
  readonly isThroughTsconfig?: boolean;
  /** The package.json files that were read on the way. */
  readonly manifests: readonly Found[];
}

/** The disk, or a view of it in which some paths lead elsewhere. */
export type Files = Pick<Disk, 'find' | 'findFile'>;

/** What Node would run, or also what a bundler would take. */
export type Reach = 'node' | 'bundler';

interface Manner {
  readonly by: Request['by'];
  /** TypeScript takes `a.ts` for `./a.js` even if `a.js` is there. Node takes `a.js`. */
  readonly prefersTypeScript: boolean;
}

const NODE_EXTENSIONS = ['.js', '.json', '.node'];
const TYPESCRIPT_EXTENSIONS = ['.ts', '.tsx'];
const BUNDLER_EXTENSIONS = ['.mjs', '.mts', '.cjs', '.cts', '.vue', '.svelte'];
const SOURCE_EXTENSIONS = {
  '.js': TYPESCRIPT_EXTENSIONS,
  '.jsx': ['.tsx'],
  '.mjs': ['.mts'],
  '.cjs': ['.cts'],
};

export const isRelative = (specifier: string): boolean => /^\.\.?(?:\/|$)/.test(specifier);
export const isPath = (specifier: string): boolean =>
  isRelative(specifier) || isAbsolute(specifier) || specifier.startsWith('file:');

export class Resolver {
  readonly #disk: Files;
  readonly #packages: Packages;
  readonly #reach: Reach;
  readonly #tsconfigs: Tsconfigs;
  readonly #engines = new Map<string, Engine>();
  readonly #starts = new Map<string, string>();
  readonly #results = new Map<string, Resolved | null>();

  constructor(disk: Files, packages: Packages, tsconfigs: Tsconfigs, reach: Reach) {
    this.#packages = packages;
    this.#reach = reach;
    this.#disk = disk;
    this.#tsconfigs = tsconfigs;
  }

  resolve(importer: string, { specifier, by }: Pick<Request, 'specifier' | 'by'>): Resolved | null {
    const folder = dirname(importer);
    const manner: Manner = {
      // The imports of a .cts file are compiled to calls of `require`.
      by: importer.endsWith('.cts') ? 'require' : by,
      prefersTypeScript: isTypeScriptFile(importer) || /\.(?:vue|svelte)$/.test(importer),
    };
    if (isPath(specifier)) {
      const path = manner.by === 'import' ? pathOfUrl(folder, specifier) : specifier;
      return path === null ? null : this.#atPath(folder, path, manner);
    }
    const throughTsconfig = (): Resolved | null => {
      for (const path of this.#tsconfigs.of(importer)?.candidatesFor(specifier) ?? []) {
        const resolved = this.#atPath(folder, path, manner);
        if (resolved) return { ...resolved, isThroughTsconfig: true };
      }
      return null;
    };
    const throughPackages = (): Resolved | null =>
      this.#search(this.#startFor(folder), specifier, { ...manner, prefersTypeScript: false });
    // Node knows nothing of `paths`, so for JavaScript they only serve where it would fail.
    return manner.prefersTypeScript
      ? (throughTsconfig() ?? throughPackages())
      : (throughPackages() ?? throughTsconfig());
  }

  /** The nearest folder that has a say about packages. All those below it share its searches. */
  #startFor(folder: string): string {
    return cached(this.#starts, folder, () => {
      const hasSay = ['package.json', 'node_modules'].some((name) =>
        this.#disk.find(join(folder, name)),
      );
      const isLast = dirname(folder) === folder || basename(folder) === 'node_modules';
      return hasSay || isLast ? folder : this.#startFor(dirname(folder));
    });
  }

  /** Most specifiers name their file, but for its extension. They need no search. */
  #atPath(folder: string, path: string, manner: Manner): Resolved | null {
    if (!/(?:^|[/\\])\.{0,2}$/.test(path)) {
      const whole = resolve(folder, path);
      const spellings = !manner.prefersTypeScript
        ? [whole, `${whole}.js`]
        : extname(whole) === ''
          ? [whole, `${whole}.ts`, `${whole}.tsx`]
          : whole.endsWith('.js')
            ? [whole.replace(/js$/, 'ts')]
            : [];
      for (const spelling of spellings) {
        const file = this.#disk.findFile(spelling);
        if (file && !isDeclarationFile(file.path)) return { file, spelling, manifests: [] };
      }
    }
    // The engine would take the rest of such a name for a fragment or a query.
    return this.#search(folder, path.replace(/[#?]/g, '\0$&'), manner);
  }

  #search(folder: string, request: string, manner: Manner): Resolved | null {
    const key = [manner.by, manner.prefersTypeScript, folder, request].join('\0');
    return cached(this.#results, key, () => this.#ask(folder, request, manner));
  }

  #ask(folder: string, request: string, manner: Manner): Resolved | null {
    const read = new Set<string>();
    const outcome: { error?: Error | null; path?: string | false | undefined } = {};
    // With synchronous file calls, the engine answers before it returns.
    this.#engineFor(manner).resolve(
      {},
      folder,
      request,
      { fileDependencies: read },
      (error, path) => {
        outcome.error = error;
        outcome.path = path;
      },
    );
    if (outcome.error?.cause instanceof ChariotError) throw outcome.error.cause;
    if (!outcome.path) return null;
    const spelling = outcome.path.replaceAll('\0', '');
    const file = this.#disk.findFile(spelling);
    if (!file || isDeclarationFile(file.path)) return null;
    const manifests = [...read]
      .filter((path) => basename(path) === 'package.json')
      .flatMap((path) => this.#disk.findFile(path) ?? []);
    return { file, spelling, manifests };
  }

  #engineFor({ by, prefersTypeScript }: Manner): Engine {
    return cached(this.#engines, `${by} ${prefersTypeScript}`, () => {
      const { ResolverFactory } = createRequire(import.meta.url)(
        'enhanced-resolve',
      ) as typeof import('enhanced-resolve');
      const ordered = (javascript: string[], typescript: string[]): string[] =>
        prefersTypeScript ? [...typescript, ...javascript] : [...javascript, ...typescript];
      const isBundler = this.#reach === 'bundler';
      return ResolverFactory.createResolver({
        fileSystem: this.#fileSystem(),
        useSyncFileSystemCalls: true,
        conditionNames: ['node', 'node-addons', 'module-sync', by],
        extensions: [
          ...ordered(NODE_EXTENSIONS, TYPESCRIPT_EXTENSIONS),
          '.jsx',
          ...(isBundler ? BUNDLER_EXTENSIONS : []),
        ],
        mainFields: isBundler ? ['main', 'module', 'source', 'svelte'] : ['main'],
        extensionAlias: Object.fromEntries(
          Object.entries(SOURCE_EXTENSIONS).map(([built, sources]) => [
            built,
            ordered([built], sources),
          ]),
        ),
        extensionAliasForExports: true,
        // disk.ts follows links instead, since it records each one for the output.
        symlinks: false,
      });
    });
  }

  /** The engine sees the same files as the rest of the loader, and the same package.json. */
  #fileSystem(): ResolveOptions['fileSystem'] {
    const absent = Object.assign(new Error('no such file'), { code: 'ENOENT' });
    const statSync = (path: string): Stats => {
      const found = this.#disk.find(resolve(path));
      if (!found) throw absent;
      return found.stats;
    };
    const readJsonSync = (path: string): object => {
      const folder = this.#disk.find(dirname(path));
      let manifest: Manifest | null;
      try {
        manifest = folder && this.#packages.in(folder.path);
      } catch (cause) {
        // The engine takes an error with a `code` for a missing file.
        throw new Error('broken package.json', { cause });
      }
      if (!manifest) throw absent;
      return manifest.fields;
    };
    return { statSync, readJsonSync } as unknown as ResolveOptions['fileSystem'];
  }
}

/**
 * An import names a URL. With a query or a fragment it loads a second instance of the file, which
 * is not followed.
 */
function pathOfUrl(folder: string, specifier: string): string | null {
  if (!/^file:|[%?#]/.test(specifier)) return specifier;
  try {
    const url = new URL(specifier, pathToFileURL(`${folder}/`));
    return url.search || url.hash ? null : fileURLToPath(url);
  } catch {
    return null;
  }
}
