import { defineConfig } from 'vitest/config';

/** These run programs that leave rejected promises behind, which must not reach another file. */
const UNTIDY = [
  'test/babel/dead-branches.test.ts',
  'test/checks/soundness.test.ts',
  'test/values/builtins.test.ts',
  'test/program/generated.test.ts',
  'test/slice/generated*.test.ts',
];

export default defineConfig({
  test: {
    // The limit only catches hangs: no test asserts on speed.
    testTimeout: 300_000,
    hookTimeout: 300_000,
    // Extra certificates double the start-up of each process, and no test uses the network.
    env: { NODE_EXTRA_CA_CERTS: '' },
    // With a large young generation, most graphs are gone before a collection would copy them.
    // Much inlining costs the compiler more than a short test wins back.
    execArgv: [
      '--max-semi-space-size=128',
      '--single-threaded-gc',
      '--max-inlined-bytecode-size-cumulative=150',
    ],
    projects: [
      { extends: true, test: { name: 'isolated', include: UNTIDY } },
      // The others share their modules, which are then loaded and optimised once.
      {
        extends: true,
        test: { name: 'shared', include: ['test/**/*.test.ts'], exclude: UNTIDY, isolate: false },
      },
    ],
  },
});
