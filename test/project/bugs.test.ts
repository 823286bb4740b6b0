// The model-labelled projects of fixtures/cases/project-bugs.txt, through the command.
import { expect, test } from 'vitest';
import { readCases } from '../support/cases.js';
import { chariot, folderWith } from '../support/cli.js';

/** Each file starts at a line `-- path`. The marks are not written, since comments have a say. */
function projectOf(lines) {
  const files = {};
  const marked = [];
  let path;
  for (const line of lines) {
    if (line.startsWith('-- ')) files[(path = line.slice(3))] = '';
    else files[path] += `${line.replace(/ \/\/ report$/, '')}\n`;
    if (line.endsWith('// report')) marked.push(`${path}:${files[path].split('\n').length - 1}`);
  }
  return { files, marked };
}

test.each(readCases('project-bugs.txt'))('$title', ({ lines }) => {
  const { files, marked } = projectOf(lines);
  const cwd = folderWith(files);
  const check = (path) =>
    JSON.parse(chariot(['check', path, '--preset', 'bugs', '-f', 'json'], { cwd }).stdout).findings;
  const findings = check('.');
  expect(findings.map(({ file, line }) => `${file}:${line}`).sort()).toEqual(marked.sort());
  for (const path of new Set(findings.map(({ file }) => file)))
    expect(check(path)).toEqual(findings.filter(({ file }) => file === path));
});
