// What the rules share: one analysis for each file, and the way a check's reports reach ESLint.
import type { Rule } from 'eslint';
import { analyze } from '../api/analysis.js';
import { validate } from '../api/options.js';
import { CHECKS, PRESETS, schemaOf, type RuleName } from '../checks/catalogue.js';
import type { Check, Report, Request, Settings } from '../checks/framework/check.js';
import { objectOf, SETTINGS_PROPERTIES } from '../checks/framework/options.js';
import { cached } from '../collections/maps.js';
import { printable } from '../render/terminal.js';
import { ChariotError } from '../syntax/source/errors.js';
import { withinLimits } from '../syntax/source/limits.js';
import type { SourceType } from '../syntax/source/parse.js';
import { linksFor } from './projects.js';

/**
 * The rules that are on for one file. ESLint creates them all before it runs any, so they can run
 * together.
 */
interface Batch {
  readonly requests: Request[];
  reports?: Report[][];
}

/** The rules whose findings do no harm when the code runs. */
const SUGGESTIONS: ReadonlySet<RuleName> = new Set(['no-useless-branch']);

// Keyed on the Program node, since oxlint reuses one `sourceCode` for every file.
const batches = new WeakMap<object, Batch>();

function batchFor({ sourceCode: { ast } }: Rule.RuleContext): Batch {
  // One that has run belongs to an earlier pass over the same AST.
  if (batches.get(ast)?.reports) batches.delete(ast);
  return cached(batches, ast, () => ({ requests: [] }));
}

function warn(message: string): void {
  process.emitWarning(printable(message), 'ChariotWarning');
}

function describe(error: unknown, filename: string): string {
  return error instanceof ChariotError
    ? error.message
    : `${filename}: internal error: ${String(error)}`;
}

/**
 * A limit, or a fault of ours, is no fault in the code. It gets a process warning, and ESLint goes
 * on.
 */
function reportsFor(context: Rule.RuleContext, requests: readonly Request[]): Report[][] {
  const {
    filename,
    sourceCode: { ast, text },
  } = context;
  const { project = true, ...settings } = settingsOf(context);
  try {
    const analysis = analyze(ast, {
      filename,
      source: text,
      sourceType: sourceTypeOf(context),
      impliedStrict: featuresOf(context).impliedStrict,
    });
    const reports = withinLimits(filename, analysis.file.source.program, () =>
      analysis.contextFor(settings, () => (project ? linksFor(context, warn) : null)).run(requests),
    );
    for (const { line, message } of analysis.notices) warn(`${filename}:${line}: ${message}`);
    return reports;
  } catch (error) {
    warn(`${describe(error, filename)}; the file was not checked`);
    return requests.map(() => []);
  }
}

interface Features {
  readonly globalReturn?: boolean;
  readonly impliedStrict?: boolean;
}

function featuresOf({ languageOptions }: Rule.RuleContext): Features {
  return (
    (languageOptions.parserOptions as { ecmaFeatures?: Features } | undefined)?.ecmaFeatures ?? {}
  );
}

/** Where the parser and the configuration disagree, a script is the cautious reading. */
function sourceTypeOf(context: Rule.RuleContext): SourceType {
  if (context.languageOptions.sourceType === 'commonjs' || featuresOf(context).globalReturn)
    return 'commonjs';
  return context.sourceCode.ast.sourceType;
}

const SETTINGS = objectOf({ ...SETTINGS_PROPERTIES, project: { type: 'boolean' } });

function settingsOf({ settings, filename }: Rule.RuleContext): Settings & { project?: boolean } {
  const own = settings.chariot ?? {};
  validate(own, SETTINGS, filename, 'settings.chariot');
  return own;
}

export function ruleFor(name: RuleName): Rule.RuleModule {
  const check = CHECKS[name] as Check<object>;
  const { description, messages } = check;
  return {
    meta: {
      type: SUGGESTIONS.has(name) ? 'suggestion' : 'problem',
      docs: {
        description,
        recommended: name in PRESETS.recommended,
        url: new URL(`../../../docs/rules/${name}.md`, import.meta.url).href,
      },
      messages,
      hasSuggestions: 'suggestion' in messages,
      schema: Object.keys(check.options).length > 0 ? [schemaOf(name) as object] : [],
    },
    create(context) {
      // Parsers of other languages, such as Angular's templates, give a Program with no statements.
      if (!Array.isArray(context.sourceCode.ast?.body)) return {};
      const batch = batchFor(context);
      const index =
        batch.requests.push({ check, options: (context.options[0] as object | undefined) ?? {} }) -
        1;
      return {
        Program: () =>
          (batch.reports ??= reportsFor(context, batch.requests))[index].forEach((report) =>
            send(context, report),
          ),
      };
    },
  };
}

function send(context: Rule.RuleContext, { messageId, data, range, suggest }: Report): void {
  const loc = {
    start: { line: range.line, column: range.column },
    end: { line: range.endLine, column: range.endColumn },
  };
  const fix = (): Rule.Fix[] | null => {
    try {
      return suggest!()?.map(({ start, end, text }) => ({ range: [start, end], text })) ?? null;
    } catch (error) {
      warn(`${describe(error, context.filename)}; line ${range.line} gets no suggestion`);
      return null;
    }
  };
  context.report({
    messageId,
    data,
    loc,
    suggest: suggest ? [{ messageId: 'suggestion', fix }] : [],
  });
}
