// The commands and their options. Each command's code is loaded only when it runs.
import { Command, InvalidArgumentError, Option } from 'commander';
import { version } from '../api/version.js';
import type { CheckOptions } from './commands/check.js';
import type { FocusOptions } from './commands/focus.js';
import type { GraphOptions } from './commands/graph.js';
import type { SliceOptions } from './commands/slice.js';
import type { ViewOptions } from './commands/view.js';
import type { WhyOptions } from './commands/why.js';
import type { FileCommand } from './file-commands.js';

const repeated = (value: string, before: string[] = []): string[] => [...before, value];
const commaList = (value: string, before: string[] = []): string[] => [
  ...before,
  ...value.split(',').map((name) => name.trim()),
];
const choice = (flags: string, description: string, choices: readonly string[]): Option =>
  new Option(flags, description).choices(choices);
const examples = (...lines: string[]): string =>
  `\nExamples:\n${lines.map((line) => `  ${line}`).join('\n')}`;

function count(value: string): number {
  if (!/^[1-9]\d*$/.test(value)) throw new InvalidArgumentError('Expected a whole number from 1.');
  return Number(value);
}

function limit(value: string): number {
  if (!/^(\d+|-1)$/.test(value)) throw new InvalidArgumentError('Expected a whole number from 0.');
  // As in ESLint, -1 lifts the limit.
  return value === '-1' ? Infinity : Number(value);
}

const configOption = (): Option =>
  new Option('-c, --config <file>', 'default: the nearest chariot.config.json above each file');
const pureOption = (): Option =>
  new Option(
    '--pure <names>',
    'functions whose calls have no side effects, such as path.join',
  ).argParser(commaList);

async function run(command: FileCommand): Promise<void> {
  await (await import('./with-room.js')).runWithRoom(command);
}

