/**
 * Compares the indices of a written sort with those of a constant's type, up to `_`, η and the names of variables.
 * A sort takes its indices from the type, so this only guards against a declaration that says something else.
 */
import { Problem } from '../../language/diagnostics/problem.js';
import type { Source } from '../../language/diagnostics/source.js';
import { Approximation } from '../../language/elaborate/approximate.js';
import { denotation, type FreeVariable } from '../../language/elaborate/draft.js';
import { Reconstruction, type Typed } from '../../language/elaborate/exact.js';
import type { Scheme } from '../../language/lf/constant.js';
import { Context } from '../../language/lf/context.js';
import { equal } from '../../language/lf/equality.js';
import { freshMeta } from '../../language/lf/meta.js';
import { Printer } from '../../language/lf/printer.js';
import { closeType } from '../../language/lf/scheme.js';
import type { Signature } from '../../language/lf/signature.js';
import { erase, Simple, type SimpleType, solved, unifySimple } from '../../language/lf/simple-type.js';
import { resolve, substitute } from '../../language/lf/substitution.js';
import { bodyOf, type MetaRoot, type Term, TYPE } from '../../language/lf/term.js';
import type { Expression, Identifier } from '../../language/syntax/surface.js';

/** `expression` must be `type`. The `context` has the names that were written. */
export interface WrittenType {
  readonly expression: Expression;
  readonly type: Term;
  readonly context: Context;
}

function asFunction({ expression, context }: WrittenType): Expression {
  const { start, end } = expression;
  return context
    .entries()
    .reduceRight<Expression>(
      (body, { name }) => ({ kind: 'lambda', binding: { name, type: undefined, start, end }, body, start, end }),
      expression,
    );
}

function isOpen(type: SimpleType): boolean {
  const { form, domain, codomain } = solved(type);
  return form === Simple.Unknown || (form === Simple.Arrow && (isOpen(domain!) || isOpen(codomain!)));
}

function hasHeadOf(root: Term, variable: Term): boolean {
  return resolve(root).head === resolve(bodyOf(variable)).head;
}

export class IndexMatcher {
  /** A rigid unknown for each implicit binder. */
  readonly variables: Typed[] = [];
  /** What follows the implicit binders, over `variables`. */
  readonly explicitType: Term;
  private readonly approximation: Approximation;
  private readonly reconstruction: Reconstruction;
  private readonly slots = new Map<string, number>();

  constructor(
    private readonly scheme: Scheme & { readonly implicit: number },
    private readonly signature: Signature,
    private readonly source: Source,
  ) {
    this.approximation = new Approximation(signature, source);
    this.reconstruction = new Reconstruction(signature, source, true);
    let rest = closeType(scheme);
    for (const { name } of scheme.binders.slice(0, scheme.implicit)) {
      const [type, body] = rest.args;
      const term = freshMeta(Context.EMPTY, type);
      Object.assign((bodyOf(term) as MetaRoot).head, { rigid: true, name });
      this.variables.push({ term, type });
      rest = substitute(body, [term]);
    }
    this.explicitType = rest;
  }

  match(writtenTypes: readonly WrittenType[]): void {
    const { approximation, reconstruction } = this;
    const drafts = writtenTypes.map((written) => {
      const draft = approximation.term(asFunction(written), erase(written.context.quantify(TYPE)));
      const denoted = denotation(draft);
      if (!denoted || !unifySimple(denoted, erase(written.type))) throw this.differs(written);
      return draft;
    });
    for (const { name, simple } of approximation.freeVariables.values()) {
      const namesake = this.variables.find((_, slot) => this.scheme.binders[slot].name === name);
      if (namesake && isOpen(simple)) unifySimple(simple, erase(namesake.type));
    }
    for (const [i, written] of writtenTypes.entries()) {
      const { context, type } = written;
      const found = reconstruction.check(drafts[i], Context.EMPTY, context.quantify(TYPE));
      if (!reconstruction.unifier.unify(found, context.abstract(type))) throw this.differs(written);
    }
    while (this.imitate());
    for (const variable of approximation.freeVariables.values()) this.identify(variable);
  }

  /** The implicit binder that a free variable names. */
  slotOf(identifier: Identifier): number {
    const variable = this.approximation.freeVariables.get(identifier.name);
    if (variable) return this.slots.get(variable.name)!;
    const message = `${identifier.name} is not a free variable, so it cannot be given a sort here`;
    throw new Problem('sort/misplaced', message, this.source.span(identifier));
  }

  /** `F M = G N` is outside the pattern fragment, but a written `F` can only be another name for `G`. */
  private imitate(): boolean {
    const { unifier } = this.reconstruction;
    for (const { left, right } of unifier.unsolved()) {
      for (const [own, other] of [
        [left, right],
        [right, left],
      ]) {
        const meant = this.variables.find(({ term }) => hasHeadOf(other, term));
        const variable = [...this.approximation.freeVariables.values()].find(
          ({ exact }) =>
            exact && hasHeadOf(own, exact.term) && !this.variables.some(({ term }) => hasHeadOf(own, term)),
        );
        if (!meant || !variable) continue;
        const { term, type } = variable.exact!;
        const isSame = unifySimple(variable.simple, erase(meant.type)) && unifier.unify(type, meant.type);
        if (!isSame || !unifier.unify(term, meant.term)) throw this.notAVariable(variable);
        if (equal(term, meant.term)) return true;
      }
    }
    return false;
  }

  private identify(variable: FreeVariable): void {
    const { name, exact, range } = variable;
    const slot = this.variables.findIndex(({ term }) => equal(exact!.term, term));
    if (slot < 0) throw this.notAVariable(variable);
    const [other] = [...this.slots].find(([known, taken]) => taken === slot && known !== name) ?? [];
    if (other) throw this.fault(`${other} and ${name} stand where the type has one variable`, range);
    this.slots.set(name, slot);
  }

  private notAVariable({ name, range }: FreeVariable): Problem {
    return this.fault(`${name} does not stand for one of the variables of the type`, range);
  }

  private differs({ expression, type, context }: WrittenType): Problem {
    return this.fault('this differs from the type that it must refine', expression, type, context);
  }

  private fault(message: string, range: FreeVariable['range'], type = this.explicitType, context?: Context): Problem {
    const notes = [`It must refine: ${new Printer(this.signature).term(type, context)}`];
    return new Problem('sort/not-a-refinement', message, this.source.span(range), { notes });
  }
}
