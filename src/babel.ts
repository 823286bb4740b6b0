// The Babel plugin, `chariot-flow/babel`. It reports findings, slices a file or removes dead
// branches, using the helpers in babel/.
import type { NodePath } from '@babel/traverse';
import type * as Types from '@babel/types';
import { analyze } from './api/analysis.js';
import { removeDeadBranches } from './babel/dead-branches.js';
import { markedPositions } from './babel/markers.js';
import { validateOptions, type PluginOptions } from './babel/options.js';
import { keepingModules } from './babel/typescript.js';
import { FixedTests } from './checks/branches/fixed-tests.js';
import type { Finding } from './checks/catalogue.js';
import { ChariotError } from './syntax/source/errors.js';
import { sourceTypeByName } from './syntax/source/parse.js';

export type { PluginOptions };

/** What the plugin puts in `metadata.chariot`. Positions are those of the input. */
export interface Metadata {
  readonly findings: readonly Finding[];
  /** The lines that the slice kept, if there was one. */
  readonly slicedLines?: readonly number[];
}

/** The little that is used of Babel, so that one declaration fits Babel 7 and 8. */
interface Api {
  readonly types: typeof Types;
  assertVersion(range: string): void;
  parseSync(code: string, options: object): Types.File | null;
}

interface BabelFile {
  readonly ast: Types.File;
  readonly code: string;
  readonly path: NodePath<Types.Program>;
  readonly opts: {
    readonly filename?: string | null;
    readonly parserOpts?: { readonly sourceType?: string; readonly plugins?: readonly unknown[] };
  };
  readonly metadata: { chariot?: Metadata };
}

export default function chariot(
  babel: object,
  options: PluginOptions = {},
): { name: string; visitor: object; pre(file: object): void } {
  const api = babel as Api;
  api.assertVersion('^7.12.0 || ^8.0.0-0');
  // `pre` runs before any plugin's visitor has changed the AST.
  return {
    name: 'chariot-flow',
    visitor: {},
    pre: (file) => transform(api, file as BabelFile, options),
  };
}

/** A parser plugin is a name, or a name and its options. */
function parsesTypeScript({ opts }: BabelFile): boolean {
  return opts.parserOpts?.plugins?.flat().includes('typescript') ?? false;
}

function transform(api: Api, file: BabelFile, options: PluginOptions): void {
  const {
    removeDeadBranches: removes = false,
    slice = false,
    marker = '@slice',
    sliceOptions = {},
    ...findingOptions
  } = options;
  const filename = file.opts.filename ?? undefined;
  validateOptions(options, filename);
  const declaredType = file.opts.parserOpts?.sourceType;
  let analysis = analyze(file.ast, {
    filename,
    source: file.code || undefined,
    sourceType: declaredType === 'commonjs' ? declaredType : sourceTypeByName(filename),
  });
  const findings = analysis.findings(findingOptions);
  file.metadata.chariot = { findings };

  if (slice !== false && !file.code && file.ast.program.body.length > 0)
    throw new ChariotError('input', 'slicing needs the source text; pass it beside the AST', {
      filename,
    });
  const criteria = slice === true ? markedPositions(analysis.file.source, marker) : slice;
  const isSliced = criteria !== false && !(slice === true && (criteria as unknown[]).length === 0);
  if (isSliced) {
    // Lines stay where they were, so that Babel's source map still leads to the right one.
    const {
      code: cut,
      extent,
      lines,
    } = analysis.slice(criteria, { ...sliceOptions, keepLines: true });
    const code = file.code.slice(0, extent.start) + cut + file.code.slice(extent.end);
    // The AST of CommonJS says 'script', which would refuse a top-level return.
    const sourceType = declaredType === 'commonjs' ? declaredType : file.ast.program.sourceType;
    const sliced = api.parseSync(code, {
      filename,
      babelrc: false,
      configFile: false,
      parserOpts: { ...file.opts.parserOpts, sourceType },
    })!;
    Object.assign(file.ast.program, {
      body: sliced.program.body,
      directives: sliced.program.directives,
      innerComments: sliced.program.innerComments,
    });
    file.ast.comments = sliced.comments;
    file.metadata.chariot = { findings, slicedLines: lines };
    file.path.scope.crawl();
    analysis = analyze(sliced, {
      filename,
      source: code,
      sourceType: analysis.file.source.sourceType,
    });
  }
  if (!removes) return;
  const deadBranchOptions = findingOptions.rules?.['no-dead-branch'];
  const tests = new FixedTests(
    analysis.contextFor(findingOptions),
    typeof deadBranchOptions === 'object' ? deadBranchOptions : {},
  );
  const remove = (): void => removeDeadBranches(file.path, api.types, analysis.file, tests);
  if (parsesTypeScript(file)) keepingModules(file.path, api.types, analysis.file, remove);
  else remove();
  file.path.scope.crawl();
}
