/** The coverage algorithm of Schürmann and Pfenning: split a goal until a pattern matches each case. */
import { Problem } from '../../language/diagnostics/problem.js';
import type { Constant } from '../../language/lf/constant.js';
import { equalAll } from '../../language/lf/equality.js';
import { Generalisation } from '../../language/lf/generalisation.js';
import type { Meta } from '../../language/lf/meta.js';
import { type ConstantRoot, familyOf, type Term } from '../../language/lf/term.js';
import { metasOf } from '../../language/lf/traversal.js';
import { type Branch, type CaseTree, forEachNode, type UniquenessTheorem } from '../evidence.js';
import type { Facts } from '../facts.js';
import { argumentsIn } from '../modes/specification.js';
import { uniquenessIn } from '../uniqueness/check.js';
import { advance, awaitedVariables, byDemand, type Candidate } from './candidates.js';
import type { Splitter } from './splitting.js';

/** Once this many cases are missing, the rest of the goal is not explored. */
export const MOST_MISSING_CASES = 500;
/** The most splits in a row that no clause asks for. */
const FINITARY_DEPTH_LIMIT = 1000;

export interface CoverageGoal {
  readonly splitter: Splitter;
  /** The whole goal, as a type. */
  readonly type: Term;
  /** The arguments that patterns are matched against. Only their variables are split. */
  readonly matched: readonly Term[];
  /** The arguments that are in hand, so that `%unique` may be applied to them. */
  readonly given: readonly Term[];
  /** The leaf, if a candidate that waits for nothing matches the goal as it is now. */
  match(candidate: Candidate): CaseTree | undefined;
}

export function cover(goal: CoverageGoal, candidates: readonly Candidate[], facts: Facts): CaseTree {
  return new Coverage(goal, facts).cover(candidates, 0);
}

function coversSomething(tree: CaseTree): boolean {
  let covers = false;
  forEachNode(tree, ({ kind }) => (covers ||= kind === 'jump' || kind === 'continue'));
  return covers;
}

class Coverage {
  private missing = 0;
  private readonly applicable = new Map<Constant, readonly UniquenessTheorem[]>();

  constructor(
    private readonly goal: CoverageGoal,
    private readonly facts: Facts,
  ) {}

  cover(earlier: readonly Candidate[], finitaryDepth: number): CaseTree {
    if (this.missing >= MOST_MISSING_CASES) return { kind: 'missing', case: undefined };
    this.facts.checkpoint?.();
    const candidates = advance(earlier);
    for (const candidate of candidates) {
      const leaf = candidate.waiting.length === 0 && this.goal.match(candidate);
      if (leaf) return leaf;
    }
    const contracted = this.facts.uniqueness.size > 0 && this.contract(candidates, finitaryDepth);
    if (contracted) return contracted;
    for (const meta of this.laterFirst(awaitedVariables(candidates))) {
      const tree = this.split(meta, candidates, 0);
      if (tree) return tree;
    }
    if (finitaryDepth > FINITARY_DEPTH_LIMIT) {
      throw new Problem(
        'limit/splits',
        `coverage checking reached its limit of ${FINITARY_DEPTH_LIMIT} nested splits that no clause asks for`,
      );
    }
    return this.splitFinitary(candidates, finitaryDepth + 1) ?? this.missingCase();
  }

  /** Undefined if no variable is finitary, or if splitting it covers nothing and only multiplies the missing cases. */
  private splitFinitary(candidates: readonly Candidate[], finitaryDepth: number): CaseTree | undefined {
    const finitary = this.bestFinitary();
    if (!finitary) return undefined;
    const { missing } = this;
    const allOrNothing = candidates.length === 0 && finitary.cases > 1;
    const tree = this.split(finitary.meta, candidates, finitaryDepth, allOrNothing);
    if (!tree || this.missing <= missing + 1 || coversSomething(tree)) return tree;
    this.missing = missing;
    return undefined;
  }

