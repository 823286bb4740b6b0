// `chariot graph`: draws one graph of a function, in the chosen format.
import { extname } from 'node:path';
import type { Analysis } from '../../api/analysis.js';
import type { Position } from '../../cfg/selection.js';
import { blocksOf } from '../../drawings/blocks.js';
import {
  drawCdg,
  drawCfg,
  drawDependences,
  drawPostdominators,
  nameOf,
  type CdgForm,
} from '../../drawings/draw.js';
import type { Drawing } from '../../drawings/drawing.js';
import type { InputOptions } from '../../files/read-input.js';
import { UsageError } from '../../files/usage-error.js';
import { renderDot } from '../../render/dot.js';
import { renderMermaid } from '../../render/mermaid.js';
import { renderColumn } from '../../render/svg-column.js';
import { toJson } from '../../render/terminal.js';
import type { Body } from '../../syntax/binding/scope.js';
import type { Input } from '../../syntax/source/input.js';
import { endLineOf, lineOf, Lines, rangeOf } from '../../syntax/tree/location.js';
import { parseLocation } from '../shell/location.js';
import { emit, refuseToOverwrite } from '../shell/output.js';
import { withInput } from '../shell/with-input.js';

type Format = 'dot' | 'mermaid' | 'json' | 'svg';

export interface GraphOptions extends InputOptions {
  readonly function?: string;
  readonly kind: 'cfg' | 'postdominators' | 'cdg' | 'pdg';
  readonly form?: CdgForm;
  readonly weak?: boolean;
  readonly format?: Format;
  readonly output?: string;
}

const FORMAT_BY_EXTENSION: Partial<Record<string, Format>> = {
  '.svg': 'svg',
  '.json': 'json',
  '.mmd': 'mermaid',
  '.mermaid': 'mermaid',
};

function formatOf(output = ''): Format {
  const extension = extname(output).toLowerCase();
  if (/^\.(png|jpe?g|gif|webp|pdf)$/.test(extension))
    throw new UsageError(`${output}: cannot draw as ${extension}; for a picture, use .svg`);
  return FORMAT_BY_EXTENSION[extension] ?? 'dot';
}

export async function graph(location: string, options: GraphOptions): Promise<void> {
  const { path, position } = parseLocation(location);
  const { output, kind, form, format = formatOf(output) } = options;
  if (form && kind !== 'cdg') throw new UsageError('--form goes with --kind cdg');
  if (options.weak && kind === 'cfg')
    throw new UsageError('--weak goes with --kind postdominators, cdg or pdg');
  refuseToOverwrite(output, path);
  await withInput(path, options, async (analysis, input) => {
    const drawing = draw(
      analysis,
      input.source,
      chooseBody(analysis.file.bodies, input, position, options.function),
      options,
    );
    emit(await render(drawing, kind, format, input.name), output);
  });
}

/** The function of that name, or the innermost one at that place, or else the top level. */
function chooseBody(
  bodies: readonly Body[],
  { name: file, source }: Input,
  position: Position | null,
  name: string | undefined,
): Body {
  const { line = 0, column } = position ?? {};
  if (line > new Lines(source).count)
    throw new UsageError(`${file}:${line}: the file is not that long`);
  const covers = ({ site }: Body): boolean => {
    const range = rangeOf(site);
    const isPastColumn =
      column !== undefined &&
      ((range.line === line && range.column > column) ||
        (range.endLine === line && range.endColumn <= column));
    return lineOf(site) <= line && line <= endLineOf(site) && !isPastColumn;
  };
  const candidates = position ? bodies.slice(1).filter(covers) : bodies.slice(1);
  if (name === undefined)
    return (
      (position &&
        (column === undefined
          ? candidates.find(({ site }) => lineOf(site) === line)
          : undefined)) ??
      (position && candidates.at(-1)) ??
      bodies[0]
    );

  const named = candidates.filter((body) => body.name === name || body.name?.endsWith(`.${name}`));
  if (named.length === 1) return named[0];
  if (named.length > 1)
    throw new UsageError(
      `${file}: there are functions named ${name} on lines ` +
        `${named.map(({ site }) => lineOf(site)).join(', ')}; pick one with ${file}:LINE`,
    );
  const names = [...new Set(bodies.filter((body) => body.name).map(nameOf))];
  const near = names.filter((each) => each.toLowerCase().includes(name.toLowerCase().slice(0, 3)));
  throw new UsageError(
    `${file}: no function is named ${name}; there ` +
      (names.length > 0
        ? `are ${(near.length > 0 ? near : names).slice(0, 12).join(', ')}`
        : 'are none with a name'),
  );
}

function draw(
  analysis: Analysis,
  source: string,
  body: Body,
  { kind, form = 'plain', weak }: GraphOptions,
): Drawing {
  const blocks = blocksOf(source, analysis.file.cfgOf(body));
  const dependence = weak ? 'weak' : 'classical';
  switch (kind) {
    case 'cfg':
      return drawCfg(blocks);
    case 'postdominators':
      return drawPostdominators(blocks, dependence);
    case 'cdg':
      return drawCdg(blocks, dependence, form);
    case 'pdg':
      return drawDependences(source, body, analysis.dependencesIn(body, dependence));
  }
}

async function render(
  drawing: Drawing,
  kind: GraphOptions['kind'],
  format: Format,
  file: string,
): Promise<string> {
  if (format !== 'svg')
    return { dot: renderDot, mermaid: renderMermaid, json: toJson }[format](drawing);
  const { MAX_SVG_ELEMENTS, renderSvg } = await import('../../render/svg.js');
  const size = drawing.nodes.length + drawing.edges.length;
  if (size > MAX_SVG_ELEMENTS)
    throw new UsageError(
      `${file}: this graph has ${size} nodes and edges, and SVG is limited to ` +
        `${MAX_SVG_ELEMENTS}; use --format dot or json`,
    );
  if (kind === 'pdg') return renderColumn(drawing);
  return renderSvg(drawing, kind === 'cdg' ? 'right' : 'down');
}
