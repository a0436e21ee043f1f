/** The linear inequalities that one search has assumed. Every change goes on the unifier's trail. */
import { Problem } from '../../language/diagnostics/problem.js';
import type { Meta } from '../../language/lf/meta.js';
import type { Term } from '../../language/lf/term.js';
import type { Unifier } from '../../language/lf/unifier.js';
import { BRANCH_LIMIT, findIntegerPoint, fixedUnknowns } from './algebra/branch-and-bound.js';
import type { Linear } from './algebra/linear.js';
import { Rational } from './algebra/rational.js';
import { type Inequality, Simplex } from './algebra/simplex.js';
import type { Numbers } from './numbers.js';

/** `term > 0` or `term ≥ 0`. */
export interface Assumed {
  readonly term: Term;
  readonly strict: boolean;
  readonly form: Linear<Meta>;
  /** An occurrence of each unknown of the form. */
  readonly occurrences: ReadonlyMap<Meta, Term>;
}

export class InequalityStore {
  private readonly simplex = new Simplex<Meta>();
  private readonly rows = new Map<Assumed, Inequality>();
  /** What was added since the last check. */
  private unchecked: Assumed[] = [];

  constructor(
    private readonly numbers: Numbers,
    private readonly unifier: Unifier,
  ) {}

  /** The check waits until the unifier has woken everything else, so that one solved unknown costs one check. */
  add(assumed: Assumed): void {
    this.insert(assumed);
    this.unifier.record(() => this.erase(assumed));
    this.unchecked.push(assumed);
    this.unifier.afterWaking(() => this.check());
  }

  remove(assumed: Assumed): void {
    if (this.erase(assumed)) this.unifier.record(() => this.insert(assumed));
  }

  private insert(assumed: Assumed): void {
    this.rows.set(assumed, this.simplex.add(assumed.form));
  }

  private erase(assumed: Assumed): boolean {
    const row = this.rows.get(assumed);
    if (row) this.simplex.remove(row);
    return this.rows.delete(assumed);
  }

  /** False if the inequalities have no solution. Equations that they imply are handed to the unifier. */
  private check(): boolean {
    if (this.unchecked.length === 0) return true;
    const interior = this.simplex.findInterior();
    if (interior.kind === 'tight') {
      const tight = [...this.rows].filter(([, row]) => interior.inequalities.includes(row)).map(([assumed]) => assumed);
      if (tight.some(({ strict }) => strict)) return false;
      for (const assumed of tight) this.remove(assumed);
      this.unifier.afterWaking(() => this.check());
      return tight.every(({ term }) => this.equate(term, Rational.ZERO));
    }
    const changed = this.unchecked;
    this.unchecked = [];
    return interior.kind === 'feasible' && (!this.numbers.integral || this.checkIntegral(changed));
  }

  private checkIntegral(changed: readonly Assumed[]): boolean {
    const occurrences = this.connectedTo(changed.filter((assumed) => this.rows.has(assumed)));
    const point = findIntegerPoint(this.simplex, [...occurrences.keys()]);
    if (point === 'none') return false;
    if (point === 'undecided') {
      const message = 'branch and bound could not decide whether some inequalities have an integer solution';
      const notes = [`It stops after ${BRANCH_LIMIT} branches. Give each unknown a lower and an upper bound first.`];
      throw new Problem('limit/branches', message, undefined, { notes });
    }
    return fixedUnknowns(this.simplex, point).every(([meta, value]) => this.equate(occurrences.get(meta)!, value));
  }

  /** The unknowns that a chain of inequalities links to those of `start`. */
  private connectedTo(start: readonly Assumed[]): Map<Meta, Term> {
    const reached = new Map(start.flatMap(({ occurrences }) => [...occurrences]));
    for (const meta of reached.keys()) {
      for (const { occurrences } of this.rows.keys()) {
        if (occurrences.has(meta)) for (const [other, term] of occurrences) reached.set(other, term);
      }
    }
    return reached;
  }

  private equate(term: Term, value: Rational): boolean {
    return this.unifier.equate(term, this.numbers.theory.symbols.term(value));
  }
}
