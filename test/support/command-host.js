// Runs the built command again and again in one process, since starting Node is most of what a run
// costs.
// As a worker thread, this file relays for the test, which cannot take messages while it waits.
import { fork } from 'node:child_process';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { isMainThread, workerData } from 'node:worker_threads';

function relay({ port, isDone }) {
  const host = fork(fileURLToPath(import.meta.url), { execArgv: [], stdio: 'ignore' });
  const answer = (result) => {
    port.postMessage(result);
    Atomics.store(isDone, 0, 1);
    Atomics.notify(isDone, 0);
  };
  host.on('message', answer);
  host.on('exit', () => answer({ status: null, stdout: '', stderr: 'the process has ended' }));
  port.on('message', (request) => host.send(request));
}

function serve() {
  let runs = 0;
  process.on('disconnect', () => process.exit());
  process.on('message', async ({ main, args, cwd, env }) => {
    const printed = { stdout: '', stderr: '' };
    for (const name of Object.keys(printed)) {
      process[name].removeAllListeners('error');
      process[name].write = (text) => Boolean((printed[name] += text));
    }
    for (const name of Object.keys(process.env)) delete process.env[name];
    Object.assign(process.env, env);
    process.chdir(cwd);
    process.argv = [process.execPath, main, ...args];
    process.exitCode = undefined;
    // A new address makes the entry run again. All that it imports stays loaded.
    await import(`${pathToFileURL(main)}?${runs++}`);
    process.send({ status: process.exitCode ?? 0, ...printed });
  });
}

if (isMainThread) serve();
else relay(workerData);
