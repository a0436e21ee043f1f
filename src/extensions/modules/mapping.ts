/** The morphism that the assignments of a structure or a view describe. Each value is checked as it is taken. */
import { Problem, problemsOf } from '../../language/diagnostics/problem.js';
import type { Range, Source, Span } from '../../language/diagnostics/source.js';
import { Elaborator } from '../../language/elaborate/elaborator.js';
import type { Constant, Scheme } from '../../language/lf/constant.js';
import { equal } from '../../language/lf/equality.js';
import { Printer } from '../../language/lf/printer.js';
import { closeTerm, closeType } from '../../language/lf/scheme.js';
import { type Scope, withoutSignature } from '../../language/lf/scope.js';
import { apply } from '../../language/lf/substitution.js';
import type { Term } from '../../language/lf/term.js';
import type { Assignment, Expression, Name } from '../../language/syntax/surface.js';
import { readMorphism, startingAt } from './links.js';
import type { Module } from './module.js';
import type { Modules } from './modules.js';
import { asTerm, disagreement, type Image, isSameScheme, Morphism, slotsOf, type Valued } from './morphism.js';

/** The image of `original` under another morphism. */
interface Borrowed {
  readonly morphism: Morphism;
  readonly original: Constant;
  readonly span: Span;
}

type Assigned = Borrowed | { readonly expression: Expression; readonly span: Span };

export class Mapping extends Morphism {
  private readonly assigned = new Map<Constant, Assigned>();
  /** The includes of the domain that do not stay as they are. */
  private readonly mapped = new Map<Module, Omit<Borrowed, 'original'>>();
  /** No constant with a lesser id can change. */
  private firstId: number;

  /** `span` is the declaration. The right sides of its assignments are read in `scope`. */
  constructor(
    domain: Module,
    codomain: Module,
    private readonly span: Span,
    private readonly scope: Scope,
    private readonly modules: Modules,
  ) {
    super(domain, codomain);
    this.firstId = domain.firstId;
  }

  private get source(): Source {
    return this.span.source;
  }

  /** Takes note of the assignments, and sees to it that the codomain has all that the domain relies on. */
  read(assignments: readonly Assignment[], domainName: Range): void {
    const { domain, codomain, modules, source } = this;
    for (const assignment of assignments) {
      const span = source.span(assignment);
      if (assignment.kind === 'constant') {
        this.assign(this.assignable(assignment.target), { expression: assignment.value, span });
        continue;
      }
      const morphism = readMorphism(assignment.morphism, codomain, source, modules);
      if (assignment.kind === 'structure') this.assignStructure(assignment.target, morphism, span);
      else if (!this.mapIncludes(morphism, span)) {
        const message = `this morphism starts at ${morphism.domain.name}, which ${domain.name} does not include`;
        throw new Problem('module/morphism', message, span);
      }
    }
    const span = source.span(domainName);
    modules.requireSurroundings(domain, codomain, span);
    for (const included of domain.included.reverse()) {
      if (this.mapped.has(included) || codomain.sees(included)) continue;
      const implicit = modules.implicits.between(included, (module) => codomain.sees(module), span);
      if (!implicit) throw this.notIncluded(included, span);
      this.mapIncludes(implicit, span, included);
    }
  }

  /** For `%struct s = morphism`. */
  assignAll(morphism: Morphism): void {
    const { domain, span } = this;
    this.mapIncludes(morphism, span);
    for (const original of domain.constants) this.assign(original, { morphism, original, span });
  }

  isAssigned(constant: Constant): boolean {
    return this.assigned.has(constant);
  }

  isMapped(module: Module): boolean {
    return this.mapped.has(module);
  }

  /** To be called for the domain's own constants, in their order. */
  setImage(constant: Constant, image: Image): void {
    this.images.set(constant, image);
  }

  /** The translation of one of the domain's own constants, with the value that it has or is assigned. */
  valued(constant: Constant): Valued {
    const translated = this.translate(constant);
    const assigned = this.assigned.get(constant);
    if (!assigned) return translated;
    const value =
      'expression' in assigned
        ? this.elaborate(constant, translated, assigned.expression)
        : this.borrow(constant, translated, assigned);
    if (!translated.value) return { ...translated, value };
    if (equal(translated.value, value)) return translated;
    const message = `${constant.name} is defined, and this morphism gives it another value`;
    throw this.clash(message, assigned.span, translated, translated.value, value);
  }

  /** Checks the values of the mapped includes that no translation has asked for. */
  finish(): void {
    for (const { constants } of this.mapped.keys())
      for (const constant of constants) if (!constant.value) this.image(constant);
  }

  protected findImage(constant: Constant): Image {
    if (constant.id < this.firstId) return constant;
    if (constant.recursion && this.mapped.size > 0) {
      const message = `${constant.name} is a recursion constant, which cannot be translated along a mapped %include`;
      throw new Problem('circular/unsupported', message, this.span);
    }
    const owner = this.modules.ownerOf(constant);
    const translated = this.translate(constant);
    const mapped = this.mapped.get(owner);
    if (mapped && !constant.value) return this.borrow(constant, translated, { ...mapped, original: constant });
    const isUnchanged =
      isSameScheme(constant, translated) && (!constant.value || equal(constant.value, translated.value!));
    if (isUnchanged && owner !== this.domain && this.codomain.sees(owner)) return constant;
    if (translated.value) return translated.value;
    const message = `${constant.name} would be shared, but its type mentions what is copied or mapped here`;
    throw new Problem('module/not-included', message, this.span, {
      notes:
        owner.outer && owner !== this.domain ? [`Map ${owner.name} too, with %include and a morphism from it.`] : [],
      related: constant.span ? [{ message: 'it is declared here', span: constant.span }] : [],
    });
  }

