// The server runs in the extension host, because on the web only the host may start the analysis
// thread.
import {
  CancellationTokenSource,
  Uri,
  workspace,
  type CancellationToken,
  type Position,
  type TextDocument,
} from 'vscode';
import {
  BaseLanguageClient,
  BrowserMessageReader,
  BrowserMessageWriter,
  type MessageTransports,
} from 'vscode-languageclient/browser';
import { createConnection } from 'vscode-languageserver/browser';
import type { Host } from '../../../src/lsp/host.js';
import {
  FOCUS,
  GRAPH,
  WHY,
  type FocusParams,
  type FocusResult,
  type GraphParams,
  type GraphResult,
  type ServerSettings,
  type WhyLink,
  type WhyParams,
} from '../../../src/lsp/protocol.js';
import { serve } from '../../../src/lsp/server.js';
import { LANGUAGES } from './languages.js';

export interface Place {
  readonly document: TextDocument;
  readonly position: Position;
}

type Options<Params> = Omit<Params, 'textDocument' | 'position'>;

export type Threads = Omit<Host, 'readFile'>;

export class Client extends BaseLanguageClient {
  readonly #host: Host;
  #channel: MessageChannel | null = null;

  constructor(threads: Threads) {
    super('chariot', 'Chariot Flow', {
      documentSelector: LANGUAGES.map((language) => ({ language })),
      initializationOptions: (): ServerSettings => ({
        findings: workspace.getConfiguration('chariot').get('findings', true),
      }),
      synchronize: { configurationSection: 'chariot' },
      middleware: {
        // Nobody can fix a read-only copy, such as the old side of a diff.
        handleDiagnostics: (uri, diagnostics, next) =>
          next(uri, workspace.fs.isWritableFileSystem(uri.scheme) === false ? [] : diagnostics),
      },
    });
    this.#host = { ...threads, readFile };
  }

  focus(
    place: Place,
    options: Options<FocusParams>,
    token: CancellationToken,
  ): Promise<FocusResult | null> {
    return this.#ask(FOCUS, place, options, token);
  }

  why(place: Place, options: Options<WhyParams>): Promise<WhyLink[] | null> {
    return this.#ask(WHY, place, options, new CancellationTokenSource().token);
  }

  graph(
    place: Place,
    options: Options<GraphParams>,
    token: CancellationToken,
  ): Promise<GraphResult | null> {
    return this.#ask(GRAPH, place, options, token);
  }

  override async stop(timeout?: number): Promise<void> {
    await super.stop(timeout);
    this.#channel?.port1.close();
  }

  protected override createMessageTransports(): Promise<MessageTransports> {
    this.#channel = new MessageChannel();
    const { reader, writer } = transportsOf(this.#channel.port2);
    serve(createConnection(reader, writer), this.#host);
    return Promise.resolve(transportsOf(this.#channel.port1));
  }

  /** Null also if the text has changed since, so that no caller sees stale positions. */
  async #ask<Result>(
    method: string,
    { document, position }: Place,
    options: object,
    token: CancellationToken,
  ): Promise<Result | null> {
    const { version } = document;
    const params = {
      ...this.code2ProtocolConverter.asTextDocumentPositionParams(document, position),
      ...options,
    };
    try {
      const result = await this.sendRequest<Result | null>(method, params, token);
      return document.version === version ? result : null;
    } catch (error) {
      if (!token.isCancellationRequested) this.error(`${method} failed.`, error, false);
      return null;
    }
  }
}

const transportsOf = (port: MessagePort): MessageTransports => ({
  reader: new BrowserMessageReader(port),
  writer: new BrowserMessageWriter(port),
});

async function readFile(uri: string): Promise<string | null> {
  try {
    return new TextDecoder().decode(await workspace.fs.readFile(Uri.parse(uri)));
  } catch {
    return null;
  }
}
