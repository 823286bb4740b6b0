// Times the language server from the editor's side, over standard input and output: node
// bench/editor.js [FILE]
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { startServer } from '../test/support/lsp-client.js';
import { inModules } from './libraries.js';
import { machine, median, printTable } from './measure.js';

const EDITS = 1000;
const MOVES = 500;
const path = process.argv[2] ?? inModules('zod/src/v4/core/compile.ts');
const uri = pathToFileURL(path).href;
const text = readFileSync(path, 'utf8');

// The cursor visits names inside functions, in an order that jumps about the file.
const places = text.split('\n').flatMap((code, line) => {
  const match = /^\s+(?:const|let|return|if \(!?) ?(?=[a-z])/.exec(code);
  return match ? { line, character: match[0].length } : [];
});
let visits = 0;
const nextPlace = () => places[(++visits * 7919) % places.length];

async function timed(times, work) {
  const start = performance.now();
  const result = await work();
  times.push(performance.now() - start);
  return result;
}

const server = await startServer();
const megabytes = () =>
  Number(execFileSync('ps', ['-o', 'rss=', '-p', `${server.child.pid}`])) / 1024;
const times = { open: [], first: [], backward: [], both: [], edit: [] };
let answered = 0;
async function move(list, direction) {
  const position = nextPlace();
  if (await timed(list, () => server.ask('chariot/focus', uri, { position, direction })))
    answered++;
}

await timed(times.open, () => server.open(uri, text, 'typescript'));
for (let count = 0; count < MOVES; count++) await move(times.first, 'backward');
for (let count = 0; count < MOVES; count++) await move(times.both, 'both');
const memory = [];
for (let edit = 1; edit <= EDITS; edit++) {
  // A space at the end of a line moves every later offset, and none of the places.
  const end = { line: nextPlace().line, character: 10_000 };
  await timed(times.edit, () => server.edit(uri, { range: { start: end, end }, text: ' ' }));
  await move(times.backward, 'backward');
  if (edit % 10 === 0) memory.push(megabytes());
}
await server.stop();

const percentile = (list, share) =>
  list.toSorted((a, b) => a - b)[Math.ceil(list.length * share) - 1];
printTable(
  `${text.split('\n').length} lines (${machine}). ${answered} of ${2 * MOVES + EDITS} moves had a slice.`,
  ['work', 'times', 'median, ms', '95th percentile, ms'],
  Object.entries({
    'findings on opening': times.open,
    'focus after a cursor move': times.first,
    'the same, in both directions': times.both,
    'findings after an edit': times.edit,
    'the first focus after an edit': times.backward,
  }).map(([name, list]) => [
    name,
    list.length,
    median(list).toFixed(1),
    percentile(list, 0.95).toFixed(1),
  ]),
);
printTable(
  'Resident memory, as the median of each fifth of the edits',
  ['edits', 'MB'],
  [0, 1, 2, 3, 4].map((fifth) => [
    ((fifth + 1) * EDITS) / 5,
    median(memory.slice((fifth * memory.length) / 5, ((fifth + 1) * memory.length) / 5)).toFixed(0),
  ]),
);
