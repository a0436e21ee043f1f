/** A goal is parsed as a type. This reads the sorts in it, and gives the goal that plain search sees. */
import type { Source } from '../../../language/diagnostics/source.js';
import type { Term } from '../../../language/lf/term.js';
import type { Expression, SortExpression } from '../../../language/syntax/surface.js';
import { Erasure } from '../erasure.js';
import { type Shape, TOP_SHAPE } from '../shape.js';
import type { SortStore } from '../store.js';
import { ShapeReader } from '../written.js';

function asSort(goal: Expression): SortExpression {
  const { start, end } = goal;
  if (goal.kind === 'arrow') return { ...goal, domain: asSort(goal.domain), codomain: asSort(goal.codomain) };
  if (goal.kind === 'pi') return { kind: 'pi', binding: goal.binding, body: asSort(goal.body), start, end };
  const [head, args] = goal.kind === 'apply' ? [goal.head, goal.args] : [goal, []];
  return head.kind === 'identifier' ? { kind: 'atomic', head, args, start, end } : { kind: 'top', start, end };
}

/** In a goal, a sort that is left out is `#`. */
function completed(shape: Shape): Shape {
  if (shape.kind === 'pi') return { kind: 'pi', domain: completed(shape.domain), body: completed(shape.body) };
  if (shape.kind === 'intersection') return { kind: 'intersection', parts: shape.parts.map(completed) };
  return shape.kind === 'omitted' ? TOP_SHAPE : shape;
}

/** Assumes that `type` was reconstructed from the erasure of `written`, so that their indices agree. */
export function shapeOf(written: SortExpression, type: Term, store: SortStore, source: Source): Shape {
  return completed(new ShapeReader(store, source).read(written, type));
}

export function shapeOfGoal(goal: Expression, type: Term, store: SortStore, source: Source): Shape {
  return shapeOf(asSort(goal), type, store, source);
}

export class GoalErasure extends Erasure {
  /** Whether it has met the name of a sort, `{x::S}` or `(X :: S)`. */
  hasSorts = false;

  constructor(private readonly sorts: SortStore) {
    super(sorts);
  }

  goal(goal: Expression): Expression {
    switch (goal.kind) {
      case 'arrow':
        return { ...goal, domain: this.goal(goal.domain), codomain: this.goal(goal.codomain) };
      case 'pi':
        this.hasSorts ||= goal.binding.sort !== undefined;
        return { ...goal, binding: this.binding(goal.binding), body: this.goal(goal.body) };
      case 'apply':
        return { ...goal, head: this.goal(goal.head), args: goal.args.map((arg) => this.term(arg)) };
      case 'identifier':
        if (!this.sorts.named(goal.name)) return goal;
        this.hasSorts = true;
        return this.head(goal);
      default:
        return this.term(goal);
    }
  }

  /** `(X :: S)` tells the type of `X` too. */
  override term(expression: Expression): Expression {
    const erased = super.term(expression);
    if (expression.kind !== 'sorted') return erased;
    this.hasSorts = true;
    const { sort, start, end } = expression;
    return (sort.kind === 'intersection' ? sort.parts : [sort]).reduce<Expression>(
      (term, part) => ({ kind: 'ascription', term, type: this.sort(part), start, end }),
      erased,
    );
  }
}
