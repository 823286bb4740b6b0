// Runs a script and records its output, so that a slice can be compared with its original.
import { inspect } from 'node:util';
import vm from 'node:vm';

// Stands for code in another file: it keeps what it is handed, and uses it later.
const foreign = new vm.Script(`var foreign = (() => {
  const kept = [], listeners = [];
  return {
    keep(object) { kept.push(object); },
    listen(listener) { listeners.push(listener); },
    run(n) { listeners.slice(0, 3).forEach((listener) => listener()); \
return kept.slice(0, 3).reduce((sum, object) => sum + (object.y = n + 1), kept.length); },
  };
})();`);

/**
 * Runs a script in a fresh realm. Gives how it ended, and what each `console.log(tag, …)` printed.
 */
export function run(code, { timeout = 5000 } = {}) {
  const printed = [];
  const log = (tag, ...values) =>
    void printed.push({
      tag,
      text: values
        .map((value) => (value instanceof Error ? 'error' : inspect(value, { depth: 4 })))
        .join(' ')
        // Once the test runner has turned on async hooks, each promise shows a serial number.
        .replace(/(async_id_symbol\)\]: )\d+/g, '$1'),
    });
  const context = vm.createContext({ console: { log } }, { microtaskMode: 'afterEvaluate' });
  let ending = 'normal';
  try {
    foreign.runInContext(context);
    vm.runInContext(code, context, { timeout });
  } catch (error) {
    ending = error?.code === 'ERR_SCRIPT_EXECUTION_TIMEOUT' ? 'hang' : `throws ${error?.message}`;
  }
  return {
    ending,
    valuesAt: (tag) => printed.filter((each) => each.tag === tag).map(({ text }) => text),
  };
}

export function lineOf(source, text) {
  const offset = source.indexOf(text);
  if (offset < 0) throw new Error(`no ${text} in the source`);
  return source.slice(0, offset).split('\n').length;
}
