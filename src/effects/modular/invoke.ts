// This file decides what a call step calls in the modular analysis: a function of the file, a
// built-in, a function that is trusted only to read, or unknown code. It relies on the assumptions
// about calls in docs/focus.md.
import { remembersLastMatch, writesReceiver } from '../../builtins/calling.js';
import { builtinAt } from '../../builtins/names.js';
import { BUILTINS, rootOf } from '../../builtins/table.js';
import { requiredBy } from '../../cfg/definitions.js';
import { firstArgumentOf, type Step } from '../../cfg/step.js';
import { NUMBER } from '../../domain/value.js';
import type { Body } from '../../syntax/binding/scope.js';
import type { Site } from '../model/memory.js';
import {
  argumentsFrom,
  NO_REFS,
  only,
  union,
  unionOf,
  type Arguments,
  type Refs,
} from '../model/refs.js';
import {
  call,
  callLargeFunction,
  callLent,
  callUnknown,
  construct,
  resultOf,
  type Invocation,
} from './calls.js';
import { callFamiliar, callReader, familiarMethod } from './familiar.js';
import { valuesAt } from './properties.js';
import type { Store } from './store.js';
import { DEEP, thingsIn } from './things.js';

/**
 * The globals and modules of Node whose functions change nothing that they are handed. They are
 * trusted as a whole, which covers the functions that the table does not list.
 */
const READERS = new RegExp(
  '^(console|Date|Intl|URL|URLSearchParams|Buffer|Symbol|Math|Number|String|structuredClone|' +
    String.raw`\w+Error|\w+\d+Array|ArrayBuffer|DataView)$`,
);
const READER_MODULES = /^(node:)?(path|url|assert|os)(\/|$)/;

