// Findings as diagnostics, and their suggestions as quick fixes.
import type { Diagnostic, Location, Range, TextEdit } from 'vscode-languageserver';
import type { Finding } from '../checks/catalogue.js';
import type { Reason } from '../checks/framework/reasons.js';
import type { FindingRequest, Snapshot } from './snapshot.js';

export const SOURCE = 'chariot';
// The protocol's own constants would load all of its library on this thread.
const [ERROR, WARNING, HINT] = [1, 2, 4] as const;
const UNNECESSARY = 1;

export function diagnosticsOf(snapshot: Snapshot, request: FindingRequest): Diagnostic[] {
  return snapshot.findings(request).flatMap(({ finding }) => {
    const { dead, rule } = finding;
    const own = diagnosticOf(snapshot, finding, request);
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

function diagnosticOf(snapshot: Snapshot, finding: Finding, request: FindingRequest): Diagnostic {
  const { start, end, dead, rule, message, reasons, severity } = finding;
  return {
    range: snapshot.rangeOf(finding),
    severity: severity === 'error' ? ERROR : WARNING,
    ...(dead?.start === start && dead.end === end && { tags: [UNNECESSARY] }),
    source: SOURCE,
    code: rule,
    message,
    relatedInformation: reasons.map((reason) => ({
      location: locationOf(snapshot, reason, request),
      message: reason.message,
    })),
  };
}

function locationOf(snapshot: Snapshot, reason: Reason, { linked }: FindingRequest): Location {
  const { file, line, column, endLine, endColumn } = reason;
  if (file === undefined) return { uri: snapshot.document.uri, range: snapshot.rangeOf(reason) };
  const range = {
    start: { line: line - 1, character: column },
    end: { line: endLine - 1, character: endColumn },
  };
  return { uri: linked!.uris.get(file)!, range };
}

export interface Fix {
  readonly title: string;
  readonly diagnostic: Diagnostic;
  readonly edits: TextEdit[];
}

/** For the findings that touch the range, or whose dead code does. */
export function fixesIn(
  snapshot: Snapshot,
  { range, ...request }: FindingRequest & { range: Range },
): Fix[] {
  const [from, to] = [snapshot.offsetAt(range.start), snapshot.offsetAt(range.end)];
  return snapshot.findings(request).flatMap(({ finding, suggest }) => {
    const isHere = [finding, finding.dead].some(
      (each) => each && each.start <= to && from <= each.end,
    );
    const suggestion = isHere ? suggest() : null;
    if (!suggestion) return [];
    return {
      title: suggestion.title.replace(/\.$/, ''),
      diagnostic: diagnosticOf(snapshot, finding, request),
      edits: suggestion.edits.map((edit) => ({
        range: snapshot.rangeOf(edit),
        newText: edit.text,
      })),
    };
  });
}
