// Puts the guards of a statement into words.
import type { Guard } from '../checks/paths/guards.js';
import { printable } from './terminal.js';

/**
 * The answer of `chariot why`. `owner` is the function that the line is in, such as "`parse`", if
 * it is in one.
 */
export function renderGuards(
  place: string,
  owner: string | null,
  guards: readonly Guard[],
  isReachable: boolean,
): string {
  if (!isReachable) return printable(`${place} never runs: no path leads to it.\n`);
  if (guards.length === 0)
    return printable(`${place} runs whenever ${owner ?? 'the file'} does.\n`);
  const subject = owner ? `${place}, in ${owner},` : place;
  const width = Math.max(...guards.map(({ condition }) => String(condition.line).length));
  const section = (heading: string, isRequired: boolean): string[] => {
    const listed = guards
      .filter((guard) => guard.isRequired === isRequired)
      .sort((a, b) => a.condition.start - b.condition.start);
    return listed.length === 0
      ? []
      : [
          heading,
          ...listed.map(
            ({ condition, message }) =>
              `  line ${String(condition.line).padEnd(width)}  ${message}`,
          ),
        ];
  };
  const required = section(`${subject} runs only if:`, true);
  const others = section(
    required.length > 0
      ? 'On some paths it also depends on whether:'
      : `${subject} depends on whether:`,
    false,
  );
  return printable(`${[...required, ...others].join('\n')}\n`);
}
