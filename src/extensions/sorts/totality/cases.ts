/** Input coverage for one conjunct of a class. */
import type { BlockVariable } from '../../../language/lf/meta.js';
import { instantiate } from '../../../language/lf/substitution.js';
import type { Term } from '../../../language/lf/term.js';
import type { Clause } from '../../../totality/clause.js';
import { type Candidate, candidateFor } from '../../../totality/coverage/candidates.js';
import { cover } from '../../../totality/coverage/cover.js';
import { searchDeeper } from '../../../totality/coverage/deeper.js';
import { inputGoal, matchInputs } from '../../../totality/coverage/inputs.js';
import { ReopenedCase } from '../../../totality/coverage/reopening.js';
import { missingCases } from '../../../totality/coverage/report.js';
import type { CoverageGoal } from '../../../totality/coverage/rules.js';
import type { Splitter } from '../../../totality/coverage/splitting.js';
import { type CaseTree, clausesUsed, isComplete, type MissingCase, type Mode } from '../../../totality/evidence.js';
import type { TotalityTheorem, World } from '../../../totality/evidence.js';
import type { Facts } from '../../../totality/facts.js';
import { argumentsIn } from '../../../totality/modes/specification.js';
import { findSlot } from '../../../language/lf/traversal.js';
import { findEvidence } from '../translation/evidence.js';
import type { Claim } from '../translation/statements.js';
import type { Failure } from './failure.js';
import { InversionLemmas } from './inversion.js';
import { caseOpening, clauseOpening, type Opening } from './openings.js';
import { type Rule, rulesFor } from './rules.js';
import { Run, type Setting } from './running.js';
import { SortedSplitting } from './splitting.js';
import type { Subproof } from './subproof.js';

/** A way in which the patterns of a rule match the goal as it is now. */
interface Match {
  readonly rule: Rule;
  readonly own: BlockVariable | undefined;
  readonly values: readonly (Term | undefined)[];
}

/** A rule that matches a missing case, and why that is not enough. `opening` has the variables that it speaks of. */
export interface Refusal {
  readonly rule: Rule;
  readonly failure: Failure;
  readonly opening?: Opening;
}

/** With a `theorem`, a leaf needs a clause that runs. Without one it is `%covers`. */
export class SortedCoverage {
  private readonly rules: ReadonlyMap<Clause, Rule>;
  private readonly setting: Setting | undefined;
  /** The sub-proofs that start from a clause's own patterns, and so serve in every case. */
  private readonly general = new Map<Rule, Subproof | undefined>();

  /** `mode` is that of the sort. */
  constructor(
    readonly claim: Claim,
    readonly mode: Mode,
    readonly world: World,
    readonly facts: Facts,
    theorem?: TotalityTheorem,
  ) {
    this.rules = new Map(rulesFor(claim.sort, world, facts).map((rule) => [rule.clause, rule]));
    this.setting = theorem && { theorem, mode, facts, lemmas: new InversionLemmas(theorem, facts) };
  }

  tree(): CaseTree {
    const { splitter, type } = inputGoal(this.claim, this.world, this.facts);
    return this.cover(splitter, type);
  }

  /** For a report, once `tree` has failed. A case is split for the sake of a sort only if that covers a part of it. */
  missing(): MissingCase[] {
    const { splitter, type } = inputGoal(this.claim, this.world, this.facts);
    const cases = missingCases(this.cover(splitter, type, false)).flatMap((missing) => {
      const reopened = this.reopen(missing);
      const tree = this.cover(reopened.splitter, reopened.goal);
      return isComplete(tree) || clausesUsed(tree).size > 0 ? missingCases(tree) : missing;
    });
    return cases.length > 0 ? cases : missingCases(this.tree());
  }

  refusals(missing: MissingCase): Refusal[] {
    const { splitter, goal } = this.reopen(missing);
    const splitting = this.splitting(splitter, goal);
    const matches = [...this.rules.values()].flatMap((rule) => this.matches(rule, goal, splitter).slice(0, 1));
    const unmet = new Map(matches.map((match) => [match, this.unmet(match, splitting)]));
    // Of the conjuncts of one constant, the one whose variables lack least is the likeliest to be meant.
    matches.sort((first, second) => unmet.get(second)!.length - unmet.get(first)!.length);
    const nearest = new Map(matches.map((match) => [match.rule.constant ?? match.rule, match]));
    return [...nearest.values()].flatMap((match): Refusal[] => {
      const { rule, own } = match;
      if (!this.setting)
        return unmet
          .get(match)!
          .slice(0, 1)
          .map((failure) => ({ rule, failure }));
      const opening = caseOpening(this.setting.theorem, goal.args, own ?? splitter.blockVariables.at(0));
      const run = new Run(this.setting, rule, opening);
      run.subproof();
      const { failure } = run;
      const isOfInput = failure.kind === 'sort' && failure.slot !== undefined && match.values[failure.slot];
      const isOnlyHidden = isOfInput && unmet.get(match)!.length === 0;
      return [{ rule, failure: isOnlyHidden ? { kind: 'parameters' } : failure, opening }];
    });
  }

