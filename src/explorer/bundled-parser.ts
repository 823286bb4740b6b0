// Stands in for `node:module` in a bundle, where the two things that are ever required are bundled
// too.
import * as parser from '@babel/parser';
import manifest from '../../package.json' with { type: 'json' };

export const createRequire =
  () =>
  (name: string): object =>
    name === '@babel/parser' ? parser : { version: manifest.version };
