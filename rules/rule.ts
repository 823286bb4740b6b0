// What the rules share: one analysis for each file, and the way a check's reports reach ESLint.
import type { Rule } from 'eslint';
import { CHECKS, PRESETS, schemaOf, type RuleName } from '../src/checks/catalogue.js';
import { runCheck, type Check, type Settings } from '../src/checks/check.js';
import { objectOf, SETTINGS_PROPERTIES } from '../src/checks/options.js';
import { cached } from '../src/graph/maps.js';
import { analyze, type Analysis, type SourceType } from '../src/index.js';
import { validate } from '../src/options.js';

// Keyed on the Program node, since oxlint reuses one `sourceCode` for every file.
const analyses = new WeakMap<object, Analysis>();

function analysisFor(context: Rule.RuleContext): Analysis {
  const { ast, text } = context.sourceCode;
  return cached(analyses, ast, () => analyze(ast, { filename: context.filename, source: text, sourceType: sourceTypeOf(context) }));
}

/** Where the parser and the configuration disagree, a script is the cautious reading. */
function sourceTypeOf({ languageOptions, sourceCode }: Rule.RuleContext): SourceType {
  const features = (languageOptions.parserOptions as { ecmaFeatures?: { globalReturn?: boolean } } | undefined)?.ecmaFeatures;
  if (languageOptions.sourceType === 'commonjs' || features?.globalReturn) return 'commonjs';
  return sourceCode.ast.sourceType;
}

function settingsOf({ settings, filename }: Rule.RuleContext): Settings {
  const own = settings.chariot ?? {};
  validate(own, objectOf(SETTINGS_PROPERTIES), filename, 'settings.chariot');
  return own;
}

export function ruleFor(name: RuleName, type: 'problem' | 'suggestion'): Rule.RuleModule {
  const check = CHECKS[name] as Check<object>;
  const { description, messages } = check;
  return {
    meta: {
      type,
      docs: { description, recommended: PRESETS.recommended.includes(name), url: new URL(`../../docs/rules/${name}.md`, import.meta.url).href },
      messages,
      hasSuggestions: 'suggestion' in messages,
      schema: Object.keys(check.options).length > 0 ? [schemaOf(name) as object] : [],
    },
    create: (context) => ({
      Program() {
        const reports = runCheck(check, analysisFor(context).contextFor(settingsOf(context)), (context.options[0] as object | undefined) ?? {});
        for (const { messageId, data, range, suggest } of reports) {
          const loc = { start: { line: range.line, column: range.column }, end: { line: range.endLine, column: range.endColumn } };
          const fix = (): Rule.Fix[] | null => suggest!()?.map(({ start, end, text }) => ({ range: [start, end], text })) ?? null;
          context.report({ messageId, data, loc, suggest: suggest ? [{ messageId: 'suggestion', fix }] : [] });
        }
      },
    }),
  };
}
