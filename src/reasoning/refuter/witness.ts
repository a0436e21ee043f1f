/** A quick search for the outputs that a claim promises. Most inputs have them, and need no closer look. */
import { Context } from '../../language/lf/context.js';
import { expandedType } from '../../language/lf/expansion.js';
import type { Meta } from '../../language/lf/meta.js';
import { openType } from '../../language/lf/scheme.js';
import type { Subordination } from '../../language/lf/subordination.js';
import { familyOf } from '../../language/lf/term.js';
import { metasOf, normalise } from '../../language/lf/traversal.js';
import type { Budget } from '../search/budget.js';
import { Enumeration, type Strategy } from '../search/enumeration.js';
import { Narrowing, NO_RULES, type Rule, ruleFor, unknownAt } from '../search/narrowing.js';
import { type BlockInstance, type Claim, conclusionOf, type Inputs, LARGEST_INPUT } from './claim.js';

const FIRST_DEPTH = 3;
const DEPTH_GROWTH = 3;
const MOST_STEPS_IN_A_ROW = 2000;

export class WitnessSearch {
  private readonly narrowing: Narrowing;

  constructor(
    private readonly claim: Claim,
    subordination: Subordination,
    private readonly budget: Budget,
  ) {
    this.narrowing = new Narrowing(subordination);
  }

  /**
   * Whether outputs were found within `steps`. The unknowns `given`, which must be all that the inputs and the context
   * have, stand for any terms, and may be used.
   */
  succeeds(context: readonly BlockInstance[], inputs: Inputs, steps: number, given: readonly Meta[] = []): boolean {
    const rules = new Map<unknown, Rule[]>();
    const add = (rule: Rule): unknown =>
      rules.get(familyOf(rule.target))?.push(rule) ?? rules.set(familyOf(rule.target), [rule]);
    for (const meta of given) add(ruleFor(meta, openType(normalise(meta.context.quantify(meta.type)))));
    for (const { entries } of context) for (const entry of entries) add(ruleFor(entry, entry));
    for (const constant of this.claim.circularTerms ?? []) add(ruleFor(constant, expandedType(constant)));
    this.narrowing.surroundings = { rulesFor: (family) => rules.get(family) ?? NO_RULES };
    for (const meta of given) meta.rigid = true;
    try {
      return this.search(inputs, this.budget.spent + steps);
    } finally {
      for (const meta of given) meta.rigid = false;
    }
  }

  private search(inputs: Inputs, until: number): boolean {
    const { narrowing, budget } = this;
    const outputs = narrowing.instance(conclusionOf(this.claim, inputs), Context.EMPTY).all();
    const derivations = outputs.flatMap((output) => unknownAt(output) ?? []).filter(({ type }) => type.args.length > 0);
    let [deepest, isTooDeep] = [FIRST_DEPTH, true];
    const strategy: Strategy = {
      mostDepartures: Infinity,
      largest: LARGEST_INPUT,
      order({ depth }, rules, { steps }) {
        if ((depth < deepest || rules.length === 1) && steps < MOST_STEPS_IN_A_ROW) return rules;
        isTooDeep = true;
        return rules.filter(({ premises }) => premises.length === 0);
      },
      leftovers: () => metasOf(outputs).filter(({ rigid }) => !rigid),
    };
    for (; isTooDeep && budget.spent < until; deepest *= DEPTH_GROWTH) {
      isTooDeep = false;
      const enumeration = new Enumeration(narrowing, derivations, strategy, budget);
      try {
        while (enumeration.next(until)) if (!narrowing.unifier.hasConstraints) return true;
      } finally {
        enumeration.close();
      }
      budget.spend();
    }
    return false;
  }
}
