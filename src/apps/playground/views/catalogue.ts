/** The list of what can be opened, and the guide that goes with an example. */
import { html } from '../../../output/page/dom.js';
import { EXAMPLES, type Example } from '../content.js';
import { drafts } from '../drafts.js';
import { isLink } from '../link.js';
import { part } from './controls.js';

type Entry = Pick<Example, 'id' | 'group' | 'title'>;

export function showCatalogue(openId: string): void {
  const edited = drafts.ids().sort();
  const links = [...new Set([...edited, openId])].filter(isLink);
  const entries: Entry[] = [
    ...EXAMPLES,
    ...links.map((id, index) => ({ id, group: 'From links', title: `Link ${index + 1}` })),
  ];
  const option = ({ id, title }: Entry): HTMLElement =>
    html('option', { value: id }, edited.includes(id) ? `${title} (edited)` : title);
  const groups = [...new Set(entries.map(({ group }) => group))].map((label) =>
    html('optgroup', { label }, ...entries.filter(({ group }) => group === label).map(option)),
  );
  part('examples').replaceChildren(...groups);
  part<HTMLSelectElement>('examples').value = openId;
}

export function showGuide(example: Example | undefined): void {
  const guide = part('guide');
  guide.innerHTML = example?.guide ?? '';
  guide.scrollTop = 0;
  part('toggle-guide').hidden = !example?.guide;
}
