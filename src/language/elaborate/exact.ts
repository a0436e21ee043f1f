/** The second phase of reconstruction: turns drafts into canonical terms, and finds indices by unification. */
import { Problem } from '../diagnostics/problem.js';
import type { Range, Source } from '../diagnostics/source.js';
import { blanks, mapped } from '../lf/arrays.js';
import type { Constant } from '../lf/constant.js';
import { Context } from '../lf/context.js';
import { Instance } from '../lf/instance.js';
import { freshMeta } from '../lf/meta.js';
import { Printer } from '../lf/printer.js';
import { closeTerm, closeType } from '../lf/scheme.js';
import type { Signature } from '../lf/signature.js';
import { printSimple, Simple, simpleTarget, type SimpleType, solved } from '../lf/simple-type.js';
import { apply, expandBound, expandSlot, instantiate, renumber, substitute } from '../lf/substitution.js';
import { bodyOf, constantRoot, lambda, type MetaRoot, pi, Tag, targetOf, type Term, TYPE } from '../lf/term.js';
import { Unifier } from '../lf/unifier.js';
import { Approximation } from './approximate.js';
import type { BoundVariable, Draft, FreeVariable } from './draft.js';
import { explainMismatch, originOfType, subjectAt } from './mismatch.js';
import { simplifyLeftovers } from './leftovers.js';
import { Occurrence } from './occurrence.js';

export interface Typed {
  readonly term: Term;
  /** A type, or the kind of a family. */
  readonly type: Term;
}

const NO_DRAFTS: readonly Draft[] = blanks(0);

/** The constant applied to all its arguments. */
function use(constant: Constant, args: readonly Term[]): Term {
  return constant.abbreviation ? instantiate(constant.value!, args) : constantRoot(constant, args);
}

/**
 * Runs both phases, as `work` does them. Unifying result types first is much the faster order, but outside the
 * pattern fragment the order can matter. So if it leaves constraints, arguments are tried first, as Twelf does.
 */
export function reconstruct<Result>(
  signature: Signature,
  source: Source,
  flexible: boolean,
  work: (approximation: Approximation, reconstruction: Reconstruction) => Result,
  Phase: typeof Reconstruction = Reconstruction,
): [Result, Reconstruction] {
  const attempt = (resultFirst: boolean): [Result, Reconstruction] => {
    const reconstruction = new Phase(signature, source, flexible, resultFirst);
    const result = work(new Approximation(signature, source), reconstruction);
    simplifyLeftovers(reconstruction.unifier);
    return [result, reconstruction];
  };
  const first = attempt(true);
  return first[1].unifier.hasConstraints ? attempt(false) : first;
}

export class Reconstruction {
  readonly unifier = new Unifier();

  /** In a query, free variables are `flexible`: search solves them. In a declaration they stand for any term. */
  constructor(
    private readonly signature: Signature,
    private readonly source: Source,
    private readonly flexible = false,
    private readonly resultFirst = true,
  ) {
    this.unifier.cycleSolver = signature.cycleSolver;
  }

  /** A type or a kind. */
  classifier(draft: Draft, context: Context = Context.EMPTY): Term {
    switch (draft.kind) {
      case 'type':
        return TYPE;
      case 'hole':
        return this.mostGeneral(draft.denotes, context, draft.range, '_');
      case 'arrow':
      case 'pi':
        return this.underArrows(draft, context, 0, []);
      default:
        return this.check(draft, context, TYPE);
    }
  }

  /**
   * Nothing may depend on the variable of an arrow, so it stays out of the context, and each part is moved under its
   * `arrows` once. `arrowsOutside` counts them for each Π of this type that is in the context.
   */
  private underArrows(draft: Draft, context: Context, arrows: number, arrowsOutside: number[]): Term {
    if (draft.kind === 'arrow') {
      const domain = this.underArrows(draft.domain, context, arrows, arrowsOutside);
      return pi(undefined, domain, this.underArrows(draft.codomain, context, arrows + 1, arrowsOutside));
    }
    const part = draft.kind === 'pi' ? this.domain(draft.variable, context) : this.classifier(draft, context);
    const moved =
      arrows > 0 && part.loose > 0
        ? renumber(part, (index) => index + arrows - (arrowsOutside.at(-1 - index) ?? 0))
        : part;
    if (draft.kind !== 'pi') return moved;
    const { name } = draft.variable;
    arrowsOutside.push(arrows);
    const body = this.underArrows(draft.body, context.extend(name, part), arrows, arrowsOutside);
    arrowsOutside.pop();
    return pi(name, moved, body);
  }

