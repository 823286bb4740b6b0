// Runs the examples in the docs. The words after a block's opening fence say what it is:
//
//   js                    The page's blocks make one module, in which
//                         `expression; // → value` is an assertion.
//   LANGUAGE file=NAME    A file in the page's folder, beside a copy of examples/.
//   console               Commands after `$ `, run in that folder, and all that they print.
//                         A line `…` stands for any lines.
//   js reported OPTIONS   On a rule's page: the rule reports the lines that end in
//                         `// reported`, and no others.
//   js allowed OPTIONS    The rule reports nothing.
//   js suggested          The block before it, after the rule's suggestions.
//   text messages         What the rule says of the block before it.
import { spawnSync } from 'node:child_process';
import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  realpathSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, delimiter, dirname, join, resolve } from 'node:path';
import { Linter } from 'eslint';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { CHECKS } from '../src/checks/catalogue.js';
import { createProgram } from '../src/cli/command-line.js';
import chariot from '../src/eslint.js';

const pages = [
  'README.md',
  ...readdirSync('docs', { recursive: true })
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];
const read = (page) => readFileSync(page, 'utf8');

const BLOCK = /^```(\w*) ?(\S*) ?(.*)\n([^]*?)^```$/gm;
const PACKAGES = ['eslint', 'typescript-eslint', '@babel/core', 'lodash-es'];
const PROGRAMS = {
  chariot: 'dist/src/cli/main.js',
  eslint: 'node_modules/eslint/bin/eslint.js',
  oxlint: 'node_modules/oxlint/bin/oxlint',
};

function blocksOf(text) {
  return [...text.matchAll(BLOCK)].map(({ 1: language, 2: role, 3: options, 4: code, index }) => ({
    language,
    role,
    options,
    code,
    line: text.slice(0, index).split('\n').length,
  }));
}

/** A project that has the package installed, and holds the page's files. */
function projectFor(blocks) {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'chariot-docs-')));
  const place = (name) => {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    return join(folder, name);
  };
  cpSync('examples', place('examples'), { recursive: true });
  writeFileSync(place('package.json'), '{ "type": "module" }');
  symlinkSync(resolve('.'), place('node_modules/chariot-flow'));
  for (const name of PACKAGES)
    symlinkSync(resolve('node_modules', name), place(`node_modules/${name}`));
  const scripts = Object.entries(PROGRAMS).map(([name, path]) => [
    name,
    `"${process.execPath}" "${resolve(path)}"`,
  ]);
  // This `npx` only runs what is there, so no example can reach a registry.
  for (const [name, command] of [...scripts, ['npx', '']])
    writeFileSync(place(`node_modules/.bin/${name}`), `#!/bin/sh\nexec ${command} "$@"\n`, {
      mode: 0o755,
    });
  for (const { role, code } of blocks)
    if (role.startsWith('file=')) writeFileSync(place(role.slice('file='.length)), code);
  return folder;
}

function outputOf(command, cwd) {
  const env = {
    ...process.env,
    NO_COLOR: '1',
    FORCE_COLOR: undefined,
    PATH: join(cwd, 'node_modules/.bin') + delimiter + process.env.PATH,
  };
  return spawnSync('sh', ['-c', `exec 2>&1\n${command}`], {
    cwd,
    env,
    encoding: 'utf8',
  }).stdout.replaceAll(`${cwd}/`, '');
}

const tidy = (text) => text.replace(/[ \t]+$/gm, '').replace(/^\n+|\n+$/g, '');

function expectShown(output, shown) {
  const pieces = tidy(shown)
    .split(/^…$/m)
    .map((piece) => piece.replace(/[$()*+.?[\\\]^{|}]/g, '\\$&'));
  if (pieces.length === 1) expect(tidy(output)).toBe(tidy(shown));
  else expect(tidy(output)).toMatch(new RegExp(`^${pieces.join('[^]*')}$`));
}

function lint(rule, { code, options }) {
  const rules = { [`chariot/${rule}`]: options ? ['error', JSON.parse(options)] : 'error' };
  const messages = new Linter().verify(code, {
    plugins: { chariot },
    rules,
    languageOptions: { parserOptions: { ecmaFeatures: { jsx: true } } },
  });
  expect(messages.filter(({ fatal }) => fatal)).toEqual([]);
  return messages;
}

