// Runs a command on this thread, or on a worker if its input is too large or too deeply nested.
import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { nameOf } from '../files/read-input.js';
import { isTooDeep } from '../syntax/source/errors.js';
import type { Printed } from './command-worker.js';
import { pathOf, runFileCommand, type FileCommand } from './file-commands.js';
import { tuneCompilerFor } from './shell/compiler.js';
import { drawProgress } from './shell/progress.js';
import { causeOfDeath, safeSizeFor, sizeOf, WORKER_LIMITS } from './shell/room.js';
import { holdSignals, type SignalRequest } from './shell/signals.js';

export async function runWithRoom(command: FileCommand): Promise<void> {
  // A program's size shows only as it is read.
  if (command.name === 'slice' && command.options.program) return runOnWorker(command);
  const size = sizeOf(pathOf(command));
  tuneCompilerFor(size);
  if (size > safeSizeFor('slice')) return runOnWorker(command);
  try {
    await runFileCommand(command);
  } catch (error) {
    if (!isTooDeep(error)) throw error;
    await runOnWorker(command);
  }
}

async function runOnWorker(command: FileCommand): Promise<void> {
  const worker = new Worker(new URL('./command-worker.js', import.meta.url), {
    workerData: command,
    resourceLimits: WORKER_LIMITS,
  });
  worker.on('message', (message: Printed | SignalRequest) => {
    if ('stream' in message) process[message.stream].write(message.text);
    else holdSignals(message);
  });
  try {
    [process.exitCode] = (await once(worker, 'exit')) as [number];
  } catch (error) {
    // It may have left a line of progress.
    drawProgress('');
    throw causeOfDeath(error, nameOf(pathOf(command), command.options));
  }
}
