/** Reconstructs a declaration once more, and keeps the type of each name and hole in it. */
import { Blocked, Problem } from '../../language/diagnostics/problem.js';
import type { Range } from '../../language/diagnostics/source.js';
import { Approximation, unknownSimple } from '../../language/elaborate/approximate.js';
import { denotation, type Draft } from '../../language/elaborate/draft.js';
import { reconstruct, Reconstruction, type Typed } from '../../language/elaborate/exact.js';
import { Constant } from '../../language/lf/constant.js';
import { Context } from '../../language/lf/context.js';
import { type Term, TYPE } from '../../language/lf/term.js';
import type { Binding, Declaration, Expression } from '../../language/syntax/surface.js';
import type { Reading } from './reading.js';

/** `term` and `type` live in `context`, and may mention unknowns that were solved later. */
export interface Typing extends Typed {
  readonly context: Context;
}

/** Records what it finds, also when it fails further on. */
export class ObservedReconstruction extends Reconstruction {
  readonly typings = new Map<Draft, Typing>();
  /** The context of each part that was entered. */
  readonly contexts = new Map<Draft, Context>();
  /** The declaration's own type, once it is complete. */
  whole: Term | undefined = undefined;

  override classifier(draft: Draft, context: Context = Context.EMPTY): Term {
    this.contexts.set(draft, context);
    const term = super.classifier(draft, context);
    this.typings.set(draft, { term, type: TYPE, context });
    return term;
  }

  override check(draft: Draft, context: Context, expected: Term): Term {
    this.contexts.set(draft, context);
    const term = super.check(draft, context, expected);
    this.typings.set(draft, { term, type: expected, context });
    return term;
  }

  override infer(draft: Draft, context: Context): Typed {
    this.contexts.set(draft, context);
    const typed = super.infer(draft, context);
    this.typings.set(draft, { ...typed, context });
    return typed;
  }
}

/** A part of a declaration that is reconstructed by itself. */
interface Unit {
  readonly type: Expression | undefined;
  readonly value?: Expression;
  readonly isQuery?: boolean;
}

function telescope(bindings: readonly Binding[], { start, end }: Range, target?: Expression): Unit {
  const bind = (body: Expression, binding: Binding): Expression => ({ kind: 'pi', binding, body, start, end });
  return { type: bindings.reduceRight(bind, target ?? { kind: 'type', start: end, end }) };
}

function unitsOf(declaration: Declaration): Unit[] {
  switch (declaration.kind) {
    case 'constant':
    case 'definition':
      return [declaration];
    case 'block':
      return [telescope([...declaration.some, ...declaration.entries], declaration)];
    case 'theorem':
      return [
        ...declaration.contexts.map(({ some, entries }) => telescope([...some, ...entries], declaration)),
        telescope(
          [...declaration.implicit, ...declaration.forall, ...declaration.implicitExists, ...declaration.exists],
          declaration,
        ),
      ];
    case 'mode':
    case 'unique':
    case 'covers':
      return declaration.modes.flatMap((mode) =>
        mode.form === 'full' ? telescope(mode.bindings, mode, mode.target) : [],
      );
    case 'query':
    case 'querytabled':
      return [{ type: declaration.query.goal, isQuery: true }];
    case 'solve':
      return [{ type: declaration.goal, isQuery: true }];
    default:
      return [];
  }
}

function run({ type, value }: Unit, approximation: Approximation, reconstruction: Reconstruction): Term {
  const typeDraft = type && approximation.typeOrKind(type);
  const valueDraft = value && approximation.term(value, typeDraft ? denotation(typeDraft)! : unknownSimple());
  if (!typeDraft) return reconstruction.infer(valueDraft!, Context.EMPTY).type;
  const declared = reconstruction.classifier(typeDraft);
  if (valueDraft) reconstruction.check(valueDraft, Context.EMPTY, declared);
  return declared;
}

/** One for each part of the declaration that holds terms. */
export function observe({ declaration, scope, step, ahead }: Reading): ObservedReconstruction[] {
  const meaningAhead = (name: string): Constant | undefined => {
    const meaning = ahead(name)?.meaning;
    return meaning instanceof Constant ? meaning : undefined;
  };
  return (declaration ? unitsOf(declaration) : []).map((unit) => {
    let observed!: ObservedReconstruction;
    const work = (_: Approximation, reconstruction: Reconstruction): Term => {
      const approximation = new Approximation(scope, step.source, ({ name }, binder) =>
        binder ? undefined : meaningAhead(name),
      );
      return run(unit, approximation, (observed = reconstruction as ObservedReconstruction));
    };
    try {
      const [whole] = reconstruct(scope, step.source, unit.isQuery ?? false, work, ObservedReconstruction);
      observed.whole = whole;
    } catch (error) {
      if (!(error instanceof Problem || error instanceof Blocked)) throw error;
    }
    return observed;
  });
}
