// The explorer: its state, and what clicks and keys do to it.
import type { Range } from '../index.js';
import type { PageData } from '../render/page.js';
import { Client } from './client.js';
import { byId, prose } from './dom.js';
import { Listing } from './listing.js';
import { Panels } from './panels.js';
import type { Answer, Query } from './session.js';

const data = JSON.parse(byId('data').textContent) as PageData;
const client = new Client(JSON.parse(byId('worker').textContent) as string);
const code = byId('code');
const listing = new Listing(code, data.source, !/\.[cm]?ts$/.test(data.filename));
const panels = new Panels(listing.texts, ({ line, start }) => goTo(statementAt(line, start), line));

let statements: readonly Range[] = [];
let selected: number | null = null;
let answer: Answer | null = null;
let explained: number | null = null;

const radio = (name: string, value: string): HTMLInputElement =>
  document.querySelector(`input[name="${name}"][value="${value}"]`)!;
const chosen = <Value extends string>(name: string, first: Value, second: Value): Value =>
  radio(name, first).checked ? first : second;
const queryFor = (statement: number): Query => ({
  statement,
  direction: chosen('direction', 'backward', 'forward'),
  kind: chosen('kind', 'classical', 'weak'),
});

function setStatus(text: string, isBusy = false): void {
  byId('status').replaceChildren(...prose(text));
  code.setAttribute('aria-busy', String(isBusy));
}

function attempt(work: Promise<void>): void {
  work.catch((error: Error) => setStatus(error.message));
}

/** The innermost statement at an offset. Beside the text, the first that starts on the line. None on a line without code. */
function statementAt(line: number, offset: number | null): number | null {
  const starting =
    offset === null ? statements.findIndex((statement) => statement.line === line) : -1;
  const point = offset ?? listing.codeOn(line);
  if (point === null) return null;
  const index =
    starting >= 0
      ? starting
      : statements.findLastIndex(({ start, end }) => start <= point && point < end);
  return index < 0 ? null : index;
}

function select(statement: number | null): void {
  selected = statement;
  const range = statement === null ? null : statements[statement];
  listing.markRows('selected', range ? [range.line] : []);
  history.replaceState(null, '', range ? `#L${range.line}` : '#');
  attempt(refresh());
}

/** Selects and scrolls. A click in the listing only selects, so that the text stays under the pointer. */
function goTo(statement: number | null, line: number): void {
  select(statement);
  listing.reveal(line);
}

