// "Did you mean" messages for misspelt names.

/** Says that a name is unknown, and gives the one that was likely meant, or else all of them. */
export function unknownName(noun: string, name: string, known: readonly string[]): string {
  const [nearest] = known
    .filter((each) => Math.abs(each.length - name.length) <= each.length / 2)
    .map((each) => ({ each, edits: editsBetween(name.toLowerCase(), each.toLowerCase()) }))
    .filter(({ each, edits }) => edits <= Math.max(2, each.length / 3))
    .sort((a, b) => a.edits - b.edits);
  const hint = nearest ? `did you mean "${nearest.each}"?` : `expected one of ${known.join(', ')}`;
  return `unknown ${noun} "${name}"; ${hint}`;
}

/** Levenshtein's distance. */
function editsBetween(a: string, b: string): number {
  let above = Array.from({ length: b.length + 1 }, (_, column) => column);
  for (let row = 0; row < a.length; row++) {
    const current = [row + 1];
    for (let column = 0; column < b.length; column++) {
      const replaced = above[column] + Number(a[row] !== b[column]);
      current.push(Math.min(replaced, above[column + 1] + 1, current[column] + 1));
    }
    above = current;
  }
  return above[b.length];
}
