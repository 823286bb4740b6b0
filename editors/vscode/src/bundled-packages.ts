// Stands in for `node:module` in the bundle of the index's thread, which has no node_modules beside
// it. These are the packages that the loader requires on first use.
import * as parser from '@babel/parser';
import resolver from 'enhanced-resolve';
import * as tsconfig from 'get-tsconfig';
import * as globs from 'tinyglobby';
import * as yaml from 'yaml';

export { isBuiltin } from 'node:module';

const PACKAGES: Readonly<Record<string, object>> = {
  '@babel/parser': parser,
  'enhanced-resolve': resolver,
  'get-tsconfig': tsconfig,
  tinyglobby: globs,
  yaml,
};

export const createRequire =
  () =>
  (name: string): object => {
    if (!(name in PACKAGES)) throw new Error(`${name} is not bundled`);
    return PACKAGES[name];
  };
