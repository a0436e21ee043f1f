/** Fair search for the terms of a query's goals, by the narrowing that generates the refuter's inputs. */
import { Blocked } from '../../language/diagnostics/problem.js';
import type { Constant } from '../../language/lf/constant.js';
import { Context } from '../../language/lf/context.js';
import { expandedType } from '../../language/lf/expansion.js';
import { Journal } from '../../language/lf/journal.js';
import { freshMeta } from '../../language/lf/meta.js';
import { Subordination } from '../../language/lf/subordination.js';
import { familyOf, type Term, TYPE } from '../../language/lf/term.js';
import type { Unifier } from '../../language/lf/unifier.js';
import type { Facts } from '../../totality/facts.js';
import { Budget } from './budget.js';
import { FairSearch } from './fair-search.js';
import { Narrowing, type Rule, ruleFor, unknownAt } from './narrowing.js';
import type { ElaboratedGoal } from './query.js';

const FIRST_LITERALS = 4;
const STEPS_PER_LITERAL = 2500;

/** The signature's relation, and the function types of `goals`, which may bring together what it keeps apart. */
function subordinationWith(goals: readonly ElaboratedGoal[], { signature, subordination }: Facts): Subordination {
  const extended = new Subordination(new Journal());
  const families = signature.constants.filter(({ isFamily }) => isFamily);
  for (const upper of families) for (const lower of subordination.directlyBelow(upper)) extended.add(lower, upper);
  for (const { goal } of goals) extended.addType(goal);
  // Only then does it remember its answers.
  extended.freeze(families, goals[0].span);
  return extended;
}

/** It may reach one solution several times. */
export class FairMachine {
  private readonly narrowing: Narrowing;
  private readonly budget: Budget;
  private readonly terms: readonly Term[];
  private readonly furtherRules = new Map<Constant, readonly Rule[]>();
  private search: FairSearch;
  /** A family of a domain has endlessly many literals. If one is met, the search starts again and again with more. */
  private literals = FIRST_LITERALS;
  private needsLiterals = false;

  constructor(
    private readonly facts: Facts,
    goals: readonly ElaboratedGoal[],
    unifier: Unifier,
  ) {
    this.narrowing = new Narrowing(subordinationWith(goals, facts), unifier);
    this.narrowing.surroundings = { rulesFor: (family) => this.rulesFor(family) };
    this.budget = new Budget(() => facts.checkpoint?.());
    this.terms = goals.map(({ goal }) => freshMeta(Context.EMPTY, goal));
    this.search = this.start();
  }

  /** Finds the next solution, and leaves it in the unknowns. False when there is none. */
  next(): boolean {
    for (;;) {
      if (this.search.next(this.budget.spent + STEPS_PER_LITERAL)) return true;
      const { isOver } = this.search;
      if (isOver && !this.needsLiterals) return false;
      if (!this.needsLiterals || (!isOver && this.budget.spent < STEPS_PER_LITERAL * this.literals)) continue;
      this.search.close();
      this.literals *= 2;
      this.furtherRules.clear();
      this.search = this.start();
    }
  }

  /** One for each goal. */
  proofs(): readonly Term[] {
    return this.terms;
  }

  private start(): FairSearch {
    const unknowns = this.terms.map((term) => unknownAt(term)!);
    return new FairSearch(this.narrowing, unknowns, { leftovers: () => [] }, this.budget);
  }

  private rulesFor(family: Constant): readonly Rule[] {
    if (!this.furtherRules.has(family)) this.furtherRules.set(family, this.beyondConstructors(family));
    return this.furtherRules.get(family)!;
  }

  /** Throws `Blocked` if a clause of the family failed to load. */
  private beyondConstructors(family: Constant): Rule[] {
    if (this.facts.incomplete.has(family)) throw new Blocked();
    if (family.solver?.enumerates) {
      this.needsLiterals = true;
      return Array.from({ length: this.literals }, (_, attempt) => ruleFor({ attempt }, { binders: [], target: TYPE }));
    }
    const leadsBack = (type: Term): boolean => this.narrowing.subordination.isSubordinate(family, familyOf(type));
    return family
      .visible(family.clauses)
      .flatMap((clause) => (clause.value ? ruleFor(clause, expandedType(clause), leadsBack) : []));
  }
}
