// What the server needs from where it runs, which may be Node or a browser.

export interface Thread {
  post(message: unknown): void;
  terminate(): void;
}

export type ThreadStarter = (
  onReply: (reply: unknown) => void,
  onFailure: (cause: string) => void,
) => Thread;

export interface Host {
  /**
   * Starts a thread that passes each message to `answer` of one `Analyser`, and posts what that
   * returns.
   */
  readonly startThread: ThreadStarter;
  /** The same for an `Indexer`. A host with no synchronous disk has none. */
  readonly startIndexThread?: ThreadStarter;
  /** Null if there is no such file. */
  readFile(uri: string): Promise<string | null>;
}
