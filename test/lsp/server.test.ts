// The language server, driven through its pipes as an editor would.
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { CancellationTokenSource } from 'vscode-languageserver';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { analyze } from '../../src/index.js';
import { startServer } from '../support/lsp-client.js';
import { projectWith } from '../support/projects.js';

const INVOICE = readFileSync('examples/invoice.js', 'utf8');
const DEAD = `export function f(a) {
  if (!a) return;
  if (a) g();
  else h();
}
`;

const documentOf = (text) => TextDocument.create('', '', 0, text);
const textAt = (text, range) => documentOf(text).getText(range);
/** `|` marks the cursor in a piece of the text. */
function at(text, piece) {
  const start = text.indexOf(piece.replace('|', ''));
  // A piece that is missing would put the cursor elsewhere, and might still give the answer wanted.
  if (start < 0) throw new Error(`the text has no ${JSON.stringify(piece)}`);
  return documentOf(text).positionAt(start + piece.indexOf('|'));
}

let server;
let count = 0;
const untitled = () => `untitled:Untitled-${++count}`;
beforeAll(async () => void (server = await startServer()));
afterAll(async () => expect(await server.stop()).toBe(0));

describe('findings', () => {
  test.each([
    ['LF', DEAD],
    ['CRLF', DEAD.replaceAll('\n', '\r\n')],
    ['CR', DEAD.replaceAll('\n', '\r')],
    ['astral characters and a line separator', DEAD.replace('if (a)', '/* 😀\u2028𝒳 */ if (a)')],
  ])('have their places, reasons and dead code, with %s', async (_name, text) => {
    const [finding, faded, ...others] = await server.open(untitled(), text);
    expect(finding).toMatchObject({ code: 'no-dead-branch', severity: 1, source: 'chariot' });
    expect(finding.range.start).toEqual(at(text, 'if (|a)'));
    expect(finding.relatedInformation.map(({ location }) => textAt(text, location.range))).toEqual([
      'a',
    ]);
    expect(finding.relatedInformation[0].location.range.start).toEqual(at(text, '(!|a)'));
    expect([textAt(text, faded.range), faded.tags, faded.severity]).toEqual(['h();', [1], 4]);
    expect(others).toEqual([]);
  });

  test.each([
    ['typescript', DEAD.replace('(a) {', '(a: string) {')],
    ['vue', `<template><p /></template>\n<script>\n${DEAD}</script>`],
  ])('an untitled buffer is read as its language, %s', async (language, text) => {
    const [finding] = await server.open(untitled(), text, language);
    expect(finding.range.start).toEqual(at(text, 'if (|a)'));
  });

  test('a quick fix leaves a text with no finding', async () => {
    const uri = untitled();
    const needless = DEAD.replace('g();\n  else h();', 'g(a);');
    const [{ range }] = await server.open(uri, needless);
    const actionsAt = (place) =>
      server.ask('textDocument/codeAction', uri, { range: place, context: { diagnostics: [] } });
    const [action] = await actionsAt(range);
    expect(await actionsAt({ start: at(DEAD, '|export'), end: at(DEAD, '|export') })).toEqual([]);
    const text = TextDocument.applyEdits(documentOf(needless), action.edit.changes[uri]);
    expect(text).toBe('export function f(a) {\n  if (!a) return;\n  g(a);\n}\n');
    expect(await server.edit(uri, { text })).toEqual([]);
  });

  test('while the text does not parse nothing is shown, and afterwards all is in its new place', async () => {
    const uri = untitled();
    await server.open(uri, DEAD);
    const start = { line: 0, character: 0 };
    expect(await server.edit(uri, { range: { start, end: start }, text: 'f(\n' })).toEqual([]);
    const position = { line: 3, character: 9 };
    for (const method of ['chariot/focus', 'chariot/graph', 'textDocument/hover'])
      expect(await server.ask(method, uri, { position })).toBeNull();
    const end = { line: 0, character: 2 };
    const [finding] = await server.edit(uri, { range: { start: end, end }, text: ');' });
    expect(finding.range.start).toEqual({ line: 3, character: 6 });
  });

  test('of a burst of edits, no answer is for a text that has gone', async () => {
    const uri = untitled();
    await server.open(uri, DEAD);
    const seen = [];
    server.published.on(uri, ({ version, diagnostics }) =>
      seen.push(diagnostics[0].range.start.line - version),
    );
    const start = { line: 0, character: 0 };
    for (let edit = 1; edit < 9; edit++)
      void server.edit(uri, { range: { start, end: start }, text: '\n' });
    await server.edit(uri, { range: { start, end: start }, text: '\n' });
    expect(new Set(seen)).toEqual(new Set([1]));
  });

  test('they follow the nearest config, and its changes', async () => {
    const folder = projectWith({
      'chariot.config.json': { rules: { 'no-dead-branch': 'warn' }, ignores: ['my dist'] },
    });
    const uriOf = (name) => pathToFileURL(join(folder, name)).href;
    const reconfigure = (text) => {
      writeFileSync(join(folder, 'chariot.config.json'), text);
      server.notify('workspace/didChangeWatchedFiles', { changes: [] });
      return server.diagnosticsOf(uriOf('src/a.js'));
    };
    expect(await server.open(uriOf('my dist/a.js'), DEAD)).toEqual([]);
    expect((await server.open(uriOf('src/a.js'), DEAD))[0].severity).toBe(2);

    const marked = once(server.published, uriOf('chariot.config.json'));
    expect(await reconfigure('{\n  "presett": "bugs"\n}')).toEqual([]);
    expect((await marked)[0].diagnostics).toMatchObject([{ range: { start: { line: 1 } } }]);
    expect(server.shown).toEqual([expect.stringContaining('chariot.config.json:2:3')]);

    const cleared = once(server.published, uriOf('chariot.config.json'));
    expect((await reconfigure('{}'))[0].severity).toBe(1);
    expect((await cleared)[0].diagnostics).toEqual([]);
  });

  test("a package's type counts, as it does for the command", async () => {
    const folder = projectWith({ 'new/package.json': { type: 'module' }, 'old/package.json': {} });
    const text = 'let debug = false; start(); if (debug) log();';
    const open = (name) => server.open(pathToFileURL(join(folder, name)).href, text);
    expect([(await open('new/a.js')).length, (await open('old/a.js')).length]).toEqual([2, 0]);
  });

  test('a package.json with a trailing comma counts, and a broken one is named', async () => {
    const folder = projectWith({
      'a/package.json': '{ "type": "module", }',
      'b/package.json': '{',
    });
    const text = 'let debug = false; start(); if (debug) log();';
    const open = (name) => server.open(pathToFileURL(join(folder, name)).href, text);
    expect(await open('a/a.js')).toHaveLength(2);
    expect(await open('b/a.js')).toMatchObject([
      { message: expect.stringContaining('b/package.json:1:2: this is not JSON') },
    ]);
  });

  test('they can be turned off and on, and focus works without them', async () => {
    const root = projectWith({ 'chariot.config.json': { rules: { 'no-dead-branch': 'warn' } } });
    const quiet = await startServer({
      rootUri: pathToFileURL(root).href,
      initializationOptions: { findings: false },
    });
    const uri = untitled();
    expect(await quiet.open(uri, DEAD)).toEqual([]);
    expect(await quiet.ask('chariot/focus', uri, { position: at(DEAD, '|g()') })).not.toBeNull();
    quiet.notify('workspace/didChangeConfiguration', { settings: { chariot: { findings: true } } });
    expect((await quiet.diagnosticsOf(uri))[0].severity).toBe(2);
    await quiet.stop();
  });
});

