// What each rule means and what to do about a finding, for viewers that do not have the docs at
// hand.
import type { RuleName } from '../checks/catalogue.js';

export const RULE_HELP: Readonly<Record<RuleName, { meaning: string; remedy: string }>> = {
  'no-dead-branch': {
    meaning:
      'The outcome of this test is fixed by the code before it, so a branch never runs or the test is not needed.',
    remedy:
      'Correct the test if it looks at the wrong value, or else remove it with its dead ' +
      'branch. List a variable that is a switch on purpose in `flags`.',
  },
  'no-unreachable': {
    meaning:
      'No path leads to this code: a jump, a fixed test or a call that never returns comes ' +
      'first, or it is a `catch` whose `try` cannot throw.',
    remedy: 'Move the code ahead of what stops it, or remove it.',
  },
  'no-infinite-loop': {
    meaning: 'This loop cannot end, or cannot end once it takes some path.',
    remedy:
      'On every path through the body, change what the condition reads or leave the loop. ' +
      'The option `allowDeliberate` allows `while (true)` with no way out.',
  },
  'no-useless-branch': {
    meaning: 'This test can go either way, but the same thing happens whichever way it goes.',
    remedy: 'Correct the arm that was meant to differ, or remove the test.',
  },
  'no-conditional-call': {
    meaning:
      'This call, by default a React hook, must run exactly once each time its function ' +
      'does, but it can be skipped or repeated.',
    remedy: 'Move the call out of conditions and loops, and ahead of any early return.',
  },
  'require-paired-call': {
    meaning:
      'The function can be left after an opening call, such as `lock()`, without the call that closes it.',
    remedy: 'Close it on every way out, most simply in a `finally` block.',
  },
  'no-fixed-comparison': {
    meaning:
      'This comparison always gives the same result, or repeats a condition that has just been tested.',
    remedy: 'Correct the operand or the operator, or remove the repeated condition.',
  },
  'no-failing-access': {
    meaning:
      'The value that is read, called, iterated or destructured here is proven to be missing, or to be a promise.',
    remedy: 'Correct the guard or the assignment before it, or add the missing `await`.',
  },
  'no-late-null-check': {
    meaning:
      'This check for null comes after an access to the same value, which would already have thrown.',
    remedy: 'Move the check ahead of the access, or remove it if the value is never null.',
  },
  'no-single-round-loop': {
    meaning: 'The body of this loop always leaves in its first round, so it never repeats.',
    remedy:
      'Put the `return` or `break` under its condition or after the loop, or replace the loop with an `if`.',
  },
  'no-promise-as-value': {
    meaning: 'A promise is tested, compared, read or passed on as if it were its result.',
    remedy: 'Wait for it with `await` or `then`.',
  },
  'no-dropped-promise': {
    meaning:
      'Nothing waits for this promise, although the code around it is written as if something did.',
    remedy:
      'Add `await` or `return`. If it is meant to run in the background, put `void` before it or give it a `catch`.',
  },
  'no-unchecked-result': {
    meaning:
      'The function can return null or undefined for these arguments, and its result is read with no test.',
    remedy: 'Test the result first, or use `?.`.',
  },
  'no-uncovered-read': {
    meaning: 'A test finds this value missing on one path, and that path goes on to read from it.',
    remedy:
      'Leave the function where the value is missing, or move the read under the test. If it cannot be missing, remove the test.',
  },
  'no-double-finish': {
    meaning:
      'A callback, a response or a promise is finished here, and the path goes on as if it were not.',
    remedy: 'Return after this call, or put the rest in an `else`.',
  },
  'no-missing-finish': {
    meaning: 'One path forgets the callback, the response or the result that the others give.',
    remedy: 'Finish on this path too, or return the value.',
  },
};
