// The state of focus mode: which editor, criterion and direction, and the server's answer for them.
import {
  CancellationTokenSource,
  Disposable,
  EventEmitter,
  window,
  workspace,
  type TextEditor,
} from 'vscode';
import type { FocusDirection, FocusResult } from '../../../src/lsp/protocol.js';
import type { Client, Place } from './client.js';
import { isSupported } from './languages.js';
import { Marks } from './marks.js';

export interface Focus extends FocusResult {
  readonly criterion: Place;
  readonly direction: FocusDirection;
  /** The document's version. The positions are valid only for that version. */
  readonly version: number;
}

export class FocusMode {
  readonly #client: Client;
  readonly #marks = new Marks();
  readonly #settled = new EventEmitter<void>();
  readonly #listeners: Disposable;
  #editor: TextEditor | null = null;
  #isOn = false;
  #direction: FocusDirection = 'backward';
  #focus: Focus | null = null;
  #request: { cancellation: CancellationTokenSource; done: Promise<void> } | null = null;

  /**
   * Fires once the focus is up to date with the cursor, the text and the state, also while the mode
   * is off.
   */
  readonly onDidSettle = this.#settled.event;

  constructor(client: Client) {
    this.#client = client;
    this.#listeners = Disposable.from(
      window.onDidChangeActiveTextEditor(() => this.#chooseEditor()),
      window.onDidChangeVisibleTextEditors(() => this.#chooseEditor()),
      // A change of language reopens the document.
      workspace.onDidOpenTextDocument((document) => {
        if (document === window.activeTextEditor?.document) this.#chooseEditor();
      }),
      window.onDidChangeTextEditorSelection(({ textEditor }) => {
        if (textEditor !== this.#editor) return;
        if (!this.isMarked) this.#refresh();
        else if (!this.#request) this.#settled.fire();
      }),
      workspace.onDidChangeTextDocument((event) => {
        if (event.contentChanges.length === 0) return;
        this.#marks.follow(event);
        if (event.document === this.#editor?.document) this.#refresh();
      }),
    );
    this.#chooseEditor();
  }

  get editor(): TextEditor | null {
    return this.#editor;
  }

  get isOn(): boolean {
    return this.#isOn;
  }

  get isMarked(): boolean {
    return this.#editor !== null && this.#marks.positionIn(this.#editor.document) !== null;
  }

  get direction(): FocusDirection {
    return this.#direction;
  }

  get focus(): Focus | null {
    return this.#focus && isCurrent(this.#focus) ? this.#focus : null;
  }

  toggle(): void {
    this.#isOn = !this.#isOn;
    this.#marks.clearAll();
    this.#refresh();
  }

  toggleMark(): void {
    if (!this.#editor) return;
    const { document, selection } = this.#editor;
    if (this.isMarked) this.#marks.clear(document);
    else this.#marks.set(document, selection.active);
    this.#turnOn();
  }

  setDirection(direction: FocusDirection): void {
    this.#direction = direction;
    this.#turnOn();
  }

  /** Turns the mode on, and waits for the answer. */
  async settledFocus(): Promise<Focus | null> {
    if (!this.#isOn) this.#turnOn();
    while (this.#request) await this.#request.done;
    return this.focus;
  }

  /** For commands that move the cursor, which would otherwise take the criterion along. */
  pin({ criterion }: Focus): void {
    this.#marks.set(criterion.document, criterion.position);
    this.#settled.fire();
  }

  dispose(): void {
    this.#request?.cancellation.cancel();
    Disposable.from(this.#listeners, this.#marks, this.#settled).dispose();
  }

  #turnOn(): void {
    this.#isOn = true;
    this.#refresh();
  }

  /** While the graph or a panel has the keyboard, the code beside it stays in focus. */
  #chooseEditor(): void {
    const editor = [window.activeTextEditor, this.#editor].find(
      (each) => each && window.visibleTextEditors.includes(each) && isSupported(each.document),
    );
    this.#editor = editor ?? null;
    this.#refresh();
  }

  #refresh(): void {
    this.#request?.cancellation.cancel();
    if (!this.#isOn || !this.#editor) return this.#settle(null);
    const { document, selection } = this.#editor;
    const criterion = { document, position: this.#marks.positionIn(document) ?? selection.active };
    const question = { criterion, direction: this.#direction, version: document.version };
    const cancellation = new CancellationTokenSource();
    const { token } = cancellation;
    // The client has to hear of an edit first, and its listener may come after ours.
    const done = Promise.resolve().then(async () => {
      if (token.isCancellationRequested) return;
      const result = await this.#client.focus(criterion, { direction: question.direction }, token);
      if (!token.isCancellationRequested) this.#settle(result && { ...result, ...question });
    });
    this.#request = { cancellation, done };
  }

  #settle(focus: Focus | null): void {
    this.#request = null;
    this.#focus = focus;
    this.#settled.fire();
  }
}

export const isCurrent = ({ criterion, version }: Focus): boolean =>
  criterion.document.version === version;
