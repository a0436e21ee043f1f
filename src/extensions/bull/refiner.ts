/**
 * Bidirectional refinement (Figures 2 to 5): resolves names, fills holes, and reports the terms whose types do not fit.
 * It goes on after an error, with `BROKEN` for what is then unknown. Levels and essences are left to the checker.
 */
import { Blocked, Problem } from '../../language/diagnostics/problem.js';
import type { Span } from '../../language/diagnostics/source.js';
import { EssenceHoles } from './essence-holes.js';
import type { Machine } from './machine.js';
import { brief } from './printer.js';
import { mismatch, notASubtype, notAType, type Shape, wrongShape } from './problems.js';
import { Scope } from './scope.js';
import type { Signature } from './signature.js';
import { isSubtype } from './subtyping.js';
import { type Defined, NAMELESS, type Parameter, type Syntax, type SyntaxOf } from './syntax.js';
import {
  apply,
  bind,
  type Binder,
  branchType,
  BROKEN,
  type Compound,
  compound,
  instantiate,
  KIND,
  type Term,
  TYPE,
  type Typed,
  type Variable,
  variable,
  withoutLocal,
} from './term.js';
import { Unifier } from './unification.js';

const UNKNOWN: Typed = { term: BROKEN, type: BROKEN };

export class Refiner {
  readonly problems: Problem[] = [];
  private readonly unifier: Unifier;
  private readonly scope: Scope;
  /** Pairs of terms that must have one essence. */
  private readonly twins: [Term, Term][] = [];
  private readonly writtenHoles: Term[] = [];
  private usesFailure = false;

  constructor(
    private readonly machine: Machine,
    private readonly signature: Signature,
  ) {
    this.unifier = new Unifier(machine);
    this.scope = new Scope(machine);
  }

  /** Solves what is left, and throws `Blocked` if anything is wrong, in this command or in one that it needs. */
  finish(): void {
    const { machine, unifier } = this;
    unifier.settle();
    if (!this.isFaulty && this.writtenHoles.some((hole) => machine.expose(hole).kind === 'hole')) {
      const holes = new EssenceHoles(machine, unifier);
      for (const [left, right] of this.twins) holes.align(left, right);
      unifier.settle();
    }
    if (this.isFaulty) throw new Blocked();
  }

  private get isFaulty(): boolean {
    return this.problems.length > 0 || this.usesFailure || this.unifier.isBlocked;
  }

  defined({ type, value }: Defined): Typed {
    if (!type) return this.infer(value);
    const stated = this.classifier(type).term;
    return { term: compound('ascribe', [stated, this.check(value, stated)], [type.span, value.span]), type: stated };
  }

  /** A type or a kind, with its sort. */
  classifier(syntax: Syntax): Typed {
    if (syntax.kind === 'hole') return { term: this.check(syntax, TYPE), type: TYPE };
    const found = this.infer(syntax);
    if (this.machine.whnf(found.type) === KIND) return found;
    const fits = this.require(found.type, TYPE, () => notAType(syntax.span, found.type));
    return fits ? found : UNKNOWN;
  }

  /** Requires two terms to be equal. */
  unified(left: Syntax, right: Syntax): Term[] {
    const { term, type } = this.infer(left);
    const other = this.check(right, type);
    const clash = (): Problem =>
      new Problem('type/mismatch', `${brief(other)} does not unify with ${brief(term)}`, right.span);
    this.require(term, other, clash);
    return [term, other];
  }

  infer(syntax: Syntax): Typed {
    return this.refine(syntax, undefined);
  }

  private check(syntax: Syntax, expected: Term): Term {
    const { term, type } = this.refine(syntax, expected);
    return type === expected || this.require(type, expected, () => mismatch(syntax.span, type, expected))
      ? term
      : BROKEN;
  }

  /** False if the terms clash at once. The problem is reported once, whenever they do. */
  private require(left: Term, right: Term, problem: () => Problem): boolean {
    let fits = true;
    this.unifier.unify(left, right, () => {
      if (fits) this.problems.push(problem());
      fits = false;
    });
    return fits;
  }

