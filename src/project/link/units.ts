// The project as the linker sees it: files with their outlines, grouped in packages. The host reads
// and resolves, so there is no I/O here.
import { cached } from '../../collections/maps.js';
import type { Import, Outline } from '../outline/outline.js';

/** A file is known by the name that findings give it. */
export interface ProjectHost {
  /** Null for a file that is missing, broken or too large. It then counts as unknown code. */
  outlineOf(file: string): Outline | null;
  /** Null for anything but a file of the project. */
  resolve(importer: string, specifier: string, by: Import['by']): string | null;
  /** The files of the package that this one is in. Each package has one list. */
  neighboursOf(file: string): readonly string[];
}

const TEST_FILE =
  /(^|[/\\])(tests?|specs?|e2e|cypress|mocks?|__\w+__)[/\\]|([.-](tests?|spec|stories|mock)|\btest-?[uU]tils)\.\w+$/;

export class Unit {
  readonly name: string;
  readonly outline: Outline;
  /** Tests replace functions with stand-ins, which say nothing of how the product runs. */
  readonly isTest: boolean;
  readonly neighbours: readonly string[];

  constructor(name: string, outline: Outline, neighbours: readonly string[]) {
    this.name = name;
    this.outline = outline;
    this.neighbours = neighbours;
    this.isTest = TEST_FILE.test(withinPackage(name, neighbours));
  }
}

/** The package may itself lie in a folder of tests, which does not make all its files tests. */
function withinPackage(name: string, neighbours: readonly string[]): string {
  const [first = name, last = name] = [neighbours[0], neighbours.at(-1)];
  let shared = 0;
  while (shared < name.length && name[shared] === first[shared] && name[shared] === last[shared])
    shared++;
  return name.slice(name.slice(0, shared).search(/[^/\\]*$/));
}

export class Units {
  readonly #host: ProjectHost;
  readonly #targets = new Map<Import, string | null>();
  readonly #byName = new Map<string, Unit | null>();

  constructor(host: ProjectHost) {
    this.#host = host;
  }

  named(name: string): Unit | null {
    return cached(this.#byName, name, () => {
      const outline = this.#host.outlineOf(name);
      return outline && new Unit(name, outline, this.#host.neighboursOf(name));
    });
  }

  /** The name of the file that an import leads to. */
  targetOf({ name }: Unit, ref: Import): string | null {
    return cached(this.#targets, ref, () => this.#host.resolve(name, ref.specifier, ref.by));
  }
}
