// Prints graphs as text, so that tests can compare them.

/** A function's graph as text: each node with its steps and edges. */
export function dump(flow, { positions = false } = {}) {
  const { cfg, graph } = flow;
  const nameOf = (node) =>
    node === graph.start ? 'START' : node === graph.end ? 'END' : `#${node}`;
  const detailOf = ({ op, detail, ast }) => {
    if (op === 'statement') return `${ast.type} (line ${ast.loc.start.line})`;
    if (op === 'constant')
      return typeof detail === 'string' ? JSON.stringify(detail) : String(detail);
    if (detail === null || typeof detail !== 'object') return detail ?? '';
    return op === 'branch'
      ? detail.test
      : detail.kind === 'temporary'
        ? '(result)'
        : (detail.name ?? '');
  };
  const lines = [`${flow.kind} ${flow.name ?? ''}`.trimEnd()];
  for (let node = 2; node < graph.nodeCount; node++) {
    lines.push(`  ${nameOf(node)}${graph.isReachable(node) ? '' : ' unreachable'}`);
    for (const step of cfg.stepsOf(node)) {
      const text = [step.op, detailOf(step), ...step.inputs.map(({ id }) => `%${id}`)]
        .filter((word) => word !== '')
        .join(' ');
      const where =
        positions && step.op === 'branch' ? ` @${step.ast.range?.[0] ?? step.ast.start}` : '';
      lines.push(
        step.op === 'statement'
          ? `    // ${detailOf(step)}${where}`
          : `    %${step.id} ${text}${where}`,
      );
    }
    lines.push(
      `    → ${graph
        .edgesFrom(node)
        .map((id) => graph.edge(id))
        .map(({ to, label }) => `${label} ${nameOf(to)}`)
        .join(', ')}`,
    );
  }
  return `${lines.join('\n')}\n`;
}

export const dumpAll = (analysis, options?) =>
  analysis.functions.map((flow) => dump(flow, options)).join('\n');
