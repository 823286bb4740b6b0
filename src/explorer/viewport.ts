// Shows a picture with zoom, pan and fit. It knows nothing of the page around it, and its style is
// viewport.css.
import type { Picture, PictureNode } from '../cursor/picture.js';
import type { Range } from '../syntax/tree/location.js';
import { watchGestures, type Point } from './gestures.js';

export interface ViewportHandlers {
  /** A node was clicked, on the row with this source. */
  readonly onSelect: (range: Range) => void;
  readonly onOpenFold: (id: number) => void;
}

const [MAX_SCALE, MIN_SCALE, LEGIBLE_SCALE] = [4, 0.2, 0.7];
const [ZOOM_STEP, PAN_STEP] = [1.3, 60];
/** So much of the picture stays in view, however far it is dragged. */
const MIN_VISIBLE = 40;

export class Viewport {
  readonly #surface = document.createElement('div');
  readonly #tools = document.createElement('div');
  readonly #handlers: ViewportHandlers;
  #shown: { picture: Picture; svg: SVGSVGElement } | null = null;
  #scale = 1;
  /** Where the picture's corner is on the surface. */
  #offset: Point = { x: 0, y: 0 };
  /**
   * A close-up of an opened fold lasts until the next picture. The view is free once the reader
   * zooms or pans.
   */
  #view: 'fitted' | 'close-up' | 'free' = 'fitted';
  #isOpeningFold = false;

