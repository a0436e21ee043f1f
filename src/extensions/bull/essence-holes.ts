/**
 * Fills a hole from the essence that it must have, as in `<fun x : a => x, fun x : b => _>`. The essence itself must be
 * a term of the hole's type: projections and coercions are not searched for.
 */
import type { Machine } from './machine.js';
import {
  apply,
  bind,
  type Exposed,
  freshFor,
  type HoleUse,
  instantiate,
  type Term,
  type Typed,
  type Variable,
  variable,
} from './term.js';
import { type Unifier, useOf } from './unification.js';

type Renaming = Map<Variable, Variable>;

export class EssenceHoles {
  constructor(
    private readonly machine: Machine,
    private readonly unifier: Unifier,
  ) {}

  /** Walks two terms that must have one essence. Where they differ, the checker will say so. */
  align(first: Term, second: Term): void {
    const [left, right] = [this.machine.whnf(first, 'essence'), this.machine.whnf(second, 'essence')];
    if (left === right) return;
    const [lambda, other] = left.kind === 'lambda' ? [left, right] : [right, left];
    if (left.kind === 'hole') this.fill(left, right);
    else if (right.kind === 'hole') this.fill(right, left);
    else if (lambda.kind === 'lambda') {
      const bound = freshFor(lambda);
      this.align(instantiate(lambda, bound), apply(other, bound));
    } else if (left.kind === 'apply' && right.kind === 'apply')
      for (const index of [0, 1]) this.align(left.parts[index], right.parts[index]);
  }

  private fill({ hole, parts }: HoleUse, essence: Exposed): void {
    const renaming: Renaming = new Map();
    for (const [index, part] of parts.entries()) {
      const argument = this.machine.whnf(part, 'essence');
      if (argument.kind === 'variable') renaming.set(argument, hole.scope[index]);
    }
    const term = this.check(essence, hole.type, renaming);
    if (term) this.agree(useOf(hole), term);
  }

  private agree(left: Term, right: Term): boolean {
    let agrees = true;
    this.unifier.unify(left, right, () => (agrees = false));
    return agrees;
  }

  private check(essence: Term, type: Term, renaming: Renaming): Term | undefined {
    const form = this.machine.whnf(essence, 'essence');
    if (form.kind !== 'lambda') {
      const found = this.infer(form, renaming);
      return found && this.agree(found.type, type) ? found.term : undefined;
    }
    const product = this.machine.whnf(type);
    if (product.kind !== 'product') return undefined;
    const bound = variable(form.variable.name, product.domain);
    const body = this.check(instantiate(form, bound), instantiate(product, bound), renaming.set(bound, bound));
    return body && bind('lambda', bound, body, product.isRelevant);
  }

  private infer(essence: Term, renaming: Renaming): Typed | undefined {
    const form = this.machine.whnf(essence, 'essence');
    if (form.kind === 'constant' || form.kind === 'variable') {
      const term = form.kind === 'constant' ? form : renaming.get(form);
      return term && { term, type: term.type };
    }
    if (form.kind !== 'apply') return undefined;
    const head = this.infer(form.parts[0], renaming);
    const product = head && this.machine.whnf(head.type);
    if (!head || product?.kind !== 'product' || product.isRelevant) return undefined;
    const argument = this.check(form.parts[1], product.domain, renaming);
    return argument && { term: apply(head.term, argument), type: instantiate(product, argument) };
  }
}
