import { analyze } from '../index.js';
import { printable } from '../render/terminal.js';
import { parseLocation } from './location.js';
import { readSource } from './read-source.js';

export function slice(location: string, { weak }: { weak?: boolean }): void {
  const { path, position } = parseLocation(location);
  const { code } = analyze(readSource(path), { filename: path }).slice(position, { kind: weak ? 'weak' : 'classical' });
  // Into a file or a pipe, the slice has to stay exactly the program that it is.
  process.stdout.write(process.stdout.isTTY ? printable(code) : code);
}