  check(draft: Draft, context: Context, expected: Term): Term {
    switch (draft.kind) {
      case 'constant':
      case 'apply': {
        const head = draft.kind === 'apply' ? draft.head : draft;
        const args = draft.kind === 'apply' ? draft.args : NO_DRAFTS;
        if (
          !this.resultFirst ||
          head.kind !== 'constant' ||
          head.constant.implicit + args.length !== head.constant.binders.length
        )
          break;
        const term = this.checkSaturated(head.constant, args, context, expected, draft.range);
        if (term) return term;
        break;
      }
      case 'hole':
        if (targetOf(expected).tag !== Tag.Type) return this.hole(context, expected, draft.range);
        if (expected.tag === Tag.Type) return this.classifier(draft, context);
        break;
      case 'free':
        if (!draft.variable.exact && expected.loose === 0)
          return this.introduce(draft.variable, expected, draft.range).term;
        break;
      case 'lambda': {
        const { name, annotation } = draft.variable;
        const required = expected.args[0];
        const domain = annotation ? this.classifier(annotation, context) : required;
        if (annotation) this.unify(domain, required, context, annotation);
        return lambda(name, this.check(draft.body, context.extend(name, domain), expected.args[1]));
      }
      case 'ascription': {
        const type = this.classifier(draft.type, context);
        this.unify(type, expected, context, draft);
        return this.check(draft.term, context, type);
      }
    }
    const { term, type } = this.infer(draft, context);
    this.unify(type, expected, context, draft);
    return term;
  }

  infer(draft: Draft, context: Context): Typed {
    switch (draft.kind) {
      case 'constant':
        return this.inferConstant(draft.constant, NO_DRAFTS, context);
      case 'apply':
        return draft.head.kind === 'constant'
          ? this.inferConstant(draft.head.constant, draft.args, context)
          : this.applyTo(this.infer(draft.head, context), draft.args, context);
      case 'bound': {
        const index = context.length - 1 - draft.variable.level;
        const type = context.typeAt(index);
        return { term: expandBound(index, type), type };
      }
      case 'free': {
        const { variable } = draft;
        return (
          variable.exact ??
          this.introduce(
            variable,
            this.mostGeneral(variable.simple, Context.EMPTY, variable.range, variable.name),
            draft.range,
          )
        );
      }
      case 'hole': {
        if (solved(draft.classifier).form === Simple.Type) return { term: this.classifier(draft, context), type: TYPE };
        const type = this.mostGeneral(draft.classifier, context, draft.range, '_');
        return { term: this.hole(context, type, draft.range), type };
      }
      case 'lambda': {
        const { name } = draft.variable;
        const domain = this.domain(draft.variable, context);
        const { term, type } = this.infer(draft.body, context.extend(name, domain));
        return { term: lambda(name, term), type: pi(name, domain, type) };
      }
      case 'ascription': {
        const type = this.classifier(draft.type, context);
        return { term: this.check(draft.term, context, type), type };
      }
      default: {
        const term = this.classifier(draft, context);
        if (targetOf(term).tag !== Tag.Type) return { term, type: TYPE };
        throw new Problem(
          'type/wrong-level',
          'this is a kind, but an object or a type is needed here',
          this.source.span(draft.range),
        );
      }
    }
  }

  /** Rejects a declaration whose types depend on equations that unification could not decide. */
  requireSolved(): void {
    if (!this.unifier.hasConstraints) return;
    const printer = new Printer(this.signature);
    const equations = this.unifier.unsolved().map((constraint) => `  ${printer.constraint(constraint)}`);
    throw new Problem(
      'type/unresolved-constraints',
      'reconstruction cannot tell what some omitted terms are',
      undefined,
      {
        notes: [
          `These equations are left over:\n${[...new Set(equations)].join('\n')}`,
          'Write out a type or an argument that decides them.',
        ],
      },
    );
  }

  /**
   * Unifies the result type first, so that most implicit arguments are simply read off `expected`.
   * Undefined if that fails: the caller then finds the whole type, for the message.
   */
  private checkSaturated(
    constant: Constant,
    args: readonly Draft[],
    context: Context,
    expected: Term,
    range: Range,
  ): Term | undefined {
    const { unifier } = this;
    const instance = new Occurrence(constant.binders, context);
    const mark = unifier.mark();
    if (!instance.equate(constant.target, expected, unifier) || !unifier.wake()) {
      unifier.undo(mark);
      return undefined;
    }
    for (let i = 0; i < args.length; i++) {
      const slot = constant.implicit + i;
      const term = this.check(args[i], context, instance.typeAt(slot));
      const forced = instance.values[slot];
      if (forced && !unifier.unify(forced, term))
        throw this.wrongIndex(term, forced, expected, context, args[i].range, range);
      instance.values[slot] = term;
    }
    return use(constant, instance.all());
  }

