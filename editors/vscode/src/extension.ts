// All that the desktop and the web have in common.
import { commands, type ExtensionContext } from 'vscode';
import { DIRECTIONS } from '../../../src/lsp/protocol.js';
import { Client, type Threads } from './client.js';
import { Fading } from './fading.js';
import { FocusMode } from './focus-mode.js';
import { GraphPanel } from './graph-panel.js';
import { LANGUAGES } from './languages.js';
import { goToRelevantLine } from './relevant-lines.js';
import { showStatus } from './status.js';
import { explainLine } from './why.js';

let running: Client | null = null;

export async function start(context: ExtensionContext, threads: Threads): Promise<void> {
  const client = (running = new Client(threads));
  await client.start();
  const mode = new FocusMode(client);
  const graph = new GraphPanel(mode, client, context.extensionUri);
  const actions: Record<string, () => unknown> = {
    toggleFocus: () => mode.toggle(),
    toggleMark: () => mode.toggleMark(),
    nextDirection: () =>
      mode.setDirection(DIRECTIONS[(DIRECTIONS.indexOf(mode.direction) + 1) % DIRECTIONS.length]),
    focusBackward: () => mode.setDirection('backward'),
    focusForward: () => mode.setDirection('forward'),
    focusBoth: () => mode.setDirection('both'),
    nextLine: () => goToRelevantLine(mode, 'next'),
    previousLine: () => goToRelevantLine(mode, 'previous'),
    why: () => explainLine(mode, client),
    showGraph: () => graph.open(),
  };
  await commands.executeCommand('setContext', 'chariot.languages', LANGUAGES);
  context.subscriptions.push(
    mode,
    graph,
    showStatus(mode),
    new Fading(mode),
    ...Object.entries(actions).map(([name, action]) =>
      commands.registerCommand(`chariot.${name}`, action),
    ),
  );
}

export async function deactivate(): Promise<void> {
  await running?.stop();
}