  readonly #zoomKeys = new Map<string, () => void>([
    ['+', () => this.zoom(ZOOM_STEP)],
    ['=', () => this.zoom(ZOOM_STEP)],
    ['-', () => this.zoom(1 / ZOOM_STEP)],
    ['0', () => this.fit()],
    ['c', () => this.centre()],
  ]);
  readonly #panKeys = new Map<string, Point>([
    ['ArrowLeft', { x: PAN_STEP, y: 0 }],
    ['ArrowRight', { x: -PAN_STEP, y: 0 }],
    ['ArrowUp', { x: 0, y: PAN_STEP }],
    ['ArrowDown', { x: 0, y: -PAN_STEP }],
  ]);

  /** The container's size is the host's to set. */
  constructor(container: HTMLElement, handlers: ViewportHandlers) {
    this.#handlers = handlers;
    this.#surface.className = 'viewport-surface';
    this.#surface.tabIndex = 0;
    this.#surface.role = 'group';
    this.#surface.ariaLabel = 'Graph';
    this.#tools.className = 'viewport-tools';
    this.#tools.hidden = true;
    this.#tools.append(
      this.#button('−', 'Zoom out', '-'),
      this.#button('+', 'Zoom in', '+'),
      this.#button('Fit', 'Fit the whole graph', '0'),
      this.#button('Centre', 'Centre on the selection', 'c'),
    );
    container.classList.add('viewport');
    container.replaceChildren(this.#surface, this.#tools);
    watchGestures(this.#surface, {
      pan: (by) => this.#pan(by),
      zoom: (factor, around) => this.#zoomAround(factor, around),
      tap: (target) => this.#activate(target),
    });
    container.addEventListener('keydown', (event) => this.#onKey(event));
    new ResizeObserver(() => (this.#view === 'fitted' ? this.fit() : this.#keepInView())).observe(
      this.#surface,
    );
  }

  /**
   * Another function opens fitted. Within one, a zoom that the reader chose stays, and the view
   * moves to the selection.
   */
  show(picture: Picture): void {
    const svg = new DOMParser().parseFromString(picture.svg, 'image/svg+xml')
      .documentElement as Element as SVGSVGElement;
    // An image would hide its folds from a screen reader, and its title would pop up all over it.
    svg.removeAttribute('role');
    svg.querySelector('title')?.remove();
    for (const node of picture.nodes) decorate(shapeOf(svg, node.id), node);
    if (picture.title !== this.#shown?.picture.title) this.#view = 'fitted';
    const hadFocus = this.#surface.contains(document.activeElement);
    this.#shown = { picture, svg };
    this.#surface.replaceChildren(svg);
    this.#tools.hidden = false;
    if (hadFocus) this.#surface.focus();
    // What a fold held is to be read, even if the whole no longer fits.
    const needsCloseUp = this.#isOpeningFold && this.#fittingScale() < LEGIBLE_SCALE;
    this.#isOpeningFold = false;
    if (this.#view === 'free') return this.#centreAt(this.#scale);
    if (!needsCloseUp) return this.fit();
    this.centre();
    this.#view = 'close-up';
  }

  showMessage(text: string): void {
    this.#shown = null;
    this.#surface.replaceChildren(text);
    this.#tools.hidden = true;
  }

  fit(): void {
    if (!this.#shown) return;
    const { width, height } = sizeOf(this.#shown.svg);
    const scale = this.#fittingScale();
    const { x, y } = this.#middle();
    this.#place(scale, { x: x - (width * scale) / 2, y: y - (height * scale) / 2 });
    this.#view = 'fitted';
  }

  /** Puts the selection in the middle, large enough to read. */
  centre(): void {
    this.#centreAt(Math.max(this.#scale, LEGIBLE_SCALE));
  }

  /** From the fitted view it zooms in on the selection, and otherwise on the middle. */
  zoom(factor: number): void {
    if (this.#view === 'fitted' && factor > 1) this.#centreAt(this.#scale);
    this.#zoomAround(factor, this.#middle());
  }

  /**
   * For a host that wants these keys to work wherever the focus is. Gives false for any other key.
   */
  pressZoomKey(key: string): boolean {
    const action = this.#zoomKeys.get(key.toLowerCase());
    action?.();
    return action !== undefined;
  }

  #onKey(event: KeyboardEvent): void {
    const { key, target } = event;
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const step = this.#panKeys.get(key);
    if (step) this.#pan(step);
    else if ((key === 'Enter' || key === ' ') && target instanceof SVGElement)
      this.#activate(target);
    else if (!this.pressZoomKey(key)) return;
    event.preventDefault();
    event.stopPropagation();
  }

  #activate(target: Element): void {
    const shape = target.closest<SVGElement>('[data-node]');
    const node = this.#shown?.picture.nodes.find(({ id }) => String(id) === shape?.dataset.node);
    if (!shape || !node) return;
    this.#isOpeningFold = node.isFold;
    if (node.isFold) return this.#handlers.onOpenFold(node.id);
    const row = [...shape.querySelectorAll('text')].findIndex((text) => text === target);
    const range = node.rows[row] ?? node.ranges.at(-1);
    if (range) this.#handlers.onSelect(range);
  }

  #centreAt(scale: number): void {
    if (!this.#shown) return;
    const { picture, svg } = this.#shown;
    this.#place(scale, this.#offset);
    const node = shapeOf(svg, picture.centre).getBoundingClientRect();
    const surface = this.#surface.getBoundingClientRect();
    const { x, y } = this.#middle();
    this.#pan({
      x: surface.left + x - node.left - node.width / 2,
      y: surface.top + y - node.top - node.height / 2,
    });
  }

  #keepInView(): void {
    const view = this.#view;
    this.#place(this.#scale, this.#offset);
    this.#view = view;
  }

  #pan({ x, y }: Point): void {
    this.#place(this.#scale, { x: this.#offset.x + x, y: this.#offset.y + y });
  }

  #zoomAround(factor: number, { x, y }: Point): void {
    if (!this.#shown) return;
    const scale = clamp(this.#scale * factor, Math.min(MIN_SCALE, this.#fittingScale()), MAX_SCALE);
    const ratio = scale / this.#scale;
    this.#place(scale, {
      x: x - (x - this.#offset.x) * ratio,
      y: y - (y - this.#offset.y) * ratio,
    });
  }

  #place(scale: number, { x, y }: Point): void {
    if (!this.#shown) return;
    const { svg } = this.#shown;
    const { width, height } = sizeOf(svg);
    const { clientWidth, clientHeight } = this.#surface;
    this.#view = 'free';
    this.#scale = scale;
    const visible = Math.min(MIN_VISIBLE, width * scale, height * scale);
    this.#offset = {
      x: clamp(x, visible - width * scale, clientWidth - visible),
      y: clamp(y, visible - height * scale, clientHeight - visible),
    };
    svg.style.transform = `translate(${this.#offset.x}px, ${this.#offset.y}px) scale(${scale})`;
  }

  /** A small graph is not blown up, and a hidden surface has no size to fit. */
  #fittingScale(): number {
    const { width, height } = sizeOf(this.#shown!.svg);
    return Math.min(1, this.#surface.clientWidth / width, this.#surface.clientHeight / height) || 1;
  }

  #middle(): Point {
    return { x: this.#surface.clientWidth / 2, y: this.#surface.clientHeight / 2 };
  }

  #button(text: string, name: string, key: string): HTMLButtonElement {
    const button = document.createElement('button');
    button.type = 'button';
    button.textContent = text;
    button.ariaLabel = name;
    button.title = `${name} (${key.toUpperCase()})`;
    button.addEventListener('click', () => this.pressZoomKey(key));
    return button;
  }
}

const clamp = (value: number, least: number, most: number): number =>
  Math.max(least, Math.min(most, value));

const shapeOf = (svg: SVGSVGElement, id: number): SVGElement =>
  svg.querySelector(`[data-node="${id}"]`)!;

const sizeOf = (svg: SVGSVGElement): { width: number; height: number } => svg.viewBox.baseVal;

function decorate(shape: SVGElement, { isFold, isCurrent, isFaded, ranges }: PictureNode): void {
  shape.classList.toggle('linked', isFold || ranges.length > 0);
  shape.classList.toggle('current', isCurrent);
  shape.classList.toggle('faded', isFaded);
  if (!isFold) return;
  shape.setAttribute('role', 'button');
  shape.setAttribute('tabindex', '0');
}
