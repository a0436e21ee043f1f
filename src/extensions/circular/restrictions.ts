/**
 * Infers which binders are restricted to variables. Each Π in the type of a constant is a place. Passing a variable to a
 * place makes its own binder restricted whenever that place is; passing any other term means that the place never can be.
 */
import { Problem } from '../../language/diagnostics/problem.js';
import type { Span } from '../../language/diagnostics/source.js';
import type { Binder, Block, Constant } from '../../language/lf/constant.js';
import type { Journal } from '../../language/lf/journal.js';
import { pisOf, slotOf, Tag, type Term, variableOf } from '../../language/lf/term.js';

/** A constant or a block. */
interface Owner {
  readonly name: string;
  readonly span: Span | undefined;
  readonly binders: readonly Binder[];
}

/** Why a place must take any term: `by` passes it one, or with no `term` is a rule that holds for all. */
interface Substitution {
  readonly by: Owner;
  readonly term?: Term;
}

class Place {
  /** The recursion constant that its variable may reach. */
  restrictedBy: Constant | undefined = undefined;
  substitution: Substitution | undefined = undefined;
  /** Those that are restricted if this one is. */
  readonly implied = new Set<Place>();
  private readonly inner: Place[] = [];

  constructor(
    readonly owner: Owner,
    readonly outer?: Place,
    readonly position = 0,
  ) {}

  /** The place of a Π of its own type. */
  at(position: number): Place {
    return (this.inner[position] ??= new Place(this.owner, this, position));
  }

  get description(): string {
    const { owner, outer, position } = this;
    if (outer?.outer) return `argument ${position + 1} of ${outer.description}`;
    const name = owner.binders[position]?.name;
    return name ? `${name} in ${owner.name}` : `argument ${position + 1} of ${owner.name}`;
  }
}

/** The state of the walk over one declaration. */
interface Walk {
  readonly own: Place;
  /** Whether matching can give its slots their values, as in a clause. */
  readonly isMatched: boolean;
  /** The places of the bound variables, innermost last, and whether a λ binds each. */
  readonly bound: { readonly place: Place; readonly isLambda: boolean }[];
  readonly seen: Set<Term>;
}

export class Restrictions {
  /** Whether any place is restricted. */
  isInUse = false;
  private readonly places = new WeakMap<Owner, Place>();

  constructor(
    private readonly journal: Journal,
    private readonly show: (term: Term, slots: readonly Binder[]) => string,
  ) {}

  of(constant: Constant): number[] {
    return [...constant.binders.keys()].filter((slot) => this.placeOf(constant).at(slot).restrictedBy);
  }

  /** Among the Πs of the entry's own type. */
  ofEntry(block: Block, entry: number): number[] {
    const slot = block.some + entry;
    const place = this.placeOf(block).at(slot);
    return [...pisOf(block.binders[slot].type).keys()].filter((position) => place.at(position).restrictedBy);
  }

  /** The binders of a constructor or a family are settled by its declaration: later text does not narrow a rule. */
  add(constant: Constant): void {
    const walk = this.walkBinders(constant, !constant.isDefined || constant.predicate.clauses.at(-1) === constant);
    this.visit(constant.target, new Place(constant), walk);
    if (constant.value) this.visit(constant.value, new Place(constant), walk);
    if (!walk.isMatched) return;
    for (const slot of constant.binders.keys())
      if (!walk.own.at(slot).restrictedBy) this.substitute(walk.own.at(slot), { by: constant });
  }

  addBody(constant: Constant, body: Term): void {
    this.visit(body, new Place(constant), {
      own: this.placeOf(constant),
      isMatched: false,
      bound: [],
      seen: new Set(),
    });
  }

  addBlock(block: Block): void {
    const { own } = this.walkBinders(block, true);
    for (let slot = 0; slot < block.some; slot++) this.substitute(own.at(slot), { by: block });
  }

