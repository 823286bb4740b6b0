// One text of a document, with its analysis. JavaScript knows more line endings than the protocol
// does, so positions are converted by offset.
import type { Position as EditorPosition, Range as EditorRange } from 'vscode-languageserver';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { Analysis } from '../api/analysis.js';
import type { FindingOptions } from '../api/options.js';
import type { FullFinding } from '../checks/catalogue.js';
import { parseInput, type Input } from '../syntax/source/input.js';
import type { Linked } from './linked.js';

export interface FindingRequest {
  readonly options: FindingOptions;
  /** With null, the document is a project by itself. */
  readonly linked: Linked | null;
}

export class Snapshot {
  readonly document: TextDocument;
  readonly input: Input;
  #latest: { key: string; findings: FullFinding[] } | undefined;
  #outcome: { analysis: Analysis } | { error: unknown } | undefined;

  constructor(uri: string, input: Input) {
    this.input = input;
    this.document = TextDocument.create(uri, '', 0, input.source);
  }

  /**
   * A failure is kept too, so that a text which does not parse is not tried at each move of the
   * cursor.
   */
  get analysis(): Analysis {
    try {
      this.#outcome ??= { analysis: new Analysis(parseInput(this.input)) };
    } catch (error) {
      this.#outcome = { error };
    }
    if ('error' in this.#outcome) throw this.#outcome.error;
    return this.#outcome.analysis;
  }

  isOf({ name, source, sourceType }: Input): boolean {
    const { input } = this;
    return name === input.name && sourceType === input.sourceType && source === input.source;
  }

  findings({ options, linked }: FindingRequest): FullFinding[] {
    const key = JSON.stringify([options, linked?.hash]);
    if (this.#latest?.key !== key) {
      const findings = this.analysis.fullFindings(options, () => linked?.links ?? null);
      this.#latest = { key, findings };
    }
    return this.#latest.findings;
  }

  /** The line and column that the analysis gives an offset. */
  pointAt(offset: number): { line: number; column: number } {
    const { line, column } = this.analysis.file.text.lines.range(offset, offset);
    return { line, column };
  }

  /** The analysis's number for a line of the editor's. */
  lineFor(line: number): number {
    return this.pointAt(this.offsetAt({ line, character: 0 })).line;
  }

  /** The editor's number for a line of the analysis's. */
  editorLineFor(line: number): number {
    return this.document.positionAt(this.analysis.file.text.lines.startOf(line)).line;
  }

  offsetAt(position: EditorPosition): number {
    return this.document.offsetAt(position);
  }

  rangeOf({ start, end }: { start: number; end: number }): EditorRange {
    return { start: this.document.positionAt(start), end: this.document.positionAt(end) };
  }
}
