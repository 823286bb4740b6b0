// How time and memory grow with ten times the input. Each cell is measured in a process of its own.
// `node bench/growth.js WORD` runs the shapes whose name has WORD.
import { execFileSync, spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { analyze } from 'chariot-flow';
import { writeFiles } from '../test/support/folders.js';
import { loadFolder, MAIN } from './libraries.js';
import {
  env,
  machine,
  millisecondsFor,
  peakMemoryOf,
  printTable,
  timeTogether,
} from './measure.js';
import { PROJECTS } from './project-shapes.js';
import { FAULTY, lastLineOf, WIDE } from './shapes.js';

const SIZES = [1000, 10_000];
const SHAPES = { ...WIDE, ...FAULTY };
const WORK = {
  recommended: (analysis) => analysis.findings(),
  bugs: (analysis) => analysis.findings({ preset: 'bugs' }),
  'file slice': (analysis, line) => analysis.slice({ line }).code,
  'function slice': (analysis, line) => analysis.slice({ line }, { modular: true }).code,
};

const SELF = fileURLToPath(import.meta.url);

/** The times at both sizes, and the peak memory at both beyond that for a tiny input. */
function measureHere(shape, work) {
  const jobs = [10, ...SIZES].map((size) => {
    const source = SHAPES[shape](size);
    const line = lastLineOf(source);
    return () => WORK[work](analyze(source), line);
  });
  const [floor, ...peaks] = jobs.map((job) => {
    job();
    return process.resourceUsage().maxRSS;
  });
  return [
    timeTogether(jobs.slice(1), { rounds: 3, warmUps: 0 }),
    peaks.map((peak) => peak - floor),
  ];
}

const measure = (shape, work) =>
  JSON.parse(execFileSync(process.execPath, [SELF, shape, work], { env }));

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

/** The times and the peak memory of `check --preset bugs`, beyond those for a tiny project. */
function measureProject(shape) {
  const root = mkdtempSync(join(tmpdir(), 'chariot-bench-'));
  const runs = [10, ...SIZES].map((size) => {
    const folder = join(root, `${size}`);
    const files = [['package.json', '{}'], ...PROJECTS[shape](size)];
    writeFiles(
      folder,
      files.map(([file, code]) => ({ file, code })),
    );
    let peak;
    const time = millisecondsFor(() => {
      peak = peakMemoryOf([MAIN, 'check', folder, '--preset', 'bugs']);
    });
    return [time, peak];
  });
  rmSync(root, { recursive: true });
  const [floor, ...measured] = runs;
  return floor.map((least, index) => measured.map((run) => run[index] - least));
}

function cellOf([times, memory]) {
  const [slower, larger] = [times, memory].map(([small, large]) => (large / small).toFixed(0));
  return `${Math.round(times[1])} ms, ${slower}×, ${larger}×`;
}

const [word = '', work] = process.argv.slice(2);
if (work) {
  console.log(JSON.stringify(measureHere(word, work)));
} else {
  const rows = Object.keys(SHAPES)
    .filter((shape) => shape.includes(word))
    .map((shape) => [
      shape,
      ...Object.keys(WORK).map((each) =>
        shape in FAULTY && each.endsWith('slice') ? '' : cellOf(measure(shape, each)),
      ),
    ]);
  if (word === '') rows.push(['1,000 files against 100', cellOf(measureFiles()), '', '', '']);
  for (const shape of Object.keys(PROJECTS).filter((each) => each.includes(word)))
    rows.push([shape, '', cellOf(measureProject(shape)), '', '']);
  printTable(
    `${machine}; the time for 10,000, and the time and memory against 1,000`,
    ['shape', ...Object.keys(WORK)],
    rows,
  );
}
