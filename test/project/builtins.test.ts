// Holds the list of built-ins that give promises against Node.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { PROMISING } from '../../src/builtins/promises.js';

const require = createRequire(import.meta.url);
const folder = mkdtempSync(join(tmpdir(), 'chariot-promises-'));
afterAll(() => rmSync(folder, { recursive: true }));

const NOT_IN_NODE_20 = /^(\(|createImageBitmap|caches\.|navigator\.|Promise\.try|Array\.fromAsync)/;
/** These would use the network, or throw at once without a name to look up. */
const NOT_CALLED = /^(fetch|dns\.)/;

async function ownerNamed(name) {
  if (name === 'Response') return new Response('');
  if (name === 'FileHandle') {
    writeFileSync(join(folder, 'file'), '');
    const handle = await open(join(folder, 'file'));
    await handle.close();
    return handle;
  }
  if (/^(fs|dns|stream|timers|events)\b/.test(name))
    return require(`node:${name.replace('.', '/')}`);
  return name.split('.').reduce((owner, key) => (key ? owner[key] : owner), globalThis);
}

// With no arguments they have nothing to act on, and most of them reject.
test.each([...PROMISING].filter((name) => !NOT_IN_NODE_20.test(name)))('%s', async (name) => {
  const keys = name.split('.');
  const key = keys.pop();
  const owner = await ownerNamed(keys.join('.'));
  expect(owner[key]).toBeTypeOf('function');
  if (NOT_CALLED.test(name)) return;
  const result = owner[key]();
  expect(result).toBeInstanceOf(Promise);
  await result.catch(() => {});
});
