/**
 * The subterm order, with all parameters counted as equal. A variable that is bound directly under a constant of a
 * strictly higher family may stand for any term. Up to instances, so may each parameter of a family strictly below that
 * of the larger term. docs/certificates.md defines both orders, and shows that they are well founded.
 * Nothing is below a term of a family that is not well-founded.
 */
import { mapped } from '../../language/lf/arrays.js';
import type { Binder, Constant } from '../../language/lf/constant.js';
import type { Context } from '../../language/lf/context.js';
import { equal, sameHead } from '../../language/lf/equality.js';
import { isWellFounded, recursionOf } from '../../language/lf/recursion.js';
import { erase, unifySimple } from '../../language/lf/simple-type.js';
import type { Subordination } from '../../language/lf/subordination.js';
import type { Meta } from '../../language/lf/meta.js';
import { resolve } from '../../language/lf/substitution.js';
import { familyOf, mapTerms, pisOf, Tag, type Term, withArgs } from '../../language/lf/term.js';

/** An object of atomic type. Of the types in `context`, only the families and the shape matter. */
export interface Sized {
  readonly term: Term;
  readonly context: Context;
  readonly family: Constant;
}

export interface Comparison<Side = Sized> {
  readonly left: Side;
  readonly right: Side;
  readonly strict: boolean;
  /** Whether it is meant up to instances. */
  readonly loose?: boolean;
}

/** An argument, before its variables are opened. */
interface Part {
  readonly term: Term;
  readonly type: Term;
}

/** A variable of the clause: its slot, or its unknown once an equation is assumed. */
export type Variable = number | Meta;

function headVariable(term: Term): Variable | undefined {
  return term.tag === Tag.Slot ? term.index : term.tag === Tag.Meta ? term.head : undefined;
}

export function sameSimpleType(left: Term, right: Term): boolean {
  return unifySimple(erase(left), erase(right));
}

export class SubtermOrder {
  /** The variables that arguments bind, and whether each may stand for any term. */
  private readonly wildcards = new Map<Context, boolean>();
  /** Variables with the terms that they are the same as, in the case that is being considered. */
  readonly aliases = new Map<Variable, Term>();

  constructor(
    private readonly subordination: Subordination,
    private readonly binders: readonly Binder[],
    private readonly isParameter: (slot: number) => boolean,
  ) {}

  /** A function is measured by its body. `under` is the family of the term whose argument it is. */
  open(term: Term, type: Term, context: Context, under?: Constant): Sized {
    for (; type.tag === Tag.Pi; type = type.args[1]) {
      context = context.extend(type.head, type.args[0]);
      if (under) this.wildcards.set(context, !this.subordination.isSubordinate(under, familyOf(context.type)));
      term = term.args[0];
    }
    return { term, context, family: familyOf(type) };
  }

  /** `known` with `right` as its right side, if that is plainly no smaller: if allowed, `loosely` so. */
  extend(known: Comparison, right: Sized, loosely: boolean | undefined): Comparison | undefined {
    for (const whole of loosely ? [undefined, right.family] : [undefined]) {
      const gap = this.smaller(known.right, right, whole);
      if (gap || this.same(known.right, right, whole))
        return { left: known.left, right, strict: known.strict || gap, loose: known.loose || whole !== undefined };
    }
    return undefined;
  }

  /** If the comparison is strict, one of these holds. Undefined if no such list is known. */
  bounds({ left, right, loose }: Comparison): Comparison[] | undefined {
    const { subordination } = this;
    const isLower = (type: Term): boolean => !subordination.isSubordinate(right.family, familyOf(type));
    const isConstant = this.resolve(right.term).tag === Tag.Constant;
    const parts = this.parts(right);
    if (!parts || !isWellFounded(right.family)) return undefined;
    const bounds: Comparison[] = [];
    for (const { term, type } of parts) {
      if (!subordination.isSubordinate(left.family, familyOf(type))) continue;
      const isLoose = loose || (isConstant && pisOf(type).some(({ args }) => isLower(args[0])));
      // In an argument of a lower family, an instance of the whole may have replaced anything.
      if (isLoose && isLower(type)) return undefined;
      bounds.push({ left, right: this.open(term, type, right.context), strict: false, loose: isLoose });
    }
    return bounds;
  }

  /** Whether its head stays, whatever the variables of the clause stand for. */
  isRigid(sized: Sized): boolean {
    return this.parts(sized) !== undefined;
  }

  /** The pairs of arguments of two rigid terms. Undefined if their heads differ. */
  pairs(left: Sized, right: Sized): [Sized, Sized][] | undefined {
    if (!this.similarHeads(this.resolve(left.term), this.resolve(right.term), left.context, right.context, 0))
      return undefined;
    const [lowers, uppers] = [left, right].map((side) =>
      this.parts(side)!.map(({ term, type }) => this.open(term, type, side.context)),
    );
    return lowers.map((lower, i) => [lower, uppers[i]]);
  }

