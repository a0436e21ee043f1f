import { Blocked, type Diagnostic, problemsOf } from '../language/diagnostics/problem.js';
import type { Source, Span } from '../language/diagnostics/source.js';
import type { Assumption, Theorem } from '../totality/evidence.js';
import type { Facts } from '../totality/facts.js';
import { Elaborator } from '../language/elaborate/elaborator.js';
import { Constant } from '../language/lf/constant.js';
import type { Journal } from '../language/lf/journal.js';
import type { Signature } from '../language/lf/signature.js';
import type { Declaration, DeclarationOf } from '../language/syntax/surface.js';
import type { Falsity } from './falsity.js';
import type { DevelopmentState } from './state.js';
import type { TheoremEntry } from './theorems.js';

/** The running of one declaration. A handler changes state only through the `journal`, and throws to reject. */
export class Step {
  readonly signature: Signature;
  readonly facts: Facts;
  readonly journal: Journal;
  readonly elaborator: Elaborator;
  /** The theorems that the declaration claims. They are reported even if it fails. */
  readonly theorems: TheoremEntry[] = [];
  /** Set under `%trustme`. */
  trusting = false;
  /** Set for the replay of a `%trustme` that assumed its theorems in the functor. */
  mustAssume = false;
  /** Set by a `%read`: the file that runs next. */
  fileToRead: Source | undefined = undefined;
  /** Set if the prover was stopped by a counterexample. */
  falsity: Falsity | undefined = undefined;

  constructor(
    readonly development: DevelopmentState,
    readonly source: Source,
    readonly span: Span,
  ) {
    this.signature = development.signature;
    this.facts = development.facts;
    this.journal = development.journal;
    this.elaborator = new Elaborator(this.signature, source);
  }

  /** Reports a warning or a note. */
  report(diagnostic: Diagnostic): void {
    this.journal.push(this.development.diagnostics, diagnostic);
  }

  /**
   * Runs the `check` of `subjects`: theorems, or families of which something else is claimed.
   * Under `%trustme` a failure becomes an assumption, and is returned.
   */
  verify(subjects: readonly (Constant | Theorem)[], check: () => void): Assumption | undefined {
    try {
      check();
      return undefined;
    } catch (error) {
      if (!this.trusting) throw error;
      const notes =
        error instanceof Blocked ? [] : problemsOf(error).map(({ message }) => `Its check failed: ${message}`);
      this.report({
        severity: 'warning',
        code: 'unsafe/assumed',
        message: 'this declaration is assumed, not proved',
        span: this.span,
        notes,
      });
      const assumption: Assumption = { reason: '%trustme', span: this.span };
      for (const subject of subjects) this.assume(subject, assumption);
      return assumption;
    }
  }

  /** Takes a theorem on trust; or for a family, every theorem about it, earlier or later. */
  assume(subject: Constant | Theorem, assumption: Assumption): void {
    const { facts, journal } = this;
    if (subject instanceof Constant) {
      journal.put(facts.trusted, subject, assumption);
      for (const theorem of facts.theoremsAbout(subject)) this.assume(theorem, assumption);
    } else if (!subject.assumption) journal.set(subject, 'assumption', assumption);
  }
}

export type Handler<Kind extends Declaration['kind']> = (declaration: DeclarationOf<Kind>, step: Step) => void;
