// What passes between the server and the thread of its project index.
import type { Links } from '../values/surroundings/facts.js';

/** What the index says of one text of a document. */
export interface Linked {
  readonly links: Links;
  /** The URI of each other file that the links name. */
  readonly uris: ReadonlyMap<string, string>;
  /** Stands for both. */
  readonly hash: string;
}

export interface IndexJob {
  /** The folder from which messages name files. Only the first job's counts. */
  readonly root: string | null;
  /** By URI, the texts that are new since the last job. Null for a document that was closed. */
  readonly texts: ReadonlyMap<string, string | null>;
  readonly hasDiskChanged: boolean;
  /** The document to link. */
  readonly uri: string;
}

export interface IndexReply {
  /** Null for a document that has to be a project by itself. */
  readonly linked: Linked | null;
  readonly problems: readonly string[];
}
