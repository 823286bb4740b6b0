// The side of the page: the selection's guards, why a line is kept, the findings, and the graph.
import type { Finding, Link, Range } from '../index.js';
import { phraseOf } from '../render/slices.js';
import { byId, element, prose } from './dom.js';
import type { Answer, Picture, Query } from './session.js';

export class Panels {
  readonly #texts: readonly string[];
  readonly #goTo: (place: Range) => void;

  constructor(texts: readonly string[], goTo: (place: Range) => void) {
    this.#texts = texts;
    this.#goTo = goTo;
  }

  showGuards(answer: Answer | null): void {
    const guards = answer?.guards.toSorted((a, b) => a.condition.start - b.condition.start) ?? [];
    const items = guards.map(({ condition, message, isRequired }) =>
      this.#item(
        condition,
        ...prose(message),
        ...(isRequired ? [] : [element('span', 'aside', ' on some paths')]),
      ),
    );
    const none = !answer
      ? 'Select a statement.'
      : answer.isReachable
        ? 'None: it runs whenever its function or file does.'
        : 'It never runs: no path leads to it.';
    fill('guards', items, none);
  }

  showChain(line: number | null, chain: readonly Link[], direction: Query['direction']): void {
    byId('why-title').textContent =
      line === null ? 'Why a line is kept' : `Why line ${line} is kept`;
    const items = chain.map((link) =>
      this.#item(
        link,
        element('code', 'excerpt', this.#texts[link.line - 1].trim().slice(0, 200)),
        element(
          'span',
          'aside',
          ...prose(link.kind === 'criterion' ? 'the selection' : `↓ ${phraseOf(link, direction)}`),
        ),
      ),
    );
    fill(
      'why',
      items,
      line === null
        ? 'Point at a kept line, or press N.'
        : 'It belongs to code that is kept around it.',
    );
  }

  showFindings(findings: readonly Finding[]): void {
    byId('findings-title').textContent = `Dead branches and other findings (${findings.length})`;
    fill(
      'findings',
      findings.map((finding) => this.#item(finding, ...prose(finding.message))),
      'None.',
    );
  }

  /** Nodes outside the slice fade, like their lines. */
  showPicture(picture: Picture | null, selected: Range | null, kept: ReadonlySet<number>): void {
    const frame = byId('graph');
    byId('graph-title').textContent = picture?.title ?? 'Graph';
    if (!picture?.svg)
      return fill(
        'graph',
        [],
        picture ? 'It is too large to draw here. Try chariot graph.' : 'Select a statement.',
      );
    const svg = new DOMParser().parseFromString(picture.svg, 'image/svg+xml').documentElement;
    frame.replaceChildren(svg);
    frame.style.setProperty('--natural-width', `${svg.getAttribute('width')}px`);
    const isInSelection = ({ start }: Range): boolean =>
      selected !== null && selected.start <= start && start < selected.end;
    let first: Element | undefined;
    for (const { id, ranges } of picture.nodes.filter((node) => node.ranges.length > 0)) {
      const shape = svg.querySelector<SVGElement>(`[data-node="${id}"]`)!;
      shape.classList.add('linked');
      shape.classList.toggle('faded', !ranges.some(({ line }) => kept.has(line)));
      shape.classList.toggle(
        'current',
        ranges.some((range) => range.line === selected?.line && isInSelection(range)),
      );
      if (ranges.some(isInSelection)) first ??= shape;
      shape.addEventListener('click', ({ target }) => {
        // Each line of a node starts with its line number.
        const texts = [...shape.querySelectorAll('text')];
        const index = texts.findIndex((text) => text === target);
        const line = index < 0 ? NaN : parseInt(texts[index].textContent);
        this.#goTo(
          (texts.length === ranges.length
            ? ranges[index]
            : ranges.find((range) => range.line === line)) ?? ranges.at(-1)!,
        );
      });
    }
    if (!svg.querySelector('.current')) first?.classList.add('current');
    const target = (
      svg.querySelector('.current') ?? svg.querySelector('.node')!
    ).getBoundingClientRect();
    const box = frame.getBoundingClientRect();
    frame.scrollBy(
      target.left + target.width / 2 - box.left - box.width / 2,
      target.top + target.height / 2 - box.top - box.height / 2,
    );
  }

  #item(place: Range, ...content: (Node | string)[]): HTMLElement {
    const button = element(
      'button',
      'item',
      element('span', 'number', String(place.line)),
      element('span', 'content', ...content),
    );
    button.addEventListener('click', () => this.#goTo(place));
    return button;
  }
}

function fill(id: string, items: readonly HTMLElement[], whenEmpty: string): void {
  byId(id).replaceChildren(...(items.length > 0 ? items : [element('p', 'aside', whenEmpty)]));
}