  private inferConstant(constant: Constant, args: readonly Draft[], context: Context): Typed {
    const { binders, implicit } = constant;
    const instance = new Instance(binders, context);
    const given = Math.min(args.length, binders.length - implicit);
    for (let i = 0; i < given; i++)
      instance.values[implicit + i] = this.check(args[i], context, instance.typeAt(implicit + i));
    if (implicit + given === binders.length)
      return { term: use(constant, instance.all()), type: instance.apply(constant.target) };
    const values = mapped(binders.slice(0, implicit + given), (_, slot) => instance.at(slot));
    const whole = closeTerm(
      binders,
      use(
        constant,
        mapped(binders, ({ type }, slot) => expandSlot(slot, type)),
      ),
    );
    const rest = values.reduce((type) => type.args[1], closeType(constant));
    return { term: apply(whole, values), type: substitute(rest, values) };
  }

  private applyTo({ term, type }: Typed, args: readonly Draft[], context: Context): Typed {
    const values = blanks<Term>(0);
    for (const arg of args) {
      values.push(this.check(arg, context, substitute(type.args[0], values)));
      type = type.args[1];
    }
    return { term: apply(term, values), type: substitute(type, values) };
  }

  private domain({ annotation, simple, range, name }: BoundVariable, context: Context): Term {
    return annotation
      ? this.classifier(annotation, context)
      : this.mostGeneral(simple, context, range, name ?? '_', true);
  }

  private hole(context: Context, type: Term, range: Range): Term {
    const term = freshMeta(context, type);
    (bodyOf(term) as MetaRoot).head.range = range;
    return term;
  }

  private introduce(variable: FreeVariable, type: Term, range: Range): Typed {
    if (targetOf(type).tag === Tag.Type) throw this.notAnObject(variable.name, variable.range);
    const term = this.hole(Context.EMPTY, type, variable.range);
    const meta = (bodyOf(term) as MetaRoot).head;
    meta.name = variable.name;
    meta.rigid = !this.flexible;
    variable.exact = { term, type, range };
    return variable.exact;
  }

  /** The type with this erasure in which every index is unknown. `owner` names what it is the type of. */
  private mostGeneral(whole: SimpleType, outer: Context, range: Range, owner: string, isBinder = false): Term {
    const build = (erased: SimpleType, context: Context): Term => {
      const simple = solved(erased);
      if (simple.form === Simple.Family)
        return constantRoot(simple.family!, new Instance(simple.family!.binders, context).all());
      if (simple.form === Simple.Arrow) {
        const domain = build(simple.domain!, context);
        return pi(undefined, domain, build(simple.codomain!, context.extend(undefined, domain)));
      }
      if (simple.form !== Simple.Unknown) throw this.notAnObject(owner, range);
      const known = simpleTarget(whole) === solved(whole) ? [] : [`All that is known of it: ${printSimple(whole)}`];
      const advice = isBinder
        ? `Write its type out where it is bound, as in ${owner}:nat, or mention it where its type is known.`
        : `Write its type out, as in (${owner} : nat).`;
      throw new Problem('type/ambiguous', `nothing here determines the type of ${owner}`, this.source.span(range), {
        notes: [...known, advice],
      });
    };
    return build(whole, outer);
  }

  private notAnObject(name: string, range: Range): Problem {
    return new Problem(
      'type/wrong-level',
      `${name} is used as a type family, but can only stand for an object`,
      this.source.span(range),
    );
  }

  /** `draft` is what has the type `found`. */
  private unify(found: Term, expected: Term, context: Context, draft: Draft): void {
    const { signature, source, unifier } = this;
    const mark = unifier.mark();
    if (unifier.unify(found, expected)) return;
    unifier.undo(mark);
    const head = draft.kind === 'apply' ? draft.head : draft;
    const origin =
      head.kind === 'free' && originOfType(head.variable.name, head.variable.exact?.range, draft.range, source);
    throw new Problem(
      'type/mismatch',
      `${subjectAt(draft.range, source)} has the wrong type`,
      source.span(draft.range),
      {
        ...explainMismatch(expected, found, { signature, unifier, context }),
        related: origin || [],
      },
    );
  }

  private wrongIndex(found: Term, forced: Term, type: Term, context: Context, range: Range, whole: Range): Problem {
    const { signature, source, unifier } = this;
    const message = `this must have the type ${new Printer(signature).term(type, context)}`;
    return new Problem(
      'type/mismatch',
      'this argument differs from the one that the type requires',
      source.span(range),
      {
        ...explainMismatch(forced, found, { signature, unifier, context }),
        related: [{ message, span: source.span(whole) }],
      },
    );
  }
}
