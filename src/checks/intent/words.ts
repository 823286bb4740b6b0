// The one list of words from which `onlyBugs` tells what an author meant, where no fact does.
// They match as whole words, so "Ingredients" has no "die". docs/rules.md gives the same list.

/** In the name of a call. */
export const NAME_WORDS = {
  /** It says that control cannot get here. */
  unreached: 'never unreachable unreached exhaustive exhaustiveness absurd fail',
  /** It reports an error. */
  complaint:
    'assert assertion invariant failed failure die panic throw throws rethrow error errors onerror warn warning',
  /** It may end the function by throwing. */
  leaving:
    'throw throws fail assert invariant die panic abort exit raise bail fatal skip error never unreachable',
  /** As the first word of a method: it only asks. */
  question: 'is has can should are',
  /** As the first word of a method: its receiver may leave the list that it is in. */
  removal: 'remove detach destroy dispose append',
  /** As the last word of a parameter: it is a callback. */
  callback: 'callback cb done next',
  /** As the whole name of a callback: it is called once, whatever it is given. */
  continuation: 'done next',
  /** As the last word of a parameter: it is an HTTP request. */
  request: 'req request',
  /** As the last word of a parameter: it is an HTTP response. */
  response: 'res resp response reply',
  /** As a whole method of a response, or the first word of a helper: it ends the response. */
  sending: 'send sendStatus sendFile json jsonp end redirect render download callNotFound',
  /** As a whole method of a response: it leaves the response open. */
  preparing:
    'status code type contentType set header headers setHeader writeHead append cookie ' +
    'clearCookie setCookie location vary attachment',
  /** In the name of a value: it is an error. */
  error: 'err error exception',
  /** The call only logs. */
  logging: 'console log logger debug warn winston',
  /** The call cleans up, whatever has happened. */
  tidying: 'close end release destroy dispose disconnect clear cleanup remove unlink off unlock',
  /** As the first word of a call: it keeps a function, to call it any number of times. */
  listening: 'on once add subscribe listen watch register push use set',
  /** As a whole method: it calls a function for each item. */
  iterating: 'forEach each map filter some every find reduce',
  /** As a whole function: it is handed a test. */
  testing: 'describe it test suite before after beforeEach afterEach beforeAll afterAll',
  /** As the last word of a parameter: the `next` beside it is optional, as in Koa. */
  context: 'ctx context',
  /** In what is tested: nobody may be waiting any more. */
  ended:
    'abort aborted cancel canceled cancelled closed destroyed disposed stopped ended finished done ' +
    'called settled resolved sent handled dead exiting',
} as const;

/** In a comment. Commas part the phrases. */
export const COMMENT_PHRASES = {
  switchedOff:
    'disable, disabled, disabling, temporary, temporarily, for now, skip, skips, skipped, skipping, ' +
    'todo, fixme, hack, wip, xxx, turn off, turned off, switch off, switched off, unreachable, ' +
    'not reached, never get, never gets, never reach, never reached, never run, never runs, ' +
    'not implemented, not supported, not used, not ready, not yet, deprecated, no longer, ' +
    'ts-ignore, ts-expect-error',
  notWaited:
    'fire and forget, fire-and-forget, background, asynchronously, async, no await, not await, not awaited, ' +
    'not awaiting, without await, without awaiting, not wait, without waiting, no need, ' +
    "don't await, don't wait, don't block, non-blocking, intentional, intentionally, on purpose, no-floating-promises",
  oneRound:
    'once, one or zero, zero or one, at most one, single item, single element, single entry, ' +
    'single iteration, only first, only one, only the first, only the one, first … only, ' +
    'just the first, no-unreachable-loop',
} as const;

/** In lower case. `console.assertHTTPCode` has "console", "assert", "http" and "code". */
export function wordsOf(name: string): string[] {
  return (name.match(/[A-Z]+(?![a-z])|[A-Z]?[a-z]+/g) ?? []).map((word) => word.toLowerCase());
}

type NameList = keyof typeof NAME_WORDS;

const isIn = (list: NameList, word: string): boolean => NAME_WORDS[list].split(' ').includes(word);

export function nameHas(name: string, list: NameList): boolean {
  return wordsOf(name).some((word) => isIn(list, word));
}

export function nameStartsWith(name: string, list: NameList): boolean {
  return isIn(list, wordsOf(name)[0] ?? '');
}

export function nameEndsWith(name: string, list: NameList): boolean {
  return isIn(list, wordsOf(name).at(-1) ?? '');
}

/** Whether the whole name is in the list, as it is spelled there. */
export function isListed(name: string, list: NameList): boolean {
  return isIn(list, name);
}

export function commentSays(comment: string, list: keyof typeof COMMENT_PHRASES): boolean {
  const phrases = COMMENT_PHRASES[list]
    .split(', ')
    .map((phrase) => phrase.replace('…', '\\w+').replaceAll(' ', '\\s+'));
  return new RegExp(`\\b(${phrases.join('|')})\\b`, 'i').test(comment);
}
