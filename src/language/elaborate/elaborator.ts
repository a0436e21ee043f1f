/** From the surface form of a declaration to explicit LF. */
import { Problem } from '../diagnostics/problem.js';
import type { Range, Source } from '../diagnostics/source.js';
import type { ConstantDescription, Scheme } from '../lf/constant.js';
import { Context } from '../lf/context.js';
import { Generalisation } from '../lf/generalisation.js';
import { Printer } from '../lf/printer.js';
import { openType } from '../lf/scheme.js';
import type { Signature } from '../lf/signature.js';
import { erase } from '../lf/simple-type.js';
import { firstNonStrict } from '../lf/strictness.js';
import { apply } from '../lf/substitution.js';
import { Has, Tag, type Term } from '../lf/term.js';
import type { Binding, DeclarationOf, Expression } from '../syntax/surface.js';
import { Approximation, unknownSimple } from './approximate.js';
import { denotation, spineRanges } from './draft.js';
import { reconstruct, Reconstruction, type Typed } from './exact.js';
import { explainShadowing } from './shadowing.js';
import { unboundVariable } from './unbound.js';

/** A constant's description without its name and place. */
export type Elaborated = Omit<ConstantDescription, 'name'>;

/** Binds the unknowns that are left as implicit arguments. `ranges` are those of `spineRanges`. */
export function generalise(type: Term, value?: Term, ranges: readonly Range[] = []): Elaborated {
  const generalisation = new Generalisation();
  const closedType = generalisation.close(type);
  const closedValue = value && generalisation.close(value);
  const implicit = generalisation.binders.length;
  const { binders, target, variables } = openType(closedType, generalisation.binders, ranges);
  return { binders, target, implicit, targetRange: ranges.at(-1), value: closedValue && apply(closedValue, variables) };
}

/** Why a definition cannot be unfolded lazily, if it cannot: it must be injective, and have a rigid head. */
export function strictnessFault(definition: Elaborated, signature: Signature): string | undefined {
  const value = definition.value!;
  if (value.tag === Tag.Slot) return 'its value is one of its arguments';
  const slot = firstNonStrict(definition, value);
  if (slot < 0) return undefined;
  return `its value does not determine ${new Printer(signature, { slots: definition.binders }).slotName(slot)}`;
}

/** Whether it mentions a recursion constant. It then need not be strict, and is an abbreviation if it is not. */
function isCircular({ binders, target, value }: Elaborated): boolean {
  return [value!, target, ...binders.map(({ type }) => type)].some(({ flags }) => flags & Has.Recursion);
}

export class Elaborator {
  constructor(
    protected readonly signature: Signature,
    protected readonly source: Source,
  ) {}

  /** The type or kind of a constant. */
  classifier(expression: Expression): Elaborated {
    const { type, ranges } = this.reconstruct((approximation, reconstruction) => {
      const draft = approximation.typeOrKind(expression);
      return { type: reconstruction.classifier(draft), ranges: spineRanges(draft) };
    });
    return generalise(type, undefined, ranges);
  }

  definition({ type, value, use, name }: DeclarationOf<'definition'>): Elaborated {
    const typed = this.reconstruct((approximation, reconstruction): Typed & { ranges?: Range[] } => {
      const typeDraft = type && approximation.typeOrKind(type);
      const valueDraft = approximation.term(value, typeDraft ? denotation(typeDraft)! : unknownSimple());
      if (!typeDraft) return reconstruction.infer(valueDraft, Context.EMPTY);
      const declared = reconstruction.classifier(typeDraft);
      return {
        term: reconstruction.check(valueDraft, Context.EMPTY, declared),
        type: declared,
        ranges: spineRanges(typeDraft),
      };
    });
    const definition = generalise(typed.type, typed.term, typed.ranges);
    const fault = use === 'abbreviation' ? undefined : strictnessFault(definition, this.signature);
    if (fault && !isCircular(definition)) {
      const message = `the definition of ${name?.name ?? '_'} is not strict: ${fault}`;
      throw new Problem('type/not-strict', message, this.source.span(value), { notes: ['Declare it with %abbrev.'] });
    }
    return {
      ...definition,
      abbreviation: use === 'abbreviation' || fault !== undefined || definition.value!.tag === Tag.Pi,
    };
  }

  /** An object or a family of the closed `type`, with nothing left to reconstruct. */
  closedTerm(expression: Expression, type: Term): Term {
    const term = this.reconstruct((approximation, reconstruction) =>
      reconstruction.check(approximation.term(expression, erase(type)), Context.EMPTY, type),
    );
    const generalisation = new Generalisation();
    const closed = generalisation.close(term);
    const [free] = generalisation.binders;
    if (!free) return closed;
    const message = `this term must be closed, but ${free.name === undefined ? 'an omitted term in it is not determined' : `nothing binds ${free.name}`}`;
    throw new Problem('type/ambiguous', message, this.source.span(free.range ?? expression));
  }

  /**
   * The binders `{x1:A1} … {xn:An}`, with a `target` under them. They must leave nothing to reconstruct.
   * For a block, `some` counts those before its entries.
   */
  telescope(bindings: readonly Binding[], range: Range, target?: Expression, some?: number): Scheme {
    const { start, end } = range;
    const expression = bindings.reduceRight<Expression>(
      (body, binding) => ({ kind: 'pi', binding, body, start, end }),
      target ?? { kind: 'type', start, end },
    );
    const { binders, target: closedTarget, implicit } = this.classifier(expression);
    if (implicit === 0) return { binders, target: closedTarget };
    throw unboundVariable({ binders, target: closedTarget, implicit, some }, range, this.signature, this.source);
  }

  protected reconstruct<Result>(
    work: (approximation: Approximation, reconstruction: Reconstruction) => Result,
  ): Result {
    const { signature, source } = this;
    try {
      const [result, reconstruction] = reconstruct(signature, source, false, work);
      reconstruction.requireSolved();
      return result;
    } catch (error) {
      if (!(error instanceof Problem && ['type/mismatch', 'type/wrong-level'].includes(error.code))) throw error;
      throw explainShadowing(error, signature, source, (rereading) =>
        work(new Approximation(signature, source, rereading), new Reconstruction(signature, source)),
      );
    }
  }
}
