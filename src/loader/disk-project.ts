// The project index over the files on disk, for every host. It reads a package's files when one of
// them is first asked about, and after a change it links the outlines that it has kept again.
import { realpathSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { forgetPackageTypes } from '../files/read-input.js';
import type { Outline } from '../project/outline/outline.js';
import { ProjectIndex } from '../project/project-index.js';
import { isStackOverflow } from '../syntax/source/limits.js';
import type { Links } from '../values/surroundings/facts.js';
import { pathFrom } from './disk.js';
import { Layout } from './layout.js';
import { filesNamedIn } from './named-files.js';
import { Outlines, type OutlineOptions } from './outlines.js';
import { Workspace } from './workspace.js';

/** Scans that nobody asks for take one part of the time in this many, however large the project. */
const REST_PER_SCAN = 20;

export interface DiskProjectOptions extends OutlineOptions {
  /** One of the same folder, to start with. */
  readonly workspace?: Workspace;
}

export class DiskProject {
  /** Real and absolute. Files are named by their real paths from here. */
  readonly cwd: string;
  readonly #isWatching: boolean;
  readonly #outlines: Outlines;
  #layout: Layout;
  #index: ProjectIndex;
  #nextScan = 0;

  constructor(cwd: string, options: DiskProjectOptions = {}) {
    this.cwd = realPathOf(resolve(cwd));
    this.#isWatching = options.isWatching ?? false;
    this.#outlines = new Outlines(options);
    this.#layout = this.#newLayout(options.workspace);
    this.#index = this.#newIndex();
  }

  get workspace(): Workspace {
    return this.#layout.workspace;
  }

  /**
   * The links of a file with this text, which counts for this question alone. The file need not
   * exist. Null for a text that the index cannot read, which then has to be a project by itself.
   */
  linksOf(path: string, text: string): Links | null {
    const real = this.#realPathOf(path);
    const name = pathFrom(this.cwd, real);
    const current = this.#outlines.currentOf(real);
    const version = this.#outlines.versionOf(real, text);
    const outline = version?.outline();
    if (!outline) return null;
    const index = version === current ? this.#index : this.#newIndex({ name, outline });
    try {
      return index.linksOf(name);
    } catch (error) {
      // An index that was stopped halfway may hold half an answer.
      this.#index = this.#newIndex();
      if (isStackOverflow(error)) return null;
      throw error;
    }
  }

  /** The text wins over the disk for every question, until it is set to null. */
  setText(path: string, text: string | null): void {
    if (this.#outlines.setText(this.#realPathOf(path), text)) this.#index = this.#newIndex();
  }

  /** Takes in what has changed on disk. It looks at every path that has been used. */
  scan(): void {
    const start = performance.now();
    const hasNewTexts = this.#outlines.forgetChanged();
    const hasNewLayout = this.#layout.hasChanged();
    const end = performance.now();
    this.#nextScan = end + REST_PER_SCAN * (end - start);
    if (hasNewLayout) {
      this.#outlines.forgetAll();
      this.#layout = this.#newLayout();
    }
    if (hasNewTexts || hasNewLayout) this.#index = this.#newIndex();
  }

  /** As `linksOf`, for a host that is not told of changes. Asking about every file stays linear. */
  freshLinksOf(path: string, text: string): Links | null {
    if (performance.now() >= this.#nextScan) this.scan();
    const links = this.linksOf(path, text);
    const name = pathFrom(this.cwd, this.#realPathOf(path));
    const near = [name, ...this.#layout.targetsOf(name), ...filesNamedIn(links)];
    if (!near.some((file) => this.#outlines.hasChanged(resolve(this.cwd, file)))) return links;
    this.scan();
    return this.linksOf(path, text);
  }

  #newLayout(workspace?: Workspace): Layout {
    if (!workspace) forgetPackageTypes();
    return new Layout(this.cwd, workspace ?? new Workspace(this.cwd), this.#isWatching);
  }

  #newIndex(replaced?: { name: string; outline: Outline }): ProjectIndex {
    const layout = this.#layout;
    return new ProjectIndex({
      outlineOf: (file) =>
        file === replaced?.name
          ? replaced.outline
          : (this.#outlines.currentOf(resolve(this.cwd, file))?.outline() ?? null),
      resolve: (importer, specifier, by) => layout.resolve(importer, specifier, by),
      neighboursOf: (file) => layout.neighboursOf(file),
    });
  }

  #realPathOf(path: string): string {
    return realPathOf(resolve(this.cwd, path));
  }
}

/** Of an absolute path: the real path as far as it exists, and the rest as it is spelled. */
export function realPathOf(path: string): string {
  try {
    return realpathSync.native(path);
  } catch {
    return dirname(path) === path ? path : join(realPathOf(dirname(path)), basename(path));
  }
}
