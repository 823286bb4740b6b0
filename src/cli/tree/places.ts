// Where each path of the program goes in the output. What lies outside the working folder has to be
// brought in.
import { dirname, join, posix } from 'node:path';
import { UsageError } from '../../files/usage-error.js';
import { foldersUpFrom, isWithin, pathFrom } from '../../loader/disk.js';
import type { LoadedProgram } from '../../loader/load.js';

/** Holds the files from outside the working folder, laid out as they were. */
export const OUTSIDE = '.outside';

interface Mount {
  readonly folder: string;
  readonly place: string;
}

export class Places {
  /** The first that holds a path decides its place. */
  readonly #mounts: Mount[];
  /** The nearest folder that holds the whole slice. */
  readonly top: string;

  /** `paths` are all the absolute paths that will need a place. */
  constructor({ cwd, disk }: LoadedProgram, paths: readonly string[]) {
    const outside = paths.filter((path) => !isWithin(cwd, path));
    const top = foldersUpFrom(cwd).find((folder) =>
      outside.every((path) => isWithin(folder, path)),
    );
    if (top === undefined) throw new UsageError('the program lies on more than one drive');
    this.top = top;
    // Hoisted or linked packages move to the output's own node_modules, if that is free.
    const packages = foldersUpFrom(cwd)
      .flatMap((folder) => disk.find(join(folder, 'node_modules'))?.path ?? [])
      .find((folder) => paths.some((path) => isWithin(folder, path)));
    this.#mounts = [
      { folder: cwd, place: '.' },
      ...(packages ? [{ folder: packages, place: 'node_modules' }] : []),
      { folder: top, place: OUTSIDE },
    ];
  }

  of(path: string): string {
    const { folder, place } = this.#mountOf(path)!;
    return posix.join(place, pathFrom(folder, path));
  }

  /** The folders above a file that are still above it in the output, nearest first. */
  foldersAbove(file: string): string[] {
    const { folder } = this.#mountOf(file)!;
    return foldersUpFrom(dirname(file)).filter((above) => isWithin(folder, above));
  }

  /** Whether the way from a folder to a path is the same in the output. */
  keepsWay(folder: string, path: string): boolean {
    return posix.join(this.of(folder), pathFrom(folder, path)) === this.of(path);
  }

  #mountOf(path: string): Mount | undefined {
    return this.#mounts.find(({ folder }) => isWithin(folder, path));
  }
}
