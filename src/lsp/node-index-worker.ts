// The thread of the language server's project index. node-host.ts starts it, and so does the
// VS Code extension on the desktop.
import { parentPort } from 'node:worker_threads';
import { Indexer } from './indexer.js';

const indexer = new Indexer();
parentPort!.on('message', (job: unknown) => parentPort!.postMessage(indexer.answer(job)));
