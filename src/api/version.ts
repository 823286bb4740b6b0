// The package's version, read from its package.json.
import { createRequire } from 'node:module';

export const { version } = createRequire(import.meta.url)('chariot-flow/package.json') as {
  version: string;
};