  /** `expected` guides the rules of Figure 5. The caller compares it with the type that is found. */
  private refine(syntax: Syntax, expected: Term | undefined): Typed {
    const { span } = syntax;
    switch (syntax.kind) {
      case 'type':
        return { term: TYPE, type: KIND };
      case 'name':
        return this.name(syntax.name, span);
      case 'hole': {
        const type = expected ?? this.scope.hole(TYPE, span, 'this hole');
        const term = this.scope.hole(type, span, 'this hole');
        this.writtenHoles.push(term);
        return { term, type };
      }
      case 'let': {
        const { defined, body } = syntax;
        const value = this.defined(defined);
        const local = variable(defined.name, value.type, value.term);
        const { term, type } = this.scope.under(local, () => this.against(body, expected));
        const places = [defined.value.span, body.span];
        return { term: bind('let', local, term, false, places), type: expected ?? withoutLocal(type, local) };
      }
      case 'product': {
        const bound = this.parameter(syntax.parameter, undefined);
        const { term, type } = this.scope.under(bound, () => this.classifier(syntax.body));
        const sort = this.machine.whnf(type);
        return { term: bind('product', bound, term, syntax.isRelevant, placesOf(syntax)), type: sort };
      }
      case 'lambda':
        return this.lambda(syntax, expected);
      case 'proj_l':
      case 'proj_r':
        return this.projection(syntax, expected);
      case 'match':
        return this.match(syntax, expected);
      default:
        return this.binary(syntax, expected);
    }
  }

  private against(syntax: Syntax, expected: Term | undefined): Typed {
    return expected ? { term: this.check(syntax, expected), type: expected } : this.infer(syntax);
  }

  private name(name: string, span: Span): Typed {
    const term = this.scope.lookup(name) ?? this.signature.lookup(name);
    if (term && term.type !== BROKEN) return { term, type: term.type };
    const problem = term ? undefined : this.signature.undeclared({ name, span }, this.scope.names);
    if (problem) this.problems.push(problem);
    else this.usesFailure = true;
    return UNKNOWN;
  }

  private parameter({ name, span, type }: Parameter, expected: Term | undefined): Variable {
    if (!type) return variable(name, expected ?? this.scope.hole(TYPE, span, `the type of ${name}`));
    const stated = this.classifier(type).term;
    const clash = (): Problem =>
      new Problem('type/mismatch', `${name} must have type ${brief(expected!)}, not ${brief(stated)}`, type.span);
    return variable(name, !expected || this.require(stated, expected, clash) ? stated : BROKEN);
  }

  private lambda(syntax: SyntaxOf<'lambda'>, expected: Term | undefined): Typed {
    const { isRelevant } = syntax;
    const form = expected && this.machine.whnf(expected);
    const product = form?.kind === 'product' && form.isRelevant === isRelevant ? form : undefined;
    const bound = this.parameter(syntax.parameter, product?.domain);
    const range = product && instantiate(product, bound.type === BROKEN ? BROKEN : bound);
    const body = this.scope.under(bound, () => this.against(syntax.body, range));
    const term = bind('lambda', bound, body.term, isRelevant, placesOf(syntax));
    if (isRelevant) this.twins.push([term, bind('lambda', bound, bound)]);
    return { term, type: product ? expected! : bind('product', bound, body.type, isRelevant) };
  }

  private projection({ kind, operand }: SyntaxOf<'proj_l' | 'proj_r'>, expected: Term | undefined): Typed {
    const side = kind === 'proj_l' ? 0 : 1;
    const other = (): Term => this.scope.hole(TYPE, operand.span, 'the type of this pair');
    const guide =
      expected && operand.kind === 'pair' && compound('&', side ? [other(), expected] : [expected, other()]);
    const { term, type } = this.against(operand, guide || undefined);
    return { term: compound(kind, [term], [operand.span]), type: this.members(type, '&', operand.span)[side] };
  }

