import type { LoweredFile } from '../cfg/lowered-file.js';
import type { Part } from '../cfg/part.js';
import type { Assumptions } from '../dataflow/heap/heap.js';
import type { DependenceKind } from '../graph/control-dependence.js';
import { cached } from '../graph/maps.js';
import { ChariotError } from '../syntax/errors.js';
import type { Notice } from '../syntax/limits.js';
import { lineOf, type Range } from '../syntax/location.js';
import type { Body } from '../syntax/scope.js';
import { Text } from '../syntax/text.js';
import { closeBackward, type Reached } from './backward.js';
import { chainFrom, type Link } from './chain.js';
import { dependencesIn, type DirectDependence } from './dependences.js';
import { codeIn, Edits } from './edits.js';
import { effectsOf, FileGraph, type Effects } from './file-graph.js';
import { closeForward, influencesIn, type Influences } from './forward.js';
import { Kept } from './kept.js';
import { noticesIn } from './notices.js';
import { ownTextOf } from './own-text.js';
import { print } from './printer.js';
import { seedsOf, targetsOf, type Criterion, type Seeds, type Target } from './seeds.js';

export type Criteria = Criterion | readonly Criterion[];

export interface SliceSettings extends Assumptions {
  readonly kind: DependenceKind;
  readonly keepLines: boolean;
}

export interface SourceMap {
  readonly version: number;
  readonly sources: string[];
  readonly sourcesContent?: (string | null)[] | undefined;
  readonly names: string[];
  readonly mappings: string;
}

export interface Slice {
  /** A backward slice runs. A forward slice or a chop is only the text of its lines. */
  readonly code: string;
  /** From `code` back to the source. */
  readonly map: SourceMap;
  /** The lines of the source on which code is kept. */
  readonly lines: readonly number[];
  /** The stretches of the source that are kept. */
  readonly ranges: readonly Range[];
  readonly notices: readonly Notice[];
  /** The shortest chain of dependences from a kept line to the criterion. Empty for any other line. */
  why(line: number): Link[];
}

/** Slices one file. The analyses behind the first slice serve all that follow. */
export class Slicer {
  readonly #file: LoweredFile;
  readonly #text: Text;
  readonly #effects = new Map<string, Effects>();
  readonly #graphs = new Map<string, FileGraph>();
  readonly #influences = new Map<FileGraph, Influences>();

  constructor(file: LoweredFile) {
    const { source, comments, filename } = file.source;
    if (source === undefined)
      throw new ChariotError(
        'input',
        'a slice is cut from the text, so an AST needs the `source` option',
        { filename },
      );
    this.#file = file;
    this.#text = new Text(source, comments);
  }

  backward(criteria: Criteria, settings: SliceSettings): Slice {
    const { graph, seeds } = this.#start(targetsOf(this.#file, criteria), 'backward', settings);
    const { vertices, reached } = closeBackward([
      ...seeds.vertices,
      graph.top.part(graph.top.head),
    ]);
    const { source: file, bindings } = this.#file;
    const edits = new Edits(this.#text, settings.keepLines);
    const kept = new Kept(vertices, bindings);
    print({
      file,
      bindings,
      kept,
      edits,
      probes: seeds.probes,
      stepsOf: (part, body) => graph.ofBody(body).stepsOf.get(part)!,
    });
    return this.#slice(
      edits,
      () => edits.untouched(),
      reached,
      noticesIn(graph, kept),
      [...seeds.probes.keys()].map(lineOf),
    );
  }

  forward(criteria: Criteria, settings: SliceSettings): Slice {
    const { graph, seeds } = this.#start(targetsOf(this.#file, criteria), 'forward', settings);
    return this.#excerpt(graph, closeForward(this.#influencesIn(graph), seeds.vertices), settings);
  }

