// Random programs for the slicer. They always end, and mix every kind of state and call that it has
// to follow. Each `console.log("@n", …)` stands on a line of its own. `foreign` is code from outside
// the file. With `hasSubjects`, a program also has long functions of every form, each called a few
// times, for slices of one function.
import { randomSource } from './random.js';

/**
 * With `isOrdinary`, every function keeps the assumptions of modular slices in docs/focus.md:
 * - No built-in is changed, no variable is in its dead zone, and no hook has an effect.
 * - No function starts with two ways to one object. See `callable`, `unshared` and `argumentFor`.
 * - Nothing changes what a function uses while it waits. See `sealed` and `meanwhile`.
 */
export function effectProgram(seed, { hasSubjects = false, isOrdinary = false } = {}) {
  const { oneOf, pick, times, chance, below } = randomSource(seed);
  // Most programs use a few features only, or everything would escape and every slice would be whole.
  const uses = Object.fromEntries(
    [
      'classes',
      'generators',
      'promises',
      'maps',
      'hooks',
      'errors',
      'closures',
      'prototypes',
      'builtins',
    ].map((feature) => [feature, chance(0.45)]),
  );
  for (const feature of ['foreign', 'sloppy', 'proxies', 'patches'])
    uses[feature] = chance(0.12) && !isOrdinary;
  uses.hooks &&= !isOrdinary;
  uses.library = seed % 3 === 1 && !isOrdinary;
  const end = chance(0.2) ? '' : ';';
  let names = 0;
  let prints = 0;
  const fresh = (prefix) => `${prefix}${names++}`;
  const field = () => pick(['x', 'x', 'y', 'z']);
  const nested = (scope, changes = {}) => ({
    ...scope,
    ...changes,
    variables: [...scope.variables, ...(changes.variables ?? [])],
  });
  const has = (scope, type) => scope.variables.some((variable) => variable.type === type);
  const variable = (scope, type) =>
    pick(scope.variables.filter((each) => each.type === type).slice(-5)).name;
  const maybe = (scope, type, make) => has(scope, type) && (() => make(variable(scope, type)));

  function number(scope, depth = 2) {
    const leaf = () =>
      has(scope, 'number') && chance(0.75) ? variable(scope, 'number') : `${below(9)}`;
    if (depth <= 0) return leaf();
    const sub = () => number(scope, depth - 1);
    return oneOf(
      leaf,
      leaf,
      () => `(${sub()} ${pick(['+', '+', '-', '*', '^'])} ${sub()}) % 97`,
      () => `(${test(scope, depth - 1)} ? ${sub()} : ${sub()})`,
      () => `(${sub()} ${pick(['||', '&&', '??', ','])} ${sub()})`,
      maybe(scope, 'number', (name) =>
        pick([`${name}++`, `(${name} += ${sub()})`, `(${name} ||= ${sub()})`]),
      ),
      maybe(scope, 'object', (name) => `${name}.${field()}`),
      maybe(scope, 'object', (name) =>
        oneOf(
          () => `${name}[${test(scope, 0)} ? 'x' : 'y']`,
          () => `(${name}.inner?.x ?? 0)`,
          () => `+('${field()}' in ${name})`,
          uses.hooks && (() => `(+${name} || 0)`),
          uses.builtins &&
            (() =>
              pick([
                `Object.keys(${name}).join().length`,
                `Object.values(${name}).length`,
                `Object.entries(${name}).length`,
              ])),
        ),
      ),
      maybe(scope, 'array', (name) =>
        oneOf(
          () => `${name}.length`,
          () => `(${name}[${sub()}] ?? 0)`,
          () => `(${name}.${pick(['pop', 'shift'])}() ?? 0)`,
          uses.builtins && (() => `${name}.reduce((t, v) => (t + v + ${leaf()}) % 97, 0)`),
          uses.builtins &&
            (() =>
              pick([
                `${name}.indexOf(${sub()})`,
                `Math.max(0, ...${name})`,
                `JSON.stringify(${name}).length`,
                `\`\${${name}}\`.length`,
              ])),
        ),
      ),
      maybe(
        scope,
        'function',
        (name) => `${name}(${sub()}, ${argumentFor(name, scope, depth - 1)}, ${sub()})`,
      ),
      maybe(scope, 'function', (name) =>
        oneOf(
          () => `${name}(${sub()}, ${argumentFor(name, scope)})`,
          () => `${name}.call(null, ${sub()}, ${argumentFor(name, scope)})`,
          () => `${name}.apply(null, [${sub()}, ${argumentFor(name, scope)}])`,
          () => `${name}.bind(null, ${sub()})(${argumentFor(name, scope)})`,
          () => `${name}(...[${sub()}, ${argumentFor(name, scope)}])`,
        ),
      ),
      maybe(scope, 'instance', (name) =>
        pick([`${name}.total`, `${name}.add(${sub()}).total`, `${name}.x`]),
      ),
      maybe(
        scope,
        'iterator',
        (name) => `(${name}.${pick(['next', 'next', 'next', 'return'])}(${sub()}).value ?? 0)`,
      ),
      maybe(scope, 'map', (name) =>
        pick([`(${name}.get(${sub()}) ?? 0)`, `${name}.size`, `[...${name}.keys()].length`]),
      ),
      maybe(scope, 'pattern', (name) =>
        pick([
          `+${name}.test('a1b2')`,
          `${name}.lastIndex`,
          `'a1b2'.replace(${name}, () => ${sub()}).length`,
        ]),
      ),
      uses.library &&
        maybe(scope, 'object', (name) =>
          oneOf(
            () => `(Reflect.get(${name}, '${field()}') ?? 0)`,
            () => `+Reflect.set(${name}, '${field()}', ${sub()})`,
            () => `+Reflect.has(${name}, '${field()}')`,
            () => `+Reflect.deleteProperty(${name}, 'z')`,
            () => `Reflect.ownKeys(${name}).length`,
            () => `(Object.getOwnPropertyDescriptor(${name}, '${field()}')?.value ?? 0)`,
            () =>
              `+Reflect.defineProperty(${name}, '${field()}', { value: ${sub()}, ${pick(['writable', 'enumerable'])}: ${pick(['true', 'false'])} })`,
            () =>
              `+Reflect.defineProperty(${name}, 'z', { get: () => ${has(scope, 'number') ? `${variable(scope, 'number').replace(/^this.*/, '[1][0]')}++` : 1} })`,
            () => `+Reflect.setPrototypeOf(${name}, ${object(scope, 0)})`,
            () => `+Object.prototype.isPrototypeOf.call(${name}, ${object(scope, 0)})`,
            maybe(scope, 'weak', (map) =>
              pick([
                `(${map}.get(${name}) ?? 0)`,
                `+${map}.set(${name}, ${sub()}).has(${object(scope, 0)})`,
              ]),
            ),
          ),
        ),
      maybe(scope, 'bytes', (name) =>
        pick([
          `${name}[${below(2)}]`,
          `(${name}[${below(2)}] = ${sub()})`,
          `${name}.fill(${sub()}).length`,
          `new DataView(${name}.buffer).getUint8(1)`,
          `\`\${${name}}\`.length`,
        ]),
      ),
      maybe(scope, 'date', (name) =>
        pick([`${name}.getUTCDate()`, `${name}.setUTCDate(${sub()}) % 97`, `${name} % 97`]),
      ),
      uses.foreign && (() => `foreign.run(${sub()})`),
      scope.canAwait &&
        (() =>
          `(await ${oneOf(
            sub,
            maybe(scope, 'promise', (name) => name),
          )})`),
      scope.canYield && (() => `((yield ${sub()}) ?? 0)`),
    );
  }

  function test(scope, depth = 1) {
    return oneOf(
      () => `${number(scope, depth)} ${pick(['<', '>', '===', '!=='])} ${number(scope, 0)}`,
      () => `${number(scope, depth)} % 2`,
    );
  }

  const withoutAliases = (scope) => ({
    ...scope,
    variables: scope.variables.filter(({ isAlias }) => !isAlias),
  });
  /** The scope of a function. A second name for an object is hidden from it. */
  const callable = (scope, changes = {}) =>
    nested(withoutAliases(scope), {
      inLoop: false,
      labels: [],
      inFunction: true,
      canAwait: false,
      canYield: false,
      inSubject: false,
      ...changes,
    });
  const typed = (type, ...list) => list.map((name) => ({ name, type }));

  /** The scope around a function that, in an ordinary program, must use no outer variable. */
  const sealed = (scope) => (isOrdinary ? { ...scope, variables: [] } : scope);

  /** In an ordinary program, a new object that shares nothing with any other. */
  const unshared = (scope, depth) => object(scope, depth, !isOrdinary);

  /** In an ordinary program, an object that the callee cannot also reach through a variable. */
  function argumentFor(callee, scope, depth = 0) {
    if (!isOrdinary) return object(scope, depth);
    const { variables } = withoutAliases(scope);
    const later = variables.slice(variables.findIndex(({ name }) => name === callee) + 1);
    const unseen = later.filter(({ type }) => type === 'object');
    return unseen.length > 0 && chance(0.8) ? pick(unseen).name : unshared(scope, depth);
  }

  function object(scope, depth = 1, mayShare = true) {
    if (mayShare && has(scope, 'object') && chance(depth > 0 ? 0.5 : 0.9))
      return variable(scope, 'object');
    const part = () => object(scope, 0, mayShare);
    const sub = () => number(scope, Math.max(0, depth - 1));
    // A hook sees numbers only, so that it cannot set off another without end.
    const hook = () =>
      block(
        callable(
          { ...scope, variables: scope.variables.filter(({ type }) => type === 'number') },
          { inFunction: false, isHook: true },
        ),
        0,
      );
    return oneOf(
      () => `({ x: ${sub()}, y: ${sub()}, z: ${sub()} })`,
      () => `({ x: ${sub()}, y: ${sub()} })`,
      depth > 0 && (() => `({ ...${part()}, ${field()}: ${sub()}, inner: ${part()} })`),
      depth > 0 &&
        uses.hooks &&
        (() =>
          `({ y: ${sub()}, get x() {\n${hook()}\nreturn this.y }, set x(v) {\n${hook()}\nthis.y = v } })`),
      depth > 0 && uses.hooks && (() => `({ x: ${sub()}, valueOf() {\n${hook()}\nreturn 1 } })`),
      depth > 0 && uses.prototypes && (() => `Object.create(${part()})`),
      depth > 0 &&
        uses.builtins &&
        (() => pick([`Object.assign({}, ${part()})`, `JSON.parse('{"x":1,"inner":{"x":2}}')`])),
      depth > 0 &&
        uses.proxies &&
        (() =>
          `new Proxy(${object(scope, 0)}, { get(t, k) { ${has(scope, 'number') ? `if (k === 'x') ${variable(scope, 'number')}++;` : ''} return t[k] } })`),
      mayShare && maybe(scope, 'maker', (name) => `${name}(${sub()})`),
    );
  }

  function array(scope, mayShare = true) {
    return oneOf(
      () => `[${times(0, 3, () => number(scope, 1))}]`,
      mayShare && maybe(scope, 'array', (name) => name),
      maybe(scope, 'array', (name) =>
        oneOf(
          () => `${name}.slice(0, 4)`,
          () => `[...${name}.slice(0, 3), ${number(scope, 1)}]`,
          uses.builtins &&
            (() =>
              `${name}.slice(0, 4).${pick(['map', 'filter', 'flatMap'])}((v) => v + ${number(callable(scope), 1)})`),
          uses.builtins && (() => `Array.from(new Set(${name})).concat([1], 2).slice(0, 4)`),
        ),
      ),
      maybe(scope, 'generator', (name) => `[...${name}(${number(scope, 0)})]`),
    );
  }

  function block(scope, depth, count = 3) {
    const inner = nested(scope);
    return times(1, count, () => statement(inner, depth)).join('\n');
  }

  function functionBody(scope, depth, changes, result = number) {
    const inner = callable(scope, changes);
    return `{\n${times(1, 3, () => statement(inner, depth)).join('\n')}\nreturn ${result(inner)}${end}\n}`;
  }

  function declaration(scope, depth) {
    const declare = (type, prefix, make) => () => {
      const name = fresh(prefix);
      const text = make(name);
      scope.variables.push({ name, type });
      return text;
    };
    /** Declares a variable that may be a second way to an object. An ordinary program marks it. */
    const declareHolder = (type, prefix, make) => () => {
      const isAlias = isOrdinary && has(scope, type) && chance(0.5);
      const text = declare(type, prefix, (name) => make(name, isAlias || !isOrdinary))();
      scope.variables.at(-1).isAlias = isAlias;
      return text;
    };
    const parameters = [...typed('number', 'p'), ...typed('object', 'q')];
    const withP = { variables: typed('number', 'p') };
    const deep = depth > 0;
    return oneOf(
      declare(
        'number',
        'n',
        (name) => `${pick(['let', 'let', 'var'])} ${name} = ${number(scope)}${end}`,
      ),
      declare(
        'number',
        'n',
        (name) => `let ${fresh('u')} = ${number(scope, 1)}, ${name} = ${number(scope, 1)}${end}`,
      ),
      declare('number', 'n', (name) =>
        oneOf(
          () => `let { ${field()}: ${name} = ${number(scope, 1)} } = ${object(scope)}${end}`,
          () => `let [${name} = 1] = ${array(scope)}${end}`,
        ),
      ),
      declareHolder(
        'object',
        'o',
        (name, mayShare) =>
          `${pick(['const', 'const', 'var'])} ${name} = ${object(scope, 1, mayShare)}${end}`,
      ),
      declareHolder(
        'array',
        'a',
        (name, mayShare) => `const ${name} = ${array(scope, mayShare)}${end}`,
      ),
      uses.library &&
        pick([
          declare('weak', 'w', (name) => `const ${name} = new WeakMap()${end}`),
          declare('date', 'd', (name) => `const ${name} = new Date(${number(scope, 1)})${end}`),
          declare('bytes', 'b', (name) => {
            const made = oneOf(
              () => `new Uint8Array([1, ${number(scope, 1)}, 3])`,
              maybe(scope, 'bytes', (other) =>
                pick([
                  `${other}.subarray(0)`,
                  `${other}.slice(0)`,
                  `new Int8Array(${other}.buffer)`,
                  `new Int8Array(${other})`,
                ]),
              ),
            );
            return `const ${name} = ${made}${end}`;
          }),
        ]),
      deep &&
        declare(
          'function',
          'f',
          (name) =>
            `function ${name}(p, q, r = ${number(callable(scope, { variables: typed('none', 'p', 'q') }), 0).replace(/^[pq]$/, '1')}) ${functionBody(scope, depth - 1, { variables: parameters })}`,
        ),
      deep &&
        declare(
          'function',
          'f',
          (name) =>
            `const ${name} = (p, q) => ${functionBody(scope, depth - 1, { variables: parameters })}${end}`,
        ),
      deep &&
        declare(
          'function',
          'f',
          (name) =>
            `function ${name}(p, q, d = 2) {\n${block(callable(scope, { variables: parameters }), 0)}\nreturn d > 0 && d < 3 ? ${name}(p + 1, q, d - 1) : arguments.length + p\n}`,
        ),
      deep &&
        declare(
          'maker',
          'm',
          (name) =>
            `function ${name}(p) ${functionBody(scope, 0, { ...withP, returns: object }, object)}`,
        ),
      deep &&
        uses.closures &&
        declare('function', 'f', (name) => {
          const state = fresh('s');
          const inner = callable(scope, { variables: typed('number', state) });
          return `const ${name} = (function (${state}) {\nreturn function (p, q) ${functionBody(inner, depth - 1, { variables: parameters })}\n})(${number(scope, 1)})${end}`;
        }),
      deep &&
        uses.classes &&
        declare('class', 'C', (name) => {
          const method = (extra) =>
            block(
              callable(scope, { inFunction: false, variables: typed('number', 'p', ...extra) }),
              0,
              2,
            );
          if (has(scope, 'class') && chance(0.5)) {
            const constructor = chance(0.5)
              ? `constructor(p) {\nsuper(p + 1);\n${method(['this.x'])}\n}\n`
              : '';
            return `class ${name} extends ${variable(scope, 'class')} {\ny = this.total${end}\n${constructor}add(p) {\n${method(['this.y'])}\nreturn super.add(p)\n}\n}`;
          }
          return `class ${name} {\n#sum = ${number(callable(scope), 1)};\nstatic made = 0;\nstatic { this.made = ${number(callable(scope), 1)} }\nconstructor(p) {\nthis.x = p + ${name}.made++;\n${method([])}\n}\nadd(p) {\n${method(['this.#sum', 'this.x'])}\nthis.#sum += p;\nreturn this\n}\nget total() { return this.#sum }\n}`;
        }),
      deep &&
        uses.prototypes &&
        declare(
          'class',
          'P',
          (name) =>
            `function ${name}(p) { this.x = p; this.total = 0 }\n${name}.prototype.add = function (p) {\n${block(callable(scope, { inFunction: false, variables: typed('number', 'p', 'this.total') }), 0, 2)}\nreturn this\n};`,
        ),
      has(scope, 'class') &&
        declare(
          'instance',
          'i',
          (name) => `const ${name} = new ${variable(scope, 'class')}(${number(scope, 1)})${end}`,
        ),
      deep &&
        uses.generators &&
        declare('generator', 'g', (name) => {
          const inner = callable(sealed(scope), { ...withP, canYield: true });
          const delegated = chance(0.3) ? `yield* ${array(inner)};\n` : '';
          return `function* ${name}(p) {\ntry {\nyield p;\n${delegated}${block(inner, depth - 1)}\n} finally {\n${block(callable(sealed(scope), withP), 0, 1)}\n}\n}`;
        }),
      deep &&
        uses.generators &&
        declare(
          'generator',
          'g',
          (name) =>
            `const ${name} = (p) => ({ [Symbol.iterator]() { let k = 0; return { next: () => ({ done: k++ > 1, value: ${number(callable(sealed(scope), withP), 1)} }), return() { ${number(callable(sealed(scope)), 1)}; return {} } } } });`,
        ),
      deep &&
        uses.generators &&
        declare('generator', 'g', (name) => {
          const body = block(callable(sealed(scope), { ...withP, canYield: true }), 0, 2);
          return oneOf(
            () =>
              `function* ${name}(p, d = 2) {\nyield p;\n${body}\nif (d > 0) yield* ${name}(p + 1, d - 1);\n}`,
            () => {
              const helper = fresh('g');
              return `function* ${helper}(items) {\nfor (let p of items) {\n${body}\nyield p + 1;\n}\n}\nconst ${name} = (p) => ${helper}(${helper}([p, 1]));`;
            },
          );
        }),
      deep &&
        uses.promises &&
        declare('promise', 'w', (name) => {
          const again = fresh('f');
          const body = block(callable(sealed(scope), { ...withP, canAwait: true }), 0, 2);
          return `async function ${again}(p, d) {\n${body}\nreturn d > 0 ? ${pick(['await ', ''])}${again}(p + 1, d - 1) : p;\n}\nconst ${name} = ${again}(${number(scope, 1)}, 2).catch(() => 0);`;
        }),
      has(scope, 'generator') &&
        declare(
          'iterator',
          't',
          (name) =>
            `const ${name} = ${variable(scope, 'generator')}(${number(scope, 0)})[Symbol.iterator]()${end}`,
        ),
      uses.maps &&
        declare('map', 'h', (name) => `const ${name} = new Map([[1, ${number(scope, 1)}]])${end}`),
      uses.builtins &&
        declare('pattern', 'r', (name) => `const ${name} = /\\d/${pick(['', 'g'])}${end}`),
      deep &&
        uses.promises &&
        declare(
          'promise',
          'w',
          (name) =>
            `const ${name} = ${oneOf(
              () =>
                `(async (p) => ${functionBody(sealed(scope), depth - 1, { ...withP, canAwait: true })})(${number(scope, 1)})`,
              () =>
                `new Promise((resolve) => {\n${block(callable(scope, { inFunction: false }), 0, 2)}\nresolve(${number(callable(scope), 1)})\n})`,
              () => `Promise.resolve(${number(scope, 1)})`,
              maybe(
                scope,
                'promise',
                (other) =>
                  `${other}.${pick(['then', 'then', 'finally'])}((p = 0) => ${functionBody(scope, 0, withP)})`,
              ),
              maybe(
                scope,
                'promise',
                (other) =>
                  `Promise.all([${other}, ${variable(scope, 'promise')}]).then(([p]) => ${functionBody(scope, 0, withP)})`,
              ),
            )}.catch(() => ${number(callable(scope), 1)})${end}`,
        ),
    );
  }

  function print(scope) {
    const shown = oneOf(
      () => number(scope, 1),
      () => number(scope, 0),
      ...['object', 'array', 'instance', 'map'].map(
        (type) => !scope.isHook && !uses.proxies && maybe(scope, type, (name) => name),
      ),
    );
    return `console.log("@${prints++}", ${shown})${end}`;
  }

  function statement(scope, depth) {
    const make = scope.inSubject && chance(0.4) ? subjectStatement : rawStatement;
    // Without semicolons, a statement that starts with a bracket needs one in front.
    return make(scope, depth).replace(/^[([`+-]/, ';$&');
  }

  /** What matters most when the rest of the file is out of sight, and the code after the criterion is left out. */
  function subjectStatement(scope, depth) {
    const sub = (changes) => block(nested(scope, changes), Math.max(0, depth - 1), 2);
    const result = () => `return ${(scope.returns ?? number)(scope, 1)};`;
    const counter = fresh('k');
    return oneOf(
      () => print(scope),
      () => print(scope),
      () => `console.log("@${prints++}", ${variable(scope, 'number')}, void 0);`,
      () => `later = () => ${variable(scope, 'number')}++;`,
      () => `${variable(scope, 'number')} += later();`,
      () => `${variable(scope, 'number')} += steady;`,
      () => `try { ${isOrdinary ? '' : 'unborn; '}${variable(scope, 'number')}++ } catch {}`,
      scope.hasArguments &&
        (() => pick([`arguments[0] = ${number(scope, 1)};`, 'p += arguments[0];'])),
      scope.again && (() => `if (fuel-- > 0) ${scope.again};`),
      scope.canAwait && (() => `await ${number(scope, 0)};`),
      scope.canYield && (() => `yield ${number(scope, 0)};`),
      depth > 0 &&
        scope.inFunction &&
        (() =>
          `if (${test(scope)}) {\n${sub()}\n${oneOf(
            result,
            () => `if (${test(scope)}) ${result()}\nelse throw 1;`,
            () => `if (${test(scope)}) {\n${result()}\n${sub()}\n} else ${result()}`,
            () => `while (true) {\nif (fuel-- < 0) ${result()}\n}`,
            () => `try {\n${sub()}\n} finally {\n${result()}\n}`,
            () => `${counter}: {\n${sub({ labels: [counter] })}\n}\n${result()}`,
            () => `switch (${number(scope, 0)}) {\ncase 1: ${result()}\ndefault: ${result()}\n}`,
          )}\n}`),
      depth > 0 &&
        (() =>
          `for (let ${counter} = 0; ; ${counter}++) {\n${sub()}\nif (${counter} > 0) {\n${sub()}\nbreak;\n}\n}`),
      depth > 0 &&
        (() => {
          const hoisted = fresh('f');
          const hiding = pick(scope.hidings);
          return `{\ntry { ${variable(scope, 'number')} += ${hoisted}() } catch {}\n${sub()}\n${hiding}\nfunction ${hoisted}() { return (typeof hidden).length }\n}`;
        }),
    );
  }

  /** A long function, and calls of it between other statements. */
  function subject(scope) {
    const name = fresh('s');
    const parameters = [...typed('number', 'p'), ...typed('object', 'q')];
    const head = pick(['p, q', 'p, q', 'p, q, r = p++', 'p, q, ...others']);
    const own = [...parameters, ...typed('number', 'this.x')];
    // A function keeps to one kind, since a `var` may not pass a `let` of its name.
    const hidings = pick([
      ['let hidden = 1;', 'class hidden {}', 'const [hidden] = [1];'],
      ['var hidden = 1;', '{ function hidden() {} }'],
    ]);
    const body = (changes, opening = '') => {
      // The rest of the program goes on while an async function waits.
      const isSealed = isOrdinary && changes.canAwait;
      if (isSealed) opening = 'let steady = 2, fuel = 2, later = () => p++;\n';
      const inner = callable(isSealed ? sealed(scope) : scope, {
        inSubject: true,
        hidings,
        variables: parameters,
        ...changes,
      });
      const some = (min, max) => times(min, max, () => statement(inner, 2)).join('\n');
      return `{\n${opening}${some(3, 6)}\n${print(inner)}\n${some(0, 2)}\n}`;
    };
    const args = () => `${number(scope, 0)}, ${unshared(scope, 1)}`;
    /** Code that runs while a generator waits, which an ordinary program leaves out. */
    const meanwhile = (code) => (isOrdinary ? '' : code);
    const locals = () => `let p = ${number(callable(scope), 0)}, q = { x: 1, y: 2 };\n`;
    const plain = { hasArguments: true, again: `${name}(p + 1, q)` };
    const base = `class { constructor(p) { this.x = p + later() } add(p) { return this.x += p } }`;
    const [declaration, use] = oneOf(
      () => [`function ${name}(${head}) ${body(plain)}`, () => `${name}(${args()})`],
      () => [
        `const ${name} = function self(${head}) ${body({ ...plain, again: 'self(p, q)' })};`,
        () => `${name}(${args()})`,
      ],
      () => [
        `const ${name} = (${head}) => ${body({ again: plain.again })};`,
        () => `${name}(${args()})`,
      ],
      () => [
        `const ${name} = (function (kept) {\nreturn (${head}) => ${body({ variables: [...parameters, ...typed('number', 'kept', 'arguments[0]')] })}\n})(1);`,
        () => `${name}(${args()})`,
      ],
      () => [
        `const ${name} = { x: 1, run(${head}) ${body({ hasArguments: true, variables: own })} };`,
        () => `${name}.run(${args()})`,
      ],
      () => [
        `const ${name} = { x: 1, get value() ${body({ variables: own }, locals())} };`,
        () => `${name}.value`,
      ],
      () => [
        `const ${name} = new (class extends ${base} {\n#sum = 0;\nadd(${head}) ${body({ variables: [...own, ...typed('number', 'this.#sum')] }, 'p += super.add(p);\n')}\n})(1);`,
        () => `${name}.add(${args()})`,
      ],
      () => [
        `class ${name} {\nx = 2;\nconstructor(${head}) ${body({ variables: own })}\n}`,
        () => `new ${name}(${args()})`,
      ],
      () => {
        const early = callable(scope, { inSubject: true, hidings, variables: parameters });
        const opening = `${block({ ...early, inFunction: false }, 1)}\nsuper(p);\n`;
        return [
          `class ${name} extends ${base} {\ny = later();\nconstructor(${head}) ${body({ variables: own, returns: object }, opening)}\n}`,
          () => `new ${name}(${args()})`,
        ];
      },
      () => [
        `const ${name} = () => class { static x = 1; static ${body({ inFunction: false, variables: own }, locals())} };`,
        () => `${name}()`,
      ],
      () => [
        `function* ${name}(${head}) ${body({ canYield: true, hasArguments: true })}`,
        () =>
          `{ const it = ${name}(${args()}); it.next(); ${meanwhile(`${number(scope)}; later(); `)}it.${pick(['next', 'next', 'next', 'return', 'throw'])}(1); for (const each of it) ${meanwhile('steady++') || ';'} }`,
      ],
      () => [
        `${pick([`async function ${name}(${head})`, `const ${name} = async (${head}) =>`])} ${body({ canAwait: true })};`,
        () => `${name}(${args()}).catch(() => {})`,
      ],
      () => [
        `async function* ${name}(${head}) ${body({ canAwait: true, canYield: true })}`,
        () =>
          `(async (it) => { for await (const each of it) later() })(${name}(${args()})).catch(() => {})`,
      ],
    );
    const calls = times(2, 3, () => `try { ${use()} } catch {}\nsteady++;\n${statement(scope, 0)}`);
    return [declaration, ...calls].join('\n');
  }

  function programWithSubjects(top) {
    top.variables.push(...typed('number', 'shared'));
    const patch = pick([
      'Math.max = () => shared++;',
      'Array.prototype.push = function () { shared++ };',
      '[].constructor.prototype.indexOf = () => shared++;',
      'Object.getPrototypeOf(new Map()).set = () => shared++;',
      '(function (target) { target.reverse = () => shared++ })(Array.prototype);',
      "Object.defineProperty(Object.prototype, 'z', { get: () => shared++, set() { shared++ } });",
      'Object.assign(Object, { keys: () => [shared++] });',
    ]);
    return [
      'let shared = 1, steady = 2, fuel = 2, hidden = 3, later = () => shared++;',
      chance(0.2) && !isOrdinary ? patch : '',
      ...times(2, 5, () => declaration(top, 1)),
      ...times(1, 2, () => subject(top)),
      print(top),
      'let unborn;',
    ];
  }

  function rawStatement(scope, depth) {
    const jump = () =>
      oneOf(
        scope.inLoop && (() => pick(['break;', 'continue;'])),
        scope.labels.length > 0 && (() => `break ${pick(scope.labels)};`),
        scope.inFunction && (() => `return ${(scope.returns ?? number)(scope, 1)};`),
        uses.errors &&
          (scope.inFunction || scope.inTry) &&
          (() => `throw ${pick([number(scope, 1), "new Error('e')"])};`),
        () => ';',
      );
    const simple = [
      () => declaration(scope, depth),
      () => declaration(scope, depth),
      () => print(scope),
      () => `${number(scope)}${end}`,
      () => `if (${test(scope)}) ${jump()}`,
      maybe(scope, 'number', (name) => `${name} ${pick(['=', '=', '+='])} ${number(scope)}${end}`),
      maybe(
        scope,
        'number',
        (name) =>
          `if (${test(scope)}) if (${test(scope)}) ${name} = ${number(scope, 1)}${end}\nelse ${variable(scope, 'number')}++${end}\nelse ${variable(scope, 'number')}--${end}`,
      ),
      maybe(scope, 'object', (name) =>
        oneOf(
          () => `${name}.${field()} ${pick(['=', '=', '+='])} ${number(scope)}${end}`,
          () => `${name}[${test(scope, 0)} ? 'x' : 'z'] = ${number(scope, 1)}${end}`,
          () => `${name}.inner = ${unshared(scope, 0)}${end}`,
          () => `if (${name}.inner) ${name}.inner.x = ${number(scope, 1)}${end}`,
          () => `delete ${name}.z${end}`,
          uses.builtins && (() => `Object.assign(${name}, { y: ${number(scope, 1)} })${end}`),
          uses.builtins && chance(0.2) && (() => `Object.freeze(${name})${end}`),
          uses.errors && (scope.inFunction || scope.inTry) && (() => `${name}.inner.x${end}`),
          uses.foreign && (() => `foreign.keep(${name})${end}`),
          uses.sloppy &&
            has(scope, 'number') &&
            (() =>
              `with (${name}) { x = ${variable(scope, 'number')} }`.replace(
                /x = (this\.\S+)/,
                'x',
              )),
        ),
      ),
      maybe(
        scope,
        'array',
        (name) =>
          `${name}${pick([`.push(${number(scope, 1)})`, `[${below(3)}] = ${number(scope, 1)}`, '.reverse()', '.sort((l, r) => l - r)', '.length = 1'])}${end}`,
      ),
      maybe(
        scope,
        'map',
        (name) =>
          `${name}.${pick(['set', 'set', 'delete'])}(${below(3)}, ${number(scope, 1)})${end}`,
      ),
      maybe(scope, 'instance', (name) => `${name}.add(${number(scope, 1)})${end}`),
      uses.foreign && maybe(scope, 'number', (name) => `foreign.listen(() => ${name}++)${end}`),
      uses.sloppy && maybe(scope, 'number', (name) => `eval('${name} += 1')${end}`),
      uses.patches &&
        chance(0.2) &&
        (() =>
          pick([
            'Math.max = () => 5;',
            'Array.prototype.reverse = function () { this[0] = 7 };',
            'Object.prototype.z = 3;',
          ])),
    ];
    if (depth <= 0) return oneOf(...simple);
    const sub = (changes) => `{\n${block(nested(scope, changes), depth - 1)}\n}`;
    const loop = (...items) => sub({ inLoop: true, variables: typed('number', ...items) });
    const counter = fresh('k');
    return oneOf(
      ...simple,
      () => `if (${test(scope)}) ${sub()}${chance(0.5) ? ` else ${sub()}` : ''}`,
      () =>
        oneOf(
          () => `for (let ${counter} = 0; ${counter} < 3; ${counter}++) ${loop()}`,
          () => `var ${counter} = 0;\nwhile (true) {\nif (${counter}++ > 1) break;\n${loop()}\n}`,
          () => `var ${counter} = 0;\ndo ${loop()} while (++${counter} < 2 && ${test(scope)});`,
          () => `for (let ${counter} of ${array(scope)}.slice(0, 3)) ${loop(counter)}`,
          maybe(
            scope,
            'generator',
            (name) => `for (let ${counter} of ${name}(1)) ${loop(counter)}`,
          ),
          !uses.patches &&
            maybe(scope, 'object', (name) => `for (const ${counter} in ${name}) ${loop()}`),
          maybe(
            scope,
            'array',
            (name) =>
              `${name}.slice(0, 2).forEach((p) => ${functionBody(scope, depth - 1, { variables: typed('number', 'p') })})${end}`,
          ),
        ),
      () => `${counter}: ${sub({ labels: [...scope.labels, counter] })}`,
      () => {
        const defaultAt = below(4);
        return `switch (${number(scope, 1)} % 3) {\n${times(2, 3, (index) => `${index === defaultAt ? 'default' : `case ${index}`}: ${sub()}${pick(['', '\nbreak;', '\nbreak;'])}`).join('\n')}\n}`;
      },
      uses.errors &&
        (() =>
          `try ${sub({ inTry: true })} catch (e) {\nlet ${counter} = typeof e === 'number' ? e : 0;\n${sub({ variables: typed('number', counter) })}\n}`),
      uses.errors && (() => `try ${sub()} finally ${sub()}`),
    );
  }

  const top = { variables: [], labels: [] };
  const statements = hasSubjects
    ? programWithSubjects(top)
    : [
        ...times(2, 3, () => declaration(top, 2)),
        ...times(6, 14, () => statement(top, 2)),
        print(top),
      ];
  return {
    source: `${!uses.sloppy && chance(0.4) ? '"use strict";\n' : ''}${statements.join('\n')}\n`,
    prints,
  };
}
