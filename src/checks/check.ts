// A check finds faults as plain data. The ESLint rules and the command line are two hosts for the same checks.
import type { LoweredFile } from '../cfg/lowered-file.js';
import type { FileValues } from '../dataflow/values/file-values.js';
import type { Range } from '../syntax/location.js';
import type { Reason } from './reasons.js';

export interface CheckContext {
  readonly file: LoweredFile;
  readonly values: FileValues;
}

export interface Report {
  readonly messageId: string;
  /** Fills the `{{name}}` slots of the message. */
  readonly data: Readonly<Record<string, string>>;
  readonly range: Range;
  /** The code that cannot run as a result. */
  readonly dead: Range | null;
  readonly reasons: readonly Reason[];
}

export interface Check<Options extends object = object> {
  readonly name: string;
  readonly description: string;
  readonly messages: Readonly<Record<string, string>>;
  /** In source order. */
  run(context: CheckContext, options: Options): Report[];
}

export function messageOf({ messages }: Pick<Check, 'messages'>, { messageId, data }: Pick<Report, 'messageId' | 'data'>): string {
  return messages[messageId].replace(/\{\{(\w+)\}\}/g, (_slot, name: string) => data[name]);
}
