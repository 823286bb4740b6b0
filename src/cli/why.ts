import { analyze } from '../index.js';
import { renderGuards } from '../render/guards.js';
import { select } from '../cfg/selection.js';
import { parseLocation } from './location.js';
import { readSource } from './read-source.js';

export function why(location: string, { weak }: { weak?: boolean }): void {
  const { path, position } = parseLocation(location);
  const analysis = analyze(readSource(path), { filename: path });
  // A line such as `if (a) return;` starts two statements, and each has its own answer.
  const selected = select(analysis.file, position);
  for (const { body, ast } of selected) {
    const place = `${path}:${position.line}${selected.length > 1 || position.column !== undefined ? `:${ast.loc!.start.column + 1}` : ''}`;
    const owner = body.name ? `\`${body.name}\`` : body.parent ? 'its function' : null;
    process.stdout.write(renderGuards(place, owner, analysis.guards(ast, { kind: weak ? 'weak' : 'classical' }), analysis.isReachable(ast)));
  }
}
