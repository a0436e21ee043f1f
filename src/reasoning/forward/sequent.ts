/**
 * A sequent has two parts. Its shape holds all that has variables; unification and matching see only shapes, and each
 * pair of them once. Its labels are the hypotheses without variables, and an inference only joins and subtracts them.
 */
import type { Binder } from '../../language/lf/constant.js';
import type { Term } from '../../language/lf/term.js';
import type { Waiting } from './agenda.js';
import type { Clause, Premise } from './clause.js';
import { type Labelled, type LabelSet, maskOf, type SetTrie } from './label-sets.js';

export const enum Kind {
  /** An atom follows from the hypotheses. */
  Fact,
  /** A rule has had some of its premises matched. The head holds the values of its variables. */
  Step,
  /** A premise may need instances of an atom. */
  Demand,
  /** A premise may assume instances of a label. */
  Offer,
}

/** Its terms are shared, and over the slots of `binders`, whose types are erased. */
export interface Form {
  readonly binders: readonly Binder[];
  readonly head: Term;
  /** Labels with their arguments. */
  readonly hypotheses: readonly Term[];
  /** Pairs that are outside the pattern fragment, and must be equal. */
  readonly equations: readonly Term[];
  /** The slots that are of use only if they become variables that some premise binds. */
  readonly parameters: readonly number[];
}

export class Shape {
  /** The shapes that subsume it, and those that it subsumes. It is among both. */
  readonly generals: Shape[] = [this];
  readonly specials: Shape[] = [this];
  /** All its sequents that were kept, whether or not they have had their turn. */
  kept: SetTrie<Sequent> | undefined = undefined;
  /** Those that have had it, and are not subsumed. Undefined before the first. */
  active: Sequent[] | undefined = undefined;
  /** Those in which it takes part. */
  readonly inferences: Inference[] = [];
  /** Of a step: the fact that it would give if no premise were left. Otherwise itself. */
  conclusion: Shape = this;
  /** Of a fact: the active steps whose `conclusion` it is. */
  readonly concluding: Shape[] = [];

  /** A step has the `premise` that it waits for. */
  constructor(
    readonly kind: Kind,
    readonly form: Form,
    readonly size: number,
    readonly premise: Premise | undefined,
  ) {}
}

/** Where a hypothesis went: its position among those of the result, or `~n` if the premise's Π number n discharged it. */
export type Route = number;

export interface Outcome {
  readonly result: Shape;
  readonly stepRoutes: readonly Route[];
  readonly factRoutes: readonly Route[];
}

/** A fact that proves a premise, with the labels that the premise leaves. There is no fact if a solver proves it. */
export interface Use extends Labelled {
  readonly fact: Sequent | undefined;
}

/** One way in which the facts of one shape prove the premise that the steps of another wait for. */
export interface Inference extends Outcome {
  readonly step: Shape;
  readonly fact: Shape | undefined;
  uses: Use[];
}

/** The last premise that was matched. */
export interface Match {
  readonly step: Sequent;
  readonly fact: Sequent | undefined;
  readonly outcome: Outcome;
}

export class Sequent implements Labelled, Waiting {
  readonly mask: number;
  isTaken = false;
  isSubsumed = false;

  /** `size` adds up those of the rules in its derivation. A demand and an offer have no `origin`. */
  constructor(
    readonly shape: Shape,
    readonly labels: LabelSet,
    readonly size: number,
    readonly weight: number,
    readonly origin: Match | Clause | undefined,
  ) {
    this.mask = maskOf(labels);
  }
}
