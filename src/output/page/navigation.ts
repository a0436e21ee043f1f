/** The list of files and theorems, with its filters. A narrow screen folds it behind a button. */
import type { Contents } from './contents.js';
import { html, plural } from './dom.js';
import { STATUSES } from './model.js';

export class Navigation {
  readonly element: HTMLElement;
  private readonly links: HTMLElement[];
  private readonly folds = new Map<number, HTMLDetailsElement>();
  private readonly groups: HTMLElement[];
  private readonly opener = html('button', { 'aria-expanded': 'false', 'aria-controls': 'listing' });
  private readonly search = html('input', {
    type: 'search',
    placeholder: 'Find a theorem',
    'aria-label': 'Find a theorem',
  });
  private readonly status = html('select', { 'aria-label': 'Status' }, html('option', { value: '' }, 'any status'));
  private readonly found = html('p', { class: 'hint', role: 'status' });

  constructor(private readonly contents: Contents) {
    const { theorems } = contents.page;
    this.links = theorems.map(({ name, status }, index) =>
      html('a', { href: `#theorem-${index}`, class: `entry ${status}`, title: `${name}: ${status}` }, name),
    );
    this.groups = contents.files.map(({ name, path, theorems: own }, index) =>
      html(
        'div',
        {},
        html('a', { href: `#file-${index}`, class: 'file', title: path }, name),
        ...own.flatMap((at) => this.entry(at)),
      ),
    );
    for (const wanted of STATUSES)
      if (theorems.some(({ status }) => status === wanted)) this.status.append(html('option', {}, wanted));
    const list = html(
      'div',
      { class: 'list' },
      html('a', { href: '#overview', class: 'file' }, 'Overview'),
      html('a', { href: '#rules', class: 'file' }, 'Syntax and rules'),
      ...this.groups,
    );
    const filters = html('div', { class: 'filters' }, this.search, this.status);
    this.element = html('nav', {}, this.opener, html('div', { id: 'listing' }, filters, this.found, list));
    this.opener.append(`Files and ${plural(contents.written.length, 'theorem')}`);
    this.opener.addEventListener('click', () => this.expand(this.opener.getAttribute('aria-expanded') === 'false'));
    list.addEventListener('click', ({ target }) => target instanceof HTMLAnchorElement && this.expand(false));
    this.search.addEventListener('input', () => this.filter());
    this.status.addEventListener('change', () => this.filter());
    this.filter();
  }

  markCurrent(theorem: number | undefined): void {
    this.element.querySelector('[aria-current]')?.removeAttribute('aria-current');
    if (theorem === undefined) return;
    const link = this.links[theorem];
    link.closest('details')?.setAttribute('open', '');
    link.setAttribute('aria-current', 'page');
    link.scrollIntoView({ block: 'nearest' });
  }

  private expand(isExpanded: boolean): void {
    this.opener.setAttribute('aria-expanded', `${isExpanded}`);
  }

  private entry(theorem: number): HTMLElement[] {
    const lemmas = this.contents.generated[theorem].map((lemma) => this.links[lemma]);
    if (lemmas.length === 0) return [this.links[theorem]];
    const fold = html('details', {}, html('summary', {}, plural(lemmas.length, 'generated lemma')), ...lemmas);
    this.folds.set(theorem, fold);
    return [this.links[theorem], fold];
  }

  /** A fold opens only if its lemmas match and their theorem does not. */
  private filter(): void {
    const { page, files, generated, written } = this.contents;
    const text = this.search.value.trim().toLowerCase();
    const wanted = this.status.value;
    const matches = page.theorems.map(
      ({ name, status }) => name.toLowerCase().includes(text) && (!wanted || wanted === status),
    );
    const isShown = (theorem: number): boolean => matches[theorem] || generated[theorem].some(isShown);
    this.links.forEach((link, theorem) => (link.hidden = !isShown(theorem)));
    for (const [theorem, fold] of this.folds) {
      fold.hidden = !generated[theorem].some(isShown);
      fold.open = !matches[theorem];
    }
    files.forEach(({ theorems }, index) => (this.groups[index].hidden = !!(text || wanted) && !theorems.some(isShown)));
    const shown = written.filter(isShown).length;
    const lemmas = page.theorems.length - written.length;
    const all = plural(written.length, 'theorem');
    this.found.textContent =
      shown < written.length
        ? `${shown} of ${all}`
        : all + (lemmas > 0 ? `, ${plural(lemmas, 'generated lemma')}` : '');
  }
}
