/**
 * The subterm order, with all parameters counted as equal. A variable that is bound directly under a constant of a
 * strictly higher family may stand for any term. The order is well founded: count the constants of each family,
 * highest families first, and then the variables.
 */
import type { Binder, Constant } from '../../language/lf/constant.js';
import type { Context } from '../../language/lf/context.js';
import { sameHead } from '../../language/lf/equality.js';
import { erase, unifySimple } from '../../language/lf/simple-type.js';
import type { Subordination } from '../../language/lf/subordination.js';
import { resolve } from '../../language/lf/substitution.js';
import { familyOf, pisOf, Tag, type Term } from '../../language/lf/term.js';

/** An object of atomic type. Of the types in `context`, only the families and the shape matter. */
export interface Sized {
  readonly term: Term;
  readonly context: Context;
  readonly family: Constant;
}

export function sameSimpleType(left: Term, right: Term): boolean {
  return unifySimple(erase(left), erase(right));
}

export class SubtermOrder {
  private readonly wildcards = new Set<Context>();

  constructor(
    private readonly subordination: Subordination,
    private readonly binders: readonly Binder[],
    private readonly isParameter: (slot: number) => boolean,
  ) {}

  /** A function is measured by its body. `under` is the family of the constant whose argument it is. */
  open(term: Term, type: Term, context: Context, under?: Constant): Sized {
    for (; type.tag === Tag.Pi; type = type.args[1]) {
      context = context.extend(type.head, type.args[0]);
      if (under && !this.subordination.isSubordinate(under, familyOf(context.type))) this.wildcards.add(context);
      term = term.args[0];
    }
    return { term: resolve(term), context, family: familyOf(type) };
  }

  same(left: Sized, right: Sized): boolean {
    return left.family === right.family && this.similar(left.term, right.term, left.context, right.context, 0);
  }

  smaller(left: Sized, right: Sized): boolean {
    return this.parts(right, left.family)?.some((part) => this.same(left, part) || this.smaller(left, part)) ?? false;
  }

  /** One of these is at least as large as any smaller term of `family`. Undefined if no such list is known. */
  bounds(sized: Sized, family: Constant): Sized[] | undefined {
    const wildcards = this.wildcards.size;
    const parts = this.parts(sized, family);
    return this.wildcards.size === wildcards ? parts : undefined;
  }

  /** The arguments that can contain a term of `family`. Undefined when the head is a variable. */
  private parts({ term, context, family: own }: Sized, family: Constant): Sized[] | undefined {
    const parameter = this.parameterType(term, context, 0);
    const isConstant = term.tag === Tag.Constant && !term.head.theory;
    if (!isConstant && (!parameter || this.isWildcard(term, context, 0))) return undefined;
    const types = isConstant ? term.head.binders.map(({ type }) => type) : pisOf(parameter!).map(({ args }) => args[0]);
    const parts: Sized[] = [];
    for (const [i, type] of types.entries()) {
      if (this.subordination.isSubordinate(family, familyOf(type)))
        parts.push(this.open(term.args[i], type, context, isConstant ? own : undefined));
    }
    return parts;
  }

  /** The type of the head, if it is a parameter and not one of the `depth` variables that both sides bind. */
  private parameterType(term: Term, context: Context, depth: number): Term | undefined {
    if (term.tag === Tag.Bound) return term.index >= depth ? context.at(term.index - depth).type : undefined;
    return term.tag === Tag.Slot && this.isParameter(term.index) ? this.binders[term.index].type : undefined;
  }

  private isWildcard(term: Term, context: Context, depth: number): boolean {
    return term.tag === Tag.Bound && term.index >= depth && this.wildcards.has(context.at(term.index - depth));
  }

  private similar(left: Term, right: Term, leftContext: Context, rightContext: Context, depth: number): boolean {
    left = resolve(left);
    right = resolve(right);
    if ((left === right && left.loose === 0) || this.isWildcard(right, rightContext, depth)) return true;
    const leftParameter = this.parameterType(left, leftContext, depth);
    const rightParameter = this.parameterType(right, rightContext, depth);
    if (leftParameter || rightParameter) {
      if (!leftParameter || !rightParameter || !sameSimpleType(leftParameter, rightParameter)) return false;
    } else if (!sameHead(left, right)) return false;
    if (left.tag === Tag.Lambda) depth++;
    for (let i = 0; i < left.args.length; i++)
      if (!this.similar(left.args[i], right.args[i], leftContext, rightContext, depth)) return false;
    return true;
  }
}
