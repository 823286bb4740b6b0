// This file holds what the modular analysis of any one function knows of the rest of its file. It
// needs the lowered file, and is shared by all the functions of that file.
import type { LoweredFile } from '../../cfg/lowered-file.js';
import type { Node } from '../../syntax/tree/ast.js';
import { DeclaredTypes } from '../../syntax/typescript/declared-types.js';
import { purityTest } from '../model/purity.js';
import { Callees } from './callees.js';
import { Summaries } from './summaries.js';

export class RestOfFile {
  readonly file: LoweredFile;
  readonly types: DeclaredTypes;
  readonly callees: Callees;
  readonly summaries = new Summaries(this);
  readonly isDeclaredPure: (call: Node) => boolean;

  constructor(file: LoweredFile, pure: readonly string[]) {
    this.file = file;
    this.types = new DeclaredTypes(file.source.program);
    this.callees = new Callees(file);
    this.isDeclaredPure = purityTest(file.source, pure);
  }
}
