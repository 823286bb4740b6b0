// Tells the code of a test. Its runner reports a `done` that comes twice or never, and mostly the
// test has failed by then, so such a slip does no harm.
import type { LoweredFile } from '../../cfg/lowered-file.js';
import type { Body } from '../../syntax/binding/scope.js';
import { dottedName } from '../../syntax/tree/dialect.js';
import { isListed } from '../intent/words.js';

export function isInTest(file: LoweredFile, body: Body): boolean {
  for (let inner = body; inner.parent; inner = inner.parent) {
    const cfg = file.cfgOf(inner.parent);
    const calls = cfg.creationsOf(inner).flatMap((made) => cfg.usersOf(made));
    const names = calls.map(({ inputs }) => dottedName(inputs[0].ast)?.split('.')[0] ?? '');
    if (names.some((name) => isListed(name, 'testing'))) return true;
  }
  return false;
}
