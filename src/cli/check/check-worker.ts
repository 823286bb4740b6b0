// A worker thread of `chariot check`. It checks each file that check-files.ts sends it.
import { parentPort, workerData } from 'node:worker_threads';
import { checkFile, type CheckJob, type CheckTask } from './check-file.js';

parentPort!.on('message', (task: CheckTask) =>
  parentPort!.postMessage(checkFile(task, workerData as CheckJob)),
);
