// One timed job in a process of its own. Loading the tool is not timed.
import { join } from 'node:path';

const { tool, cwd, entry, criterion } = JSON.parse(process.argv[2]);

async function loadJob() {
  if (tool === 'rollup') {
    const { bundle } = await import('./program-bundle.js');
    return () => bundle(join(cwd, entry));
  }
  const { analyzeProgram } = await import('../dist/src/program.js');
  return () => analyzeProgram({ entries: [entry], cwd }).slice(criterion);
}

const job = await loadJob();
const start = performance.now();
await job();
const milliseconds = performance.now() - start;
console.log(JSON.stringify({ milliseconds, megabytes: process.resourceUsage().maxRSS / 1024 }));