  /** Splitting a variable refines those in its type, which come before it. */
  private laterFirst(metas: ReadonlySet<Meta>): Iterable<Meta> {
    if (metas.size < 2) return metas;
    return metasOf([this.goal.type], true)
      .filter((meta) => metas.has(meta))
      .reverse();
  }

  /**
   * Undefined when an equation is left unsolved, since the cases might then be incomplete.
   * With `allOrNothing`, also as soon as a case is missing.
   */
  private split(
    meta: Meta,
    candidates: readonly Candidate[],
    finitaryDepth: number,
    allOrNothing = false,
  ): CaseTree | undefined {
    const variable = meta.origin;
    if (!variable) return undefined;
    const allowing = byDemand(candidates, meta);
    const branches: Branch[] = [];
    const { missing } = this;
    const complete = this.goal.splitter.forEachCase(variable, ({ head }) => {
      branches.push({
        head,
        tree: this.cover(head.kind === 'constant' ? allowing(head.constant) : candidates, finitaryDepth),
      });
      return !allOrNothing || this.missing === missing;
    });
    if (complete) return { kind: 'split', variable: variable.number, family: familyOf(variable.type), branches };
    this.missing = missing;
    return undefined;
  }

  /** The variable with the fewest cases, of those whose cases bring in only variables of lower families. */
  private bestFinitary(): { meta: Meta; cases: number } | undefined {
    const { subordination } = this.facts;
    let best: Meta | undefined;
    let fewest = Infinity;
    for (const meta of metasOf(this.goal.matched).reverse()) {
      const variable = meta.origin;
      if (!variable) continue;
      const family = familyOf(variable.type);
      const isRecursive = (inner: Meta): boolean => subordination.isSubordinate(family, familyOf(inner.type));
      let count = 0;
      if (
        !this.goal.splitter.forEachCase(variable, () => ++count < fewest && !metasOf([variable.term]).some(isRecursive))
      )
        continue;
      if (count === 0) return { meta, cases: 0 };
      [best, fewest] = [meta, count];
    }
    return best && { meta: best, cases: fewest };
  }

  /** Equates the unique outputs of two derivations that have the same inputs. */
  private contract(candidates: readonly Candidate[], finitaryDepth: number): CaseTree | undefined {
    const { unifier } = this.goal.splitter;
    const derivations = metasOf(this.goal.given).filter(
      (meta) => meta.origin?.context.length === 0 && this.uniquenessFor(meta).length > 0,
    );
    const uses = derivations.flatMap((left, i) => this.uniquenessFor(left).map((theorem) => ({ left, i, theorem })));
    for (const { left, i, theorem } of uses) {
      const parts = (meta: Meta, polarity: '+' | '-1'): Term[] =>
        argumentsIn(meta.type as ConstantRoot, theorem.mode, polarity);
      for (const right of derivations.slice(i + 1)) {
        if (familyOf(right.type) !== theorem.family || !equalAll(parts(left, '+'), parts(right, '+'))) continue;
        if (equalAll(parts(left, '-1'), parts(right, '-1'))) continue;
        const step = { kind: 'unique', theorem, left: left.origin!.number, right: right.origin!.number } as const;
        const mark = unifier.mark();
        try {
          if (!unifier.equateAll(parts(left, '-1'), parts(right, '-1')) || !unifier.wake())
            return { ...step, then: undefined };
          if (!unifier.hasConstraints) return { ...step, then: this.cover(candidates, finitaryDepth) };
        } finally {
          unifier.undo(mark);
        }
      }
    }
    return undefined;
  }

  /** The uniqueness theorems of the variable's family that hold in the goal's world. */
  private uniquenessFor(meta: Meta): readonly UniquenessTheorem[] {
    const family = familyOf(meta.type);
    if (!this.applicable.has(family))
      this.applicable.set(family, uniquenessIn(family, this.goal.splitter.world, this.facts));
    return this.applicable.get(family)!;
  }

  private missingCase(): CaseTree {
    this.missing++;
    const generalisation = new Generalisation();
    const goal = generalisation.close(this.goal.type);
    return { kind: 'missing', case: { binders: generalisation.binders, blocks: generalisation.blocks, goal } };
  }
}
