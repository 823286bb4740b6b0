import { existsSync, fstatSync, realpathSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { causeOf, STDIN } from './read-source.js';
import { UsageError } from './usage-error.js';

export function hasColor(stream: NodeJS.WriteStream): boolean {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  return !NO_COLOR && (FORCE_COLOR ? FORCE_COLOR !== '0' && FORCE_COLOR !== 'false' : stream.isTTY === true && TERM !== 'dumb');
}

/** Checked before any work is done. A link to the input counts as the input. */
export function refuseToOverwrite(output: string | undefined, input: string): void {
  const target = output === undefined ? undefined : statSync(output, { throwIfNoEntry: false });
  if (!target?.isFile()) return;
  const source = input === STDIN ? fstatSync(0) : statSync(input, { throwIfNoEntry: false });
  if (source?.ino === target.ino && source.dev === target.dev) throw new UsageError(`${output}: this is the input, which is never overwritten; choose another --output`);
}

/** To standard output, or to a file, which is replaced whole or not at all. */
export function emit(text: string, output?: string): void {
  if (output === undefined || output === STDIN) return void process.stdout.write(text);
  const exists = existsSync(output);
  const target = exists ? realpathSync(output) : output;
  const draft = `${target}.${process.pid}.tmp`;
  try {
    // A device or a pipe cannot be replaced.
    if (exists && !statSync(target).isFile()) return writeFileSync(target, text);
    writeFileSync(draft, text, { flag: 'wx' });
    renameSync(draft, target);
  } catch (error) {
    rmSync(draft, { force: true });
    throw new UsageError(`${output}: cannot write: ${causeOf(error).replace('no such file', 'no such folder')}`);
  }
}
