// Drives the web extension in real VS Code. The tests share one workbench, and each opens its own
// file.
import { readFileSync, rmSync } from 'node:fs';
import type { FrameLocator, Page } from 'playwright-core';
import { afterAll, afterEach, beforeAll, describe, expect, test } from 'vitest';
import { executablePath } from '../explorer/browser.js';
import { buildExtension } from './built-extension.js';
import { openWorkbench, type Workbench } from './workbench.js';

const invoice = readFileSync('examples/invoice.js', 'utf8');
const FADED_FOR_TOTAL = [4, 6, 10, 13, 15, 16];
const needless = 'export function f(a) {\n  if (!a) return 0;\n  return a ?? 1;\n}\n';

describe.skipIf(!executablePath)('the extension in VS Code', () => {
  let folder: string;
  let workbench: Workbench;
  let page: Page;
  let files = 0;

  beforeAll(async () => {
    folder = buildExtension();
    workbench = await openWorkbench(folder);
    page = workbench.page;
    await workbench.run('workbench.action.closeSidebar');
  });
  afterEach(async () => {
    await page.keyboard.press('Escape');
    // Choosing a direction turns focus mode on, so the toggle turns it off.
    await workbench.run('chariot.focusBackward');
    await workbench.run('chariot.toggleFocus');
    await workbench.run('notifications.clearAll');
  });
  afterAll(async () => {
    await workbench?.close();
    if (folder) rmSync(folder, { recursive: true });
  });

  const eventually = <T>(read: () => Promise<T>) => expect.poll(read, { timeout: 120_000 });
  const drive = (...call: unknown[]) => workbench.run('driver', ...call);
  const cursorLine = () => drive('cursorLine');
  const problems = () => drive('problems');
  const status = async () =>
    (await page.locator('.statusbar-item[id^="chariot-flow"]:visible').allInnerTexts())
      .map((text) => text.trim())
      .join(' | ');
  const picks = async () =>
    (await page.locator('.quick-input-list .label-name:visible').allInnerTexts()).map((text) =>
      text.trim(),
    );

  async function chord(letter: string): Promise<void> {
    await page.keyboard.press('ControlOrMeta+k');
    await page.keyboard.press(letter);
  }

  async function open(text: string, extension = 'js'): Promise<void> {
    await drive('open', `file${++files}.${extension}`, text);
    await eventually(status).toBe('Focus: off');
  }

  async function focusOnTotal(): Promise<void> {
    await open(invoice);
    await drive('moveTo', 14, 'total');
    await chord('h');
    await eventually(fadedLines).toEqual(FADED_FOR_TOTAL);
  }

  /** The pieces of code on screen, as the browser paints them. */
  const pieces = () =>
    page.locator('.editor-instance .view-line').evaluateAll((lines) =>
      lines.flatMap((line) =>
        [...line.querySelectorAll(':scope > span > span')]
          .map((span) => ({
            line: Math.round(line.offsetTop / line.offsetHeight) + 1,
            text: span.textContent!.trim(),
            opacity: Number(getComputedStyle(span).opacity),
            isBold: getComputedStyle(span).fontWeight === '700',
          }))
          .filter(({ text }) => text !== ''),
      ),
    );

  async function fadedLines(): Promise<number[]> {
    const all = await pieces();
    return [...new Set(all.map(({ line }) => line))]
      .filter((line) => all.every((piece) => piece.line !== line || piece.opacity < 1))
      .sort((a, b) => a - b);
  }

  test('fades what does not matter, follows the cursor, and turns off', async () => {
    await focusOnTotal();
    await eventually(status).toBe('Focus: 9 of 15 lines | backward');
    await page.keyboard.press('ArrowUp');
    await eventually(fadedLines).toEqual([4, 5, 6, 7, 8, 9, 10, 11, 12, 14, 15, 16]);
    await chord('h');
    await eventually(fadedLines).toEqual([]);
    await eventually(status).toBe('Focus: off');
  });

  test('follows typing, and lets go of text that does not parse', async () => {
    await focusOnTotal();
    await drive('moveTo', 14, 'net');
    await page.keyboard.type('lines.length + ');
    await drive('moveTo', 14, 'total');
    await eventually(fadedLines).toEqual([4, 13, 15, 16]);
    await page.keyboard.type('= ');
    await eventually(status).toContain('nothing here');
    await eventually(fadedLines).toEqual([]);
  });

  test('takes the opacity from the settings', async () => {
    const opacities = async () =>
      [...new Set((await pieces()).map(({ opacity }) => opacity))].sort();
    await focusOnTotal();
    expect(await opacities()).toEqual([0.3, 1]);
    await drive('configure', 'chariot.fadedOpacity', 0.6);
    await eventually(opacities).toEqual([0.6, 1]);
  });

  test('a mark pins the criterion, moves with edits, and goes with its text', async () => {
    const marked = async () =>
      (await pieces()).filter(({ isBold }) => isBold).map(({ line, text }) => `${line} ${text}`);
    await focusOnTotal();
    await chord('a');
    await eventually(marked).toEqual(['14 total']);
    await drive('moveTo', 6, 'const');
    await page.keyboard.type('audit();\n');
    await eventually(status).toBe('Focus: 9 of 16 lines | backward | total on line 15');
    await eventually(fadedLines).toEqual([4, 6, 7, 11, 14, 16, 17]);
    await eventually(marked).toEqual(['15 total']);
    await drive('moveTo', 15, 'const');
    await workbench.run('editor.action.deleteLines');
    await eventually(status).toMatch(/backward$/);
    await eventually(marked).toEqual([]);
  });

  test('switches the direction', async () => {
    await focusOnTotal();
    await chord('b');
    await eventually(status).toMatch(/forward$/);
    await eventually(fadedLines).toEqual([4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 17]);
    await chord('b');
    await eventually(fadedLines).toEqual([4, 6, 10, 13]);
    await chord('b');
    await eventually(fadedLines).toEqual(FADED_FOR_TOTAL);
  });

  test('steps through the relevant lines without losing the criterion', async () => {
    const modifier = process.platform === 'darwin' ? 'Control+Alt' : 'Alt';
    await focusOnTotal();
    for (const [key, line] of [
      [',', 12],
      [',', 11],
      [',', 9],
      ['.', 11],
    ]) {
      await page.keyboard.press(`${modifier}+${key}`);
      await eventually(cursorLine).toBe(line);
    }
    expect(await status()).toContain('total on line 14');
    expect(await fadedLines()).toEqual(FADED_FOR_TOTAL);
    await chord('a');
    await eventually(status).toMatch(/backward$/);
  });

  const chainOfLine9 = [
    '9: if (item.isGift) continue;',
    'decides whether this runs:',
    '11: net += item.price * item.count;',
    'gives net to',
    '14: const total = net * (1 + taxRate(order.country));',
    'total on line 14',
  ];

  test("explains the cursor's line against the mark, and jumps to a link", async () => {
    await focusOnTotal();
    await chord('a');
    await drive('moveTo', 9, 'if');
    await chord('q');
    await eventually(picks).toEqual(chainOfLine9);
    await page.locator('.quick-input-list').getByText(chainOfLine9[2]).click();
    await eventually(cursorLine).toBe(11);
    await drive('moveTo', 10, 'lines');
    await chord('q');
    await page
      .locator('.notifications-toasts')
      .getByText('Line 10 is not relevant to total on line 14.')
      .waitFor();
  });

  test('without a mark, asks which line to explain', async () => {
    await focusOnTotal();
    await chord('q');
    await eventually(picks).toContain('7: let net = 0;');
    await page.locator('.quick-input-list').getByText(chainOfLine9[0]).click();
    await eventually(picks).toEqual(chainOfLine9);
  });

  const body = (type: string) =>
    `function f(a${type}) {\n  const b = a + 1;\n  log(a);\n  return b;\n}`;
  test.each([
    ['jsx', `<p />;\n${body('')}`],
    ['ts', `type T = 1;\n${body(': T')}`],
    ['tsx', `<p />;\n${body(': number')}`],
    ['vue', `<script lang="ts">\n${body(': number')}\n</script>\n<template><p /></template>`],
    ['svelte', `<script>\n${body('')}\n</script>\n<p></p>`],
  ])('focuses in a .%s file', async (extension, text) => {
    await open(text, extension);
    await drive('moveTo', 5, 'return');
    await chord('h');
    await eventually(fadedLines).toEqual([4]);
  });

  test('focuses in an untitled buffer', async () => {
    await drive('openUntitled', 'typescript', body(': number'));
    await drive('moveTo', 4, 'return');
    await chord('h');
    await eventually(fadedLines).toEqual([3]);
  });

  test('reports a finding as it is typed, and applies its fix', async () => {
    await open(needless.replace(' ?? 1', ''));
    await drive('moveTo', 3, ';');
    await page.keyboard.type(' ?? 1');
    await eventually(problems).toHaveLength(1);
    await page
      .locator('.editor-instance .lightBulbWidget, .editor-instance .codicon-gutter-lightbulb')
      .first()
      .waitFor();
    await page.keyboard.press('ControlOrMeta+.');
    await page.locator('.action-widget .monaco-list-row.focused').waitFor();
    await page.keyboard.press('Enter');
    await eventually(() => drive('text')).toBe(needless.replace(' ?? 1', ''));
    await eventually(problems).toEqual([]);
  });

  test('findings obey the setting and chariot.config.json', async () => {
    await drive('open', 'project/a.js', needless);
    await eventually(problems).toHaveLength(1);
    await drive('configure', 'chariot.findings', false);
    await eventually(problems).toEqual([]);
    await drive('configure', 'chariot.findings', true);
    await eventually(problems).toHaveLength(1);
    await drive('write', 'project/chariot.config.json', '{ "ignores": ["a.js"] }');
    await eventually(problems).toEqual([]);
  });

  test('validates chariot.config.json by its schema', async () => {
    await drive('open', 'other/chariot.config.json', '{ "pure": 1 }');
    await eventually(problems).toContain('Incorrect type. Expected "array".');
  });

  test('the graph follows the cursor, leads to the code, and keeps source as text', async () => {
    const graph: FrameLocator = page.frameLocator('iframe.webview').frameLocator('#active-frame');
    const current = async () => (await graph.locator('.current').allTextContents()).join();
    const hostile = "'</text><img src=x>'";
    await focusOnTotal();
    await chord('g');
    await eventually(current).toContain('const total');
    const fill = await graph
      .locator('.current text')
      .first()
      .evaluate((text) => getComputedStyle(text).fill);
    expect(fill).toBe(
      await page
        .locator('.editor-instance .monaco-editor')
        .evaluate((editor) => getComputedStyle(editor).color),
    );

    await graph.locator('text', { hasText: 'net +=' }).click();
    await eventually(cursorLine).toBe(11);
    await eventually(current).toContain('net +=');
    await drive('moveTo', 7, '0');
    await page.keyboard.insertText(`${hostile} + `);
    await eventually(current).toContain(hostile);
    expect((await graph.locator('.faded').allTextContents()).join()).toContain('item.isGift');
    expect(await graph.locator('img').count()).toBe(0);

    const flow = await graph.locator('h1').innerText();
    await graph.locator('select').selectOption('cdg');
    await eventually(() => graph.locator('h1').innerText()).not.toBe(flow);

    const tests = Array.from({ length: 20 }, (_, index) => `  if (a === ${index}) log(${index});`);
    await workbench.run('workbench.action.focusFirstEditorGroup');
    await drive('open', 'long.js', `function long(a) {\n${tests.join('\n')}\n}`);
    await graph.locator('h1', { hasText: 'long' }).waitFor();
    const nodes = await graph.locator('[data-node]').count();
    await graph.locator('.fold').first().click();
    await eventually(() => graph.locator('[data-node]').count()).toBeGreaterThan(nodes);
    expect(
      workbench.errors.filter((error) => /Content Security Policy|chariot/i.test(error)),
    ).toEqual([]);
  });
});
