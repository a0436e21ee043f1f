/**
 * The typing rules of the Δ-framework, for terms that the refiner has completed. Nothing is declared unless it passes
 * here. It uses reduction, conversion and subtyping, but not unification, and works out every type again.
 */
import { Problem } from '../../language/diagnostics/problem.js';
import type { Span } from '../../language/diagnostics/source.js';
import { isConvertible, knownForm } from './conversion.js';
import type { Machine } from './machine.js';
import { brief } from './printer.js';
import { mismatch, notASubtype, notAType, wrongShape } from './problems.js';
import { isSubtype } from './subtyping.js';
import {
  apply,
  atUse,
  bind,
  type Binder,
  branchType,
  BROKEN,
  type Compound,
  compound,
  freshFor,
  instantiate,
  isBinder,
  isCompound,
  KIND,
  type Term,
  TYPE,
  type Variable,
  variable,
  withoutLocal,
} from './term.js';

const NO_POLYMORPHISM = 'The framework is LF: variables, pairs and sums are over objects, never over types.';

export class Checker {
  /** The errors after which checking can go on. The others are thrown. */
  readonly problems: Problem[] = [];
  /** One for each hole that is left. It counts as a constant of its type. */
  readonly holes: Problem[] = [];
  private readonly inScope = new Set<Variable>();

  constructor(private readonly machine: Machine) {}

  /** `span` is blamed for the parts that were not written. */
  infer(term: Term, span: Span): Term {
    const form = this.machine.expose(term);
    if (isBinder(form)) return this.binder(form, span);
    if (isCompound(form)) return this.compound(form, span);
    if (form.kind === 'hole') {
      const { role, span: place, type } = form.hole;
      this.holes.push(new Problem('type/ambiguous', `nothing determines ${role}`, place));
      return atUse(type, form);
    }
    if (form.kind === 'constant' || (form.kind === 'variable' && this.inScope.has(form))) return form.type;
    if (form.kind === 'variable')
      throw new Problem('type/ambiguous', `a hole here would need ${form.name}, which is out of its scope`, span);
    if (form === KIND)
      throw new Problem('type/wrong-level', 'a kind stands here, where only a type or an object can', span);
    return form === TYPE ? KIND : BROKEN;
  }

  /** Requires a type or a kind, and returns its sort. */
  classifier(term: Term, span: Span): Term {
    const sort = knownForm(this.machine, this.infer(term, span));
    if (sort !== TYPE && sort !== KIND) throw notAType(span, sort);
    return sort;
  }

  private type(term: Term, span: Span): void {
    if (this.classifier(term, span) === TYPE) return;
    const message = `a type is expected, but ${brief(term)} is a kind`;
    throw new Problem('type/wrong-level', message, span, { notes: [NO_POLYMORPHISM] });
  }

  /** Requires an object, and returns its type. */
  private object(term: Term, span: Span): Term {
    const type = this.infer(term, span);
    let result = knownForm(this.machine, type);
    while (result.kind === 'product') result = knownForm(this.machine, instantiate(result, freshFor(result)));
    if (result !== TYPE && result !== KIND) return type;
    const message = `an object is expected, but this has type ${brief(type)}`;
    throw new Problem('type/wrong-level', message, span, { notes: [NO_POLYMORPHISM] });
  }

  private check(term: Term, expected: Term, span: Span): void {
    const type = this.infer(term, span);
    if (!isConvertible(this.machine, type, expected)) throw mismatch(span, type, expected);
  }

  private under<Result>(bound: Variable, work: () => Result): Result {
    this.inScope.add(bound);
    const result = work();
    this.inScope.delete(bound);
    return result;
  }

