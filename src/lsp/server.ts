// The language server. This thread only keeps the documents and routes the questions, so it can
// always answer.
import {
  CodeActionKind,
  DidChangeWatchedFilesNotification,
  ErrorCodes,
  LSPErrorCodes,
  ResponseError,
  TextDocuments,
  TextDocumentSyncKind,
  type CancellationToken,
  type ClientCapabilities,
  type CodeAction,
  type CodeActionParams,
  type Connection,
  type InitializeParams,
  type InitializeResult,
} from 'vscode-languageserver';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { version } from '../api/version.js';
import type { AnswerTo, DetailsOf, Question } from './analyser.js';
import { DocumentLinks } from './document-links.js';
import type { Host } from './host.js';
import { PROJECT_FILES, Projects, SOURCE_FILE, type Project } from './projects.js';
import {
  DIRECTIONS,
  FOCUS,
  GRAPH,
  WHY,
  type FocusParams,
  type GraphParams,
  type ServerSettings,
  type WhyParams,
} from './protocol.js';
import { Publisher } from './publisher.js';
import { Scheduler } from './scheduler.js';

/** Besides the files that say how a document is checked, the index reads these. */
const INDEXED_FILES = [
  '**/*.{js,jsx,mjs,cjs,ts,tsx,mts,cts,vue,svelte}',
  '**/{tsconfig,jsconfig}*.json',
  '**/{.gitignore,.gitattributes,pnpm-workspace.yaml}',
];

export function serve(connection: Connection, host: Host): void {
  new Server(connection, host).listen();
}

class Server {
  readonly #connection: Connection;
  readonly #documents = new TextDocuments(TextDocument);
  readonly #projects: Projects;
  readonly #scheduler: Scheduler;
  readonly #links: DocumentLinks;
  readonly #publisher: Publisher;
  readonly #hasIndex: boolean;
  #client: ClientCapabilities = {};

