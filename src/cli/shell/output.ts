// Writes a command's output, without overwriting its input or leaving half a file.
import { randomUUID } from 'node:crypto';
import {
  chmodSync,
  existsSync,
  fstatSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
  type BigIntStats,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { causeOf, STDIN } from '../../files/read-source.js';
import { UsageError } from '../../files/usage-error.js';

export function hasColor(stream: NodeJS.WriteStream): boolean {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  return (
    !NO_COLOR &&
    (FORCE_COLOR
      ? FORCE_COLOR !== '0' && FORCE_COLOR !== 'false'
      : stream.isTTY === true && TERM !== 'dumb')
  );
}

export function isStandardOutput(output: string | undefined): output is undefined | typeof STDIN {
  return output === undefined || output === STDIN;
}

/** Whatever hides a path is reported when it is read or written. */
function statOf(path: string): BigIntStats | undefined {
  try {
    return statSync(path, { bigint: true });
  } catch {
    return undefined;
  }
}

/** Checked before any work is done. A link to the input counts as the input. */
export function refuseToOverwrite(output: string | undefined, input: string): void {
  const target = isStandardOutput(output) ? undefined : statOf(output);
  if (!target?.isFile()) return;
  const source = input === STDIN ? fstatSync(0, { bigint: true }) : statOf(input);
  if (source?.ino === target.ino && source.dev === target.dev)
    throw new UsageError(
      `${output}: this is the input, which is never overwritten; choose another --output`,
    );
}

/** To standard output, or to a file, which is replaced whole or not at all. */
export function emit(text: string, output?: string): void {
  if (isStandardOutput(output)) return void process.stdout.write(text);
  const old = statOf(output);
  try {
    // A device or a pipe cannot be replaced.
    if (old && !old.isFile()) writeFileSync(output, text);
    else replaceFile(old ? realpathSync(output) : output, text, old);
  } catch (error) {
    throw new UsageError(
      `${output}: cannot write: ${causeOf(error).replace('no such file', 'no such folder')}`,
    );
  }
}

/** Whole or not at all. The new file takes the permissions of `old`. */
export function replaceFile(target: string, text: string, old?: BigIntStats): void {
  const draft = join(dirname(target), `.chariot-${randomUUID()}.tmp`);
  try {
    writeFileSync(draft, text, { flag: 'wx' });
    if (old) chmodSync(draft, Number(old.mode) & 0o777);
    renameSync(draft, target);
  } finally {
    if (existsSync(draft)) rmSync(draft);
  }
}