function followAddress(): void {
  const line = Number(/^#L(\d+)$/.exec(location.hash)?.[1]);
  if (line >= 1 && line <= listing.texts.length) goTo(statementAt(line, null), line);
  else select(null);
}

/** Only where a line has several statements does the row not show which one is selected. */
function stretchToOutline(statement: number | null): { start: number; end: number }[] {
  if (statement === null) return [];
  const { start, end, line } = statements[statement];
  const isShared =
    statements[statement - 1]?.line === line || statements[statement + 1]?.line === line;
  return isShared
    ? [{ start, end: Math.min(end, listing.lines.startOf(line) + listing.texts[line - 1].length) }]
    : [];
}

async function refresh(): Promise<void> {
  const statement = selected;
  if (statement !== null) setStatus('Slicing…', true);
  const result = statement === null ? null : await client.ask('select', queryFor(statement));
  if (statement !== selected) return;
  answer = result;
  code.classList.toggle('sliced', answer !== null);
  listing.markRows('kept', answer?.lines ?? []);
  listing.mark({ inside: answer?.ranges ?? [], chosen: stretchToOutline(statement) });
  panels.showGuards(answer);
  await explain(null);
  if (statement === null || !answer) {
    panels.showPicture(null, null, new Set());
    return setStatus('Click a statement to see its slice.');
  }
  const { lines, notices } = answer;
  const query = queryFor(statement);
  const verb = query.direction === 'backward' ? 'depends on' : 'can affect';
  const notice =
    notices.length === 0
      ? ''
      : ` Line ${notices[0].line}: ${notices[0].message}${notices.length > 1 ? ` (and ${notices.length - 1} more)` : ''}.`;
  setStatus(
    `Line ${statements[statement].line} ${verb} ${lines.length} of ${listing.texts.length} lines.${notice}`,
  );
  const picture = await client.ask('draw', { ...query, graph: chosen('graph', 'cfg', 'cdg') });
  if (statement === selected) panels.showPicture(picture, statements[statement], new Set(lines));
}

async function explain(line: number | null): Promise<void> {
  explained = line;
  const chain = line === null ? [] : await client.ask('why', line);
  if (line !== explained) return;
  listing.markRows(
    'chained',
    chain.map((link) => link.line),
  );
  panels.showChain(line, chain, chosen('direction', 'backward', 'forward'));
}

/** Moves to the next or previous kept line, and says why it is kept. */
function stepThroughSlice(step: 1 | -1): void {
  if (!answer || selected === null) return;
  const from = explained ?? statements[selected].line;
  const { lines } = answer;
  const line =
    step > 0
      ? (lines.find((each) => each > from) ?? lines[0])
      : (lines.findLast((each) => each < from) ?? lines.at(-1)!);
  listing.reveal(line);
  attempt(explain(line));
}

function move(step: 1 | -1): void {
  if (statements.length === 0) return;
  const next = Math.max(
    0,
    Math.min(statements.length - 1, selected === null ? 0 : selected + step),
  );
  goTo(next, statements[next].line);
}

function toggle(name: string, first: string, second: string): void {
  radio(name, radio(name, first).checked ? second : first).click();
}

function toggleTheme(): void {
  const { dataset } = document.documentElement;
  const isDark = dataset.theme
    ? dataset.theme === 'dark'
    : matchMedia('(prefers-color-scheme: dark)').matches;
  dataset.theme = isDark ? 'light' : 'dark';
}

const KEYS = new Map<string, () => void>([
  ['arrowdown', () => move(1)],
  ['j', () => move(1)],
  ['arrowup', () => move(-1)],
  ['k', () => move(-1)],
  ['n', () => stepThroughSlice(1)],
  ['p', () => stepThroughSlice(-1)],
  ['f', () => toggle('direction', 'backward', 'forward')],
  ['w', () => toggle('kind', 'classical', 'weak')],
  ['g', () => toggle('graph', 'cfg', 'cdg')],
  ['t', toggleTheme],
  ['escape', () => select(null)],
]);

document.addEventListener('keydown', (event) => {
  // The arrows scroll the graph while it has the focus.
  if (event.target === byId('graph') && event.key.startsWith('Arrow')) return;
  const action =
    event.ctrlKey || event.metaKey || event.altKey ? undefined : KEYS.get(event.key.toLowerCase());
  if (action) event.preventDefault();
  action?.();
});
document.addEventListener('change', () => attempt(refresh()));
byId('theme').addEventListener('click', toggleTheme);
code.addEventListener('click', ({ target }) => {
  const place = listing.placeOf(target);
  // A drag that selects text is no click on a statement.
  if (place && statements.length > 0 && getSelection()?.isCollapsed)
    select(statementAt(place.line, place.offset));
});
code.addEventListener('mousemove', ({ target }) => {
  const line = listing.placeOf(target)?.line;
  if (line !== undefined && line !== explained && answer?.lines.includes(line))
    attempt(explain(line));
});

async function start(): Promise<void> {
  byId('filename').textContent = data.filename;
  setStatus('Analysing…', true);
  const opened = await client.ask('open', data);
  const { findings } = opened;
  statements = opened.statements;
  panels.showFindings(findings);
  listing.mark({
    flagged: findings.filter(({ rule }) => rule !== 'no-unreachable'),
    dead: findings.flatMap(({ dead }) => dead ?? []),
  });
  addEventListener('hashchange', followAddress);
  followAddress();
  if (selected === null) await client.ask('warmUp', undefined);
}

attempt(start());
