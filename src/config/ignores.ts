// Which files a list of globs leaves out. Paths have forward slashes, and start from the folder
// that the globs do.
import picomatch from 'picomatch/posix.js';
import { cached } from '../collections/maps.js';
import type { Config } from './config.js';

interface Pattern {
  readonly ignores: boolean;
  readonly covers: (path: string) => boolean;
}

const compiled = new WeakMap<readonly string[], Pattern[]>();

/** The path is that of a file, from the config's folder. */
export function isIgnored({ ignores }: Config, relativePath: string): boolean {
  return ignores !== undefined && verdictOf(ignores, relativePath) === true;
}

/**
 * The last glob that matches the file, or a folder above it, decides. With no such glob there is no
 * verdict.
 */
export function verdictOf(globs: readonly string[], relativePath: string): boolean | undefined {
  return cached(compiled, globs, () => globs.map(compile)).findLast(({ covers }) =>
    covers(relativePath),
  )?.ignores;
}

function compile(text: string): Pattern {
  const ignores = !text.startsWith('!');
  const glob = text.slice(ignores ? 0 : 1).replace(/^\.?\/+/, '');
  const bare = glob.replace(/\/+$/, '');
  if (bare === '' || bare === '.') return { ignores, covers: () => true };
  const matches = picomatch(bare, { dot: true, nonegate: true });
  return {
    ignores,
    covers: (path) => {
      // `**` means anywhere, also outside the folder.
      const names = (glob.startsWith('**') ? path.replace(/^(\.\.\/)+/, '') : path).split('/');
      if (glob.endsWith('/')) names.pop();
      return names.some((_name, index) => matches(names.slice(0, index + 1).join('/')));
    },
  };
}
