// Fades the code that is outside the current focus, using editor decorations.
import {
  DecorationRangeBehavior,
  Disposable,
  window,
  workspace,
  type Range,
  type TextDocument,
  type TextEditorDecorationType,
} from 'vscode';
import type { FocusResult } from '../../../src/lsp/protocol.js';
import type { Focus, FocusMode } from './focus-mode.js';
import { rangeOf } from './ranges.js';

/**
 * A blank line or a half-typed statement has no focus. The last fading stays this long, to avoid
 * flicker, and VS Code moves it with the text.
 */
const GRACE_MS = 500;

export class Fading {
  readonly #mode: FocusMode;
  readonly #listeners: Disposable;
  #style = fadedStyle();
  #painted: Focus | null = null;
  #grace: ReturnType<typeof setTimeout> | undefined;

  constructor(mode: FocusMode) {
    this.#mode = mode;
    this.#listeners = Disposable.from(
      mode.onDidSettle(() => this.#update()),
      workspace.onDidChangeConfiguration((event) => {
        if (event.affectsConfiguration('chariot.fadedOpacity')) this.#restyle();
      }),
    );
  }

  dispose(): void {
    clearTimeout(this.#grace);
    this.#listeners.dispose();
    this.#style.dispose();
  }

  #update(): void {
    const { focus, isOn, editor } = this.#mode;
    clearTimeout(this.#grace);
    if (focus === this.#painted) return;
    if (!focus && isOn && editor?.document === this.#painted?.criterion.document)
      this.#grace = setTimeout(() => this.#paint(null), GRACE_MS);
    else this.#paint(focus);
  }

  #restyle(): void {
    const old = this.#style;
    this.#style = fadedStyle();
    this.#paint(this.#mode.focus);
    old.dispose();
  }

  #paint(focus: Focus | null): void {
    this.#painted = focus;
    const isFocused = (document: TextDocument): boolean => document === focus?.criterion.document;
    const gaps = focus ? gapsOf(focus) : [];
    for (const editor of window.visibleTextEditors)
      editor.setDecorations(this.#style, isFocused(editor.document) ? gaps : []);
  }
}

function fadedStyle(): TextEditorDecorationType {
  const opacity = workspace.getConfiguration('chariot').get<unknown>('fadedOpacity');
  return window.createTextEditorDecorationType({
    // This becomes CSS, and may come from an untrusted workspace.
    opacity: String(Number(opacity)),
    rangeBehavior: DecorationRangeBehavior.ClosedClosed,
  });
}

function gapsOf({ extent, ranges }: FocusResult): Range[] {
  const starts = [extent.start, ...ranges.map(({ end }) => end)];
  const ends = [...ranges.map(({ start }) => start), extent.end];
  return starts
    .map((start, index) => rangeOf({ start, end: ends[index] }))
    .filter(({ isEmpty }) => !isEmpty);
}
