// Shows a slice, and the chain that explains a kept line, as text for a terminal.
import type { Slice } from '../slice/print/result.js';
import type { Link } from '../slice/search/chain.js';
import { LINE_BREAK } from '../syntax/tree/location.js';
import type { Paint } from './frames.js';
import { SliceListing } from './listing.js';
import { printable } from './terminal.js';

/** All that was sliced, with a mark beside each kept line, so that it reads without colour too. */
export function renderDimmed(source: string, slice: Slice, paint: Paint): string {
  const listing = new SliceListing(source, slice, paint);
  const kept = new Set(slice.lines);
  return listing.lines
    .map((line) => listing.row(line, { isKept: kept.has(line), isMarked: kept.has(line) }))
    .join('');
}

const LINK_PHRASES: Record<'backward' | 'forward', Record<Link['kind'], string>> = {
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

/** What a link is to the one below it. */
export function phraseOf(
  { kind, carries, isThroughUnknownCode }: Link,
  direction: 'backward' | 'forward',
): string {
  const name = carries && `\`${carries}\``;
  if (isThroughUnknownCode)
    return direction === 'backward'
      ? `may change ${name ?? 'something'}, through unknown code, for`
      : `uses ${name ?? 'something'} that unknown code may change at`;
  if (name) return direction === 'backward' ? `gives ${name} to` : `uses ${name} from`;
  return LINK_PHRASES[direction][kind];
}

export function renderChain(
  source: string,
  chain: readonly Link[],
  direction: 'backward' | 'forward',
  paint: Paint,
): string {
  const texts = source.split(LINE_BREAK);
  const rows = chain.map((link) => ({
    link,
    place: String(link.line),
    text: texts[link.line - 1],
  }));
  return renderChainRows(rows, direction, paint);
}

export interface ChainRow {
  readonly link: Link;
  readonly place: string;
  /** The line of source that the link starts on. */
  readonly text: string;
}

export function renderChainRows(
  rows: readonly ChainRow[],
  direction: 'backward' | 'forward',
  paint: Paint,
): string {
  const width = Math.max(...rows.map(({ place }) => place.length));
  return rows
    .map(({ link, place, text }) => {
      const code = `${paint.dim(`${printable(place).padStart(width)} |`)} ${printable(text.trim().slice(0, 120))}\n`;
      return link.kind === 'criterion'
        ? code
        : `${code}${' '.repeat(width + 3)}${paint.cyan(`↓ ${printable(phraseOf(link, direction))}`)}\n`;
    })
    .join('');
}
