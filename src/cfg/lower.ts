// Lowers one body: the top level, a function, a field initialiser or a static block.
import type { Binding, Bindings, Body } from '../syntax/binding/scope.js';
import type { FunctionNode, Node } from '../syntax/tree/ast.js';
import { isCall } from '../syntax/tree/dialect.js';
import { parametersOf } from '../syntax/tree/erasure.js';
import { namesIn } from '../syntax/tree/patterns.js';
import { assign } from './assignments.js';
import { Builder } from './builder.js';
import { Cfg } from './cfg.js';
import { lowerThis } from './expressions.js';
import type { Graphs } from './graphs.js';
import { lowerBlock, lowerReturn } from './statements.js';
import { readVariable } from './variables.js';

export function lower(
  body: Body,
  {
    bindings,
    graphs,
    defaultExport = null,
  }: { bindings: Bindings; graphs: Graphs; defaultExport?: Binding | null },
  purpose: 'analysis' | 'slicing' = 'analysis',
): Cfg {
  const b = new Builder(
    body,
    bindings,
    purpose === 'slicing',
    purpose === 'slicing' ? defaultExport : null,
  );
  const { ast } = body;
  if (ast.type === 'Program' || ast.type === 'StaticBlock') lowerBlock(b, ast.body);
  else if (body.kind === 'field') lowerReturn(b, body.member!.value!, body.member!.value);
  else lowerFunctionBody(b, ast as FunctionNode);
  if (b.isOpen) {
    b.append('return', body.site, null);
    b.jumps.jump(b.jumps.onReturn);
  }
  // Copying frees the spare capacity that the array gained as it grew.
  return new Cfg(body, graphs.of(b.shape), b.steps.slice());
}

function lowerFunctionBody(b: Builder, node: FunctionNode): void {
  const { site, bindings, isGenerator, isDerivedConstructor } = b.body;
  for (const binding of bindings) {
    if (binding.kind === 'arguments')
      b.append('write', site, binding, [b.append('arguments', site, null)]);
    else if (binding.kind === 'self')
      b.append('write', site, binding, [b.append('function', site, b.body)]);
  }
  parametersOf(node).forEach((parameter, index) => {
    if (parameter.type === 'RestElement')
      assign(b, parameter.argument, true, () => b.append('rest-parameter', parameter, index));
    else
      assign(
        b,
        parameter.type === 'TSParameterProperty' ? parameter.parameter : parameter,
        true,
        () => b.append('parameter', parameter, index),
      );
  });
  if (isGenerator) b.append('suspend', site, null);

  if (node.body.type !== 'BlockStatement') return lowerReturn(b, node.body, node.body);
  if (isDerivedConstructor)
    return lowerBlock(
      b,
      node.body.body,
      (statement) => isSuperCall(statement) && lowerParameterProperties(b, node),
    );
  lowerParameterProperties(b, node);
  lowerBlock(b, node.body.body);
}

/** `constructor(private x)` runs `this.x = x` as soon as there is a `this`. */
function lowerParameterProperties(b: Builder, node: FunctionNode): void {
  for (const parameter of node.params) {
    if (parameter.type !== 'TSParameterProperty') continue;
    for (const name of namesIn(parameter))
      b.emit('set', parameter, name.name, [lowerThis(b, parameter), readVariable(b, name)]);
  }
}

function isSuperCall(statement: Node): boolean {
  return (
    statement.type === 'ExpressionStatement' &&
    isCall(statement.expression) &&
    statement.expression.callee.type === 'Super'
  );
}
