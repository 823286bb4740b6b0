// A fresh build of the VS Code extension, for the editor tests.
import { execFileSync } from 'node:child_process';
import { copyFileSync, mkdtempSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** Builds the extension into a new folder, which is the caller's to remove. */
export function buildExtension(): string {
  const folder = mkdtempSync(join(tmpdir(), 'chariot-vscode-'));
  execFileSync(process.execPath, ['editors/vscode/build.mjs', folder]);
  copyFileSync('editors/vscode/package.json', join(folder, 'package.json'));
  return folder;
}
