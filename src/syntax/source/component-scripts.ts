// Finds the scripts of a Vue or Svelte component. The markup is read only as far as it takes to
// tell which `<script>` stands at the top level.
export type Framework = 'vue' | 'svelte';

export interface Script {
  /** The offsets of its content. */
  readonly start: number;
  readonly end: number;
  /** From its `lang` or its `type`, such as 'ts'. */
  readonly language: string;
}

export function frameworkOf(filename: string | undefined): Framework | null {
  return (/\.(vue|svelte)$/i.exec(filename ?? '')?.[1].toLowerCase() as Framework) ?? null;
}

const VOID_ELEMENT = /^(area|base|br|col|embed|hr|img|input|link|meta|source|track|wbr)$/;
const RAW_ELEMENT = /^(script|style|textarea)$/;
const BLOCK = '{#';

export function scriptsIn(source: string, framework: Framework): Script[] {
  const scripts: Script[] = [];
  const open: string[] = [];
  const close = (name: string): void => {
    if (open.includes(name)) open.length = open.lastIndexOf(name);
  };
  const next =
    framework === 'vue' ? /<!--|\{\{|<(\/?)([a-z][^\s/>]*)/gi : /<!--|\{|<(\/?)([a-z][^\s/>{]*)/gi;
  for (let match = next.exec(source); match; match = next.exec(source)) {
    const [token, slash, name] = match;
    if (token === '<!--') {
      next.lastIndex = after(source, '-->', next.lastIndex);
    } else if (token === '{{') {
      if (open.length > 0 && source.includes('}}', match.index))
        next.lastIndex = after(source, '}}', next.lastIndex);
    } else if (token === '{') {
      if (source.startsWith(BLOCK, match.index)) open.push(BLOCK);
      else if (/^\/\w/.test(source.slice(next.lastIndex, next.lastIndex + 2))) close(BLOCK);
      next.lastIndex = endOfBraces(source, match.index);
    } else if (slash) {
      close(name);
    } else {
      const start = (next.lastIndex = endOfTag(source, next.lastIndex, framework));
      if (source[start - 2] === '/' || VOID_ELEMENT.test(name)) continue;
      const language = languageOf(source.slice(match.index, start));
      // Vue hands a block to other tools as it is, unless it is a template in HTML.
      const isRawBlock =
        framework === 'vue' &&
        open.length === 0 &&
        (name !== 'template' || !/^(html)?$/.test(language));
      if (!isRawBlock && !RAW_ELEMENT.test(name)) {
        open.push(name);
        continue;
      }
      const found = source.indexOf(`</${name}`, start);
      const end = (next.lastIndex = found < 0 ? source.length : found);
      if (name === 'script' && open.length === 0)
        scripts.push({ start, end, language: language || 'js' });
    }
  }
  return scripts;
}

function after(source: string, ending: string, from: number): number {
  const index = source.indexOf(ending, from);
  return index < 0 ? source.length : index + ending.length;
}

function languageOf(tag: string): string {
  const [, , value = ''] =
    /\s(lang|type)\s*=\s*["']?(?:text\/|application\/)?([\w+-]*)/.exec(tag) ?? [];
  return { module: 'js', javascript: 'js', typescript: 'ts' }[value] ?? value;
}

/** A `>` can stand in a quoted attribute, and in Svelte in an expression. */
function endOfTag(source: string, from: number, framework: Framework): number {
  let quote = '';
  for (let index = from; index < source.length; index++) {
    const character = source[index];
    if (character === '{' && framework === 'svelte') index = endOfBraces(source, index) - 1;
    else if (quote) quote = character === quote ? '' : quote;
    else if (character === '"' || character === "'") quote = character;
    else if (character === '>') return index + 1;
  }
  return source.length;
}

function endOfBraces(source: string, start: number): number {
  // Braces do not count in strings and comments, or after a backslash, as in a regular expression.
  const token =
    /[{}]|\\.|"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'|`(?:\\[^]|[^`\\])*`|\/\*[^]*?\*\/|\/\/.*/g;
  token.lastIndex = start;
  let depth = 0;
  for (let match = token.exec(source); match; match = token.exec(source)) {
    if (match[0] === '{') depth++;
    else if (match[0] === '}' && --depth === 0) return token.lastIndex;
  }
  return start + 1;
}
