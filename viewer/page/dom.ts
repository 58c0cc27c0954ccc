/** The page's element of a given id and class. */
export function byId<T extends HTMLElement>(id: string, kind: new () => T): T {
  const element = document.getElementById(id);
  if (element instanceof kind) return element;
  throw new Error(`the page has no ${kind.name} #${id}`);
}

export const box = (id: string): HTMLElement => byId(id, HTMLElement);
export const input = (id: string): HTMLInputElement => byId(id, HTMLInputElement);
export const select = (id: string): HTMLSelectElement => byId(id, HTMLSelectElement);

/** A new element. Strings among its children are text, never markup. */
export function make<K extends keyof HTMLElementTagNameMap>(
  tag: K,
  properties: Partial<HTMLElementTagNameMap[K]> = {},
  ...children: (Node | string)[]
): HTMLElementTagNameMap[K] {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

/** Gives a select its options, unless it has them, so that an open list is not disturbed. */
export function setOptions(
  element: HTMLSelectElement,
  options: readonly (readonly [value: string, label: string])[],
  chosen: string = element.value,
): void {
  const current = Array.from(element.options, ({ value, text }) => [value, text]);
  if (JSON.stringify(current) !== JSON.stringify(options))
    element.replaceChildren(...options.map(([value, label]) => new Option(label, value)));
  element.value = options.some(([value]) => value === chosen) ? chosen : (options[0]?.[0] ?? "");
}

export function place(element: HTMLElement, at: readonly [number, number] | undefined): void {
  element.hidden = !at;
  if (at) Object.assign(element.style, { left: `${at[0]}px`, top: `${at[1]}px` });
}

export function download(name: string, blob: Blob): void {
  const href = URL.createObjectURL(blob);
  make("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
