import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import {
  COMMENT_PHRASES,
  commentSays,
  NAME_WORDS,
  wordsOf,
} from '../../src/checks/intent/words.js';

test.each([
  ['saveIngredients', 'save ingredients'],
  ['console.assertHTTPCode', 'console assert http code'],
  ['this.#throw_error2', 'this throw error'],
  ['NEVER_HERE', 'never here'],
])('%s has the words "%s"', (name, words) => {
  expect(wordsOf(name).join(' ')).toBe(words);
});

test.each([
  ['10% off', false],
  ['the skipper has a shack', false],
  ['TODO: bring back', true],
  ['turned\n   off', true],
])('whether "%s" switches code off', (comment, isOff) => {
  expect(commentSays(comment, 'switchedOff')).toBe(isOff);
});

test('the docs give each list as it is', () => {
  const docs = readFileSync('docs/rules.md', 'utf8');
  const names = Object.values(NAME_WORDS).map((list) => list.replaceAll(' ', ', '));
  for (const list of [...names, ...Object.values(COMMENT_PHRASES)])
    expect(docs).toContain(`| ${list} |`);
});