  chop(from: Criteria, to: Criteria, settings: SliceSettings): Slice {
    const sources = targetsOf(this.#file, from);
    const sinks = targetsOf(this.#file, to);
    const { graph } = this.#start([...sources, ...sinks], 'forward', settings);
    const needed = closeBackward(seedsOf(graph, sinks, 'backward').vertices).reached();
    return this.#excerpt(
      graph,
      closeForward(this.#influencesIn(graph), seedsOf(graph, sources, 'forward').vertices, needed),
      settings,
    );
  }

  dependencesIn(body: Body, settings: SliceSettings): DirectDependence[] {
    const closed = this.#graph(settings, false).ofBody(body);
    return dependencesIn(
      closed.routine.isReached ? closed : this.#graph(settings, true).ofBody(body),
    );
  }

  #graph(settings: SliceSettings, supposesCallers: boolean): FileGraph {
    const key = JSON.stringify([supposesCallers, settings.pureReads, settings.pure]);
    const effects = cached(this.#effects, key, () =>
      effectsOf(this.#file, settings, supposesCallers),
    );
    return cached(this.#graphs, key + settings.kind, () => new FileGraph(effects, settings.kind));
  }

  /** A criterion in a function that nothing calls is sliced as if something did. */
  #start(
    targets: readonly Target[],
    direction: 'backward' | 'forward',
    settings: SliceSettings,
  ): { graph: FileGraph; seeds: Seeds } {
    const attempt = (supposesCallers: boolean): { graph: FileGraph; seeds: Seeds } => {
      const graph = this.#graph(settings, supposesCallers);
      return { graph, seeds: seedsOf(graph, targets, direction) };
    };
    const first = attempt(false);
    return first.seeds.isUncalled ? attempt(true) : first;
  }

  #influencesIn(graph: FileGraph): Influences {
    return cached(this.#influences, graph, () => influencesIn(graph));
  }

  /** The affected parts, as they stand in the source. */
  #excerpt(graph: FileGraph, reached: Reached, { keepLines }: SliceSettings): Slice {
    const stretches: [number, number][] = [];
    const seen = new Set<Part>();
    for (const vertex of reached.keys()) {
      const { part, routine } = vertex;
      if (!part || seen.has(part)) continue;
      seen.add(part);
      stretches.push(...ownTextOf(graph.of(routine!), part));
    }
    const merged = mergeStretches(stretches, this.#text.source);
    const { lines, source } = this.#text;
    const edits = new Edits(this.#text, keepLines);
    let position = 0;
    for (const line of codeIn(this.#text, merged).lines) {
      edits.replace(position, lines.startOf(line));
      position = line < lines.count ? lines.startOf(line + 1) : source.length;
    }
    edits.replace(position, source.length);
    return this.#slice(
      edits,
      () => merged,
      () => reached,
      [],
      [],
    );
  }

  #slice(
    edits: Edits,
    stretches: () => [number, number][],
    reached: () => Reached,
    notices: Notice[],
    extraLines: readonly number[],
  ): Slice {
    const output = edits.apply();
    const text = this.#text;
    const { filename = 'input.js' } = this.#file.source;
    let extent: ReturnType<typeof codeIn> | undefined;
    let lines: number[] | undefined;
    let map: SourceMap | undefined;
    const slice: Slice = {
      code: output.toString(),
      get map() {
        return (map ??= output.generateMap({
          source: filename,
          includeContent: true,
          hires: 'boundary',
        }));
      },
      get lines() {
        return (lines ??= [
          ...new Set([...(extent ??= codeIn(text, stretches())).lines, ...extraLines]),
        ].sort((a, b) => a - b));
      },
      get ranges() {
        return (extent ??= codeIn(text, stretches())).ranges;
      },
      notices,
      why: (line) => (slice.lines.includes(line) ? chainFrom(reached(), line) : []),
    };
    return slice;
  }
}

/** Sorted, with those that touch, or have only blanks on one line between them, made one. */
function mergeStretches(stretches: [number, number][], source: string): [number, number][] {
  const merged: [number, number][] = [];
  for (const [start, end] of stretches.sort((a, b) => a[0] - b[0])) {
    const last = merged.at(-1);
    if (
      last &&
      (start <= last[1] || /^[ \t]{1,8}$/.test(source.slice(last[1], Math.min(start, last[1] + 9))))
    )
      last[1] = Math.max(last[1], end);
    else merged.push([start, end]);
  }
  return merged;
}
