// Slices a whole program. A single analysis covers all its modules; each file is then cut by
// itself.
import { append, cached } from '../../collections/maps.js';
import { solveProgram } from '../../effects/linked/solve.js';
import type { Heap } from '../../effects/proven/state/heap.js';
import type { Module } from '../../modules/module.js';
import { Program } from '../../modules/module-graph.js';
import type { Body } from '../../syntax/binding/scope.js';
import { contains } from '../../syntax/tree/location.js';
import { effectsOf, FileGraph } from '../graph/file-graph.js';
import { seedsOf, stepsOf, targetsOf, type Target } from '../graph/seeds.js';
import type { Vertex } from '../graph/vertex.js';
import { excerptOf } from '../print/excerpt.js';
import { closeBackward, type Closure, type Reached } from '../search/backward.js';
import { locatedChainFrom } from '../search/chain.js';
import { closeForward, influencesIn } from '../search/forward.js';
import { Kept } from '../search/kept.js';
import { noticesIn } from '../search/notices.js';
import { seedsOfEffects } from './effects.js';
import { missingImports } from './loading-order.js';
import { noticeAt, noticesOfComputedLoads, noticesOfCost } from './notices.js';
import { fileSliceOf, printModule, textOf } from './printer.js';
import type {
  FileSlice,
  ModuleCriterion,
  ProgramLink,
  ProgramNotice,
  ProgramSettings,
  ProgramSlice,
} from './result.js';
import { unusedIn } from './unused.js';

export class ProgramSlicer {
  readonly #program: Program;
  /**
   * The points-to results, keyed by the settings and by what was assumed to run for a criterion's
   * sake.
   */
  readonly #heaps = new Map<string, Heap>();

  constructor(entries: readonly Module[], modules: readonly Module[]) {
    this.#program = new Program(entries, modules);
  }

  slice(criteria: readonly ModuleCriterion[], settings: ProgramSettings): ProgramSlice {
    const targets = criteria.flatMap((each) =>
      each === 'effects' ? [] : targetsOf(each.module.file, each.position),
    );
    const hasEffects = criteria.includes('effects');
    return settings.direction === 'forward'
      ? this.#forward(targets, settings)
      : this.#backward(targets, hasEffects, settings, []);
  }

