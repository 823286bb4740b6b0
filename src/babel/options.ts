// The Babel plugin's options, and their validation.
import {
  CHOP_OPTIONS,
  findingSchemaFor,
  validate,
  type ChopOptions,
  type FindingOptions,
} from '../api/options.js';
import { objectOf, type Schema } from '../checks/framework/options.js';
import type { Criteria } from '../slice/slicer.js';
import { ChariotError } from '../syntax/source/errors.js';

export interface PluginOptions extends FindingOptions {
  /** Takes out fixed tests and the code that they rule out. */
  readonly removeDeadBranches?: boolean;
  /**
   * Reduces the file to a backward slice: at these criteria, or with `true` at its marker comments,
   * if it has any.
   */
  readonly slice?: boolean | Criteria;
  /** Default: '@slice'. */
  readonly marker?: string;
  readonly sliceOptions?: Omit<ChopOptions, 'keepLines'>;
}

/** All the options are checked as one object, so that a misspelt name gets the whole list. */
export function validateOptions(options: PluginOptions, filename: string | undefined): void {
  const { properties } = findingSchemaFor(options) as Extract<Schema, { type: 'object' }>;
  const schema = objectOf({
    ...properties,
    removeDeadBranches: { type: 'boolean' },
    slice: { type: 'boolean' },
    marker: { type: 'string' },
    sliceOptions: CHOP_OPTIONS,
  });
  // Criteria are checked by the slicer.
  validate({ ...options, slice: undefined }, schema, filename);
  if (options.marker?.trim() === '')
    throw new ChariotError('input', 'options.marker must not be blank', { filename });
}
