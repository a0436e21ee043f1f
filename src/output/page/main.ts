/** The script of the HTML report: the list of theorems, and a main pane that follows the address's fragment. */
import { Contents } from './contents.js';
import { type Child, html } from './dom.js';
import type { Page } from './model.js';
import { Navigation } from './navigation.js';
import { Views } from './views.js';

const PANE_PADDING = 64;

const page = JSON.parse(document.getElementById('data')?.textContent ?? '') as Page;
const main = html('main', { tabindex: -1 });
const contents = new Contents(page);
const navigation = new Navigation(contents);
const views = new Views(contents, () => main.clientWidth - PANE_PADDING);

async function view(kind: string, index: number, detail: number): Promise<Child[]> {
  if (kind === 'theorem' && index < page.theorems.length) return views.theorem(index);
  if (kind === 'file' && index < page.files.length) return views.file(index);
  if (kind === 'source' && index < page.files.length) return views.source(index, detail);
  if (kind !== 'rules') return views.overview();
  return (index < page.rulebooks.length && (await views.entry(index, detail))) || views.rules();
}

async function navigate(): Promise<void> {
  const fragment = location.hash;
  const [, kind = '', first, second] = /^#([a-z]+)(?:-(\d+))?(?:-(\d+))?$/.exec(fragment) ?? [];
  const index = Number(first);
  const content = await view(kind, index, Number(second));
  if (fragment !== location.hash) return;
  main.replaceChildren(html('div', {}, ...content));
  main.scrollTo(0, 0);
  for (const graph of main.querySelectorAll('.graph')) {
    const current = graph.querySelector('.current')?.getBoundingClientRect();
    if (current) graph.scrollTop = current.top - graph.getBoundingClientRect().top - graph.clientHeight / 2;
  }
  main.querySelector('.line.current')?.scrollIntoView({ block: 'center' });
  navigation.markCurrent(kind === 'theorem' && index < page.theorems.length ? index : undefined);
}

document.body.replaceChildren(
  html(
    'header',
    {},
    html('h1', {}, html('a', { href: '#overview' }, page.title)),
    html('span', { class: `badge ${page.ok ? 'certified' : 'failed'}` }, page.summary),
  ),
  navigation.element,
  main,
);
addEventListener('hashchange', () => void navigate());
void navigate();
