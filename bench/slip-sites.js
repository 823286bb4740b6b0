// Finds every place in the corpus where a slip can be planted, and draws some of each kind by seed.
import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { parse } from '@babel/parser';
import * as t from '@babel/types';
import { inModules } from './libraries.js';
import { KINDS } from './slip-kinds.js';

const FOLDERS = ['eslint/lib', 'three/src', 'ajv/lib', 'commander/lib', 'svelte/src'];
/** Each slip costs two lints of its file, so large files are left out. */
const MAX_FILE_LENGTH = 20_000;

function corpus() {
  return FOLDERS.flatMap((folder) =>
    readdirSync(inModules(folder), { recursive: true })
      .map((name) => `${folder}/${name.replaceAll('\\', '/')}`)
      .filter((path) => /(?<!\.d)\.[jt]s$/.test(path))
      .map((path) => ({ path, source: readFileSync(inModules(path), 'utf8') }))
      .filter(({ source }) => source.length <= MAX_FILE_LENGTH),
  );
}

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
export function drawSlips(seed, count) {
  const all = corpus().flatMap(slipsIn);
  const lotOf = ({ kind, file, edit }) =>
    createHash('sha1').update([seed, kind, file.path, edit.start].join()).digest('hex');
  return Object.keys(KINDS).map((kind) => {
    const sites = all.filter((slip) => slip.kind === kind);
    const slips = sites
      .map((slip) => ({ slip, lot: lotOf(slip) }))
      .sort((a, b) => (a.lot < b.lot ? -1 : 1))
      .slice(0, count)
      .map(({ slip }) => plant(slip));
    return { kind, sites: sites.length, slips };
  });
}
