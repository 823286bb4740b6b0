// Runs the entries listed on stdin one after the other, and writes what each printed and how it
// ended.
import { readFileSync, writeSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { inspect } from 'node:util';

const entries = JSON.parse(readFileSync(0, 'utf8'));
let current;

console.log = (tag, ...values) =>
  void current.printed.push({ tag, text: values.map((value) => inspect(value)).join(' ') });

function fail(error) {
  current.ending = `throws ${error?.message}`;
}

function runNext() {
  if (current) writeSync(1, `${JSON.stringify(current)}\n`);
  current = undefined;
  if (entries.length === 0) return;
  current = { ending: 'never settles', printed: [] };
  const entry = pathToFileURL(entries.shift());
  // Starting from the event loop revives it, so that `beforeExit` comes again.
  setImmediate(() =>
    import(entry).then(() => {
      if (current.ending === 'never settles') current.ending = 'normal';
    }, fail),
  );
}

process.on('uncaughtException', fail);
// An empty event loop means that the program has finished, with all its promises.
process.on('beforeExit', runNext);