describe('at the cursor', () => {
  const uri = 'file:///invoice.js';
  beforeAll(() => server.open(uri, INVOICE));
  const focus = (piece, direction) =>
    server.ask('chariot/focus', uri, { position: at(INVOICE, piece), direction });
  const hover = (piece) => server.ask('textDocument/hover', uri, { position: at(INVOICE, piece) });

  test('a hover gives the conditions on a first token, and is silent elsewhere', async () => {
    const { contents, range } = await hover('n|et +=');
    expect(contents.value).toMatch(/runs only if:\n.*has another item\n.*`item.isGift` is falsy$/);
    expect(textAt(INVOICE, range)).toBe('net');
    expect([await hover('+= it|em.price'), await hover('|let net')]).toEqual([null, null]);
  });

  test.each(['backward', 'forward'])('focus is the modular slice, %s', async (direction) => {
    const slice = analyze(INVOICE).slice(
      { line: 14, variable: 'total' },
      { modular: true, direction },
    );
    const { extent, ranges, lines } = await focus('const to|tal', direction);
    const written = ({ start, end }) => INVOICE.slice(start, end);
    expect(textAt(INVOICE, extent)).toBe(written(slice.extent));
    expect(ranges.map((range) => textAt(INVOICE, range))).toEqual(slice.ranges.map(written));
    expect(lines).toEqual(slice.lines.map((line) => line - 1));
  });

  test('both directions give their union', async () => {
    const [backward, forward, both] = await Promise.all(
      ['backward', 'forward', 'both'].map((direction) => focus('const to|tal', direction)),
    );
    expect(new Set(both.lines)).toEqual(new Set([...backward.lines, ...forward.lines]));
    expect(both.lines.length).toBeGreaterThan(
      Math.max(backward.lines.length, forward.lines.length),
    );
  });

  test.each([
    ['const total| =', '`total` on line 14'],
    ['(order.country));|', 'Line 14'],
    ['|  const total', 'Line 14'],
    ['function inv|oice', 'The result'],
    ["shop.js';\n|\n", undefined],
  ])('a cursor at %j means %s', async (piece, subject) => {
    expect((await focus(piece))?.subject).toBe(subject);
  });

  test('why gives the chain from a line to the criterion', async () => {
    const why = (line) =>
      server.ask('chariot/why', uri, { position: at(INVOICE, 'const to|tal'), line });
    expect((await why(8)).map(({ range, phrase }) => [range.start.line, phrase])).toEqual([
      [8, 'decides whether this runs:'],
      [10, 'gives `net` to'],
      [13, null],
    ]);
    expect(await why(3)).toEqual([]);
  });

  test("the graph is that of the cursor's function", async () => {
    const { title, svg } = await server.ask('chariot/graph', uri, {
      position: at(INVOICE, '|let net'),
    });
    expect([title, svg]).toEqual([
      'Control flow of invoice',
      expect.stringContaining('item.isGift'),
    ]);
  });

  test('a bad request is refused with its cause, and an unknown document has no answer', async () => {
    await expect(focus('|let net', 'sideways')).rejects.toThrow('direction must be one of');
    await expect(server.ask('chariot/focus', uri, {})).rejects.toThrow(
      'position: { line, character }',
    );
    expect(
      await server.ask('chariot/focus', untitled(), { position: at(INVOICE, '|let') }),
    ).toBeNull();
  });
});

