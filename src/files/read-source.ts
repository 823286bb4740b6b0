// The one place where files become text.
import { isUtf8 } from 'node:buffer';
import { readFileSync } from 'node:fs';
import { getEnvironmentData, setEnvironmentData } from 'node:worker_threads';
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

/** It can be read only once, so it is kept where each later worker gets a copy. */
export function standardInput(): Buffer {
  const key = 'chariot standard input';
  if (!getEnvironmentData(key)) setEnvironmentData(key, readFileSync(0));
  const { buffer, byteOffset, length } = getEnvironmentData(key) as Uint8Array;
  return Buffer.from(buffer, byteOffset, length);
}

export function readSource(path: string): string {
  try {
    return decode(path === STDIN ? standardInput() : readFileSync(path));
  } catch (error) {
    throw new UsageError(`${path}: ${causeOf(error)}`);
  }
}

/**
 * UTF-16 shows by its byte-order mark, or by the zero byte beside the first character. What is not
 * UTF-8 is read as Windows-1252.
 */
export function decode(bytes: Buffer): string {
  const [first, second] = bytes;
  if ((first === 0xff && second === 0xfe) || (first > 0 && second === 0))
    return new TextDecoder('utf-16le').decode(bytes);
  if ((first === 0xfe && second === 0xff) || (first === 0 && second > 0))
    return new TextDecoder('utf-16be').decode(bytes);
  if (isUtf8(bytes)) return bytes.toString().replace(/^\ufeff/, '');
  // Without `stream`, some versions of Node read this encoding as ISO 8859-1, and lose € and curly
  // quotes.
  return new TextDecoder('windows-1252').decode(bytes, { stream: true });
}