export function createProgram(): Command {
  const program = new Command('chariot')
    .description('Control-dependence analysis for JavaScript and TypeScript')
    .version(version)
    .exitOverride()
    .showHelpAfterError('(add --help for the options)')
    .addHelpText(
      'after',
      examples(
        'chariot check src',
        'chariot why src/cart.js:42',
        'chariot focus src/cart.js:42',
        'chariot slice src/cart.js:42',
        'chariot graph src/cart.js --function total -o total.svg',
        'chariot view src/cart.js',
      ),
    );

  program
    .command('check')
    .description('report dead branches, unreachable code, endless loops and useless tests')
    .argument(
      '[paths...]',
      'files, folders, globs and !globs to leave out, or - for standard input (default: .)',
    )
    .addOption(
      choice('-f, --format <format>', 'how to print the findings', [
        'frames',
        'json',
        'sarif',
        'github',
      ]).default('frames'),
    )
    .addOption(
      choice('--preset <name>', "the rules to start from (default: the config's, or recommended)", [
        'bugs',
        'recommended',
        'react',
        'strict',
      ]),
    )
    .option(
      '--rule <name[=value]>',
      'set a rule to on, off, warn, error, or options as JSON; may be repeated',
      repeated,
    )
    .option(
      '--never-returns <names>',
      'further calls that never return, such as fail,ctx.throw',
      commaList,
    )
    .option(
      '--flags <names>',
      'variables and properties that count as unknown, such as DEBUG',
      commaList,
    )
    .addOption(configOption())
    .option('--ignore-pattern <glob>', 'skip these files; may be repeated', repeated)
    .option('--max-warnings <count>', 'fail if there are more warnings than this', limit)
    .option('-o, --output <file>', 'write the report to this file, which cannot be an input')
    .option('--no-project', 'check each file by itself, and read none of the files around it')
    .option('--cache', 'keep the results in .chariotcache, and check only the files that changed')
    .addOption(
      new Option('--cache-dir <folder>', 'keep .chariotcache there (default: .)').implies({
        cache: true,
      }),
    )
    .option(
      '--threads <count>',
      'how many files to check at once (default: by their size and the cores)',
      count,
    )
    .addHelpText(
      'after',
      `\nExits with 0 when clean or with only warnings, 1 with findings and 2 on an error.\n${examples(
        'chariot check src "test/**/*.ts"',
        "chariot check . '!**/*.test.js' --rule no-dead-branch=warn --max-warnings 10",
        'chariot check --preset react --rule no-useless-branch=off',
        'chariot check --rule \'no-dead-branch={"trustProperties":true}\'',
        'chariot check --preset bugs --cache',
        'chariot check --format sarif -o chariot.sarif',
      )}`,
    )
    .action(async (paths: string[], options: CheckOptions) =>
      (await import('./commands/check.js')).check(paths, options),
    );

  program
    .command('why')
    .description('show the conditions under which a line runs')
    .argument('<file:line>', 'FILE:LINE or FILE:LINE:COLUMN')
    .option('--weak', 'also count the loops that must end first')
    .addOption(
      choice('-f, --format <format>', 'how to print them', ['text', 'json']).default('text'),
    )
    .addHelpText('after', examples('chariot why cart.js:42', 'chariot why cart.js:42:17 --weak'))
    .action((location: string, options: WhyOptions) =>
      run({ name: 'why', locations: [location], options }),
    );

  program
    .command('focus')
    .description('show what leads to a line within its function, or what it affects')
    .argument(
      '<file:line>',
      'FILE:LINE, FILE:FIRST-LAST, FILE:LINE:COLUMN or FILE:LINE:VARIABLE; FILE is - for standard input',
    )
    .option('--forward', 'show what it can affect')
    .option('--why <line>', 'print the chain of dependences that keeps this line')
    .option('--weak', 'also keep the loops and recursion that could stop it from being reached')
    .option('--proven', 'assume nothing of unknown code, and so keep more')
    .addOption(pureOption())
    .addOption(configOption())
    .addOption(choice('-f, --format <format>', 'how to print it', ['text', 'json']).default('text'))
    .addHelpText(
      'after',
      examples(
        'chariot focus cart.js:42',
        'chariot focus cart.js:42:total --why 37',
        'chariot focus cart.js:30:items --forward',
      ),
    )
    .action((location: string, options: FocusOptions) =>
      run({ name: 'focus', locations: [location], options }),
    );

  program
    .command('slice')
    .description('print the code that a line depends on, or that depends on it')
    .argument(
      '[file:line...]',
      'FILE:LINE, FILE:FIRST-LAST for a range of lines, FILE:LINE:COLUMN or ' +
        'FILE:LINE:VARIABLE; FILE is - for standard input',
    )
    .option(
      '-l, --line <position>',
      'a further LINE, FIRST-LAST, LINE:COLUMN or LINE:VARIABLE; may be repeated',
      repeated,
    )
    .option('--variable <name>', 'only this variable on those lines')
    .option('--export <name>', 'slice at an export; may be repeated', repeated)
    .option('--forward', 'show what the criterion can affect')
    .addOption(
      new Option(
        '--to <position>',
        'show the chop: the code through which the criterion affects this place',
      )
        .argParser(repeated)
        .conflicts('forward'),
    )
    .option(
      '--weak',
      'also keep the loops and recursion that could stop the criterion from being reached',
    )
    .addOption(
      choice(
        '--scope <scope>',
        'the whole file, or one call of the function around the criterion (default: file)',
        ['file', 'function'],
      ),
    )
    .option('--modular', 'slice one function, and trust that a call changes only what it is handed')
    .option('--keep-lines', 'leave blank lines, so that line numbers stay the same')
    .addOption(pureOption())
    .addOption(configOption())
    .option(
      '--pure-reads',
      'trust the getters and conversions of unknown objects to have no side effects',
    )
    .option(
      '--why <line>',
      'print the chain of dependences that keeps this line; with --program, FILE:LINE',
    )
    .option('--program', 'slice across files: the entry and all that it imports, packages too')
    .option(
      '--entry <file>',
      "with --program: a file that starts the program (default: the first location's); may be repeated",
      repeated,
    )
    .option('--external <names>', 'with --program: packages to leave as unknown code', commaList)
    .option('--effects', 'with --program: keep all that the outside can observe')
    .option(
      '--unused',
      'with --program: list the files, functions, methods and branches that nothing needs',
    )
    .option('--no-trust-side-effects', 'with --program: ignore the `sideEffects` of packages')
    .option(
      '--browser',
      'with --program: allow for hosts that have window, document or an AMD loader',
    )
    .addOption(
      choice(
        '-f, --format <format>',
        'the slice as code, as JSON, or in its source with the rest dimmed',
        ['code', 'json', 'dim'],
      ).default('code'),
    )
    .option(
      '-o, --output <file>',
      'write to this file, which cannot be the input; with --program, to this new or empty folder',
    )
    .addHelpText(
      'after',
      examples(
        'chariot slice cart.js:42',
        'chariot slice cart.js:14-17',
        'chariot slice cart.js:42:total --format dim',
        'chariot slice cart.js:42 --scope function',
        'chariot slice cart.js --export checkout -o checkout.js',
        'chariot slice cart.js:7 --forward',
        'chariot slice cart.js:7 --to 42',
        'cat cart.js | chariot slice -:42',
        'chariot slice main.js:12 --program --output small',
        'chariot slice main.js --program --effects --unused',
      ),
    )
    .action((locations: string[], options: SliceOptions, command: Command) => {
      if (locations.length === 0 && !options.entry)
        command.error("error: missing required argument 'file:line'");
      return run({ name: 'slice', locations, options });
    });

  program
    .command('graph')
    .description("draw a function's control flow or dependences")
    .argument('<file[:line]>', 'with a line, the function there; otherwise the top level')
    .option('--function <name>', 'the function of this name')
    .addOption(
      choice(
        '-k, --kind <kind>',
        'control flow, postdominator tree, control dependence, or all dependences',
        ['cfg', 'postdominators', 'cdg', 'pdg'],
      ).default('cfg'),
    )
    .addOption(
      choice(
        '--form <form>',
        'for a cdg: plain, with region nodes, or factored by descendants or by ADD sets',
        ['plain', 'regions', 'factored', 'add-sets'],
      ),
    )
    .option('--weak', 'the relation that is sensitive to non-termination')
    .addOption(
      choice('-f, --format <format>', "default: by the output's extension, or else dot", [
        'dot',
        'mermaid',
        'json',
        'svg',
      ]),
    )
    .option('-o, --output <file>', 'write to this file')
    .addHelpText(
      'after',
      examples(
        'chariot graph cart.js:42 -o flow.svg',
        'chariot graph cart.js --function total --kind cdg --weak --form regions --format mermaid',
      ),
    )
    .action((location: string, options: GraphOptions) =>
      run({ name: 'graph', locations: [location], options }),
    );

  program
    .command('view')
    .description('write a page for exploring the slices of a file, which works offline')
    .argument('<file>')
    .option('-o, --output <file>', "default: the file's name plus .html, in the current folder")
    .addHelpText('after', examples('chariot view cart.js', 'chariot view cart.js -o explorer.html'))
    .action((path: string, options: ViewOptions) =>
      run({ name: 'view', locations: [path], options }),
    );

  for (const command of program.commands) {
    command.addOption(
      choice(
        '--source-type <type>',
        "default: by the file's name, its package.json and its content",
        ['module', 'script', 'commonjs'],
      ),
    );
    command.option('--stdin-filename <name>', 'the name of standard input, which picks its syntax');
  }

  program
    .command('lsp')
    .description('run the language server, for an editor')
    .option('--stdio', 'talk over standard input and output, which is the only way')
    // Clients add this one, and the library reads it.
    .addOption(new Option('--clientProcessId <pid>').hideHelp())
    .action(async () => (await import('./commands/lsp.js')).lsp());

  for (const command of [program, ...program.commands])
    command.option('--no-color', 'print no colours, as NO_COLOR does');
  program.hook('preAction', () => {
    // The program takes its own options from anywhere on the line, ahead of the command.
    if (program.opts().color === false) process.env.NO_COLOR = '1';
  });
  return program;
}
