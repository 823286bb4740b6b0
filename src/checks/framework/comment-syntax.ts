// The loose JSON of an `eslint` comment: quotes are optional, and so is the comma after a list or a
// number.

const TOKEN = new RegExp(
  [
    /"(?:\\.|[^"\\])*"/,
    /'(?:\\.|[^'\\])*'/,
    /\/(?:\\.|[^/\\\n])+\/[a-z]*/,
    /\d+(?=\s+[^\s:,]+:)/,
    /[[\]{}:,]/,
    /[^\s[\]{}:,]+(?:\s+[^\s[\]{}:,]+)*/,
  ]
    .map(({ source }) => source)
    .join('|'),
  'g',
);
const NUMBER = /^-?\d+(?:\.\d+)?$/;
const MAX_DEPTH = 100;

/** The settings by rule, or null if the text is malformed. */
export function parseRuleSettings(text: string): Record<string, unknown> | null {
  const tokens: string[] = text.match(TOKEN) ?? [];
  try {
    return new SettingsParser(tokens[0] === '{' ? tokens : ['{', ...tokens, '}']).parse();
  } catch (error) {
    if (error instanceof SyntaxError) return null;
    throw error;
  }
}

class SettingsParser {
  readonly #tokens: readonly string[];
  #next = 0;

  constructor(tokens: readonly string[]) {
    this.#tokens = tokens;
  }

  parse(): Record<string, unknown> {
    const settings = this.#value(0) as Record<string, unknown>;
    if (this.#next < this.#tokens.length) throw new SyntaxError();
    return settings;
  }

  #value(depth: number): unknown {
    if (depth > MAX_DEPTH) throw new SyntaxError();
    if (this.#skip('[')) return this.#itemsUpTo(']', () => this.#value(depth + 1));
    if (this.#skip('{'))
      return Object.fromEntries(this.#itemsUpTo('}', () => this.#field(depth + 1)));
    let text = this.#take();
    if (NUMBER.test(text)) return Number(text);
    // A bare word may hold colons, as a URL does.
    while (![',', ']', '}'].includes(this.#tokens[this.#next])) text += this.#take();
    return text === 'true' || text === 'false' ? text === 'true' : unquoted(text);
  }

  #field(depth: number): [string, unknown] {
    const key = unquoted(this.#take());
    if (!this.#skip(':')) throw new SyntaxError();
    return [key, this.#value(depth)];
  }

  #itemsUpTo<Item>(closer: string, item: () => Item): Item[] {
    const items: Item[] = [];
    while (!this.#skip(closer)) {
      items.push(item());
      this.#skip(',');
    }
    return items;
  }

  #take(): string {
    if (this.#next >= this.#tokens.length) throw new SyntaxError();
    return this.#tokens[this.#next++];
  }

  #skip(token: string): boolean {
    const isNext = this.#tokens[this.#next] === token;
    if (isNext) this.#next++;
    return isNext;
  }
}

const ESCAPES: Record<string, string> = { b: '\b', f: '\f', n: '\n', r: '\r', t: '\t' };

function unquoted(text: string): string {
  if (!/^(["'])[^]*\1$/.test(text)) return text;
  return text
    .slice(1, -1)
    .replace(/\\(u[\da-fA-F]{4}|[^])/g, (_escape, code: string) =>
      code.length > 1 ? String.fromCharCode(parseInt(code.slice(1), 16)) : (ESCAPES[code] ?? code),
    );
}
