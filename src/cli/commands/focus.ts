// `chariot focus`: lists a function, with the code that does not matter to a position dimmed or
// folded.
import { focusAt } from '../../cursor/focus.js';
import type { InputOptions } from '../../files/read-input.js';
import { UsageError } from '../../files/usage-error.js';
import { extentOf } from '../../render/extent.js';
import { renderFocus } from '../../render/focus.js';
import { paintFor } from '../../render/frames.js';
import { summaryOf } from '../../render/summary.js';
import { printable } from '../../render/terminal.js';
import { parseSpanLocation } from '../shell/location.js';
import { emit, hasColor } from '../shell/output.js';
import { withInput } from '../shell/with-input.js';
import { explanationOf, jsonOf, warnOfNotices } from './slice-report.js';

export interface FocusOptions extends InputOptions {
  readonly forward?: boolean;
  readonly weak?: boolean;
  readonly proven?: boolean;
  readonly pure?: readonly string[];
  readonly why?: string;
  readonly format: 'text' | 'json';
}

export async function focus(location: string, options: FocusOptions): Promise<void> {
  const { path, span } = parseSpanLocation(location);
  if (!span)
    throw new UsageError(
      `expected FILE:LINE, FILE:LINE:COLUMN or FILE:LINE:VARIABLE; got "${location}"`,
    );
  const { forward, weak, proven, pure, why, format } = options;
  const direction = forward ? 'forward' : 'backward';
  await withInput(path, options, (analysis, input) => {
    const { criteria, subject, lines } = focusAt(analysis.file, span, direction);
    const slice = analysis.slice(criteria, {
      scope: 'function',
      modular: !proven,
      direction,
      pure,
      kind: weak ? 'weak' : 'classical',
    });
    warnOfNotices(slice, input);
    const paint = paintFor(hasColor(process.stdout));
    const isJson = format === 'json';
    if (why !== undefined)
      return emit(explanationOf(slice, input, { why, direction, isJson }, paint));
    if (isJson) return emit(jsonOf(slice));
    const extent = extentOf(analysis.file, slice);
    const summary = printable(summaryOf(subject, direction, slice, extent));
    emit(`${renderFocus(input.source, slice, extent, lines, paint)}\n${summary}\n`);
  });
}