  private binder(binder: Binder, span: Span): Term {
    const { kind, domain, isRelevant, places } = binder;
    const [domainSpan, bodySpan] = [places?.[0] ?? span, places?.[1] ?? span];
    if (kind === 'let') {
      const local = variable(binder.variable.name, this.infer(domain, domainSpan), domain);
      return withoutLocal(
        this.under(local, () => this.infer(instantiate(binder, local), bodySpan)),
        local,
      );
    }
    this.type(domain, domainSpan);
    const bound = freshFor(binder);
    const body = instantiate(binder, bound);
    if (kind === 'product') return this.under(bound, () => this.classifier(body, bodySpan));
    const range = this.under(bound, () => this.infer(body, bodySpan));
    if (knownForm(this.machine, range) === KIND)
      throw new Problem('type/wrong-level', 'a function cannot return a kind', bodySpan);
    if (isRelevant)
      this.sameEssence(bound, body, 'the body of a relevant function and its variable', [domainSpan, bodySpan]);
    return bind('product', bound, range, isRelevant);
  }

  private compound({ kind, parts, places }: Compound, span: Span): Term {
    const spans = parts.map((_, index) => places?.[index] ?? span);
    const [first, second] = parts;
    switch (kind) {
      case '&':
      case '|':
        parts.forEach((part, side) => this.type(part, spans[side]));
        return TYPE;
      case 'apply':
      case 'apply-relevant': {
        const product = knownForm(this.machine, this.infer(first, spans[0]));
        if (product.kind !== 'product' || product.isRelevant !== (kind === 'apply-relevant'))
          throw wrongShape(spans[0], product, 'product');
        this.check(second, product.domain, spans[1]);
        return instantiate(product, second);
      }
      case 'pair': {
        const types = parts.map((part, side) => this.object(part, spans[side]));
        this.sameEssence(first, second, 'the halves of a strong pair', spans);
        return compound('&', types);
      }
      case 'proj_l':
      case 'proj_r':
        return this.members(first, '&', spans[0])[kind === 'proj_l' ? 0 : 1];
      case 'inj_l':
      case 'inj_r': {
        this.type(first, spans[0]);
        const type = this.object(second, spans[1]);
        return compound('|', kind === 'inj_l' ? [type, first] : [first, type]);
      }
      case 'coe': {
        this.classifier(first, spans[0]);
        const type = this.infer(second, spans[1]);
        if (!isSubtype(this.machine, type, first)) throw notASubtype(spans[1], type, first);
        return first;
      }
      case 'ascribe':
        this.classifier(first, spans[0]);
        this.check(second, first, spans[1]);
        return first;
      case 'match':
        return this.match(parts, spans);
    }
  }

  private members(term: Term, connective: '&' | '|', span: Span): readonly Term[] {
    const type = knownForm(this.machine, this.infer(term, span));
    if (type.kind !== connective) throw wrongShape(span, type, connective);
    return type.parts;
  }

  private match([subject, motive, ...branches]: readonly Term[], spans: readonly Span[]): Term {
    const members = this.members(subject, '|', spans[0]);
    const whole = variable('x', compound('|', members));
    this.under(whole, () => this.classifier(instantiate(this.machine.expose(motive) as Binder, whole), spans[1]));
    for (const [side, branch] of branches.entries()) {
      const bound = variable('x', members[side]);
      this.check(branch, bind('product', bound, branchType(motive, members, side, bound)), spans[2 + side]);
    }
    const shared = freshFor(this.machine.expose(branches[0]) as Binder);
    const [left, right] = branches.map((branch) => apply(branch, shared));
    this.sameEssence(left, right, 'the branches of a strong sum', spans.slice(2));
    return apply(motive, subject);
  }

  private sameEssence(first: Term, second: Term, subjects: string, spans: readonly Span[]): void {
    if (isConvertible(this.machine, first, second, 'essence')) return;
    const [expected, found] = [brief(first, 'essence'), brief(second, 'essence')];
    this.problems.push(
      new Problem(
        'bull/essence',
        `${subjects} must have one essence, but this has ${found}, not ${expected}`,
        spans[1],
        {
          related: [{ message: `the essence ${expected} comes from here`, span: spans[0] }],
        },
      ),
    );
  }
}
