/** Runs a clause from the inputs of a case: it makes the calls, and finds the evidence for every sort that is owed. */
import { Blocked, Problem } from '../../../language/diagnostics/problem.js';
import type { Constant } from '../../../language/lf/constant.js';
import { apply, instantiate } from '../../../language/lf/substitution.js';
import { type ConstantRoot, constantRoot, familyOf, targetOf, type Term } from '../../../language/lf/term.js';
import { matchInputs } from '../../../totality/coverage/inputs.js';
import type { Mode, TotalityTheorem } from '../../../totality/evidence.js';
import type { Facts } from '../../../totality/facts.js';
import { staleOutput } from '../../../totality/total/calls.js';
import { SortStore } from '../store.js';
import { withInertEntries } from '../translation/blocks.js';
import { findEvidence } from '../translation/evidence.js';
import { equalSorts, type Predicate } from '../translation/predicates.js';
import type { Claim } from '../translation/statements.js';
import {
  newVariable,
  openVariables,
  quantify,
  termsOf,
  type Variable,
  VariableInstance,
} from '../translation/variables.js';
import type { Failure } from './failure.js';
import type { InversionLemmas } from './inversion.js';
import { judgmentOf } from './judgments.js';
import { blockValues, type Opening } from './openings.js';
import type { Rule, Sorted } from './rules.js';
import { type PlannedCall, Subproof } from './subproof.js';
import { theoremsOf } from './theorems.js';

/** The most calls that one clause may try in one case, over all choices of conjuncts. */
const CALL_LIMIT = 20_000;

/** What the proof of one conjunct of a class works with. */
export interface Setting {
  readonly theorem: TotalityTheorem;
  /** That of the sort. */
  readonly mode: Mode;
  readonly lemmas: InversionLemmas;
  readonly facts: Facts;
}

/** How far a clause has run. Each choice of a conjunct works on a copy. */
class Progress {
  /** The rule's slots. Its variables hold all the evidence that is in hand. */
  readonly instance: VariableInstance;

  constructor(
    private readonly setting: Setting,
    rule: Rule,
    variables: readonly Variable[],
    values: readonly (Term | undefined)[],
    readonly calls: PlannedCall[],
  ) {
    this.instance = new VariableInstance(rule.clause.binders, [...variables], values);
  }

  /** Evidence of `type` under `locals`: by sort checking, or else by cases on the facts about terms with a head. */
  readonly prove = (type: Term, locals: readonly Variable[] = []): Term | undefined => {
    const { variables } = this.instance;
    const found = findEvidence(type, [...locals, ...variables]);
    if (found) return found;
    const { variable, term } = this.unknown(type, locals);
    const lemma = this.setting.lemmas.lemmaFor(variable, variables);
    if (!lemma) return undefined;
    const { theorem, args } = lemma;
    variables.push(variable);
    this.calls.push({ theorem, result: newVariable(undefined, constantRoot(theorem.family, args)) });
    return term;
  };

  /** New evidence of `type`, which depends only on those `locals` that can occur in it. */
  unknown(type: Term, locals: readonly Variable[]): { variable: Variable; term: Term } {
    const { subordination } = this.setting.facts;
    const kept = locals.filter((local) => subordination.isSubordinate(familyOf(local.type), familyOf(type)));
    const variable = newVariable(undefined, quantify(kept, type));
    return { variable, term: apply(variable.term, termsOf(kept)) };
  }
}

export class Run {
  /** That of the attempt which came furthest. */
  failure: Failure = { kind: 'parameters' };
  private furthest = -1;
  private tried = 0;

  constructor(
    private readonly setting: Setting,
    private readonly rule: Rule,
    private readonly opening: Opening,
  ) {}

  subproof(): Subproof | undefined {
    const { setting, rule, opening } = this;
    const values = matchInputs(rule.clause, setting.mode, opening.inputs, rule.constant ? [] : blockValues(opening));
    return values && this.from(0, new Progress(setting, rule, opening.variables, values, []));
  }

  private fail(step: number, failure: Failure): undefined {
    if (step > this.furthest) [this.furthest, this.failure] = [step, failure];
    return undefined;
  }

