import type { Link } from '../slice/chain.js';
import type { Slice } from '../slice/result.js';
import { LINE_BREAK, Lines } from '../syntax/location.js';
import type { Paint } from './frames.js';
import { printable } from './terminal.js';

/** The whole file, with a mark beside each kept line, so that it reads without colour too. */
export function renderDimmed(source: string, { ranges, lines }: Slice, paint: Paint): string {
  const index = new Lines(source);
  const kept = new Set(lines);
  const texts = source.replace(/(\r?\n|\r)$/, '').split(LINE_BREAK);
  let next = 0;
  return texts
    .map((text, row) => {
      const start = index.startOf(row + 1);
      let painted = '';
      let column = 0;
      while (next < ranges.length && ranges[next].end <= start) next++;
      for (
        let each = next;
        each < ranges.length && ranges[each].start < start + text.length;
        each++
      ) {
        const from = Math.max(column, ranges[each].start - start);
        const to = Math.min(text.length, ranges[each].end - start);
        painted +=
          (from > column ? paint.dim(printable(text.slice(column, from))) : '') +
          printable(text.slice(from, to));
        column = to;
      }
      const number = String(row + 1).padStart(String(texts.length).length);
      const gutter = kept.has(row + 1) ? paint.green(`> ${number} |`) : paint.dim(`  ${number} |`);
      return `${gutter}${text && ' '}${painted}${column < text.length ? paint.dim(printable(text.slice(column))) : ''}\n`;
    })
    .join('');
}

/** What each link is to the one below it. */
export const LINK_PHRASES: Record<'backward' | 'forward', Record<Link['kind'], string>> = {
  backward: {
    data: 'gives a value to',
    control: 'decides whether this runs:',
    call: 'leads to a call of',
    structure: 'is needed to declare or enclose',
    criterion: 'the criterion',
  },
  forward: {
    data: 'uses a value from',
    control: 'runs or not because of',
    call: 'is called by',
    structure: 'is part of',
    criterion: 'the criterion',
  },
};

export function renderChain(
  source: string,
  chain: readonly Link[],
  direction: 'backward' | 'forward',
  paint: Paint,
): string {
  const texts = source.split(LINE_BREAK);
  const width = Math.max(...chain.map(({ line }) => String(line).length));
  return chain
    .map(({ line, kind }) => {
      const code = `${paint.dim(`${String(line).padStart(width)} |`)} ${printable(texts[line - 1].trim().slice(0, 120))}\n`;
      return kind === 'criterion'
        ? code
        : `${code}${' '.repeat(width + 3)}${paint.cyan(`↓ ${LINK_PHRASES[direction][kind]}`)}\n`;
    })
    .join('');
}
