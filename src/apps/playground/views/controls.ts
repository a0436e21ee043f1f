/** Small parts that both pages use. */
import { html } from '../../../output/page/dom.js';

/** Assumes that the page has it. */
export function part<Kind extends HTMLElement = HTMLElement>(id: string): Kind {
  return document.getElementById(id) as Kind;
}

export function button(label: string, onClick: () => void, attributes: Record<string, string> = {}): HTMLElement {
  const element = html('button', { type: 'button', ...attributes }, label);
  element.addEventListener('click', onClick);
  return element;
}

/** Two keys move the focus among the buttons in `group`. */
export function moveWithArrows(group: HTMLElement, back: string, forward: string): void {
  group.addEventListener('keydown', (event) => {
    if (event.key !== back && event.key !== forward) return;
    const buttons = [...group.querySelectorAll('button')];
    const next = buttons.indexOf(event.target as HTMLButtonElement) + (event.key === back ? -1 : 1);
    buttons.at(next % buttons.length)?.focus();
    event.preventDefault();
  });
}

/** Marks `chosen` among the tabs of `list`, of which it alone is a stop for the Tab key. */
export function selectTab(list: HTMLElement, chosen: Element | undefined): void {
  for (const tab of list.querySelectorAll('button')) {
    tab.setAttribute('aria-selected', String(tab === chosen));
    tab.tabIndex = tab === chosen ? 0 : -1;
  }
}

/** One line at the top of the page, until it is dismissed or replaced. */
export function notify(...content: (Node | string)[]): void {
  const dismiss = button('×', () => notify(), { 'aria-label': 'Dismiss', class: 'quiet' });
  part('notice').replaceChildren(...(content.length > 0 ? [html('p', {}, ...content), dismiss] : []));
}

export function download(name: string, content: string): void {
  const href = URL.createObjectURL(new Blob([content], { type: 'application/octet-stream' }));
  html('a', { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
