/** A coverage check's tree of case splits. The cases of a node are built when it is first opened. */
import { hint, html, plural } from './dom.js';
import type { SplitNode } from './model.js';

/** A complete tree with no more leaves than this starts fully open. Others show the ways to their missing cases. */
const SMALL_TREE = 60;

type Tally = Record<'covered' | 'impossible' | 'missing', number>;

const tallies = new WeakMap<SplitNode, Tally>();

function tally(node: SplitNode): Tally {
  let counts = tallies.get(node);
  if (counts) return counts;
  tallies.set(node, (counts = { covered: 0, impossible: 0, missing: 0 }));
  if (node.outcome !== 'split' && node.outcome !== 'merged') counts[node.outcome]++;
  for (const below of (node.cases ?? []).map(tally)) {
    for (const key of ['covered', 'impossible', 'missing'] as const) counts[key] += below[key];
  }
  return counts;
}

function remark(node: SplitNode): string {
  switch (node.outcome) {
    case 'covered':
      return `covered by ${node.by}`;
    case 'impossible':
      return `impossible: ${node.by}`;
    case 'merged':
      return `outputs equated by ${node.by}`;
    case 'missing':
      return 'missing';
    case 'split': {
      const { missing } = tally(node);
      return `split ${node.by} into ${plural(node.cases?.length ?? 0, 'case')}${missing > 0 ? `; ${missing} missing below` : ''}`;
    }
  }
}

/** A split with one case decides nothing, so that case takes its place. */
function pastSingleCases(node: SplitNode): SplitNode {
  let last = node;
  while (last.outcome === 'split' && last.cases?.length === 1) last = last.cases[0];
  return last;
}

function drawNode(first: SplitNode, openAll: boolean, isRoot = false): HTMLElement {
  const node = pastSingleCases(first);
  const lacking = tally(node).missing > 0;
  const row = [
    first.head !== undefined && html('code', { class: 'head' }, first.head),
    html('span', { class: `remark ${node.outcome}${lacking ? ' lacking' : ''}` }, remark(node)),
    html('code', { class: 'goal' }, node.goal),
  ];
  if (!node.cases) return html('li', {}, html('div', { class: `case ${node.outcome}` }, ...row));
  const details = html('details', {}, html('summary', { class: 'case' }, ...row));
  const build = (): void => {
    if (details.children.length > 1) return;
    details.append(html('ul', {}, ...(node.cases ?? []).map((below) => drawNode(below, openAll))));
  };
  details.addEventListener('toggle', build);
  details.open = openAll || isRoot || lacking;
  if (details.open) build();
  return html('li', {}, details);
}

export function drawSplitTree(root: SplitNode): HTMLElement[] {
  const { covered, impossible, missing } = tally(root);
  const leaves = covered + impossible + missing;
  return [
    hint(
      `${plural(leaves, 'case')}: ${covered} covered, ${impossible} impossible, ${missing} missing. Splits with one case are not shown.`,
    ),
    html('ul', { class: 'tree' }, drawNode(root, leaves <= SMALL_TREE && missing === 0, true)),
  ];
}
