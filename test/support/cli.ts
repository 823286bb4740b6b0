// Runs the command in temporary folders. It needs the build in dist/.
import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { MessageChannel, receiveMessageOnPort, Worker } from 'node:worker_threads';
import { onTestFinished } from 'vitest';

export const MAIN = resolve('dist/src/cli/main.js');

/** A folder with these files, removed after the test. */
export function folderWith(files) {
  const folder = mkdtempSync(join(tmpdir(), 'chariot-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

let host;

function runInHost(request) {
  if (!host) {
    const { port1, port2 } = new MessageChannel();
    host = { port: port1, isDone: new Int32Array(new SharedArrayBuffer(4)) };
    const workerData = { ...host, port: port2 };
    const url = new URL('./command-host.js', import.meta.url);
    new Worker(url, { workerData, transferList: [port2], execArgv: [] }).unref();
  }
  Atomics.store(host.isDone, 0, 0);
  host.port.postMessage(request);
  if (Atomics.wait(host.isDone, 0, 0, 120_000) === 'timed-out')
    throw new Error('the command hangs');
  return receiveMessageOnPort(host.port).message;
}

/**
 * Runs the built command. It gets a process of its own if it has input, or other options for one.
 */
export function chariot(args, { cwd = process.cwd(), env: added, ...options } = {}) {
  const env = { ...process.env, NO_COLOR: '1', FORCE_COLOR: undefined, ...added };
  if (!env.NODE_OPTIONS && Object.keys(options).length === 0)
    return runInHost({ main: MAIN, args, cwd: resolve(cwd), env });
  const { status, stdout, stderr } = spawnSync(process.execPath, [MAIN, ...args], {
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
    ...options,
    cwd,
    env,
  });
  return { status, stdout, stderr };
}
