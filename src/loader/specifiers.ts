// The modules that a file asks for by a fixed name.
import { countWhile } from '../graph/bisect.js';
import type { SourceFile } from '../syntax/source/source-file.js';
import type { Node } from '../syntax/tree/ast.js';
import { walk } from '../syntax/tree/children.js';
import { dottedName, unwrap } from '../syntax/tree/dialect.js';
import { endOf, startOf } from '../syntax/tree/location.js';
import { isTypeOnly } from './format.js';

export interface Request {
  readonly specifier: string;
  readonly by: 'import' | 'require';
  readonly isTypeOnly: boolean;
  /** `require.resolve()` needs its file to be there, but does not load it. */
  readonly isLookup: boolean;
  /** The specifier's literal. */
  readonly node: Node;
}

/** Matches wherever a call may be, and in some comments and strings too. */
const POSSIBLE_CALL = /\b(?:require|import)\s*[(/)?<!]|\brequire\s*\.\s*resolve\b/g;

export function requestsOf({ program, source = '' }: SourceFile): Request[] {
  const requests: Request[] = [];
  const add = (
    argument: Node | null | undefined,
    by: Request['by'],
    owner: Node,
    isLookup = false,
  ): void => {
    const node = argument && unwrap(argument);
    const specifier = node && fixedTextOf(node);
    if (node && specifier != null)
      requests.push({ specifier, by, isTypeOnly: isTypeOnly(owner), isLookup, node });
  };

  for (const statement of program.body)
    if ('source' in statement) add(statement.source, 'import', statement);

  const offsets = Array.from(source.matchAll(POSSIBLE_CALL), ({ index }) => index);
  walk(program, (node) => {
    const next = countWhile(offsets.length, (index) => offsets[index] < startOf(node));
    if (next === offsets.length || offsets[next] >= endOf(node)) return false;
    if (node.type === 'ImportExpression') add(node.source, 'import', node);
    else if (node.type === 'CallExpression' || node.type === 'OptionalCallExpression') {
      const name = dottedName(unwrap(node.callee));
      if (name === 'require' || name === 'require.resolve')
        add(node.arguments[0], 'require', node, name !== 'require');
    } else if (
      node.type === 'TSImportEqualsDeclaration' &&
      node.moduleReference.type === 'TSExternalModuleReference'
    )
      add(node.moduleReference.expression, 'require', node);
    return true;
  });
  return requests;
}

function fixedTextOf(node: Node): string | null | undefined {
  if (node.type === 'StringLiteral') return node.value;
  return node.type === 'TemplateLiteral' && node.expressions.length === 0
    ? node.quasis[0].value.cooked
    : null;
}
