// Slices one file or function: it builds a graph with graph/, walks it with search/, and cuts the
// text with print/.
import type { LoweredFile } from '../cfg/lowered-file.js';
import { cached } from '../collections/maps.js';
import type { Body } from '../syntax/binding/scope.js';
import { ChariotError } from '../syntax/source/errors.js';
import type { Notice } from '../syntax/source/limits.js';
import type { Text } from '../syntax/source/text.js';
import type { Node } from '../syntax/tree/ast.js';
import { endOf, lineOf, rangeOf, startOf, type Range } from '../syntax/tree/location.js';
import { DependenceGraphs, type Question, type SliceSettings } from './graph/choose-graph.js';
import type { FileGraph } from './graph/file-graph.js';
import { horizonOf } from './graph/scope.js';
import { seedsOf, targetsOf, type Criterion } from './graph/seeds.js';
import type { Vertex } from './graph/vertex.js';
import { Edits, mergeStretches } from './print/edits.js';
import { excerptOf } from './print/excerpt.js';
import { print } from './print/printer.js';
import { sliceOf, type Slice } from './print/result.js';
import { closeBackward, type Reached } from './search/backward.js';
import { mainCauseOf } from './search/causes.js';
import { chainFrom } from './search/chain.js';
import { dependencesIn, type DirectDependence } from './search/dependences.js';
import { closeForward, influencesIn, type Influences } from './search/forward.js';
import { inputsOf } from './search/inputs.js';
import { Kept } from './search/kept.js';
import { noticesIn } from './search/notices.js';

export type Criteria = Criterion | readonly Criterion[];

/** Slices one file. The analyses behind the first slice of the whole file serve all that follow. */
export class Slicer {
  readonly #file: LoweredFile;
  readonly #text: Text;
  readonly #graphs: DependenceGraphs;
  readonly #influences = new WeakMap<FileGraph, Influences>();

  constructor(file: LoweredFile) {
    const { source, filename } = file.source;
    if (source === undefined)
      throw new ChariotError(
        'input',
        'a slice is cut from the text, so an AST needs the `source` option',
        { filename },
      );
    this.#file = file;
    this.#graphs = new DependenceGraphs(file);
    this.#text = file.text;
  }

  backward(criteria: Criteria, settings: SliceSettings): Slice {
    const sinks = targetsOf(this.#file, criteria);
    const graph = this.#graphs.answering({ sources: [], sinks }, settings);
    const { vertices: seeds, probes, mentions } = seedsOf(graph, sinks, 'backward');
    const { top } = graph;
    const { vertices, reached } = closeBackward([...seeds, top.part(top.head)]);
    const { source: file, bindings } = this.#file;
    const extent = this.#extentOf(graph);
    const edits = new Edits(this.#text, extent, settings.keepLines);
    const kept = new Kept(vertices, bindings);
    const beyond = new Set<Node>();
    for (const part of top.stepsOf.keys()) if (!top.routine.runs(part)) beyond.add(part.ast);
    print({
      file,
      bindings,
      kept,
      edits,
      root: top.routine.body,
      replacements: new Map([...kept.standIns, ...probes]),
      isBeyond: (statement) => beyond.has(statement),
      stepsOf: (part, body) => graph.ofBody(body).stepsOf.get(part)!,
    });
    return sliceOf({
      filename: file.filename,
      edits,
      extent,
      // In a slice of one function, a variable's name that replaces its statement counts as kept.
      stretches: () =>
        settings.scope === 'file' || mentions.length === 0
          ? edits.untouched()
          : mergeStretches(
              [
                ...edits.untouched(),
                ...mentions.map((name): [number, number] => [startOf(name), endOf(name)]),
              ],
              this.#text.source,
            ),
      probedLines: [...probes.keys()].map(lineOf),
      inputs: () => inputsOf(graph, vertices),
      notices: [...this.#noticesOfBudget(graph), ...noticesIn(graph, kept)],
      why: (line) => chainFrom(graph, reached(), line, 'backward'),
      mainCause: () => mainCauseOf(graph, reached()),
    });
  }

  forward(criteria: Criteria, settings: SliceSettings): Slice {
    return this.#spread({ sources: targetsOf(this.#file, criteria), sinks: [] }, settings);
  }

  chop(from: Criteria, to: Criteria, settings: SliceSettings): Slice {
    return this.#spread(
      { sources: targetsOf(this.#file, from), sinks: targetsOf(this.#file, to) },
      settings,
    );
  }

  dependencesIn(body: Body, settings: SliceSettings): DirectDependence[] {
    const closed = this.#graphs.ofFile(settings, false).ofBody(body);
    return dependencesIn(
      closed.routine.isReached ? closed : this.#graphs.ofFile(settings, true).ofBody(body),
    );
  }

  #noticesOfBudget(graph: FileGraph): Notice[] {
    if (!this.#graphs.isFallback(graph)) return [];
    const message = 'this code is too tangled for a modular slice, so the proven one is given';
    return [{ kind: 'budget', ...this.#extentOf(graph), message }];
  }

  #extentOf({ heap: { territory } }: FileGraph): Range {
    return territory.isPartial
      ? rangeOf(territory.root.ast)
      : this.#text.lines.range(0, this.#text.source.length);
  }

  /** What the sources affect; with sinks, only on the way to them. */
  #spread(question: Question, settings: SliceSettings): Slice {
    const { sources, sinks } = question;
    const graph = this.#graphs.answering(question, settings);
    const { root } = graph.heap;
    const needed =
      sinks.length > 0 ? closeBackward(seedsOf(graph, sinks, 'backward').vertices).reached() : null;
    const later =
      settings.scope === 'function' ? horizonOf(this.#file, root.body, sources, 'after') : null;
    const canFollow = ({ routine, part }: Vertex): boolean =>
      !later || routine !== root || !part || later.has(part);
    const admits = (vertex: Vertex): boolean => needed?.has(vertex) !== false && canFollow(vertex);
    const influences = cached(this.#influences, graph, () => influencesIn(graph, canFollow));
    return this.#excerpt(
      graph,
      closeForward(influences, seedsOf(graph, sources, 'forward').vertices, admits),
      settings,
    );
  }

  /** The affected parts, as they stand in the source. */
  #excerpt(graph: FileGraph, reached: Reached, { keepLines }: SliceSettings): Slice {
    const extent = this.#extentOf(graph);
    return sliceOf({
      filename: this.#file.source.filename,
      ...excerptOf(graph, reached.keys(), this.#text, extent, keepLines),
      extent,
      probedLines: [],
      inputs: () => [],
      notices: this.#noticesOfBudget(graph),
      why: (line) => chainFrom(graph, reached, line, 'forward'),
      mainCause: () => null,
    });
  }
}
