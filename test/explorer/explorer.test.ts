// `chariot view`, and its page in Chromium.
import { linkSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { chromium } from 'playwright-core';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { analyze } from '../../src/index.js';
import { chariot, folderWith } from '../support/cli.js';
import { executablePath } from './browser.js';

const orders = readFileSync('examples/orders.js', 'utf8');

describe('the command', () => {
  test('never overwrites its input, under any name', () => {
    const cwd = folderWith({ 'a.js': orders });
    symlinkSync('a.js', join(cwd, 'soft.html'));
    linkSync(join(cwd, 'a.js'), join(cwd, 'hard.html'));
    for (const output of ['./a.js', 'soft.html', 'hard.html']) {
      expect(chariot(['view', 'a.js', '-o', output], { cwd })).toMatchObject({
        status: 2,
        stderr: expect.stringContaining('never overwritten'),
      });
    }
    expect(readFileSync(join(cwd, 'a.js'), 'utf8')).toBe(orders);
  });

  test('by default replaces its own page, but no other file', () => {
    const cwd = folderWith({ 'a.js': orders, 'b.js': orders, 'b.js.html': 'mine' });
    expect(['a.js', 'a.js', 'b.js'].map((name) => chariot(['view', name], { cwd }).status)).toEqual(
      [0, 0, 2],
    );
    expect(readFileSync(join(cwd, 'b.js.html'), 'utf8')).toBe('mine');
  });
});

describe.skipIf(!executablePath)('the page', () => {
  let browser, page;
  beforeAll(async () => {
    browser = await chromium.launch({ executablePath });
    // One tab serves all the tests, since each new one starts a process.
    page = await browser.newPage({ offline: true });
    page.setDefaultTimeout(120_000);
  });
  afterAll(() => browser?.close());

  const eventually = (read) => expect.poll(read, { timeout: 120_000 });

  /** Opens the page offline. The test fails if the page logs an error or asks for anything. */
  async function open(source, { name = 'a.js', hash = '', colorScheme = 'light', view = '' } = {}) {
    const cwd = folderWith({ [name]: source });
    expect(chariot(['view', name, '-o', 'page.html'], { cwd })).toMatchObject({
      status: 0,
      stderr: '',
    });
    await page.setViewportSize({ width: 1280, height: 720 });
    await page.emulateMedia({ colorScheme });
    const url = pathToFileURL(join(cwd, 'page.html')).href;
    const problems = [];
    page.on('pageerror', (error) => problems.push(error.message));
    page.on('console', (message) => message.type() === 'error' && problems.push(message.text()));
    page.on(
      'request',
      (request) =>
        !request.url().startsWith(url) &&
        !request.url().startsWith('blob:') &&
        problems.push(request.url()),
    );
    onTestFinished(async () => {
      await page.removeAllListeners();
      expect(problems).toEqual([]);
    });
    await page.goto(url + hash);
    await page.waitForSelector('#code[aria-busy=false]');
    if (view) await page.check(`[name=view][value=${view}]`);
    const row = (line) => page.locator(`.row[data-line="${line}"]`);
    return {
      page,
      row,
      click: (line) => row(line).click({ position: { x: 20, y: 8 } }),
      texts: (selector) => page.locator(selector).allTextContents(),
      selected: () =>
        page.$$eval('.row.selected', (rows) => rows.map((each) => Number(each.dataset.line))),
      unfaded: () =>
        page.$$eval('.row', (rows) =>
          rows
            .filter((each) => getComputedStyle(each).opacity === '1')
            .map((each) => Number(each.dataset.line)),
        ),
    };
  }

  test('fades all that is outside the slice, in either direction', async () => {
    const { page, click, unfaded } = await open(orders, { view: 'file' });
    const analysis = analyze(orders);
    for (const [line, direction] of [
      [21, 'backward'],
      [20, 'backward'],
      [12, 'forward'],
    ]) {
      await page.check(`[value=${direction}]`);
      await click(line);
      await eventually(unfaded).toEqual(analysis.slice({ line }, { direction }).lines);
    }
    expect(await unfaded()).toEqual([12, 17, 21]);
    await page.keyboard.press('Escape');
    await eventually(unfaded).toHaveLength(21);
  });

  const cart = [
    "import { log } from 'log';",
    'export class Cart {',
    '  total(order, user) {',
    '    log(user);',
    '    const size = order.size;',
    '    return size * this.price;',
    '  }',
    '  clear() {',
    '    this.price = 0;',
    '  }',
    '}',
  ].join('\n');

  test('opens on one function, and switches to the proven and the whole-file slice', async () => {
    const { page, texts, unfaded } = await open(cart, { hash: '#L5' });
    const outside = () =>
      page.$$eval('.outside', (rows) => rows.map((each) => Number(each.dataset.line)));
    await eventually(() => texts('#status')).toEqual([
      'Line 5 depends on 3 of 5 lines of code in Cart.total. Inputs: order.',
    ]);
    expect([await unfaded(), await outside()]).toEqual([
      [3, 5, 7],
      [1, 2, 8, 9, 10, 11],
    ]);
    await page.keyboard.press('s');
    await eventually(unfaded).toEqual([3, 4, 5, 7]);
    await page.keyboard.press('s');
    await eventually(unfaded).toEqual(analyze(cart).slice({ line: 5 }).lines);
    expect(await outside()).toEqual([]);
    await page.keyboard.press('s');
    await eventually(unfaded).toEqual([3, 5, 7]);
  });

  test('names what each link carries', async () => {
    const { page, row, texts, unfaded } = await open(cart, { hash: '#L6' });
    await eventually(unfaded).toEqual([3, 5, 6, 7]);
    await row(5).hover();
    await eventually(() => texts('#why .aside')).toEqual(['↓ gives size to', 'the selection']);
    await page.check('[value=proven]');
    await eventually(unfaded).toContain(4);
    await row(4).hover();
    await eventually(() => texts('#why .aside')).toContainEqual(
      expect.stringContaining('may change'),
    );
  });

  test("a function's header stands for its result, or its parameters", async () => {
    const { page, row, click, texts, selected, unfaded } = await open(cart);
    await click(3);
    await eventually(() => texts('#status')).toEqual([
      expect.stringMatching(/^The result depends on 4 of 5 /),
    ]);
    expect([await selected(), await unfaded()]).toEqual([[3], [3, 5, 6, 7]]);
    await eventually(() => texts('#graph-title')).toEqual(['Control flow of Cart.total']);
    await click(8);
    await eventually(() => texts('#status')).toEqual([
      expect.stringContaining('returns no value; choose a line inside it, such as 9'),
    ]);
    expect([await selected(), await unfaded()]).toEqual([[8], [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11]]);
    await page.check('[value=forward]');
    await row(3).locator('span', { hasText: 'user' }).click();
    await eventually(unfaded).toEqual([3, 4]);
  });

  test('warms up the analysis of the whole file only for that view', async () => {
    const { page, click, texts } = await open(cart);
    const asked = () => page.evaluate(() => globalThis.asked);
    await page.addInitScript(() => {
      const { postMessage } = Worker.prototype;
      globalThis.asked = [];
      Worker.prototype.postMessage = function (message) {
        globalThis.asked.push(message.method);
        postMessage.call(this, message);
      };
    });
    await page.reload();
    await page.waitForSelector('#code[aria-busy=false]');
    await click(5);
    await eventually(() => texts('#graph-title')).toEqual(['Control flow of Cart.total']);
    await page.keyboard.press('Escape');
    expect(await asked()).toEqual(['open', 'select', 'draw']);
    await page.check('[value=file]');
    await eventually(asked).toContain('warmUp');
  });

  test('a weak slice keeps the loop that might not end', async () => {
    const { page, texts, unfaded } = await open(
      'let n = Math.random();\nwhile (n > 0.5) n *= 2;\nconst a = 1;\nconsole.log(a);\n',
      { hash: '#L3', view: 'file' },
    );
    await eventually(unfaded).toEqual([3]);
    await page.keyboard.press('w');
    await eventually(unfaded).toEqual([1, 2, 3]);
    expect(await texts('#guards .number')).toEqual(['2']);
  });

  test('shows the guards, and why a line is kept', async () => {
    const { row, click, texts } = await open(orders, { view: 'file' });
    const analysis = analyze(orders);
    await click(17);
    await eventually(() => texts('#guards .content')).toContainEqual(
      expect.stringContaining('order.count === 0 is falsy'),
    );
    await click(21);
    await eventually(() => texts('#status')).toEqual([expect.stringContaining('Line 21 depends')]);
    await row(16).hover();
    await eventually(() => texts('#why .number')).toEqual(['16', '17', '21']);
    await row(1).hover();
    await eventually(() => texts('#why .number')).toEqual(
      analysis
        .slice({ line: 21 })
        .why(1)
        .map(({ line }) => String(line)),
    );
  });

  test('picks among the statements of a line, and none on a comment', async () => {
    const { page, click, texts, selected } = await open(
      'function f(a) {\n  // note\n  if (a) return 1;\n}\nf(g());\n',
    );
    await page.locator('.row span', { hasText: /^return$/ }).click();
    await eventually(async () => (await texts('.chosen')).join('')).toBe('return 1;');
    expect(await texts('#guards .content')).toEqual(['a is truthy']);
    await click(2);
    await eventually(selected).toEqual([]);
  });

  test('strikes out dead code in TSX with CRLF and astral characters', async () => {
    const source = [
      'const face: string = "😀😀";',
      'const on = 1 > 2;',
      'export const A = () => {',
      '  log("𝒳"); if (on) never(face);',
      "  return <p>it's {face}</p>;",
      '};',
      '',
    ].join('\r\n');
    const { page, texts, selected } = await open(source, { name: 'a.tsx' });
    await eventually(async () => (await texts('.dead')).join('')).toBe('never(face);');
    expect(await texts('.keyword')).toEqual(['const', 'const', 'export', 'const', 'if', 'return']);
    await page.click('#findings .item');
    await eventually(selected).toEqual([4]);
  });

  test('links the graph and the source both ways', async () => {
    const { page, texts, selected } = await open(orders, { hash: '#L17' });
    await eventually(() => texts('#graph .current text')).toEqual([
      '17: total += order.price * order.count;',
    ]);
    await page.locator('#graph text', { hasText: '12: let total' }).click();
    await eventually(selected).toEqual([12]);
    await page.evaluate(() => (location.hash = '#L9'));
    await eventually(() => texts('#graph-title')).toEqual(['Control flow of label']);
    await page.keyboard.press('g');
    await eventually(() => texts('#graph-title')).toEqual([
      'Classical control dependence in label',
    ]);
  });

  test('lists the nearest guard first, and one for each statement', async () => {
    const { texts } = await open(
      'function f(a, b) {\n  if (a) try {\n    b.c.d(a.e);\n    if (b)\n      g();\n  } catch {}\n}',
      { hash: '#L5' },
    );
    await eventually(() => texts('#guards .content')).toEqual([
      'b is truthy',
      'b.c.d(a.e) completes',
      'a is truthy',
    ]);
  });

  /** Where the picture and its current node are, measured from the middle of the viewport. */
  const viewOf = (page) =>
    page.evaluate(() => {
      const [frame, svg, current] = ['.viewport-surface', '#graph svg', '#graph .current'].map(
        (selector) => document.querySelector(selector).getBoundingClientRect(),
      );
      const middleOf = ({ x, y, width, height }) => [x + width / 2, y + height / 2];
      return {
        width: svg.width,
        isWhole:
          svg.left > frame.left - 1 &&
          svg.right < frame.right + 1 &&
          svg.top > frame.top - 1 &&
          svg.bottom < frame.bottom + 1,
        current: middleOf(current).map(
          (value, axis) => Math.round(value - middleOf(frame)[axis]) + 0,
        ),
        middle: middleOf(frame),
      };
    });

  test('the graph opens fitted, and can be zoomed, dragged and fitted again', async () => {
    const invoice = readFileSync('examples/invoice.js', 'utf8');
    const { page, click, texts, selected } = await open(invoice, { hash: '#L14' });
    await page.waitForSelector('#graph .current');
    const view = () => viewOf(page);
    const fitted = await view();
    expect(fitted.isWhole).toBe(true);

    await page.click('[aria-label="Zoom in"]');
    expect(await view()).toMatchObject({
      width: expect.closeTo(fitted.width * 1.3, 0),
      current: [0, 0],
    });
    await click(7);
    await eventually(() => texts('#graph .current text')).toContain('7: let net = 0;');
    expect(await view()).toMatchObject({
      width: expect.closeTo(fitted.width * 1.3, 0),
      current: [0, 0],
    });

    // The drag starts and ends on a node, and must not select it.
    const [x, y] = fitted.middle;
    await page.mouse.move(x, y);
    await page.mouse.down();
    await page.mouse.move(x + 50, y + 30, { steps: 3 });
    await page.mouse.up();
    expect([(await view()).current, await selected()]).toEqual([[50, 30], [7]]);
    await page.mouse.wheel(0, -200);
    await eventually(async () => (await view()).width).toBeGreaterThan(fitted.width * 1.8);
    await page.keyboard.press('ArrowLeft');
    expect((await view()).current[0]).toBeCloseTo(110, -1);

    await page.keyboard.press('0');
    expect(await view()).toMatchObject({ width: fitted.width, isWhole: true });
    const touch = await page.context().newCDPSession(page);
    for (const [type, gap] of [
      ['touchStart', 40],
      ['touchMove', 80],
      ['touchEnd', 0],
    ]) {
      const touchPoints = gap ? [-gap, gap].map((dx, id) => ({ x: x + dx, y, id })) : [];
      await touch.send('Input.dispatchTouchEvent', { type, touchPoints });
    }
    await eventually(async () => (await view()).width).toBeCloseTo(fitted.width * 2, 0);

    await page.click('text=/^Fit$/');
    await page.setViewportSize({ width: 800, height: 500 });
    await eventually(async () => (await view()).width).toBeLessThan(fitted.width);
    expect((await view()).isWhole).toBe(true);
  });

  test('folds what is far from the selection, and opens a fold on a click', async () => {
    const tests = Array.from({ length: 300 }, (_, index) => `  if (a === ${index}) return g();`);
    const { page, texts } = await open(`function f(a) {\n${tests.join('\n')}\n}`, {
      hash: '#L150',
    });
    const folds = () => texts('#graph .fold');
    await eventually(folds).toEqual(['+ lines 1–147', '+ lines 152–301']);
    expect((await viewOf(page)).isWhole).toBe(true);
    await page.locator('#graph .fold').last().click();
    await eventually(folds).toEqual(['+ lines 1–147', '+ lines 156–301']);
    expect(await texts('#graph .test text')).toContain('154: a === 152');
    await page.locator('#graph .fold').first().press('Enter');
    await eventually(() => texts('#graph .test text')).toContain('2: a === 0');
  });

  test('works from the keyboard', async () => {
    const { page, texts, selected, unfaded } = await open('let a = 1;\nlet b = 2;\nlet c = a;\n', {
      view: 'file',
    });
    for (const key of ['ArrowDown', 'j', 'j']) await page.keyboard.press(key);
    await eventually(() => texts('#status')).toEqual(['Line 3 depends on 2 of 3 lines.']);
    await page.keyboard.press('n');
    await eventually(() => texts('#why-title')).toEqual(['Why line 1 is kept']);
    for (const key of ['ArrowUp', 'k', 'f']) await page.keyboard.press(key);
    await eventually(() => texts('#status')).toEqual(['Line 1 can affect 2 of 3 lines.']);
    expect([await selected(), await unfaded()]).toEqual([[1], [1, 3]]);
  });

  test("follows the system's theme until it is switched", async () => {
    const { page } = await open(orders, { colorScheme: 'dark' });
    const redOfBackground = () =>
      page.evaluate(() => Number(/\d+/.exec(getComputedStyle(document.body).backgroundColor)[0]));
    expect(await redOfBackground()).toBeLessThan(50);
    await page.keyboard.press('t');
    expect(await redOfBackground()).toBeGreaterThan(200);
  });

  test('source text stays text', async () => {
    const lines = [
      'const a = "</script><!--<script>";',
      'const b = `<img src=x>&amp;"\'$&`;',
      'log(a, b, "\x1b[31m]]></svg>");',
    ];
    const shown = lines.map((line) => line.replace('\x1b', '␛'));
    const { page, texts } = await open(lines.join('\n'), { name: '<b>&amp;.js', hash: '#L3' });
    await eventually(() => texts('#graph .current text')).toEqual(
      shown.map((line, index) => `${index + 1}: ${line}`),
    );
    expect(await texts('.row')).toEqual(shown);
    expect(await page.title()).toBe('<b>&amp;.js · chariot');
    expect(await page.locator('img, b').count()).toBe(0);
  });

  test('slices a library, and colours only the rows near the screen', async () => {
    const source = readFileSync('node_modules/moment/moment.js', 'utf8');
    const line =
      source.split('\n').findIndex((text) => text.includes('getParsingFlags(config).iso = true')) +
      1;
    const { page, row, click, unfaded } = await open(source, { view: 'file' });
    await click(line);
    await eventually(unfaded).toEqual(analyze(source, { filename: 'a.js' }).slice({ line }).lines);
    await eventually(() => row(line).locator('.constant').allTextContents()).toEqual(['true']);
    expect(await page.locator('.row:has(span)').count()).toBeLessThan(1000);
  });
});
