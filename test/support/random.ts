// Seeded randomness for the generated tests, so that a failure can be repeated.

/**
 * A small seeded generator (a 32-bit counter through an integer hash), so that a seed names a
 * program.
 */
export function randomSource(seed) {
  let counter = Math.imul(seed + 1, 0x632be5ab);
  const next = () => {
    let bits = (counter = (counter + 0x9e3779b9) | 0);
    bits = Math.imul(bits ^ (bits >>> 16), 0x21f0aaad);
    bits = Math.imul(bits ^ (bits >>> 15), 0x735a2d97);
    return ((bits ^ (bits >>> 15)) >>> 0) / 2 ** 32;
  };
  const below = (count) => Math.floor(next() * count);
  const pick = (items) => items[below(items.length)];
  return {
    below,
    pick,
    chance: (probability) => next() < probability,
    /** Runs one of the given functions. Entries that are false are left out. */
    oneOf: (...makers) => pick(makers.filter(Boolean))(),
    times: (min, max, make) =>
      Array.from({ length: min + below(max - min + 1) }, (_, index) => make(index)),
    shuffled(items) {
      return items
        .map((item) => [next(), item])
        .sort((a, b) => a[0] - b[0])
        .map(([, item]) => item);
    },
  };
}

/** How many cases a property test tries. */
export const runs = (count) => Number(process.env.SEEDS ?? count);

/** `count` seeds. Set SEEDS and FIRST_SEED for a longer run. */
export function seeds(count) {
  const first = Number(process.env.FIRST_SEED ?? 0);
  return Array.from({ length: runs(count) }, (_, index) => first + index);
}
