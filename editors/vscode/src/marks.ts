// Each document may have a mark, which pins the criterion and moves with the text.
import {
  DecorationRangeBehavior,
  Disposable,
  OverviewRulerLane,
  Range,
  ThemeColor,
  window,
  workspace,
  type Position,
  type TextDocument,
  type TextDocumentChangeEvent,
} from 'vscode';

export class Marks {
  readonly #offsets = new Map<TextDocument, number>();
  readonly #style = window.createTextEditorDecorationType({
    fontWeight: 'bold',
    outline: '1px solid',
    outlineColor: new ThemeColor('focusBorder'),
    backgroundColor: new ThemeColor('editor.wordHighlightStrongBackground'),
    overviewRulerColor: new ThemeColor('focusBorder'),
    overviewRulerLane: OverviewRulerLane.Full,
    rangeBehavior: DecorationRangeBehavior.ClosedClosed,
  });
  readonly #listeners = Disposable.from(
    window.onDidChangeVisibleTextEditors(() => this.#paint()),
    workspace.onDidCloseTextDocument((document) => this.clear(document)),
  );

  positionIn(document: TextDocument): Position | null {
    const offset = this.#offsets.get(document);
    return offset === undefined ? null : document.positionAt(offset);
  }

  set(document: TextDocument, position: Position): void {
    this.#offsets.set(document, document.offsetAt(position));
    this.#paint();
  }

  clear(document: TextDocument): void {
    if (this.#offsets.delete(document)) this.#paint();
  }

  clearAll(): void {
    this.#offsets.clear();
    this.#paint();
  }

  /** A mark goes with the text around it, if that is deleted. */
  follow({ document, contentChanges }: TextDocumentChangeEvent): void {
    let offset = this.#offsets.get(document);
    if (offset === undefined) return;
    for (const { rangeOffset, rangeLength, text } of contentChanges) {
      if (rangeOffset + rangeLength <= offset) offset += text.length - rangeLength;
      else if (rangeOffset < offset || (rangeOffset === offset && text === ''))
        return this.clear(document);
    }
    this.set(document, document.positionAt(offset));
  }

  dispose(): void {
    this.#listeners.dispose();
    this.#style.dispose();
  }

  #paint(): void {
    for (const editor of window.visibleTextEditors) {
      const position = this.positionIn(editor.document);
      editor.setDecorations(this.#style, position ? [wordAt(editor.document, position)] : []);
    }
  }
}

/** Between words it is the line's code, so that a mark can always be seen. */
function wordAt(document: TextDocument, position: Position): Range {
  const { range, firstNonWhitespaceCharacterIndex } = document.lineAt(position);
  return (
    document.getWordRangeAtPosition(position) ??
    new Range(position.with({ character: firstNonWhitespaceCharacterIndex }), range.end)
  );
}
