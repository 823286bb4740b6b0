// The analysis thread on the desktop. desktop.ts starts it as a Node worker.
import { parentPort } from 'node:worker_threads';
import { Analyser } from '../../../src/lsp/analyser.js';

const analyser = new Analyser();
const port = parentPort!;
port.on('message', (message) => port.postMessage(analyser.answer(message)));
