// The order of the source folders, and the lint rules that enforce it. docs/architecture.md shows
// the same map.
import { readdirSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { createNodeResolver, importX } from 'eslint-plugin-import-x';

const ROOT = fileURLToPath(new URL('..', import.meta.url));
/** Stands for the files that lie directly in a folder, beside its subfolders. */
const OWN_FILES = '*.ts';

const CORE = [
  'collections',
  'graph',
  'syntax',
  'cfg',
  ['modules', 'domain', 'ssa'],
  'builtins',
  ['values', 'effects'],
  ['checks', 'slice'],
  ['project', 'config', 'drawings'],
  ['api', 'render'],
  'cursor',
];
const HOSTS = ['files', 'loader', ['babel', 'eslint', 'explorer', 'lsp'], 'cli', OWN_FILES];

/**
 * What is in a folder imports only from the entries before its own. Those of one inner list do not
 * import each other.
 */
export const ORDER = {
  src: [...CORE, ...HOSTS],
  'src/graph': [OWN_FILES, 'reconstitution'],
  'src/syntax': ['tree', ['source', 'typescript'], 'binding'],
  'src/builtins': ['entries', OWN_FILES],
  'src/values': ['surroundings', 'network', 'screen', OWN_FILES],
  'src/effects': ['model', ['proven', 'modular'], 'linked'],
  'src/effects/proven': ['state', 'operations', OWN_FILES],
  'src/checks': [
    'framework',
    ['paths', 'intent', 'suggestions'],
    ['branches', 'loops', 'nulls', 'calls', 'promises', 'finishing'],
    OWN_FILES,
  ],
  'src/project': ['outline', 'link', OWN_FILES],
  'src/slice': ['graph', 'search', 'print', ['program', OWN_FILES]],
  'src/cli': ['shell', ['check', 'tree'], 'commands', OWN_FILES],
};

/** Only these files may import each other in a circle, since what they do is mutually recursive. */
const RECURSIVE = [
  // Expressions hold expressions, and statements hold statements.
  'src/cfg/{accesses,assignments,conditions,expressions,jsx,objects}.ts',
  'src/cfg/{declarations,loops,statements}.ts',
  // A read may call a getter, a call may convert its arguments, and a conversion reads a method.
  'src/effects/proven/operations/*.ts',
  // A call plays a summary back, and a summary holds calls.
  'src/effects/modular/{calls,summary-use}.ts',
];

/** A folder that had no place in the order could import anything. */
function requireAllPlaced(folder) {
  const entries = readdirSync(ROOT + folder, { withFileTypes: true });
  const subfolders = entries.filter((entry) => entry.isDirectory()).map(({ name }) => name);
  const hasFiles = entries.some(({ name }) => name.endsWith('.ts'));
  const placed = ORDER[folder]?.flat() ?? [];
  for (const name of subfolders.length > 0 && hasFiles ? [...subfolders, OWN_FILES] : subfolders)
    if (!placed.includes(name))
      throw new Error(`${folder}/${name} needs a place in the order of scripts/layers.js`);
  for (const name of subfolders) requireAllPlaced(`${folder}/${name}`);
}
requireAllPlaced('src');

const zones = Object.entries(ORDER).flatMap(([folder, order]) => {
  const globOf = (name) => `${ROOT}${folder}/${name === OWN_FILES ? name : `${name}/**`}`;
  return order.flatMap((row, index) =>
    [row].flat().flatMap((name) => {
      const from = order
        .slice(index)
        .flat()
        .filter((other) => other !== name);
      const message = `${folder}/${name} imports only from what precedes it in scripts/layers.js.`;
      return from.length > 0 ? { target: globOf(name), from: from.map(globOf), message } : [];
    }),
  );
});

const refusing = (regex, message) => ({
  'no-restricted-imports': ['error', { patterns: [{ regex, message }] }],
});

export const layerRules = [
  {
    files: ['src/**/*.ts'],
    plugins: { 'import-x': importX },
    settings: {
      'import-x/extensions': ['.ts'],
      'import-x/ignore': ['node_modules'],
      'import-x/resolver-next': [createNodeResolver({ extensionAlias: { '.js': ['.ts', '.js'] } })],
    },
    rules: {
      'import-x/no-restricted-paths': ['error', { zones }],
      'import-x/no-cycle': ['error', { ignoreExternal: true }],
    },
  },
  { files: RECURSIVE, rules: { 'import-x/no-cycle': 'off' } },
  {
    files: CORE.flat().map((folder) => `src/${folder}/**`),
    rules: refusing('^node:(?!module$)', 'The core does no I/O.'),
  },
  { files: ['src/graph/**'], rules: refusing('^[^.]', 'The engine imports no package.') },
];
