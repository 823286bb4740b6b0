// Our `bugs` preset in the seeded benchmark. It checks each file as `chariot check` would, if that
// text stood in the file's package.
import { join } from 'node:path';
import { LoweredFile } from '../dist/src/cfg/lowered-file.js';
import { findingsOf } from '../dist/src/checks/catalogue.js';
import { CheckContext } from '../dist/src/checks/framework/check.js';
import { DiskProject } from '../dist/src/loader/disk-project.js';
import { parseInput } from '../dist/src/syntax/source/input.js';
import { withCopy, withoutDirectives } from './slip-corpus.js';

const OPTIONS = { preset: 'bugs' };

export function withChariot(files) {
  return withCopy((root) => {
    const disk = new DiskProject(root);
    return files.map(({ path, source, sourceType }) => {
      const name = join(path);
      const text = withoutDirectives(source);
      const file = new LoweredFile(parseInput({ name, source: text, sourceType }));
      const context = new CheckContext(file, OPTIONS, { links: () => disk.linksOf(name, text) });
      return findingsOf(context, OPTIONS).map(({ finding: { rule, start } }) => ({
        rule: `chariot/${rule}`,
        offset: start,
      }));
    });
  });
}
