// The script inside the graph panel. It shows the pictures that the extension posts, in the
// explorer's viewport, and reports clicks.
import { Viewport } from '../../../../src/explorer/viewport.js';
import type { FromPage, GraphKind, ToPage } from './messages.js';

declare function acquireVsCodeApi(): { postMessage(message: FromPage): void };

const host = acquireVsCodeApi();
const { nonce } = document.currentScript!;
const title = document.querySelector('h1')!;
const choice = document.querySelector('select')!;
const viewport = new Viewport(document.querySelector('main')!, {
  onSelect: ({ start }) => host.postMessage({ type: 'select', offset: start }),
  onOpenFold: (id) => host.postMessage({ type: 'openFold', id }),
});

choice.addEventListener('change', () =>
  host.postMessage({ type: 'chooseGraph', graph: choice.value as GraphKind }),
);
window.addEventListener('message', ({ data: { graph, picture } }: MessageEvent<ToPage>) => {
  choice.value = graph;
  title.textContent = picture?.title ?? '';
  if (!picture) return viewport.showMessage('Put the cursor in code that parses to see its graph.');
  // The policy lets in no style element without the nonce.
  viewport.show({ ...picture, svg: picture.svg.replace('<style>', `<style nonce="${nonce}">`) });
});
host.postMessage({ type: 'ready' });
