// The files that `chariot check` passes over without being told to, and the notes that say so.
import { resolve } from 'node:path';
import type { Derivation } from '../../loader/provenance.js';
import type { Workspace } from '../../loader/workspace.js';
import { countOf } from '../../render/summary.js';

type Reason = Derivation | 'node_modules';

const DERIVATIONS: readonly Derivation[] = ['built', 'minified', 'vendored'];

export class SkippedFiles {
  readonly #workspace: Workspace;
  /** By absolute path. */
  readonly #skipped = new Map<string, { readonly file: string; readonly reason: Reason }>();

  constructor(workspace: Workspace) {
    this.#workspace = workspace;
  }

  /** The files of one argument that are to be checked. Only those that `applies` to can go. */
  sift(
    files: readonly string[],
    folder: string,
    applies: (file: string) => boolean,
  ): readonly string[] {
    const kept = files.filter((file) => {
      const reason = applies(file) && this.#workspace.derivationOf(file, folder);
      if (reason) this.#skipped.set(resolve(file), { file, reason });
      return !reason;
    });
    // An argument that has nothing else names these very files.
    return kept.length > 0 ? kept : files;
  }

  addInNodeModules(files: readonly string[]): void {
    for (const file of files) this.#skipped.set(resolve(file), { file, reason: 'node_modules' });
  }

  /** What one argument skipped, another may have named. */
  notes(isChecked: (absolutePath: string) => boolean): string[] {
    const skipped = [...this.#skipped].filter(([path]) => !isChecked(path)).map(([, each]) => each);
    const filesOf = (reason: Reason): string[] =>
      skipped.filter((each) => each.reason === reason).map(({ file }) => file);
    const notes = DERIVATIONS.flatMap((reason) => {
      const files = filesOf(reason);
      return files.length > 0 ? noteOn(files, `${reason} file`, '', 'a file') : [];
    });
    const tracked = filesOf('node_modules');
    if (tracked.length > 0)
      notes.push(noteOn(tracked, 'tracked file', ' under node_modules', 'that folder'));
    return notes;
  }
}

function noteOn(files: readonly string[], noun: string, place: string, remedy: string): string {
  const example = files.length > 1 ? `such as ${files[0]}` : files[0];
  return `skipped ${countOf(files.length, noun)}${place} (${example}); name ${remedy} to check it`;
}
