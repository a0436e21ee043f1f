/** Where a pattern and a missing case part ways. */
import { Context } from '../../language/lf/context.js';
import { equal, sameHead } from '../../language/lf/equality.js';
import { inverseOf, Inversion, type Renaming } from '../../language/lf/inversion.js';
import { observe, recursionOf } from '../../language/lf/recursion.js';
import { instantiate } from '../../language/lf/substitution.js';
import { bindsAround, lambda, slotOf, Tag, type Term, TYPE } from '../../language/lf/term.js';
import { findSlot } from '../../language/lf/traversal.js';
import type { Clause } from '../clause.js';
import type { MissingCase } from '../evidence.js';
import { parametersOf } from './case-text.js';

/** Two subterms that face each other. Only the names of `context` mean anything. */
export interface Facing {
  readonly pattern: Term;
  readonly term: Term;
  readonly context: Context;
  /** Whether they lie in an implicit argument. */
  readonly hidden: boolean;
}

/**
 * `clash`: the heads differ. `narrower`: the pattern asks for more than the case has. `dependency`: the term may
 * mention a bound variable that the pattern's variable is not applied to. `repeated`: a variable faces two terms.
 */
export type Mismatch = Facing &
  (
    | { readonly kind: 'clash' | 'narrower' }
    | { readonly kind: 'dependency'; readonly isCertain: boolean }
    | { readonly kind: 'repeated'; readonly first: Facing }
  );

/** Unlike matching, it goes on after a mismatch. What the user wrote is compared before what was reconstructed. */
export class Comparison {
  readonly mismatches: Mismatch[] = [];
  /** How many of the written constants and parameters agree. */
  agreement = 0;
  /** What each variable of the pattern stands for in the case. */
  readonly values: (Term | undefined)[] = [];
  private readonly firstFacings: Facing[] = [];
  private readonly implicit: Facing[] = [];
  private readonly notStrict: Facing[] = [];
  private readonly parameters: ReadonlySet<number>;

  /** `type` is over the slots of `clause`. Of its target, only the `compared` arguments count. */
  constructor(
    private readonly clause: Clause,
    type: Term,
    private readonly missing: MissingCase,
    compared: (position: number) => boolean,
  ) {
    this.parameters = parametersOf(missing);
    let [context, term] = [Context.EMPTY, missing.goal];
    for (; type.tag === Tag.Pi; [type, term] = [type.args[1], term.args[1]]) context = this.extend(context, type.head);
    this.compareArguments({ pattern: type, term, context, hidden: false }, compared);
    for (const facing of this.implicit) this.compare(facing);
    for (const facing of this.notStrict) {
      const isKnown = findSlot(facing.pattern, (slot) => !this.values[slot]) < 0;
      if (!isKnown || !equal(instantiate(facing.pattern, this.values), facing.term))
        this.mismatches.push({ ...facing, kind: 'narrower' });
    }
  }

  /** The new variable gets a name that neither side uses, so that both sides print it alike. */
  private extend(context: Context, wanted = 'x'): Context {
    const users = [...this.clause.binders, ...this.missing.binders, ...context.entries()];
    let name = wanted;
    while (users.some((user) => user.name === name)) name += "'";
    return context.extend(name, TYPE);
  }

  private compare(facing: Facing): void {
    const { pattern, term, context } = facing;
    if (pattern.tag === Tag.Lambda && (slotOf(pattern) < 0 || this.clause.isParameter(slotOf(pattern)))) {
      const inner = this.extend(context, pattern.head);
      return this.compare({ ...facing, pattern: pattern.args[0], term: term.args[0], context: inner });
    }
    if (pattern.tag === Tag.Lambda || (pattern.tag === Tag.Slot && !this.clause.isParameter(pattern.index)))
      return this.compareVariable(facing);
    if (pattern.tag === Tag.Constant && (pattern.head.theory || pattern.head.recursion)) this.notStrict.push(facing);
    else if (recursionOf(term)) this.compare({ ...facing, term: observe(term) });
    else if (term.tag === Tag.Slot && !this.parameters.has(term.index))
      this.mismatches.push({ ...facing, kind: 'narrower' });
    else if (pattern.tag === Tag.Slot ? this.isSameEntry(pattern, term) : sameHead(pattern, term)) {
      if (!facing.hidden) this.agreement++;
      this.compareArguments(facing);
    } else this.mismatches.push({ ...facing, kind: 'clash' });
  }

  private compareArguments(facing: Facing, compared: (position: number) => boolean = () => true): void {
    const { pattern, term, context } = facing;
    const implicit = pattern.tag === Tag.Constant ? pattern.head.implicit : 0;
    for (const [position, arg] of pattern.args.entries()) {
      if (!compared(position)) continue;
      const part = { pattern: arg, term: term.args[position], context, hidden: facing.hidden || position < implicit };
      if (part.hidden && !facing.hidden) this.implicit.push(part);
      else this.compare(part);
    }
  }

  private compareVariable(facing: Facing): void {
    let { pattern, term } = facing;
    for (; pattern.tag === Tag.Lambda; pattern = pattern.args[0]) term = term.args[0];
    const renaming = inverseOf(pattern.args);
    if (!renaming) return void this.notStrict.push(facing);
    const body = new Inversion(renaming).apply(term);
    if (!body)
      return void this.mismatches.push({ ...facing, kind: 'dependency', isCertain: this.escapes(term, renaming) });
    const value = pattern.args.reduce((inner) => lambda(undefined, inner), body);
    const earlier = this.values[pattern.index];
    if (!earlier) [this.values[pattern.index], this.firstFacings[pattern.index]] = [value, facing];
    else if (!equal(earlier, value))
      this.mismatches.push({ ...facing, kind: 'repeated', first: this.firstFacings[pattern.index] });
  }

  /** Whether every instance of `term` mentions a bound variable that `renaming` drops. */
  private escapes(term: Term, renaming: Renaming, depth = 0): boolean {
    if (term.tag === Tag.Slot && !this.parameters.has(term.index)) return false;
    if (term.tag === Tag.Bound && term.index >= depth && (renaming[term.index - depth] ?? -1) < 0) return true;
    return term.args.some((arg, i) => this.escapes(arg, renaming, depth + bindsAround(term, i)));
  }

  /** A parameter of the clause's block agrees with the same entry of an instance of that block. */
  private isSameEntry(pattern: Term, term: Term): boolean {
    const { origin } = this.clause;
    return (
      origin.kind === 'block' &&
      term.tag === Tag.Slot &&
      this.missing.blocks.some(
        ({ block, first }) => block === origin.block && term.index - first === pattern.index - block.some,
      )
    );
  }
}
