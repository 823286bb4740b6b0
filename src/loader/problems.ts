// What becomes of a broken file of settings. A slice stops at it, and a check goes on without it.
import { ChariotError } from '../syntax/source/errors.js';

export type Report = (problem: ChariotError) => void;

export const refuse: Report = (problem) => {
  throw problem;
};

/** Null once a problem has been reported. */
export function attempt<Result>(report: Report, read: () => Result): Result | null {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof ChariotError)) throw error;
    report(error);
    return null;
  }
}
