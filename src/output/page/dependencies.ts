/** Which graphs of lemmas the report draws. A generated lemma is part of its theorem's node, except on its own page. */
import type { Contents } from './contents.js';
import { type Child, hint, plural, section } from './dom.js';
import { drawGraph, type GraphNode, withoutImpliedArrows } from './graph.js';
import { STATUSES } from './model.js';

/** More nodes than this are neither quick to lay out nor readable. */
const MOST_DRAWN = 250;

export class Dependencies {
  private readonly folded: readonly (readonly number[])[];

  constructor(
    private readonly contents: Contents,
    private readonly room: () => number,
  ) {
    this.folded = contents.page.theorems.map(({ generatedFor }, index) =>
      generatedFor === undefined ? contents.foldedUses(index) : [],
    );
  }

  ofTheorems(positions: readonly number[]): HTMLElement {
    return this.draw(this.theoremNodes(positions, this.folded), 'theorem');
  }

  ofFiles(): HTMLElement {
    const { theorems } = this.contents.page;
    const files = this.contents.files.filter((file) => file.theorems.length > 0);
    const nodeOf = new Map(files.map(({ path }, node) => [path, node]));
    const nodes = files.map(({ name, path, theorems: own }, node): GraphNode => {
      const needs = new Set(
        own.flatMap((user) => this.folded[user].flatMap((lemma) => nodeOf.get(theorems[lemma].file) ?? [])),
      );
      needs.delete(node);
      return {
        label: `${name} (${own.length})`,
        status: STATUSES.find((wanted) => own.some((at) => theorems[at].status === wanted))!,
        link: `#file-${this.contents.fileNumber(path)}`,
        needs: [...needs],
      };
    });
    return this.draw(nodes, 'file');
  }

  /** The theorem between its users and its lemmas. */
  around(index: number): HTMLElement {
    const { theorems } = this.contents.page;
    const uses = theorems[index].generatedFor === undefined ? this.folded : theorems.map((theorem) => theorem.uses);
    const users = [...uses.keys()].filter((user) => uses[user].includes(index));
    const counts = hint(
      `It uses ${plural(uses[index].length, 'lemma')}, and is used by ${plural(users.length, 'theorem')}.`,
    );
    const shown = [...new Set([index, ...uses[index], ...users])].slice(0, MOST_DRAWN);
    const nodes = this.theoremNodes(shown, uses).map((node, position) =>
      position === 0 ? { ...node, current: true } : { ...node, needs: node.needs.filter((needed) => needed === 0) },
    );
    const graph: Child = shown.length > 1 && drawGraph(nodes, this.room());
    return section('Dependencies', counts, graph);
  }

  private draw(nodes: readonly GraphNode[], noun: string): HTMLElement {
    if (nodes.length > MOST_DRAWN) {
      return section(
        'Dependencies',
        hint(`${plural(nodes.length, noun)} are too many to draw. Each theorem has its own graph.`),
      );
    }
    const legend = `Arrows run from a ${noun} to those that it uses. An arrow that a longer path implies is left out.`;
    return section('Dependencies', hint(legend), drawGraph(withoutImpliedArrows(nodes), this.room()));
  }

  private theoremNodes(positions: readonly number[], uses: readonly (readonly number[])[]): GraphNode[] {
    const nodeOf = new Map(positions.map((position, node) => [position, node]));
    return positions.map((position) => {
      const { name, status } = this.contents.page.theorems[position];
      const needs = uses[position].flatMap((lemma) => nodeOf.get(lemma) ?? []);
      return { label: name, status, link: `#theorem-${position}`, needs };
    });
  }
}
