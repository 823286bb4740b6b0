// A graph node is a basic block: a run of steps, each one operation, in JavaScript's order of
// evaluation.
// Later layers read steps, and so know neither that order nor the AST's dialect.
import type { NodeId } from '../graph/ids.js';
import type { Binding, Body } from '../syntax/binding/scope.js';
import type { Node, Primitive } from '../syntax/tree/ast.js';
import type { Member } from '../syntax/tree/members.js';
import type { Label } from './label.js';
import type { Part } from './part.js';

export type EdgeLabel =
  | 'next'
  | 'truthy'
  | 'falsy'
  | 'nullish'
  | 'non-nullish'
  | 'undefined'
  | 'defined'
  | 'matches'
  | 'no-match'
  | 'item'
  | 'done'
  | 'break'
  | 'continue'
  | 'return'
  | 'throw'
  /** An implicit throw, by the last step of the node. */
  | 'exception'
  /** An implicit throw with no handler in the function. Only the slicer's lowering has it. */
  | 'uncaught'
  /** Never taken: where control would go were a jump deleted. Only the slicer's lowering has it. */
  | 'bypass';

/** The two outcomes of each kind of test, "yes" first. */
export const OUTCOMES = {
  truthy: ['truthy', 'falsy'],
  nullish: ['nullish', 'non-nullish'],
  undefined: ['undefined', 'defined'],
  matches: ['matches', 'no-match'],
  item: ['item', 'done'],
} as const satisfies Record<string, readonly [EdgeLabel, EdgeLabel]>;

export type TestKind = keyof typeof OUTCOMES;

export interface Branch {
  readonly test: TestKind;
  /** The `if`, loop, operator, `case` or default that the test belongs to. */
  readonly construct: Node;
  readonly yes: Label;
  readonly no: Label;
  /** The tested value stands as a result, like `b` in `(a && b) || c`. */
  readonly isResult: boolean;
}

/** A name that is looked up at run time: a global, or one that `with` or `eval` may capture. */
export interface Lookup {
  readonly name: string;
  readonly isDynamic: boolean;
  /** The variable that a dynamic name reaches when nothing captures it. */
  readonly binding: Binding | null;
}

export type UnaryOperator =
  '!' | '-' | '+' | '~' | 'typeof' | 'void' | '++' | '--' | 'to-numeric' | 'to-string' | 'to-key';
export type BinaryOperator =
  | '+'
  | '-'
  | '*'
  | '/'
  | '%'
  | '**'
  | '&'
  | '|'
  | '^'
  | '<<'
  | '>>'
  | '>>>'
  | '==='
  | '!=='
  | '=='
  | '!='
  | '<'
  | '<='
  | '>'
  | '>='
  | 'in'
  | 'instanceof';

/** Each operation's `detail`. The comments list its inputs. */
export interface Details {
  /** Marks where a statement starts. */
  statement: null;
  constant: Primitive;
  /** The parameter's index. */
  parameter: number;
  'rest-parameter': number;
  arguments: null;
  this: null;
  /** The object that `super.x` reads from. */
  super: null;
  /** `new.target` or `import.meta`. */
  meta: string;
  read: Binding;
  /** value */
  write: Binding;
  /** Throws if the variable cannot be assigned, yet or at all. */
  check: Binding;
  load: Lookup;
  /** value */
  store: Lookup;
  /** operand */
  unary: UnaryOperator;
  /** left, right */
  binary: BinaryOperator;
  /** the strings to join */
  concat: null;
  /** object, key if the detail is no name */
  get: string | null;
  /** object, value, key if the detail is no name */
  set: string | null;
  /** object, key if the detail is no name */
  delete: string | null;
  /** value. Throws if it is nullish, as destructuring and `with` do. */
  'require-object': null;
  /** callee, arguments */
  call: null;
  /** callee, receiver, arguments */
  invoke: null;
  /** constructor, arguments */
  new: null;
  /** arguments */
  'super-call': null;
  /** elements */
  array: null;
  object: null;
  /** The detail is its flags. */
  regexp: string;
  function: Body;
  /** superclass and its prototype, if there is one */
  class: null;
  /**
   * object or class, value, key if it is computed. A field's value is its initialiser, as a
   * function.
   */
  define: Member;
  /** class, decorators. Runs them and the static initialisers, and gives the finished class. */
  'finish-class': null;
  /** target, source. Object spread and rest. */
  copy: null;
  /** iterable */
  iterate: 'sync' | 'async' | 'keys';
  /** iterator */
  next: null;
  /** iterator. Stands for all its remaining items, among arguments or elements. */
  drain: null;
  /** iterator */
  close: null;
  /** value */
  await: null;
  /** value. The detail is true for `yield*`. */
  yield: boolean;
  /** A generator waits here, after its parameters, for the first `next()`. */
  suspend: null;
  /** resource */
  acquire: null;
  /** resource */
  dispose: null;
  /** Loads a module. */
  import: string;
  /** module. The detail is the export's name, or '*'. */
  imported: string;
  /** value */
  'export-default': null;
  /** operands. May do anything: JSX, `import()`, an enum, syntax of an unknown type. */
  opaque: null;
  /** the exception */
  caught: null;
  /** value, unless the function just ends */
  return: null;
  /** value */
  throw: null;
  /** The detail is the statement that it leaves or continues, where that is known. */
  jump: Node | null;
  /** value */
  branch: Branch;
  /** The head of a loop, whose nodes are those from this one to `lastNode`. */
  loop: { lastNode: NodeId };
  /** the way in. Ends a shared `finally`. */
  dispatch: null;
}

export type Op = keyof Details;

export interface StepOf<O extends Op> {
  readonly id: number;
  readonly op: O;
  readonly detail: Details[O];
  readonly inputs: readonly Step[];
  readonly ast: Node;
  /** The smallest piece around it that a slice can cut. */
  readonly part: Part;
  readonly node: NodeId;
}

export type Step = { [O in Op]: StepOf<O> }[Op];

/** The index of a call's first argument among its inputs. */
export function firstArgumentOf({ op }: Pick<Step, 'op'>): number {
  return op === 'super-call' ? 0 : op === 'invoke' ? 2 : 1;
}