function withSuggestions(rule, block) {
  const fix = lint(rule, block).flatMap(({ suggestions = [] }) => suggestions)[0]?.fix;
  return fix
    ? withSuggestions(rule, {
        ...block,
        code: block.code.slice(0, fix.range[0]) + fix.text + block.code.slice(fix.range[1]),
      })
    : block.code;
}

function anchorsOf(page) {
  return [
    ...read(page)
      .replace(BLOCK, '')
      .matchAll(/^#+ (.*)$/gm),
  ].map(([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, '')
      .replaceAll(' ', '-'),
  );
}

describe.each(pages)('%s', (page) => {
  const text = read(page);
  const blocks = blocksOf(text);
  const script = blocks
    .filter(({ language, role }) => language === 'js' && !role)
    .map(({ code }) => code)
    .join('\n');
  const rule = basename(page, '.md');
  let cwd;
  beforeAll(() => void (cwd = projectFor(blocks)));
  afterAll(() => rmSync(cwd, { recursive: true }));

  test.runIf(script.includes('// →'))('its examples give the values shown', () => {
    const input =
      `import assert from 'node:assert';\n` +
      `${script.replace(/^(.*); \/\/ → (.*)$/gm, 'assert.deepStrictEqual($1, $2);')}`;
    expect(
      spawnSync(process.execPath, ['--input-type=module'], { input, cwd, encoding: 'utf8' }).stderr,
    ).toBe('');
  });

  for (const [index, block] of blocks.entries()) {
    const { language, role, code, line } = block;
    if (language === 'console') {
      test(`the commands at line ${line} print what is shown`, () => {
        expect(code).toMatch(/^\$ /);
        for (const [, command, shown] of code.matchAll(/^\$ (.*)\n((?:(?!\$ ).*\n)*)/gm))
          expectShown(outputOf(command, cwd), shown);
      });
    } else if (role === 'reported' || role === 'allowed') {
      test(`the code at line ${line} is ${role}`, () => {
        const marked = code
          .split('\n')
          .flatMap((each, number) => (each.endsWith('// reported') ? [number + 1] : []));
        expect(marked.length > 0).toBe(role === 'reported');
        expect([...new Set(lint(rule, block).map((message) => message.line))]).toEqual(marked);
      });
    } else if (role === 'messages') {
      test(`the messages at line ${line} are the rule's`, () => {
        expectShown(
          lint(rule, blocks[index - 1])
            .map(({ message }) => message)
            .join('\n'),
          code,
        );
      });
    } else if (role === 'suggested') {
      test(`the suggestions give the code at line ${line}`, () => {
        expectShown(
          withSuggestions(rule, {
            ...blocks[index - 1],
            code: blocks[index - 1].code.replaceAll(' // reported', ''),
          }),
          code,
        );
      });
    }
  }

  test('every block has a known role', () => {
    expect(
      blocks.filter(({ role }) => !/^(|file=.+|reported|allowed|messages|suggested)$/.test(role)),
    ).toEqual([]);
  });

  test('its relative links lead somewhere', () => {
    const links = [
      ...text
        .replace(BLOCK, '')
        .replace(/`[^`\n]*`/g, '')
        .matchAll(/\]\(([^)\s]+)\)/g),
    ].map(([, link]) => link);
    const broken = links
      .filter((link) => !/^[a-z]+:/.test(link))
      .filter((link) => {
        const [path, anchor] = link.split('#');
        const target = path ? join(dirname(page), path) : page;
        return !existsSync(target) || (anchor !== undefined && !anchorsOf(target).includes(anchor));
      });
    expect(broken).toEqual([]);
  });
});

test.each(Object.keys(CHECKS))('the page of %s has examples, and names every option', (rule) => {
  const text = read(`docs/rules/${rule}.md`);
  expect(blocksOf(text).map(({ role }) => role)).toEqual(
    expect.arrayContaining(['reported', 'allowed']),
  );
  expect(
    Object.keys(CHECKS[rule].options).filter((option) => !text.includes(`\`${option}\``)),
  ).toEqual([]);
});

test('the page of the command line names every option', () => {
  const text = read('docs/cli.md');
  const flags = createProgram().commands.flatMap(({ options }) => options.map(({ long }) => long));
  expect(flags.filter((flag) => !new RegExp(`${flag}[ \`]`).test(text))).toEqual([]);
});
