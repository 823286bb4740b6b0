// The progress line of a long run.

const QUIET_MILLISECONDS = 500;
const REDRAW_MILLISECONDS = 100;

/** One line on standard error, shown only on a terminal and only once a run has taken a while. */
export class Progress {
  #nextDraw = performance.now() + QUIET_MILLISECONDS;
  #isShown = false;

  update(text: string): void {
    if (performance.now() >= this.#nextDraw) this.announce(text);
  }

  /** Shows the text at once, ahead of work that gives no chance to. */
  announce(text: string): void {
    this.#nextDraw = performance.now() + REDRAW_MILLISECONDS;
    this.#isShown = true;
    drawProgress(text);
  }

  clear(): void {
    if (this.#isShown) drawProgress('');
    this.#isShown = false;
  }
}

/** Writes over the current line of a terminal. */
export function drawProgress(text: string): void {
  if (process.stderr.isTTY && process.env.TERM !== 'dumb') process.stderr.write(`\r\x1b[K${text}`);
}
