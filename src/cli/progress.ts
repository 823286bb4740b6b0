const QUIET_MILLISECONDS = 500;
const REDRAW_MILLISECONDS = 100;

/** One line on standard error, shown only on a terminal and only once a run has taken a while. */
export class Progress {
  readonly #total: number;
  #nextDraw = performance.now() + QUIET_MILLISECONDS;
  #isShown = false;

  constructor(total: number) {
    this.#total = total;
  }

  update(done: number): void {
    if (!process.stderr.isTTY || process.env.TERM === 'dumb' || performance.now() < this.#nextDraw)
      return;
    this.#nextDraw = performance.now() + REDRAW_MILLISECONDS;
    this.#isShown = true;
    process.stderr.write(`\r\x1b[Kchecked ${done} of ${this.#total} files`);
  }

  clear(): void {
    if (this.#isShown) process.stderr.write('\r\x1b[K');
    this.#isShown = false;
  }
}
