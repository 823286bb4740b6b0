import { analyze } from '../index.js';
import { printable } from '../render/terminal.js';
import { reportError } from './errors.js';
import { readSource } from './read-source.js';

export function check(paths: string[]): void {
  for (const path of paths) {
    try {
      for (const { line, column, message, rule } of analyze(readSource(path), { filename: path }).findings()) {
        process.stdout.write(printable(`${path}:${line}:${column + 1}: ${message} (${rule})\n`));
        process.exitCode ??= 1;
      }
    } catch (error) {
      reportError(error);
    }
  }
}
