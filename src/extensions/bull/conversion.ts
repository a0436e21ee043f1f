/** Equality up to reduction and η. It solves no hole. */
import { Blocked } from '../../language/diagnostics/problem.js';
import type { Machine, Reading } from './machine.js';
import { apply, BROKEN, type Exposed, freshFor, instantiate, isBinder, isCompound, type Term } from './term.js';

/** As `whnf`, but throws `Blocked` if the answer rests on a command that failed. */
export function knownForm(machine: Machine, term: Term, reading: Reading = 'term'): Exposed {
  const form = machine.whnf(term, reading);
  if (form === BROKEN) throw new Blocked();
  return form;
}

export function isConvertible(machine: Machine, first: Term, second: Term, reading: Reading = 'term'): boolean {
  const same = (one: Term, other: Term): boolean => isConvertible(machine, one, other, reading);
  if (machine.view(first, reading) === machine.view(second, reading)) return true;
  const [left, right] = [knownForm(machine, first, reading), knownForm(machine, second, reading)];
  if (left === right) return true;
  if (isBinder(left) && isBinder(right) && left.kind === right.kind) {
    const isUntyped = reading === 'essence' && left.kind === 'lambda';
    if (!isUntyped && (left.isRelevant !== right.isRelevant || !same(left.domain, right.domain))) return false;
    const bound = freshFor(left);
    return same(instantiate(left, bound), instantiate(right, bound));
  }
  // A relevant lambda has no η, which would change its essence.
  const [lambda, other] = left.kind === 'lambda' ? [left, right] : [right, left];
  if (lambda.kind === 'lambda' && (reading === 'essence' || !lambda.isRelevant)) {
    const bound = freshFor(lambda);
    return same(instantiate(lambda, bound), apply(other, bound));
  }
  if (left.kind === 'hole' && right.kind === 'hole' && left.hole === right.hole)
    return left.parts.every((part, index) => left.hole.pruned.has(index) || same(part, right.parts[index]));
  if (!isCompound(left) || !isCompound(right) || left.kind !== right.kind) return false;
  return left.parts.every((part, index) => same(part, right.parts[index]));
}
