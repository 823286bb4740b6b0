// Asks git which files belong to a project. Only git knows its index and all the places that its
// ignore rules come from.
import { spawnSync, type SpawnSyncReturns } from 'node:child_process';
import { existsSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';

/** A hook's variables name its own repository, which need not be that of the folder. */
const REPOSITORY_VARIABLE = /^GIT_(DIR|WORK_TREE|INDEX_FILE|COMMON_DIR|PREFIX|\w+_PATHSPECS)$/;

/**
 * A repository's config could run programs through a file monitor or a fetch of missing objects, so
 * both are off.
 */
function git(folder: string, ...args: string[]): SpawnSyncReturns<string> {
  const inherited = Object.entries(process.env).filter(([name]) => !REPOSITORY_VARIABLE.test(name));
  return spawnSync('git', ['-C', folder, '-c', 'core.fsmonitor=', ...args], {
    // Windows looks for a program in the working folder first.
    cwd: dirname(process.execPath),
    env: {
      ...Object.fromEntries(inherited),
      GIT_ALLOW_PROTOCOL: '',
      GIT_NO_LAZY_FETCH: '1',
      GIT_OPTIONAL_LOCKS: '0',
      LC_ALL: 'C',
    },
    stdio: ['ignore', 'pipe', 'pipe'],
    encoding: 'utf8',
    maxBuffer: Infinity,
  });
}

export const isRepositoryRoot = (folder: string): boolean => existsSync(join(folder, '.git'));

/** Here and below, the folder is a real, absolute path. */
export function isInRepository(folder: string): boolean {
  return (
    isRepositoryRoot(folder) || (dirname(folder) !== folder && isInRepository(dirname(folder)))
  );
}

export function isIgnoredByGit(folder: string): boolean {
  return (
    !isRepositoryRoot(folder) &&
    git(dirname(folder), 'check-ignore', '--quiet', '--no-index', `./${basename(folder)}`)
      .status === 0
  );
}

export interface Listing {
  readonly files: readonly string[];
  readonly tracked: ReadonlySet<string>;
  readonly unreadable: readonly string[];
}

/**
 * The files that are tracked or not ignored, from the folder. Null where git is missing or refuses
 * the repository.
 */
export function listedByGit(folder: string): Listing | null {
  const { status, stdout, stderr } = git(
    folder,
    ...['ls-files', '-z', '-t', '--cached', '--others', '--exclude-standard'],
    // This only saves time. It would hide all of a folder that lies inside node_modules.
    ...(folder.includes('node_modules') ? [] : ['--exclude=node_modules']),
  );
  if (status !== 0) return null;
  let root = folder;
  while (!isRepositoryRoot(root) && dirname(root) !== root) root = dirname(root);
  // Each has a tag and a space before it, where `?` stands for untracked.
  const entries = stdout.split('\0');
  const pathsOf = (tagged: string[]): Set<string> => new Set(tagged.map((entry) => entry.slice(2)));
  return {
    files: [...pathsOf(entries)],
    tracked: pathsOf(entries.filter((entry) => !entry.startsWith('?'))),
    unreadable: [...stderr.matchAll(/could not open directory '(.*)\/'/g)].map(([, path]) =>
      join(root, path),
    ),
  };
}
