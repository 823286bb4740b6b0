// Bundles a program with Rollup, to compare its size with that of a slice.
import commonjs from '@rollup/plugin-commonjs';
import json from '@rollup/plugin-json';
import { nodeResolve } from '@rollup/plugin-node-resolve';
import { rollup } from 'rollup';

/** Rollup's bundle of an entry. Packages resolve by Node's conditions, as they do for a slice. */
export async function bundle(input) {
  const build = await rollup({
    input,
    plugins: [
      nodeResolve({ exportConditions: ['node'], preferBuiltins: true }),
      commonjs(),
      json(),
    ],
    onwarn(warning) {
      // An import that is left out would make the bundle look small.
      if (warning.code === 'UNRESOLVED_IMPORT') throw new Error(warning.message);
    },
  });
  const { output } = await build.generate({ format: 'es', inlineDynamicImports: true });
  await build.close();
  return output[0].code;
}
