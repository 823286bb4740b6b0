// Random programs of ESM, CommonJS and JSON modules. They always end, and print the same on every
// run.
// A module depends on earlier ones only, but for its partner in a cycle, which it uses under `try`.
// Each `console.log("@n", …)` stands on a line of its own.
import { moduleCode } from './module-code.js';
import { randomSource } from './random.js';

export function moduleProgram(seed, { moduleCount } = {}) {
  const random = randomSource(seed);
  const { oneOf, pick, times, chance, below, shuffled } = random;
  const { fresh, number, test, write, print, statement, declaration } = moduleCode(random);
  const esmShare = pick([0, 0.5, 0.7, 1]);
  const files = [
    { file: 'state.cjs', code: 'module.exports = { a: 1, b: 2, c: 3 };\n' },
    { file: 'data.json', code: `{ "x": ${below(9)}, "list": [${below(9)}, 4] }\n` },
  ];
  const modules = [];
  const loaded = new Set();

  const some = (values) => shuffled(values).slice(0, 1 + below(3));
  const under = (owner, values) =>
    values.map((value) => ({ ...value, name: `${owner}.${value.name}` }));
  const renamed = (values) => values.map((value) => ({ ...value, name: fresh('i') }));
  const pairs = (from, to, word) =>
    from.map(({ name }, index) => `${name}${word}${to[index].name}`).join(', ');
  const pathOf = ({ file }) => `'./${file}'`;
  const newModule = (name, isEsm) => ({
    file: `${name}.${isEsm ? 'mjs' : 'cjs'}`,
    isEsm,
    head: [],
    body: [],
    scope: [],
    exported: [],
  });

  function addImport(module, target) {
    const { head, scope, exported } = module;
    const path = pathOf(target);
    const local = fresh('m');
    const chosen = some(target.exported);
    const aliases = renamed(chosen);
    const add =
      (line, list = [], values = []) =>
      () => {
        head.push(line);
        list.push(...values);
      };
    const { hasNames, defaultValue } = target;
    const byName = add(
      `import { ${pairs(chosen, aliases, ' as ')} } from ${path};`,
      scope,
      aliases,
    );
    // Names are unique in the program, so two stars never conflict.
    const starred = chosen.filter((value) => !exported.includes(value));
    const namespace = {
      name: local,
      use: (read, operand) => chosen[0].use(`${read}.${chosen[0].name}`, operand),
    };
    oneOf(
      add(`import ${path};`),
      hasNames && byName,
      hasNames && byName,
      hasNames && add(`import * as ${local} from ${path};`, scope, under(local, chosen)),
      hasNames &&
        add(`export { ${pairs(chosen, aliases, ' as ')} } from ${path};`, exported, aliases),
      hasNames && add(`export * from ${path};`, exported, starred),
      hasNames && add(`export * as ${local} from ${path};`, exported, [namespace]),
      target.isEsm &&
        add(`import * as ${local} from ${path};`, scope, [
          { name: local, use: (read) => `Object.keys(${read}).length` },
        ]),
      defaultValue &&
        add(`import ${local} from ${path};`, scope, [{ ...defaultValue, name: local }]),
      !target.isEsm && add(`import ${local} from ${path};`, scope, under(local, chosen)),
      !target.isEsm &&
        add(`import * as ${local} from ${path};`, scope, under(`${local}.default`, chosen)),
    );
  }

  function addRequire({ head, body, scope }, target) {
    const call = `require(${pathOf(target)})`;
    const local = fresh('m');
    const chosen = some(target.exported);
    const aliases = renamed(chosen);
    const bind = (line, values) => () => {
      head.push(line);
      scope.push(...values);
    };
    oneOf(
      bind(`${call};`, []),
      bind(`const ${local} = ${call};`, under(local, chosen)),
      bind(`const { ${pairs(chosen, aliases, ': ')} } = ${call};`, aliases),
      bind(`function ${local}() { return ${call}; }`, under(`(${local}())`, chosen)),
      target.defaultValue &&
        bind(`const ${local} = ${call};`, [{ ...target.defaultValue, name: local }]),
      () => body.push(`if (${test(scope)}) {\n${statement(under(`(${call})`, chosen))}\n}`),
    );
  }

  function addDependencies(module, targets) {
    const { isEsm, head, scope } = module;
    head.push(isEsm ? "import state from './state.cjs';" : "const state = require('./state.cjs');");
    if (chance(0.2)) {
      head.push(
        isEsm
          ? "import data from './data.json' with { type: 'json' };"
          : "const data = require('./data.json');",
      );
      scope.push({
        name: 'data',
        use: (read) => pick([`${read}.x`, `${read}.list[0]`, `${read}.x++`]),
      });
    }
    for (const target of targets) {
      loaded.add(target);
      (isEsm ? addImport : addRequire)(module, target);
    }
  }

  function addBody(module) {
    const { isEsm, body, scope, exported } = module;
    const style = isEsm
      ? 'esm'
      : pick(['exports', 'exports', 'reassigned', 'literal', 'function', 'umd']);
    const own = [];
    if (style === 'reassigned')
      body.push(
        'exports.lost = 1;',
        pick(['exports = module.exports = {};', 'module.exports = exports = {};']),
      );
    times(1, 3, () => {
      const { code, values } = declaration(scope);
      const names = values.map(({ name }) => name);
      if (isEsm) body.push(chance(0.7) ? `export ${code}` : `${code}\nexport { ${names} };`);
      else body.push(code);
      if (style === 'exports' || style === 'reassigned')
        body.push(...names.map((name) => `${pick(['', 'module.'])}exports.${name} = ${name};`));
      for (const list of [scope, exported, own]) list.push(...values);
      if (chance(0.5)) body.push(statement(scope));
      if (isEsm && chance(0.1)) body.push(`await ${number(scope)};`, write(number(scope)));
    });
    const names = own.map(({ name }) => name);
    if (isEsm && chance(0.6)) {
      module.defaultValue = pick(own);
      const { name } = module.defaultValue;
      body.push(pick([`export default ${name};`, `export { ${name} as default };`]));
    }
    if (style === 'literal') body.push(`module.exports = { ${names} };`);
    if (style === 'function') {
      module.defaultValue = { use: (callee, operand) => `${callee}(${operand()})` };
      body.push(
        `module.exports = (p) => p + ${number(scope)};`,
        `Object.assign(module.exports, { ${names} });`,
      );
    }
    if (style === 'umd') {
      body.unshift(
        "(function (root, factory) {\nif (typeof define === 'function' && define.amd) " +
          "define(factory);\nelse if (typeof module === 'object' && module.exports) " +
          'module.exports = factory();\nelse root.library = factory();\n})(this, function () {',
      );
      body.push(`return { ${names} };\n});`);
    }
    // Once `exports` is another object, writes to it export nothing.
    if (style === 'exports' && chance(0.3)) body.push('exports = {};', `exports.${names[0]} = 0;`);
    // Node finds the names of a CommonJS module by its text, and misses those of these styles.
    module.hasNames = style !== 'function' && style !== 'umd';
    module.own = own;
  }

  /**
   * The partner may not have run yet, so its bindings may be uninitialised or its exports missing.
   */
  function addCycleEdge({ isEsm, head, body }, partner) {
    const local = fresh('m');
    const chosen = some(partner.own);
    const aliases = renamed(chosen);
    const isByName = isEsm && chance(0.6);
    const clause = isByName ? `{ ${pairs(chosen, aliases, ' as ')} }` : `* as ${local}`;
    if (isEsm) head.push(`import ${clause} from ${pathOf(partner)};`);
    const load = isEsm ? '' : `const ${local} = require(${pathOf(partner)});\n`;
    const scope = isByName ? aliases : under(local, chosen);
    const use = `try {\n${load}${statement(scope)}\n} catch (error) {\n${pick([write, print])('error.name.length')}\n}`;
    body.splice(below(body.length + 1), 0, use);
  }

  function finish({ file, isEsm, head, body }) {
    const directive = !isEsm && chance(0.4) ? ["'use strict';"] : [];
    files.push({ file, code: `${[...directive, ...head, ...body].join('\n')}\n` });
  }

  const loadableBy = ({ isEsm }) => modules.filter((target) => isEsm || !target.isEsm);
  const count = moduleCount ?? 3 + below(4);
  while (modules.length < count) {
    const isEsm = chance(esmShare);
    const group = times(1, chance(0.4) ? 2 : 1, (index) =>
      newModule(`m${modules.length + index}`, isEsm),
    );
    for (const module of group) {
      addDependencies(module, some(loadableBy(module)));
      addBody(module);
    }
    if (group.length === 2)
      group.forEach((module, index) => addCycleEdge(module, group[1 - index]));
    group.forEach(finish);
    modules.push(...group);
  }

  // A CommonJS entry leaves some ESM unloaded, which a program of a given size must not.
  const main = newModule('main', esmShare > 0 && (moduleCount !== undefined || chance(0.85)));
  const lazy = chance(0.4) && pick(modules);
  const roots = loadableBy(main).filter((module) => module !== lazy && !loaded.has(module));
  addDependencies(main, shuffled([...roots, ...some(loadableBy(main))]));
  main.body.push(...times(2, 5, () => statement(main.scope)), print(number(main.scope)));
  // Only the entry calls `import()`, and once, since two loads at a time would race.
  if (lazy) {
    const scope = under(lazy.isEsm ? 'lazy' : 'lazy.default', lazy.exported);
    const uses = `${statement(scope)}\n${print(number(scope))}`;
    const call = `import(${pathOf(lazy)})`;
    main.body.push(
      main.isEsm && chance(0.6)
        ? `const lazy = await ${call};\n${uses}`
        : `${call}.then((lazy) => {\n${uses}\n});`,
    );
  }
  main.body.push(print('state.a + state.b'));
  finish(main);

  const criteria = files.flatMap(({ file, code }) =>
    code.split('\n').flatMap((text, index) => {
      const tag = /^console\.log\("(@\d+)"/.exec(text)?.[1];
      return tag ? [{ tag, file, line: index + 1 }] : [];
    }),
  );
  return { entry: main.file, files, criteria };
}
