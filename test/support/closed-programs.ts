// Generated programs that need nothing from outside, for slices of whole programs.
import { randomSource } from './random.js';
import { valueProgram } from './value-programs.js';

const CONSTANTS = ['0', '1', '2', '-1', 'NaN', '""', '"a"', 'null', 'undefined', 'true', 'false'];

/**
 * A program of value-programs.ts with its surroundings in view, so that constants reach its
 * branches.
 */
export function closedValueProgram(seed) {
  const { pick, times } = randomSource(seed);
  const constant = () => pick(CONSTANTS);
  const calls = times(1, 3, () => `attempt(() => main(${times(0, 2, constant)}));`);
  return `${valueProgram(seed, { isOrdinary: seed % 2 === 0 })}
var turn, hooks;
function input() { turn = (turn ?? 0) + 1; return [${times(1, 4, constant)}][turn % 4]; }
function hand(...given) { hooks = given; }
function out(value) {
console.log("@0", value);
${pick(['', 'hooks[0](input());', 'hooks[1]();'])}
}
async function attempt(call) {
let result;
try {
result = await call();
if (typeof result?.return === 'function') result = [...result];
} catch { result = 'thrown'; }
console.log("@1", result, outer);
}
function start(main) {
${calls.join('\n')}
}
`;
}