  private assignable(name: Name): Constant {
    const { domain, modules, source } = this;
    const constant = modules.within(domain.scope, () => modules.signature.resolveConstant(name, source));
    if (modules.ownerOf(constant) !== domain) throw this.notOwn(name, modules.ownerOf(constant));
    if (domain.constants.includes(constant) && !constant.value) return constant;
    const reason = constant.value ? 'is defined' : 'is part of a proof that the prover wrote';
    throw new Problem('module/assignment', `${name.name} ${reason}, so it cannot be assigned`, source.span(name), {
      related: constant.span ? [{ message: 'it is declared here', span: constant.span }] : [],
    });
  }

  private assign(constant: Constant, assigned: Assigned): void {
    const earlier = this.assigned.get(constant);
    if (earlier) {
      throw new Problem('module/assignment', `${withoutSignature(constant.name)} is assigned twice`, assigned.span, {
        related: [{ message: 'it is first assigned here', span: earlier.span }],
      });
    }
    this.assigned.set(constant, assigned);
  }

  private assignStructure(name: Name, written: Morphism, span: Span): void {
    const { modules } = this;
    const structure = modules.catalogue.resolve(name, this.domain, ['structure'], this.source);
    const { domain, codomain: holder } = structure.morphism;
    if (holder !== this.domain) throw this.notOwn(name, holder);
    const morphism = startingAt(domain, written, span, modules);
    for (const original of domain.constants) this.assign(structure.copyOf(original), { morphism, original, span });
  }

  /** Whether the domain includes anything of `start`. */
  private mapIncludes(morphism: Morphism, span: Span, start: Module = morphism.domain): boolean {
    const covered = this.domain.included.filter((module) => start.contains(module));
    for (const module of covered) {
      const earlier = this.mapped.get(module);
      const constant = earlier && disagreement(earlier.morphism, morphism, module);
      if (constant) {
        const [left, right] = [earlier.morphism, morphism].map((either) => asTerm(either.image(constant)));
        const message = `two included morphisms give ${constant.name} different values`;
        throw this.clash(message, span, morphism.typeOf(constant), left, right);
      }
      if (!earlier) this.mapped.set(module, { morphism, span });
      this.firstId = Math.min(this.firstId, module.firstId);
    }
    return covered.length > 0;
  }

  private elaborate(constant: Constant, scheme: Scheme, expression: Expression): Term {
    const { modules, source } = this;
    const { signature } = modules;
    const type = closeType(scheme);
    try {
      const value = modules.within(this.scope, () => new Elaborator(signature, source).closedTerm(expression, type));
      return apply(value, slotsOf(scheme.binders));
    } catch (error) {
      const [{ code, message, span, explanation }] = problemsOf(error);
      if (!code.startsWith('type/')) throw error;
      const shown = modules.within(this.scope, () => new Printer(signature).term(type));
      const notes = [
        ...(explanation.notes ?? []),
        `The value of ${withoutSignature(constant.name)} must have this ${constant.isFamily ? 'kind' : 'type'}: ${shown}`,
        ...(constant.implicit > 0 ? ['It binds the implicit arguments too, as in refl := [x] eq/.'] : []),
      ];
      throw new Problem(code, message, span ?? source.span(expression), { ...explanation, notes });
    }
  }

  private borrow(constant: Constant, scheme: Scheme, { morphism, original, span }: Borrowed): Term {
    const theirs = morphism.typeOf(original);
    const [needed, found] = [closeType(scheme), closeType(theirs)];
    if (equal(needed, found))
      return apply(closeTerm(theirs.binders, asTerm(morphism.image(original))), slotsOf(scheme.binders));
    const printer = new Printer(this.modules.signature);
    throw new Problem('module/assignment', `this morphism gives ${constant.name} a value of the wrong type`, span, {
      notes: [`Expected: ${printer.term(needed)}\nFound:    ${printer.term(found)}`],
    });
  }

  private clash(message: string, span: Span, { binders }: Scheme, left: Term, right: Term): Problem {
    const printer = new Printer(this.modules.signature, { slots: binders });
    const notes = [`One value: ${printer.term(left)}\nThe other: ${printer.term(right)}`];
    return new Problem('module/assignment', message, span, { notes });
  }

  private notOwn(name: Name, owner: Module): Problem {
    const message = `${name.name} belongs to ${owner.name}, not to ${this.domain.name}, so it cannot be assigned`;
    const notes = this.domain.contains(owner)
      ? [`Map ${owner.name} as a whole, with %include and a morphism from it.`]
      : [];
    return new Problem('module/assignment', message, this.source.span(name), { notes });
  }

  private notIncluded({ name }: Module, span: Span): Problem {
    const { domain, codomain } = this;
    return new Problem('module/not-included', `${domain.name} includes ${name}, and ${codomain.name} does not`, span, {
      notes: [
        `What a signature includes is shared, not copied. Put %include ${name}. in ${codomain.name}, or map ${name} by assigning %include and a morphism from it.`,
      ],
    });
  }
}
