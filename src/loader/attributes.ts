// What .gitattributes files say is vendored or generated, in the words of GitHub's Linguist.
import { dirname, join } from 'node:path';
import ignore, { type Ignore } from 'ignore';
import { cached } from '../collections/maps.js';
import { pathFrom, type Disk } from './disk.js';
import { attempt } from './problems.js';

export type Attribute = 'vendored' | 'generated';

interface Rule {
  readonly folder: string;
  readonly pattern: Ignore;
  readonly attribute: Attribute;
  readonly isSet: boolean;
}

const LINE = /^\s*(?:"([^"]+)"|([^#\s]\S*))\s(.*)/gm;
const SETTING = /(?<!\S)([-!]?)linguist-(vendored|generated)(?:=(\S+))?(?!\S)/g;
/** A pattern such as `*.js` is there to change a repository's language statistics. */
const WHOLE_LANGUAGE = /^[*/]+(?:\.\w+)?$/;

export class Attributes {
  readonly #disk: Disk;
  readonly #rules = new Map<string, readonly Rule[]>();

  constructor(disk: Disk) {
    this.#disk = disk;
  }

  /** Undefined where no rule speaks of the file. */
  of(file: string, attribute: Attribute): boolean | undefined {
    return this.#rulesIn(dirname(file)).find(
      (rule) => rule.attribute === attribute && rule.pattern.ignores(pathFrom(rule.folder, file)),
    )?.isSet;
  }

  /** Those that hold in a folder. As in git, the nearest file and its last line come first. */
  #rulesIn(folder: string): readonly Rule[] {
    return cached(this.#rules, folder, () => {
      const isTop = dirname(folder) === folder || this.#disk.find(join(folder, '.git'));
      const file = this.#disk.findFile(join(folder, '.gitattributes'));
      // As in git, a file that cannot be read has no rules.
      const text =
        file &&
        attempt(
          () => {},
          () => this.#disk.readSettings(file.path, file.path),
        );
      return [
        ...rulesOf(text ?? '', folder).reverse(),
        ...(isTop ? [] : this.#rulesIn(dirname(folder))),
      ];
    });
  }
}

function rulesOf(text: string, folder: string): Rule[] {
  return [...text.matchAll(LINE)].flatMap(([, quoted, plain, settings]) => {
    const glob = quoted ?? plain;
    return [...settings.matchAll(SETTING)].flatMap(([, sign, attribute, value]) => {
      const isSet = sign === '' && value !== 'false';
      if (sign === '!' || (isSet && WHOLE_LANGUAGE.test(glob) && glob.includes('.'))) return [];
      const pattern = ignore({ ignorecase: false, allowRelativePaths: true }).add(glob);
      return { folder, pattern, attribute: attribute as Attribute, isSet };
    });
  });
}
