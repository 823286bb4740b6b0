import { parentPort, workerData } from 'node:worker_threads';
import { checkFile, type CheckJob } from './check-file.js';

parentPort!.on('message', (path: string) =>
  parentPort!.postMessage(checkFile(path, workerData as CheckJob)),
);