describe('a large file', () => {
  const large = (functions) =>
    Array.from(
      { length: functions },
      (_, index) => `export function f${index}(a) { if (a > 1) g(a); }`,
    ).join('\n');

  test('that exhausts the heap costs only itself', async () => {
    const small = await startServer({}, ['--max-old-space-size=64']);
    const [huge, plain] = await Promise.all([
      small.open('file:///huge.js', large(60_000)),
      small.open('file:///a.js', DEAD),
    ]);
    expect(huge).toMatchObject([{ severity: 3, message: expect.stringContaining('more memory') }]);
    expect(plain).toHaveLength(2);
    expect(await small.edit('file:///huge.js', { text: DEAD })).toHaveLength(2);
    await small.stop();
  });

  test('past the limit is refused at once', async () => {
    expect(await server.open(untitled(), ' '.repeat(5_000_001))).toMatchObject([
      { message: expect.stringContaining('the limit in an editor is 5000000') },
    ]);
  });

  test('has its requests cancelled', async () => {
    const uri = untitled();
    void server.open(uri, large(20_000));
    const params = { textDocument: { uri }, position: { line: 0, character: 30 } };
    const source = new CancellationTokenSource();
    const cancelled = server.connection.sendRequest('chariot/focus', params, source.token);
    const outdated = server.connection.sendRequest('chariot/focus', params);
    source.cancel();
    await expect(cancelled).rejects.toMatchObject({ code: -32800 });
    server.notify('textDocument/didClose', { textDocument: { uri } });
    expect(await outdated).toBeNull();
  });
});
