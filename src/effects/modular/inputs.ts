// This file makes the things that a function starts with: its arguments, `this`, and what outer
// variables hold. It relies on declared types being true, and on different inputs being different
// objects.
import { builtinAt } from '../../builtins/names.js';
import type { Located } from '../../cfg/definitions.js';
import type { Binding, Body } from '../../syntax/binding/scope.js';
import type { FunctionNode, Node } from '../../syntax/tree/ast.js';
import { dottedName } from '../../syntax/tree/dialect.js';
import { parametersOf } from '../../syntax/tree/erasure.js';
import { annotationOf } from '../../syntax/typescript/declared-types.js';
import { ANY_KEY } from '../model/keys.js';
import { kindMadeBy, type ObjectKind } from '../model/kinds.js';
import { NO_REFS, only, type Refs } from '../model/refs.js';
import type { Store } from './store.js';
import { mirroredParametersOf, Thing, type Source } from './things.js';

const PRIMITIVE_OPS = new Set(['constant', 'unary', 'binary', 'concat']);

function newInput(
  source: Source,
  name: string,
  type: Node | null,
  kind: ObjectKind = 'plain',
): Thing {
  const thing = new Thing(kind, name);
  thing.source = source;
  thing.type = type;
  thing.isOpen = true;
  return thing;
}

export function inputFor(
  { restOfFile, territory: { root } }: Store,
  source: Exclude<Source, Binding>,
): Refs {
  if (source === 'globals') return only(newInput(source, '', null));
  if (source === 'arguments') return only(newInput(source, source, null, 'array'));
  if (source === 'this')
    return only(newInput(source, source, restOfFile.callees.classAround(root)));
  const parameter = parametersOf(root.ast as FunctionNode)[source];
  const type = annotationOf(parameter);
  const name = dottedName(parameter.type === 'AssignmentPattern' ? parameter.left : parameter);
  return restOfFile.types.isPrimitive(type) ? NO_REFS : only(newInput(source, name ?? '', type));
}

export function outerValueOf(store: Store, binding: Binding): Refs {
  const { types, callees } = store.restOfFile;
  const type = annotationOf(binding.declaration);
  const made = callees.valueOf(binding);
  if (types.isPrimitive(type) || (made && PRIMITIVE_OPS.has(made.step.op))) return NO_REFS;
  const thing = newInput(binding, binding.name, type, made ? kindOf(store, made) : 'plain');
  if (binding.kind === 'arguments') mirrorParameters(store, thing, binding.owner);
  if (made?.step.op === 'function' || made?.step.op === 'class') {
    const { bodies, isPartlyUnknown } = callees.constructionOf(made);
    thing.bodies = bodies;
    if (isPartlyUnknown) thing.state = 'own';
  } else if (
    binding.kind !== 'import' &&
    binding.kind !== 'parameter' &&
    !(made && callees.originOf(made.step))
  ) {
    // The value may be a closure with state of its own. If a function of this file made it, it can
    // also change the file's variables.
    thing.state = made && isMadeByFile(store, made) ? 'file' : 'own';
  }
  return only(thing);
}

/** Makes the thing the `arguments` of a function, whose items may be that function's parameters. */
export function mirrorParameters(store: Store, thing: Thing, owner: Body): void {
  thing.mirrored ??= mirroredParametersOf(owner);
  for (const parameter of thing.mirrored)
    store.put(store.field(thing, ANY_KEY), store.variable(parameter).refs);
}

function isMadeByFile({ restOfFile }: Store, { step }: Located): boolean {
  if (step.op !== 'call') return false;
  const [callee] = step.inputs;
  return (
    (callee.op === 'read' ? restOfFile.callees.valueOf(callee.detail)?.step : callee)?.op ===
    'function'
  );
}

function kindOf({ file }: Store, { cfg, step }: Located): ObjectKind {
  if (step.op === 'array') return 'array';
  return step.op === 'new' ? kindMadeBy(builtinAt(file, cfg, step.inputs[0]) ?? '') : 'plain';
}
