// The worker thread on which with-room.ts runs a command whose input is large or deep.
import { isatty } from 'node:tty';
import { parentPort, workerData } from 'node:worker_threads';
import { runFileCommand, type FileCommand } from './file-commands.js';
import { describeError } from './shell/errors.js';

export interface Printed {
  readonly stream: 'stdout' | 'stderr';
  readonly text: string;
}

// A worker's own streams hold text back until the work is done, and lose the order between the two.
for (const [stream, descriptor] of [
  ['stdout', 1],
  ['stderr', 2],
] as const) {
  process[stream].isTTY = isatty(descriptor);
  process[stream].write = (text: string): boolean => {
    parentPort!.postMessage({ stream, text } satisfies Printed);
    return true;
  };
}

try {
  await runFileCommand(workerData as FileCommand);
} catch (error) {
  process.stderr.write(describeError(error, false));
  process.exitCode = 2;
}
