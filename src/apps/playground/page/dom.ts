// Making elements. A string always becomes a text node, so nothing of the user's is read as markup.

type Attributes = Readonly<Record<string, string | number | undefined>>;
export type Child = Node | string;

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (value !== undefined) made.setAttribute(name, String(value));
  }
  made.append(...children);
  return made;
}

export const span = (className: string, ...children: Child[]) =>
  element('span', { class: className }, ...children);

export function find<Kind extends Element>(selector: string, kind: new () => Kind): Kind {
  const found = document.querySelector(selector);
  if (!(found instanceof kind)) throw new Error(`the page has no ${selector}`);
  return found;
}

export const part = (selector: string) => find(selector, HTMLElement);
export const button = (selector: string) => find(selector, HTMLButtonElement);

/** Leaves equal text alone, so that a selection in it lasts and nothing is announced twice. */
export function setText(target: Element, text: string): void {
  if (target.textContent !== text) target.textContent = text;
}

/** Like `replaceChildren`, for lists too long to pass as arguments. */
export function fill(target: Element, children: readonly Child[]): void {
  target.replaceChildren();
  for (const child of children) target.append(child);
}

export type Orientation = 'horizontal' | 'vertical';

/** By key: which way it moves along a row or a column. */
export const ARROWS: Record<Orientation, Readonly<Record<string, number>>> = {
  horizontal: { ArrowLeft: -1, ArrowRight: 1 },
  vertical: { ArrowUp: -1, ArrowDown: 1 },
};

/** Makes a group one stop for Tab, and moves within it by the arrow keys. */
export function moveByArrows(items: readonly HTMLElement[], orientation: Orientation): void {
  items.forEach((item, index) => {
    item.tabIndex = index === 0 ? 0 : -1;
    item.addEventListener('focus', () => {
      for (const other of items) other.tabIndex = other === item ? 0 : -1;
    });
    item.addEventListener('keydown', (event) => {
      const step = ARROWS[orientation][event.key];
      if (step === undefined || event.altKey) return;
      event.preventDefault();
      items.at((index + step) % items.length)?.focus();
    });
  });
}

export function download(name: string, text: string): void {
  const href = URL.createObjectURL(new Blob([text], { type: 'application/octet-stream' }));
  element('a', { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** For a fault outside the user's program. It stays until it is dismissed. */
export function showNotice(text: string): void {
  const notice = part('#notice');
  const dismiss = element('button', { type: 'button' }, 'Dismiss');
  dismiss.addEventListener('click', () => (notice.hidden = true));
  notice.replaceChildren(span('text', text), dismiss);
  notice.hidden = false;
}