  /** The variable that `sized` is, if `value` can stand for it. An `exact` value has no variable and no parameter. */
  aliasFor(sized: Sized, value: Sized, exact: boolean): Variable | undefined {
    const term = this.resolve(sized.term);
    const variable = term.args.length === 0 && !this.isRigid(sized) ? headVariable(term) : undefined;
    const seen = new Set<Term>();
    const isObstacle = (part: Term): boolean => {
      if (seen.has(part)) return false;
      seen.add(part);
      const resolved = this.resolve(part);
      const other = headVariable(resolved);
      return (other !== undefined && (exact || other === variable)) || resolved.args.some(isObstacle);
    };
    return variable === undefined || value.term.loose > 0 || isObstacle(value.term) ? undefined : variable;
  }

  /** `term` with the aliases in place of their variables. */
  withAliases(term: Term): Term {
    if (this.aliases.size === 0) return term;
    term = this.resolve(term);
    return withArgs(
      term,
      mapTerms(term.args, (arg) => this.withAliases(arg)),
    );
  }

  private resolve(term: Term): Term {
    term = resolve(term);
    const variable = this.aliases.size > 0 ? headVariable(term) : undefined;
    const alias = variable === undefined ? undefined : this.aliases.get(variable);
    return alias ? this.resolve(alias) : term;
  }

  /** With the family of the `whole` term that `right` lies in, the comparison is up to instances. */
  private same(left: Sized, right: Sized, whole: Constant | undefined): boolean {
    return left.family === right.family && this.similar(left.term, right.term, left.context, right.context, 0, whole);
  }

  private smaller(left: Sized, right: Sized, whole: Constant | undefined): boolean {
    if (!isWellFounded(right.family)) return false;
    const under = whole || this.resolve(right.term).tag === Tag.Constant ? right.family : undefined;
    for (const { term, type } of this.parts(right) ?? []) {
      if (!this.subordination.isSubordinate(left.family, familyOf(type))) continue;
      const part = this.open(term, type, right.context, under);
      if (this.same(left, part, whole) || this.smaller(left, part, whole)) return true;
    }
    return false;
  }

  /** Undefined when the head is a variable of the clause, a recursion constant, or an operator of a constraint domain. */
  private parts(sized: Sized): Part[] | undefined {
    const term = this.resolve(sized.term);
    if (term.tag === Tag.Constant)
      return term.head.theory || term.head.recursion
        ? undefined
        : mapped(term.args, (arg, i) => ({ term: arg, type: term.head.binders[i].type }));
    const parameter = this.parameterType(term, sized.context, 0);
    return parameter && mapped(pisOf(parameter), ({ args }, i) => ({ term: term.args[i], type: args[0] }));
  }

  /** The type of the head, if it is a parameter and not one of the `depth` variables that both sides bind. */
  private parameterType(term: Term, context: Context, depth: number): Term | undefined {
    if (term.tag === Tag.Bound) return term.index >= depth ? context.at(term.index - depth).type : undefined;
    return term.tag === Tag.Slot && this.isParameter(term.index) ? this.binders[term.index].type : undefined;
  }

  /** The order would allow a parameter of the world too, but no claim about a function needs that. */
  private isWildcard(term: Term, context: Context, depth: number, whole: Constant | undefined): boolean {
    if (term.tag !== Tag.Bound || term.index < depth) return false;
    const entry = context.at(term.index - depth);
    return this.wildcards.get(entry) ?? (!!whole && !this.subordination.isSubordinate(whole, familyOf(entry.type)));
  }

  private similarHeads(left: Term, right: Term, leftContext: Context, rightContext: Context, depth: number): boolean {
    const leftParameter = this.parameterType(left, leftContext, depth);
    const rightParameter = this.parameterType(right, rightContext, depth);
    if (leftParameter && rightParameter) return sameSimpleType(leftParameter, rightParameter);
    return !leftParameter && !rightParameter && sameHead(left, right);
  }

  private similar(
    left: Term,
    right: Term,
    leftContext: Context,
    rightContext: Context,
    depth: number,
    whole: Constant | undefined,
  ): boolean {
    left = this.resolve(left);
    right = this.resolve(right);
    if ((left === right && left.loose === 0) || this.isWildcard(right, rightContext, depth, whole)) return true;
    if ((recursionOf(left) ?? recursionOf(right)) && left.loose + right.loose === 0) return equal(left, right);
    if (!this.similarHeads(left, right, leftContext, rightContext, depth)) return false;
    if (left.tag === Tag.Lambda) depth++;
    for (let i = 0; i < left.args.length; i++)
      if (!this.similar(left.args[i], right.args[i], leftContext, rightContext, depth, whole)) return false;
    return true;
  }
}
