// Log-log line charts, side by side in one SVG.
const [WIDTH, HEIGHT, LEFT, RIGHT, TOP, BOTTOM] = [440, 320, 62, 84, 34, 44];
const COLOURS = ['#555555', '#d55e00', '#e69f00', '#009e73', '#0072b2', '#cc79a7'];

function logScale(values, from, to) {
  const [low, high] = [Math.min(...values), Math.max(...values)].map(Math.log10);
  const ticks = [];
  for (let power = Math.ceil(low); power <= high; power++) ticks.push(10 ** power);
  return {
    ticks,
    at: (value) => (from + ((Math.log10(value) - low) / (high - low)) * (to - from)).toFixed(1),
  };
}

function panel({ title, xLabel, yLabel, series }, index) {
  const points = series.flatMap((each) => each.points);
  const x = logScale(
    points.map(([value]) => value),
    LEFT,
    WIDTH - RIGHT,
  );
  const y = logScale(
    points.map(([, value]) => value),
    HEIGHT - BOTTOM,
    TOP,
  );
  const label = (tick) =>
    tick.toLocaleString('en', { notation: 'compact', maximumSignificantDigits: 1 });
  return [
    `<g transform="translate(${(index % 2) * WIDTH} ${(index >> 1) * HEIGHT})">`,
    `<text x="${LEFT}" y="20" font-weight="bold">${title}</text>`,
    ...x.ticks.map(
      (tick) =>
        `<path d="M${x.at(tick)} ${TOP}V${HEIGHT - BOTTOM}" stroke="#ddd"/>` +
        `<text x="${x.at(tick)}" y="${HEIGHT - BOTTOM + 16}" text-anchor="middle">` +
        `${label(tick)}</text>`,
    ),
    ...y.ticks.map(
      (tick) =>
        `<path d="M${LEFT} ${y.at(tick)}H${WIDTH - RIGHT}" stroke="#ddd"/>` +
        `<text x="${LEFT - 6}" y="${y.at(tick)}" dy="4" text-anchor="end">${label(tick)}` +
        '</text>',
    ),
    `<text x="${(LEFT + WIDTH - RIGHT) / 2}" y="${HEIGHT - 10}" text-anchor="middle">${xLabel}</text>`,
    `<text transform="translate(16 ${(TOP + HEIGHT - BOTTOM) / 2}) rotate(-90)" text-anchor="middle">${yLabel}</text>`,
    ...series.flatMap(({ name, points: line }, place) => [
      `<polyline fill="none" stroke="${COLOURS[place]}" stroke-width="2"` +
        `${place === 0 ? ' stroke-dasharray="5 3"' : ''} points="` +
        `${line.map(([a, b]) => `${x.at(a)},${y.at(b)}`).join(' ')}"/>`,
      `<text x="${WIDTH - RIGHT + 8}" y="${TOP + 10 + 16 * place}" fill="${COLOURS[place]}">${name}</text>`,
    ]),
    '</g>',
  ].join('\n');
}

/** The first series of each panel is the baseline, and is dashed. */
export function plot(panels) {
  const size = `viewBox="0 0 ${2 * WIDTH} ${Math.ceil(panels.length / 2) * HEIGHT}"`;
  return (
    `<svg xmlns="http://www.w3.org/2000/svg" ${size} font-family="sans-serif" font-size="12">\n` +
    `<rect width="100%" height="100%" fill="#fff"/>\n${panels.map(panel).join('\n')}\n</svg>\n`
  );
}
