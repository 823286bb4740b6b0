// How the language server orders, cancels and isolates its jobs.
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { Scheduler } from '../../src/lsp/scheduler.js';

let threads;
let scheduler;
const ask = (uri, question = 'diagnostics') =>
  scheduler.ask({ uri, question, input: { source: '' } });
const jobsOf = ({ jobs }) => jobs.map(({ uri, question }) => `${uri} ${question}`);

beforeEach(() => {
  vi.useFakeTimers();
  threads = [];
  scheduler = new Scheduler({
    startThread(reply) {
      const thread = { reply, jobs: [], post: (job) => thread.jobs.push(job), terminate: vi.fn() };
      threads.push(thread);
      return thread;
    },
  });
});
afterEach(() => vi.useRealTimers());

test('what the reader waits for goes first, and a stale job never starts', async () => {
  const [, stale] = [ask('a'), ask('b'), ask('c'), ask('c', 'focus')];
  scheduler.cancel('b');
  expect(await stale).toEqual({});
  for (let count = 0; count < 3; count++) threads[0].reply({});
  expect(threads.map(jobsOf)).toEqual([['a diagnostics', 'c focus', 'c diagnostics']]);
});

test('a slow document keeps its thread, and the others get a new one', async () => {
  const [slow, other] = [ask('slow'), ask('other')];
  vi.advanceTimersByTime(2000);
  expect(threads.map(jobsOf)).toEqual([['slow diagnostics'], ['other diagnostics']]);
  threads[1].reply({ answer: 2 });
  threads[0].reply({ answer: 1 });
  expect(await Promise.all([slow, other])).toEqual([{ answer: 1 }, { answer: 2 }]);
});

test('a slow job that goes stale is stopped, and its late reply is not taken for the next', async () => {
  void ask('slow');
  vi.advanceTimersByTime(2000);
  scheduler.cancel('slow');
  expect(threads[0].terminate).toHaveBeenCalled();
  const next = ask('slow');
  threads[0].reply({ answer: 'old' });
  threads[1].reply({ answer: 'new' });
  expect(await next).toEqual({ answer: 'new' });
});

test('a job that never ends is given up', async () => {
  const endless = ask('a');
  vi.advanceTimersByTime(60_000);
  expect(await endless).toEqual({ failure: 'the analysis took more than 60 seconds' });
  expect(threads[0].terminate).toHaveBeenCalled();
});
