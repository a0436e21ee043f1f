/** What the main pane shows: the overview, the rules, a file, its source, a judgment, or a theorem. */
import { type Declared, type Entry, HEADINGS } from '../rules/model.js';
import type { Contents } from './contents.js';
import { Dependencies } from './dependencies.js';
import { type Child, fold, hint, html, plural, section } from './dom.js';
import type { Page, PageTheorem, Status } from './model.js';
import type { RuleDrawer } from './rules.js';
import { drawSplitTree } from './split-tree.js';
import { unpack } from './unpack.js';

const MEANINGS: Readonly<Record<Status, string>> = {
  certified: 'The kernel checked its proof term.',
  total: 'The analyses accept it. With --total, the kernel checks it too.',
  assumed: 'It rests on something that was assumed.',
  generic: 'It rests on a requirement of its signature, which each instance must meet.',
  failed: 'Its check failed.',
  blocked: 'It needs something that failed.',
};

const FALSE_MEANING = 'It is false. The kernel checked the counterexample below.';

/** More theorems than this are drawn by file. */
const MOST_IN_OVERVIEW = 60;
/** More rules than these are drawn on request: on the page of all rules, and beside a theorem. */
const [MOST_RULES, MOST_RULES_BESIDE] = [400, 60];

function sizeOf(entries: readonly Entry[]): number {
  return entries.reduce((size, entry) => size + 1 + (entry.kind === 'judgment' ? entry.rules.length : 0), 0);
}

export class Views {
  private readonly page: Page;
  private readonly dependencies: Dependencies;

  constructor(
    private readonly contents: Contents,
    room: () => number,
  ) {
    this.page = contents.page;
    this.dependencies = new Dependencies(contents, room);
  }

  async overview(): Promise<Child[]> {
    const { written, files } = this.contents;
    const isSmall = written.length <= MOST_IN_OVERVIEW;
    const byFile = !isSmall && files.filter(({ theorems }) => theorems.length > 0).length > 1;
    return [
      html('h2', {}, 'Overview'),
      this.diagnostics([...this.page.diagnostics.keys()]),
      written.length === 0 && hint('There are no theorems.'),
      written.length > 0 && (byFile ? this.dependencies.ofFiles() : this.dependencies.ofTheorems(written)),
      written.length > 0 && isSmall && section('Theorems', ...(await this.statements(written))),
    ];
  }

  /** All of them if they are few, and otherwise their names by file. */
  async rules(): Promise<Child[]> {
    const drawers = await this.allRules();
    const size = sizeOf(drawers.flatMap(({ book }) => book.entries));
    const index = (): Child[] =>
      this.contents.files.map(({ path, name }, file) => {
        const names = drawers.flatMap((drawer) => declaredIn(path, drawer).map(({ symbol }) => drawer.name(symbol)));
        const heading = html('h4', {}, html('a', { href: `#file-${file}` }, name));
        return names.length > 0 && html('section', {}, heading, html('p', { class: 'typeset index' }, ...names));
      });
    return [
      html('h2', {}, 'Syntax and rules'),
      size === 0 && hint('Nothing is declared.'),
      ...(size <= MOST_RULES ? drawers.flatMap((drawer) => drawer.sections()) : index()),
    ];
  }

  /** Undefined if `symbol` has no entry. */
  async entry(book: number, symbol: number): Promise<Child[] | undefined> {
    const drawer = await this.contents.rules(book);
    const entry = drawer.entries.get(symbol);
    if (!entry) return undefined;
    const about = this.contents.written.filter((position) => {
      const { rulebook, claim } = this.page.theorems[position];
      return rulebook === book && claim !== undefined && drawer.book.statements[claim].mentions.includes(symbol);
    });
    const links = about.map((position) => this.theoremLink(position));
    const others = { ...entry, mentions: entry.mentions.filter((other) => other !== symbol) };
    return [
      html('h2', {}, html('code', {}, drawer.book.symbols[symbol].name)),
      drawer.entry(entry),
      this.mentioned('What it mentions', others, drawer),
      links.length > 0 && section('Theorems about it', html('p', { class: 'index' }, ...links)),
    ];
  }

  async file(index: number): Promise<Child[]> {
    const { name, path, theorems } = this.contents.files[index];
    // A file that several developments load is drawn once.
    const drawer = (await this.allRules()).find((one) => declaredIn(path, one).length > 0);
    return [
      html('h2', {}, name),
      html('p', { class: 'hint' }, html('a', { href: `#source-${index}` }, 'Source, with its comments')),
      ...(drawer?.sections(declaredIn(path, drawer)) ?? []),
      theorems.length > 0 && this.dependencies.ofTheorems(theorems),
      theorems.length > 0 && section('Theorems', ...(await this.statements(theorems))),
    ];
  }

