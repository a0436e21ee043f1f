/** Guardedness: on every cycle, the constructor with the highest priority is coinductive. */
import type { Constant } from '../../language/lf/constant.js';
import { components } from './components.js';

/** A path from the root of a body to a recursive occurrence. */
export interface Edge {
  readonly from: unknown;
  readonly to: unknown;
  /** Of its constructors, one with the highest priority. */
  readonly top: Constant | undefined;
}

/** No cycle may pass an operator of a constraint domain, whose equality knows no unfolding. So it outranks all. */
function priorityOf(constructor: Constant | undefined): number {
  return !constructor ? -1 : constructor.theory ? Infinity : constructor.family.id;
}

export function higher(top: Constant | undefined, constructor: Constant): Constant | undefined {
  return priorityOf(constructor) > priorityOf(top) ? constructor : top;
}

function bySource<Step extends Edge>(edges: readonly Step[]): Map<unknown, Step[]> {
  const leaving = new Map<unknown, Step[]>();
  for (const edge of edges) if (!leaving.get(edge.from)?.push(edge)) leaving.set(edge.from, [edge]);
  return leaving;
}

/** A shortest one that starts with `first`. Assumes that `edges` are strongly connected. */
function cycleThrough<Step extends Edge>(first: Step, edges: readonly Step[]): Step[] {
  const leaving = bySource(edges);
  const reachedBy = new Map([[first.to, first]]);
  for (const node of reachedBy.keys())
    for (const edge of leaving.get(node)!) if (!reachedBy.has(edge.to)) reachedBy.set(edge.to, edge);
  const cycle = [reachedBy.get(first.from)!];
  while (cycle.at(-1) !== first) cycle.push(reachedBy.get(cycle.at(-1)!.from)!);
  return cycle.reverse();
}

/**
 * A cycle that is not guarded, from its highest edge on. In a component, each cycle through a highest edge has its
 * verdict, and the others lie in what is left without these. So the work is linear for each priority.
 */
export function unguardedCycle<Step extends Edge>(edges: readonly Step[]): Step[] | undefined {
  const graphs = [edges];
  for (let graph = graphs.pop(); graph; graph = graphs.pop()) {
    const leaving = bySource(graph);
    for (const component of components(leaving.keys(), (node) => leaving.get(node)?.map(({ to }) => to) ?? [])) {
      const members = new Set(component);
      const inside = component.flatMap((node) => leaving.get(node)?.filter(({ to }) => members.has(to)) ?? []);
      if (inside.length === 0) continue;
      const highest = inside.reduce((best, edge) => (priorityOf(edge.top) > priorityOf(best.top) ? edge : best));
      if (!highest.top?.family.coinductive) return cycleThrough(highest, inside);
      graphs.push(inside.filter(({ top }) => priorityOf(top) < priorityOf(highest.top)));
    }
  }
  return undefined;
}
