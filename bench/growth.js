// Ten times the input should take at most 15 times the time and memory. Each cell is measured in a process of its own.
import { execFileSync, spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { analyze } from 'chariot-flow';
import { loadFolder, MAIN } from './libraries.js';
import { env, machine, peakMemoryOf, printTable, timeTogether } from './measure.js';
import { lastLineOf, WIDE } from './shapes.js';

const SIZES = [1000, 10_000];
const WORK = {
  findings: (analysis) => analysis.findings(),
  slice: (analysis, source) => analysis.slice({ line: lastLineOf(source) }).code,
};

/** Buffers are freed by the collection after the one that finds them dead. */
function used() {
  for (let round = 0; round < 3; round++) globalThis.gc();
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return heapUsed + arrayBuffers;
}

/** The times at both sizes, and then the heap that each analysis holds when it is done. */
function measure(shape, work) {
  const jobs = SIZES.map(WIDE[shape]).map((source) => () => {
    const analysis = analyze(source);
    WORK[work](analysis, source);
    return analysis;
  });
  const times = timeTogether(jobs, { rounds: 3, warmUps: 1 });
  const held = [];
  const memoryOf = (job) => {
    // The first run displaces what the engine's caches still held of the run before.
    held.push(job());
    const before = used();
    held.push(job());
    return used() - before;
  };
  return [times, jobs.map(memoryOf)];
}

function measureFiles() {
  const folder = mkdtempSync(join(tmpdir(), 'chariot-bench-'));
  const files = loadFolder('three/src', 'module').slice(0, 100);
  for (let copy = 0; copy < 10; copy++) {
    mkdirSync(join(folder, `${copy}`));
    files.forEach(({ source }, index) => writeFileSync(join(folder, `${copy}/${index}.mjs`), source));
  }
  const commands = [join(folder, '0'), folder].map((path) => [MAIN, 'check', path]);
  const result = [timeTogether(commands.map((args) => () => spawnSync(process.execPath, args, { env })), { rounds: 3, warmUps: 0 }), commands.map(peakMemoryOf)];
  rmSync(folder, { recursive: true });
  return result;
}

const cells = ([times, memory]) => [`${Math.round(times[1])} ms`, ...[times, memory].map(([small, large]) => `${(large / small).toFixed(1)}×`)];
const inOwnProcess = (...args) => JSON.parse(execFileSync(process.execPath, ['--expose-gc', fileURLToPath(import.meta.url), ...args]));

if (process.argv.length > 2) {
  console.log(JSON.stringify(measure(...process.argv.slice(2))));
} else {
  const rows = Object.keys(WIDE).map((shape) => [shape, ...Object.keys(WORK).flatMap((work) => cells(inOwnProcess(shape, work)))]);
  rows.push(['1,000 files against 100', ...cells(measureFiles()), '', '', '']);
  printTable(`${machine}; 10,000 against 1,000`, ['shape', 'findings', 'time', 'memory', 'slice', 'time', 'memory'], rows);
}