  private from(step: number, progress: Progress): Subproof | undefined {
    const { setting, rule } = this;
    const { clause } = rule;
    const premise = rule.premises.at(step);
    if (!premise) return this.conclude(progress);
    const { slot, evidence } = premise;
    if (evidence.length > 1) return this.fail(step, { kind: 'intersection', premise: slot });
    const callee = familyOf(clause.binders[evidence.at(0) ?? slot].type);
    const theorems = this.theoremsAbout(callee, evidence.length > 0);
    if (theorems.length === 0) return this.fail(step, { kind: 'not-total', premise: slot, callee });

    const { values, variables } = progress.instance;
    const goal = targetOf(clause.binders[slot].type) as ConstantRoot;
    const lacking: Term[] = [];
    for (const theorem of theorems) {
      setting.facts.checkpoint?.();
      if (++this.tried > CALL_LIMIT)
        throw new Problem('limit/splits', `${rule.describe()} reached the limit of ${CALL_LIMIT} choices of conjuncts`);
      const stale = staleOutput(clause, goal, theorem.mode, (other) => values[other] !== undefined);
      if (stale >= 0) return this.fail(step, { kind: 'not-free', premise: slot, slot: stale });
      const next = new Progress(setting, rule, variables, values, [...progress.calls]);
      const lacks = this.call(premise, theorem, next);
      const subproof = lacks ? undefined : this.from(step + 1, next);
      if (subproof) return subproof;
      if (lacks) lacking.push(lacks);
    }
    return this.fail(step, { kind: 'inputs', premise: slot, lacking });
  }

  /** The sorts of a cycle are equal, so a theorem about any of them serves. */
  private theoremsAbout(callee: Constant, isPredicate: boolean): readonly TotalityTheorem[] {
    const { facts } = this.setting;
    const sorts = isPredicate ? equalSorts((callee as Predicate).sort, SortStore.of(facts.signature)) : [];
    const plain = facts.totality.get(callee);
    const theorems = plain ? [plain] : sorts.flatMap((sort) => theoremsOf(sort, facts));
    if (theorems.length === 0 && [callee, ...sorts.map(judgmentOf)].some((family) => facts.failed.has(family)))
      throw new Blocked();
    return theorems;
  }

  /** Adds the call to `progress`, or returns the type of evidence that an input lacks. */
  private call({ slot, evidence }: Sorted, theorem: TotalityTheorem, progress: Progress): Term | undefined {
    const { instance, calls } = progress;
    if (evidence.length === 0) {
      instance.at(slot);
      calls.push({ theorem, result: instance.variables.at(-1)!, premise: slot });
      return undefined;
    }
    const claim = theorem.family as Claim;
    const { variables: locals, target } = openVariables(instance.typeAt(evidence[0]));
    const args = target.args.slice(0, -1);
    const outputs: Variable[] = [];
    for (let position = args.length; position < claim.binders.length; position++) {
      const type = instantiate(claim.binders[position].type, args);
      if (position === claim.binders.length - 2) args.push(target.args.at(-1)!);
      else if (theorem.mode[position] === '+') {
        const found = progress.prove(type, locals);
        if (!found) return type;
        args.push(found);
      } else {
        const { variable, term } = progress.unknown(type, locals);
        outputs.push(variable);
        args.push(term);
      }
    }
    const hypotheses = withInertEntries(locals, claim.sort, this.setting.facts, progress.prove);
    instance.variables.push(...outputs);
    calls.push({
      theorem,
      result: newVariable(undefined, quantify(hypotheses, constantRoot(claim, args))),
      premise: slot,
    });
    return undefined;
  }

  /** The sorts that the clause declares are obligations, never facts. */
  private conclude(progress: Progress): Subproof | undefined {
    const { setting, rule, opening } = this;
    const { instance } = progress;
    const step = rule.premises.length;
    for (const { slot, evidence } of [...rule.variables, ...rule.premises]) {
      for (const owed of evidence) {
        const type = instance.typeAt(owed);
        if (!(instance.values[owed] = progress.prove(type)))
          return this.fail(step, { kind: 'sort', evidence: type, slot });
      }
    }
    const head = instance.apply(rule.clause.head);
    const derived = { term: instance.apply(rule.clause.witness), type: head };
    const args: Term[] = [];
    const { binders } = setting.theorem.family;
    for (const [position, binder] of binders.entries()) {
      const type = instantiate(binder.type, args);
      const known = position === binders.length - 2 ? head.args.at(-1) : head.args.slice(0, -1).at(position);
      const arg =
        opening.inputs[position] ??
        known ??
        (position === binders.length - 1 ? findEvidence(type, [derived]) : progress.prove(type));
      if (!arg) return this.fail(step + 1, { kind: 'sort', evidence: type });
      args.push(arg);
    }
    const subproof = new Subproof(setting.theorem, opening, args, progress.calls, rule);
    const failure = subproof.check(setting.theorem, setting.facts);
    return failure ? this.fail(step + 2, failure) : subproof;
  }
}
