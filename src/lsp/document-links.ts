// Keeps the links of the open documents in step with the project. The index's thread gets one job
// at a time, so the edits that are made meanwhile reach it as one.
import type { Host, Thread } from './host.js';
import type { IndexJob, IndexReply, Linked } from './linked.js';

/** Without this wait, the findings that rest on other files would blink at each key. */
const PATIENCE_MS = 1000;

export interface LinkListener {
  /** The links of a document are no longer those that were given out. */
  onChange(uri: string): void;
  onProblem(message: string): void;
}

/** One text of a document whose rules look at other files. */
interface Entry {
  /** Null until the index has answered. */
  linked: Linked | null;
  /** Ends when the index answers, or patience does. */
  readonly waited: Promise<void>;
  /** Null once the wait is over. */
  endWait: (() => void) | null;
}

export class DocumentLinks {
  /** The workspace's first folder. */
  root: string | null = null;
  readonly #host: Host;
  readonly #listener: LinkListener;
  readonly #texts = new Map<string, string>();
  readonly #entries = new Map<string, Entry>();
  readonly #problems = new Set<string>();
  /** The documents whose text the thread does not have, and those that it has to link again. */
  readonly #unsent = new Set<string>();
  #stale = new Set<string>();
  #hasDiskChanged = false;
  #thread: Thread | undefined;
  #running: { uri: string; entry: Entry } | undefined;
  #hasFailed = false;

  constructor(host: Host, listener: LinkListener) {
    this.#host = host;
    this.#listener = listener;
  }

  /** With null, the document was closed. */
  setText(uri: string, text: string | null): void {
    if (!this.#host.startIndexThread || !uri.startsWith('file:')) return;
    if (text === null) this.#texts.delete(uri);
    else this.#texts.set(uri, text);
    if (this.#thread) this.#unsent.add(uri);
    this.#entries.get(uri)?.endWait?.();
    this.#entries.delete(uri);
    this.#relinkAll();
  }

  noteDiskChange(): void {
    this.#hasDiskChanged = true;
    this.#relinkAll();
  }

  /** After the thread has died, only this lets it start again, so that typing does not. */
  retry(): void {
    this.#hasFailed = false;
  }

  /** Null where the document is a project by itself, for now or for good. */
  async of(uri: string): Promise<Linked | null> {
    if (!this.#texts.has(uri) || this.#hasFailed) return null;
    const entry = this.#entries.get(uri) ?? this.#add(uri);
    await entry.waited;
    return entry.linked;
  }

  /** As `of`, but with no wait. */
  knownOf(uri: string): Linked | null {
    return this.#entries.get(uri)?.linked ?? null;
  }

  close(): void {
    this.#hasFailed = true;
    this.#thread?.terminate();
    this.#thread = this.#running = undefined;
    for (const entry of this.#entries.values()) entry.endWait?.();
    this.#entries.clear();
    this.#stale.clear();
  }

  #add(uri: string): Entry {
    let resolve: () => void;
    const waited = new Promise<void>((each) => (resolve = each));
    const timer = setTimeout(endWait, PATIENCE_MS);
    const entry: Entry = { linked: null, waited, endWait };
    function endWait(): void {
      clearTimeout(timer);
      entry.endWait = null;
      resolve();
    }
    this.#entries.set(uri, entry);
    // The document that the user is working in goes first.
    this.#stale = new Set([uri, ...this.#stale]);
    this.#next();
    return entry;
  }

  #relinkAll(): void {
    this.#stale = new Set([...this.#stale, ...this.#entries.keys()]);
    // The delay lets a document that was edited ask first.
    if (this.#stale.size > 0) setTimeout(() => this.#next());
  }

  #next(): void {
    if (this.#running) return;
    const uri = [...this.#stale].find((each) => this.#entries.has(each));
    if (uri === undefined) return this.#stale.clear();
    const thread = (this.#thread ??= this.#start());
    const job: IndexJob = {
      root: this.root,
      texts: new Map([...this.#unsent].map((each) => [each, this.#texts.get(each) ?? null])),
      hasDiskChanged: this.#hasDiskChanged,
      uri,
    };
    this.#stale.delete(uri);
    this.#unsent.clear();
    this.#hasDiskChanged = false;
    this.#running = { uri, entry: this.#entries.get(uri)! };
    thread.post(job);
  }

  #start(): Thread {
    for (const uri of this.#texts.keys()) this.#unsent.add(uri);
    const thread: Thread = this.#host.startIndexThread!(
      (reply) => thread === this.#thread && this.#end(reply as IndexReply),
      (cause) => thread === this.#thread && this.#fail(cause),
    );
    return thread;
  }

  #end({ linked, problems }: IndexReply): void {
    const { uri, entry } = this.#running!;
    this.#running = undefined;
    for (const problem of problems) {
      if (!this.#problems.has(problem)) this.#listener.onProblem(problem);
      this.#problems.add(problem);
    }
    const isNews = !entry.endWait && linked?.hash !== entry.linked?.hash;
    entry.linked = linked;
    entry.endWait?.();
    if (isNews && entry === this.#entries.get(uri)) this.#listener.onChange(uri);
    this.#next();
  }

  #fail(cause: string): void {
    const linked = [...this.#entries.keys()].filter((uri) => this.knownOf(uri));
    this.close();
    this.#listener.onProblem(`the project index has stopped until a file is saved: ${cause}`);
    for (const uri of linked) this.#listener.onChange(uri);
  }
}
