/** The script of the HTML report: the list of theorems, and a main pane that follows the address's fragment. */
import { type Child, html, plural } from './dom.js';
import type { Page } from './model.js';
import { STATUSES, Views } from './views.js';

const PANE_PADDING = 64;

const page = JSON.parse(document.getElementById('data')?.textContent ?? '') as Page;
const main = html('main', { tabindex: -1 });
const views = new Views(page, () => main.clientWidth - PANE_PADDING);

const links = page.theorems.map(({ name, status }, index) =>
  html('a', { href: `#theorem-${index}`, class: `entry ${status}`, title: `${name}: ${status}` }, name),
);
const groups = views.files.map(({ name, path, theorems }, index) =>
  html(
    'div',
    {},
    html('a', { href: `#file-${index}`, class: 'file', title: path }, name),
    ...theorems.map((at) => links[at]),
  ),
);
const search = html('input', { type: 'search', placeholder: 'Find a theorem', 'aria-label': 'Find a theorem' });
const statusChoice = html(
  'select',
  { 'aria-label': 'Status' },
  html('option', { value: '' }, 'any status'),
  ...STATUSES.filter((wanted) => page.theorems.some(({ status }) => status === wanted)).map((status) =>
    html('option', {}, status),
  ),
);
const found = html('p', { class: 'hint', role: 'status' });

function filter(): void {
  const text = search.value.trim().toLowerCase();
  page.theorems.forEach(({ name, status }, index) => {
    links[index].hidden =
      !name.toLowerCase().includes(text) || (statusChoice.value !== '' && statusChoice.value !== status);
  });
  views.files.forEach(({ theorems }, index) => (groups[index].hidden = theorems.every((at) => links[at].hidden)));
  const shown = links.filter(({ hidden }) => !hidden).length;
  found.textContent = `${shown < links.length ? `${shown} of ` : ''}${plural(links.length, 'theorem')}`;
}

async function navigate(): Promise<void> {
  const fragment = location.hash;
  const [, kind, digits] = /^#(theorem|file)-(\d+)$/.exec(fragment) ?? [];
  const index = Number(digits);
  const link = kind === 'theorem' ? links[index] : undefined;
  let content: Child[];
  if (link) content = await views.theorem(index);
  else content = kind === 'file' && index < views.files.length ? views.file(index) : views.overview();
  if (fragment !== location.hash) return;
  main.replaceChildren(html('div', {}, ...content));
  main.scrollTo(0, 0);
  for (const graph of main.querySelectorAll('.graph')) {
    const current = graph.querySelector('.current')?.getBoundingClientRect();
    if (current) graph.scrollTop = current.top - graph.getBoundingClientRect().top - graph.clientHeight / 2;
  }
  document.querySelector('[aria-current]')?.removeAttribute('aria-current');
  link?.setAttribute('aria-current', 'page');
  link?.scrollIntoView({ block: 'nearest' });
}

document.body.replaceChildren(
  html(
    'header',
    {},
    html('h1', {}, html('a', { href: '#overview' }, page.title)),
    html('span', { class: `badge ${page.ok ? 'certified' : 'failed'}` }, page.summary),
  ),
  html(
    'nav',
    {},
    html('div', { class: 'filters' }, search, statusChoice),
    found,
    html('div', { class: 'list' }, html('a', { href: '#overview', class: 'file' }, 'Overview'), ...groups),
  ),
  main,
);
search.addEventListener('input', filter);
statusChoice.addEventListener('change', filter);
addEventListener('hashchange', () => void navigate());
filter();
void navigate();
