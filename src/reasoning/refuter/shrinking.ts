/** Makes a counterexample smaller: one input loses a part, and the hypotheses are derived again for it. */
import { expandedType } from '../../language/lf/expansion.js';
import { Inversion } from '../../language/lf/inversion.js';
import type { Subordination } from '../../language/lf/subordination.js';
import { constantRoot, Tag, targetOf, type Term, withArgs } from '../../language/lf/term.js';
import type { Budget } from '../search/budget.js';
import { FairSearch } from '../search/fair-search.js';
import { type Candidate, type Claim, sizeOf, visibleSize } from './claim.js';
import { OpenInputs } from './inputs.js';

/** For one attempt, by the size of the counterexample. */
const STEPS_PER_HEAD = 8;

/** `term`, which lies under one more binder, if it does not mention that binder's variable. */
function lowered(term: Term): Term | undefined {
  const renaming = Array.from({ length: term.loose }, (_, index) => index - 1);
  return new Inversion(renaming).apply(term);
}

/** The proper parts of `term`, as far as they make sense outside its binders. */
function partsOf(term: Term): Term[] {
  if (term.tag === Tag.Lambda) return [term.args[0], ...partsOf(term.args[0])].flatMap((part) => lowered(part) ?? []);
  return term.args.flatMap((arg) => [arg, ...partsOf(arg)]);
}

/** Smaller terms of the same type. Only a term of a family without indices is replaced, so that types are kept. */
function* smallerThan(term: Term): Generator<Term> {
  if (term.tag === Tag.Constant && term.head.family.binders.length === 0 && term.args.length > 0) {
    const { family } = term.head;
    for (const constant of family.constructors) if (constant.binders.length === 0) yield constantRoot(constant);
    const parts = partsOf(term).filter(
      ({ tag, head, args }) => tag === Tag.Constant && head.family === family && args.length > 0,
    );
    yield* parts.sort((first, second) => visibleSize(first) - visibleSize(second));
  }
  for (const [i, arg] of term.args.entries()) {
    const isUnused = term.tag === Tag.Lambda || (term.tag === Tag.Constant && term.head.binders[i].unused);
    if (isUnused) for (const smaller of smallerThan(arg)) yield withArgs(term, term.args.with(i, smaller));
  }
}

/** Ever smaller counterexamples, the smallest first, down to `found`. It stops once the budget has spent `until`. */
export function shrink(
  claim: Claim,
  found: Candidate,
  isCounterexample: (candidate: Candidate) => boolean,
  subordination: Subordination,
  [budget, until]: readonly [Budget, number],
): Candidate[] {
  const { binders } = expandedType(claim.family);
  const data = [...binders.keys()].filter((at) => found.inputs[at] && targetOf(binders[at].type).args.length === 0);

  /** Looks for a smaller counterexample in which the inputs `fixed` have their values. */
  function attempt(current: Candidate, fixed: readonly (readonly [number, Term])[]): Candidate | undefined {
    const space = new OpenInputs(claim, subordination, current.context);
    if (!fixed.every(([position, value]) => space.narrowing.unifier.unify(space.inputs[position]!, value)))
      return undefined;
    const search = new FairSearch(space.narrowing, space.hypotheses, { leftovers: () => space.unknowns() }, budget);
    for (const end = budget.spent + STEPS_PER_HEAD * sizeOf(current); search.next(end);) {
      const candidate = space.candidate();
      if (candidate && sizeOf(candidate) < sizeOf(current) && isCounterexample(candidate)) return candidate;
    }
    return undefined;
  }

  /** The earlier inputs are the likeliest to determine the others, so they are kept longest. */
  function step(current: Candidate): Candidate | undefined {
    const kept = data.map((position) => [position, current.inputs[position]!] as const);
    for (const [position, value] of kept) {
      const others = kept.filter(([other]) => other !== position);
      for (const smaller of [value, ...smallerThan(value)]) {
        for (let count = others.length; count >= 0; count--) {
          if (budget.spent >= until) return undefined;
          const next = attempt(current, [[position, smaller], ...others.slice(0, count)]);
          if (next) return next;
        }
      }
    }
    return undefined;
  }

  const chain = [found];
  for (let next = step(found); next; next = step(next)) chain.unshift(next);
  return chain;
}