  async source(index: number, line: number): Promise<Child[]> {
    return [
      html('h2', {}, this.contents.files[index].name),
      html('p', { class: 'hint' }, html('a', { href: `#file-${index}` }, 'Its rules and theorems')),
      (await this.contents.source(index)).draw({ current: line || 0 }),
    ];
  }

  async theorem(index: number): Promise<Child[]> {
    const theorem = this.page.theorems[index];
    const { file, line, generatedFor, claim } = theorem;
    const { tree, proof, statement } = await unpack(theorem.detail);
    const drawer = await this.contents.rules(theorem.rulebook);
    const stated = claim === undefined ? undefined : drawer.book.statements[claim];
    const asText = html('pre', { class: 'stated' }, statement);
    const place = html('a', { href: this.contents.sourceLink(file, line)! }, `${file}:${line}`);
    const lemmas = await this.generatedLemmas(index);
    return [
      html('h2', {}, html('code', {}, theorem.name), ...badges(theorem)),
      html('p', { class: 'hint' }, place, ` · ${theorem.isFalse ? FALSE_MEANING : MEANINGS[theorem.status]}`),
      generatedFor !== undefined &&
        html('p', { class: 'hint' }, 'The prover generated it for ', this.theoremLink(generatedFor), '.'),
      section('Statement', stated && drawer.statement(stated), stated ? fold('In LF', () => [asText]) : asText),
      this.diagnostics(theorem.diagnostics),
      stated && this.mentioned('The rules that it is about', stated, drawer),
      generatedFor === undefined && (await this.excerpt(theorem)),
      this.dependencies.around(index),
      lemmas,
      tree && section('Cases', ...drawSplitTree(tree)),
      proof !== undefined && section('Proof term', html('pre', { class: 'proof', tabindex: 0 }, proof)),
    ];
  }

  private allRules(): Promise<RuleDrawer[]> {
    return Promise.all(this.page.rulebooks.map((_, book) => this.contents.rules(book)));
  }

  /** The entries that something mentions itself. Their own names lead further. */
  private mentioned(title: string, { mentions }: Declared, drawer: RuleDrawer): Child {
    const entries = drawer.book.entries.filter(({ symbol }) => mentions.includes(symbol));
    const isLong = sizeOf(entries) > MOST_RULES_BESIDE;
    const draw = (entry: Entry): HTMLElement => {
      if (!isLong || entry.kind !== 'judgment') return drawer.entry(entry);
      const summary = `${drawer.book.symbols[entry.symbol].name} · ${plural(entry.rules.length, 'rule')}`;
      return fold(summary, () => [drawer.entry(entry)]);
    };
    const ordered = Object.keys(HEADINGS).flatMap((wanted) => entries.filter(({ kind }) => kind === wanted));
    return entries.length > 0 && section(title, ...ordered.map(draw));
  }

  private async excerpt({ written }: PageTheorem): Promise<Child> {
    if (!written) return undefined;
    const text = await this.contents.source(this.contents.fileNumber(written.file));
    const drawn = text.draw({ first: text.withComments(written.first), last: written.last });
    drawn.classList.add('excerpt');
    return section('Source', drawn);
  }

  private diagnostics(positions: readonly number[]): Child {
    const shown = positions.map((position) => this.page.diagnostics[position]);
    const blocks = shown.map(({ severity, text }) => html('pre', { class: `diagnostic ${severity}` }, text));
    return shown.length > 0 && section('Diagnostics', ...blocks);
  }

  private theoremLink(position: number): HTMLElement {
    return html('a', { href: `#theorem-${position}` }, html('code', {}, this.page.theorems[position].name));
  }

  private async generatedLemmas(position: number): Promise<Child> {
    const lemmas = await this.statements(this.contents.generated[position]);
    return lemmas.length > 0 && fold(plural(lemmas.length, 'generated lemma'), () => lemmas);
  }

  private statements(positions: readonly number[]): Promise<HTMLElement[]> {
    const draw = async (position: number): Promise<HTMLElement> => {
      const theorem = this.page.theorems[position];
      const drawer = await this.contents.rules(theorem.rulebook);
      return html(
        'article',
        {},
        html('h4', {}, this.theoremLink(position), ...badges(theorem)),
        theorem.claim !== undefined && drawer.statement(drawer.book.statements[theorem.claim]),
        await this.generatedLemmas(position),
      );
    };
    return Promise.all(positions.map(draw));
  }
}

function declaredIn(path: string, { book }: RuleDrawer): Entry[] {
  return book.entries.filter(({ file }) => file === path);
}

function badges({ status, isFalse }: PageTheorem): Child[] {
  return [
    html('span', { class: `badge ${status}` }, status),
    isFalse && html('span', { class: 'badge failed' }, 'false'),
  ];
}
