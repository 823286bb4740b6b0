// A slice of one function, in a line.
import type { Slice } from '../slice/print/result.js';
import type { SliceInput } from '../slice/search/inputs.js';
import type { Extent } from './extent.js';

/** The inputs of each group past its limit are only counted. */
const GROUPS: readonly { label: string; kinds: SliceInput['kind'][]; limit: number }[] = [
  { label: 'Inputs', kinds: ['parameter', 'this'], limit: 8 },
  { label: 'Outer', kinds: ['outer'], limit: 4 },
  { label: 'Imports', kinds: ['import'], limit: 3 },
  { label: 'Globals', kinds: ['global'], limit: 3 },
];

export function summaryOf(
  subject: string,
  direction: 'backward' | 'forward',
  { lines, inputs }: Slice,
  { title, codeLines }: Extent,
): string {
  const verb = direction === 'backward' ? 'depends on' : 'can affect';
  const size = `${lines.length} of ${countOf(codeLines.length, 'line')} of code`;
  const groups = GROUPS.flatMap(({ label, kinds, limit }) => {
    const names = inputs.filter(({ kind }) => kinds.includes(kind)).map(({ name }) => name);
    return names.length > 0 ? `${label}: ${listOf(names, limit)}.` : [];
  });
  return [`${subject} ${verb} ${size} in ${title}.`, ...groups].join(' ');
}

export const countOf = (count: number, noun: string): string =>
  `${count} ${noun}${count === 1 ? '' : 's'}`;

function listOf(names: readonly string[], limit: number): string {
  // "and 1 more" is no shorter than the name.
  return names.length > limit + 1
    ? `${names.slice(0, limit).join(', ')} and ${names.length - limit} more`
    : names.join(', ');
}
