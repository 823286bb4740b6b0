// Finds and reads the config that holds for a file.
import { lstatSync } from 'node:fs';
import { dirname, join, relative, resolve } from 'node:path';
import { cached } from '../collections/maps.js';
import { CONFIG_FILENAME, type Config } from '../config/config.js';
import { parseConfig } from '../config/parse.js';
import type { InputOptions } from './read-input.js';
import { readSource, STDIN } from './read-source.js';

export interface ConfigOptions extends InputOptions {
  readonly config?: string | undefined;
}

export interface ConfigFile {
  readonly path: string;
  readonly config: Config;
}

export class ConfigFinder {
  readonly #named: ConfigFile | null;
  readonly #stdinName: string;
  readonly #byFolder = new Map<string, ConfigFile | null>();

  constructor({ config, stdinFilename = STDIN }: ConfigOptions) {
    this.#named = config === undefined ? null : readConfig(config);
    this.#stdinName = stdinFilename;
  }

  /** The one that --config names, or else the nearest from the file's folder upward. */
  configOf(file: string): ConfigFile | null {
    return this.#named ?? this.#nearestTo(dirname(file === STDIN ? this.#stdinName : file));
  }

  /** Those that have been read so far. */
  get paths(): string[] {
    const files = new Set([this.#named, ...this.#byFolder.values()]);
    return [...files].flatMap((file) => file?.path ?? []);
  }

  /** The folder as it was given, which is quicker to look up than to resolve. */
  #nearestTo(folder: string): ConfigFile | null {
    return cached(this.#byFolder, folder, () => this.#nearest(resolve(folder)));
  }

  #nearest(folder: string): ConfigFile | null {
    return cached(this.#byFolder, folder, () => {
      const path = join(folder, CONFIG_FILENAME);
      if (isPresent(path)) return readConfig(relative('.', path));
      return dirname(folder) === folder ? null : this.#nearest(dirname(folder));
    });
  }
}

/** A broken link counts, so that it is reported and not passed over. */
function isPresent(path: string): boolean {
  try {
    return lstatSync(path, { throwIfNoEntry: false }) !== undefined;
  } catch {
    return false;
  }
}

function readConfig(path: string): ConfigFile {
  return { path, config: parseConfig(readSource(path), path) };
}

/** The options, with the config's `pure` where --pure is not given. */
export function withConfiguredPure<Options extends ConfigOptions & { pure?: readonly string[] }>(
  file: string,
  options: Options,
): Options {
  const configured = new ConfigFinder(options).configOf(file)?.config.pure;
  return { ...options, pure: options.pure ?? configured };
}
