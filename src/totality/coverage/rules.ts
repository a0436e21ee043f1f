/** A coverage goal, and the steps that any strategy may take on it. Each restores the goal before it returns. */
import { blanks } from '../../language/lf/arrays.js';
import type { Constant } from '../../language/lf/constant.js';
import { equalAll } from '../../language/lf/equality.js';
import type { GoalVariable, Meta } from '../../language/lf/meta.js';
import { familyOf, type Term } from '../../language/lf/term.js';
import { metasOf } from '../../language/lf/traversal.js';
import type { Branch, CaseTree, MissingCase, UniquenessTheorem } from '../evidence.js';
import type { Facts } from '../facts.js';
import { argumentsIn } from '../modes/specification.js';
import { uniquenessIn } from '../uniqueness/check.js';
import { awaitedVariables, byDemand, type Candidate } from './candidates.js';
import type { Splitter } from './splitting.js';

export interface CoverageGoal {
  readonly splitter: Splitter;
  /** The whole goal, as a type. */
  readonly type: Term;
  /** The arguments that patterns are matched against. The usual strategy splits only their variables. */
  readonly matched: readonly Term[];
  /** The arguments that are in hand, so that their variables may be split, and `%unique` applied to them. */
  readonly given: readonly Term[];
  /** The leaf, if a candidate that waits for nothing matches the goal as it is now. */
  match(candidate: Candidate): CaseTree | undefined;
  /** Whether a short search finds a ground instance of the case that nothing matches. */
  isReal?(missing: MissingCase): boolean;
  /** What to split in place of the variables that the candidates wait for. Those must be among the `given` ones. */
  choose?(awaited: readonly GoalVariable[], candidates: readonly Candidate[]): GoalVariable[];
  /** The family whose terms get a head when `variable` is split, if that is not its own. */
  readonly familySplitBy?: (variable: GoalVariable) => Constant | undefined;
}

export type UniqueStep = CaseTree & { readonly kind: 'unique' };

/** The variables of `terms` that are still unknown, in order of first occurrence. */
export function variablesOf(terms: readonly Term[]): GoalVariable[] {
  return originsOf(metasOf(terms));
}

function originsOf(metas: readonly Meta[]): GoalVariable[] {
  const origins = blanks<GoalVariable>(0);
  for (const { origin } of metas) if (origin) origins.push(origin);
  return origins;
}

export class CoverageRules {
  private readonly applicable = new Map<Constant, readonly UniquenessTheorem[]>();

  constructor(
    readonly goal: CoverageGoal,
    readonly facts: Facts,
  ) {}

  /** Immediate coverage. */
  match(candidates: readonly Candidate[]): CaseTree | undefined {
    for (const candidate of candidates) {
      const leaf = candidate.waiting.length === 0 && this.goal.match(candidate);
      if (leaf) return leaf;
    }
    return undefined;
  }

  /** Later ones first: splitting a variable refines those in its type, which come before it. */
  awaited(candidates: readonly Candidate[]): GoalVariable[] {
    const metas = awaitedVariables(candidates);
    const ordered = metas.size < 2 ? [...metas] : metasOf([this.goal.type], true).filter((meta) => metas.has(meta));
    const awaited = originsOf(ordered).reverse();
    return this.goal.choose?.(awaited, candidates) ?? awaited;
  }

  /**
   * Undefined as soon as `coverCase` is.
   * Also when an equation is left unsolved, since the cases might then be incomplete.
   */
  split(
    variable: GoalVariable,
    candidates: readonly Candidate[],
    coverCase: (remaining: readonly Candidate[], position: number) => CaseTree | undefined,
  ): CaseTree | undefined {
    const allowing = byDemand(candidates, variable);
    const branches: Branch[] = [];
    const complete = this.goal.splitter.forEachCase(variable, ({ head }) => {
      const tree = coverCase(head.kind === 'constant' ? allowing(head.constant) : candidates, branches.length);
      return tree !== undefined && branches.push({ head, tree }) > 0;
    });
    if (!complete) return undefined;
    return { kind: 'split', variable: variable.number, family: familyOf(variable.type), branches };
  }

  /** Equates the unique outputs of the first two derivations among `variables` that have the same inputs. */
  contract(variables: readonly GoalVariable[], coverRest: () => CaseTree): UniqueStep | undefined {
    const derivations = variables.filter(
      (variable) => variable.context.length === 0 && this.uniquenessFor(variable).length > 0,
    );
    for (const [i, left] of derivations.entries()) {
      for (const theorem of this.uniquenessFor(left)) {
        for (const right of derivations.slice(i + 1)) {
          const step = this.equateOutputs(theorem, left, right, coverRest);
          if (step) return step;
        }
      }
    }
    return undefined;
  }

  /** Undefined if `theorem` does not apply, tells nothing new, or leaves an equation unsolved. */
  private equateOutputs(
    theorem: UniquenessTheorem,
    left: GoalVariable,
    right: GoalVariable,
    coverRest: () => CaseTree,
  ): UniqueStep | undefined {
    const { unifier } = this.goal.splitter;
    const parts = ({ type }: GoalVariable, polarity: '+' | '-1'): Term[] => argumentsIn(type, theorem.mode, polarity);
    if (familyOf(right.type) !== theorem.family || !equalAll(parts(left, '+'), parts(right, '+'))) return undefined;
    if (equalAll(parts(left, '-1'), parts(right, '-1'))) return undefined;
    const step = { kind: 'unique', theorem, left: left.number, right: right.number } as const;
    const mark = unifier.mark();
    try {
      if (!unifier.equateAll(parts(left, '-1'), parts(right, '-1')) || !unifier.wake())
        return { ...step, then: undefined };
      return unifier.hasConstraints ? undefined : { ...step, then: coverRest() };
    } finally {
      unifier.undo(mark);
    }
  }

  /** The uniqueness theorems of the variable's family that hold in the goal's world. */
  private uniquenessFor({ type }: GoalVariable): readonly UniquenessTheorem[] {
    const family = familyOf(type);
    if (!this.applicable.has(family))
      this.applicable.set(family, uniquenessIn(family, this.goal.splitter.world, this.facts));
    return this.applicable.get(family)!;
  }
}
