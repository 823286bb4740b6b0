// The VS Code languages that the extension works on.
import type { TextDocument } from 'vscode';

export const LANGUAGES = [
  'javascript',
  'javascriptreact',
  'typescript',
  'typescriptreact',
  'vue',
  'svelte',
];

export const isSupported = ({ languageId }: TextDocument): boolean =>
  LANGUAGES.includes(languageId);
