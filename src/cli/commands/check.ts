import { isAbsolute, sep } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { FindingOptions, Preset } from '../../index.js';
import { problemWith } from '../../checks/options.js';
import { findingSchemaFor } from '../../options.js';
import { renderGithub, renderJson, renderSarif } from '../../render/reports.js';
import { version } from '../../version.js';
import { failure, type CheckJob, type FileResult } from '../check-file.js';
import { checkFiles } from '../check-files.js';
import { findFiles } from '../find-files.js';
import type { InputOptions } from '../input.js';
import { emit, hasColor } from '../output.js';
import { Progress } from '../progress.js';
import { UsageError } from '../usage-error.js';

export interface CheckOptions extends InputOptions {
  readonly format: 'frames' | 'json' | 'sarif' | 'github';
  readonly preset: Preset;
  readonly rule?: string[];
  readonly neverReturns?: string[];
  readonly flags?: string[];
  readonly threads?: number;
}

export async function check(patterns: string[], options: CheckOptions): Promise<void> {
  const { format, sourceType, stdinFilename } = options;
  const job: CheckJob = {
    input: { sourceType, stdinFilename },
    findings: findingOptionsOf(options),
    wantsFrames: format === 'frames',
    hasColor: hasColor(process.stdout),
  };
  const { files, unmatched } = await findFiles(patterns.length > 0 ? patterns : ['.']);
  const progress = new Progress();
  const results: FileResult[] = [];
  const take = (result: FileResult): void => {
    results.push(result);
    const text = format === 'github' ? renderGithub(result) : result.frames;
    if (text || result.complaint) progress.clear();
    if (result.complaint) process.stderr.write(result.complaint);
    if (text) emit(text);
    process.exitCode = Math.max(
      Number(process.exitCode ?? 0),
      result.error ? 2 : Number(result.findings.length > 0),
    );
    progress.update(`checked ${results.length} of ${files.length} files`);
  };

  for (const pattern of unmatched)
    take(
      failure(
        { name: pattern },
        new UsageError(`${pattern}: no JavaScript or TypeScript file found`),
        job,
      ),
    );
  for await (const result of checkFiles(files, job, options.threads)) take(result);
  progress.clear();
  if (format === 'json') emit(renderJson(results));
  else if (format === 'sarif') emit(renderSarif(results, version, uriOf));
  else if (format === 'frames') emit(summaryOf(results));
}

/** `--rule NAME`, `--rule NAME=off` or `--rule NAME=JSON`. */
function findingOptionsOf({
  preset,
  rule = [],
  neverReturns,
  flags,
}: CheckOptions): FindingOptions {
  const rules = Object.fromEntries(
    rule.map((text): [string, unknown] => {
      const [, name, value = 'on'] = /^(?:chariot\/)?([^=:]*)(?:[=:]\s*(.*))?$/s.exec(text)!;
      try {
        return [
          name,
          value === 'on' || value === 'error' ? true : value === 'off' ? false : JSON.parse(value),
        ];
      } catch {
        throw new UsageError(`--rule ${name}: expected on, off, or options as JSON; got ${value}`);
      }
    }),
  );
  const options = { preset, rules, neverReturns, flags };
  const problem = problemWith(options, findingSchemaFor(options), 'options');
  if (problem)
    throw new UsageError(
      problem.replace(/^options\.rules\.?/, (prefix) =>
        prefix.endsWith('.') ? '--rule ' : '--rule',
      ),
    );
  return options;
}

function uriOf(file: string): string {
  return isAbsolute(file)
    ? pathToFileURL(file).href
    : file.split(sep).map(encodeURIComponent).join('/');
}

function summaryOf(results: readonly FileResult[]): string {
  const counted = (count: number, noun: string): string =>
    `${count} ${noun}${count === 1 ? '' : 's'}`;
  const failed = results.filter(({ error }) => error).length;
  const found = results.reduce((sum, { findings }) => sum + findings.length, 0);
  return `${found === 0 ? 'No findings' : counted(found, 'finding')} in ${counted(results.length - failed, 'file')}${failed > 0 ? `; ${failed} could not be checked` : ''}.\n`;
}
