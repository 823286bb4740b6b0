// `chariot view`: writes the explorer page for a file. It needs the bundle in dist/explorer.
import { existsSync, readFileSync } from 'node:fs';
import { basename } from 'node:path';
import type { InputOptions } from '../../files/read-input.js';
import { readSource, STDIN } from '../../files/read-source.js';
import { UsageError } from '../../files/usage-error.js';
import { PAGE_SIGNATURE, renderPage } from '../../render/page.js';
import { printable } from '../../render/terminal.js';
import { emit, refuseToOverwrite } from '../shell/output.js';
import { withInput } from '../shell/with-input.js';

export interface ViewOptions extends InputOptions {
  readonly output?: string;
}

const asset = (name: string): string =>
  readFileSync(new URL(`../../../explorer/${name}`, import.meta.url), 'utf8');

export async function view(path: string, options: ViewOptions): Promise<void> {
  if (/:\d+(?:[-:]\d+)?$/.test(path) && !existsSync(path))
    throw new UsageError(
      `view takes a file, with no line or range; got "${path}". To open at a line, ` +
        `end the page's address in #L and its number`,
    );
  const output = options.output ?? `${path === STDIN ? 'stdin' : basename(path)}.html`;
  refuseToOverwrite(output, path);
  if (
    options.output === undefined &&
    existsSync(output) &&
    !readSource(output).startsWith(PAGE_SIGNATURE)
  ) {
    throw new UsageError(
      `${output} exists, and is not an explorer page; choose a name with --output`,
    );
  }
  await withInput(path, options, (analysis, { name, source }) => {
    const assets = {
      markup: asset('page.html'),
      style: asset('page.css'),
      script: asset('page.js'),
      worker: asset('worker.js'),
    };
    emit(
      renderPage(
        { filename: basename(name), source, sourceType: analysis.file.source.sourceType },
        assets,
      ),
      output,
    );
    if (output !== STDIN) emit(printable(`Wrote ${output}. Open it in a browser.\n`));
  });
}
