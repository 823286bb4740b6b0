// Helpers for finding and building the page's elements.

export function byId(id: string): HTMLElement {
  return document.getElementById(id)!;
}

/** Strings among the children become text, never markup. */
export function element(
  tag: string,
  className: string,
  ...children: (Node | string)[]
): HTMLElement {
  const made = document.createElement(tag);
  if (className) made.className = className;
  made.append(...children);
  return made;
}

/** A message, with what it has in backticks set as code. */
export function prose(message: string): (Node | string)[] {
  return message
    .split('`')
    .map((piece, index) => (index % 2 === 1 ? element('code', '', piece) : piece));
}
