// Escaping for the HTML and SVG that we write.
import { printable } from './terminal.js';

/**
 * For text and attribute values in HTML or SVG. XML allows no control characters or lone
 * surrogates, even escaped.
 */
export function escapeMarkup(text: string): string {
  return printable(text)
    .replace(/[\ufffe\uffff\p{Surrogate}]/gu, '\ufffd')
    .replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}
