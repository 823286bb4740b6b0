// A second extension, through which the test sets up files and settings.
/* eslint-disable @typescript-eslint/no-require-imports -- VS Code loads only CommonJS. */
const {
  commands,
  DiagnosticSeverity,
  languages,
  Selection,
  Uri,
  window,
  workspace,
} = require('vscode');

const uriOf = (name) => Uri.joinPath(workspace.workspaceFolders[0].uri, name);
const write = (name, text) => workspace.fs.writeFile(uriOf(name), new TextEncoder().encode(text));

const actions = {
  write,
  async open(name, text) {
    await write(name, text);
    await window.showTextDocument(uriOf(name));
  },
  async openUntitled(language, content) {
    await window.showTextDocument(await workspace.openTextDocument({ language, content }));
  },
  moveTo(line, word) {
    const editor = window.activeTextEditor;
    const column = editor.document.lineAt(line - 1).text.indexOf(word);
    editor.selection = new Selection(line - 1, column, line - 1, column);
    editor.revealRange(editor.selection);
  },
  text: () => window.activeTextEditor.document.getText(),
  cursorLine: () => window.activeTextEditor && window.activeTextEditor.selection.active.line + 1,
  problems: () =>
    languages
      .getDiagnostics(window.activeTextEditor.document.uri)
      .filter(({ severity }) => severity !== DiagnosticSeverity.Hint)
      .map(({ message }) => message),
  configure: (key, value) => workspace.getConfiguration().update(key, value, true),
};

exports.activate = () => {
  commands.registerCommand('driver', (name, ...args) => actions[name](...args));
};
