// The project behind the rules that look at other files. ESLint does not say when a run starts or
// ends, so one project serves the whole process, and follows the disk.
import { basename, resolve } from 'node:path';
import type { Rule } from 'eslint';
import { cached } from '../collections/maps.js';
import { hashOf } from '../files/hash.js';
import { DiskProject } from '../loader/disk-project.js';
import type { Links } from '../values/surroundings/facts.js';

/** An editor has a working folder for each package that is open. */
const MAX_PROJECTS = 8;

class LintedProject {
  readonly #project: DiskProject;
  /** A hash of each file's path and text, since the run is taken to have started. */
  readonly #linted = new Set<string>();
  readonly #announced = new Set<string>();

  constructor(cwd: string) {
    this.#project = new DiskProject(cwd, { isWatching: true });
  }

  linksOf(path: string, text: string, warn: (message: string) => void): Links | null {
    // The same text again means a new run. The passes of `--fix` each bring another.
    const visit = hashOf(JSON.stringify(path), text);
    if (this.#linted.has(visit)) {
      this.#linted.clear();
      this.#project.scan();
    }
    this.#linted.add(visit);
    const links = this.#project.freshLinksOf(path, text);
    for (const problem of this.#project.workspace.problems) {
      if (!this.#announced.has(problem)) warn(problem);
      this.#announced.add(problem);
    }
    return links;
  }
}

/** By working folder, the most recent last. */
const projects = new Map<string, LintedProject>();

/** Null for a file that has to be a project by itself. */
export function linksFor(context: Rule.RuleContext, warn: (message: string) => void): Links | null {
  const { cwd, filename, physicalFilename = filename, sourceCode } = context;
  // ESLint calls a text that has no name `<input>` or `<text>`.
  if (/^<\w+>$/.test(basename(physicalFilename))) return null;
  const project = cached(projects, cwd, () => new LintedProject(cwd));
  projects.delete(cwd);
  projects.set(cwd, project);
  if (projects.size > MAX_PROJECTS) projects.delete([...projects.keys()][0]);
  // A processor names its block as if the file were a folder, but imports start beside the file.
  const path =
    filename === physicalFilename ? filename : `${physicalFilename}.${basename(filename)}`;
  return project.linksOf(resolve(cwd, path), sourceCode.text, warn);
}