  private binary({ kind, left, right }: Extract<Syntax, { readonly left: Syntax }>, expected: Term | undefined): Typed {
    const joined = (first: Term, second: Term, former: Compound['kind'] = kind): Term =>
      compound(former, [first, second], [left.span, right.span]);
    const guides = (connective: '&' | '|'): readonly (Term | undefined)[] => {
      const form = expected && this.machine.whnf(expected);
      return form?.kind === connective ? form.parts : [];
    };
    switch (kind) {
      case '&':
      case '|':
        return { term: joined(this.check(left, TYPE), this.check(right, TYPE)), type: TYPE };
      case 'apply': {
        const head = this.infer(left);
        const product = this.product(head.type, left.span);
        const argument = this.check(right, product.domain);
        const term = joined(head.term, argument, product.isRelevant ? 'apply-relevant' : 'apply');
        return { term, type: instantiate(product, argument) };
      }
      case 'pair': {
        const [first, second] = [left, right].map((half, side) => this.against(half, guides('&')[side]));
        this.twins.push([first.term, second.term]);
        const type = guides('&').length > 0 ? expected! : compound('&', [first.type, second.type]);
        return { term: joined(first.term, second.term), type };
      }
      case 'inj_l':
      case 'inj_r': {
        const other = this.check(left, TYPE);
        const { term, type } = this.refine(right, guides('|')[kind === 'inj_l' ? 0 : 1]);
        return { term: joined(other, term), type: compound('|', kind === 'inj_l' ? [type, other] : [other, type]) };
      }
      case 'coe': {
        const target = this.classifier(left).term;
        const { term, type } = this.infer(right);
        this.requireSubtype(type, target, right.span);
        return { term: joined(target, term), type: target };
      }
    }
  }

  /** Subtyping solves no hole, and does not wait for one. */
  private requireSubtype(type: Term, target: Term, span: Span): void {
    try {
      if (isSubtype(this.machine, type, target)) return;
      this.unifier.settle();
      if (isSubtype(this.machine, type, target)) return;
    } catch (error) {
      if (!(error instanceof Blocked)) throw error;
      this.usesFailure = true;
      return;
    }
    const hasHole = [type, target].some((side) => /(?<![\w'])_(?![\w'])/.test(brief(side)));
    if (!hasHole) this.problems.push(notASubtype(span, type, target));
    else if (!this.isFaulty)
      this.problems.push(notASubtype(span, type, target, ['A coercion fills no hole: write both types out.']));
  }

  private match({ subject, alias, result, branches, span }: SyntaxOf<'match'>, expected: Term | undefined): Typed {
    const { term, type } = this.infer(subject);
    const members = this.members(type, '|', subject.span);
    const whole = variable(alias?.name ?? NAMELESS, type);
    const stated = result && this.scope.under(whole, () => this.check(result, TYPE));
    const range = stated ?? expected ?? this.scope.hole(TYPE, span, 'the type of this strong sum');
    const motive = bind('lambda', whole, range, false, [subject.span, result?.span]);
    const [left, right] = branches.map((branch, side) => {
      const bound = this.parameter(branch.parameter, members[side]);
      const body = this.scope.under(bound, () => this.check(branch.body, branchType(motive, members, side, bound)));
      return bind('lambda', bound, body, false, placesOf(branch));
    });
    this.twins.push([left, right]);
    const places = [subject.span, result?.span, ...branches.map(({ body }) => body.span)];
    return { term: compound('match', [term, motive, left, right], places), type: apply(motive, term) };
  }

  /** The type of the term at `span`, as a product. */
  private product(type: Term, span: Span): Binder {
    const form = this.machine.whnf(type);
    if (form.kind === 'product') return form;
    const part = (): Term => this.scope.hole(TYPE, span, 'the type of this function');
    const bound = variable('x', part());
    const product = bind('product', bound, this.scope.under(bound, part));
    return this.requireShape(type, product, span) ? product : bind('product', variable(NAMELESS, BROKEN), BROKEN);
  }

  /** Likewise, as an intersection or a union. */
  private members(type: Term, connective: '&' | '|', span: Span): readonly Term[] {
    const form = this.machine.whnf(type);
    if (form.kind === connective) return form.parts;
    const parts = [0, 1].map(() => this.scope.hole(TYPE, span, 'the type of this term'));
    return this.requireShape(type, compound(connective, parts), span) ? parts : [BROKEN, BROKEN];
  }

  private requireShape(type: Term, pattern: Binder | Compound, span: Span): boolean {
    const { kind } = this.machine.whnf(type);
    const notes = kind === '&' ? ['There is no implicit subtyping: use proj_l, proj_r or coe.'] : [];
    return this.require(type, pattern, () => wrongShape(span, type, pattern.kind as Shape, notes)) && kind !== 'broken';
  }
}

function placesOf({ parameter, body }: { readonly parameter: Parameter; readonly body: Syntax }): Span[] {
  return [(parameter.type ?? parameter).span, body.span];
}
