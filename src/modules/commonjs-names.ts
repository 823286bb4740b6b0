// The names that an ES module can import from a CommonJS one. Node finds them in the text, and does
// not run it.
import { createRequire } from 'node:module';
import { Module } from './module.js';

interface Lexer {
  parse(source: string): { exports: string[]; reexports: string[] };
}

/** What the text itself names, and the specifiers whose names it passes on. */
export function lexCommonJs(source: string): ReturnType<Lexer['parse']> {
  // Its CommonJS build needs no start-up, and most programs never load it.
  const lexer = createRequire(import.meta.url)('cjs-module-lexer') as Lexer;
  try {
    return lexer.parse(source);
  } catch {
    // Node finds no names in text that this cannot read, either.
    return { exports: [], reexports: [] };
  }
}

export function commonJsNamesOf(module: Module): string[] {
  const names = new Set<string>();
  const modules = new Set([module]);
  for (const each of modules) {
    if (each.json !== null) continue;
    const { exports, reexports } = lexCommonJs(each.file.source.source!);
    for (const name of exports) names.add(name);
    for (const specifier of reexports) {
      const target = each.required.get(specifier);
      if (target instanceof Module && target.isCommonJs) modules.add(target);
    }
  }
  return [...names];
}
