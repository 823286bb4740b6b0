// Findings as diagnostics, and their suggestions as quick fixes.
import type { Diagnostic, Range, TextEdit } from 'vscode-languageserver';
import type { FindingOptions } from '../api/options.js';
import type { Finding } from '../checks/catalogue.js';
import type { Snapshot } from './snapshot.js';

export const SOURCE = 'chariot';
// The protocol's own constants would load all of its library on this thread.
const [ERROR, WARNING, HINT] = [1, 2, 4] as const;
const UNNECESSARY = 1;

export function diagnosticsOf(snapshot: Snapshot, options: FindingOptions): Diagnostic[] {
  return snapshot.findings(options).flatMap(({ finding }) => {
    const { dead, rule } = finding;
    const own = diagnosticOf(snapshot, finding);
    if (!dead || own.tags) return own;
    // A hint is faded, but is neither underlined nor counted as a problem.
    const faded: Diagnostic = {
      range: snapshot.rangeOf(dead),
      severity: HINT,
      tags: [UNNECESSARY],
      source: SOURCE,
      code: rule,
      message: 'This code never runs.',
      relatedInformation: [
        { location: { uri: snapshot.document.uri, range: own.range }, message: finding.message },
      ],
    };
    return [own, faded];
  });
}

function diagnosticOf(snapshot: Snapshot, finding: Finding): Diagnostic {
  const { start, end, dead, rule, message, reasons, severity } = finding;
  const { uri } = snapshot.document;
  return {
    range: snapshot.rangeOf(finding),
    severity: severity === 'error' ? ERROR : WARNING,
    ...(dead?.start === start && dead.end === end && { tags: [UNNECESSARY] }),
    source: SOURCE,
    code: rule,
    message,
    relatedInformation: reasons.map((reason) => ({
      location: { uri, range: snapshot.rangeOf(reason) },
      message: reason.message,
    })),
  };
}

export interface Fix {
  readonly title: string;
  readonly diagnostic: Diagnostic;
  readonly edits: TextEdit[];
}

/** For the findings that touch the range, or whose dead code does. */
export function fixesIn(
  snapshot: Snapshot,
  { range, options }: { range: Range; options: FindingOptions },
): Fix[] {
  const [from, to] = [snapshot.offsetAt(range.start), snapshot.offsetAt(range.end)];
  return snapshot.findings(options).flatMap(({ finding, suggest }) => {
    const isHere = [finding, finding.dead].some(
      (each) => each && each.start <= to && from <= each.end,
    );
    const suggestion = isHere ? suggest() : null;
    if (!suggestion) return [];
    return {
      title: suggestion.title.replace(/\.$/, ''),
      diagnostic: diagnosticOf(snapshot, finding),
      edits: suggestion.edits.map((edit) => ({
        range: snapshot.rangeOf(edit),
        newText: edit.text,
      })),
    };
  });
}
