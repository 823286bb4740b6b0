// The status bar's view of focus mode.
import { commands, Disposable, StatusBarAlignment, window } from 'vscode';
import type { FocusMode } from './focus-mode.js';

const QUESTIONS = {
  backward: 'What leads to',
  forward: 'What is affected by',
  both: 'What leads to, or is affected by,',
};
const ICONS = { backward: 'arrow-up', forward: 'arrow-down', both: 'arrow-both' };

/** Shows the state in the status bar, where a click changes it. */
export function showStatus(mode: FocusMode): Disposable {
  const [state, direction, mark] = [
    ['Focus Mode', 'toggleFocus'],
    ['Focus Direction', 'nextDirection'],
    ['Focus Mark', 'toggleMark'],
  ].map(([name, command], index) => {
    const item = window.createStatusBarItem(command, StatusBarAlignment.Left, -index);
    item.name = `Chariot ${name}`;
    item.command = `chariot.${command}`;
    return item;
  });
  mark.tooltip = 'Clear the mark, and follow the cursor again';
  let wasOn = false;

  function update(): void {
    const { editor, focus, isOn, isMarked } = mode;
    if (isOn !== wasOn) void commands.executeCommand('setContext', 'chariot.isFocusOn', isOn);
    wasOn = isOn;
    const share = focus ? `${focus.lines.length} of ${focus.lineCount} lines` : 'nothing here';
    state.text = isOn ? `$(eye) Focus: ${share}` : '$(eye-closed) Focus: off';
    const subject = focus ? `${QUESTIONS[mode.direction]} ${focus.subject}. ` : '';
    state.tooltip = `${subject}Click to turn focus mode ${isOn ? 'off' : 'on'}.`;
    direction.text = `$(${ICONS[mode.direction]}) ${mode.direction}`;
    direction.tooltip = `${subject}Click for the next direction.`;
    mark.text = `$(pinned) ${focus?.subject.replaceAll('`', '') ?? 'marked'}`;
    state[editor ? 'show' : 'hide']();
    direction[editor && isOn ? 'show' : 'hide']();
    mark[isMarked ? 'show' : 'hide']();
  }

  update();
  return Disposable.from(state, direction, mark, mode.onDidSettle(update));
}
