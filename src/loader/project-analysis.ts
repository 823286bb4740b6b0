// The public `Project`, which answers from the project index.
import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import { Analysis } from '../api/analysis.js';
import type { FindingOptions } from '../api/options.js';
import type { Finding } from '../checks/catalogue.js';
import { cached } from '../collections/maps.js';
import { filesIn } from '../files/find-files.js';
import { readInput } from '../files/read-input.js';
import { causeOf } from '../files/read-source.js';
import { ChariotError } from '../syntax/source/errors.js';
import { parseInput, type Input } from '../syntax/source/input.js';
import { pathFrom } from './disk.js';
import { DiskProject } from './disk-project.js';
import { statsOf } from './stamp.js';
import type { SourcePackage } from './workspace.js';

/** The source files in a folder. It does not follow changes on disk. */
export class Project {
  readonly #project: DiskProject;
  #files: string[] | undefined;

  /** @internal */
  constructor(cwd: string) {
    if (!statsOf(resolve(cwd))?.isDirectory())
      throw new ChariotError('input', `options.cwd must be a folder; got ${JSON.stringify(cwd)}`);
    this.#project = new DiskProject(cwd);
  }

  /** The sorted paths, from the working folder, of the source files that are written by hand. */
  get files(): string[] {
    return [...(this.#files ??= this.#list())];
  }

  /** What was wrong with the files of settings read so far, each with its file and cause. */
  get problems(): string[] {
    return [...this.#project.workspace.problems];
  }

  /** What the lint rules report in one file, in source order. */
  findings(path: string, options: FindingOptions = {}): Finding[] {
    const input = this.#read(path);
    return new Analysis(parseInput(input))
      .fullFindings(options, () => this.#project.linksOf(path, input.source))
      .map(({ finding }) => finding);
  }

  #list(): string[] {
    const { cwd, workspace } = this.#project;
    const members = new Map<SourcePackage, Set<string>>();
    const isMember = (path: string): boolean => {
      const home = workspace.packageOf(path);
      return cached(members, home, () => new Set(home.files)).has(path);
    };
    return filesIn(cwd)
      .filter(isMember)
      .map((path) => pathFrom(cwd, path))
      .sort();
  }

  #read(filename: string): Input {
    if (typeof filename !== 'string')
      throw new ChariotError('input', 'findings() takes the path of a file');
    const path = resolve(this.#project.cwd, filename);
    try {
      // Reading a pipe could wait for ever.
      if (statSync(path).isFile()) return { ...readInput(path, {}), name: filename };
    } catch (error) {
      throw new ChariotError('input', causeOf(error).replace(`${path}: `, ''), { filename });
    }
    throw new ChariotError('input', 'this is not a regular file', { filename });
  }
}
