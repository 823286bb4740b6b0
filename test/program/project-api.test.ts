// `analyzeProject`, from `chariot-flow/project`.
import { expect, test } from 'vitest';
import { analyze } from '../../src/index.js';
import { analyzeProject } from '../../src/project.js';
import { chariot, folderWith } from '../support/cli.js';
import { MIXIN, ROUTE, SHOP } from '../support/shop.js';

const BUGS = { preset: 'bugs' } as const;

function errorOf(action: () => unknown) {
  try {
    action();
  } catch (error) {
    return error;
  }
}

test('its files are the sources of every package in the folder', () => {
  const cwd = folderWith({
    ...SHOP,
    '.gitignore': 'ignored.js',
    'ignored.js': '',
    'lib.min.js': '',
    'types.d.ts': '',
    'node_modules/a/index.js': '',
    'packages/a/package.json': '{ "name": "a" }',
    'packages/a/index.ts': '',
  });
  expect(analyzeProject({ cwd }).files).toEqual(['packages/a/index.ts', 'pages.js', 'route.js']);
});

test('its findings are those of the command, in whatever order they are asked for', () => {
  const cwd = folderWith(MIXIN);
  const { stdout } = chariot(['check', '--preset', 'bugs', '-f', 'json'], { cwd });
  const project = analyzeProject({ cwd });
  const findings = project.files.flatMap((file) => project.findings(file, BUGS));
  expect(findings).toHaveLength(2);
  for (const { message } of findings) expect(stdout).toContain(JSON.stringify(message));
  expect(analyzeProject({ cwd }).findings('tags.js', BUGS)).toEqual([findings[1]]);
});

test('a reason names its file, and the default preset sees one file', () => {
  const project = analyzeProject({ cwd: folderWith(SHOP) });
  expect(project.findings('route.js', BUGS)).toMatchObject([
    { line: 3, reasons: [{ file: 'pages.js', line: 1 }] },
  ]);
  expect(project.findings('route.js')).toEqual([]);
});

test('it has the errors of `analyze`', () => {
  const cwd = folderWith({ ...SHOP, 'broken.js': 'let = ;', 'folder/a.js': '' });
  const project = analyzeProject({ cwd });
  for (const options of [{ preset: 'none' }, { rules: { nothing: true } }, null] as never[])
    expect(errorOf(() => project.findings('route.js', options))).toEqual(
      errorOf(() => analyze(ROUTE, { filename: 'route.js' }).findings(options)),
    );
  expect(errorOf(() => project.findings('broken.js'))).toMatchObject({
    code: 'syntax',
    filename: 'broken.js',
  });
  expect(errorOf(() => project.findings('missing.js'))).toMatchObject({
    code: 'input',
    message: 'missing.js: no such file',
  });
  for (const action of [
    () => project.findings('folder'),
    () => project.findings(1 as never),
    () => analyzeProject({ cwd: `${cwd}/missing` }),
    () => analyzeProject({ folder: cwd } as never),
  ])
    expect(errorOf(action)).toMatchObject({ code: 'input' });
});

test('it lists the problems that it has met', () => {
  const project = analyzeProject({ cwd: folderWith({ ...SHOP, 'package.json': '{ "name": ' }) });
  expect(project.findings('route.js', BUGS)).toHaveLength(1);
  expect(project.problems).toEqual([expect.stringMatching(/^package\.json/)]);
});
