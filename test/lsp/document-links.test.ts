// When the language server asks its project index, and what it does while there is no answer.
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { DocumentLinks } from '../../src/lsp/document-links.js';

const [A, B] = ['file:///a.js', 'file:///b.js'];
let threads;
let listener;
let links: DocumentLinks;
const answer = (hash: string) => threads.at(-1).reply({ linked: { hash }, problems: [] });

beforeEach(() => {
  vi.useFakeTimers();
  threads = [];
  listener = { onChange: vi.fn(), onProblem: vi.fn() };
  const startIndexThread = (reply, fail) => {
    const jobs: unknown[] = [];
    threads.push({ reply, fail, jobs, post: (job) => jobs.push(job), terminate: vi.fn() });
    return threads.at(-1);
  };
  links = new DocumentLinks({ startIndexThread } as never, listener);
  links.setText(A, 'a');
});
afterEach(() => vi.useRealTimers());

test('no thread starts until a document needs links', async () => {
  links.noteDiskChange();
  links.setText('untitled:1', '');
  expect(await links.of('untitled:1')).toBeNull();
  vi.runAllTimers();
  expect(threads).toEqual([]);
});

test('on a host with no index, a document is a project by itself', async () => {
  links = new DocumentLinks({} as never, listener);
  links.setText(A, 'a');
  expect(await links.of(A)).toBeNull();
});

test('a slow index is not waited for, and typing neither stops it nor piles up jobs', async () => {
  for (const text of ['ab', 'abc', 'abcd']) {
    links.setText(A, text);
    const asked = links.of(A);
    vi.advanceTimersByTime(100_000);
    expect(await asked).toBeNull();
  }
  answer('of an old text');
  expect([links.knownOf(A), listener.onChange.mock.calls]).toEqual([null, []]);
  answer('new');
  expect(listener.onChange.mock.calls).toEqual([[A]]);
  expect(await links.of(A)).toEqual({ hash: 'new' });
  expect(threads[0].jobs.map(({ texts }) => texts.get(A))).toEqual(['ab', 'abcd']);
  expect(threads[0].terminate).not.toHaveBeenCalled();
});

test('another document is updated only if its links have changed', () => {
  void links.of(A);
  answer('first');
  for (const hash of ['first', 'second']) {
    links.setText(B, hash);
    vi.runAllTimers();
    answer(hash);
  }
  expect(listener.onChange.mock.calls).toEqual([[A]]);
});

test('a thread that has died is started again only on request, with every text', async () => {
  const asked = links.of(A);
  threads[0].fail('no memory');
  expect([await asked, await links.of(A), threads.length]).toEqual([null, null, 1]);
  expect(listener.onProblem).toHaveBeenCalledOnce();
  links.retry();
  void links.of(A);
  expect(threads[1].jobs).toMatchObject([{ uri: A, texts: new Map([[A, 'a']]) }]);
});