  constructor(connection: Connection, host: Host) {
    this.#connection = connection;
    this.#projects = new Projects(host);
    this.#scheduler = new Scheduler(host);
    this.#hasIndex = host.startIndexThread !== undefined;
    this.#links = new DocumentLinks(host, {
      onChange: (uri) => this.#publisher.update(this.#documents.get(uri)!),
      onProblem: (message) => connection.console.warn(message),
    });
    this.#publisher = new Publisher(
      connection,
      this.#documents,
      this.#projects,
      this.#scheduler,
      this.#links,
    );
  }

  listen(): void {
    const connection = this.#connection;
    connection.onInitialize((params) => this.#initialize(params));
    connection.onInitialized(() => this.#watchProjectFiles());
    connection.onShutdown(() => {
      this.#scheduler.close();
      this.#links.close();
    });
    connection.onDidChangeConfiguration(({ settings }) => {
      this.#configure((settings as { chariot?: ServerSettings } | null)?.chariot);
      this.#reload();
    });
    connection.onDidChangeWatchedFiles(({ changes }) => {
      // A source file matters only through the links, and a build may write thousands.
      if (changes?.length > 0 && changes.every(({ uri }) => SOURCE_FILE.test(uri)))
        this.#links.noteDiskChange();
      else this.#reload();
    });
    this.#followDocuments();
    this.#answerQuestions();
    connection.listen();
  }

  #initialize(params: InitializeParams): InitializeResult {
    this.#client = params.capabilities ?? {};
    this.#projects.root = params.workspaceFolders?.[0]?.uri ?? params.rootUri ?? null;
    this.#links.root = this.#projects.root;
    this.#configure(params.initializationOptions as ServerSettings | null);
    return {
      serverInfo: { name: 'chariot', version },
      capabilities: {
        positionEncoding: 'utf-16',
        textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental, save: true },
        hoverProvider: true,
        codeActionProvider: { codeActionKinds: [CodeActionKind.QuickFix] },
      },
    };
  }

  #configure(settings: ServerSettings | null | undefined): void {
    if (typeof settings?.findings === 'boolean') this.#publisher.isOn = settings.findings;
  }

  get #isWatching(): boolean {
    return this.#client.workspace?.didChangeWatchedFiles?.dynamicRegistration === true;
  }

  #watchProjectFiles(): void {
    if (!this.#isWatching) return;
    const watchers = [
      ...PROJECT_FILES.map((name) => `**/${name}`),
      ...(this.#hasIndex ? INDEXED_FILES : []),
    ].map((globPattern) => ({ globPattern }));
    this.#connection.client
      .register(DidChangeWatchedFilesNotification.type, { watchers })
      .catch((error: unknown) => this.#connection.console.warn(String(error)));
  }

  #reload(): void {
    this.#projects.clear();
    this.#links.retry();
    this.#links.noteDiskChange();
    this.#publisher.updateAll();
  }

  #followDocuments(): void {
    const documents = this.#documents;
    // A client watches only its workspace, and some watch nothing.
    documents.onDidOpen(() => {
      this.#projects.clear();
      this.#links.noteDiskChange();
    });
    documents.onDidSave(() => this.#reload());
    documents.onDidChangeContent(({ document }) => {
      if (!this.#isWatching) this.#projects.clear();
      this.#scheduler.cancel(document.uri);
      this.#links.setText(document.uri, document.getText());
      this.#publisher.update(document);
    });
    documents.onDidClose(({ document: { uri } }) => {
      this.#publisher.forget(uri);
      this.#scheduler.forget(uri);
      this.#links.setText(uri, null);
    });
    documents.listen(this.#connection);
  }

  #answerQuestions(): void {
    const connection = this.#connection;
    connection.onHover(({ textDocument, position }, token) =>
      this.#ask(textDocument.uri, 'hover', () => position, token),
    );
    connection.onCodeAction((params, token) => this.#codeActions(params, token));
    connection.onRequest(FOCUS, (params: FocusParams, token: CancellationToken) =>
      this.#ask(
        checkedUriOf(params),
        'focus',
        ({ config: { pure } }) => ({ ...params, pure }),
        token,
      ),
    );
    connection.onRequest(WHY, (params: WhyParams, token: CancellationToken) => {
      const uri = checkedUriOf(params);
      if (!isCount(params.line)) throw invalid('line must be a whole number from 0');
      return this.#ask(uri, 'why', ({ config: { pure } }) => ({ ...params, pure }), token);
    });
    connection.onRequest(GRAPH, (params: GraphParams, token: CancellationToken) =>
      this.#ask(checkedUriOf(params), 'graph', () => params, token),
    );
  }

  async #codeActions(
    { textDocument: { uri }, range, context }: CodeActionParams,
    token: CancellationToken,
  ): Promise<CodeAction[]> {
    if (context?.only?.includes(CodeActionKind.QuickFix) === false) return [];
    const version = this.#documents.get(uri)?.version ?? null;
    const detailsFor = (project: Project): DetailsOf<'fixes'> | null => {
      const options = this.#publisher.optionsFor(project);
      return options && { range, options, linked: this.#links.knownOf(uri) };
    };
    const fixes = (await this.#ask(uri, 'fixes', detailsFor, token)) ?? [];
    return fixes.map(({ title, diagnostic, edits }) => ({
      title,
      kind: CodeActionKind.QuickFix,
      diagnostics: [diagnostic],
      // With a version, the client refuses the edit if the text has moved on.
      edit: this.#client.workspace?.workspaceEdit?.documentChanges
        ? { documentChanges: [{ textDocument: { uri, version }, edits }] }
        : { changes: { [uri]: edits } },
    }));
  }

  async #ask<Name extends Question>(
    uri: string,
    question: Name,
    detailsFor: (project: Project) => DetailsOf<Name> | null,
    token: CancellationToken,
  ): Promise<AnswerTo<Name> | null> {
    const document = this.#documents.get(uri);
    if (!document) return null;
    const source = document.getText();
    const isCurrent = (): boolean => this.#documents.get(uri)?.getText() === source;
    const project = await this.#projects.of(document);
    const details = project && detailsFor(project);
    const { answer = null, failure } =
      details && isCurrent() && !token.isCancellationRequested
        ? await this.#scheduler.ask(
            { uri, input: { ...project.input, source }, question, details },
            token,
          )
        : {};
    if (token.isCancellationRequested)
      throw new ResponseError(LSPErrorCodes.RequestCancelled, 'the request was cancelled');
    if (failure) this.#connection.console.warn(`${uri}: ${failure}`);
    return isCurrent() ? answer : null;
  }
}

const isCount = (value: unknown): boolean => Number.isInteger(value) && (value as number) >= 0;
const invalid = (cause: string): ResponseError =>
  new ResponseError(ErrorCodes.InvalidParams, cause);

function checkedUriOf(params: Partial<FocusParams> | undefined): string {
  const { textDocument, position, direction } = params ?? {};
  if (
    typeof textDocument?.uri !== 'string' ||
    !isCount(position?.line) ||
    !isCount(position?.character)
  )
    throw invalid('expected { textDocument: { uri }, position: { line, character } }');
  if (direction !== undefined && !DIRECTIONS.includes(direction))
    throw invalid(`direction must be one of ${DIRECTIONS.join(', ')}`);
  return textDocument.uri;
}
