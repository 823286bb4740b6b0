// A check finds faults as plain data. The ESLint rules and the command line are two hosts for the
// same checks.
import type { LoweredFile } from '../../cfg/lowered-file.js';
import { cached } from '../../collections/maps.js';
import type { Body } from '../../syntax/binding/scope.js';
import { lengthOf, type Range } from '../../syntax/tree/location.js';
import { FileValues } from '../../values/file-values.js';
import type { Links } from '../../values/surroundings/facts.js';
import type { Goal, ValueSettings } from '../../values/surroundings/surroundings.js';
import { isGenerated } from './generated.js';
import type { BugOptions, Schema } from './options.js';
import type { Reason } from './reasons.js';

export interface TextEdit {
  readonly start: number;
  readonly end: number;
  readonly text: string;
}

/**
 * What a finding means: that code never runs, that a check is merely redundant, that an operation
 * must fail, or that something goes wrong on one path, which some runs may not take.
 */
export type Category = 'dead' | 'redundant' | 'failing' | 'path';

export interface Report {
  readonly category: Category;
  readonly messageId: string;
  /** Fills the `{{name}}` slots of the message. */
  readonly data: Readonly<Record<string, string>>;
  readonly range: Range;
  /** The code that cannot run as a result. */
  readonly dead: Range | null;
  readonly reasons: readonly Reason[];
  /** Edits that remove the fault and change nothing else. */
  readonly suggest?: () => readonly TextEdit[] | null;
}

export interface Check<Options = never> {
  readonly name: string;
  readonly description: string;
  /** A check that suggests edits describes them under `suggestion`. */
  readonly messages: Readonly<Record<string, string>>;
  readonly options: Readonly<Record<string, Schema>>;
  /** Whether it needs values beyond those of the tests. */
  readonly looksAtOperations?: true;
  /** Gives a function that finds this check's faults in one body. */
  finder(context: CheckContext, options: Options): (body: Body) => Report[];
}

export interface Request {
  readonly check: Check<object>;
  readonly options: object;
}

/** The rules about paths always do, and they are those with the option `trustNames`. */
export function needsIndex({ check, options }: Request): boolean {
  return 'trustNames' in check.options || (options as BugOptions).trustProject === true;
}

/** The settings that all checks share. */
export type Settings = Partial<Pick<ValueSettings, 'neverReturns' | 'flags'>>;

export interface Sight {
  /** Gives what the project index says of the file. It is called only if a check needs that. */
  readonly links?: () => Links;
  /** Only the tests turn the screen off. */
  readonly screens?: boolean;
}

/** One file under one set of settings. The checks share its analyses. */
export class CheckContext {
  readonly file: LoweredFile;
  readonly #settings: Settings;
  readonly #screens: boolean;
  readonly #findLinks: Sight['links'];
  #links: Links | undefined;
  #goal: Goal = 'tests';
  readonly #values = new Map<string, FileValues>();

  constructor(file: LoweredFile, settings: Settings, { screens = true, links }: Sight = {}) {
    this.#findLinks = links;
    this.#screens = screens;
    this.file = file;
    this.#settings = settings;
  }

  values({
    flags = [],
    trustProperties = false,
    trustBounds = false,
    trustProject = false,
  }: BugOptions & Pick<Settings, 'flags'> = {}): FileValues {
    const goal = this.#goal;
    const { neverReturns = [], flags: shared = [] } = this.#settings;
    return cached(
      this.#values,
      JSON.stringify([flags, trustProperties, trustBounds, trustProject, goal]),
      () =>
        new FileValues(this.file, {
          neverReturns,
          flags: [...shared, ...flags],
          trustProperties,
          trustBounds,
          links: trustProject && this.#findLinks ? (this.#links ??= this.#findLinks()) : null,
          goal,
          screens: this.#screens,
        }),
    );
  }

  /**
   * The reports of each check, in source order. The checks take each function together, so that its
   * values can then be freed.
   */
  run(requests: readonly Request[]): Report[][] {
    this.#goal = requests.some(({ check }) => check.looksAtOperations) ? 'operations' : 'tests';
    const isSkipped = ({ onlyBugs }: BugOptions): boolean =>
      onlyBugs === true && isGenerated(this.file.source);
    const finders = requests.map(({ check, options }) =>
      isSkipped(options) ? () => [] : check.finder(this, options),
    );
    const reports = requests.map((): Report[] => []);
    // Small functions go first. After a huge one, V8 expects every cell to live long, and allocates
    // later cells in the old generation, which is slow to collect.
    for (const body of this.file.bodies.toSorted((a, b) => lengthOf(a.site) - lengthOf(b.site))) {
      for (let index = 0; index < finders.length; index++)
        for (const report of finders[index](body)) reports[index].push(report);
      for (const values of this.#values.values()) values.release(body);
    }
    return withoutWeaker(reports).map((own) => own.sort((a, b) => a.range.start - b.range.start));
  }
}

/** Where a proof already marks a place, a finding about one path adds nothing. */
function withoutWeaker(reports: Report[][]): Report[][] {
  const proven = reports.flat().filter(({ category }) => category !== 'path');
  const isMarked = ({ start, end }: Range): boolean =>
    proven.some(({ range }) => range.start < end && start < range.end);
  return reports.map((own) =>
    own.filter(({ category, range }) => category !== 'path' || !isMarked(range)),
  );
}

export function messageOf(
  { messages }: Pick<Check, 'messages'>,
  { messageId, data }: Pick<Report, 'messageId' | 'data'>,
): string {
  return messages[messageId].replace(/\{\{(\w+)\}\}/g, (_slot, name: string) => data[name]);
}
