// Reads the text of a program's file from disk.
import { readFileSync } from 'node:fs';
import { ChariotError } from '../syntax/source/errors.js';

/**
 * As Node reads a module: in UTF-8, whatever it holds. A byte-order mark stays, so that offsets are
 * those of the file.
 */
export function readText(path: string, filename: string): string {
  try {
    return readFileSync(path, 'utf8');
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    throw new ChariotError('input', code === 'EACCES' ? 'permission denied' : message, {
      filename,
    });
  }
}
