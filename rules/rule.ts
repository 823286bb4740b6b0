// What the rules share: one analysis for each file, and the way a check's reports reach ESLint.
import type { Rule } from 'eslint';
import type { Check } from '../src/checks/check.js';
import { cached } from '../src/graph/maps.js';
import { analyze, type Analysis, type SourceType } from '../src/index.js';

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

export function ruleFor(check: Check, type: 'problem' | 'suggestion'): Rule.RuleModule {
  return {
    meta: { type, docs: { description: check.description }, messages: check.messages, schema: [] },
    create: (context) => ({
      Program() {
        for (const { messageId, data, range } of check.run(analysisFor(context), {})) {
          const loc = { start: { line: range.line, column: range.column }, end: { line: range.endLine, column: range.endColumn } };
          context.report({ messageId, data, loc });
        }
      },
    }),
  };
}
