/** The goals of one traced query as text, with one name for each unknown throughout. */
import type { Context } from '../../language/lf/context.js';
import type { Meta } from '../../language/lf/meta.js';
import { Printer } from '../../language/lf/printer.js';
import type { Signature } from '../../language/lf/signature.js';
import { boundRoot, metaRoot, type Term } from '../../language/lf/term.js';
import { metasOf } from '../../language/lf/traversal.js';
import type { TracedClause, TracedGoal } from '../../reasoning/search/tracer.js';
import { substitutionText } from './answers.js';
import { laidOut, printOptions } from './display.js';
import type { Parameters } from './parameters.js';

export class GoalText {
  private readonly printer: Printer;
  /** The unknowns that each goal had when it was posed. */
  private readonly unknowns = new WeakMap<TracedGoal, readonly Meta[]>();
  private readonly named = new Map<string, Meta>();

  constructor(
    signature: Signature,
    private readonly parameters: Parameters,
  ) {
    this.printer = new Printer(signature, printOptions(parameters));
  }

  /** To be called before search works on `goal`. The query's variables get their names first. */
  pose(goal: TracedGoal): void {
    const unknowns = metasOf([goal.type]);
    this.unknowns.set(goal, unknowns);
    if (goal.number === 1) for (const meta of unknowns) if (meta.name) this.nameOf(meta);
  }

  term(term: Term, context: Context): string {
    const text = this.printer.term(term, context);
    for (const meta of metasOf([term])) this.nameOf(meta);
    return laidOut(`${text}.`, this.parameters);
  }

  clause(clause: TracedClause, { context }: TracedGoal): string {
    return typeof clause === 'number' ? this.printer.term(boundRoot(clause), context) : clause.name;
  }

  /** The last `count` parameters and hypotheses of `goal`. */
  assumptions(goal: TracedGoal, count = goal.context.length): string[] {
    const { context } = goal;
    return Array.from({ length: Math.min(count, context.length) }, (_, index) => index)
      .reverse()
      .map((index) => `${this.clause(index, goal)}:${this.term(context.typeAt(index), context)}`);
  }

  instantiation(goal: TracedGoal): string {
    return this.values(this.unknowns.get(goal) ?? []);
  }

  /** The values of unknowns that have been shown. */
  variables(names: readonly string[]): string {
    const unknown = names.filter((name) => !this.named.has(name));
    if (unknown.length > 0) return `Trace warning: no variable is called ${unknown.join(' or ')}`;
    return this.values(names.map((name) => this.named.get(name)!).reverse());
  }

  private values(metas: readonly Meta[]): string {
    const assignments = metas.map((meta) => {
      const name = this.nameOf(meta);
      const value = meta.context.abstract(metaRoot(meta, meta.context.variables()));
      const text = this.printer.term(value);
      for (const other of metasOf([value])) this.nameOf(other);
      return { name, value: text };
    });
    return substitutionText(assignments, this.parameters);
  }

  private nameOf(meta: Meta): string {
    const name = this.printer.metaName(meta);
    this.named.set(name, meta);
    return name;
  }
}
