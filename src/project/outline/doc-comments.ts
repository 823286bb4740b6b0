// The types that JSDoc comments give, as text.
import { countWhile } from '../../graph/bisect.js';
import type { SourceFile } from '../../syntax/source/source-file.js';

/** A comment belongs to what starts on its own line or the next, before any other statement. */
const NEAR = /^\s*[^\n;{]*$/;
const MAX_DISTANCE = 300;

export class DocComments {
  readonly #source: string;
  readonly #comments: SourceFile['comments'];

  constructor({ source = '', comments }: SourceFile) {
    this.#source = source;
    this.#comments = comments.filter(({ value }) => value.startsWith('*') && value.includes('{'));
  }

  /** For a tag such as `@returns {Page}`, or with a name, such as `@param {Page} page`. */
  typeBefore(offset: number, tag: 'param' | 'returns' | 'type', name?: string): string | null {
    const comments = this.#comments;
    const index = countWhile(comments.length, (each) => comments[each].end <= offset) - 1;
    if (index < 0) return null;
    const { value, end } = comments[index];
    if (offset - end > MAX_DISTANCE || !NEAR.test(this.#source.slice(end, offset))) return null;
    for (const [, word, type, named] of value.matchAll(/@(\w+)\s*\{([^{}]*)\}\s*\[?([\w$.]*)/g))
      if ((word === tag || `${word}s` === tag) && (name === undefined || named === name))
        return type;
    return null;
  }

  /** What each `@typedef` and `@import` stands for, by name. */
  aliases(): Map<string, string> {
    const aliases = new Map<string, string>();
    for (const { value } of this.#comments) {
      for (const [, type, name] of value.matchAll(/@typedef\s*\{([^{}]*)\}\s*([\w$]+)/g))
        aliases.set(name, type);
      for (const [, names, from] of value.matchAll(/@import\s*\{([^{}]*)\}\s*from\s*(\S+['"])/g))
        for (const [, name, local = name] of names.matchAll(/([\w$]+)(?:\s+as\s+([\w$]+))?/g))
          aliases.set(local, `import(${from}).${name}`);
    }
    return aliases;
  }
}
