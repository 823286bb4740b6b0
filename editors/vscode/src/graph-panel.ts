// The graph of the function at the cursor, beside the code.
import {
  CancellationTokenSource,
  Uri,
  ViewColumn,
  window,
  type Disposable,
  type WebviewPanel,
} from 'vscode';
import type { Client, Place } from './client.js';
import type { FocusMode } from './focus-mode.js';
import { graphPage } from './graph-page.js';
import { moveCursor, rangeOf } from './ranges.js';
import type { FromPage, GraphKind, ToPage } from './webview/messages.js';

/** A layout takes the thread that focus needs, so it waits for the cursor to rest. */
const REST_MS = 120;
/** A half-typed statement does not blank the graph at once. */
const GRACE_MS = 1000;

interface Shown extends Place {
  readonly version: number;
  readonly opened: readonly number[];
  readonly json: string;
}

export class GraphPanel {
  readonly #mode: FocusMode;
  readonly #client: Client;
  readonly #folder: Uri;
  readonly #listener: Disposable;
  #panel: WebviewPanel | null = null;
  #graph: GraphKind = 'cfg';
  #shown: Shown | null = null;
  #timer: ReturnType<typeof setTimeout> | undefined;
  #cancellation: CancellationTokenSource | null = null;

  constructor(mode: FocusMode, client: Client, extensionUri: Uri) {
    this.#mode = mode;
    this.#client = client;
    this.#folder = Uri.joinPath(extensionUri, 'dist');
    this.#listener = mode.onDidSettle(() => {
      this.#cancel();
      if (this.#panel?.visible) this.#timer = setTimeout(() => void this.#draw(), REST_MS);
    });
  }

  open(): void {
    if (this.#panel)
      return this.#panel.reveal(this.#panel.visible ? undefined : ViewColumn.Beside, true);
    const panel = window.createWebviewPanel(
      'chariot.graph',
      'Function Graph',
      { viewColumn: ViewColumn.Beside, preserveFocus: true },
      { enableScripts: true, enableForms: false, localResourceRoots: [this.#folder] },
    );
    panel.webview.onDidReceiveMessage((message: FromPage) => void this.#receive(message));
    panel.onDidDispose(() => {
      this.#cancel();
      this.#panel = this.#shown = null;
    });
    panel.webview.html = graphPage(panel.webview, this.#folder);
    this.#panel = panel;
  }

  dispose(): void {
    this.#listener.dispose();
    this.#panel?.dispose();
  }

  #receive(message: FromPage): Promise<void> {
    switch (message.type) {
      case 'select':
        return this.#goTo(message.offset);
      case 'openFold':
        return this.#draw(message.id);
      case 'chooseGraph':
        this.#graph = message.graph;
        this.#shown = null;
        return this.#draw();
      case 'ready':
        this.#shown = null;
        return this.#draw();
    }
  }

  async #goTo(offset: number): Promise<void> {
    const { editor } = this.#mode;
    if (!editor || editor.document !== this.#shown?.document) return;
    const { document, viewColumn } = editor;
    if (document.version !== this.#shown.version) return;
    moveCursor(editor, document.positionAt(offset));
    await window.showTextDocument(document, viewColumn);
  }

  async #draw(foldToOpen?: number): Promise<void> {
    this.#cancel();
    const { editor, focus } = this.#mode;
    if (!editor) return this.#blank();
    const { document } = editor;
    const place = { document, position: editor.selection.active, version: document.version };
    const opened = this.#foldsAt(place, foldToOpen);
    const { token } = (this.#cancellation = new CancellationTokenSource());
    // A mark in another function says nothing of this one.
    const isInFocus = focus && rangeOf(focus.extent).contains(place.position);
    const options = { graph: this.#graph, opened, keptLines: isInFocus ? focus.lines : undefined };
    const picture = await this.#client.graph(place, options, token);
    if (token.isCancellationRequested) return;
    if (!picture) {
      this.#timer = setTimeout(
        () => this.#blank(),
        this.#shown?.document === document ? GRACE_MS : 0,
      );
      return;
    }
    const json = JSON.stringify(picture);
    // Showing the same picture again would undo the reader's panning.
    if (json !== this.#shown?.json) this.#post(picture);
    this.#shown = { ...place, opened, json };
  }

  /** Folds are numbered for one position in one text. */
  #foldsAt({ document, position }: Place, foldToOpen?: number): readonly number[] {
    const shown = this.#shown;
    const isSame =
      shown?.document === document &&
      shown.version === document.version &&
      shown.position.isEqual(position);
    if (!isSame) return [];
    return foldToOpen === undefined ? shown.opened : [...shown.opened, foldToOpen];
  }

  #blank(): void {
    this.#shown = null;
    this.#post(null);
  }

  #post(picture: ToPage['picture']): void {
    void this.#panel?.webview.postMessage({ graph: this.#graph, picture } satisfies ToPage);
  }

  #cancel(): void {
    clearTimeout(this.#timer);
    this.#cancellation?.cancel();
  }
}
