// The analysis thread on the web. web.ts starts it as a web worker.
import { Analyser } from '../../../src/lsp/analyser.js';

const analyser = new Analyser();
self.onmessage = ({ data }) => self.postMessage(analyser.answer(data));
