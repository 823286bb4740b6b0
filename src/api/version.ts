import { createRequire } from 'node:module';

export const { version } = createRequire(import.meta.url)('chariot-flow/package.json') as {
  version: string;
};
