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

const SELF = fileURLToPath(import.meta.url);

function jobFor(shape, work, size) {
  const source = WIDE[shape](size);
  return () => WORK[work](analyze(source), source);
}

/** The times at both sizes, and the peak memory at both beyond that of a process whose input is tiny. */
function measure(shape, work) {
  const times = JSON.parse(execFileSync(process.execPath, [SELF, shape, work], { env }));
  const [floor, ...peaks] = [1, ...SIZES].map((size) => peakMemoryOf([SELF, shape, work, size]));
  return [times, peaks.map((peak) => peak - floor)];
}

function measureFiles() {
  const folder = mkdtempSync(join(tmpdir(), 'chariot-bench-'));
  const files = loadFolder('three/src', 'module').slice(0, 100);
  for (let copy = 0; copy < 10; copy++) {
    mkdirSync(join(folder, `${copy}`));
    files.forEach(({ source }, index) =>
      writeFileSync(join(folder, `${copy}/${index}.mjs`), source),
    );
  }
  const commands = [join(folder, '0'), folder].map((path) => [MAIN, 'check', path]);
  const result = [
    timeTogether(
      commands.map((args) => () => spawnSync(process.execPath, args, { env })),
      { rounds: 3, warmUps: 0 },
    ),
    commands.map(peakMemoryOf),
  ];
  rmSync(folder, { recursive: true });
  return result;
}

const cells = ([times, memory]) => [
  `${Math.round(times[1])} ms`,
  ...[times, memory].map(([small, large]) => `${(large / small).toFixed(1)}×`),
];

const [shape, work, size] = process.argv.slice(2);
if (size) {
  jobFor(shape, work, Number(size))();
} else if (shape) {
  console.log(
    JSON.stringify(
      timeTogether(
        SIZES.map((each) => jobFor(shape, work, each)),
        { rounds: 5 },
      ),
    ),
  );
} else {
  const rows = Object.keys(WIDE).map((name) => [
    name,
    ...Object.keys(WORK).flatMap((each) => cells(measure(name, each))),
  ]);
  rows.push(['1,000 files against 100', ...cells(measureFiles()), '', '', '']);
  printTable(
    `${machine}; 10,000 against 1,000`,
    ['shape', 'findings', 'time', 'memory', 'slice', 'time', 'memory'],
    rows,
  );
}
