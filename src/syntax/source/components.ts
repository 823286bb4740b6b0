// Turns a Vue or Svelte component into one program: its scripts, in their places, without its
// markup.
import type { File } from '@babel/types';
import type { Node, Program } from '../tree/ast.js';
import { childrenOf } from '../tree/children.js';
import { Lines } from '../tree/location.js';
import { frameworkOf, scriptsIn, type Script } from './component-scripts.js';
import { ChariotError } from './errors.js';
import { parse } from './parse.js';

/** Null for any other file, and where a tool has already cut the script out of a component. */
export function scriptsOfComponent(source: string, filename: string | undefined): Script[] | null {
  const framework = frameworkOf(filename);
  const isScriptAlone = (): boolean => !/^\s*</.test(source) && parses(source, filename);
  return framework && !isScriptAlone() ? scriptsIn(source, framework) : null;
}

function parses(source: string, filename: string | undefined): boolean {
  try {
    parse(source, filename, 'module');
    return true;
  } catch {
    return false;
  }
}

/** The text with all else turned into spaces, so that offsets and lines stay. */
export function onlyScripts(source: string, scripts: readonly Script[]): string {
  const blank = (start: number, end?: number): string =>
    source.slice(start, end).replace(/[^\n\r\u2028\u2029]/g, ' ');
  return (
    scripts
      .map(
        ({ start, end }, index) =>
          blank(scripts[index - 1]?.end ?? 0, start) + source.slice(start, end),
      )
      .join('') + blank(scripts.at(-1)?.end ?? 0)
  );
}

/** Each script is parsed by itself, since two may declare the same name. */
export function parseComponent(source: string, scripts: readonly Script[], filename: string): File {
  const whole = parse(onlyScripts(source, []), filename, 'module', 'js');
  for (const script of scripts) {
    const { language, start } = script;
    if (!/^[jt]sx?$/.test(language)) {
      const { line, column } = new Lines(source).range(start, start);
      throw new ChariotError(
        'syntax',
        `this script is in "${language}", and only JavaScript and TypeScript can be analysed`,
        { filename, line, column },
      );
    }
    const { program, comments } = parse(
      onlyScripts(source, [script]),
      filename,
      'module',
      language,
    );
    whole.program.body = whole.program.body.concat(program.body);
    whole.comments = whole.comments!.concat(comments!);
  }
  return whole;
}

/** svelte-eslint-parser puts the statements inside their `<script>` elements, beside the markup. */
export function withoutSvelteMarkup(program: Program): Program {
  const typeOf = (node: Node): string => node.type;
  if (!program.body.some((node) => typeOf(node).startsWith('Svelte'))) return program;
  const body = program.body
    .filter((node) => typeOf(node) === 'SvelteScriptElement')
    .flatMap(childrenOf)
    .map((node) =>
      typeOf(node) === 'SvelteReactiveStatement' ? { ...node, type: 'LabeledStatement' } : node,
    )
    .filter(({ type }) => !type.startsWith('Svelte'));
  return { ...program, body: body as Program['body'] };
}