const QUESTION = /^[_#]?(is|has|can|should)[A-Z_]/;

export function invoke(store: Store, site: Site): Refs {
  const { step, routine } = site;
  const valuesOf = (input: Step): Refs => store.valuesOf(input, routine);
  const [calleeStep, receiverStep] = step.inputs;
  const written = step.inputs.slice(firstArgumentOf(step));
  const spread = written.findIndex(({ op }) => op === 'drain');
  const all = written.map(valuesOf);
  const args: Arguments =
    spread < 0
      ? { list: all, more: null }
      : { list: all.slice(0, spread), more: unionOf(all.slice(spread)) };
  if (step.op === 'super-call') return callSuper(store, site, args);

  const self =
    step.op !== 'invoke'
      ? null
      : receiverStep.op === 'super'
        ? receiverStep.inputs[0]
        : receiverStep;
  const invocation: Invocation = {
    receiver: self && !isNamespace(store, self) ? valuesOf(self) : NO_REFS,
    args,
    steps: { callee: calleeStep, receiver: self, args: spread < 0 ? written : null },
  };
  const callee = valuesOf(calleeStep);
  const isKnown = thingsIn(callee).some(({ isFunction }) => isFunction);
  if (isReassignedOutside(store, calleeStep))
    return union(call(store, site, callee, invocation), callLargeFunction(store, site, invocation));
  const special = isKnown ? null : callTrusted(store, site, written, invocation);
  site.usesArguments ||= special !== null;
  if (special) return special;
  return step.op === 'new'
    ? construct(store, site, callee, invocation)
    : call(store, site, callee, invocation);
}

/** A call that is known by its name or by what it is. Null for any other. */
function callTrusted(
  store: Store,
  site: Site,
  written: readonly Step[],
  invocation: Invocation,
): Refs | null {
  const { step, routine } = site;
  const [calleeStep, receiverStep] = step.inputs;
  const { receiver, args } = invocation;
  const key = step.op === 'invoke' && calleeStep.op === 'get' ? calleeStep.detail : null;
  if (key === 'call' || key === 'apply') return callLentFunction(store, site, key, invocation);
  if (key === 'bind') return only(resultOf(store, site, unionOf([receiver, ...args.list])));

  const name = builtinAt(store.file, routine.cfg, calleeStep);
  // A static function is handed nothing of the namespace that it is called on.
  if (name && BUILTINS.has(name))
    return callFamiliar(store, site, name, { ...invocation, receiver: NO_REFS });
  const required = requiredBy(step);
  if (required) return valuesAt(store, site, store.input('globals'), required);
  if (isOfReader(store, site)) return callReader(store, site, { receiver: NO_REFS, args });
  if (seemsToOnlyRead(store, site)) return callReader(store, site, invocation);
  if (key === null || calleeStep.op !== 'get') return null;
  // A method that is written in the function is that code, even if a built-in has its name.
  const isWrittenHere = (body: Body): boolean => store.territory.isNested(body);
  if (store.restOfFile.callees.membersAt(routine.cfg, calleeStep).some(isWrittenHere)) return null;
  if (receiverStep.op !== 'this' && receiverStep.op !== 'super')
    return callByName(store, site, key, written, invocation);
  return store.restOfFile.callees.hasMethod(key)
    ? callLargeFunction(store, site, invocation)
    : null;
}

function callByName(
  store: Store,
  site: Site,
  key: string,
  written: readonly Step[],
  invocation: Invocation,
): Refs | null {
  const [, receiver] = site.step.inputs;
  const method = familiarMethod(key, invocation.receiver, written, invocation);
  if (!method) return null;
  // In `util.fill(list)` or `_.join(list)`, the list is an argument.
  if (receiver.op !== 'get' && store.restOfFile.callees.originOf(receiver)) {
    if (rearrangesList(method)) return null;
    store.touch(site, argumentsFrom(invocation.args, 0), DEEP);
  }
  const self = isSteadyPattern(store, receiver) ? NO_REFS : invocation.receiver;
  return callFamiliar(store, site, method, { ...invocation, receiver: self }, true);
}

/** Whether a method changes an array other than by adding to it, which would give its length. */
function rearrangesList(method: string): boolean {
  const builtin = BUILTINS.get(method)!;
  return rootOf(method) === 'Array' && writesReceiver(builtin) && builtin.returns !== NUMBER;
}

function callLentFunction(
  store: Store,
  site: Site,
  method: 'call' | 'apply',
  invocation: Invocation,
): Refs {
  const lent = site.step.inputs[1];
  const { step: made } = (lent.op === 'read' && store.restOfFile.callees.valueOf(lent.detail)) || {
    step: lent,
  };
  const isOfLiteral =
    made.op === 'get' && (made.inputs[0].op === 'array' || made.inputs[0].op === 'object');
  const name =
    builtinAt(store.file, site.routine.cfg, lent) ??
    (isOfLiteral
      ? `${made.inputs[0].op === 'array' ? 'Array' : 'Object'}.prototype.${made.detail}`
      : '');
  return callLent(
    store,
    site,
    method,
    invocation,
    BUILTINS.has(name) ? (inner) => callFamiliar(store, site, name, inner) : undefined,
  );
}

function callSuper(store: Store, site: Site, args: Arguments): Refs {
  const receiver = store.thisOwner(site.routine).receiver.refs;
  const { bodies, isPartlyUnknown } = store.restOfFile.callees.superOf(site.routine.body);
  for (const body of bodies) call(store, site, only(store.functionFor(body)), { receiver, args });
  if (isPartlyUnknown) callUnknown(store, site, [], { receiver, args });
  return receiver;
}

/** Such a variable may hold any function of the file. */
function isReassignedOutside({ territory }: Store, { op, detail }: Step): boolean {
  return (
    op === 'read' &&
    territory.isOuter(detail) &&
    !detail.isAssignedOnce &&
    detail.kind !== 'parameter' &&
    detail.kind !== 'import'
  );
}

/**
 * Calling a function of `import * as name` hands it nothing more than calling it by its own name.
 */
function isNamespace({ file }: Store, step: Step): boolean {
  if (step.op !== 'read' || step.detail.kind !== 'import') return false;
  return file.cfgOf(step.detail.owner).writesOf(step.detail)[0]?.inputs[0].detail === '*';
}

/** Whether the step gives a regular expression that no match changes. */
function isSteadyPattern({ restOfFile }: Store, step: Step): boolean {
  const flags = restOfFile.callees.patternFlagsOf(step);
  return flags !== null && !remembersLastMatch(flags);
}

/** A question such as `isEmpty(list)`, the tag of a template, or a constructor from elsewhere. */
function seemsToOnlyRead(store: Store, { step, routine }: Site): boolean {
  const [callee] = step.inputs;
  if (step.op === 'new')
    return !store.valuesOf(callee, routine).objects.some(({ kind }) => kind === 'class');
  const name =
    callee.op === 'get'
      ? callee.detail
      : callee.op === 'read' || callee.op === 'load'
        ? callee.detail.name
        : null;
  return step.ast.type === 'TaggedTemplateExpression' || QUESTION.test(name ?? '');
}

function isOfReader(store: Store, { step: { ast, inputs } }: Site): boolean {
  if (store.restOfFile.isDeclaredPure(ast)) return true;
  const origin = store.restOfFile.callees.originOf(inputs[0]);
  return origin !== null && (origin.kind === 'global' ? READERS : READER_MODULES).test(origin.name);
}
