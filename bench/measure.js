// Timing, peak memory and Markdown tables, shared by the benchmarks.
import { spawnSync } from 'node:child_process';
import { cpus } from 'node:os';

export const machine = `Node ${process.versions.node}, ${cpus().length} cores, ${cpus()[0].model.trim()}`;

/**
 * For the processes that are timed. Settings such as NODE_EXTRA_CA_CERTS slow every start, and
 * would flatter a ratio.
 */
export const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !name.startsWith('NODE_')),
);

export function median(numbers) {
  return numbers.toSorted((a, b) => a - b)[numbers.length >> 1];
}

export function millisecondsFor(work) {
  const start = performance.now();
  work();
  return performance.now() - start;
}

/**
 * The median time of each job. The jobs take turns, so that a slow spell of the machine hits them
 * alike.
 */
export function timeTogether(jobs, { rounds = 7, warmUps = 2 } = {}) {
  const times = jobs.map(() => []);
  for (let round = -warmUps; round < rounds; round++) {
    jobs.forEach((job, index) => {
      globalThis.gc?.();
      const time = millisecondsFor(job);
      if (round >= 0) times[index].push(time);
    });
  }
  return times.map(median);
}

/** Prints a Markdown table. */
export function printTable(title, header, rows) {
  const line = (cells) => `| ${cells.join(' | ')} |`;
  console.log(
    [`\n${title}\n`, line(header), line(header.map(() => '---')), ...rows.map(line)].join('\n'),
  );
}

/** The peak resident memory, in MB, of a Node process with these arguments. */
export function peakMemoryOf(args) {
  const report =
    'data:text/javascript,process.on("exit", () => process.stderr.write(`\\n${process.resourceUsage().maxRSS}`))';
  const { stderr } = spawnSync(process.execPath, ['--import', report, ...args], {
    env,
    encoding: 'utf8',
    stdio: ['ignore', 'ignore', 'pipe'],
  });
  return Number(stderr.split('\n').at(-1)) / 1024;
}
