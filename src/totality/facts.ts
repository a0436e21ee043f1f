import { Blocked, Problem } from '../language/diagnostics/problem.js';
import type { Span } from '../language/diagnostics/source.js';
import type { Constant } from '../language/lf/constant.js';
import type { Journal } from '../language/lf/journal.js';
import type { Signature } from '../language/lf/signature.js';
import type { Subordination } from '../language/lf/subordination.js';
import type { SplitPlan } from './coverage/plan.js';
import type {
  Assumption,
  Mode,
  Reduction,
  Termination,
  Theorem,
  TotalityTheorem,
  UniquenessTheorem,
  Widening,
  World,
} from './evidence.js';
import { Timings } from './timings.js';
import { type Needed, undeclared } from './undeclared.js';

/**
 * What has been established about each family of a signature. Change it only through the `journal`.
 * A live check watches each map and set here, to learn what a declaration reads.
 */
export class Facts {
  readonly journal: Journal;
  readonly subordination: Subordination;
  readonly timings = new Timings();
  /** Long loops call this between traversals. What it throws must end the declaration. */
  checkpoint: (() => void) | undefined = undefined;

  /** A later `%mode` replaces an earlier one. Only the families of a constraint domain have several at once. */
  readonly modes = new Map<Constant, readonly Mode[]>();
  readonly worlds = new Map<Constant, World>();
  /** Worlds that were checked before a `%thaw`, and so against only some of the clauses. */
  readonly staleWorlds = new Map<Constant, World>();
  /** The `forallG` contexts of each family that `%theorem` declared. */
  readonly statedWorlds = new Map<Constant, World>();
  readonly terminations = new Map<Constant, Termination>();
  readonly reductions = new Map<Constant, readonly Reduction[]>();
  /** The newest theorem about each family, which is the one that later proofs call. */
  readonly totality = new Map<Constant, TotalityTheorem>();
  /** Each `%unique` of a family, oldest first. All of them serve later proofs. */
  readonly uniqueness = new Map<Constant, readonly UniquenessTheorem[]>();
  /** The group of each `%unique`. Their number is the rank of the next. */
  readonly uniquenessGroups = new Set<readonly UniquenessTheorem[]>();
  /** Every theorem about each family that a proof may have called. What is learnt of the family must reach them all. */
  readonly theorems = new Map<Constant, readonly Theorem[]>();
  /** The attempts to prove a `%unique` again in wider worlds. They hold until its family is thawed. */
  readonly widenings = new Map<UniquenessTheorem, readonly Widening[]>();
  /** For each family that a type-level definition names, one such definition. */
  readonly aliases = new Map<Constant, Constant>();
  /** The theorems of `%prove`, `%establish` and `%assert`, each group after those that it calls. */
  readonly proverGroups: (readonly TotalityTheorem[])[] = [];
  /** How the prover split the inputs of each family that it wrote clauses for. */
  readonly splitPlans = new Map<Constant, SplitPlan>();
  /** Theorems that the prover is not to use as lemmas, with the declaration that says so. */
  readonly established = new Map<Constant, Span>();
  /** Families with a mode, world, order or reduction that is believed although its check failed. */
  readonly trusted = new Map<Constant, Assumption>();

  /** For messages: what a mode calls each argument, and the `%worlds` after which no clause may come. */
  readonly argumentNames = new Map<Constant, readonly (string | undefined)[]>();
  readonly closedBy = new Map<Constant, Span>();

  /** Families about which a declaration failed. A fact that they lack is no further error. */
  readonly failed = new Set<Constant>();
  /** Families whose `%reduces` or `%unique` failed. What cannot be shown without that is no further error. */
  readonly failedReductions = new Set<Constant>();
  readonly failedUniqueness = new Set<Constant>();
  /** Families whose `%worlds` failed, so that their world is not known. */
  readonly failedWorlds = new Set<Constant>();
  /** What the errors so far were about, so that none is reported twice. */
  readonly reportedCauses = new Set<string>();
  /** Families of which a clause failed. A case that they miss is no further error. */
  readonly incomplete = new Set<Constant>();

  constructor(readonly signature: Signature) {
    this.journal = signature.journal;
    this.subordination = signature.subordination;
  }

  modesOf(family: Constant, span?: Span): readonly Mode[] {
    return this.modes.get(family) ?? this.lacks(family, '%mode', span);
  }

  worldOf(family: Constant, span?: Span): World {
    return this.worlds.get(family) ?? this.lacks(family, '%worlds', span);
  }

  terminationOf(family: Constant, span?: Span): Termination {
    return this.terminations.get(family) ?? this.lacks(family, '%terminates or %total', span);
  }

  totalityOf(family: Constant, span?: Span): TotalityTheorem {
    return this.totality.get(family) ?? this.lacks(family, '%total', span);
  }

  uniquenessOf(family: Constant, span?: Span): readonly UniquenessTheorem[] {
    return this.uniqueness.get(family) ?? this.lacks(family, '%unique', span);
  }

  theoremsAbout(family: Constant): readonly Theorem[] {
    return this.theorems.get(family) ?? [];
  }

  /** No proof may call a theorem that was not recorded. */
  record(theorem: Theorem): void {
    this.journal.put(this.theorems, theorem.family, [...this.theoremsAbout(theorem.family), theorem]);
  }

  /** Search tells a defined family from the one it names, and case analysis cannot, so the two must not meet. */
  requireNoAlias(family: Constant, span?: Span): void {
    for (const [named, alias] of this.aliases) {
      if (!this.subordination.isSubordinate(named, family.family)) continue;
      const related = alias.span ? [{ message: `${alias.name} is defined here`, span: alias.span }] : [];
      throw new Problem(
        'coverage/defined-family',
        `the cases of ${family.name} involve ${named.name}, which is also known as ${alias.name}`,
        span,
        {
          notes: [`Declare ${alias.name} with %abbrev.`],
          related,
        },
      );
    }
  }

  private lacks(family: Constant, needed: Needed, span: Span | undefined): never {
    throw this.failed.has(family) ? new Blocked() : undeclared(family, needed, span);
  }
}
