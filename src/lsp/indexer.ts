// The project index of the language server, which runs on a thread of its own in Node. It is never
// stopped for an edit, since it keeps the outlines of all that it has read.
import { resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { hashOfData } from '../files/hash.js';
import { DiskProject, realPathOf } from '../loader/disk-project.js';
import { filesNamedIn } from '../loader/named-files.js';
import type { IndexJob, IndexReply, Linked } from './linked.js';

export class Indexer {
  /** The open documents, by URI. */
  readonly #open = new Map<string, { path: string; text: string }>();
  #project: DiskProject | undefined;

  answer(message: unknown): IndexReply {
    const { root, texts, hasDiskChanged, uri } = message as IndexJob;
    const folder = pathOf(root) ?? process.cwd();
    const project = (this.#project ??= new DiskProject(folder, { isWatching: true }));
    try {
      for (const [each, text] of texts) this.#setText(project, each, text);
      if (hasDiskChanged) project.scan();
      return { linked: this.#linked(project, folder, uri), problems: project.workspace.problems };
    } catch (error) {
      return { linked: null, problems: [`${uri}: internal error: ${String(error)}`] };
    }
  }

  #setText(project: DiskProject, uri: string, text: string | null): void {
    const spelled = pathOf(uri);
    if (spelled === null) return;
    const path = this.#open.get(uri)?.path ?? realPathOf(spelled);
    if (text === null) this.#open.delete(uri);
    else this.#open.set(uri, { path, text });
    project.setText(path, text);
  }

  #linked(project: DiskProject, folder: string, uri: string): Linked | null {
    const document = this.#open.get(uri);
    const links = document && project.freshLinksOf(document.path, document.text);
    if (!links) return null;
    // The editor knows a file by its own spelling, which may lead through a link.
    const openUris = new Map([...this.#open].map(([each, { path }]) => [path, each]));
    const uriOf = (file: string): string =>
      openUris.get(resolve(project.cwd, file)) ??
      pathToFileURL(resolve(file.startsWith('../') ? project.cwd : folder, file)).href;
    const uris = new Map([...filesNamedIn(links)].map((file) => [file, uriOf(file)]));
    return { links, uris, hash: hashOfData([links, uris]) };
  }
}

function pathOf(uri: string | null): string | null {
  try {
    return uri === null ? null : fileURLToPath(uri);
  } catch {
    return null;
  }
}
