// Random declarations and statements for the modules of module-programs.ts.
// A scope is a list of values. Each has a `name` that reaches it, and a `use` that makes a number
// of it.

export function moduleCode({ oneOf, pick, times, chance, below }) {
  let names = 0;
  let prints = 0;
  const fresh = (prefix) => `${prefix}${names++}`;
  const digit = () => `${below(9)}`;
  const cell = () => `state.${pick(['a', 'b', 'c'])}`;

  function number(scope, depth = 1) {
    const operand = () => (depth > 0 && chance(0.4) ? number(scope, depth - 1) : digit());
    if (scope.length === 0 || chance(0.2)) return oneOf(digit, cell);
    const { name, use } = pick(scope);
    return use(name, operand);
  }

  const test = (scope) => `${number(scope)} ${pick(['% 2', '> 3', '=== 0', '< 6'])}`;
  // The result depends on the order of the writes.
  const write = (value, target = cell()) => `${target} = (${target} * 3 + ${value}) % 97;`;
  const print = (value) => `console.log("@${prints++}", ${value});`;
  const effect = (value) => (chance(0.1) ? print(value) : chance(0.4) ? write(value) : '');

  function statement(scope, depth = 1) {
    const inner = () => statement(scope, depth - 1);
    return oneOf(
      () => write(number(scope)),
      () => `void (${number(scope)});`,
      () => print(number(scope)),
      depth > 0 && (() => `if (${test(scope)}) {\n${inner()}\n} else {\n${inner()}\n}`),
      depth > 0 && (() => `for (let i = 0; i < 2; i++) {\n${inner()}\n}`),
    );
  }

  /**
   * Gives the code, with one declaration that `export` may precede first, and the values it
   * declares.
   */
  function declaration(scope) {
    const name = fresh('v');
    const sub = () => number(scope, 0);
    const one = (code, use, more = {}) => ({ code, values: [{ name, use, ...more }] });
    const call = (makeArguments) => (callee, operand) => `${callee}(${makeArguments(operand)})`;
    const withOperand = call((operand) => operand());
    const useClass = (callee, operand) =>
      oneOf(
        () => `new ${callee}(${operand()}).${pick(['x', 'y', 'size', 'read()'])}`,
        () => `new ${callee}(${operand()}).add(${operand()}).read()`,
        () => `${callee}.of(${operand()}).size`,
        () => `${callee}.made`,
      );
    const classes = scope.filter(({ isClass }) => isClass);
    const keys = scope.filter(({ isKey }) => isKey);
    const key = () => (keys.length > 0 && chance(0.8) ? pick(keys).name : pick(["'x'", "'y'"]));
    const subclass = () =>
      one(
        `class ${name} extends ${pick(classes).name} {\n` +
          `${pick(['', `y = ${sub()};`, `constructor(p) { super(p + 1); this.x += ${sub()}; }`])}` +
          `\n${pick([
            `read() { return super.read() + ${sub()}; }`,
            'get size() { return this.y; }',
            'add(p) { this.y += p; return super.add(1); }',
          ])}` +
          '\n}',
        useClass,
        { isClass: true },
      );
    return oneOf(
      () => one(`${pick(['const', 'let', 'var'])} ${name} = ${number(scope)};`, (read) => read),
      () => {
        const bump = fresh('bump');
        return {
          code: `let ${name} = ${digit()}, ${bump} = (p) => (${name} = (${name} + p + 1) % 97);`,
          values: [
            { name, use: (read) => read },
            { name: bump, use: withOperand },
          ],
        };
      },
      () =>
        one(
          `function ${name}(p, flag${pick(['', ' = true', ' = 0'])}) {\n` +
            'if (' +
            `${pick(['flag', '!flag', 'flag === undefined', 'flag == null', "flag === 'x'"])}) ` +
            `{\n${effect('p')}\nreturn ${sub()};\n}\n${effect('p')}\nreturn p + ${sub()};\n}`,
          call(
            (operand) =>
              operand() + pick(['', ', true', ', false', ', null', ", 'x'", `, ${cell()} % 2`]),
          ),
        ),
      () =>
        one(
          `function ${name}(options = {}) {\n` +
            `${pick([
              '',
              'options = { step: 2, ...options };',
              "options = Object.assign({ mode: 'x' }, options);",
              `if (${cell()} % 2) options.mode = 'y';`,
            ])}` +
            `\nconst { step = 1 } = options;\nswitch (options.mode) {\ncase 'x':\n` +
            `${effect('step')}\n${pick(['', 'break;'])}\ncase 'y':\nreturn step + ${sub()};\n` +
            `}\nreturn options.loud ? ${sub()} : step;\n}`,
          call((operand) =>
            pick(['', "{ mode: 'x' }", `{ mode: 'y', step: ${operand()} }`, '{ loud: true }']),
          ),
        ),
      () =>
        one(
          `function ${name}(p) {\nif (typeof p === 'function') return p(${digit()});\n` +
            `if (typeof p === 'string') return p.length;\nif (Array.isArray(p)) return p[0];\n` +
            `${effect('1')}\nreturn typeof p === 'object' ? (p?.x ?? 0) : p || ${sub()};\n}`,
          call((operand) => {
            const value = operand();
            return pick([
              value,
              "'ab'",
              `[${value}]`,
              `{ x: ${value} }`,
              'null',
              '',
              `(q) => q + ${value}`,
            ]);
          }),
        ),
      () =>
        one(
          pick([
            `function ${name}(p, q) {\nif (arguments.length < 2) return arguments.length;\n` +
              'return arguments.length > 2 ? arguments[2] : q;\n}',
            `const ${name} = (p = 1, ...rest) => (rest.length ? Math.max(...rest) : p);`,
          ]),
          call((operand) =>
            times(0, 3, () => (chance(0.3) ? `...[${times(0, 2, operand)}]` : operand())),
          ),
        ),
      () => {
        const made = fresh('made');
        return {
          code:
            `const ${name} = (total) => ({ add: (p) => (total = (total + p) % 97), read: () => ` +
            `total }), ${made} = ${name}(${sub()});`,
          values: [
            { name, use: (callee, operand) => `${callee}(${operand()}).add(${operand()})` },
            { name: made, use: (read, operand) => read + pick(['.read()', `.add(${operand()})`]) },
          ],
        };
      },
      () =>
        one(
          `const ${name} = ${pick(["'x'", "'y'", "'' + 'x'", "Symbol('x')", "Symbol.for('x')"])};`,
          (read) => `({ x: 1, y: 2, [Symbol.for('x')]: 3 }[${read}] ?? 0)`,
          { isKey: true },
        ),
      () =>
        one(
          `const ${name} = { x: ${digit()}, y: ${sub()}, [${key()}]: ${sub()}, ` +
            `read() { return this[${key()}] ?? 0; }, put(p) { return (this[${key()}] = p); } };`,
          (read, operand) =>
            oneOf(
              () => read + pick(['.x', '.y', '.read()']),
              () => `${read}.put(${operand()})`,
              () => `(${read}.x = ${operand()})`,
            ),
        ),
      () =>
        one(
          `class ${name} {\nstatic made = 0;\nstatic of(p) { return new this(p); }\n` +
            `constructor(p) {\nthis.x = p;\nthis.y = ${sub()};\n${name}.made++;\n}\nadd(p) {\n` +
            `${effect('p')}\nthis.x += p;\nreturn this;\n}\nread() { return this.x; }\n` +
            'get size() { return this.read() + this.y; }\n}',
          useClass,
          { isClass: true },
        ),
      classes.length > 0 && subclass,
      classes.length > 0 && subclass,
    );
  }

  return { fresh, number, test, write, print, statement, declaration };
}
