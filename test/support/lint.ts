// Runs our rules through ESLint, and applies their suggestions.
import { Linter } from 'eslint';
import plugin from '../../src/eslint.js';

/** Lints with the given rules, named without their namespace. */
export function lint(
  source,
  rules,
  { filename = 'input.js', linter = new Linter(), languageOptions = {}, settings = {} } = {},
) {
  return linter.verify(
    source,
    {
      files: ['**/*.{js,jsx,cjs,ts,tsx,vue,svelte}'],
      plugins: { chariot: plugin },
      rules: Object.fromEntries(
        Object.entries(rules).map(([name, options]) => [
          `chariot/${name}`,
          options === true ? 'error' : ['error', options],
        ]),
      ),
      languageOptions: {
        ...languageOptions,
        parserOptions: { ecmaFeatures: { jsx: true }, ...languageOptions.parserOptions },
      },
      settings,
    },
    filename,
  );
}

export function withSuggestion(source, { suggestions: [{ fix }] }) {
  return source.slice(0, fix.range[0]) + fix.text + source.slice(fix.range[1]);
}
