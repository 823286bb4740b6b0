// The explorer: its state, and what clicks and keys do to it.
import type { PageData } from '../render/page.js';
import type { Range } from '../syntax/tree/location.js';
import { Client } from './client.js';
import { byId, prose } from './dom.js';
import { Listing } from './listing.js';
import { Panels } from './panels.js';
import type { Answer, Query, Selection, View } from './session.js';
import { Viewport } from './viewport.js';

const VIEWS: readonly View[] = ['modular', 'proven', 'file'];

const data = JSON.parse(byId('data').textContent) as PageData;
const client = new Client(JSON.parse(byId('worker').textContent) as string);
const code = byId('code');
const listing = new Listing(code, data.source, !/\.[cm]?ts$/.test(data.filename));
const goToRange = ({ line, start }: Range): void => goTo(selectionAt(line, start), line);
const panels = new Panels(listing.texts, goToRange);
const viewport = new Viewport(byId('graph'), {
  onSelect: goToRange,
  onOpenFold: (id) => {
    openedFolds.push(id);
    if (selected) attempt(draw(selected));
  },
});

let statements: readonly Range[] = [];
let selected: Selection | null = null;
let answer: Answer | null = null;
let explained: number | null = null;
let openedFolds: number[] = [];

const radio = (name: string, value: string): HTMLInputElement =>
  document.querySelector(`input[name="${name}"][value="${value}"]`)!;
const chosen = <Value extends string>(name: string, ...values: Value[]): Value =>
  values.find((value) => radio(name, value).checked)!;
const queryFor = (selection: Selection): Query => ({
  ...selection,
  view: chosen('view', ...VIEWS),
  direction: chosen('direction', 'backward', 'forward'),
  kind: chosen('kind', 'classical', 'weak'),
});

function setStatus(text: string, isBusy = false): void {
  byId('status').replaceChildren(...prose(text));
  byId('status').title = text;
  code.setAttribute('aria-busy', String(isBusy));
}

function attempt(work: Promise<void>): void {
  work.catch((error: Error) => setStatus(error.message));
}

/**
 * The innermost statement at an offset. Beside the text, the first that starts on the line. None on
 * a line without code.
 */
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

function selectionAt(line: number, offset: number | null): Selection | null {
  const statement = statementAt(line, offset);
  const column = offset === null ? undefined : offset - listing.lines.startOf(line);
  return statement === null ? null : { statement, cursor: { line, column } };
}

function select(selection: Selection | null): void {
  selected = selection;
  openedFolds = [];
  showSelectedLine(selection && statements[selection.statement].line);
  attempt(refresh());
}

function showSelectedLine(line: number | null): void {
  listing.markRows('selected', line === null ? [] : [line]);
  history.replaceState(null, '', line === null ? '#' : `#L${line}`);
}

/**
 * Selects and scrolls. A click in the listing only selects, so that the text stays under the
 * pointer.
 */
function goTo(selection: Selection | null, line: number): void {
  select(selection);
  listing.reveal(line);
}

function followAddress(): void {
  const line = Number(/^#L(\d+)$/.exec(location.hash)?.[1]);
  if (line >= 1 && line <= listing.texts.length) goTo(selectionAt(line, null), line);
  else select(null);
}

/** Only where a line has several statements does the row not show which one is selected. */
function stretchToOutline(statement: number): { start: number; end: number }[] {
  const { start, end, line } = statements[statement];
  const isShared =
    statements[statement - 1]?.line === line || statements[statement + 1]?.line === line;
  return isShared
    ? [{ start, end: Math.min(end, listing.lines.startOf(line) + listing.texts[line - 1].length) }]
    : [];
}

async function refresh(): Promise<void> {
  const selection = selected;
  if (!selection) {
    await clear('Click a statement to see its slice.');
    if (chosen('view', ...VIEWS) === 'file') await client.ask('warmUp', undefined);
    return;
  }
  const query = queryFor(selection);
  setStatus('Slicing…', true);
  const result = await client.ask('select', query).catch((error: Error) => error);
  if (selection !== selected) return;
  if (result instanceof Error) {
    showSelectedLine(selection.cursor.line);
    return clear(result.message);
  }
  showSelectedLine(result.line);
  await show(result, result.isOfHeader ? [] : stretchToOutline(selection.statement));
  setStatus(statusOf(result, query));
  await draw(selection);
}

async function draw(selection: Selection): Promise<void> {
  const graph = chosen('graph', 'cfg', 'cdg');
  const picture = await client.ask('draw', { ...queryFor(selection), graph, opened: openedFolds });
  if (selection !== selected) return;
  byId('graph-title').textContent = picture.title;
  viewport.show(picture);
}

async function clear(status: string): Promise<void> {
  await show(null, []);
  byId('graph-title').textContent = 'Graph';
  viewport.showMessage('Select a statement.');
  setStatus(status);
}

function show(result: Answer | null, outlined: { start: number; end: number }[]): Promise<void> {
  answer = result;
  const { line: first = 1, endLine: last = Infinity } = answer?.extent ?? {};
  const everyLine = listing.texts.map((_, index) => index + 1);
  code.classList.toggle('sliced', answer !== null);
  listing.markRows('kept', answer?.lines ?? []);
  listing.markRows(
    'outside',
    everyLine.filter((line) => line < first || line > last),
  );
  listing.mark({ inside: answer?.ranges ?? [], chosen: outlined });
  panels.showGuards(answer);
  return explain(null);
}

function statusOf({ line, lines, summary, notices }: Answer, { direction }: Query): string {
  const verb = direction === 'backward' ? 'depends on' : 'can affect';
  const size = summary ?? `Line ${line} ${verb} ${lines.length} of ${listing.texts.length} lines.`;
  if (notices.length === 0) return size;
  const more = notices.length > 1 ? ` (and ${notices.length - 1} more)` : '';
  return `${size} Line ${notices[0].line}: ${notices[0].message}${more}.`;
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
  if (!answer) return;
  const from = explained ?? answer.line;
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
    Math.min(statements.length - 1, selected === null ? 0 : selected.statement + step),
  );
  const { line, column } = statements[next];
  goTo({ statement: next, cursor: { line, column } }, line);
}

function cycle(name: string, ...values: string[]): void {
  const next = values.indexOf(chosen(name, ...values)) + 1;
  radio(name, values[next % values.length]).click();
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
  ['s', () => cycle('view', ...VIEWS)],
  ['f', () => cycle('direction', 'backward', 'forward')],
  ['w', () => cycle('kind', 'classical', 'weak')],
  ['g', () => cycle('graph', 'cfg', 'cdg')],
  ['t', toggleTheme],
  ['escape', () => select(null)],
]);

document.addEventListener('keydown', (event) => {
  if (event.ctrlKey || event.metaKey || event.altKey) return;
  const action = KEYS.get(event.key.toLowerCase());
  if (action || viewport.pressZoomKey(event.key)) event.preventDefault();
  action?.();
});
document.addEventListener('change', () => attempt(refresh()));
byId('theme').addEventListener('click', toggleTheme);
code.addEventListener('click', ({ target }) => {
  const place = listing.placeOf(target);
  // A drag that selects text is no click on a statement.
  if (place && statements.length > 0 && getSelection()?.isCollapsed)
    select(selectionAt(place.line, place.offset));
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
}

attempt(start());
