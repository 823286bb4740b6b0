// Puts `await` before a call, where the function may wait and the text around it stays as it is.
import type { Cfg } from '../../cfg/cfg.js';
import type { Step } from '../../cfg/step.js';
import type { SourceFile } from '../../syntax/source/source-file.js';
import type { FunctionNode } from '../../syntax/tree/ast.js';
import { contains, endOf, startOf } from '../../syntax/tree/location.js';
import type { TextEdit } from '../framework/check.js';

export function withAwait({ source }: SourceFile, { body }: Cfg, { ast }: Step): TextEdit[] | null {
  // Making a function async would change its callers, and a parameter's default cannot wait.
  if (source === undefined || !body.isAsync || !contains((body.ast as FunctionNode).body, ast))
    return null;
  const [start, end] = [startOf(ast), endOf(ast)];
  const insert = (offset: number, text: string): TextEdit => ({ start: offset, end: offset, text });
  if (!/^!?\s*(\??\.|\[|\(|\*\*)/.test(source.slice(end, end + 200)))
    return [insert(start, 'await ')];
  // A parenthesis would join a line to the one before it, or cut a `?.` chain in two.
  const startsLine = /[^;{\s]\s*\n\s*$/.test(source.slice(Math.max(0, start - 200), start));
  if (startsLine || source.slice(start, end).includes('?.')) return null;
  return [insert(start, '(await '), insert(end, ')')];
}
