import * as svelteParser from 'svelte-eslint-parser';
import typescript from 'typescript-eslint';
import { describe, expect, test } from 'vitest';
import * as vueParser from 'vue-eslint-parser';
import { linesMarked } from '../support/cases.js';
import { lint } from '../support/lint.js';

const RULES = {
  'no-dead-branch': true,
  'no-unreachable': true,
  'no-infinite-loop': true,
  'no-useless-branch': true,
};
const parserOptions = { parser: typescript.parser };

const hosts = {
  vue: (script) =>
    lint(`<script setup lang="ts">${script}\n</script>\n<template><p /></template>`, RULES, {
      filename: 'App.vue',
      languageOptions: { parser: vueParser, parserOptions },
    }),
  svelte: (script) =>
    lint(`<script lang="ts">${script}\n</script>\n<p></p>`, RULES, {
      filename: 'App.svelte',
      languageOptions: { parser: svelteParser, parserOptions },
    }),
  // Some hosts cut the script out of the component and hand over that alone.
  svelteScript: (script) =>
    lint(script, RULES, { filename: 'App.svelte', languageOptions: { parser: typescript.parser } }),
};

function expectMarkedLines(host, script) {
  const messages = hosts[host](script);
  expect(messages.filter(({ fatal }) => fatal)).toEqual([]);
  expect(messages.map(({ line }) => line)).toEqual(linesMarked(script.split('\n'), 'report'));
}

describe('Vue', () => {
  test.each([
    "const { open } = defineProps(['open']);",
    'const { open = false } = defineProps<{ open?: boolean }>();',
    'const { isOpen: open } = defineProps({ isOpen: Boolean });',
    'const { open } = withDefaults(defineProps<{ open?: boolean }>(), { open: false });',
    "let { open } = defineProps(['open']) as Props;",
  ])('a prop changes when other code runs, and a read subscribes: %s', (declaration) => {
    expectMarkedLines(
      'vue',
      `${declaration}
      async function afterAwait() { if (!open) return; await tick(); if (open) log(); }
      function afterCall() { if (!open) return; flush(); if (open) log(); }
      function untilClosed() { while (open) flush(); }
      function atOnce() { if (!open) return; if (open) log(); } // report
      watchEffect(() => { if (isOn()) open; });
      if (open) { await tick(); if (open) log(); }`,
    );
  });

  test('the props object, and what is copied out of it, stay constant', () => {
    expectMarkedLines(
      'vue',
      `const props = defineProps(['open']);
      const { open } = props;
      async function a() { if (!props) return; await tick(); if (props) log(); } // report
      async function b() { if (!open) return; await tick(); if (open) log(); } // report`,
    );
  });

  test('no suggestion drops a subscription', () => {
    const messages = hosts.vue(`const { open } = defineProps(['open']);
      watchEffect(() => { log(); if (open) {} });
      watchEffect(() => { const on = isOn(); if (on) {} });`);
    expect(messages.map(({ line, suggestions = [] }) => [line, suggestions.length])).toEqual([
      [2, 0],
      [3, 1],
    ]);
  });
});

describe.each(['svelte', 'svelteScript'])('Svelte, as %s', (host) => {
  test.each([
    'let tick = $state(0);',
    'let tick = $state.raw(0) as number;',
    'const tick = $derived(on ? 1 : 0);',
    'const tick = $derived.by(() => 1);',
    'let { tick = 0 } = $props();',
  ])('a bare read subscribes: %s', (declaration) => {
    expectMarkedLines(
      host,
      `let on = $state(false); ${declaration}
      $effect(() => { if (on) tick; });
      $effect.pre(() => { on && tick; });
      const zero = $derived.by(() => { if (on) tick; return 0; });
      const track = () => { switch (on) { case true: tick; } };
      $effect(() => { const plain = read(); if (on) plain; }); // report`,
    );
  });

  test('a variable that is exported under another name is a prop, and a constant is not', () => {
    expectMarkedLines(
      host,
      `let className = '';
      const size = read();
      if (className) log();
      function prop() { if (!className) return; if (className) log(); }
      function constant() { if (!size) return; if (size) log(); } // report
      export { className as class, size };`,
    );
  });

  test('`$derived` evaluates its argument when it is read', () => {
    expectMarkedLines(
      host,
      `function make() {
        const isOn = false;
        let isReady = false;
        const label = $derived(isReady ? 'ready' : 'waiting');
        const mode = $derived(isOn ? 'on' : 'off'); // report
        isReady = true;
        return label + mode;
      }`,
    );
  });

  test('a read of a store subscribes, and may give a new value', () => {
    expectMarkedLines(
      host,
      `import { count } from './stores.js';
      $effect(() => { if (isOn()) $count; });
      function next() { if (!$count) return; count.set(0); if ($count) log(); }`,
    );
  });

  test('`$:` runs again for all that it mentions, and the parent sets `export let`', () => {
    expectMarkedLines(
      host,
      `export let open = false;
      let count = 0, tick = 0;
      if (open) log();
      $: if (count > 10) log();
      $: if (open) tick;
      $: items.forEach((item) => { if (item) tick; });
      function plain(on, other) { if (on) other; } // report`,
    );
  });
});