  /** `more` are top levels that have to be analysed, although no code that runs uses them. */
  #graphFor(
    targets: readonly Target[],
    exportsEntries: boolean,
    settings: ProgramSettings,
    more: readonly Body[],
  ): FileGraph {
    const { direction, kind, pure, pureReads, trustSideEffects, browser } = settings;
    const plan = {
      program: this.#program,
      folds: direction === 'backward',
      trustSideEffects,
      browser,
      exportsEntries,
    };
    const solve = (wanted: readonly Body[]): Heap =>
      solveProgram(plan, { pure, pureReads }, wanted);
    const key = JSON.stringify([
      direction,
      pure,
      pureReads,
      trustSideEffects,
      browser,
      exportsEntries,
    ]);
    const usual = cached(this.#heaps, key, () => solve([]));
    const unreached = [...targets.map(({ body }) => body), ...more].filter(
      (body) => !usual.routineOf(body).isReached,
    );
    return new FileGraph(effectsOf(unreached.length > 0 ? solve(unreached) : usual), kind, targets);
  }

  #backward(
    targets: readonly Target[],
    hasEffects: boolean,
    settings: ProgramSettings,
    more: readonly Body[],
  ): ProgramSlice {
    const graph = this.#graphFor(targets, hasEffects, settings, more);
    const heap = graph.heap as Heap;
    const links = graph.links!;
    const { vertices: own, probes } = seedsOf(graph, targets, 'backward');
    const seeds = [
      ...own,
      ...(hasEffects ? seedsOfEffects(graph) : []),
      ...this.#program.entries.map((entry) => links.exists(entry)),
    ];
    const closure = closeWithImports(graph, seeds);
    // A declaration that is kept only for its name does run, so what it does has to be known.
    const unseen = closure.vertices.flatMap(({ keepsPart, routine, part }) =>
      keepsPart &&
      part!.parent &&
      !routine!.body.parent &&
      !routine!.isReached &&
      !onlyLinks(part!.ast)
        ? routine!.body
        : [],
    );
    if (unseen.length > 0)
      return this.#backward(targets, hasEffects, settings, [...more, ...new Set(unseen)]);

    const reexported = new Set(
      closure.vertices.flatMap((vertex) => links.reexports.get(vertex) ?? []),
    );
    const names = closure.vertices.flatMap((vertex) => links.commonJsNames.get(vertex) ?? []);
    const notices = [
      ...this.#noticesOfDeadCriteria(heap, targets),
      ...noticesOfComputedLoads(heap),
    ];
    const files = [...this.#byModule(closure.vertices)].map(([module, vertices]) => {
      const kept = new Kept(vertices, module.file.bindings);
      for (const notice of noticesIn(graph, kept)) notices.push({ file: module.path, ...notice });
      const isOwn = ({ body }: Target): boolean => heap.fileOf(body) === module.file;
      const ownProbes = [...probes].filter(([statement]) =>
        targets.some((target) => isOwn(target) && contains(statement, target.ast)),
      );
      return printModule(graph, {
        module,
        kept,
        probes: new Map(ownProbes),
        reexported,
        names: new Set(names.flatMap((use) => (use.module === module ? use.name : []))),
        keepsLines: settings.keepLines,
      });
    });
    const running = new Set(
      closure.vertices.flatMap(({ keepsPart, part, routine }) =>
        keepsPart && part!.parent ? routine!.body : [],
      ),
    );
    return {
      files: sorted(files),
      notices: [...notices, ...noticesOfCost(graph, closure)],
      why: (file, line) => this.#why(graph, closure.reached(), files, file, line, 'backward'),
      unused: () =>
        this.#program.modules.flatMap((module) =>
          module.json !== null && files.some(({ file }) => file === module.path)
            ? []
            : unusedIn(module, files.find(({ file }) => file === module.path)?.ranges, (body) =>
                running.has(body),
              ),
        ),
    };
  }

  #forward(targets: readonly Target[], settings: ProgramSettings): ProgramSlice {
    const graph = this.#graphFor(targets, true, settings, []);
    const everywhere = (): boolean => true;
    const reached = closeForward(
      influencesIn(graph, everywhere),
      seedsOf(graph, targets, 'forward').vertices,
      everywhere,
    );
    const files = [...this.#byModule(reached.keys())].flatMap(([module, vertices]) => {
      const text = textOf(module);
      const extent = text.lines.range(0, text.source.length);
      const slice =
        module.json === null
          ? fileSliceOf(module, excerptOf(graph, vertices, text, extent, settings.keepLines))
          : null;
      return slice?.lines.length ? slice : [];
    });
    return {
      files: sorted(files),
      notices: noticesOfComputedLoads(graph.heap as Heap),
      why: (file, line) => this.#why(graph, reached, files, file, line, 'forward'),
      unused: () => [],
    };
  }

  /** The vertices that stand for some syntax, by the module that has it. */
  #byModule(vertices: Iterable<Vertex>): Map<Module, Vertex[]> {
    const { linker, root } = this.#program;
    const groups = new Map<Module, Vertex[]>();
    for (const vertex of vertices) {
      const body = vertex.part ? vertex.routine!.body : vertex.declares?.owner;
      if (body) append(groups, linker.moduleOf(body), vertex);
    }
    groups.delete(root);
    return groups;
  }

  #why(
    graph: FileGraph,
    reached: Reached,
    files: readonly FileSlice[],
    file: string,
    line: number,
    direction: 'backward' | 'forward',
  ): ProgramLink[] {
    if (!files.some((slice) => slice.file === file && slice.lines.includes(line))) return [];
    const pathOf = (body: Body): string => this.#program.linker.moduleOf(body).path;
    return locatedChainFrom(
      graph,
      reached,
      line,
      direction,
      ({ body }) => pathOf(body) === file,
    ).map(({ routine, ...link }) => ({
      file: pathOf(routine.body),
      ...link,
    }));
  }

  #noticesOfDeadCriteria(heap: Heap, targets: readonly Target[]): ProgramNotice[] {
    return targets.flatMap((target) => {
      const routine = heap.routineOf(target.body);
      const runs =
        routine.outsideCaller !== 'supposed' &&
        stepsOf(routine.cfg, target).some((step) => routine.isLive(step));
      return runs
        ? []
        : noticeAt(heap, target.body, target.ast, 'never-runs', 'the program never runs this code');
    });
  }
}

/** Imports that are put back can need more files, and those more imports. */
function closeWithImports(graph: FileGraph, seeds: Vertex[]): Closure {
  for (;;) {
    const closure = closeBackward(seeds);
    const missing = missingImports(graph, closure.vertices);
    if (missing.length === 0) return closure;
    seeds.push(...missing);
  }
}

function onlyLinks(node: { type: string; source?: unknown }): boolean {
  return node.type.startsWith('Import') || !!node.source;
}

const sorted = (files: FileSlice[]): FileSlice[] =>
  files.sort((a, b) => (a.file < b.file ? -1 : 1));
