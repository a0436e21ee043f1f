/** Building elements. Strings become text nodes, so nothing from a development is ever read as markup. */

export type Child = Node | string | false | undefined;

type Attributes = Readonly<Record<string, string | number>>;

function fill<Built extends Element>(built: Built, attributes: Attributes, children: readonly Child[]): Built {
  for (const [name, value] of Object.entries(attributes)) built.setAttribute(name, `${value}`);
  for (const child of children) if (child) built.append(child);
  return built;
}

export function html<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  return fill(document.createElement(tag), attributes, children);
}

export function svg(tag: string, attributes: Attributes = {}, ...children: Child[]): SVGElement {
  return fill(document.createElementNS('http://www.w3.org/2000/svg', tag), attributes, children);
}

export function section(title: string, ...children: Child[]): HTMLElement {
  return html('section', {}, html('h3', {}, title), ...children);
}

/** Its content is built when it is first opened. */
export function fold(title: string, build: () => Child[]): HTMLElement {
  const details = html('details', { class: 'fold' }, html('summary', {}, title));
  details.addEventListener('toggle', () => fill(details, {}, build()), { once: true });
  return details;
}

export function hint(text: string): HTMLElement {
  return html('p', { class: 'hint' }, text);
}

export function plural(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}
