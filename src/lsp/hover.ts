// On a statement's first token: the conditions under which it runs.
import type { Hover, Position } from 'vscode-languageserver';
import { renderGuards } from '../render/why.js';
import { startOf } from '../syntax/tree/location.js';
import type { Snapshot } from './snapshot.js';

const FIRST_TOKEN = /[\p{ID_Continue}$#]+|\+\+|--|[^]/uy;

export function hoverIn(snapshot: Snapshot, position: Position): Hover | null {
  const { analysis, input } = snapshot;
  const offset = snapshot.offsetAt(position);
  const { line } = snapshot.pointAt(offset);
  for (const body of analysis.file.bodiesBetween(line, line)) {
    for (const { op, ast } of analysis.file.cfgOf(body).stepsBetween(line, line)) {
      if (op !== 'statement' || ast.type === 'BlockStatement') continue;
      const start = (FIRST_TOKEN.lastIndex = startOf(ast));
      const end = FIRST_TOKEN.test(input.source) ? FIRST_TOKEN.lastIndex : start;
      if (offset < start || offset >= end) continue;
      const guards = analysis.guards(ast);
      if (guards.length === 0) return null;
      // Plain text, so that source in a condition can never be taken for Markdown.
      const value = renderGuards('This statement', null, guards, true).trimEnd();
      return { contents: { kind: 'plaintext', value }, range: snapshot.rangeOf({ start, end }) };
    }
  }
  return null;
}
