// One file of a program, and the files that its specifiers lead to. The host reads and resolves;
// from here on there is no I/O.
import { LoweredFile } from '../cfg/lowered-file.js';
import type { SourceFile } from '../syntax/source/source-file.js';

/**
 * What a specifier leads to. Node's own modules are 'builtin'. Any other code that is out of sight
 * is 'external'.
 */
export type Target = Module | 'builtin' | 'external';

export interface ModuleFacts {
  /** As the user would type it: from the working folder, with `/` between its names. */
  readonly path: string;
  /** For a JSON file, a CommonJS program that exports its value. */
  readonly source: SourceFile;
  /** The text of a JSON file, which is kept whole or not at all. */
  readonly json?: string;
  /**
   * False if its package says, by `sideEffects`, that loading it does nothing but define its
   * exports.
   */
  readonly hasSideEffects: boolean;
}

export class Module {
  readonly path: string;
  readonly file: LoweredFile;
  readonly json: string | null;
  readonly hasSideEffects: boolean;
  /**
   * By specifier: those of `import`, `export … from` and `import()`. An import of types alone may
   * have none.
   */
  readonly imported = new Map<string, Target>();
  /** By specifier: those of `require()` and `import … = require()`. */
  readonly required = new Map<string, Target>();

  constructor({ path, source, json, hasSideEffects }: ModuleFacts) {
    this.path = path;
    this.file = new LoweredFile(source, true);
    this.json = json ?? null;
    this.hasSideEffects = hasSideEffects;
  }

  get isCommonJs(): boolean {
    return this.file.source.sourceType !== 'module';
  }
}
