// "Why is this line relevant?": the chain from a line to the criterion, as a list to walk along.
import {
  Range,
  TextEditorRevealType,
  ThemeColor,
  window,
  type Position,
  type QuickPickItem,
  type TextEditor,
} from 'vscode';
import type { Client } from './client.js';
import { isCurrent, type Focus, type FocusMode } from './focus-mode.js';
import { moveCursor, rangeOf } from './ranges.js';
import { firstKeptOn, sayNoFocus } from './relevant-lines.js';

interface Stop extends QuickPickItem {
  readonly position: Position;
}

export async function explainLine(mode: FocusMode, client: Client): Promise<void> {
  const focus = await mode.settledFocus();
  const { editor } = mode;
  if (!editor || !focus) return sayNoFocus();
  const subject = plain(focus.subject);
  const line = await lineToExplain(editor, focus);
  if (line === undefined) return;
  const chain = await client.why(focus.criterion, { direction: focus.direction, line });
  if (!chain || !isCurrent(focus)) return;
  if (chain.length === 0)
    return void window.showInformationMessage(`Line ${line + 1} is not relevant to ${subject}.`);
  const stops = chain.map(({ range, phrase }) => ({
    ...stopAt(editor, rangeOf(range).start),
    detail: phrase === null ? `$(pinned) ${subject}` : `$(arrow-down) ${plain(phrase)}`,
  }));
  const chosen = await pick(editor, `Why line ${line + 1} is relevant to ${subject}`, stops);
  if (!chosen || !isCurrent(focus)) return;
  mode.pin(focus);
  moveCursor(editor, chosen.position);
}

/**
 * Without a mark the cursor is on the criterion, which needs no reason, so the reader chooses a
 * line.
 */
async function lineToExplain(editor: TextEditor, focus: Focus): Promise<number | undefined> {
  const { line } = editor.selection.active;
  if (line !== focus.criterion.position.line) return line;
  const stops = focus.lines
    .filter((each) => each !== line && hasWord(editor.document.lineAt(each).text))
    .map((each) => stopAt(editor, firstKeptOn(each, focus)));
  if (stops.length === 0) return line;
  const nearest = stops.findLast(({ position }) => position.line < line);
  const title = `Which line? Choose one that is relevant to ${plain(focus.subject)}`;
  const chosen = await pick(editor, title, stops, nearest);
  return chosen?.position.line;
}

/** Shows each stop in the editor as the reader passes it, and leaves the cursor where it is. */
async function pick(
  editor: TextEditor,
  title: string,
  stops: Stop[],
  first = stops[0],
): Promise<Stop | undefined> {
  const highlight = window.createTextEditorDecorationType({
    isWholeLine: true,
    backgroundColor: new ThemeColor('editor.findMatchHighlightBackground'),
  });
  const list = window.createQuickPick<Stop>();
  list.title = title;
  list.placeholder = 'Type to filter by code or line number';
  list.items = stops;
  list.activeItems = [first];
  const preview = (active: readonly Stop[]): void => {
    const ranges = active.map(({ position }) => new Range(position, position));
    editor.setDecorations(highlight, ranges);
    if (ranges.length > 0) editor.revealRange(ranges[0], TextEditorRevealType.InCenter);
  };
  list.onDidChangeActive(preview);
  preview([first]);
  const chosen = await new Promise<Stop | undefined>((resolve) => {
    list.onDidAccept(() => resolve(list.selectedItems[0]));
    list.onDidHide(() => resolve(undefined));
    list.show();
  });
  list.dispose();
  highlight.dispose();
  if (!chosen) editor.revealRange(editor.selection, TextEditorRevealType.InCenterIfOutsideViewport);
  return chosen;
}

function stopAt({ document }: TextEditor, position: Position): Stop {
  // In a label, `$(name)` would become an icon.
  const code = document
    .lineAt(position)
    .text.trim()
    .replace(/\$\([\w~-]+\)/g, '\\$&');
  return { position, label: `${position.line + 1}: ${code}` };
}

const hasWord = (text: string): boolean => /[\p{L}\d_$]/u.test(text);

const plain = (text: string): string => text.replaceAll('`', '');
