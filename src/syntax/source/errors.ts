// `ChariotError`, which every host gets for input that cannot be analysed.

export type ErrorCode = 'syntax' | 'input' | 'criterion' | 'limit';

export interface ErrorLocation {
  readonly filename?: string | undefined;
  readonly line?: number | undefined;
  /** From 0, as in the AST. Messages count columns from 1, as editors do. */
  readonly column?: number | undefined;
}

/** Input that cannot be analysed. The message names the file, the place and the cause. */
export class ChariotError extends Error {
  override readonly name = 'ChariotError';
  readonly code: ErrorCode;
  /** The cause alone, without the place. */
  readonly reason: string;
  readonly filename: string | undefined;
  readonly line: number | undefined;
  readonly column: number | undefined;

  constructor(code: ErrorCode, reason: string, { filename, line, column }: ErrorLocation = {}) {
    const place = [filename ?? '<input>', line, column === undefined ? undefined : column + 1];
    super(`${place.filter((part) => part !== undefined).join(':')}: ${reason}`);
    this.code = code;
    this.reason = reason;
    this.filename = filename;
    this.line = line;
    this.column = column;
  }
}

export const TOO_DEEP = 'the code is nested too deeply to analyse';

/** Whether a larger stack might do. */
export function isTooDeep(error: unknown): boolean {
  return error instanceof ChariotError && error.reason === TOO_DEEP;
}
