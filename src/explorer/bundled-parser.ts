// Stands in for `node:module` in the browser, where the only thing ever required is bundled.
import * as parser from '@babel/parser';

export const createRequire = () => (): typeof parser => parser;
