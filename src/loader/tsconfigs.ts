// The `paths` and `baseUrl` of the tsconfig.json that governs a folder.
import { createRequire } from 'node:module';
import { basename, dirname, join } from 'node:path';
import type { TsConfigResult } from 'get-tsconfig';
import { cached } from '../collections/maps.js';
import { ChariotError } from '../syntax/source/errors.js';
import { pathFrom, type Disk } from './disk.js';

export interface Tsconfig extends TsConfigResult {
  /** The absolute paths to try for a bare specifier, in order. */
  readonly candidatesFor: (specifier: string) => string[];
}

export class Tsconfigs {
  readonly #disk: Disk;
  readonly #cwd: string;
  readonly #nearest = new Map<string, Tsconfig | null>();

  constructor(disk: Disk, cwd: string) {
    this.#disk = disk;
    this.#cwd = cwd;
  }

  /** An installed package has none: it is built already, and the project's does not reach it. */
  of(folder: string): Tsconfig | null {
    return cached(this.#nearest, folder, () => {
      if (folder.split(/[/\\]/).includes('node_modules')) return null;
      const path = join(folder, 'tsconfig.json');
      if (this.#disk.findFile(path)) return this.#read(path);
      return basename(folder) ? this.of(dirname(folder)) : null;
    });
  }

  #read(path: string): Tsconfig {
    // Loaded on first use, since most programs have no tsconfig.json.
    const { parseTsconfig, createPathsMatcher } = createRequire(import.meta.url)(
      'get-tsconfig',
    ) as typeof import('get-tsconfig');
    try {
      const config = parseTsconfig(path);
      return { path, config, candidatesFor: createPathsMatcher({ path, config }) ?? (() => []) };
    } catch (error) {
      throw new ChariotError('input', (error as Error).message, {
        filename: pathFrom(this.#cwd, path),
      });
    }
  }
}
