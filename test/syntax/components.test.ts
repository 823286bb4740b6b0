// Reading the scripts of Vue and Svelte components.
import * as svelteParser from 'svelte-eslint-parser';
import typescript from 'typescript-eslint';
import { expect, test } from 'vitest';
import * as vueParser from 'vue-eslint-parser';
import { analyze } from '../../src/index.js';
import { linesMarked } from '../support/cases.js';
import { lint } from '../support/lint.js';

const RULES = { 'no-dead-branch': true, 'no-unreachable': true, 'no-useless-branch': true };
const DEAD = 'function f(a) { if (!a) return; if (a) g(); }';

const COMPONENTS = [
  [
    'a script after nested templates and a comment',
    'App.vue',
    `<!-- <script>${DEAD}</script> -->
<template><div :a="b > 1"><template v-if="c">{{ d < 1 }}</template><br><p>é𝒳</div></template>
<docs>\n<script>${DEAD}</script>\n</docs>
<script setup lang="ts" generic="T extends Array<string>">${DEAD} // report
const size: number = 0;
if (size) g(); // report
</script>
<style>p > b {}</style>`,
  ],
  [
    'JSX, with CRLF',
    'App.vue',
    `<script lang="tsx">\r\nexport default () => <p>{1 as number}</p>;\r\n${DEAD} // report\r\n</script>`,
  ],
  [
    'a variable that all instances share',
    'App.vue',
    `<script>\nlet count = 0;\n</script>\n<script setup>\nif (count) g();\ncount++;\n${DEAD} // report\n</script>`,
  ],
  ['no script', 'App.vue', '<template><p /></template>'],
  [
    'a script after markup that mentions others',
    'App.svelte',
    `<svelte:head><script>${DEAD}</script></svelte:head>
<Button on:click={() => a > 1} title="a {b > 1 ? '}' : "c"}" />
{@html '<script>' + x}
{#if a < b}<input>it's {c}{/if}
<script lang="ts">
  export let open = false;
  const size = 0;
  if (open) g();
  if (size) g(); // report
  $: if (open) g();
  ${DEAD} // report
</script>`,
  ],
  [
    'a name that both scripts declare',
    'App.svelte',
    `<script context="module" lang="ts">\nconst size = 0;\n</script>
<script lang="ts">\nconst size = 1;\nfunction h() { if (size) g(); }\n${DEAD} // report\n</script>`,
  ],
  [
    'a name that the markup declares again',
    'App.svelte',
    `<script>const size = 0;</script>\n{#each sizes as size}<a on:click={() => size && g()}>a</a>{/each}`,
  ],
];

test.each(COMPONENTS)(
  '%s, in %s, gets the findings that it does under ESLint',
  (_name, filename, source) => {
    const parser = filename.endsWith('.vue') ? vueParser : svelteParser;
    const messages = lint(source, RULES, {
      filename,
      languageOptions: {
        parser,
        parserOptions: { parser: typescript.parser, ecmaFeatures: { jsx: source.includes('tsx') } },
      },
    });
    expect(messages.map(({ line }) => line)).toEqual(linesMarked(source.split(/\r?\n/), 'report'));
    expect(analyze(source, { filename }).findings()).toMatchObject(
      messages.map(({ line, column, message }) => ({ line, column: column - 1, message })),
    );
  },
);

test('a script that a tool has cut out of its component is read as it is', () => {
  const source = `const tag = '<script>';\n${DEAD}`;
  expect(analyze(source, { filename: 'App.vue' }).findings()).toMatchObject([{ line: 2 }]);
});

test('a slice of a component has the positions of the file, and none of its markup', () => {
  const source =
    '<template>\n  <p>{{ b }}</p>\n</template>\n<script setup>\nconst a = 1;\nconst b = 2;\n' +
    'console.log(a);\n</script>\n';
  const { code, lines } = analyze(source, { filename: 'App.vue' }).slice({ line: 7 });
  expect(lines).toEqual([5, 7]);
  expect(code.trim()).toBe('const a = 1;\nconsole.log(a);');
});

test.each([
  ['<p></p>\n<script>\n  let = ;\n</script>', 'App.svelte:3:3'],
  ['<script lang="coffee">a -> b</script>', 'this script is in "coffee"'],
])('a script that cannot be read is refused at its place: %j', (source, message) => {
  expect(() => analyze(source, { filename: 'App.svelte' })).toThrow(message);
});
