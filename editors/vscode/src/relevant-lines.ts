// The commands that move the cursor to the next or previous line that the focus keeps.
import { Position, window } from 'vscode';
import type { Focus, FocusMode } from './focus-mode.js';
import { moveCursor, rangeOf } from './ranges.js';

/** Wraps around at the ends. */
export async function goToRelevantLine(mode: FocusMode, way: 'next' | 'previous'): Promise<void> {
  const focus = await mode.settledFocus();
  const { editor } = mode;
  if (!editor || !focus?.lines.length) return sayNoFocus();
  const { lines } = focus;
  const from = editor.selection.active.line;
  const line =
    way === 'next'
      ? (lines.find((each) => each > from) ?? lines[0])
      : (lines.findLast((each) => each < from) ?? lines[lines.length - 1]);
  mode.pin(focus);
  moveCursor(editor, firstKeptOn(line, focus));
}

export function firstKeptOn(line: number, { ranges, criterion }: Focus): Position {
  const indented = new Position(
    line,
    criterion.document.lineAt(line).firstNonWhitespaceCharacterIndex,
  );
  const kept = ranges.map(rangeOf).find(({ end }) => end.isAfter(indented));
  return kept?.start.line === line && kept.start.isAfter(indented) ? kept.start : indented;
}

export function sayNoFocus(): void {
  void window.showInformationMessage(
    'Nothing is in focus. Put the cursor on a value, in code that parses.',
  );
}
