/** What the main pane shows: the overview, one file, or one theorem. */
import { type Child, hint, html, plural, section } from './dom.js';
import { drawGraph, type GraphNode, withoutImpliedArrows } from './graph.js';
import type { Page, PageTheorem, Status, TheoremDetail } from './model.js';
import { drawSplitTree } from './split-tree.js';

/** Worst first. */
export const STATUSES: readonly Status[] = ['failed', 'blocked', 'assumed', 'generic', 'total', 'certified'];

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
/** More nodes than this are neither quick to lay out nor readable. */
const MOST_DRAWN = 250;

export class Views {
  /** Each file with the positions of its theorems. */
  readonly files: readonly { readonly path: string; readonly name: string; readonly theorems: readonly number[] }[];
  private readonly users: number[][];

  constructor(
    private readonly page: Page,
    private readonly room: () => number,
  ) {
    const byFile = new Map<string, number[]>();
    this.users = page.theorems.map(() => []);
    page.theorems.forEach(({ file, uses }, index) => {
      if (!byFile.has(file)) byFile.set(file, []);
      byFile.get(file)?.push(index);
      for (const lemma of uses) this.users[lemma].push(index);
    });
    const paths = [...byFile.keys()];
    let folder = paths[0]?.replace(/[^\\/]*$/, '') ?? '';
    while (!paths.every((path) => path.startsWith(folder))) folder = folder.replace(/[^\\/]*[\\/]$/, '');
    this.files = [...byFile].map(([path, theorems]) => ({ path, name: path.slice(folder.length), theorems }));
  }

  overview(): Child[] {
    const { theorems, diagnostics } = this.page;
    const all = [...theorems.keys()];
    const byFile = theorems.length > MOST_IN_OVERVIEW && this.files.length > 1;
    return [
      html('h2', {}, 'Overview'),
      this.diagnostics([...diagnostics.keys()]),
      theorems.length === 0
        ? hint('There are no theorems.')
        : this.dependencies(byFile ? this.fileNodes() : this.theoremNodes(all), byFile ? 'file' : 'theorem'),
      theorems.length > 0 && theorems.length <= MOST_IN_OVERVIEW && this.statements(all),
    ];
  }

  file(index: number): Child[] {
    const { name, theorems } = this.files[index];
    return [html('h2', {}, name), this.dependencies(this.theoremNodes(theorems), 'theorem'), this.statements(theorems)];
  }

  async theorem(index: number): Promise<Child[]> {
    const theorem = this.page.theorems[index];
    const { tree, proof } = await unpack(theorem.detail);
    return [
      html('h2', {}, html('code', {}, theorem.name), ...badges(theorem)),
      hint(`${theorem.file}:${theorem.line} · ${theorem.isFalse ? FALSE_MEANING : MEANINGS[theorem.status]}`),
      section('Statement', html('pre', {}, theorem.statement)),
      this.diagnostics(theorem.diagnostics),
      section('Dependencies', ...this.neighbourhood(index)),
      tree && section('Cases', ...drawSplitTree(tree)),
      proof !== undefined && section('Proof term', html('pre', { class: 'proof', tabindex: 0 }, proof)),
    ];
  }

  private diagnostics(positions: readonly number[]): Child {
    const shown = positions.map((position) => this.page.diagnostics[position]);
    const blocks = shown.map(({ severity, text }) => html('pre', { class: `diagnostic ${severity}` }, text));
    return shown.length > 0 && section('Diagnostics', ...blocks);
  }

  private statements(positions: readonly number[]): HTMLElement {
    const entries = positions.map((position) => {
      const theorem = this.page.theorems[position];
      const { name, statement } = theorem;
      const link = html('a', { href: `#theorem-${position}` }, html('code', {}, name));
      return html('article', {}, html('h4', {}, link, ...badges(theorem)), html('pre', {}, statement));
    });
    return section('Theorems', ...entries);
  }

  private dependencies(nodes: readonly GraphNode[], noun: string): HTMLElement {
    if (nodes.length > MOST_DRAWN) {
      return section(
        'Dependencies',
        hint(`${plural(nodes.length, noun)} are too many to draw. Each theorem has its own graph.`),
      );
    }
    const legend = `Arrows run from a ${noun} to those that it uses. An arrow that a longer path implies is left out.`;
    return section('Dependencies', hint(legend), drawGraph(withoutImpliedArrows(nodes), this.room()));
  }

  /** The theorem between its users and its lemmas. */
  private neighbourhood(index: number): Child[] {
    const { uses } = this.page.theorems[index];
    const users = this.users[index];
    const counts = hint(`It uses ${plural(uses.length, 'lemma')}, and is used by ${plural(users.length, 'theorem')}.`);
    const shown = [...new Set([index, ...uses, ...users])].slice(0, MOST_DRAWN);
    const nodes = this.theoremNodes(shown).map((node, position) =>
      position === 0 ? { ...node, current: true } : { ...node, needs: node.needs.filter((needed) => needed === 0) },
    );
    return [counts, shown.length > 1 && drawGraph(nodes, this.room())];
  }

  private theoremNodes(positions: readonly number[]): GraphNode[] {
    const nodeOf = new Map(positions.map((position, node) => [position, node]));
    return positions.map((position) => {
      const { name, status, uses } = this.page.theorems[position];
      return {
        label: name,
        status,
        link: `#theorem-${position}`,
        needs: uses.flatMap((lemma) => nodeOf.get(lemma) ?? []),
      };
    });
  }

  private fileNodes(): GraphNode[] {
    const nodeOf = new Map(this.files.map(({ path }, node) => [path, node]));
    return this.files.map(({ name, theorems }, node) => {
      const own = theorems.map((position) => this.page.theorems[position]);
      const needs = new Set(
        own.flatMap(({ uses }) => uses.flatMap((lemma) => nodeOf.get(this.page.theorems[lemma].file) ?? [])),
      );
      needs.delete(node);
      return { label: `${name} (${own.length})`, status: worstStatus(own), link: `#file-${node}`, needs: [...needs] };
    });
  }
}

function worstStatus(theorems: readonly PageTheorem[]): Status {
  return STATUSES.find((wanted) => theorems.some(({ status }) => status === wanted)) ?? 'total';
}

function badges({ status, isFalse }: PageTheorem): Child[] {
  return [
    html('span', { class: `badge ${status}` }, status),
    isFalse && html('span', { class: 'badge failed' }, 'false'),
  ];
}

async function unpack(packed: string): Promise<TheoremDetail> {
  const bytes = Uint8Array.from(atob(packed), (character) => character.charCodeAt(0));
  const inflated = new Blob([bytes]).stream().pipeThrough(new DecompressionStream('deflate'));
  return (await new Response(inflated).json()) as TheoremDetail;
}
