// Our `bugs` preset in the seeded benchmark. It checks each file as `chariot check` would, if that
// text stood in the file's package.
import { join } from 'node:path';
import { LoweredFile } from '../dist/src/cfg/lowered-file.js';
import { findingsOf } from '../dist/src/checks/catalogue.js';
import { CheckContext } from '../dist/src/checks/framework/check.js';
import { cached } from '../dist/src/collections/maps.js';
import { DiskProject } from '../dist/src/loader/disk-project.js';
import { outlineOf } from '../dist/src/project/outline/build.js';
import { ProjectIndex } from '../dist/src/project/project-index.js';
import { parseInput } from '../dist/src/syntax/source/input.js';
import { withCopy, withoutDirectives } from './slip-corpus.js';

const OPTIONS = { preset: 'bugs' };

export function withChariot(files) {
  return withCopy((root) => {
    const disk = new DiskProject(root);
    const [outlines, targets] = [new Map(), new Map()];
    return files.map(({ path, source, sourceType }) => {
      const name = join(path);
      const file = new LoweredFile(
        parseInput({ name, source: withoutDirectives(source), sourceType }),
      );
      const own = outlineOf(file);
      const index = new ProjectIndex({
        outlineOf: (each) =>
          each === name ? own : cached(outlines, each, () => disk.outlineOf(each)),
        resolve: (...request) => cached(targets, request.join(), () => disk.resolve(...request)),
        neighboursOf: (each) => disk.neighboursOf(each),
      });
      const context = new CheckContext(file, OPTIONS, { links: () => index.linksOf(name) });
      return findingsOf(context, OPTIONS).map(({ finding: { rule, start } }) => ({
        rule: `chariot/${rule}`,
        offset: start,
      }));
    });
  });
}