  /** Restricts every binder of a recursion constant. */
  addRecursion(constant: Constant): void {
    for (const slot of constant.binders.keys()) this.restrict(this.placeOf(constant).at(slot), constant);
  }

  private placeOf(owner: Owner): Place {
    return this.places.get(owner) ?? this.places.set(owner, new Place(owner)).get(owner)!;
  }

  private walkBinders(owner: Owner, isMatched: boolean): Walk {
    const walk: Walk = { own: this.placeOf(owner), isMatched, bound: [], seen: new Set() };
    for (const [slot, { type }] of owner.binders.entries()) this.visit(type, walk.own.at(slot), walk);
    return walk;
  }

  /** `term` is what is passed to `place`, or is its type. */
  private visit(term: Term, place: Place, walk: Walk): void {
    const { bound, seen } = walk;
    const { length } = bound;
    for (; term.tag === Tag.Lambda || term.tag === Tag.Pi; term = term.args.at(-1)!) {
      const inner = place.at(bound.length - length);
      if (term.tag === Tag.Pi) this.visit(term.args[0], inner, walk);
      bound.push({ place: inner, isLambda: term.tag === Tag.Lambda });
    }
    if (term.args.length > 0 && !seen.has(term)) {
      if (term.loose === 0) seen.add(term);
      this.visitArguments(term, walk);
    }
    bound.length = length;
  }

  private visitArguments(root: Term, walk: Walk): void {
    const { own, bound, isMatched } = walk;
    const isSlot = root.tag === Tag.Slot;
    const head =
      root.tag === Tag.Constant
        ? this.placeOf(root.head)
        : isSlot
          ? own.at(root.index)
          : bound.at(-1 - root.index)!.place;
    for (const [position, arg] of root.args.entries()) {
      const place = head.at(position);
      const [index, slot] = [variableOf(arg), slotOf(arg)];
      const variable = index < 0 ? undefined : bound.at(-1 - index)!;
      if (variable || slot >= 0) this.imply(place, variable?.place ?? own.at(slot));
      else this.substitute(place, { by: own.owner, term: arg });
      // Matching `[x] F x` hands whatever is done with x over to F.
      if (isMatched && isSlot && variable?.isLambda) this.imply(variable.place, place);
      this.visit(arg, place, walk);
    }
  }

  private imply(from: Place, to: Place): void {
    this.journal.add(from.implied, to);
    if (from.restrictedBy) this.restrict(to, from.restrictedBy);
  }

  private substitute(place: Place, substitution: Substitution): void {
    if (place.restrictedBy) throw this.conflict(place, substitution, place.restrictedBy);
    if (!place.substitution) this.journal.set(place, 'substitution', substitution);
  }

  private restrict(start: Place, recursive: Constant): void {
    const pending = [start];
    for (let place = pending.pop(); place; place = pending.pop()) {
      if (place.restrictedBy) continue;
      if (place.substitution) throw this.conflict(place, place.substitution, recursive);
      if (!this.isInUse) this.journal.set(this as Restrictions, 'isInUse', true);
      this.journal.set(place, 'restrictedBy', recursive);
      for (const implied of place.implied) pending.push(implied);
    }
  }

  private conflict(place: Place, { by, term }: Substitution, recursive: Constant): Problem {
    const shown = term && (term.loose === 0 ? this.show(term, by.binders) : 'another term');
    const fault = shown ? `${by.name} puts ${shown} for it` : 'it stands for any term';
    const why =
      place.owner === recursive ? 'is a recursion constant' : 'is a recursion constant, and it is passed there';
    const related = [
      ...(by.span && by !== recursive && place.substitution
        ? [{ message: `${by.name} is declared here`, span: by.span }]
        : []),
      ...(recursive.span ? [{ message: `${recursive.name} is defined here`, span: recursive.span }] : []),
    ];
    return new Problem('circular/prepattern', `${place.description} can only be a variable, but ${fault}`, undefined, {
      notes: [`${recursive.name} ${why}. Its arguments must stay variables, which keeps every term rational.`],
      related,
    });
  }
}
