/** The clauses that may still cover a goal, and the variables that each is waiting for. */
import { blanks } from '../../language/lf/arrays.js';
import type { Constant } from '../../language/lf/constant.js';
import { sameHead } from '../../language/lf/equality.js';
import type { GoalVariable, Meta } from '../../language/lf/meta.js';
import { observe, recursionOf } from '../../language/lf/recursion.js';
import { resolve } from '../../language/lf/substitution.js';
import { type MetaRoot, Tag, type Term } from '../../language/lf/term.js';
import type { Clause } from '../clause.js';

/** A clause, or a premise's results, with no rigid part that clashes with the goal. */
export interface Candidate {
  readonly clause: Clause;
  /** Pairs, laid flat: a rigid part of the pattern, and the unknown of the goal that faces it. */
  readonly waiting: readonly Term[];
}

/** Compares rigid structure only: what the pattern's variables must equal is left to matching. */
function scan(clause: Clause, pattern: Term, term: Term, waiting: Term[]): boolean {
  while (pattern.tag === Tag.Lambda) {
    pattern = pattern.args[0];
    term = term.args[0];
  }
  if (
    pattern.tag === Tag.Slot ? !clause.isParameter(pattern.index) : pattern.tag === Tag.Constant && pattern.head.theory
  )
    return true;
  // No number of splits would make an unknown equal to a circular term, so that asks for none.
  if (recursionOf(pattern)) return true;
  term = resolve(term);
  if (recursionOf(term)) term = observe(term);
  if (term.tag === Tag.Meta) {
    waiting.push(pattern, term);
    return true;
  }
  if (term.tag === Tag.Constant && term.head.theory) return true;
  if (pattern.tag === Tag.Slot) {
    const { origin } = clause;
    const isThatEntry = term.tag === Tag.Entry && origin.kind === 'block' && term.head.block === origin.block;
    if (!isThatEntry || term.index !== pattern.index - origin.block.some) return false;
  } else if (!sameHead(pattern, term)) return false;
  for (let i = 0; i < pattern.args.length; i++) if (!scan(clause, pattern.args[i], term.args[i], waiting)) return false;
  return true;
}

/** As the `pairs` of `candidateFor`. */
export function paired(patterns: readonly Term[], terms: readonly Term[]): Term[] {
  const pairs = blanks<Term>(0);
  for (let i = 0; i < patterns.length; i++) pairs.push(patterns[i], terms[i]);
  return pairs;
}

export function candidateFor(clause: Clause, pairs: readonly Term[]): Candidate | undefined {
  const waiting = blanks<Term>(0);
  for (let i = 0; i < pairs.length; i += 2) if (!scan(clause, pairs[i], pairs[i + 1], waiting)) return undefined;
  return { clause, waiting };
}

/** Those that survive the refinements made since they were last compared. */
export function advance(candidates: readonly Candidate[]): Candidate[] {
  const surviving: Candidate[] = [];
  for (const candidate of candidates) {
    const { waiting } = candidate;
    let changed = false;
    for (let i = 1; i < waiting.length && !changed; i += 2) changed = (waiting[i] as MetaRoot).head.value !== undefined;
    const next = changed ? candidateFor(candidate.clause, waiting) : candidate;
    if (next) surviving.push(next);
  }
  return surviving;
}

export function awaitedVariables(candidates: readonly Candidate[]): Set<Meta> {
  const metas = new Set<Meta>();
  for (const { waiting } of candidates)
    for (let i = 1; i < waiting.length; i += 2) metas.add((waiting[i] as MetaRoot).head);
  return metas;
}

/** Fewer than this are simply all compared. */
const WORTH_SORTING = 8;

/** For each constant, the candidates that allow `variable` to start with it. This keeps a split linear in its cases. */
export function byDemand(
  candidates: readonly Candidate[],
  variable: GoalVariable,
): (head: Constant) => readonly Candidate[] {
  if (candidates.length < WORTH_SORTING) return () => candidates;
  const demanding = new Map<Constant, Candidate[]>();
  const indifferent: Candidate[] = [];
  for (const candidate of candidates) {
    const { waiting } = candidate;
    const pattern = waiting.find(
      (part, i) => i % 2 === 0 && part.tag === Tag.Constant && (waiting[i + 1] as MetaRoot).head.origin === variable,
    );
    if (pattern?.tag !== Tag.Constant) indifferent.push(candidate);
    else if (demanding.has(pattern.head)) demanding.get(pattern.head)!.push(candidate);
    else demanding.set(pattern.head, [candidate]);
  }
  return (head) => demanding.get(head)?.concat(indifferent) ?? indifferent;
}
