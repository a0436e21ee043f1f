/** The `(a X _ Y)` of `%worlds`, `%terminates` and their like, and the orders that are written over them. */
import { Problem } from '../language/diagnostics/problem.js';
import type { Range, Source } from '../language/diagnostics/source.js';
import type { Constant } from '../language/lf/constant.js';
import type { Signature } from '../language/lf/signature.js';
import type { CallPattern, Name, OrderExpression } from '../language/syntax/surface.js';
import type { Order } from './evidence.js';

interface Argument {
  /** Which of the patterns has it. */
  readonly pattern: number;
  readonly position: number;
}

export function requireArity(family: Constant, given: number, range: Range, source: Source): void {
  const wanted = family.binders.length - family.implicit;
  if (given === wanted) return;
  const message = `${family.name} takes ${wanted} argument${wanted === 1 ? '' : 's'}, but ${given} ${given === 1 ? 'is' : 'are'} written here`;
  throw new Problem('name/bad-call-pattern', message, source.span(range));
}

/** The analyses read a family's clauses, and a constraint domain's families have proofs that are no clauses. */
export function requireOwnFamily(family: Constant, range: Range, source: Source): void {
  if (!family.primitive) return;
  const message = `${family.name} belongs to a constraint domain, so nothing can be declared about it`;
  throw new Problem('domain/claim', message, source.span(range));
}

export function familiesOf(patterns: readonly CallPattern[], signature: Signature, source: Source): Constant[] {
  const families: Constant[] = [];
  for (const pattern of patterns) {
    const family = signature.resolveFamily(pattern.family, source);
    requireOwnFamily(family, pattern, source);
    if (!pattern.isNameOnly) requireArity(family, pattern.args.length, pattern, source);
    families.push(family);
  }
  return families;
}

export class CallPatterns {
  /** Each once. If a family has several patterns, its last counts. */
  readonly families: readonly Constant[];
  private readonly written: readonly Constant[];
  private readonly variables = new Map<string, Argument>();

  constructor(
    patterns: readonly CallPattern[],
    signature: Signature,
    private readonly source: Source,
  ) {
    this.written = familiesOf(patterns, signature, source);
    this.families = this.written.filter((family, pattern) => this.written.lastIndexOf(family) === pattern);
    for (const [pattern, family] of this.written.entries()) {
      for (const [i, arg] of patterns[pattern].args.entries()) {
        if (!arg) continue;
        if (this.variables.has(arg.name))
          throw new Problem('name/bad-call-pattern', `${arg.name} names two arguments`, source.span(arg));
        this.variables.set(arg.name, { pattern, position: family.implicit + i });
      }
    }
  }

  /** The order for each family. `vet` sees each argument that it mentions. */
  orders(expression: OrderExpression, vet?: (family: Constant, position: number, name: Name) => void): Order[] {
    if (expression.kind !== 'argument') {
      const parts = expression.parts.map((part) => this.orders(part, vet));
      return this.families.map((_, pattern) => ({ kind: expression.kind, parts: parts.map((part) => part[pattern]) }));
    }
    const orders = new Array<Order | undefined>(this.written.length).fill(undefined);
    for (const name of expression.names) {
      const argument = this.variables.get(name.name);
      if (!argument) throw this.invalid(`${name.name} is not an argument in the call patterns`, name);
      const { pattern, position } = argument;
      if (orders[pattern]) throw this.invalid(`this names two arguments of ${this.written[pattern].name}`, expression);
      vet?.(this.written[pattern], position, name);
      orders[pattern] = { kind: 'argument', position };
    }
    const lacking = orders.indexOf(undefined);
    if (lacking >= 0)
      throw this.invalid(
        `this must name one argument of each family, and has none of ${this.written[lacking].name}`,
        expression,
      );
    return this.families.map((family) => orders[this.written.lastIndexOf(family)]!);
  }

  private invalid(message: string, range: Range): Problem {
    return new Problem('termination/invalid-order', message, this.source.span(range));
  }
}
