// The language server's analysis thread in Node. node-host.ts starts it.
import { parentPort } from 'node:worker_threads';
import { Analyser } from './analyser.js';

const analyser = new Analyser();
parentPort!.on('message', (job: unknown) => parentPort!.postMessage(analyser.answer(job)));
