import { spawnSync } from 'node:child_process';
import { parse } from '@babel/parser';
import { expect, test } from 'vitest';
import { libraries, loadFolder } from '../../bench/libraries.js';
import { librariesInUse } from '../../bench/uses.js';
import { analyze } from '../../src/index.js';
import { randomSource } from '../support/random.js';

function output(input, sourceType) {
  const { stdout, stderr } = spawnSync(process.execPath, [`--input-type=${sourceType}`], {
    input,
    encoding: 'utf8',
  });
  return { stdout, stderr };
}

/** The larger files are for the long runs. */
const isTried = ({ source }) => process.env.SEEDS || source.length < 200_000;

test.each(librariesInUse().filter(isTried))(
  'a slice of $name prints the same value',
  ({ source, sourceType, line }) => {
    const expected = output(source, sourceType);
    expect(expected).toEqual({ stdout: expect.stringMatching(/\S/), stderr: '' });
    const analysis = analyze(source, { sourceType });
    for (const kind of ['classical', 'weak'])
      expect(output(analysis.slice({ line }, { kind }).code, sourceType)).toEqual(expected);
  },
);

const perFile = Number(process.env.SEEDS ?? 2);

test.each([
  ...libraries()
    .filter(isTried)
    .map((file) => [file.name, [file]]),
  ['the modules of three', loadFolder('three/src/math', 'module')],
  ['the modules of eslint', loadFolder('eslint/lib/shared', 'commonjs')],
])(
  'slices at random statements of %s parse',
  (_, files) => {
    let count = 0;
    for (const { path, source, sourceType } of files) {
      const analysis = analyze(source, { sourceType });
      const statements = analysis.functions.flatMap(({ cfg }) =>
        cfg.steps.filter(({ op, ast }) => op === 'statement' && ast.type !== 'BlockStatement'),
      );
      for (const { ast } of randomSource(1).shuffled(statements).slice(0, perFile)) {
        const { code } = analysis.slice(ast);
        expect(() => parse(code, { sourceType }), `${path}:${ast.loc.start.line}`).not.toThrow();
        count++;
      }
    }
    if (process.env.SEEDS) console.log(count);
    expect(count).toBeGreaterThanOrEqual(perFile);
  },
  0,
);
