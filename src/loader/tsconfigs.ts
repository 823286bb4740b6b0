// The tsconfig.json or jsconfig.json that governs a file, with what it extends and refers to.
import { createRequire } from 'node:module';
import { basename, dirname, join, resolve } from 'node:path';
import type { TsConfigJsonResolved, TsConfigResult } from 'get-tsconfig';
import { cached } from '../collections/maps.js';
import { parseSettings } from '../config/settings-file.js';
import { ChariotError } from '../syntax/source/errors.js';
import { isInstalled, pathFrom, type Disk } from './disk.js';
import { isTypeScriptFile } from './format.js';
import { attempt, type Report } from './problems.js';
import { fieldsOf } from './tsconfig-fields.js';

export interface Tsconfig extends TsConfigResult {
  /** The absolute paths to try for a bare specifier, in order. */
  readonly candidatesFor: (specifier: string) => string[];
  /** Whether `files`, `include` and `exclude` take a file. */
  readonly takes: (file: string) => boolean;
}

/** Loaded on first use, since most programs have no tsconfig.json. */
const library = (): typeof import('get-tsconfig') =>
  createRequire(import.meta.url)('get-tsconfig') as typeof import('get-tsconfig');

export class Tsconfigs {
  readonly #disk: Disk;
  readonly #cwd: string;
  readonly #report: Report;
  readonly #governing = new Map<string, Tsconfig | null>();
  readonly #byPath = new Map<string, Tsconfig>();

  constructor(disk: Disk, cwd: string, report: Report) {
    this.#disk = disk;
    this.#cwd = cwd;
    this.#report = report;
  }

  /** An installed package has none: it is built already, and the project's does not reach it. */
  of(file: string): Tsconfig | null {
    return cached(this.#governing, file, () =>
      isInstalled(file) ? null : this.#nearest(dirname(file), file),
    );
  }

  /** The config in a file that exists. */
  at(path: string): Tsconfig {
    return cached(this.#byPath, path, () => {
      const { createPathsMatcher, createFilesMatcher } = library();
      const config = this.#parse(path);
      // Left to find out about case, the matcher may write a file.
      const matches = createFilesMatcher({ path, config }, true);
      const listed = new Set(config.files?.map((file) => resolve(dirname(path), file)));
      const compilerOptions = { ...config.compilerOptions };
      if (!compilerOptions.baseUrl) delete compilerOptions.baseUrl;
      return {
        path,
        config,
        candidatesFor: createPathsMatcher({ path, config: { compilerOptions } }) ?? (() => []),
        // The matcher knows no components, and JavaScript beside TypeScript shares its aliases.
        takes: (file) =>
          listed.has(file) || Boolean(matches(file) ?? matches(file.replace(/\.\w+$/, '.ts'))),
      };
    });
  }

  #nearest(folder: string, file: string): Tsconfig | null {
    const names = isTypeScriptFile(file) ? ['tsconfig.json'] : ['jsconfig.json', 'tsconfig.json'];
    const configs = names
      .map((name) => join(folder, name))
      .filter((path) => this.#disk.findFile(path))
      .map((path) => this.at(path));
    if (configs.length > 0) return this.#taking(file, configs) ?? configs[0];
    return basename(folder) ? this.#nearest(dirname(folder), file) : null;
  }

  /** The first that takes the file, among the configs and all that they refer to. */
  #taking(file: string, configs: readonly Tsconfig[]): Tsconfig | null {
    const paths = new Set(configs.map(({ path }) => path));
    const missing: ChariotError[] = [];
    for (const path of paths) {
      const tsconfig = this.at(path);
      if (tsconfig.takes(file)) return tsconfig;
      for (const reference of tsconfig.config.references ?? []) {
        const target = resolve(dirname(path), reference.path);
        const found =
          this.#disk.findFile(target) ?? this.#disk.findFile(join(target, 'tsconfig.json'));
        if (found) paths.add(found.path);
        else
          missing.push(this.#problem(path, `it refers to '${reference.path}', which is not there`));
      }
    }
    missing.forEach(this.#report);
    return null;
  }

  /** A base that is missing, as before an install, is reported. The rest still counts. */
  #parse(path: string): TsConfigJsonResolved {
    const missing = new Set<string>();
    // They are held back, since get-tsconfig would replace an error that is thrown through it.
    const problems: ChariotError[] = [];
    const cache = cacheOf(this.#disk, (file) =>
      this.#cleanTextOf(file, missing, (problem) => problems.push(problem)),
    );
    let config: TsConfigJsonResolved | undefined;
    while (!config) {
      try {
        config = library().parseTsconfig(path, cache);
      } catch (error) {
        const { message } = error as Error;
        const base = /^File '(.*)' not found/.exec(message)?.[1];
        problems.push(
          this.#problem(path, base ? `it extends '${base}', which is not there` : message),
        );
        if (base === undefined || missing.has(base)) config = {};
        else missing.add(base);
      }
    }
    problems.forEach(this.#report);
    return config;
  }

  #cleanTextOf(path: string, missing: ReadonlySet<string>, report: Report): string {
    const name = pathFrom(this.#cwd, path);
    const file = attempt(report, () => parseSettings(this.#disk.readSettings(path, name), name));
    if (!file || basename(path) === 'package.json') return JSON.stringify(file?.value ?? {});
    const fields = fieldsOf(file, report);
    const bases = (fields.extends ?? []) as string[];
    return JSON.stringify({ ...fields, extends: bases.filter((base) => !missing.has(base)) });
  }

  #problem(path: string, cause: string): ChariotError {
    return new ChariotError('input', cause, { filename: pathFrom(this.#cwd, path) });
  }
}

/** get-tsconfig asks its cache before the disk, which is the only way to hand it a file's text. */
function cacheOf(disk: Disk, read: (path: string) => string): Map<string, string> {
  const get = (key: string): string | undefined => {
    const [, call, path] = /^(existsSync|readFileSync):(.*?)(?::utf8)?$/s.exec(key) ?? [];
    // The disk notes where a base was looked for.
    if (call === 'existsSync') disk.find(resolve(path));
    return call === 'readFileSync' ? read(resolve(path)) : undefined;
  };
  return Object.assign(new Map<string, string>(), { get, has: () => false });
}
