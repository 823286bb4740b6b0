#!/usr/bin/env node
import { Command, CommanderError } from 'commander';
import { version } from '../version.js';
import { check } from './check.js';
import { reportError } from './errors.js';
import { slice } from './slice.js';
import { why } from './why.js';

const program = new Command('chariot').description('Control-dependence analysis for JavaScript and TypeScript').version(version).exitOverride();

program.command('check').description('report tests whose outcome is fixed').argument('<files...>').action(check);
program.command('why').description('show the conditions under which a line runs').argument('<file:line>')
  .option('--weak', 'also count the loops that must end first').action(why);
program.command('slice').description('print the code that a line depends on').argument('<file:line>')
  .option('--weak', 'also keep the loops that could stop the line from being reached').action(slice);

try {
  program.parse();
} catch (error) {
  if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? 0 : 2;
  else reportError(error);
}
