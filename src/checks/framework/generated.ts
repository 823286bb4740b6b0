// Nobody fixes a fault in a file that a tool writes, so the `bugs` preset skips those that say they
// are generated.
import type { SourceFile } from '../../syntax/source/source-file.js';
import { startOf } from '../../syntax/tree/location.js';

/** Tools put their note at the top, at times after a directive or a few imports. */
const HEADER_LENGTH = 500;

const NOTES = [
  /@generated\b/,
  /\bdo not (edit|modify)\b(?! (the|these|any|below|above|between)\b)/i,
  /^[\s*!#=-]*(code |parser )?(auto-?|automatically )?generated\b(?! (code|types?|files?) (is|are|for)\b)/im,
  /\b(this|the) (file|code|module|class) (is|was|has been) (auto-?|automatically )?generated\b/i,
];

export function isGenerated({ comments, program }: SourceFile): boolean {
  const headerEnd = Math.max(HEADER_LENGTH, program.body.length > 0 ? startOf(program.body[0]) : 0);
  for (const { value, start } of comments) {
    if (start > headerEnd) break;
    if (NOTES.some((note) => note.test(value))) return true;
  }
  return false;
}
