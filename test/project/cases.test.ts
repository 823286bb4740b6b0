// What the index says of the calls in small projects.
import { expect, test } from 'vitest';
import { UNDEFINED } from '../../src/domain/value.js';
import { indexOver, outlinesOf } from '../support/memory-project.js';
import { CASES } from './cases.js';

const MARK = /\/\*([a-z -]+)\*\//g;

function wordsFor(facts) {
  if (!facts) return '-';
  const words = [
    facts.promise === 'native' ? 'promise' : facts.promise,
    !facts.canReturn && 'never',
    facts.result.classes === UNDEFINED && 'nothing',
    facts.missing && 'missing',
    facts.reads?.length && 'reads',
    facts.isGuessed && 'guessed',
  ];
  return words.filter(Boolean).join(' ') || (facts.givesUp ? 'leaves' : '-');
}

test.each(Object.entries(CASES))('%s', (_, files) => {
  const outlines = outlinesOf(files);
  const index = indexOver(outlines);
  for (const [name, source] of Object.entries(files)) {
    const links = index.linksOf(name);
    const ends = new Set(outlines.get(name).calls.map(({ at }) => at));
    const said = source.replace(MARK, (_mark, _words, at) =>
      ends.has(at) ? `/*${wordsFor(links.get(at))}*/` : '/* no call ends here */',
    );
    expect(said).toBe(source);
  }
});
