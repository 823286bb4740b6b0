// The rules of .gitignore files, for where git cannot be asked.
import { readFileSync } from 'node:fs';
import { dirname, join, relative, sep } from 'node:path';
import ignore, { type Ignore } from 'ignore';
import { isRepositoryRoot } from './git.js';

interface Layer {
  readonly folder: string;
  readonly rules: Ignore;
}

const newRules = (): Ignore => ignore({ ignorecase: false, allowRelativePaths: true });

/** The rules that hold in one folder. Paths are absolute. */
export class GitIgnores {
  /** Nearest first. */
  readonly #layers: readonly Layer[];

  private constructor(layers: readonly Layer[]) {
    this.#layers = layers;
  }

  /** Only the rules inside the folder. */
  static within(folder: string): GitIgnores {
    return new GitIgnores(layersOf(folder));
  }

  /** For a folder that the user named. If it is itself ignored, only the rules inside it count. */
  static at(folder: string): GitIgnores {
    return GitIgnores.#reaching(folder) ?? GitIgnores.within(folder);
  }

  static ignoresFolder(folder: string): boolean {
    return GitIgnores.#reaching(folder) === null;
  }

  static #reaching(folder: string): GitIgnores | null {
    if (isRepositoryRoot(folder) || dirname(folder) === folder) return GitIgnores.within(folder);
    const outer = GitIgnores.#reaching(dirname(folder));
    return outer && !outer.ignores(folder, true) ? outer.enter(folder) : null;
  }

  /** For an entry of this folder. The nearest file that has a say decides. */
  ignores(path: string, isFolder: boolean): boolean {
    for (const { folder, rules } of this.#layers) {
      const { ignored, unignored } = rules.test(pathFrom(folder, path) + (isFolder ? '/' : ''));
      if (ignored || unignored) return ignored;
    }
    return false;
  }

  /** The rules in a subfolder that is not ignored. */
  enter(subfolder: string): GitIgnores {
    // An outer file that ignores the subfolder was overruled, and must not go on to ignore all that
    // it holds.
    const outer = this.#layers.map(({ folder, rules }) => {
      const path = `${pathFrom(folder, subfolder)}/`;
      if (!rules.ignores(path)) return { folder, rules };
      const exception = `!/${path.replace(/[\\*?[\]]/g, '\\$&')}`;
      return { folder, rules: newRules().add(rules).add(exception) };
    });
    return new GitIgnores([...layersOf(subfolder), ...outer]);
  }
}

const pathFrom = (folder: string, path: string): string =>
  relative(folder, path).replaceAll(sep, '/');

function layersOf(folder: string): Layer[] {
  return ['.gitignore', '.git/info/exclude'].flatMap((name) => {
    try {
      return { folder, rules: newRules().add(readFileSync(join(folder, name), 'utf8')) };
    } catch {
      // As in git, a file that is missing or cannot be read has no rules.
      return [];
    }
  });
}
