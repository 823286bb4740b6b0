// An `if` or `?:` whose two arms are written alike.
import type { SourceFile } from '../../syntax/source/source-file.js';
import type { Node, NodeOf } from '../../syntax/tree/ast.js';
import { endOf, startOf } from '../../syntax/tree/location.js';

type Choice = NodeOf<'IfStatement' | 'ConditionalExpression'>;

export function hasSameArms({ source }: SourceFile, node: Node): node is Choice {
  if (node.type !== 'IfStatement' && node.type !== 'ConditionalExpression') return false;
  const { consequent, alternate } = node;
  if (!source || !alternate || consequent.type !== alternate.type) return false;
  const [first, second] = [consequent, alternate].map((arm) =>
    source.slice(startOf(arm), endOf(arm)),
  );
  return first !== '' && first === second;
}
