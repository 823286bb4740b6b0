// The findings of a run, for machines.
import { CHECKS, RULE_NAMES, type Finding } from '../checks/catalogue.js';
import type { Notice } from '../syntax/source/limits.js';
import type { Range } from '../syntax/tree/location.js';
import { RULE_HELP } from './rule-help.js';
import { printable, toJson } from './terminal.js';

export interface FileError {
  readonly message: string;
  readonly line?: number | undefined;
  readonly column?: number | undefined;
}

export interface FileReport {
  /** As the user would type it. */
  readonly file: string;
  readonly findings: readonly Finding[];
  /** Why it could not be checked. */
  readonly error?: FileError;
  /** Where the analysis did less than it might have. */
  readonly notices?: readonly Notice[];
}

export function renderJson(reports: readonly FileReport[]): string {
  return toJson({
    files: reports.length,
    findings: reports.flatMap(({ file, findings }) =>
      findings.map((finding) => ({ file, ...finding })),
    ),
    notices: reports.flatMap(({ file, notices = [] }) =>
      notices.map((notice) => ({ file, ...notice })),
    ),
    errors: reports.flatMap(({ file, error }) => (error ? [{ file, ...error }] : [])),
  });
}

/** Workflow commands, which GitHub Actions shows on the lines of a pull request. */
export function renderGithub({ file, findings, error }: FileReport): string {
  const data = (text: string): string =>
    printable(text.replaceAll('%', '%25').replaceAll('\r', '%0D').replaceAll('\n', '%0A'));
  const command = (
    level: Finding['severity'],
    properties: Record<string, string | number | undefined>,
    message: string,
  ): string => {
    const given = Object.entries(properties).filter(([, value]) => value !== undefined);
    const pairs = given.map(
      ([key, value]) =>
        `${key}=${data(String(value)).replaceAll(':', '%3A').replaceAll(',', '%2C')}`,
    );
    return `::${level} ${pairs.join(',')}::${data(message)}\n`;
  };
  // GitHub takes columns only for an annotation on one line.
  const annotations = findings.map(
    ({ line, column, endLine, endColumn, rule, severity, message }) =>
      command(
        severity,
        {
          file,
          line,
          endLine,
          ...(line === endLine && { col: column + 1, endColumn: endColumn + 1 }),
          title: `chariot/${rule}`,
        },
        message,
      ),
  );
  return (
    annotations.join('') +
    (error ? command('error', { file, line: error.line, title: 'chariot' }, error.message) : '')
  );
}

/** SARIF 2.1.0. `uriOf` gives a file's address. */
export function renderSarif(
  reports: readonly FileReport[],
  version: string,
  uriOf: (file: string) => string,
): string {
  const located = (file: string, region?: object): object => ({
    physicalLocation: { artifactLocation: { uri: uriOf(file) }, region },
  });
  const regionOf = ({ line, column, endLine, endColumn }: Range): object => ({
    startLine: line,
    startColumn: column + 1,
    endLine,
    endColumn: endColumn + 1,
  });
  // In a SARIF message, brackets would make a link, and braces a placeholder (section 3.11.5).
  const messageOf = (text: string): { text: string } => ({
    text: text.replace(/\[([^\]]*)\](?=\()/g, '\\[$1\\]').replace(/[{}]/g, '$&$&'),
  });

  const results = reports.flatMap(({ file, findings }) =>
    findings.map((finding) => ({
      ruleId: `chariot/${finding.rule}`,
      ruleIndex: RULE_NAMES.indexOf(finding.rule),
      level: finding.severity,
      properties: { category: finding.category },
      message: messageOf(finding.message),
      locations: [located(file, regionOf(finding))],
      relatedLocations: [
        ...finding.reasons,
        ...(finding.dead ? [{ ...finding.dead, message: 'this code never runs' }] : []),
      ].map((related, id) => ({
        id,
        ...located(('file' in related && related.file) || file, regionOf(related)),
        message: messageOf(related.message),
      })),
    })),
  );
  const failures = reports.flatMap(({ file, error }) =>
    error
      ? [
          {
            level: 'error',
            message: messageOf(error.message),
            locations: [located(file, error.line ? { startLine: error.line } : undefined)],
          },
        ]
      : [],
  );
  const rules = RULE_NAMES.map((name) => {
    const { meaning, remedy } = RULE_HELP[name];
    const page = `docs/rules/${name}.md`;
    const help = `${meaning}\n\n${remedy}\n\nExamples and options are in \`${page}\` of the chariot-flow package.`;
    return {
      id: `chariot/${name}`,
      shortDescription: messageOf(CHECKS[name].description),
      fullDescription: messageOf(meaning),
      help: { ...messageOf(help), markdown: messageOf(help).text },
    };
  });
  return toJson({
    $schema: 'https://json.schemastore.org/sarif-2.1.0.json',
    version: '2.1.0',
    runs: [
      {
        tool: { driver: { name: 'chariot-flow', version, rules } },
        invocations: [
          { executionSuccessful: failures.length === 0, toolExecutionNotifications: failures },
        ],
        columnKind: 'utf16CodeUnits',
        results,
      },
    ],
  });
}
