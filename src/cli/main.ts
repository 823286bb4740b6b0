#!/usr/bin/env node
// The entry of the `chariot` command. The commands themselves are declared in command-line.ts.
import { CommanderError } from 'commander';
import { createProgram } from './command-line.js';

// A reader such as `head` may close the pipe early. That is no error, and once the run has failed
// the rest need not be computed. Until then it goes on, since a later file may change the exit
// code.
for (const stream of [process.stdout, process.stderr]) {
  stream.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code !== 'EPIPE') {
      if (stream === process.stdout)
        process.stderr.write(`chariot: cannot write the output: ${error.message}\n`);
      process.exit(2);
    }
    if (process.exitCode) process.exit(process.exitCode);
  });
}

// `-:12` is line 12 of standard input, but would be taken for an option. After `--` it is not.
const isStdinLocation = (argument: string): boolean => /^-:\d/.test(argument);
const { argv } = process;
const ordered =
  argv.some(isStdinLocation) && !argv.includes('--')
    ? [...argv.filter((each) => !isStdinLocation(each)), '--', ...argv.filter(isStdinLocation)]
    : argv;

try {
  await createProgram().parseAsync(ordered);
} catch (error) {
  if (!(error instanceof CommanderError))
    process.stderr.write((await import('./shell/errors.js')).describeError(error, false));
  process.exitCode = error instanceof CommanderError && error.exitCode === 0 ? 0 : 2;
}
