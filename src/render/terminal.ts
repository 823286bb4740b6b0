// Makes text from source files safe to print on a terminal.

// Control characters, and the ones that reorder text, could rewrite what a terminal shows.
// eslint-disable-next-line no-control-regex -- finding them is the point
const UNPRINTABLE = /[\0-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]|\r(?!\n)/g;

/**
 * Swaps each unprintable character for one visible character, so that columns stay where they are.
 */
export function printable(text: string): string {
  return text.replace(UNPRINTABLE, (character) =>
    character < ' ' ? String.fromCharCode(0x2400 + character.charCodeAt(0)) : '\ufffd',
  );
}

/**
 * JSON that is safe to show too: it parses to the same value, with nothing unprintable left raw.
 */
export function toJson(value: unknown): string {
  const escaped = (character: string): string =>
    `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return `${JSON.stringify(value, null, 2).replace(UNPRINTABLE, escaped)}\n`;
}
