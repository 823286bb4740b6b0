// The engine's errors, and its checks of what callers pass in.

/** A malformed graph, option or query. */
export class GraphError extends Error {
  override readonly name: string = 'GraphError';
}

/** A graph that is too large for a quadratic algorithm. */
export class GraphLimitError extends GraphError {
  override readonly name = 'GraphLimitError';
}

const MAX_NODES = 2 ** 30;

export function describe(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(value);
  if (Array.isArray(value)) return `an array of ${value.length}`;
  return Object(value) === value ? `a value of type ${typeof value}` : String(value);
}

export function checkId(id: unknown, count: number, what: string): asserts id is number {
  if (typeof id === 'number' && Number.isInteger(id) && id >= 0 && id < count) return;
  const expected = count === 0 ? 'an id, but there are none' : `an integer from 0 to ${count - 1}`;
  throw new GraphError(`${what} must be ${expected}; got ${describe(id)}`);
}

export function checkObject(value: unknown, what: string): void {
  if (typeof value !== 'object' || value === null || Array.isArray(value)) {
    throw new GraphError(`${what} must be an object; got ${describe(value)}`);
  }
}

export function checkChoice(value: unknown, choices: readonly string[], what: string): void {
  if (choices.includes(value as string)) return;
  throw new GraphError(
    `${what} must be ${choices.map(describe).join(' or ')}; got ${describe(value)}`,
  );
}

export function checkAlpha(alpha: unknown): void {
  if (typeof alpha !== 'number' || !(alpha > 0)) {
    throw new GraphError(`alpha must be a number above 0; got ${describe(alpha)}`);
  }
}

export function checkEnds({
  nodeCount,
  start,
  end,
}: {
  nodeCount: number;
  start: number;
  end: number;
}): void {
  if (!Number.isInteger(nodeCount) || nodeCount < 2 || nodeCount > MAX_NODES) {
    throw new GraphError(
      `nodeCount must be an integer from 2 to ${MAX_NODES}; got ${describe(nodeCount)}`,
    );
  }
  checkId(start, nodeCount, 'start');
  checkId(end, nodeCount, 'end');
  if (start === end)
    throw new GraphError(`start and end must be different nodes; both are ${start}`);
}

/** `Array.isArray` would narrow a readonly tuple to `any[]`. */
export function isList(value: unknown): boolean {
  return Array.isArray(value);
}
