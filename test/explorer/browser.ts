// Finds the Chromium that the browser tests need.
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome'];
const folders = (process.env.PATH ?? '').split(delimiter);

export const executablePath = NAMES.flatMap((name) =>
  folders.map((folder) => join(folder, name)),
).find((path) => existsSync(path));

// Written directly, because the runner can hide what a file logs.
if (!executablePath)
  process.stderr.write(
    `\nSKIPPED: the explorer's browser tests need one of ${NAMES.join(', ')} on PATH.\n`,
  );
