// Picks the analysis of effects that a slice asks for, and builds the dependence graph on it.
import { surveyOf, type Survey } from '../../builtins/survey.js';
import type { LoweredFile } from '../../cfg/lowered-file.js';
import { cached } from '../../collections/maps.js';
import { Territory } from '../../effects/model/territory.js';
import { RestOfFile } from '../../effects/modular/rest-of-file.js';
import { solveModular } from '../../effects/modular/solve.js';
import { NotModular } from '../../effects/modular/store.js';
import { solveHeap } from '../../effects/proven/solve.js';
import type { Assumptions, Heap } from '../../effects/proven/state/heap.js';
import type { DependenceKind } from '../../graph/control-dependence.js';
import type { Body } from '../../syntax/binding/scope.js';
import { contains } from '../../syntax/tree/location.js';
import { effectsOf, FileGraph, type Effects } from './file-graph.js';
import { horizonOf, innermostAround } from './scope.js';
import { seedsOf, type Target } from './seeds.js';

export interface SliceSettings extends Assumptions {
  readonly scope: 'file' | 'function';
  readonly modular: boolean;
  readonly kind: DependenceKind;
  readonly keepLines: boolean;
}

/** A forward slice has only sources, a backward slice only sinks, and a chop both. */
export interface Question {
  readonly sources: readonly Target[];
  readonly sinks: readonly Target[];
}

/**
 * The graph of the whole file is kept. That of one function fits its criteria, and is built anew
 * each time.
 */
export class DependenceGraphs {
  readonly #file: LoweredFile;
  readonly #effects = new Map<string, Effects>();
  readonly #graphs = new Map<string, FileGraph>();
  readonly #restOfFile = new Map<string, RestOfFile>();
  readonly #overBudget = new WeakSet<FileGraph>();
  #survey: Survey | undefined;

  constructor(file: LoweredFile) {
    this.#file = file;
  }

  /** A criterion in a function that nothing calls is sliced as if something did. */
  answering({ sources, sinks }: Question, settings: SliceSettings): FileGraph {
    const targets = [...sources, ...sinks];
    const isUncalledIn = (graph: FileGraph): boolean =>
      seedsOf(graph, targets, 'forward').isUncalled;
    if (settings.scope === 'file') {
      const graph = this.ofFile(settings, false);
      return isUncalledIn(graph) ? this.ofFile(settings, true) : graph;
    }
    const root = innermostAround(this.#file, targets);
    const horizon =
      sinks.length > 0
        ? horizonOf(this.#file, root, sinks, 'before')
        : horizonOf(this.#file, root, sources, 'both');
    const territory = new Territory(root, horizon);
    const modular =
      settings.modular && !targets.some(({ isExport }) => isExport)
        ? this.#modularGraph(territory, sinks, settings)
        : null;
    if (modular instanceof FileGraph) return modular;
    const proven = (supposesCallers: boolean): FileGraph =>
      new FileGraph(effectsOf(this.#solve(territory, settings, supposesCallers)), settings.kind);
    // A value also affects the closures that the function leaves behind.
    const graph = proven(sinks.length === 0);
    const chosen = isUncalledIn(graph) ? proven(true) : graph;
    if (modular?.isOverBudget) this.#overBudget.add(chosen);
    return chosen;
  }

  #solve(territory: Territory, assumptions: Assumptions, supposesCallers: boolean): Heap {
    this.#survey ??= surveyOf(this.#file);
    return solveHeap(this.#file, this.#survey, territory, assumptions, supposesCallers);
  }

  #modularGraph(
    territory: Territory,
    sinks: readonly Target[],
    settings: SliceSettings,
  ): FileGraph | NotModular {
    const restOfFile = cached(
      this.#restOfFile,
      JSON.stringify(settings.pure),
      () => new RestOfFile(this.#file, settings.pure),
    );
    const isWanted = ({ site }: Body): boolean =>
      sinks.length === 0 || sinks.some(({ ast }) => contains(ast, site) || contains(site, ast));
    try {
      return new FileGraph(effectsOf(solveModular(restOfFile, territory, isWanted)), settings.kind);
    } catch (error) {
      if (error instanceof NotModular) return error;
      throw error;
    }
  }

  /** Whether a modular graph was asked for, but ran out of budget. */
  isFallback(graph: FileGraph): boolean {
    return this.#overBudget.has(graph);
  }

  ofFile(settings: SliceSettings, supposesCallers: boolean): FileGraph {
    const key = JSON.stringify([supposesCallers, settings.pureReads, settings.pure]);
    const effects = cached(this.#effects, key, () =>
      effectsOf(this.#solve(new Territory(this.#file.bodies[0]), settings, supposesCallers)),
    );
    return cached(this.#graphs, key + settings.kind, () => new FileGraph(effects, settings.kind));
  }
}
