// A forward slice or a chop does not run. It is the lines of the affected parts, as they stand in
// the source.
import type { Part } from '../../cfg/part.js';
import type { Text } from '../../syntax/source/text.js';
import type { Range } from '../../syntax/tree/location.js';
import type { FileGraph } from '../graph/file-graph.js';
import type { Vertex } from '../graph/vertex.js';
import { codeIn, Edits, mergeStretches } from './edits.js';
import { ownTextOf } from './own-text.js';
import type { Draft } from './result.js';

export function excerptOf(
  graph: FileGraph,
  vertices: Iterable<Vertex>,
  text: Text,
  extent: Range,
  keepsLines: boolean,
): Pick<Draft, 'edits' | 'stretches'> {
  const stretches: [number, number][] = [];
  const seen = new Set<Part>();
  for (const { part, routine } of vertices) {
    if (!part || seen.has(part)) continue;
    seen.add(part);
    stretches.push(...ownTextOf(graph.of(routine!), part));
  }
  const { lines, source } = text;
  const merged = mergeStretches(stretches, source);
  const edits = new Edits(text, extent, keepsLines);
  let position = extent.start;
  for (const line of codeIn(text, merged).lines) {
    edits.replace(position, lines.startOf(line));
    position = line < lines.count ? lines.startOf(line + 1) : source.length;
  }
  edits.replace(position, extent.end);
  return { edits, stretches: () => merged };
}
