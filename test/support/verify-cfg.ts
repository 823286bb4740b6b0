// Checks what later layers take for granted about a lowered function, in the manner of go/ssa's
// sanity check.
import { mayThrow } from '../../src/cfg/effects.js';
import { OUTCOMES } from '../../src/cfg/step.js';
import { structureOf } from '../../src/graph/structure.js';
import { contains } from '../../src/syntax/tree/location.js';

const ANY = Infinity;

/** The least and the most inputs of each operation. Those that are not listed take none. */
const INPUT_COUNTS = new Map(
  [
    [1, 1, 'write store unary require-object iterate next drain close await yield'],
    [1, 1, 'super acquire dispose imported export-default throw branch dispatch'],
    [2, 2, 'binary copy'],
    [0, 1, 'return jump'],
    [0, 2, 'class'],
    [1, 2, 'get delete'],
    [2, 3, 'set define'],
    [0, ANY, 'concat array super-call opaque'],
    [1, ANY, 'call new finish-class'],
    [2, ANY, 'invoke'],
  ].flatMap(([least, most, ops]) => ops.split(' ').map((op) => [op, [least, most]])),
);

const ENDS_NODE = new Set(['branch', 'return', 'throw', 'jump', 'dispatch']);
const GIVES_NO_VALUE = new Set([...ENDS_NODE, 'statement', 'loop', 'check', 'write', 'store']);
const JUMP_LABELS = ['break', 'continue', 'return', 'throw'];
const IMPLICIT_THROWS = ['exception', 'uncaught'];
const SLICING_LABELS = ['uncaught', 'bypass'];

/** Gives a sentence for each broken invariant. `purpose` is 'analysis' or 'slicing'. */
export function problemsIn(cfg, purpose) {
  // The other checks look steps up by id and by node, so they need the numbering to be right.
  const misnumbered = [...checkNumbering(cfg)];
  if (misnumbered.length > 0) return misnumbered;
  return [checkEnds, checkInputs, checkEdges, checkLoops, checkVariables, checkParts].flatMap(
    (check) => [...check(cfg, purpose)],
  );
}

const nameOf = ({ id, op }) => `step ${id} (${op})`;

function* checkNumbering({ steps, firstStep, graph }) {
  for (const [index, step] of steps.entries()) {
    if (step.id !== index) yield `${nameOf(step)} is at index ${index}`;
    if (!(step.node >= 0 && step.node < graph.nodeCount)) yield `${nameOf(step)} is in no node`;
    else if (index < firstStep[step.node] || index >= firstStep[step.node + 1])
      yield `the steps of node ${step.node} are not consecutive`;
  }
  for (const [edge, to] of graph.digraph.to.entries())
    if (!(to >= 0 && to < graph.nodeCount)) yield `edge ${edge} leads to no node`;
}

function* checkEnds(cfg) {
  const { graph } = cfg;
  if (cfg.lastStep(graph.start) || cfg.lastStep(graph.end)) yield 'START or END has steps';
  if (graph.edgesTo(graph.start).length > 0) yield 'an edge enters START';
  if (graph.edgesFrom(graph.end).length > 0) yield 'an edge leaves END';
}

function* checkInputs({ steps, graph }) {
  const { tree } = structureOf(graph).predominance;
  for (const step of steps) {
    const [least, most] = INPUT_COUNTS.get(step.op) ?? [0, 0];
    if (step.inputs.length < least || step.inputs.length > most)
      yield `${nameOf(step)} has ${step.inputs.length} inputs`;
    for (const input of step.inputs) {
      if (steps[input.id] !== input) yield `${nameOf(step)} has an input from another graph`;
      else if (input.id >= step.id) yield `${nameOf(step)} comes before its input`;
      else if (GIVES_NO_VALUE.has(input.op)) yield `${nameOf(step)} has an input with no value`;
      else if (graph.isReachable(step.node) && !tree.isAncestor(input.node, step.node))
        yield `${nameOf(step)} is not dominated by its input, ${nameOf(input)}`;
    }
  }
}

function* checkEdges(cfg, purpose) {
  const { graph } = cfg;
  for (const step of cfg.steps) {
    if (step === cfg.lastStep(step.node)) continue;
    if (ENDS_NODE.has(step.op)) yield `${nameOf(step)} is not last in its node`;
    if (purpose === 'slicing' && step.op !== 'opaque' && !updatesNumber(step) && mayThrow(step))
      yield `${nameOf(step)} may throw, but does not end its node`;
  }
  for (let node = 0; node < graph.nodeCount; node++) {
    if (node === graph.end) continue;
    const last = cfg.lastStep(node);
    const edges = graph.edgesFrom(node).map((edge) => graph.edge(edge));
    const labels = edges.map(({ label }) => label);
    if (!labelsFit(last, labels))
      yield `the edges [${labels}] do not fit the end of node ${node}, ${last ? nameOf(last) : 'which is empty'}`;
    if (purpose === 'analysis' && labels.some((label) => SLICING_LABELS.includes(label)))
      yield `node ${node} has an edge that is only for slicing`;
    if (
      last?.op === 'branch' &&
      (edges[0]?.to !== last.detail.yes.node || edges[1]?.to !== last.detail.no.node)
    )
      yield `the edges of ${nameOf(last)} miss its arms`;
    for (const { to, label } of edges)
      if (to === graph.end && !['return', 'throw', ...IMPLICIT_THROWS].includes(label))
        yield `a "${label}" edge enters END`;
  }
}

