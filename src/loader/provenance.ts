// Tells the files that a project's authors write from those that are built, minified or vendored.
// Skipping a source file would hide its bugs, so a name that authors use too needs a second sign.
import { basename, dirname, join } from 'node:path';
import { cached } from '../collections/maps.js';
import { marksOf, type Marks } from '../files/marks.js';
import { Attributes } from './attributes.js';
import type { Builds } from './builds.js';
import { foldersUpFrom, isWithin, type Disk } from './disk.js';
import type { Packages } from './packages.js';
import type { Roots } from './roots.js';

export type Derivation = 'built' | 'minified' | 'vendored';

const JAVASCRIPT = /\.[cm]?js$/;
const SURELY_VENDORED = /^(?:bower_components|jspm_packages|web_modules|vendored|\.yarn)$/;
const OFTEN_VENDORED = /^_?(?:vendors?|(?:third|3rd)[-_]?party)$/i;
const MAYBE_VENDORED = /^(?:libs?|libraries|externals?|deps|contrib)$/;
const SERVED = /^(?:public|static|assets|www|wwwroot)$/;
const SURELY_BUILT = /^(?:dist|\.next|\.nuxt|\.output|\.svelte-kit|storybook-static)$/;
const MAYBE_BUILT = /^(?:build|out|output|es|esm|cjs|umd|bundles?|compiled)$/;
const LICENCE_FILE = /^(?:licen[cs]e|copying)(?:[.-](?![cm]?[jt]sx?$|vue$|svelte$)\w+)?$/i;

export class Provenance {
  readonly #disk: Disk;
  readonly #packages: Packages;
  readonly #roots: Roots;
  readonly #builds: Builds;
  readonly #attributes: Attributes;
  readonly #known = new Map<string, Derivation | null>();

  constructor(disk: Disk, packages: Packages, roots: Roots, builds: Builds) {
    this.#disk = disk;
    this.#packages = packages;
    this.#roots = roots;
    this.#builds = builds;
    this.#attributes = new Attributes(disk);
  }

  /**
   * Null for a file that is written by hand. The names of `named` and of the folders above it are
   * no evidence. Both paths are real.
   */
  of(file: string, named?: string): Derivation | null {
    return cached(this.#known, `${file}\0${named ?? ''}`, () => {
      const isVendored = this.#attributes.of(file, 'vendored');
      const isGenerated = this.#attributes.of(file, 'generated');
      if (isVendored || isGenerated) return isVendored ? 'vendored' : 'built';
      if (isVendored === false || isGenerated === false) return null;
      if (/\.min\.[cm]?js$/.test(file)) return 'minified';
      const folders = this.#foldersOf(file).filter((folder) => !named || !isWithin(folder, named));
      return this.#byPlace(file, folders) ?? this.#byText(file, folders);
    });
  }

  /** The source of a file that is compiled in place. */
  typeScriptBeside(file: string): string | null {
    const source = file.replace(/\.([cm]?)js$/, '.$1ts');
    if (source === file) return null;
    return (this.#disk.findFile(source) ?? this.#disk.findFile(`${source}x`))?.path ?? null;
  }

  #byPlace(file: string, folders: readonly string[]): Derivation | null {
    if (hasName(folders, SURELY_VENDORED)) return 'vendored';
    if (!JAVASCRIPT.test(file)) return null;
    const isOutput = this.#builds.around(dirname(file)).some(
      (build) =>
        build.certainty === 'declared' &&
        folders.includes(build.output) &&
        // Scripts that are written by hand may share the folder with the output.
        this.#builds.sourceOf(file, build),
    );
    return isOutput || hasName(folders, SURELY_BUILT) ? 'built' : null;
  }

  #byText(file: string, folders: readonly string[]): Derivation | null {
    const marks = this.#disk.findFile(file) && marksOf(file);
    if (!marks) return null;
    if (marks.isMinified && JAVASCRIPT.test(file)) return 'minified';
    if (marks.isGenerated) return 'built';
    if (this.#isCopy(file, folders, marks)) return 'vendored';
    if (!JAVASCRIPT.test(file)) return null;
    const isRelease = marks.isVersioned && !marks.importsOwnCode;
    // A copy that the project has reworked is its own.
    if (
      isRelease &&
      !/\b(?:based on|adapted from|modified)\b/i.test(marks.banner!) &&
      !this.#namesPackage(marks.banner!, file)
    )
      return 'vendored';
    const hasSource = (): boolean =>
      this.typeScriptBeside(file) !== null ||
      this.#builds.around(dirname(file)).some((build) => this.#builds.sourceOf(file, build));
    if (marks.isCompiled && hasSource()) return 'built';
    return (marks.isCompiled || isRelease) && hasName(folders, MAYBE_BUILT) ? 'built' : null;
  }

  /** `vendor` may also be a shop's word, and `lib` holds anything. */
  #isCopy(file: string, folders: readonly string[], marks: Marks): boolean {
    const isLikely = hasName(folders, OFTEN_VENDORED);
    if (!isLikely && !hasName(folders, MAYBE_VENDORED)) return false;
    const holder = folders.findLastIndex((each) =>
      hasName([each], isLikely ? OFTEN_VENDORED : MAYBE_VENDORED),
    );
    const root = this.#roots.of(dirname(file));
    // A member of a monorepo in libs/ has a licence of its own too.
    const below = folders
      .slice(0, holder)
      .filter((each) => isLikely || !root || !isWithin(each, root));
    if (below.some((each) => this.#disk.namesIn(each).some((name) => LICENCE_FILE.test(name))))
      return true;
    if (!isLikely) return false;
    if (this.#packages.in(dirname(folders[holder])) && !(root && isWithin(folders[holder], root)))
      return true;
    if (hasName(folders.slice(holder), SERVED)) return true;
    return (
      JAVASCRIPT.test(file) && !marks.importsOwnCode && (marks.banner !== null || !marks.isModule)
    );
  }

  #namesPackage(banner: string, file: string): boolean {
    const root = this.#roots.of(dirname(file));
    if (root === null) return false;
    const name = this.#packages.in(root)?.fields.name;
    const own = lettersOf(basename(typeof name === 'string' ? name : root)).replace(
      /(?<=.)js$/,
      '',
    );
    return own.length > 2 && lettersOf(banner).includes(own);
  }

  /** From the file's folder up to its repository, or else its package, which is left out. */
  #foldersOf(file: string): string[] {
    const above = foldersUpFrom(dirname(file));
    const isRepository = (each: string): boolean =>
      this.#disk.find(join(each, '.git')) !== null && this.#roots.of(each) === each;
    const top = above.find(isRepository) ?? this.#roots.of(above[0]);
    return top === null ? [] : above.slice(0, above.indexOf(top));
  }
}

const hasName = (folders: readonly string[], pattern: RegExp): boolean =>
  folders.some((folder) => pattern.test(basename(folder)));

const lettersOf = (text: string): string => text.toLowerCase().replace(/[^a-z0-9]/g, '');
