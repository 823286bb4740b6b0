// Converts the protocol's ranges to those of VS Code, and moves the cursor.
import { Range, Selection, TextEditorRevealType, type Position, type TextEditor } from 'vscode';
import type { Range as ProtocolRange } from 'vscode-languageserver';

export const rangeOf = ({ start, end }: ProtocolRange): Range =>
  new Range(start.line, start.character, end.line, end.character);

export function moveCursor(editor: TextEditor, position: Position): void {
  editor.selection = new Selection(position, position);
  editor.revealRange(editor.selection, TextEditorRevealType.InCenterIfOutsideViewport);
}
