// `chariot why`: prints the conditions under which a line runs.
import { select } from '../../cfg/selection.js';
import type { InputOptions } from '../../files/read-input.js';
import { UsageError } from '../../files/usage-error.js';
import { toJson } from '../../render/terminal.js';
import { renderGuards } from '../../render/why.js';
import { rangeOf } from '../../syntax/tree/location.js';
import { parseLocation } from '../shell/location.js';
import { emit } from '../shell/output.js';
import { withInput } from '../shell/with-input.js';

export interface WhyOptions extends InputOptions {
  readonly weak?: boolean;
  readonly format: 'text' | 'json';
}

export async function why(location: string, options: WhyOptions): Promise<void> {
  const { path, position } = parseLocation(location);
  if (!position) throw new UsageError(`expected FILE:LINE or FILE:LINE:COLUMN; got "${location}"`);
  await withInput(path, options, (analysis, { name }) => {
    // A line such as `if (a) return;` starts two statements, and each has its own answer.
    const answers = select(analysis.file, position).map(({ body, ast }) => ({
      ...rangeOf(ast),
      function: body.name ?? (body.parent ? '' : null),
      isReachable: analysis.isReachable(ast),
      guards: analysis.guards(ast, { kind: options.weak ? 'weak' : 'classical' }),
    }));
    if (options.format === 'json') return emit(toJson(answers));
    for (const answer of answers) {
      const place =
        `${name}:${answer.line}` +
        `${answers.length > 1 || position.column !== undefined ? `:${answer.column + 1}` : ''}`;
      const owner = answer.function
        ? `\`${answer.function}\``
        : answer.function === ''
          ? 'its function'
          : null;
      emit(renderGuards(place, owner, answer.guards, answer.isReachable));
    }
  });
}
