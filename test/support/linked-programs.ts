// Generates projects of ES and CommonJS modules that mix the forms which the project index follows.
// Each function starts with `enter(id)`, and each watched call is written `watch(id, () => call)`.
import { randomSource } from './random.js';

/**
 * Runs the watched calls once all modules are loaded, since the index takes an assigned member to
 * be there from the start. It prints each call's id, the function that it entered, and what came of
 * it.
 */
const ENTRY = `
process.removeAllListeners('unhandledRejection').on('unhandledRejection', () => {});
const calls = [];
let entered, isLoaded;
globalThis.enter = (id) => void (entered ??= id);
globalThis.hide = (value) => value;
globalThis.watch = (id, call) => {
  if (!isLoaded) return void calls.push([id, call]);
  const outer = entered;
  entered = undefined;
  let outcome = 'throws';
  try {
    const result = call();
    outcome = result instanceof Promise ? 'promise' : result === undefined ? 'nothing' : 'value';
    if (outcome === 'promise') result.then(() => console.log({ id, outcome: 'fulfils' }), () => {});
  } catch {}
  console.log({ id, entered, outcome });
  entered = outer;
};
for (const name of NAMES) await import(name);
isLoaded = true;
for (const [id, call] of calls) watch(id, call);
`;

/** An object, and an instance of a class, has `run` and `go`. A class has them as statics too. */
const TYPES = ['function', 'object', 'class'];

export function linkedProgram(seed) {
  const random = randomSource(seed);
  const { pick, chance, oneOf, times } = random;
  let count = 0;
  let scope;

  const watched = (call) => `watch(${++count}, () => ${call}/*${count}*/);`;
  const known = (type) => scope.filter((each) => each.type === type).map(({ text }) => text);
  const either = (make) => `(hide(${chance(0.5)}) ? ${make()} : ${make()})`;
  const key = () => pick(['run', 'go']);

  /** Only `run` calls through `this`, so no call recurses. */
  function body(name) {
    const callees = [...known('function'), ...(name === 'run' ? ['this.go', 'this.go'] : [])];
    const call = callees.length > 0 && `${pick(callees)}()`;
    const rest = oneOf(
      () => '',
      () => 'return 1;',
      () => 'throw new Error();',
      () => 'return Promise.resolve();',
      () => `if (hide(${chance(0.5)})) return Promise.resolve();`,
      call && (() => `${call};`),
      call && (() => `return ${call};`),
      call && (() => `try { return ${call}; } catch { return 1; }`),
    );
    return `{ enter(${++count}); ${name === 'run' ? watched('this.go()') : ''} ${rest} }`;
  }
  const mode = () => (chance(0.5) ? 'async ' : '');
  const method = (name) => `${mode()}${name}() ${body(name)}`;
  const closure = (name) => `${mode()}function () ${body(name)}`;
  const assigned = (target, name = key()) => `${target}.${name} = ${closure(name)};`;
  const some = (make) => ['run', 'go'].filter(() => chance(0.5)).map(make);

  const value = (type) =>
    known(type).length > 0 && chance(0.7) ? pick(known(type)) : `(${MAKERS[type]()})`;
  const MAKERS = {
    function: () =>
      oneOf(
        () => closure(),
        () => `${mode()}() => ${body()}`,
        () => either(() => value('function')),
        () => `${value('function')}.bind(null)`,
        () => `hide(${value('function')})`,
      ),
    object: () =>
      oneOf(
        () => `{ ${method('run')}, ${method('go')} }`,
        () => `{ ${method('run')}, go: ${value('function')} }`,
        () => `{ ...${value('object')}, ${method('run')}, ${method('go')} }`,
        () => `{ ${method('run')}, ${method('go')}, ...${value('object')} }`,
        () => `Object.assign(Object.create(${value('object')}), { ${some(method)} })`,
        () => `new ${value('class')}(${value('function')})`,
        () => `new ${value('class')}(${value('function')})`,
        () => either(() => value('object')),
      ),
    class() {
      const statics = (name) => `static ${method(name)}`;
      const own = oneOf(
        () => method('go'),
        () => `go = ${value('function')};`,
        () => `constructor(go) { this.go = go; }`,
        () => `${method('#go')} go() { enter(${++count}); return this.#go(); }`,
      );
      return known('class').length === 0 || chance(0.3)
        ? `class { ${method('run')} ${own} ${statics('run')} ${statics('go')} }`
        : `class extends ${value('class')} { ${[...some(method), ...some(statics)].join(' ')} }`;
    },
  };

  function statement() {
    const holder = () => value(pick(['object', 'object', 'class']));
    const name = `v${++count}`;
    const declared = (type, code) => {
      scope.push({ type, text: name, isOwn: true });
      return code;
    };
    return oneOf(
      ...TYPES.map((type) => () => declared(type, `const ${name} = ${MAKERS[type]()};`)),
      () => watched(`${value('function')}${pick(['()', '.call(null)'])}`),
      () => watched(`${holder()}.${key()}()`),
      () => watched(`${holder()}.${key()}()`),
      () =>
        oneOf(
          () => assigned(holder()),
          () => assigned(`${value('class')}.prototype`),
          () => `Object.assign(${value('class')}.prototype, { ${method(key())} });`,
          () => `function ${name}(o) { ${assigned('o')} } ${name}(${holder()});`,
          () =>
            `function ${name}(o) { ${watched('o.run()')} } ${times(1, 2, () => `${name}(${holder()});`).join(' ')}`,
          () =>
            declared(
              'object',
              `function ${name}A() {} ${name}A.prototype = Object.create(${value('object')});
              ${assigned(`${name}A.prototype`)} const ${name} = new ${name}A();`,
            ),
        ),
    );
  }

  function importOf({ file, exported }, isModule) {
    const whole = `m${++count}`;
    const isWhole = chance(0.5);
    const added = exported.filter(({ text }) => !scope.some((each) => each.text === text));
    for (const { type, text } of added)
      scope.push({ type, text: isWhole ? `${whole}.${text}` : text });
    const names = `{ ${added.map(({ text }) => text)} }`;
    if (!isModule) return `const ${isWhole ? whole : names} = require('./${file}');`;
    if (file.endsWith('.mjs'))
      return `import ${isWhole ? `* as ${whole}` : names} from './${file}';`;
    return `import ${whole} from './${file}'; ${isWhole ? '' : `const ${names} = ${whole};`}`;
  }

  const modules = [];
  const files = {};
  const commonCount = random.below(4);
  for (let index = 0; index < 4; index++) {
    const isModule = index >= commonCount;
    const file = `f${index}.${isModule ? 'mjs' : 'cjs'}`;
    scope = [];
    const lines = modules.filter(() => chance(0.7)).map((each) => importOf(each, isModule));
    lines.push(...times(4, 9, statement));
    const exported = scope.filter(({ isOwn }) => isOwn);
    const names = exported.map(({ text }) => text);
    const stored = (target) => names.map((name) => `${target}.${name} = ${name};`).join(' ');
    lines.push(
      isModule
        ? `export { ${names} };`
        : pick([
            `module.exports = { ${names} };`,
            stored('exports'),
            `const own = module.exports; ${stored('own')}`,
          ]),
    );
    const previous = modules.at(-1);
    if (previous?.file.endsWith('.mjs') && chance(0.5)) {
      lines.push(`export * from './${previous.file}';`);
      exported.push(...previous.exported);
    }
    modules.push({ file, exported });
    files[file] = lines.join('\n');
  }
  const names = JSON.stringify(modules.map(({ file }) => `./${file}`));
  return { files, entry: ENTRY.replace('NAMES', names) };
}
