/** The compiled clauses of one family, indexed by the constants at the heads of their arguments. */
import type { Constant } from '../../language/lf/constant.js';
import { headNormal } from '../../language/lf/substitution.js';
import { bodyOf, Has, Tag, type Term } from '../../language/lf/term.js';
import { compileClause, type Rule } from './rule.js';

/** Every list is in the order of the signature. */
interface Column {
  readonly position: number;
  readonly byHead: ReadonlyMap<Constant, readonly Rule[]>;
  /** The clauses that allow any head here. */
  readonly flexible: readonly Rule[];
}

function columnOf(rules: readonly Rule[], position: number): Column {
  const byHead = new Map<Constant, Rule[]>();
  const flexible: Rule[] = [];
  for (const rule of rules) {
    const written = bodyOf(rule.target.args[position]);
    const arg = headNormal(written);
    if (arg.tag !== Tag.Constant || arg.head.theory || (written.head as Constant).flags & Has.Recursion) {
      flexible.push(rule);
      for (const list of byHead.values()) list.push(rule);
    } else if (byHead.has(arg.head)) byHead.get(arg.head)!.push(rule);
    else byHead.set(arg.head, [...flexible, rule]);
  }
  return { position, byHead, flexible };
}

export class Procedure {
  private static readonly cache = new WeakMap<Constant, Procedure>();

  readonly rules: readonly Rule[];
  private readonly hidden: Constant['hidden'];
  private readonly lastClause: Constant | undefined;
  private readonly timesAdded: number | undefined;
  /** Those that tell clauses apart, the best first. */
  private readonly columns: readonly Column[];

  /** A signature changes only at its end, so while the last clause stays in it, the others are the same. */
  static of(family: Constant): Procedure {
    let procedure = Procedure.cache.get(family);
    const last = family.clauses.at(-1);
    if (
      !procedure ||
      procedure.lastClause !== last ||
      procedure.timesAdded !== last?.timesAdded ||
      procedure.hidden !== family.hidden
    ) {
      Procedure.cache.set(family, (procedure = new Procedure(family, procedure?.rules ?? [])));
    }
    return procedure;
  }

  private constructor(family: Constant, earlier: readonly Rule[]) {
    [this.hidden, this.lastClause] = [family.hidden, family.clauses.at(-1)];
    this.timesAdded = this.lastClause?.timesAdded;
    this.rules = family
      .visible(family.clauses)
      .map((clause, i) => (earlier[i]?.constant === clause ? earlier[i] : compileClause(clause)));
    this.columns = family.binders
      .map((_, position) => columnOf(this.rules, position))
      .filter(({ byHead }) => byHead.size > 0)
      .sort((left, right) => right.byHead.size - left.byHead.size);
  }

  /** The clauses whose targets may unify with `goal`. */
  candidates(goal: Term): readonly Rule[] {
    let best = this.rules;
    for (let i = 0; i < this.columns.length && best.length > 1; i++) {
      const { position, byHead, flexible } = this.columns[i];
      const arg = headNormal(bodyOf(goal.args[position]));
      if (arg.tag === Tag.Meta || (arg.tag === Tag.Constant && arg.head.flags !== 0)) continue;
      const rules = (arg.tag === Tag.Constant && byHead.get(arg.head)) || flexible;
      if (rules.length < best.length) best = rules;
    }
    return best;
  }
}
