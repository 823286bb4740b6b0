// The disk as if the monorepo were installed and each built file were a link to its source. The
// rules of resolution then apply unchanged, whether or not anything is installed or built.
import { dirname, join } from 'node:path';
import { cached } from '../collections/maps.js';
import type { Builds } from './builds.js';
import { isInstalled, type Disk, type Found } from './disk.js';
import type { Members } from './members.js';
import type { Provenance } from './provenance.js';
import type { Files } from './resolve.js';

const INSTALLED_PATH = /^(.*)[/\\]node_modules(?:[/\\]((?:@[^/\\]+[/\\])?[^/\\]+)(.*))?$/s;

export class SourceView implements Files {
  readonly #disk: Disk;
  readonly #members: Members;
  readonly #builds: Builds;
  readonly #provenance: Provenance;
  readonly #found = new Map<string, Found | null>();

  constructor(disk: Disk, members: Members, builds: Builds, provenance: Provenance) {
    this.#disk = disk;
    this.#members = members;
    this.#builds = builds;
    this.#provenance = provenance;
  }

  find(path: string): Found | null {
    return cached(this.#found, path, () => {
      const real = this.#disk.realPathOf(path);
      if (!isInstalled(real)) return this.#inSources(real);
      return this.#disk.find(real) ?? this.#inMembers(real);
    });
  }

  findFile(path: string): Found | null {
    const found = this.find(path);
    return found?.stats.isFile() ? found : null;
  }

  #inMembers(path: string): Found | null {
    const [, root, name, rest] = INSTALLED_PATH.exec(path) as (string | undefined)[];
    if (!root || isInstalled(root)) return null;
    // A package that is installed under the name is not mixed with the member.
    if (name && this.#disk.find(join(root, 'node_modules', name))) return null;
    const members = this.#members.of(root);
    // Of node_modules itself, the search only asks whether it is a folder.
    if (!name) return members.size > 0 ? this.#disk.find(root) : null;
    const folder = members.get(name.replace('\\', '/'));
    return folder === undefined
      ? null
      : this.#inSources(this.#disk.realPathOf(folder + (rest ?? '')));
  }

  #inSources(path: string): Found | null {
    const own = this.#disk.find(path);
    if (own?.stats.isDirectory() || path.endsWith('.json')) return own;
    for (const build of this.#builds.around(own || /\.\w+$/.test(path) ? dirname(path) : path)) {
      const source = this.#builds.sourceOf(path, build);
      if (source && (build.certainty !== 'possible' || (own && this.#provenance.of(path))))
        return source;
    }
    return own;
  }
}
