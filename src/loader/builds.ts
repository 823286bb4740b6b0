// The folders that a package is built into, and the way from a path in them back to its source.
import { dirname, join, resolve } from 'node:path';
import { cached } from '../collections/maps.js';
import { GitIgnores } from '../files/gitignores.js';
import { foldersUpFrom, isInstalled, isWithin, pathFrom, type Disk, type Found } from './disk.js';
import type { Roots } from './roots.js';
import type { Tsconfig, Tsconfigs } from './tsconfigs.js';

export interface Build {
  readonly output: string;
  /** The folders that it may mirror, the likeliest first. */
  readonly sources: readonly string[];
  /** `declared` by an `outDir`. A `possible` one may as well hold code that is written by hand. */
  readonly certainty: 'declared' | 'likely' | 'possible';
}

const USUAL_OUTPUTS = ['dist', 'lib', 'build'];
const FORMAT_FOLDER = /^(?:esm?|[cm]js|commonjs|es\d+|esnext|module|node|src)(?:\/|$)/;
const BUILT_EXTENSION = /(?:\.(?:esm?|cjs))?\.(?:[cm]?js|jsx)$/;
const SOURCE_EXTENSIONS = ['.ts', '.tsx', '.mts', '.cts', '.js', '.jsx', '.mjs', '.cjs'];

export class Builds {
  readonly #disk: Disk;
  readonly #roots: Roots;
  readonly #tsconfigs: Tsconfigs;
  readonly #declaredIn = new Map<string, readonly Build[]>();
  readonly #around = new Map<string, readonly Build[]>();
  readonly #usual = new Map<string, Build>();

  constructor(disk: Disk, roots: Roots, tsconfigs: Tsconfigs) {
    this.#disk = disk;
    this.#roots = roots;
    this.#tsconfigs = tsconfigs;
  }

  /** Those whose output is the folder or holds it. The folder need not exist. */
  around(folder: string): readonly Build[] {
    return cached(this.#around, folder, () => {
      const root = isInstalled(folder) ? null : this.#roots.of(folder);
      if (root === null) return [];
      const above = foldersUpFrom(folder).filter((each) => isWithin(root, each));
      const declared = above
        .flatMap((each) => this.#declared(each))
        .filter(({ output }) => isWithin(output, folder))
        .sort((a, b) => b.output.length - a.output.length);
      const [name] = pathFrom(root, folder).split('/');
      return USUAL_OUTPUTS.includes(name) ? [...declared, this.#usualAt(root, name)] : declared;
    });
  }

  /** The file or folder of the sources that a path in the build stands for. */
  sourceOf(path: string, { output, sources }: Build): Found | null {
    const way = pathFrom(output, path);
    for (const rest of new Set([way, way.replace(FORMAT_FOLDER, '')]))
      for (const folder of sources) {
        const stem = join(folder, rest.replace(BUILT_EXTENSION, ''));
        const extensions = BUILT_EXTENSION.test(rest) ? [...SOURCE_EXTENSIONS, ''] : [''];
        for (const extension of extensions) {
          const found = this.#disk.find(stem + extension);
          // `a.vue.js` comes from `a.vue`, but `a.js` does not come from a folder `a`.
          if (found && (found.stats.isFile() || extensions.length === 1)) return found;
        }
      }
    return null;
  }

  #usualAt(root: string, name: string): Build {
    const output = join(root, name);
    return cached(this.#usual, output, () => {
      const isLikely =
        name === 'dist' || !this.#disk.find(output) || GitIgnores.ignoresFolder(output);
      return { output, sources: [join(root, 'src')], certainty: isLikely ? 'likely' : 'possible' };
    });
  }

  /** The `outDir` is often in a file such as tsconfig.build.json, which only a script names. */
  #declared(folder: string): readonly Build[] {
    return cached(this.#declaredIn, folder, () => {
      if (!['tsconfig.json', 'package.json'].some((name) => this.#disk.find(join(folder, name))))
        return [];
      return this.#disk
        .namesIn(folder)
        .filter((name) => /^tsconfig(?:[.-].+)?\.json$/.test(name))
        .flatMap((name) => buildOf(this.#tsconfigs.at(join(folder, name))) ?? []);
    });
  }
}

function buildOf({ path, config }: Tsconfig): Build | null {
  const { outDir, rootDir } = config.compilerOptions ?? {};
  if (!outDir) return null;
  const folder = dirname(path);
  const output = resolve(folder, outDir);
  const included = [
    ...(config.include ?? []).map((glob) => glob.replace(/[^/]*(?:[*?].*|\.[cm]?[jt]sx?)$/, '')),
    ...(config.files ?? []).map((file) => dirname(file)),
  ];
  // Without `rootDir`, the root is the config's folder, or before TypeScript 6 that of the inputs.
  const sources = (rootDir ? [rootDir] : [...included, 'src', '.']).map((each) =>
    resolve(folder, each),
  );
  // Output that is written among the sources cannot be told from them by its place.
  const inputs = [folder, ...(rootDir ? sources : included.map((each) => resolve(folder, each)))];
  if (inputs.some((input) => isWithin(output, input))) return null;
  return { output, sources: [...new Set(sources)], certainty: 'declared' };
}
