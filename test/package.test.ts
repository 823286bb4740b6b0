// The package as users get it: packed, and unpacked in an empty project. Its dependencies are linked in, so no network is needed.
import { execFileSync, spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';

const manifest = JSON.parse(readFileSync('package.json', 'utf8'));
const project = mkdtempSync(join(tmpdir(), 'chariot-consumer-'));
const installed = join(project, 'node_modules/chariot-flow');
const node = (args, input?) => spawnSync(process.execPath, args, { cwd: project, encoding: 'utf8', input });

beforeAll(() => {
  // Packing runs `prepare`, which would rebuild dist/ under the other tests. A copy without scripts is packed instead.
  const staging = join(project, 'staging');
  for (const name of [...manifest.files, 'README.md', 'LICENSE']) cpSync(name, join(staging, name), { recursive: true });
  writeFileSync(join(staging, 'package.json'), JSON.stringify({ ...manifest, scripts: {} }));
  const tarball = execFileSync('npm', ['pack', '--silent'], { cwd: staging, encoding: 'utf8' }).trim();
  mkdirSync(installed, { recursive: true });
  execFileSync('tar', ['-xzf', join(staging, tarball), '-C', installed, '--strip-components=1']);
  rmSync(staging, { recursive: true });
  for (const name of [...Object.keys(manifest.dependencies), 'eslint']) {
    mkdirSync(dirname(join(project, 'node_modules', name)), { recursive: true });
    symlinkSync(resolve('node_modules', name), join(project, 'node_modules', name), 'junction');
  }
  cpSync('examples/orders.js', join(project, 'orders.js'));
  writeFileSync(join(project, 'package.json'), '{ "type": "module" }');
});

afterAll(() => rmSync(project, { recursive: true }));

test('eslint with configs.recommended reports a dead branch', () => {
  writeFileSync(join(project, 'eslint.config.js'), "import chariot from 'chariot-flow/eslint';\nexport default [chariot.configs.recommended];\n");
  const { stdout, status } = node(['node_modules/eslint/bin/eslint.js', '--format', 'json', 'orders.js']);
  expect(JSON.parse(stdout)[0].messages).toMatchObject([{ ruleId: 'chariot/no-dead-branch', line: 9 }]);
  expect(status).toBe(1);
});

test('chariot slice prints a slice that runs', () => {
  const { stdout: code } = node([join(installed, manifest.bin.chariot), 'slice', 'orders.js:21']);
  expect(code).not.toContain('label');
  expect(node([], code).stdout).toBe('104\n');
});
