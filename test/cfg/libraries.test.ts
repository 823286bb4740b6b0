// Holds the lowering against ESLint's `no-unreachable`, on libraries and generated programs.
import { readFileSync } from 'node:fs';
import { Linter } from 'eslint';
import { expect, test } from 'vitest';
import { analyze } from '../../src/index.js';
import { controlProgram } from '../support/control-programs.js';
import { seeds } from '../support/random.js';

/** The statements that ESLint's `no-unreachable` reports and that we can reach. */
function disagreements(source, analysis, sourceType) {
  const config = {
    languageOptions: { sourceType },
    rules: { 'no-unreachable': 'error' },
    linterOptions: { noInlineConfig: true },
  };
  const messages = new Linter().verify(source, config);
  expect(messages.filter(({ fatal }) => fatal)).toEqual([]);
  const reports = messages.filter(({ ruleId }) => ruleId === 'no-unreachable');
  const reachable = new Set();
  for (const { cfg, graph } of reports.length > 0 ? analysis.functions : []) {
    for (const { op, ast, node } of cfg.steps)
      if (op === 'statement' && graph.isReachable(node))
        reachable.add(`${ast.loc.start.line}:${ast.loc.start.column + 1}`);
  }
  return {
    count: reports.length,
    reachable: reports
      .map(({ line, column }) => `${line}:${column}`)
      .filter((place) => reachable.has(place)),
  };
}

test.each([
  ['lodash/lodash.js', 'commonjs', 600],
  ['three/build/three.module.js', 'module', 400],
  // The larger files are for the long runs.
  ...(process.env.SEEDS
    ? [
        ['react-dom/cjs/react-dom-client.development.js', 'commonjs', 1000],
        ['three/build/three.core.js', 'module', 1500],
        ['typescript/lib/typescript.js', 'commonjs', 15_000],
      ]
    : []),
])(
  'every function of %s gets both relations, and agrees with no-unreachable',
  (path, sourceType, atLeast) => {
    const source = readFileSync(`node_modules/${path}`, 'utf8');
    const analysis = analyze(source, { filename: path, sourceType });
    expect(analysis.functions.length).toBeGreaterThan(atLeast);
    const orphans = analysis.functions.filter((flow) =>
      ['classical', 'weak'].some((kind) => {
        const relation = flow.controlDependence({ kind });
        for (let node = 2; node < flow.graph.nodeCount; node++) {
          if (
            flow.graph.isReachable(node) !==
            (relation.conds(node).length > 0 && relation.cdequiv(node).includes(node))
          )
            return true;
        }
        return false;
      }),
    );
    expect(orphans.map(({ name }) => name)).toEqual([]);
    expect(disagreements(source, analysis, sourceType).reachable).toEqual([]);
  },
);

test('what no-unreachable reports in generated programs is unreachable here too', () => {
  let reports = 0;
  for (const seed of seeds(300)) {
    const source = controlProgram(seed);
    // ESLint has impossible paths and missing ones around `try`; the trace test covers that ground.
    if (source.includes('try')) continue;
    const { count, reachable } = disagreements(source, analyze(source), 'script');
    expect(reachable, source).toEqual([]);
    reports += count;
  }
  expect(reports).toBeGreaterThan(10);
});
