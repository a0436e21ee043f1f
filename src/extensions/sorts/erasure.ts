/** From written sorts to the written types that they refine. */
import { Blocked, Problem } from '../../language/diagnostics/problem.js';
import type { Source } from '../../language/diagnostics/source.js';
import { FailedName, ResolvedName } from '../../language/lf/signature.js';
import type { Binding, Expression, Identifier, Name, SortExpression } from '../../language/syntax/surface.js';
import { SortFamily } from './sort.js';
import type { SortStore } from './store.js';

/** `(X :: S)` */
export type SortedVariable = Expression & { readonly kind: 'sorted' };

export function resolveSort(name: Name, { signature }: SortStore, source: Source): SortFamily {
  const meaning = signature.lookUp(name.name);
  if (meaning instanceof SortFamily) return meaning;
  if (meaning instanceof FailedName) throw new Blocked();
  signature.resolve(name, source);
  throw new Problem('name/wrong-sort', `${name.name} is not a sort, but a sort is needed here`, source.span(name));
}

export class Erasure {
  /** Those that it has met in arguments, in order. Those within their sorts are not among them. */
  readonly sortedVariables: SortedVariable[] = [];

  constructor(private readonly store: SortStore) {}

  /** An intersection is erased by its first part that says anything. */
  sort(written: SortExpression): Expression {
    const { start, end } = written;
    switch (written.kind) {
      case 'atomic': {
        const head = this.head(written.head);
        const args = written.args.map((arg) => this.term(arg));
        return args.length === 0 ? head : { kind: 'apply', head, args, start, end };
      }
      case 'arrow':
        return { ...written, domain: this.sort(written.domain), codomain: this.sort(written.codomain) };
      case 'pi':
        return { ...written, binding: this.binding(written.binding), body: this.sort(written.body) };
      case 'intersection':
        return this.sort(written.parts.find(({ kind }) => kind !== 'top' && kind !== 'omitted') ?? written.parts[0]);
      default:
        return { kind: written.kind === 'class' ? 'type' : 'hole', start, end };
    }
  }

  binding({ sort, ...binding }: Binding): Binding {
    return { ...binding, type: sort ? this.sort(sort) : binding.type && this.term(binding.type) };
  }

  /** With `X` for each `(X :: S)`. */
  term(expression: Expression): Expression {
    switch (expression.kind) {
      case 'sorted':
        this.sortedVariables.push(expression);
        return expression.term;
      case 'apply':
        return { ...expression, head: this.term(expression.head), args: expression.args.map((arg) => this.term(arg)) };
      case 'arrow':
        return { ...expression, domain: this.term(expression.domain), codomain: this.term(expression.codomain) };
      case 'pi':
      case 'lambda': {
        const { binding, body } = expression;
        const type = binding.type && this.term(binding.type);
        return { ...expression, binding: { ...binding, type }, body: this.term(body) };
      }
      case 'ascription':
        return { ...expression, term: this.term(expression.term), type: this.term(expression.type) };
      default:
        return expression;
    }
  }

  /** A sort stands for its family, even if that is shadowed. */
  head(name: Name): Identifier {
    const sort = this.store.named(name.name);
    const identifier = { kind: 'identifier', name: name.name, upperCase: false } as const;
    return Object.assign(sort ? new ResolvedName(sort.refines, name) : { ...name }, identifier);
  }
}
