// Runs the plugin for the Babel tests.
import { transformSync } from '@babel/core';
import chariot from '../../src/babel.js';

/** Runs Babel with the plugin first, and with no configuration from the disk. */
export function transform(source, options = {}, { plugins = [], ...babelOptions } = {}) {
  return transformSync(source, {
    babelrc: false,
    configFile: false,
    browserslistConfigFile: false,
    highlightCode: false,
    sourceType: 'unambiguous',
    ...babelOptions,
    plugins: [[chariot, options], ...plugins],
  });
}
