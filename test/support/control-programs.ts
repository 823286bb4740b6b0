// Random programs that exercise control flow. Each call `p(n)` is a probe: the test decides what it
// returns or throws, and records that it ran. Every probe has its own number.
import { randomSource } from './random.js';

export function controlProgram(seed, { using = false } = {}) {
  const { oneOf, pick, times, chance } = randomSource(seed);
  let probes = 0;
  let names = 0;
  const probe = (kind = 'p') => `${kind}(${probes++})`;
  const name = () => `v${names++}`;
  const flavour = pick(['function', 'function', 'function*', 'async function', 'async function*']);
  const isAsync = flavour.startsWith('async');
  const isGenerator = flavour.endsWith('*');

  function expression(depth, canSuspend = true) {
    if (depth <= 0) return oneOf(probe, probe, probe, () => pick(['a', 'b', '0', 'null']));
    const sub = () => expression(depth - 1 - Number(chance(0.4)), canSuspend);
    const object = () => probe('maybe');
    return oneOf(
      probe,
      () => `(${sub()} ${pick(['&&', '||', '??'])} ${sub()})`,
      () => `(${sub()} && ${sub()} || ${sub()})`,
      () => `(${sub()} ?? ${sub()} ?? ${sub()})`,
      () => `(${sub()} ? ${sub()} : ${sub()})`,
      () => `!${sub()}`,
      () => `(${sub()} ${pick(['+', '<', '===', '==', ','])} ${sub()})`,
      () => `(${pick(['a', 'b'])} ${pick(['=', '+=', '&&=', '||=', '??='])} ${sub()})`,
      () => `(${object()}[${sub()}] ${pick(['=', '||=', '??='])} ${sub()})`,
      () => `${object()}?.[${sub()}]${pick(['', '.self', `.call(${sub()})`, `?.(${sub()})`])}`,
      () => `(${object()}?.call(${sub()}))${pick(['.', '?.'])}call(${sub()})`,
      () => `(delete ${object()}?.[${sub()}])`,
      () => `[${sub()}, ...${probe('list')}, ${sub()}]`,
      () => `({ [${sub()}]: ${sub()}, ...${sub()} })`,
      () => `\`\${${sub()}}\${${sub()}}\``,
      () => `${object()}.call\`\${${sub()}}\``,
      () => `new (${probe('type')})(${sub()})`,
      () => `(class extends ${probe('type')} { [${sub()}]() {} static [${sub()}] = 1; })`,
      () => `([a = ${sub()}, , ${object()}.x = ${sub()}] = ${probe('list')})`,
      () => `({ [${sub()}]: a = ${sub()}, self: { b = ${sub()} } = ${object()} } = ${object()})`,
      canSuspend && isAsync && (() => `(await ${sub()})`),
      canSuspend && isGenerator && (() => `(yield ${sub()})`),
    );
  }

  function block(depth, context) {
    const resource =
      using && chance(0.2)
        ? `${isAsync && chance(0.5) ? 'await ' : ''}using ${name()} = ${probe('resource')};\n`
        : '';
    return `{\n${resource}${times(1, 3, () => statement(depth - 1, context)).join('\n')}\n}`;
  }

  function loop(depth, context, labels = []) {
    const body = () =>
      block(depth, {
        ...context,
        inLoop: true,
        canBreak: true,
        loopLabels: [...context.loopLabels, ...labels],
      }).replace('{', '{ fuel();');
    return oneOf(
      () =>
        `while (${oneOf(
          () => expression(1),
          () => pick(['true', '!0', '0']),
        )}) ${body()}`,
      () =>
        `do ${body()} while (${oneOf(
          () => expression(1),
          () => pick(['1', 'false']),
        )});`,
      () =>
        `for (${pick(['', `let ${name()} = ${probe()}`, probe()])}; ` +
        `${pick(['', expression(1)])}; ${pick(['', expression(1)])}) ${body()}`,
      () =>
        `for (const ${oneOf(name, () => `{ ${name()} = ${probe()} }`)} ${pick(['of', 'in'])} ` +
        `${probe('list')}) ${body()}`,
      isAsync && (() => `for await (a of ${probe('list')}) ${body()}`),
    );
  }

  function jump({ inLoop, canBreak, labels, loopLabels }) {
    return oneOf(
      () => `return ${pick(['', expression(1)])};`,
      () => `throw ${probe()};`,
      canBreak && (() => 'break;'),
      inLoop && (() => 'continue;'),
      labels.length > 0 && (() => `break ${pick(labels)};`),
      loopLabels.length > 0 && (() => `continue ${pick(loopLabels)};`),
    );
  }

  function statement(depth, context) {
    const simple = () => `${expression(2)};`;
    const guardedJump = () => `if (${expression(1)}) ${jump(context)}`;
    if (depth <= 0) return oneOf(simple, simple, guardedJump, guardedJump, () => jump(context));
    const sub = (inner = context) => block(depth, inner);
    return oneOf(
      simple,
      guardedJump,
      () => `let ${name()} = ${expression(2)}, [${name()} = ${probe()}] = ${probe('list')};`,
      () =>
        `if (${expression(2)}) ${sub()}` +
        `${times(0, 2, () => ` else if (${expression(1)}) ${sub()}`).join('')}` +
        `${chance(0.5) ? ` else ${sub()}` : ''}`,
      () => loop(depth, context),
      () => {
        const label = name();
        const inner = { ...context, labels: [...context.labels, label] };
        return `${label}: ${chance(0.5) ? loop(depth, inner, [label]) : sub(inner)}`;
      },
      () => {
        const defaultAt = pick([-1, 0, 1, 2]);
        const clause = (index) =>
          `${index === defaultAt ? 'default' : `case +${expression(1)}`}: ` +
          `${chance(0.8) ? sub({ ...context, canBreak: true }) : ''}`;
        return `switch (${probe()}) {\n${times(0, 4, clause).join('\n')}\n}`;
      },
      () => `try ${sub()} catch ${pick(['', '(e)', `({ e = ${probe()} })`])} ${sub()}`,
      () => `try ${sub()} ${chance(0.4) ? `catch ${sub()} ` : ''}finally ${sub()}`,
      () =>
        `try { ${guardedJump()} } finally { try { ${guardedJump()} } finally { try { ` +
        `${probe()}; } finally { try { ${guardedJump()} } finally { ${guardedJump()} } } } }`,
      () => `with (${probe('maybe')}) ${sub()}`,
    );
  }

  const parameters = `a = ${expression(1, false)}, { b = ${expression(1, false)} } = ${probe('maybe')}`;
  const context = { inLoop: false, canBreak: false, labels: [], loopLabels: [] };
  return `(${flavour} (${parameters}) ${block(3, context)})`;
}
