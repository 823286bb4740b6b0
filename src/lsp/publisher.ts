// Keeps the client's diagnostics in step with the documents.
import type { Connection, Diagnostic, TextDocuments } from 'vscode-languageserver';
import type { TextDocument } from 'vscode-languageserver-textdocument';
import type { FindingOptions } from '../api/options.js';
import { usesIndex } from '../checks/catalogue.js';
import { findingOptionsOf } from '../config/config.js';
import { SOURCE } from './diagnostics.js';
import type { DocumentLinks } from './document-links.js';
import type { Project, Projects } from './projects.js';
import type { Scheduler } from './scheduler.js';

const [ERROR, INFORMATION] = [1, 3] as const;

export class Publisher {
  isOn = true;
  readonly #connection: Connection;
  readonly #documents: TextDocuments<TextDocument>;
  readonly #projects: Projects;
  readonly #scheduler: Scheduler;
  readonly #links: DocumentLinks;
  /** Only the latest update of a document may publish. */
  readonly #updates = new Map<string, symbol>();
  /** By the URI of each document whose config cannot be read. */
  readonly #problems = new Map<string, NonNullable<Project['problem']>>();

  constructor(
    connection: Connection,
    documents: TextDocuments<TextDocument>,
    projects: Projects,
    scheduler: Scheduler,
    links: DocumentLinks,
  ) {
    this.#connection = connection;
    this.#documents = documents;
    this.#projects = projects;
    this.#scheduler = scheduler;
    this.#links = links;
  }

  /** Null where the document gets no findings. */
  optionsFor({ config, isIgnored, problem }: Project): FindingOptions | null {
    return this.isOn && !isIgnored && !problem ? findingOptionsOf(config) : null;
  }

  updateAll(): void {
    for (const document of this.#documents.all()) this.update(document);
  }

  update(document: TextDocument): void {
    this.#update(document).catch((error: unknown) => this.#connection.console.error(String(error)));
  }

  forget(uri: string): void {
    this.#updates.delete(uri);
    this.#noteProblem(uri, null);
    this.#send(uri, []);
  }

  async #update(document: TextDocument): Promise<void> {
    const { uri, version } = document;
    const update = Symbol();
    this.#updates.set(uri, update);
    this.#scheduler.cancel(uri, 'diagnostics');
    const project = await this.#projects.of(document);
    if (!project || this.#updates.get(uri) !== update) return;
    this.#noteProblem(uri, this.isOn ? project.problem : null);
    const options = this.optionsFor(project);
    const linked = options && usesIndex(options) ? await this.#links.of(uri) : null;
    if (this.#updates.get(uri) !== update) return;
    const details = options && { options, linked };
    const input = { ...project.input, source: document.getText() };
    // A text that does not parse has no findings. The editor reports the syntax error itself.
    const { answer = [], failure } = details
      ? await this.#scheduler.ask({ uri, input, question: 'diagnostics', details })
      : {};
    if (this.#updates.get(uri) !== update) return;
    const message = `This file was not checked: ${failure}.`;
    const notices =
      details && project.packageProblem
        ? [
            noticeAt(
              0,
              0,
              INFORMATION,
              `The type of this file's package is unknown: ${project.packageProblem}`,
            ),
          ]
        : [];
    this.#send(
      uri,
      failure ? [noticeAt(0, 0, INFORMATION, message)] : [...answer, ...notices],
      version,
    );
  }

  /** A broken config is marked in its own file, and since that may not be open, also announced. */
  #noteProblem(document: string, problem: Project['problem']): void {
    const before = this.#problems.get(document);
    const isKnown = [...this.#problems.values()].some(
      ({ uri, error }) => uri === problem?.uri && error.message === problem.error.message,
    );
    if (problem) this.#problems.set(document, problem);
    else this.#problems.delete(document);
    if (before && ![...this.#problems.values()].some(({ uri }) => uri === before.uri))
      this.#send(before.uri, []);
    if (!problem || isKnown) return;
    const { line = 1, column = 0, reason, message } = problem.error;
    this.#send(problem.uri, [noticeAt(line - 1, column, ERROR, reason)]);
    void this.#connection.sendNotification('window/showMessage', {
      type: ERROR,
      message: `Chariot shows no findings until its config is mended: ${message}`,
    });
  }

  #send(uri: string, diagnostics: Diagnostic[], version?: number): void {
    void this.#connection.sendDiagnostics({ uri, version, diagnostics });
  }
}

function noticeAt(
  line: number,
  character: number,
  severity: Diagnostic['severity'],
  message: string,
): Diagnostic {
  return {
    range: { start: { line, character }, end: { line, character } },
    severity,
    source: SOURCE,
    message,
  };
}
