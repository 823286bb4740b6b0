// The lists below the source: the selection's guards, why a line is kept, and the findings.
import type { Finding } from '../checks/catalogue.js';
import { phraseOf } from '../render/slices.js';
import type { Link } from '../slice/search/chain.js';
import type { Range } from '../syntax/tree/location.js';
import { byId, element, prose } from './dom.js';
import type { Answer, Query } from './session.js';

export class Panels {
  readonly #texts: readonly string[];
  readonly #goTo: (place: Range) => void;

  constructor(texts: readonly string[], goTo: (place: Range) => void) {
    this.#texts = texts;
    this.#goTo = goTo;
  }

  showGuards(answer: Answer | null): void {
    const items = (answer?.guards ?? []).map(({ condition, message, isRequired }) =>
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
