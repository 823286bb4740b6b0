// Runs other text for one call of a function, while all its other calls run the original.
import { parse } from '@babel/parser';
import { isFunction, traverseFast } from '@babel/types';
import { run } from './run.js';

/** The function, static block or program that is innermost at the offset. */
export function bodyAt(source, offset) {
  let found;
  traverseFast(parse(source).program, (node) => {
    const isBody = isFunction(node) || node.type === 'StaticBlock';
    if (node.type === 'Program' || (isBody && node.start <= offset && offset < node.end))
      found = node;
  });
  return found;
}

/** An expression for the function. An arrow shares the `super` of the method that it stands in. */
function asExpression(source, node) {
  if (node.type === 'StaticBlock')
    return `() => ${source.slice(node.start + 'static'.length, node.end)}`;
  const { params, body, type, kind, async, generator } = node;
  const list = params.length > 0 ? source.slice(params[0].start, params.at(-1).end) : '';
  const text = source.slice(body.start, body.end);
  const isArrow =
    type === 'ArrowFunctionExpression' ||
    kind === 'constructor' ||
    (type === 'ClassMethod' && text.includes('super.'));
  const head = isArrow ? `(${list}) =>` : `function${generator ? '*' : ''} (${list})`;
  return `${async ? 'async ' : ''}${head} ${text}`;
}

/** The source, with the function reduced to a choice between its own text and `variant`. */
function withChoice(source, node, variant, chosenCall) {
  const isArrow = node.type === 'ArrowFunctionExpression';
  const { params = [] } = node;
  const args = params.length === 0 ? '[]' : isArrow ? '$all' : 'arguments';
  const call = (code) =>
    `${node.generator ? 'yield* ' : node.async ? 'await ' : ''}Reflect.apply(${code}, ` +
    `${isArrow || node.kind === 'constructor' ? 'null' : 'this'}, ${args})`;
  const choice = `{
    let $result;
    if ($calls++ !== ${chosenCall}) $result = ${call(asExpression(source, node))};
    else { console.log('entered'); $result = ${call(variant)}; console.log('returned'); }
    ${node.type === 'StaticBlock' ? '' : 'return $result;'}
  }`;
  const head =
    node.type === 'StaticBlock'
      ? `${source.slice(0, node.start)}static `
      : params.length === 0
        ? source.slice(0, node.body.start)
        : source.slice(0, params[0].start) +
          (isArrow ? '...$all' : '$first') +
          source.slice(params.at(-1).end, node.body.start);
  return (head + choice + source.slice(node.end)).replace(/^("use strict";)?/, '$&let $calls = 0;');
}

/**
 * Gives a function that runs the program with one call of `node` taken from `edited`, and gives
 * what that call printed under the tag "chosen". `edited` is the source with changes inside the
 * node alone.
 */
export function runnerOfOneCall(source, node, edited) {
  const isProgram = node.type === 'Program';
  const variant = isProgram ? null : asExpression(edited, bodyAt(edited, node.start));
  return (chosenCall) => {
    const code = isProgram ? edited : withChoice(source, node, variant, chosenCall);
    const { ending, valuesAt } = run(code, { timeout: 1000 });
    return {
      ending,
      values: valuesAt('chosen'),
      isEntered: isProgram ? chosenCall === 0 : valuesAt('entered').length > 0,
      hasReturned: isProgram ? ending === 'normal' : valuesAt('returned').length > 0,
    };
  };
}
