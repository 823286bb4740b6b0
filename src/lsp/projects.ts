// What the files around a document say of it: its chariot.config.json, and the `type` of its
// package.
import type { TextDocument } from 'vscode-languageserver-textdocument';
import { cached } from '../collections/maps.js';
import { CONFIG_FILENAME, type Config } from '../config/config.js';
import { isIgnored } from '../config/ignores.js';
import { parseConfig } from '../config/parse.js';
import { parseSettings } from '../config/settings-file.js';
import { ChariotError } from '../syntax/source/errors.js';
import { takesTypeOfPackage, type Input } from '../syntax/source/input.js';
import type { Host } from './host.js';

export const PROJECT_FILES = [CONFIG_FILENAME, 'package.json'];

const EXTENSION_OF_LANGUAGE = new Map([
  ['javascript', '.js'],
  ['javascriptreact', '.jsx'],
  ['typescript', '.ts'],
  ['typescriptreact', '.tsx'],
  ['vue', '.vue'],
  ['svelte', '.svelte'],
]);
export const SOURCE_FILE = /\.([cm]?[jt]s|[jt]sx|vue|svelte)$/i;

export interface Project {
  readonly input: Omit<Input, 'source'>;
  readonly config: Config;
  /** Whether the config leaves the document out. */
  readonly isIgnored: boolean;
  /** Set where the config cannot be read. */
  readonly problem: { readonly uri: string; readonly error: ChariotError } | null;
  /** Why the package.json cannot be read. The document is checked without it. */
  readonly packageProblem: string | null;
}

interface Found {
  readonly uri: string;
  readonly text: string;
}

export class Projects {
  /** The workspace's first folder, in which untitled documents are taken to lie. */
  root: string | null = null;
  readonly #host: Host;
  readonly #texts = new Map<string, Promise<string | null>>();
  readonly #projects = new Map<string, Promise<Project | null>>();

  constructor(host: Host) {
    this.#host = host;
  }

  /** Null for a document in another language. */
  of(document: TextDocument): Promise<Project | null> {
    return cached(this.#projects, document.uri, () => this.#read(document));
  }

  /** The files are read again when they are next needed. */
  clear(): void {
    this.#texts.clear();
    this.#projects.clear();
  }

  async #read({ uri, languageId }: TextDocument): Promise<Project | null> {
    const hasPath = /^(?!untitled:)[\w+.-]+:\//.test(uri);
    const base = decoded(uri.replace(/[?#].*/, '').replace(/^.*[/:]/, ''));
    const extension = SOURCE_FILE.test(base) ? '' : EXTENSION_OF_LANGUAGE.get(languageId);
    if (extension === undefined) return null;
    const name = base + extension;
    const place = hasPath ? uri : this.root && `${this.root.replace(/\/$/, '')}/`;
    const [configFile, manifest] = await Promise.all(
      PROJECT_FILES.map((filename) => this.#nearest(filename, place)),
    );
    const { isModule: isTypeGuessed, problem: packageProblem } = packageTypeOf(
      takesTypeOfPackage(name) ? manifest : null,
    );
    const input = {
      name,
      sourceType: isTypeGuessed ? ('module' as const) : undefined,
      isTypeGuessed,
    };
    const plain: Project = { input, config: {}, isIgnored: false, problem: null, packageProblem };
    if (!configFile) return plain;
    try {
      const config = parseConfig(configFile.text, CONFIG_FILENAME);
      const folder = new URL('.', configFile.uri).pathname;
      const isLeftOut =
        hasPath && isIgnored(config, decoded(new URL(uri).pathname.slice(folder.length)));
      return { ...plain, config, isIgnored: isLeftOut };
    } catch (error) {
      if (!(error instanceof ChariotError)) throw error;
      return { ...plain, problem: { uri: configFile.uri, error } };
    }
  }

  async #nearest(filename: string, place: string | null): Promise<Found | null> {
    if (place === null || !URL.canParse(filename, place)) return null;
    const uri = new URL(filename, place).href;
    const text = await cached(this.#texts, uri, () => this.#host.readFile(uri));
    if (text !== null) return { uri, text };
    const above = new URL(`../${filename}`, uri).href;
    return above === uri ? null : this.#nearest(filename, above);
  }
}

function decoded(path: string): string {
  try {
    return decodeURIComponent(path);
  } catch {
    return path;
  }
}

function packageTypeOf(manifest: Found | null): { isModule: boolean; problem: string | null } {
  if (!manifest) return { isModule: false, problem: null };
  try {
    const { value } = parseSettings(manifest.text, decoded(new URL(manifest.uri).pathname));
    return { isModule: value.type === 'module', problem: null };
  } catch (error) {
    if (!(error instanceof ChariotError)) throw error;
    return { isModule: false, problem: error.message };
  }
}
