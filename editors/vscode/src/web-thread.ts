import { Analyser } from '../../../src/lsp/analyser.js';

const analyser = new Analyser();
self.onmessage = ({ data }) => self.postMessage(analyser.answer(data));
