// Measures slices across files: node bench/programs.js size|equal|time|growth [part of a name]
import { execFileSync, spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { buildSync } from 'esbuild';
import { minify } from 'terser';
import { analyzeProgram } from '../dist/src/program.js';
import { writeFiles } from '../test/support/folders.js';
import { env, machine, median, printTable } from './measure.js';
import { bundle } from './program-bundle.js';
import {
  bytesReachedFrom,
  freshFolder,
  outputOf,
  readProgramCases,
  root,
  sliceToFolder,
  writeEntry,
} from './program-entries.js';
import { uses } from './program-uses.js';

const ROUNDS = 3;
const [mode = 'size', filter = ''] = process.argv.slice(2);

const pathTo = (file) => fileURLToPath(new URL(file, import.meta.url));
const sum = (numbers) => numbers.reduce((total, number) => total + number, 0);
const mean = (numbers) => sum(numbers) / numbers.length;
const geometricMean = (numbers) => Math.exp(mean(numbers.map(Math.log)));

function selected(programs) {
  const matches = programs.filter(({ name }) => name.includes(filter));
  if (matches.length === 0) throw new Error(`No name contains "${filter}".`);
  return matches;
}

/** Measures each program. A failure is named, left out of the results, and sets the exit code. */
async function measureEach(programs, measure) {
  const results = [];
  for (const program of programs) {
    try {
      results.push({ ...program, ...(await measure(program)) });
    } catch (error) {
      console.error(`FAILED ${program.name}: ${error.message}\n${program.code ?? ''}`);
      process.exitCode = 1;
    }
  }
  return results;
}

/** Slices a program at its last line. Throws unless the slice prints the same. */
function checkedSlice(program) {
  const criterion = writeEntry(program);
  const original = join(root, criterion.file);
  const expected = outputOf(original);
  const slice = sliceToFolder(analyzeProgram, criterion);
  const actual = outputOf(slice.path);
  if (actual !== expected)
    throw new Error(`prints ${JSON.stringify(actual)}, not ${JSON.stringify(expected)}`);
  return { original, slice };
}

const minifiedBytes = async (code) =>
  Buffer.byteLength((await minify(code, { module: true, format: { comments: false } })).code);

function closureBytes(input) {
  const flags = ['-O', 'ADVANCED', '--warning_level', 'QUIET', '--jscomp_off', '*'];
  const { status, stdout } = spawnSync('google-closure-compiler', flags, { input });
  return status === 0 ? stdout.length : 'fails';
}

async function size() {
  const hasClosure = spawnSync('google-closure-compiler', ['--version']).status === 0;
  const cases = selected(readProgramCases());
  const results = await measureEach(cases, async (program) => {
    const { original, slice } = checkedSlice(program);
    const whole = await bundle(original);
    return {
      alone: await minifiedBytes(whole),
      sliced: await minifiedBytes(await bundle(slice.path)),
      closure: hasClosure ? [closureBytes(whole)] : [],
    };
  });
  printTable(
    'Bytes after Rollup and terser',
    ['case', 'alone', 'sliced first', 'ratio', ...(hasClosure ? ['Closure'] : [])],
    results.map(({ name, alone, sliced, closure }) => [
      name,
      alone,
      sliced,
      (sliced / alone).toFixed(3),
      ...closure,
    ]),
  );
  const ratio = geometricMean(results.map(({ alone, sliced }) => sliced / alone));
  console.log(
    `\nGeometric mean: ${ratio.toFixed(3)}, over the ${results.length} of ${cases.length} cases that print the same.`,
  );
}

async function equal() {
  const tried = selected(uses);
  const results = await measureEach(tried, (program) => {
    const { original, slice } = checkedSlice(program);
    return {
      share:
        sum(slice.files.map(({ code }) => Buffer.byteLength(code))) / bytesReachedFrom(original),
    };
  });
  const row = (title, isCounted) => {
    const shares = results.filter(isCounted).map(({ share }) => share);
    return [
      title,
      `${shares.length} of ${tried.filter(isCounted).length}`,
      shares.length > 0 ? `${(100 * mean(shares)).toFixed(1)}%` : '-',
    ];
  };
  const groups = [...new Set(tried.map(({ group }) => group))];
  printTable(
    'Slices that print what their programs print',
    ['package', 'equal', 'mean share of imported bytes kept'],
    [...groups.map((group) => row(group, (use) => use.group === group)), row('all', () => true)],
  );
}

/**
 * The median time and the peak memory of each job. The jobs take turns, each run in a fresh
 * process.
 */
function timeJobs(jobs) {
  const runJob = (job) =>
    JSON.parse(
      execFileSync(process.execPath, [pathTo('program-job.js'), JSON.stringify(job)], {
        env,
        encoding: 'utf8',
      }),
    );
  const rounds = Array.from({ length: ROUNDS }, () => jobs.map(runJob));
  return jobs.map((_, index) => ({
    milliseconds: median(rounds.map((round) => round[index].milliseconds)),
    megabytes: Math.max(...rounds.map((round) => round[index].megabytes)),
  }));
}

function printTimes(title, [first, second], results) {
  printTable(
    `${title} (${machine})`,
    ['case', `${first}, ms`, `${second}, ms`, 'ratio', `${first}, MB`, `${second}, MB`],
    results.map(({ name, times: [base, other] }) => [
      name,
      base.milliseconds.toFixed(0),
      other.milliseconds.toFixed(0),
      (other.milliseconds / base.milliseconds).toFixed(2),
      base.megabytes.toFixed(0),
      other.megabytes.toFixed(0),
    ]),
  );
}

async function time() {
  const results = await measureEach(selected(readProgramCases()), (program) => {
    const criterion = writeEntry(program);
    return {
      times: timeJobs(
        ['rollup', 'slice'].map((tool) => ({ tool, cwd: root, entry: criterion.file, criterion })),
      ),
    };
  });
  printTimes("Analysing and slicing, beside Rollup's build", ['Rollup', 'slice'], results);
}

async function growth() {
  // The generator is TypeScript, which Node 20 cannot load.
  const outfile = join(freshFolder(), 'generator.mjs');
  buildSync({
    entryPoints: [pathTo('../test/support/module-programs.ts')],
    bundle: true,
    format: 'esm',
    outfile,
  });
  const { moduleProgram } = await import(pathToFileURL(outfile));
  const series = [20, 100].flatMap((n) =>
    [1, 2, 3].map((seed) => ({ name: `n = ${n}, seed ${seed}`, n, seed })),
  );
  const results = await measureEach(selected(series), ({ n, seed }) => {
    const jobs = [n, 10 * n].map((moduleCount) => {
      const { entry, files } = moduleProgram(seed, { moduleCount });
      const cwd = freshFolder();
      writeFiles(cwd, files);
      return { tool: 'slice', cwd, entry, criterion: { effects: true } };
    });
    return { times: timeJobs(jobs) };
  });
  printTimes('Generated programs of n and 10n modules', ['n', '10n'], results);
}

const modes = { size, equal, time, growth };
if (!Object.hasOwn(modes, mode)) throw new Error(`The modes are ${Object.keys(modes).join(', ')}.`);
await modes[mode]();
