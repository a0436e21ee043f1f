/**
 * Proof terms, built only when they are asked for. A derivation says which rule proves each premise and which assumption
 * each hypothesis is. It is followed from its root, with the full types, and unification finds the rest.
 */
import { Context } from '../../language/lf/context.js';
import { Instance } from '../../language/lf/instance.js';
import { instantiate, shift } from '../../language/lf/substitution.js';
import { boundRoot, type ConstantRoot, targetOf, type Term } from '../../language/lf/term.js';
import type { Unifier } from '../../language/lf/unifier.js';
import { Clause, type Label, type Premise } from './clause.js';
import type { Route, Sequent } from './sequent.js';

/** A variable in scope, as a link in the list of all of them. `atom` lives in a context of length `depth`. */
interface Assumed {
  readonly label: Label;
  readonly atom: Term;
  readonly depth: number;
  /** How many variables are bound before it. */
  readonly level: number;
  readonly outer: Assumed | undefined;
}

export class ProofBuilder {
  /** How many rules it has applied. */
  nodes = 0;
  /** The proofs of the facts that have neither hypotheses nor variables. */
  private readonly shared = new Map<Sequent, Term | undefined>();

  constructor(private readonly unifier: Unifier) {}

  /** A proof of the closed atom `goal`, from a `fact` that has no hypotheses. Undefined if they do not unify. */
  of(fact: Sequent, goal: Term): Term | undefined {
    return this.ofFact(fact, goal, Context.EMPTY, [], undefined);
  }

  /** `kept` are the hypotheses that `routes` point to, and `scope` holds all the variables of the instance's context. */
  ofPremise(
    premise: Premise,
    instance: Instance,
    fact: Sequent | undefined,
    routes: readonly Route[],
    kept: readonly Assumed[] = [],
    scope?: Assumed,
  ): Term | undefined {
    const type = instance.apply(premise.clause.rule.binders[premise.slot].type);
    const outer = instance.context.length;
    const context = instance.context.extendWithPis(type);
    const locals = premise.assumptions.map(({ label, atom }, position) => {
      const inner = instantiate(atom, instance.values, instance, context.length - outer);
      return (scope = { label, atom: inner, depth: context.length, level: outer + position, outer: scope });
    });
    const hypotheses = routes.map((route) => (route < 0 ? locals[~route] : kept[route]));
    const body = fact
      ? this.ofFact(fact, targetOf(type), context, hypotheses, scope)
      : premise.family.solver!.solve(targetOf(type) as ConstantRoot, context, this.unifier, 0);
    return body && context.abstract(body, outer);
  }

  private ofFact(fact: Sequent, goal: Term, context: Context, kept: Assumed[], scope?: Assumed): Term | undefined {
    const { binders, head, hypotheses } = fact.shape.form;
    if (binders.length > 0) return this.ofRule(fact, goal, context, kept, scope);
    if (!this.unifier.unify(goal, head)) return undefined;
    if (hypotheses.length > 0 || fact.labels.length > 0) return this.ofRule(fact, head, context, kept, scope);
    if (!this.shared.has(fact)) this.shared.set(fact, this.ofRule(fact, head, Context.EMPTY, []));
    return this.shared.get(fact);
  }

  private ofRule(fact: Sequent, goal: Term, context: Context, kept: Assumed[], scope?: Assumed): Term | undefined {
    this.nodes++;
    const matches = [];
    let origin = fact.origin!;
    for (; !(origin instanceof Clause); origin = origin.step.origin!) {
      const later = kept;
      matches.push({ ...origin, later });
      kept = origin.outcome.stepRoutes.map((route) => later[route]);
    }
    const { rule, label } = origin;
    const { unifier } = this;
    const instance = new Instance(rule.binders, context);
    let variable = kept.at(0) ?? scope;
    if (label) {
      while (variable!.label !== label) variable = variable!.outer;
      const { args } = shift(variable!.atom, context.length - variable!.depth);
      args.forEach((arg, slot) => (instance.values[slot] = arg));
    }
    if (!instance.equate(rule.target, goal, unifier) || !unifier.wake()) return undefined;
    for (const { step, fact, outcome, later } of matches.reverse()) {
      const premise = step.shape.premise!;
      const proof = this.ofPremise(premise, instance, fact, outcome.factRoutes, later, scope);
      if (!proof || !unifier.unify((instance.values[premise.slot] ??= proof), proof)) return undefined;
    }
    if (!label) return rule.build(instance.all());
    return boundRoot(context.length - 1 - variable!.level, instance.all().slice(label.atom.args.length));
  }
}
