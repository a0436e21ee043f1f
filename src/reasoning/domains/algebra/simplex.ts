import { Linear } from './linear.js';
import { Rational } from './rational.js';

/** A variable of the tableau: an unknown, which is free, or the value of an inequality's form, which is not negative. */
class Column {
  constructor(
    readonly age: number,
    readonly isSlack: boolean,
  ) {}
}

export type Inequality = Column;

export type Feasibility =
  | { readonly kind: 'feasible' | 'infeasible' }
  /** In every solution, if there is one, the forms of these inequalities are zero. */
  | { readonly kind: 'tight'; readonly inequalities: readonly Inequality[] };

/**
 * A set of inequalities `form ≥ 0` over the rationals. `add` and `remove` undo each other in any order, and the basis
 * carries over from one check to the next, so a check after a small change takes few pivots.
 */
export class Simplex<Unknown extends object> {
  private readonly columns = new WeakMap<Unknown, Column>();
  /** Each basic variable in terms of the others, which are taken to be zero. */
  private readonly rows = new Map<Column, Linear<Column>>();
  private clock = 0;

  add(form: Linear<Unknown>): Inequality {
    const row = new Linear<Column>(form.constant);
    for (const [unknown, coefficient] of form.coefficients) {
      const column = this.column(unknown);
      const definition = this.rows.get(column);
      if (definition) row.addMultiple(definition, coefficient);
      else row.addUnknown(column, coefficient);
    }
    const slack = new Column(this.clock++, true);
    this.rows.set(slack, row);
    return slack;
  }

  remove(slack: Inequality): void {
    if (this.rows.delete(slack)) return;
    let leaving: Column | undefined;
    for (const [basic, row] of this.rows) {
      if (row.coefficients.has(slack) && (!leaving || !basic.isSlack)) leaving = basic;
    }
    if (leaving) this.pivot(leaving, slack);
    this.rows.delete(slack);
  }

  /** The unknown's value in the solution that the last successful check found. */
  value(unknown: Unknown): Rational {
    return this.rows.get(this.column(unknown))?.constant ?? Rational.ZERO;
  }

  isFeasible(): boolean {
    return this.repair((row) => row.constant.sign < 0) === undefined;
  }

  /**
   * Looks for a point at which every form is positive. If there is none, the row that cannot be repaired reads
   * `s = c − Σ aᵢ·sᵢ` with `c ≤ 0 < aᵢ`: a contradiction if `c < 0`, and otherwise a proof that `s` and each `sᵢ` are zero.
   */
  findInterior(): Feasibility {
    const stuck = this.repair(isBelowInfinitesimal);
    if (!stuck) return { kind: 'feasible' };
    const [slack, row] = stuck;
    if (row.constant.sign < 0) return { kind: 'infeasible' };
    return { kind: 'tight', inequalities: [slack, ...row.coefficients.keys()] };
  }

  /** Pivots until no row is too small, or returns one that nothing can raise. Bland's rule keeps it from cycling. */
  private repair(isTooSmall: (row: Linear<Column>) => boolean): [Column, Linear<Column>] | undefined {
    for (;;) {
      let violated: [Column, Linear<Column>] | undefined;
      for (const entry of this.rows) {
        const [basic, row] = entry;
        if (basic.isSlack && (!violated || basic.age < violated[0].age) && isTooSmall(row)) violated = entry;
      }
      if (!violated) return undefined;
      const entering = chooseEntering(violated[1]);
      if (!entering) return violated;
      this.pivot(violated[0], entering);
    }
  }

  private pivot(leaving: Column, entering: Column): void {
    const row = this.rows.get(leaving);
    const coefficient = row?.coefficients.get(entering);
    if (!row || !coefficient) throw new Error('pivot on a zero entry');
    this.rows.delete(leaving);
    row.coefficients.delete(entering);
    row.addUnknown(leaving, Rational.MINUS_ONE);
    const solved = new Linear<Column>().addMultiple(row, Rational.MINUS_ONE.over(coefficient));
    for (const other of this.rows.values()) other.substitute(entering, solved);
    this.rows.set(entering, solved);
  }

  private column(unknown: Unknown): Column {
    let column = this.columns.get(unknown);
    if (!column) this.columns.set(unknown, (column = new Column(this.clock++, false)));
    return column;
  }
}

/** Whether the row is below δ when every non-basic slack is δ, for all small enough δ > 0. */
function isBelowInfinitesimal(row: Linear<Column>): boolean {
  if (row.constant.sign !== 0) return row.constant.sign < 0;
  let excess = Rational.MINUS_ONE;
  for (const [column, coefficient] of row.coefficients) if (column.isSlack) excess = excess.plus(coefficient);
  return excess.sign < 0;
}

/** A free variable if there is one, since it never leaves the basis again; else the oldest slack that raises the row. */
function chooseEntering(row: Linear<Column>): Column | undefined {
  let oldest: Column | undefined;
  for (const [column, coefficient] of row.coefficients) {
    if (!column.isSlack) return column;
    if (coefficient.sign > 0 && (!oldest || column.age < oldest.age)) oldest = column;
  }
  return oldest;
}
