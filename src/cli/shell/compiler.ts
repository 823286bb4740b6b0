// A run is over in seconds, and V8 spends much of them optimising. With less inlining, fast code is
// ready sooner.
// Only the command does this, since the setting holds for the whole process.
import { setFlagsFromString } from 'node:v8';

/**
 * Node compiles its own modules anew after a flag has changed, which a small run does not win back.
 */
const SMALLEST_RUN_IN_BYTES = 200_000;
/**
 * The V8 of Node 22. Later versions gain nothing, and would print a warning if the flag were
 * removed.
 */
const LAST_V8_THAT_GAINS = 12;

export function tuneCompilerFor(sourceBytes: number): void {
  if (sourceBytes >= SMALLEST_RUN_IN_BYTES && parseInt(process.versions.v8) <= LAST_V8_THAT_GAINS)
    setFlagsFromString('--max-inlined-bytecode-size-cumulative=150');
}
