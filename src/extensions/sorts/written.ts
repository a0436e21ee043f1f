/** Refinement checking: a written sort must have the shape and the indices of the type that it refines. */
import { Problem } from '../../language/diagnostics/problem.js';
import type { Range, Source } from '../../language/diagnostics/source.js';
import type { Scheme } from '../../language/lf/constant.js';
import { Context } from '../../language/lf/context.js';
import { Printer } from '../../language/lf/printer.js';
import { familyOf, Tag, targetOf, type Term } from '../../language/lf/term.js';
import type { Binding, Expression, SortExpression } from '../../language/syntax/surface.js';
import { Erasure } from './erasure.js';
import { IndexMatcher, type WrittenType } from './indices.js';
import { piShape, type Shape, TOP_SHAPE } from './shape.js';
import type { SortStore } from './store.js';

/** Follows a written sort or class along a type or kind, which may have unknowns. It compares no indices. */
export class ShapeReader {
  readonly erasure: Erasure;
  /** The erasures of the parts that it has read, each with the type that it must be. */
  readonly writtenTypes: WrittenType[] = [];

  constructor(
    private readonly store: SortStore,
    private readonly source: Source,
  ) {
    this.erasure = new Erasure(store);
  }

  read(written: SortExpression, type: Term, context: Context = Context.EMPTY): Shape {
    const isKind = targetOf(type).tag === Tag.Type;
    const fault = (message: string): Problem => this.fault(message, written, type, context);
    if (written.kind === 'intersection')
      return { kind: 'intersection', parts: written.parts.map((part) => this.read(part, type, context)) };
    if (written.kind === 'arrow' || written.kind === 'pi') {
      if (type.tag !== Tag.Pi) throw fault(`this ${isKind ? 'class' : 'sort'} takes an argument too many`);
      const [domainType, bodyType] = type.args;
      const [domain, name, body] =
        written.kind === 'pi'
          ? [this.binding(written.binding, domainType, context), written.binding.name, written.body]
          : [this.read(written.domain, domainType, context), undefined, written.codomain];
      return { kind: 'pi', domain, body: this.read(body, bodyType, context.extend(name, domainType)) };
    }
    if (isKind !== (written.kind === 'class'))
      throw fault(isKind ? 'each conjunct of a class must end in `sort`' : 'only a class ends in `sort`');
    if (written.kind === 'top') return TOP_SHAPE;
    if (written.kind === 'class' && type.tag === Tag.Pi) throw fault('this class lacks an argument');
    if (written.kind !== 'atomic') return { kind: written.kind };
    const family = this.store.named(written.head.name);
    if (family && type.tag === Tag.Pi) throw fault(`${family.name} is atomic, but a function sort is needed here`);
    if (family && family.refines !== familyOf(type))
      throw fault(`${family.name} refines ${family.refines.name}, but a sort of ${familyOf(type).name} is needed here`);
    this.note(this.erasure.sort(written), type, context);
    return family ? { kind: 'atomic', family, range: written, args: written.args } : TOP_SHAPE;
  }

  private binding(binding: Binding, type: Term, context: Context): Shape {
    if (binding.sort) return this.read(binding.sort, type, context);
    if (!binding.type) return { kind: 'omitted' };
    this.note(this.erasure.term(binding.type), type, context);
    return TOP_SHAPE;
  }

  private note(expression: Expression, type: Term, context: Context): void {
    this.writtenTypes.push({ expression, type, context });
  }

  private fault(message: string, range: Range, type: Term, context: Context): Problem {
    const notes = [`It must refine: ${new Printer(this.store.signature).term(type, context)}`];
    return new Problem('sort/not-a-refinement', message, this.source.span(range), { notes });
  }
}

function outermostConjuncts(written: SortExpression): SortExpression[] {
  return written.kind === 'intersection' ? written.parts.flatMap(outermostConjuncts) : [written];
}

/** A shape for each outermost conjunct, with the `implicit` binders of `scheme` in front. */
export function readShapes(
  written: SortExpression,
  scheme: Scheme & { readonly implicit: number },
  store: SortStore,
  source: Source,
): Shape[] {
  return outermostConjuncts(written).map((conjunct) => {
    const reader = new ShapeReader(store, source);
    const matcher = new IndexMatcher(scheme, store.signature, source);
    const body = reader.read(conjunct, matcher.explicitType);
    matcher.match(reader.writtenTypes.splice(0));
    const fixed = matcher.variables.map((): Shape[] => []);
    // The list grows if one of these sorts has a sorted variable of its own.
    for (const { term, sort } of reader.erasure.sortedVariables) {
      const slot = matcher.slotOf(term);
      fixed[slot].push(reader.read(sort, matcher.variables[slot].type));
      matcher.match(reader.writtenTypes.splice(0));
    }
    const domains = fixed.map((parts): Shape =>
      parts.length > 0 ? { kind: 'intersection', parts } : { kind: 'omitted' },
    );
    return piShape(domains, body);
  });
}
