import { Session } from './session.js';

const session = new Session();

self.onmessage = ({
  data: { method, argument },
}: MessageEvent<{ method: keyof Session; argument: never }>) => {
  try {
    self.postMessage({ result: session[method](argument) });
  } catch (error) {
    self.postMessage({ error: (error as Error).message });
  }
};
