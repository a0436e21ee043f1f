/** The part of its context that a tabled goal is stored with. */
import type { Constant } from '../../../language/lf/constant.js';
import { Context } from '../../../language/lf/context.js';
import { Inversion, prune, type Renaming, resolvedVariable } from '../../../language/lf/inversion.js';
import type { Subordination } from '../../../language/lf/subordination.js';
import { resolve } from '../../../language/lf/substitution.js';
import { bindsAround, boundRoot, familyOf, Has, pisOf, Tag, type Term } from '../../../language/lf/term.js';
import type { Unifier } from '../../../language/lf/unifier.js';
import type { Goal } from '../machine.js';

export interface Scope {
  /** The goal, under a Π for each assumption that is kept. */
  readonly type: Term;
  /** The indices of the hypotheses among them. Search uses a parameter of the same type differently. */
  readonly hypotheses: readonly Term[];
  /** The assumptions that are kept, as terms in the goal's context. */
  variables(): readonly Term[];
  /** A proof of the goal, as a proof of `type`. */
  abstract(proof: Term): Term;
}

function hypothesisIndices({ hypotheses, context }: Goal): number[] {
  const indices: number[] = [];
  for (let hypothesis = hypotheses; hypothesis; hypothesis = hypothesis.earlier)
    indices.push(hypothesis.indexIn(context));
  return indices;
}

export function wholeScope(goal: Goal): Scope {
  const { context } = goal;
  return {
    type: context.quantify(goal.type),
    hypotheses: hypothesisIndices(goal).map((index) => boundRoot(index)),
    variables: () => context.variables(),
    abstract: (proof) => context.abstract(proof),
  };
}

/** Which entries may occur in a proof of the goal. A query's own assumptions add ways that the signature lacks. */
function relevantEntries(entries: readonly Context[], family: Constant, subordination: Subordination): boolean[] {
  const keep = entries.map(() => false);
  const wanted = new Set([family]);
  const want = (type: Term): void => {
    wanted.add(familyOf(type));
    for (const { args } of pisOf(type)) want(args[0]);
  };
  for (const upper of wanted) {
    for (const [i, { type }] of entries.entries()) {
      if (keep[i] || !subordination.isSubordinate(familyOf(type), upper)) continue;
      keep[i] = true;
      want(type);
    }
  }
  return keep;
}

/** Takes the dropped variables away from every unknown. Subordination shows that no solution could use them. */
function pruneDropped(term: Term, renaming: Renaming, unifier: Unifier, depth = 0): void {
  if (term.loose <= depth || (term.flags & Has.Meta) === 0) return;
  term = resolve(term);
  if (term.tag === Tag.Meta) {
    const keep = term.args.map(resolvedVariable).map((index) => index < depth || renaming[index - depth] >= 0);
    if (keep.includes(false) && prune(term.head, keep, unifier)) term = resolve(term);
  }
  for (let i = 0; i < term.args.length; i++)
    pruneDropped(term.args[i], renaming, unifier, depth + bindsAround(term, i));
}

/** Undefined if nothing can be dropped. It may prune unknowns, so the caller wakes the unifier. */
export function strengthenedScope(goal: Goal, subordination: Subordination, unifier: Unifier): Scope | undefined {
  const entries = goal.context.entries();
  const keep = relevantEntries(entries, goal.type.head, subordination);
  if (!keep.includes(false)) return undefined;
  let context = Context.EMPTY;
  let renaming: Renaming = [];
  const move = (term: Term): Term | undefined => {
    pruneDropped(term, renaming, unifier);
    return new Inversion(renaming).apply(term);
  };
  for (const [i, { name, type }] of entries.entries()) {
    const moved = keep[i] && move(type);
    if (moved === undefined) return undefined;
    if (moved) context = context.extend(name, moved);
    renaming = moved ? [0, ...renaming.map((index) => (index < 0 ? -1 : index + 1))] : [-1, ...renaming];
  }
  const target = move(goal.type);
  return (
    target && {
      type: context.quantify(target),
      hypotheses: hypothesisIndices(goal).flatMap((index) => (renaming[index] < 0 ? [] : [boundRoot(renaming[index])])),
      variables: () => goal.context.variables().filter((_, i) => keep[i]),
      abstract: (proof) => context.abstract(move(proof)!),
    }
  );
}
