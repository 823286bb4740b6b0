// The files that a path or a glob stands for, less node_modules and what git ignores. What the user
// names outright is never skipped.
import { existsSync, readdirSync, realpathSync, statSync, type Dirent } from 'node:fs';
import { join, relative, resolve, sep } from 'node:path';
import picomatch from 'picomatch/posix.js';
import { isIgnoredByGit, isInRepository, isRepositoryRoot, listedByGit } from './git.js';
import { GitIgnores } from './gitignores.js';
import { STDIN } from './read-source.js';

export const SOURCE_FILE = /\.([cm]?[jt]s|[jt]sx|vue|svelte)$/;
const SKIPPED_FOLDERS = ['node_modules', '.git'];

export interface FoundFiles {
  readonly files: readonly string[];
  /** The folder that was named, or that a glob starts from. Null for a file's own name. */
  readonly folder: string | null;
  /** The tracked source files that were left out for lying under node_modules. */
  readonly inNodeModules: readonly string[];
}

export async function findFiles(pattern: string): Promise<FoundFiles> {
  const named: FoundFiles = { files: [pattern], folder: null, inNodeModules: [] };
  if (pattern === STDIN) return named;
  const inNodeModules: string[] = [];
  // A path that exists is no glob, whatever brackets it has.
  if (existsSync(pattern))
    return statSync(pattern).isDirectory()
      ? { files: filesIn(pattern, inNodeModules), folder: pattern, inNodeModules }
      : named;
  const { glob, isDynamicPattern } = await import('tinyglobby');
  if (!isDynamicPattern(pattern)) return named;

  const segments = pattern.split('/');
  const fixed = segments.findIndex((segment) => segment !== '' && isDynamicPattern(segment));
  const base =
    segments
      .slice(0, fixed)
      .join('/')
      .replace(/\\(\W)/g, '$1') || '.';
  const matches = await glob(pattern, {
    expandDirectories: false,
    absolute: pattern.startsWith('/'),
    ignore: base.includes('node_modules') ? [] : ['**/node_modules/**'],
  });
  const isMatch = picomatch(pattern, { dot: false, nonegate: true });
  const needsListing = matches.length > 0 || pattern.includes('**');
  const listed = new Set(
    (needsListing ? filesIn(base, inNodeModules) : []).map((file) => resolve(file)),
  );
  const isListed = (file: string): boolean =>
    listed.has(resolve(file)) || relative(base, file).startsWith(`..${sep}`);
  return {
    files: matches.filter((file) => SOURCE_FILE.test(file) && isListed(file)).sort(),
    folder: base,
    inNodeModules: inNodeModules.filter((file) => isMatch(file.replaceAll(sep, '/'))),
  };
}

/**
 * A folder that cannot be read is listed, so that reading it reports why. Tracked files that lie
 * under node_modules are added to `inNodeModules` instead.
 */
export function filesIn(folder: string, inNodeModules: string[] = []): string[] {
  if (!existsSync(folder)) return [];
  const real = realpathSync(folder);
  if (!isInRepository(real)) return walk(folder, GitIgnores.at(resolve(folder)));
  if (isIgnoredByGit(real)) return walk(folder, GitIgnores.within(resolve(folder)));
  const listing = listedByGit(real);
  if (!listing) return walk(folder, GitIgnores.at(resolve(folder)));
  const sources = listing.files.filter(
    (file) =>
      SOURCE_FILE.test(file) &&
      !file.split('/').some((name) => SKIPPED_FOLDERS.includes(name)) &&
      // The index also has deleted files, links and submodules.
      isFile(join(real, file)),
  );
  for (const file of listing.tracked)
    if (SOURCE_FILE.test(file) && /(?:^|\/)node_modules\//.test(file) && isFile(join(real, file)))
      inNodeModules.push(join(folder, file));
  const unreadable = listing.unreadable.map((path) => relative(real, path));
  // In the order of a walk: a folder's files stay together.
  return [...sources, ...unreadable]
    .map((file) => file.replaceAll('/', '\0'))
    .sort()
    .map((key) => join(folder, ...key.split('\0')));
}

/** Links to folders are not followed. */
function walk(folder: string, rules: GitIgnores): string[] {
  try {
    return readdirSync(folder, { withFileTypes: true })
      .sort((a, b) => (a.name < b.name ? -1 : 1))
      .flatMap((entry) => {
        const path = join(folder, entry.name);
        if (!entry.isDirectory())
          return SOURCE_FILE.test(entry.name) &&
            !rules.ignores(resolve(path), false) &&
            (entry.isFile() || isFile(path))
            ? [path]
            : [];
        if (SKIPPED_FOLDERS.includes(entry.name) || rules.ignores(resolve(path), true)) return [];
        return isRepositoryRoot(path) ? filesIn(path) : walk(path, rules.enter(resolve(path)));
      });
  } catch {
    return [folder];
  }
}

/** The absolute folder, and those below it in which a new file would be found. */
export function foldersIn(root: string, isWanted: (folder: string) => boolean): string[] {
  const folders = new Map([[root, GitIgnores.at(root)]]);
  for (const [folder, rules] of folders)
    for (const entry of entriesOf(folder)) {
      if (!entry.isDirectory() || SKIPPED_FOLDERS.includes(entry.name)) continue;
      const path = join(folder, entry.name);
      if (!rules.ignores(path, true) && isWanted(path)) folders.set(path, rules.enter(path));
    }
  return [...folders.keys()];
}

/** None for a folder that cannot be read. */
export function entriesOf(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true });
  } catch {
    return [];
  }
}

/** One that cannot be looked at counts, so that reading it reports why. */
export function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EACCES';
  }
}
