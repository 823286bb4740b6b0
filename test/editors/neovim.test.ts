// Runs the setup of docs/editors.md, as it stands there, in real Neovim.
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { expect, test } from 'vitest';
import { projectWith } from '../support/projects.js';

const hasNeovim = spawnSync('nvim', ['--version']).status === 0;
if (!hasNeovim) console.warn('The Neovim test is skipped: no nvim is on PATH.');

const SOURCE = `export function sum(a, b) {
  const é𝒳 = a + 1; const other = b * 2;
  if (!b) return 0;
  if (b) log(other);
  return é𝒳;
}
`;

// Prints what is dimmed after each step. A step waits until that has changed.
const DRIVER = `
local function dimmed()
  local texts = {}
  for _, mark in ipairs(vim.api.nvim_buf_get_extmarks(0, vim.api.nvim_create_namespace('chariot'), \
0, -1, { details = true })) do
    local text = vim.trim(table.concat(vim.api.nvim_buf_get_text(0, mark[2], mark[3], \
mark[4].end_row, mark[4].end_col, {}), ' '))
    if text ~= '' then table.insert(texts, (text:gsub('%s+', ' '))) end
  end
  return table.concat(texts, ' | ')
end
local function step(action)
  local before = dimmed()
  action()
  vim.wait(60000, function() return dimmed() ~= before end, 10)
  io.stdout:write(dimmed() .. '\\n')
end
vim.cmd('edit sum.js')
vim.wait(60000, function() return #vim.diagnostic.get(0) > 0 end, 10)
io.stdout:write(vim.diagnostic.get(0)[1].lnum .. '\\n')
vim.fn.cursor(5, 10)
step(function() vim.cmd([[normal \\f]]) end)
step(function() vim.fn.cursor(4, 14); vim.cmd('doautocmd CursorMoved') end)
step(function() vim.cmd([[normal \\f]]) end)
`;

test.skipIf(!hasNeovim)('Neovim shows findings, and dims by the cursor', () => {
  const [, setup] = /```lua\n([^]*?)```/.exec(readFileSync('docs/editors.md', 'utf8'));
  const cwd = projectWith(
    { 'package.json': {}, 'init.lua': setup, 'driver.lua': DRIVER, 'sum.js': SOURCE },
    { 'node_modules/.bin/chariot': resolve('dist/src/cli/main.js') },
  );
  const homes = ['CONFIG', 'DATA', 'CACHE', 'STATE'].map((kind) => [`XDG_${kind}_HOME`, cwd]);
  const { stdout, stderr } = spawnSync(
    'nvim',
    ['--headless', '-n', '-i', 'NONE', '-u', 'init.lua', '-c', 'luafile driver.lua', '-c', 'qa!'],
    { cwd, encoding: 'utf8', env: { ...process.env, ...Object.fromEntries(homes) } },
  );
  expect({ stderr, lines: stdout.split('\n') }).toEqual({
    stderr: '',
    lines: [
      '3',
      'const other = b * 2; | 0; if (b) log(other); return | ;',
      'const é𝒳 = a + 1; | 0; | log( | ); return é𝒳;',
      '',
      '',
    ],
  });
});
