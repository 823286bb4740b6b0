// The error for mistakes that the user can mend, which is shown without a stack.

/**
 * A mistake in the command, or a file that cannot be read. Its message is all that the user needs.
 */
export class UsageError extends Error {
  override readonly name = 'UsageError';
}
