// The results of earlier runs of `chariot check --cache`. The file has three lines: a checksum, and
// the results and the outlines as JSON.
import { lstatSync, mkdirSync, readFileSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename, dirname, join, resolve } from 'node:path';
import { version } from '../../api/version.js';
import { hashOf } from '../../files/hash.js';
import { readInput } from '../../files/read-input.js';
import { causeOf, STDIN } from '../../files/read-source.js';
import { replaceFile } from '../shell/output.js';
import type { CheckJob, CheckTask, FileResult } from './check-file.js';
import { fingerprintOf } from './fingerprint.js';
import { OutlineCache, type StoredOutline } from './outline-cache.js';

const CACHE_FILENAME = '.chariotcache';

/**
 * Identifies the code that gave the results. The build puts a hash of the code in this file's name.
 */
function toolchain(): string {
  const parser = createRequire(import.meta.url)('@babel/parser/package.json') as {
    version: string;
  };
  return [version, basename(import.meta.url), parser.version, process.version].join(' ');
}

type Content = [results: [string, FileResult][], outlines: StoredOutline[]];

export class CheckCache {
  readonly outlines: OutlineCache;
  readonly #file: string;
  readonly #job: CheckJob;
  readonly #toolchain = toolchain();
  /** The latest result for each absolute path. */
  readonly #results: Map<string, FileResult>;
  readonly #seen = new Set<string>();
  #isChanged = false;

  constructor(folder: string, job: CheckJob) {
    this.#file = join(folder, CACHE_FILENAME);
    this.#job = job;
    const [results, outlines] = this.#read() ?? [[], []];
    this.#results = new Map(results);
    this.outlines = new OutlineCache(outlines);
  }

  /** The stored result, if checking the file now would give the same. */
  resultOf(task: CheckTask): FileResult | undefined {
    const { path } = task;
    const place = resolve(path);
    this.#seen.add(place);
    const result = this.#results.get(place);
    if (!result) return undefined;
    try {
      // Reading a pipe here would leave nothing for the check.
      if (path !== STDIN && !statSync(path).isFile()) return undefined;
      const input = task.input ?? readInput(path, this.#job.input);
      return result.fingerprint === fingerprintOf(input, task, this.#job) ? result : undefined;
    } catch {
      // The check will say why it cannot be read.
      return undefined;
    }
  }

  /** A failure has no fingerprint and is not kept, since more memory or a permission may end it. */
  remember({ path }: CheckTask, result: FileResult): void {
    if (!result.fingerprint) return;
    this.#results.set(resolve(path), result);
    this.#isChanged = true;
  }

  /** Returns a warning if the cache cannot be written, since that should not fail the run. */
  save(): string | null {
    if (!this.#isChanged && !this.outlines.isChanged) return null;
    try {
      const isWanted = (place: string): boolean => this.#seen.has(place) || isPresent(place);
      const content: Content = [
        [...this.#results].filter(([place]) => isWanted(place)),
        this.outlines.stored.filter(([place]) => isWanted(place)),
      ];
      const json = content.map((part) => JSON.stringify(part)).join('\n');
      mkdirSync(dirname(this.#file), { recursive: true });
      // A link of this name is itself replaced, and what it leads to is left alone.
      replaceFile(this.#file, `${this.#checksumOf(json)}\n${json}`);
      return null;
    } catch (error) {
      return `${this.#file}: cannot write the cache: ${causeOf(error)}`;
    }
  }

  /** One that is damaged, or from another version, has the wrong checksum and counts as empty. */
  #read(): Content | null {
    try {
      if (!lstatSync(this.#file).isFile()) return null;
      const [checksum, ...lines] = readFileSync(this.#file, 'utf8').split('\n');
      return lines.length === 2 && checksum === this.#checksumOf(lines.join('\n'))
        ? (lines.map((line): unknown => JSON.parse(line)) as Content)
        : null;
    } catch {
      return null;
    }
  }

  #checksumOf(json: string): string {
    return hashOf(this.#toolchain, json);
  }
}

function isPresent(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}
