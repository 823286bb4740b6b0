// Runs programs of several files in Node, many to a process, through batch-runner.js.
import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

const runner = fileURLToPath(new URL('batch-runner.js', import.meta.url));
// Node never unloads a module, so a long run takes several processes.
const BATCH = 600;

/**
 * Has Node run each entry. Gives how each ended, and what its `console.log(tag, …)` calls printed.
 */
export function runModules(entries) {
  const results = [];
  while (results.length < entries.length) {
    const batch = entries.slice(results.length, results.length + BATCH);
    const { stdout, stderr, signal } = spawnSync(process.execPath, ['--no-warnings', runner], {
      input: JSON.stringify(batch),
      encoding: 'utf8',
      maxBuffer: 2 ** 28,
      timeout: 60_000,
    });
    const lines = stdout.split('\n').slice(0, -1);
    results.push(...lines.map((line) => JSON.parse(line)));
    // The first program without a result stopped the process. The rest get another.
    if (lines.length < batch.length)
      results.push({ ending: `stops Node: ${signal ?? stderr}`, printed: [] });
  }
  return results;
}
