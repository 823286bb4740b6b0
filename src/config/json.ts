// JSON with the place of each value, for errors. `JSON.parse` gives no places, and its messages
// differ between engines.

export interface JsonNode {
  readonly value: unknown;
  readonly start: number;
  /** The members of an object, or the items of a list. */
  readonly children: readonly JsonChild[];
}

export interface JsonChild extends JsonNode {
  /** For an item of a list, its index. */
  readonly key: string;
  readonly keyStart: number;
}

/** Stops at a mistake, given its offset in the text. */
export type Fail = (offset: number, cause: string) => never;

const SPACE = /[ \t\r\n]*/y;
const SPACE_OR_COMMENT = /\s+|\/\/.*|\/\*[^]*?\*\//y;
const STRING = /"(?:[^"\\\r\n]|\\.)*"/y;
const LITERAL = /true|false|null|-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?/y;
const MAX_DEPTH = 100;

export function parseJson(text: string, fail: Fail): JsonNode {
  return new JsonParser(text, fail, false).parse();
}

/** As TypeScript reads its configs: with comments, trailing commas, repeated keys, or no value. */
export function parseLooseJson(text: string, fail: Fail): JsonNode {
  return new JsonParser(text, fail, true).parse();
}

class JsonParser {
  readonly #text: string;
  readonly #fail: Fail;
  readonly #isLoose: boolean;
  #offset = 0;

  constructor(text: string, fail: Fail, isLoose: boolean) {
    this.#text = text;
    this.#fail = fail;
    this.#isLoose = isLoose;
  }

  parse(): JsonNode {
    if (this.#isLoose && this.#peek() === undefined) return { value: {}, start: 0, children: [] };
    const root = this.#value(0);
    if (this.#peek() !== undefined) this.#expected('the end of the file');
    return root;
  }

  #value(depth: number): JsonNode {
    const first = this.#peek();
    const start = this.#offset;
    if (depth > MAX_DEPTH) this.#fail(start, 'the values are nested too deeply');
    if (first === '[' || first === '{') {
      const children = this.#children(first === '{' ? '}' : ']', depth + 1);
      const entries = children.map(({ key, value }) => [key, value] as const);
      const value = first === '{' ? Object.fromEntries(entries) : entries.map(([, item]) => item);
      return { value, start, children };
    }
    const value: unknown =
      first === '"'
        ? this.#string()
        : JSON.parse(this.#match(LITERAL) ?? this.#expected('a value'));
    return { value, start, children: [] };
  }

  #children(closer: '}' | ']', depth: number): JsonChild[] {
    const children = new Map<string, JsonChild>();
    this.#offset++;
    while (this.#peek() !== closer) {
      if (children.size > 0) this.#comma(closer);
      if (this.#peek() === closer) break;
      const keyStart = this.#offset;
      const key = closer === '}' ? this.#key() : String(children.size);
      if (children.has(key) && !this.#isLoose) this.#fail(keyStart, `"${key}" is given twice`);
      children.set(key, { key, keyStart, ...this.#value(depth) });
    }
    this.#offset++;
    return [...children.values()];
  }

  #comma(closer: string): void {
    if (this.#peek() !== ',') this.#expected(`"," or "${closer}"`);
    const comma = this.#offset++;
    if (this.#peek() === closer && !this.#isLoose)
      this.#fail(comma, `JSON allows no comma before "${closer}"`);
  }

  #key(): string {
    if (this.#peek() !== '"') this.#expected('a key in double quotes');
    const key = this.#string();
    if (this.#peek() !== ':') this.#expected('":"');
    this.#offset++;
    return key;
  }

  #string(): string {
    const start = this.#offset;
    const literal = this.#match(STRING) ?? this.#fail(start, 'this string is not closed');
    try {
      return JSON.parse(literal) as string;
    } catch {
      return this.#fail(start, 'this string has a control character, or a \\ that must be \\\\');
    }
  }

  /** The next character, past white space. */
  #peek(): string | undefined {
    this.#match(SPACE);
    while (this.#isLoose && this.#match(SPACE_OR_COMMENT));
    return this.#text[this.#offset];
  }

  #match(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.#offset;
    const match = pattern.exec(this.#text)?.[0];
    this.#offset += match?.length ?? 0;
    return match;
  }

  #expected(wanted: string): never {
    const [found] = /^(?:\/[/*]|\w{1,30}|[^])/u.exec(this.#text.slice(this.#offset)) ?? [];
    return this.#fail(
      this.#offset,
      found === '/*' && this.#isLoose
        ? 'this comment is not closed'
        : found === '//' || found === '/*'
          ? 'JSON allows no comments'
          : `expected ${wanted}; got ${found === undefined ? 'the end of the file' : JSON.stringify(found)}`,
    );
  }
}
