// Files, folders and globs, less node_modules and what git ignores. What the user names outright is never skipped.
import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { dirname, join, relative, resolve, sep } from 'node:path';
import ignore, { type Ignore } from 'ignore';
import { cached } from '../collections/maps.js';
import { STDIN } from './read-source.js';

const SOURCE_FILE = /\.([cm]?[jt]s|[jt]sx)$/;

/** `unmatched` has the arguments that gave no file. */
export async function findFiles(
  patterns: readonly string[],
): Promise<{ files: string[]; unmatched: string[] }> {
  const ignores = new GitIgnores();
  const byPath = new Map<string, string>();
  const unmatched: string[] = [];
  for (const pattern of patterns) {
    const files = await expand(pattern, ignores);
    if (files.length === 0) unmatched.push(pattern);
    for (const file of files) cached(byPath, resolve(file), () => file);
  }
  return { files: [...byPath.values()], unmatched };
}

async function expand(pattern: string, ignores: GitIgnores): Promise<string[]> {
  // A path that exists is no glob, whatever brackets it has.
  if (existsSync(pattern))
    return statSync(pattern).isDirectory() ? walk(pattern, ignores.below(pattern)) : [pattern];
  const { glob, isDynamicPattern } = await import('tinyglobby');
  if (pattern === STDIN || !isDynamicPattern(pattern)) return [pattern];
  const segments = pattern.split('/');
  const base =
    segments
      .slice(
        0,
        segments.findIndex((segment) => segment !== '' && isDynamicPattern(segment)),
      )
      .join('/') || '.';
  const isIgnored = ignores.below(base);
  const isSkipped = (path: string, isFolder: boolean): boolean =>
    relative(base, path) !== '' &&
    dirname(path) !== path &&
    (isIgnored(path, isFolder) || isSkipped(dirname(path), true));
  const matches = await glob(pattern, {
    expandDirectories: false,
    absolute: pattern.startsWith('/'),
    ignore: base.includes('node_modules') ? [] : ['**/node_modules/**'],
  });
  return matches.filter((file) => SOURCE_FILE.test(file) && !isSkipped(file, false)).sort();
}

type IgnoreTest = (path: string, isFolder: boolean) => boolean;

/** Links to folders are not followed. A folder that cannot be read is listed, so that reading it reports why. */
function walk(folder: string, isIgnored: IgnoreTest): string[] {
  try {
    return readdirSync(folder, { withFileTypes: true })
      .sort((a, b) => (a.name < b.name ? -1 : 1))
      .flatMap((entry) => {
        const path = join(folder, entry.name);
        if (entry.isDirectory()) return isIgnored(path, true) ? [] : walk(path, isIgnored);
        return SOURCE_FILE.test(entry.name) &&
          !isIgnored(path, false) &&
          (entry.isFile() || statSync(path, { throwIfNoEntry: false })?.isFile())
          ? [path]
          : [];
      });
  } catch {
    return [folder];
  }
}

class GitIgnores {
  readonly #rulesByFolder = new Map<string, { folder: string; rules: Ignore }[]>();

  /** A test for the paths below a folder that the user named. If git ignores that folder itself, only the rules inside it count. */
  below(named: string): IgnoreTest {
    const root = resolve(named);
    const outermost = this.#isIgnored(root, true, '') ? root : '';
    return (path, isFolder) =>
      (isFolder && /(^|[\\/])(node_modules|\.git)$/.test(path)) ||
      this.#isIgnored(resolve(path), isFolder, outermost);
  }

  /** The nearest file that has a say decides. */
  #isIgnored(path: string, isFolder: boolean, outermost: string): boolean {
    for (const { folder, rules } of path === dirname(path) ? [] : this.#rulesFor(dirname(path))) {
      if (folder.length < outermost.length) break;
      const { ignored, unignored } = rules.test(
        relative(folder, path).replaceAll(sep, '/') + (isFolder ? '/' : ''),
      );
      if (ignored || unignored) return ignored;
    }
    return false;
  }

  /** Nearest first, up to the root of the repository. */
  #rulesFor(folder: string): { folder: string; rules: Ignore }[] {
    return cached(this.#rulesByFolder, folder, () => {
      const files = ['.git/info/exclude', '.gitignore']
        .map((name) => join(folder, name))
        .filter((file) => existsSync(file) && statSync(file).isFile());
      const own =
        files.length > 0
          ? [
              {
                folder,
                rules: ignore({ ignorecase: false, allowRelativePaths: true }).add(
                  files.map((file) => readFileSync(file, 'utf8')).join('\n'),
                ),
              },
            ]
          : [];
      return existsSync(join(folder, '.git')) || folder === dirname(folder)
        ? own
        : [...own, ...this.#rulesFor(dirname(folder))];
    });
  }
}
