// The explorer's web worker. It answers the page's questions from a `Session`.
import { ChariotError } from '../syntax/source/errors.js';
import { Session } from './session.js';

const session = new Session();

self.onmessage = ({
  data: { method, argument },
}: MessageEvent<{ method: keyof Session; argument: never }>) => {
  try {
    self.postMessage({ result: session[method](argument) });
  } catch (error) {
    // The page already shows the file and the line that a criterion's message starts with.
    const isOfCriterion = error instanceof ChariotError && error.code === 'criterion';
    self.postMessage({
      error: isOfCriterion ? `No slice: ${error.reason}.` : (error as Error).message,
    });
  }
};
