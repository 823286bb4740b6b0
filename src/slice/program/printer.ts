// Cuts each file that a backward slice of a program keeps.
import { lexCommonJs } from '../../modules/commonjs-names.js';
import type { Module } from '../../modules/module.js';
import { Text } from '../../syntax/source/text.js';
import type { Node } from '../../syntax/tree/ast.js';
import { lineOf } from '../../syntax/tree/location.js';
import type { FileGraph } from '../graph/file-graph.js';
import { Edits } from '../print/edits.js';
import { print } from '../print/printer.js';
import { sliceOf, type Draft } from '../print/result.js';
import type { Kept } from '../search/kept.js';
import type { FileSlice } from './result.js';

export interface ModuleJob {
  readonly module: Module;
  readonly kept: Kept;
  readonly probes: ReadonlyMap<Node, readonly string[]>;
  readonly reexported: ReadonlySet<Node>;
  /** For a CommonJS module, the names that ES modules import from it. */
  readonly names: ReadonlySet<string>;
  readonly keepsLines: boolean;
}

export function textOf({ file: { source }, json }: Module): Text {
  return json === null ? new Text(source.source!, source.comments) : new Text(json, []);
}

export function fileSliceOf(
  { path }: Module,
  draft: Pick<Draft, 'edits' | 'stretches'> & Partial<Draft>,
): FileSlice {
  const { text } = draft.edits;
  const extent = text.lines.range(0, text.source.length);
  const slice = sliceOf({
    filename: path,
    extent,
    probedLines: [],
    inputs: () => [],
    notices: [],
    why: () => [],
    mainCause: () => null,
    ...draft,
  });
  return {
    file: path,
    code: slice.code,
    get map() {
      return slice.map;
    },
    get lines() {
      return slice.lines;
    },
    get ranges() {
      return slice.ranges;
    },
  };
}

export function printModule(
  graph: FileGraph,
  { module, kept, probes, reexported, names, keepsLines }: ModuleJob,
): FileSlice {
  const text = textOf(module);
  const edits = new Edits(text, text.lines.range(0, text.source.length), keepsLines);
  const { source: file, bindings, bodies } = module.file;
  if (module.json === null)
    print({
      file,
      bindings,
      kept,
      edits,
      root: bodies[0],
      replacements: probes,
      isBeyond: () => false,
      stepsOf: (part, body) => graph.ofBody(body).stepsOf.get(part) ?? [],
      program: { pruningOf: (body) => graph.ofBody(body).pruning!, reexported },
    });
  if (names.size > 0) nameExports(edits, names);
  return fileSliceOf(module, {
    edits,
    stretches: () => edits.untouched(),
    probedLines: [...probes.keys()].map(lineOf),
  });
}

/**
 * Node finds the names that can be imported in the text. Where the cut has lost one, a statement
 * that never runs names it.
 */
function nameExports(edits: Edits, names: ReadonlySet<string>): void {
  const found = new Set(lexCommonJs(edits.apply().toString()).exports);
  const { source, newline } = edits.text;
  for (const name of names)
    if (!found.has(name))
      edits.insert(
        source.length,
        `${newline};0 && (exports[${JSON.stringify(name)}] = 0);${newline}`,
      );
}
