// The one place where files become text.
import { isUtf8 } from 'node:buffer';
import { readFileSync } from 'node:fs';
import { UsageError } from './usage-error.js';

export const STDIN = '-';

const CAUSES: Record<string, string> = {
  ENOENT: 'no such file',
  ENOTDIR: 'no such file',
  EISDIR: 'this is a folder, not a file',
  EACCES: 'permission denied',
  ELOOP: 'the links go round in a circle',
  ENAMETOOLONG: 'the name is too long',
};

export function causeOf(error: unknown): string {
  const { code = '', message } = error as NodeJS.ErrnoException;
  return CAUSES[code] ?? message;
}

export function readSource(path: string): string {
  try {
    return decode(readFileSync(path === STDIN ? 0 : path));
  } catch (error) {
    throw new UsageError(`${path}: ${causeOf(error)}`);
  }
}

/** UTF-16 shows by its byte-order mark, or by the zero byte beside the first character. What is not UTF-8 is read as Windows-1252. */
export function decode(bytes: Buffer): string {
  const [first, second] = bytes;
  if ((first === 0xff && second === 0xfe) || (first > 0 && second === 0))
    return new TextDecoder('utf-16le').decode(bytes);
  if ((first === 0xfe && second === 0xff) || (first === 0 && second > 0))
    return new TextDecoder('utf-16be').decode(bytes);
  if (isUtf8(bytes)) return new TextDecoder().decode(bytes);
  // Without `stream`, some versions of Node read this encoding as ISO 8859-1, and lose € and curly quotes.
  return new TextDecoder('windows-1252').decode(bytes, { stream: true });
}
