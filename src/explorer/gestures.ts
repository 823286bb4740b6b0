// Turns the wheel, drags and pinches on an element into pans and zooms.
export interface Point {
  readonly x: number;
  readonly y: number;
}

export interface GestureHandlers {
  readonly pan: (by: Point) => void;
  /** `around` is measured from the element's corner. */
  readonly zoom: (factor: number, around: Point) => void;
  /** A click that ends no drag. */
  readonly tap: (target: Element) => void;
}

/** A hand that clicks may slip by this many pixels. */
const DRAG_THRESHOLD = 4;
const PIXELS_PER_WHEEL_LINE = 30;

const distance = (a: Point, b: Point): number => Math.hypot(a.x - b.x, a.y - b.y);

export function watchGestures(surface: HTMLElement, { pan, zoom, tap }: GestureHandlers): void {
  const pointers = new Map<number, Point>();
  let isDragging = false;
  const pointOf = ({ clientX, clientY }: MouseEvent): Point => {
    const { left, top } = surface.getBoundingClientRect();
    return { x: clientX - left, y: clientY - top };
  };

  surface.addEventListener('pointerdown', (event) => {
    if (event.button !== 0) return;
    if (event.isPrimary) pointers.clear();
    pointers.set(event.pointerId, pointOf(event));
    isDragging = pointers.size > 1;
  });
  surface.addEventListener('pointermove', (event) => {
    const { pointerId, buttons } = event;
    const [from, to] = [pointers.get(pointerId), pointOf(event)];
    if (!from || buttons === 0 || (!isDragging && distance(from, to) < DRAG_THRESHOLD)) return;
    // Capturing any sooner would take the click from the node under the pointer.
    surface.setPointerCapture(pointerId);
    isDragging = true;
    pointers.set(pointerId, to);
    const other = [...pointers].find(([id]) => id !== pointerId)?.[1];
    const share = other ? 0.5 : 1;
    pan({ x: (to.x - from.x) * share, y: (to.y - from.y) * share });
    if (other && distance(from, other) > 0)
      zoom(distance(to, other) / distance(from, other), {
        x: (to.x + other.x) / 2,
        y: (to.y + other.y) / 2,
      });
  });
  for (const type of ['pointerup', 'pointercancel'] as const)
    surface.addEventListener(type, ({ pointerId }) => pointers.delete(pointerId));
  surface.addEventListener('click', ({ target }) => {
    if (!isDragging) tap(target as Element);
  });
  surface.addEventListener(
    'wheel',
    (event) => {
      event.preventDefault();
      const pixels = event.deltaY * (event.deltaMode === 0 ? 1 : PIXELS_PER_WHEEL_LINE);
      // A pinch on a touchpad comes as the wheel with Ctrl, in much smaller steps.
      const exponent = -pixels * (event.ctrlKey ? 0.01 : 0.002);
      zoom(Math.exp(Math.max(-0.5, Math.min(0.5, exponent))), pointOf(event));
    },
    { passive: false },
  );
}
