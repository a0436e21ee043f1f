/**
 * Sorted splitting. A fact `M :: S` of a goal is a variable of evidence, so every step is an ordinary split, and this
 * only chooses among them. To split the evidence gives `M` just the heads that its sort allows.
 */
import type { Constant } from '../../../language/lf/constant.js';
import type { GoalVariable, Meta } from '../../../language/lf/meta.js';
import { resolve } from '../../../language/lf/substitution.js';
import { familyOf, Tag, type Term } from '../../../language/lf/term.js';
import { metasOf } from '../../../language/lf/traversal.js';
import type { Candidate } from '../../../totality/coverage/candidates.js';
import { type CoverageGoal, variablesOf } from '../../../totality/coverage/rules.js';
import type { Splitter } from '../../../totality/coverage/splitting.js';
import { isEvidence, Predicate, subjectOf } from '../translation/predicates.js';
import { asVariable, type Typed } from '../translation/variables.js';

/** The terms that lack a sort which one of the candidates asks of them. */
export type Lacking = (candidates: readonly Candidate[]) => Term[];

/** A sort that is not recursive may refine a family that is. To split its evidence then feeds other facts without end. */
function familySplitBy({ type }: GoalVariable): Constant | undefined {
  const family = familyOf(type);
  return family instanceof Predicate ? family.sort.refines : undefined;
}

export class SortedSplitting {
  /** Whether a split has left an equation unsolved, so that another order of splits might do better. */
  metEquation = false;
  /** On this branch: the variables that there were before any was split for the sake of a sort. */
  private original: readonly GoalVariable[] | undefined = undefined;

  constructor(
    readonly splitter: Splitter,
    readonly given: readonly Term[],
  ) {}

  /** `goal`, split in this way. No search for an input follows sorts, so only an equation prolongs the deeper search. */
  steer(goal: Omit<CoverageGoal, 'splitter' | 'given'>, lacking: Lacking = () => []): CoverageGoal {
    const choose: CoverageGoal['choose'] = (awaited, candidates) => {
      for (const variable of this.choices(awaited, () => lacking(candidates)))
        if (this.canSplit(variable)) return [variable];
      return [];
    };
    const isReal = (): boolean => !this.metEquation;
    return { ...goal, splitter: this.splitter, given: this.given, choose, isReal, familySplitBy };
  }

  /** The goal's evidence, and the entries of its block variables. */
  facts(): Typed[] {
    const entries = this.splitter.blockVariables.flatMap((variable) =>
      variable.values.slice(variable.block.some).map((term, entry) => ({ term, type: variable.entryType(entry) })),
    );
    return [...this.evidence().map(asVariable), ...entries];
  }

  /** Evidence about a term that has a head. Its cases are the conjuncts of that head's sort. */
  inversion(): GoalVariable | undefined {
    const rigid = this.evidence().filter(({ type }) => subjectOf(type).tag !== Tag.Meta);
    return rigid.flatMap(({ origin }) => origin ?? []).find((variable) => this.canSplit(variable));
  }

  private *choices(awaited: readonly GoalVariable[], lacking: () => Term[]): Generator<GoalVariable> {
    const inversion = this.inversion();
    if (inversion) yield inversion;
    for (const variable of awaited) yield* this.waysToSplit(variable);
    const variables = variablesOf(this.given).filter((variable) => !isEvidence(variable));
    for (const variable of variables) yield* this.waysToSplit(variable).filter((way) => this.hasNoCase(way, variable));

    const wanted = metasOf(lacking());
    if (wanted.length === 0) return;
    if (!this.original) {
      this.original = variables;
      this.splitter.unifier.record(() => (this.original = undefined));
    }
    for (const variable of this.original)
      if (wanted.includes(resolve(variable.term).head as Meta)) yield* this.waysToSplit(variable);
  }

  private evidence(): Meta[] {
    return metasOf(this.given, true).filter(isEvidence);
  }

  private evidenceOn({ term }: GoalVariable): GoalVariable[] {
    const root = resolve(term);
    if (root.tag !== Tag.Meta) return [];
    return this.evidence().flatMap(({ type, origin }) => (origin && subjectOf(type).head === root.head ? origin : []));
  }

  private waysToSplit(variable: GoalVariable): GoalVariable[] {
    return [...this.evidenceOn(variable), variable];
  }

  private canSplit(variable: GoalVariable): boolean {
    const giveUp = (): boolean => {
      this.metEquation = true;
      return false;
    };
    return this.splitter.forEachCase(variable, () => true, giveUp);
  }

  /** Whether the facts refute each head that a split of `way` gives to `subject`. */
  private hasNoCase(way: GoalVariable, subject: GoalVariable): boolean {
    return this.splitter.forEachCase(way, () => {
      const next = this.inversion() ?? this.evidenceOn(subject).at(0);
      return next !== undefined && this.hasNoCase(next, subject);
    });
  }
}
