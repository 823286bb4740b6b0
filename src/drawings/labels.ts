// Chooses the source text that labels a node, from the steps of its blocks.
import type { Cfg } from '../cfg/cfg.js';
import type { Step } from '../cfg/step.js';
import { shorten } from '../checks/framework/describe.js';
import type { NodeId } from '../graph/ids.js';
import type { Node } from '../syntax/tree/ast.js';
import {
  bySourceOrder,
  contains,
  endOf,
  lineOf,
  rangeOf,
  startOf,
} from '../syntax/tree/location.js';
import type { DrawnNode } from './drawing.js';

export const EMPTY_LABEL = '·';
const MAX_LINES = 6;
const SIMPLE_STATEMENT = new RegExp(
  '^(Expression|Return|Throw|Break|Continue|Debugger)Statement$|' +
    '^(Variable|Import|Function|Class|Export\\w+)Declaration$',
);

/** `4: total += price;`. A statement with a body is cut off where the body starts. */
export function labelOf(source: string, ast: Node, prefix = ''): string {
  const { body, consequent, cases } = ast as {
    body?: Node | Node[];
    consequent?: Node | Node[];
    cases?: Node[];
  };
  const inner = ast.type.endsWith('Expression')
    ? undefined
    : [body ?? consequent ?? cases].flat()[0];
  if (ast.type === 'DoWhileStatement')
    return `${lineOf(ast.test)}: while (${shorten(source.slice(startOf(ast.test), endOf(ast.test)))})`;
  return `${lineOf(ast)}: ${prefix}${shorten(source.slice(startOf(ast), inner ? startOf(inner) : endOf(ast)).trim())}`;
}

/**
 * The expression alone does not show that a loop takes an item from it, or that a `switch` compares
 * with it.
 */
function wordingOfTest({ graph }: Cfg, id: NodeId): string {
  const labels = graph.edgesFrom(id).map((edge) => graph.edge(edge).label);
  return labels.includes('item') ? 'next of ' : labels.includes('matches') ? 'case ' : '';
}

/**
 * Joins the pieces of `a, b` or `i = 0`, which say little one by one. Gives the first and the last
 * of each run.
 */
function runsOf(source: string, pieces: readonly Node[], test: Node | undefined): [Node, Node][] {
  const runs: [Node, Node][] = [];
  for (const piece of pieces) {
    const run = runs.at(-1);
    if (
      run &&
      run[1] !== test &&
      piece !== test &&
      /^ *[=,] *$/.test(source.slice(endOf(run[1]), startOf(piece)))
    )
      run[1] = piece;
    else runs.push([piece, piece]);
  }
  return runs;
}

function abridged(lines: readonly string[], wanted: number): readonly string[] {
  if (lines.length <= MAX_LINES) return lines;
  const last = lines.length - 1;
  if (wanted < MAX_LINES - 2 || wanted === last)
    return [...lines.slice(0, MAX_LINES - 2), '…', lines[last]];
  return [lines[0], '…', lines[wanted], ...(wanted + 1 < last ? ['…'] : []), lines[last]];
}

/**
 * `chain` is blocks that run one after another. A long one is cut short, but keeps the line of
 * `wanted`.
 */
export function nodeOfBlocks(
  source: string,
  cfg: Cfg,
  chain: readonly NodeId[],
  wanted?: Node,
): DrawnNode {
  const { graph, body } = cfg;
  const id = chain.at(-1)!;
  if (id === graph.start || id === graph.end)
    return { id, kind: 'terminal', lines: [id === graph.start ? 'START' : 'END'], ranges: [] };
  const steps = chain.flatMap((block) => cfg.stepsOf(block));
  const last = steps.at(-1);
  const following = cfg.steps.at(last ? last.id + 1 : cfg.steps.length);
  // A statement stands for its steps if they all are in this node.
  const test = last?.op === 'branch' ? last.ast : undefined;
  const isShown = ({ op, ast }: Step): boolean => {
    // Leave out syntax that contains this node's test, or its text would hide the test.
    if (test && ast !== test && contains(ast, test)) return false;
    if (op === 'statement')
      return (
        SIMPLE_STATEMENT.test(ast.type) &&
        ast.type !== 'FunctionDeclaration' &&
        !(following && following.op !== 'statement' && contains(ast, following.ast))
      );
    return (
      ast !== body.site &&
      op !== 'loop' &&
      op !== 'dispatch' &&
      !ast.type.startsWith('For') &&
      ast.type !== 'CatchClause' &&
      ast.type !== 'TryStatement'
    );
  };
  const pieces: Node[] = [];
  for (const ast of steps
    .filter(isShown)
    .map((step) => step.ast)
    .sort(bySourceOrder))
    if (pieces.length === 0 || !contains(pieces.at(-1)!, ast)) pieces.push(ast);
  const runs = runsOf(source, pieces, test);

  const notes = {
    close: 'close the iterator',
    dispose: 'dispose',
    caught: 'catch',
    loop: 'loop',
    return: 'return',
  } as Partial<Record<Step['op'], string>>;
  const isNote = pieces.length === 0 || steps[0].op === 'close';
  const lines = isNote
    ? [steps.map(({ op }) => notes[op]).find(Boolean) ?? EMPTY_LABEL]
    : runs.map(([from, to]) =>
        from === to
          ? labelOf(source, from, from === test ? wordingOfTest(cfg, id) : '')
          : `${lineOf(from)}: ${shorten(source.slice(startOf(from), endOf(to)))}`,
      );
  return {
    id,
    kind: test ? 'test' : 'code',
    lines: abridged(lines, wanted ? runs.findIndex(([from]) => contains(wanted, from)) : -1),
    ranges: runs.map(([from, to]) => rangeOf(from, to)),
    ...(!graph.isReachable(id) && { isUnreachable: true }),
  };
}
