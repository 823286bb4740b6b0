// A small project whose one finding rests on another file, for the tests of each host.

export const PAGES = `export async function mayEdit(user) {
  return (await load(user)).ok;
}
`;
/** With this callee there is no finding. It is as long as the other, so that sizes tell nothing. */
export const PLAIN_PAGES = PAGES.replace('async', '     ').replace('await', '     ');

export const ROUTE = `import { mayEdit } from './pages.js';
export function edit(user) {
  if (!mayEdit(user)) throw new Error('forbidden');
  return user;
}
`;

export const SHOP = {
  'package.json': '{ "name": "shop", "type": "module" }',
  'pages.js': PAGES,
  'route.js': ROUTE,
};

/** `tags.js` imports nothing, so only a look at its whole package shows what it is handed. */
export const MIXIN = {
  'package.json': '{ "name": "accounts" }',
  'index.js': "const Accounts = module.exports;\nrequire('./tags')(Accounts);\n",
  'tags.js': `module.exports = function (Accounts) {
  Accounts.tags = async (id) => (await fetch(id)).tags;
  Accounts.count = (id) => Accounts.tags(id).length;
};
`,
  'report.js':
    "const accounts = require('./index');\nexports.count = (id) => accounts.tags(id).length;\n",
};