  private reopen(missing: MissingCase): ReopenedCase {
    return new ReopenedCase(missing, { mode: this.mode, world: this.world, clauses: [], facts: this.facts });
  }

  private splitting(splitter: Splitter, type: Term): SortedSplitting {
    return new SortedSplitting(splitter, argumentsIn(type, this.claim.modeFor(this.mode), '+'));
  }

  private cover(splitter: Splitter, type: Term, inFull = true): CaseTree {
    const { mode, facts } = this;
    const splitting = this.splitting(splitter, type);
    const matchesOf = ({ clause }: Candidate): Match[] => this.matches(this.rules.get(clause)!, type, splitter);
    const match = (candidate: Candidate): CaseTree | undefined => {
      for (const found of splitting.inversion() ? [] : matchesOf(candidate)) {
        const leaf = this.leaf(found, type, splitting);
        if (leaf) return leaf;
      }
      return undefined;
    };
    const lacking = (candidates: readonly Candidate[]): Term[] =>
      candidates
        .flatMap(matchesOf)
        .flatMap((found) => this.unmet(found, splitting).map(({ slot }) => found.values[slot]!));
    const goal = splitting.steer({ type, matched: splitting.given, match }, inFull ? lacking : undefined);
    const candidates = [...this.rules.keys()].flatMap((clause) => {
      const pairs = mode.flatMap((polarity, i) => (polarity === '+' ? [clause.head.args[i], type.args[i]] : []));
      return candidateFor(clause, pairs) ?? [];
    });
    let usual = cover(goal, candidates, facts);
    if (!isComplete(usual) && splitting.metEquation) {
      // Evidence multiplies the orders that the deeper search must try, so the likeliest is tried first.
      const choose: CoverageGoal['choose'] = (awaited, waiting) => goal.choose!(awaited.toReversed(), waiting);
      const leftFirst = cover({ ...goal, choose }, candidates, facts);
      if (missingCases(leftFirst).length < missingCases(usual).length) usual = leftFirst;
    }
    return inFull ? searchDeeper(usual, goal, candidates, facts) : usual;
  }

  private matches(rule: Rule, { args }: Term, { blockVariables }: Splitter): Match[] {
    const { origin } = rule.clause;
    const owners = origin.kind === 'block' ? blockVariables.filter(({ block }) => block === origin.block) : [undefined];
    return owners.flatMap((own) => {
      const values = matchInputs(rule.clause, this.mode, args, own?.values ?? []);
      return values ? { rule, own, values } : [];
    });
  }

  /** The declared sorts that the values of the inputs' variables lack. */
  private unmet({ rule, values }: Match, splitting: SortedSplitting): (Failure & { kind: 'sort'; slot: number })[] {
    const known = splitting.facts();
    return rule.variables.flatMap(({ slot, evidence }) =>
      evidence.flatMap((owed) => {
        const { type } = rule.clause.binders[owed];
        if (!values[slot] || findSlot(type, (other) => !values[other]) >= 0) return [];
        const wanted = instantiate(type, values);
        return findEvidence(wanted, known) ? [] : { kind: 'sort' as const, evidence: wanted, slot };
      }),
    );
  }

  /**
   * The sub-proof is stated for the case itself if that works. It can have only one block, so if the parameters of
   * the case are in the way, it is stated for the clause's own patterns, and lemmas take the evidence apart.
   */
  private leaf(match: Match, { args }: Term, splitting: SortedSplitting): CaseTree | undefined {
    const { setting, general } = this;
    const { rule, own } = match;
    if (!setting) {
      const isCovered = this.unmet(match, splitting).length === 0;
      return isCovered ? { kind: 'jump', clause: rule.clause, blockVariable: own?.number } : undefined;
    }
    const { theorem } = setting;
    const others = own ? [] : splitting.splitter.blockVariables.filter(({ sameAs }) => !sameAs);
    let isStated = false;
    for (const block of [own, ...others]) {
      const run = new Run(setting, rule, caseOpening(theorem, args, block));
      const leaf = run.subproof()?.jumpFrom(args, theorem, block);
      if (leaf) return leaf;
      isStated ||= !block && others.length === 0 && run.failure.kind !== 'order' && run.failure.kind !== 'parameters';
    }
    if (isStated) return undefined;
    if (!general.has(rule)) general.set(rule, new Run(setting, rule, clauseOpening(theorem, rule.clause)).subproof());
    return general.get(rule)?.jumpFrom(args, theorem, own);
  }
}