/** `++` and `--` cannot throw once an earlier step has converted their operand. */
function updatesNumber({ op, detail, inputs }) {
  return (
    op === 'unary' && (detail === '++' || detail === '--') && inputs[0].detail === 'to-numeric'
  );
}

function labelsFit(last, labels) {
  const are = (...expected) => labels.join() === expected.join();
  const isJump = (label) => JUMP_LABELS.includes(label);
  switch (last?.op) {
    case 'branch':
      return are(...OUTCOMES[last.detail.test]);
    case 'return':
    case 'throw':
      return are(last.op) || are(last.op, 'bypass');
    case 'jump':
    case 'dispatch':
      // Unknown syntax and a shared `finally` can go several ways, and may also go straight on.
      if (last.op === 'dispatch' || last.detail === null)
        return labels.some(isJump) && labels.every((label) => isJump(label) || label === 'next');
      return ['break', 'continue'].some((label) => are(label) || are(label, 'bypass'));
    default: {
      // The edge of a throw or of an endless loop's bypass comes first. A generator can be made to
      // return at a `yield`.
      const extras = [
        ...(last && canThrow(last) ? IMPLICIT_THROWS : []),
        ...(last?.op === 'yield' || last?.op === 'suspend' ? ['return'] : []),
        ...(last?.op === 'constant' ? ['bypass'] : []),
      ];
      // A copy of a cleanup goes on with the jump that entered it.
      const onward = labels.at(-1);
      return (
        (onward === 'next' || isJump(onward)) &&
        labels.slice(0, -1).every((label) => extras.includes(label))
      );
    }
  }
}

/** For a variable and for `this`, only the lowering knows whether the access can throw. */
function canThrow(step) {
  return mayThrow(step) || ['read', 'write', 'this'].includes(step.op);
}

/** SSA and the loop checks take a loop to be a run of node numbers, entered at its first. */
function* checkLoops({ steps, graph, firstStep }) {
  const lastNodeOf = new Map();
  const open = [];
  for (const step of steps.filter(({ op }) => op === 'loop')) {
    const { lastNode } = step.detail;
    lastNodeOf.set(step.node, lastNode);
    if (firstStep[step.node] !== step.id) yield `${nameOf(step)} is not first in its node`;
    while (open.at(-1) < step.node) open.pop();
    if (lastNode < step.node || lastNode > (open.at(-1) ?? graph.nodeCount - 1))
      yield `the loop at node ${step.node} is not nested in the code around it`;
    open.push(lastNode);
    for (let node = step.node + 1; node <= Math.min(lastNode, graph.nodeCount - 1); node++)
      if (graph.edgesTo(node).some((edge) => graph.edge(edge).from < step.node))
        yield `the loop at node ${step.node} is entered at node ${node}`;
  }
  for (let edge = 0; edge < graph.edgeCount; edge++) {
    const { from, to } = graph.edge(edge);
    if (to <= from && to !== graph.end && !(from <= lastNodeOf.get(to)))
      yield `edge ${edge} goes back, but not to the head of a loop around it`;
  }
}

function* checkVariables(cfg) {
  const visible = new Set();
  for (let body = cfg.body; body; body = body.parent) visible.add(body);
  for (const step of cfg.steps) {
    const { op, detail } = step;
    if (op === 'function' && detail !== cfg.body && detail.parent !== cfg.body)
      yield `${nameOf(step)} creates a function that is nested elsewhere`;
    if (op !== 'read' && op !== 'write' && op !== 'check') continue;
    if (detail.kind === 'temporary' ? detail.owner !== cfg.body : !visible.has(detail.owner))
      yield `${nameOf(step)} uses a variable that is out of scope`;
    else if (detail.kind === 'temporary' && !(cfg.writesOf(detail)[0]?.id <= step.id))
      yield `${nameOf(step)} reads a temporary before any write`;
  }
}

function* checkParts({ steps, body }, purpose) {
  const partOfSyntax = new Map();
  const checked = new Set();
  for (const step of steps) {
    if (purpose === 'analysis' && step.part.kind !== 'body')
      yield `${nameOf(step)} has a part that is only for slicing`;
    if (step.part.parent && !contains(step.part.ast, step.ast))
      yield `${nameOf(step)} lies outside its part`;
    for (let part = step.part; part && !checked.has(part); part = part.parent) {
      checked.add(part);
      const { kind, ast, parent } = part;
      if (!parent) {
        if (kind !== 'body' || ast !== body.ast) yield `${nameOf(step)} is in no part of its body`;
        continue;
      }
      if (partOfSyntax.has(ast)) yield `one ${ast.type} is two parts`;
      partOfSyntax.set(ast, part);
      if (kind === 'body' || (parent.parent && !contains(parent.ast, ast)))
        yield `the part of a ${ast.type} is not nested in its parent, a ${parent.ast.type}`;
    }
  }
}
