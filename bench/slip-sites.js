// Finds every place in the corpus where a slip can be planted, and draws some of each kind by seed.
import { createHash } from 'node:crypto';
import { parse } from '@babel/parser';
import * as t from '@babel/types';
import { corpus } from './slip-corpus.js';
import { KINDS } from './slip-kinds.js';

function slipsIn({ path, source }) {
  const { program } = parse(source, {
    sourceType: 'unambiguous',
    attachComment: false,
    plugins: path.endsWith('.ts') ? ['typescript'] : [],
  });
  const file = {
    path,
    source,
    sourceType: program.sourceType === 'module' ? 'module' : 'commonjs',
  };
  const slips = [];
  const ancestors = [];
  const visit = (node) => {
    for (const [kind, editsAt] of Object.entries(KINDS)) {
      for (const edit of editsAt(node, ancestors, source)) {
        const { start, end } = ancestors.findLast((each) => t.isFunction(each)) ?? program;
        slips.push({ kind, file, edit, scope: { start, end } });
      }
    }
    ancestors.push(node);
    for (const key of t.VISITOR_KEYS[node.type])
      for (const child of [node[key]].flat()) if (child) visit(child);
    ancestors.pop();
  };
  visit(program);
  return slips;
}

function plant(slip) {
  const { file, edit, scope } = slip;
  const source = file.source.slice(0, edit.start) + edit.text + file.source.slice(edit.end);
  const growth = source.length - file.source.length;
  return {
    ...slip,
    mutant: { ...file, source },
    mutantScope: { start: scope.start, end: scope.end + growth },
  };
}

/**
 * For each kind, how many sites there are, and up to `count` planted slips. Every site has the same
 * chance.
 */
export function drawSlips(seed, count, kinds) {
  const all = corpus().flatMap(slipsIn);
  const lotOf = ({ kind, file, edit }) =>
    createHash('sha1').update([seed, kind, file.path, edit.start].join()).digest('hex');
  return kinds.map((kind) => {
    const sites = all.filter((slip) => slip.kind === kind);
    const slips = sites
      .map((slip) => ({ slip, lot: lotOf(slip) }))
      .sort((a, b) => (a.lot < b.lot ? -1 : 1))
      .slice(0, count)
      .map(({ slip }) => plant(slip));
    return { kind, sites: sites.length, slips };
  });
}
