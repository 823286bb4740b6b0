// Sets that grow until nothing changes. A set is filled only once something asks for it, and it
// only ever gains items, so its final content does not depend on the order of the questions.

export class Flow<Item> {
  readonly items: Item[] = [];
  readonly listeners: ((item: Item) => void)[] = [];
  /** The listeners have been given this many items. */
  delivered = 0;
  /** Only for a flow with many items. */
  index: Set<Item> | null = null;
}

const MAX_SEARCHED = 8;

export class Flows<Item> {
  readonly #unstarted: (() => void)[] = [];
  readonly #grown: Flow<Item>[] = [];

  /** `start` runs later, so that a long chain of flows needs no deep stack. */
  create(start?: (flow: Flow<Item>) => void): Flow<Item> {
    const flow = new Flow<Item>();
    if (start) this.#unstarted.push(() => start(flow));
    return flow;
  }

  add(flow: Flow<Item>, item: Item): void {
    const { items } = flow;
    if (items.length > MAX_SEARCHED) flow.index ??= new Set(items);
    if (flow.index ? flow.index.has(item) : items.includes(item)) return;
    flow.index?.add(item);
    if (items.push(item) === flow.delivered + 1) this.#grown.push(flow);
  }

  /** Calls the listener once for each item, present or future. */
  listen(flow: Flow<Item>, listener: (item: Item) => void): void {
    flow.listeners.push(listener);
    for (let index = 0, count = flow.delivered; index < count; index++) listener(flow.items[index]);
  }

  pipe(source: Flow<Item>, target: Flow<Item>): void {
    this.listen(source, (item) => this.add(target, item));
  }

  /** All that the flow will ever hold. */
  settled(flow: Flow<Item>): readonly Item[] {
    for (;;) {
      const grown = this.#grown.pop();
      if (grown) this.#deliver(grown);
      else if (this.#unstarted.length > 0) this.#unstarted.pop()!();
      else return flow.items;
    }
  }

  #deliver(flow: Flow<Item>): void {
    const { items, listeners } = flow;
    while (flow.delivered < items.length) {
      // A listener that joins meanwhile is given this item by `listen`.
      const item = items[flow.delivered++];
      for (let index = 0, count = listeners.length; index < count; index++) listeners[index](item);
    }
  }
}
