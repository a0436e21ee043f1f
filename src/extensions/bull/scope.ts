/** The local variables around a point of a term, and the holes that are made there. */
import type { Span } from '../../language/diagnostics/source.js';
import type { Machine } from './machine.js';
import { NAMELESS } from './syntax.js';
import { type Term, type Variable, withoutLocal } from './term.js';
import { useOf } from './unification.js';

export class Scope {
  private readonly open: Variable[] = [];
  private readonly byName = new Map<string, Variable | undefined>();

  constructor(private readonly machine: Machine) {}

  get names(): string[] {
    return this.open.map(({ name }) => name);
  }

  lookup(name: string): Variable | undefined {
    return this.byName.get(name);
  }

  under<Result>(bound: Variable, work: () => Result): Result {
    if (bound.name === NAMELESS) return work();
    const shadowed = this.byName.get(bound.name);
    this.byName.set(bound.name, bound);
    this.open.push(bound);
    const result = work();
    this.open.pop();
    this.byName.set(bound.name, shadowed);
    return result;
  }

  hole(type: Term, span: Span, role: string): Term {
    const { open } = this;
    this.machine.spend(open.length);
    const scope = open.filter(({ value }) => !value);
    const closed = open.reduceRight((inner, local) => (local.value ? withoutLocal(inner, local) : inner), type);
    return useOf({ scope, pruned: new Set(), type: closed, span, role, solution: undefined });
  }
}
