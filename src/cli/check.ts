import { analyze } from '../index.js';
import { printable } from '../render/terminal.js';
import { reportError } from './errors.js';
import { readSource } from './read-source.js';

export function check(paths: string[]): void {
  for (const path of paths) {
    try {
      for (const { condition, message } of analyze(readSource(path), { filename: path }).deadBranches()) {
        process.stdout.write(printable(`${path}:${condition.line}:${condition.column + 1}: ${message} (no-dead-branch)\n`));
        process.exitCode ??= 1;
      }
    } catch (error) {
      reportError(error);
    }
  }
}
