/** Bounded, exhaustive search for terms and derivations. It knows nothing of modes, worlds or subordination. */
import type { Signature } from './signature.js';
import {
  apply,
  familyOf,
  type Head,
  isBinding,
  isGround,
  isUnknown,
  mentions,
  open,
  resolve,
  type Root,
  root,
  roots,
  type Sort,
  substitute,
  type Substitution,
  telescope,
  type Term,
  type Typed,
  unknown,
  type Variable,
  variantKey,
} from './terms.js';
import { Unifier } from './unifier.js';

/** A term that has to be made ground, under the hypotheses `locals`. */
export interface Hole extends Typed {
  readonly locals: readonly Variable[];
  /** Only a `SortedSearch` heeds it. */
  readonly sort?: Sort;
}

/** Is called with each solution, and returns true to end the search. */
export type Continuation = () => boolean;

export interface Ancestor {
  /** Undefined for a goal that can have no subgoals. */
  readonly key: string | undefined;
  readonly goal: Root;
  readonly depth: number;
  readonly parent: Ancestor | undefined;
  hasRecurred: boolean;
}

export interface SearchOptions {
  readonly steps: number;
  /** Families that hold of any arguments where they are premises. */
  readonly granted?: ReadonlySet<string>;
  /** The order in which to try heads for a hole. */
  readonly arrange?: (heads: Head[]) => Head[];
}

export const DEEPEST_DERIVATION = 12;

/** An unknown for each of `variables`. `substitution` is extended with them. */
export function holesFor(variables: readonly Variable[], substitution: Substitution = new Map()): Hole[] {
  return variables.map((variable) => {
    const { name, type, sort } = variable;
    const hole = { term: root(unknown(name)), type: substitute(type, substitution), locals: [], sort };
    substitution.set(variable, hole.term);
    return hole;
  });
}

/** Whether some pair of arguments starts with different constructors, as it does for most heads. */
function differAtTop(target: Root, goal: Root, signature: Signature): boolean {
  return target.args.some((arg, i) => {
    if (isBinding(arg) || typeof arg.head !== 'string') return false;
    const other = resolve(goal.args[i]);
    if (isBinding(other) || isUnknown(other.head) || other.head === arg.head) return false;
    return !signature.bodyOf(arg.head) && !signature.bodyOf(other.head);
  });
}

export class Search {
  readonly unifier: Unifier;
  /** Whether a bound has cut off a part of the search space. If not, a search that found nothing is a refutation. */
  isCutOff = false;
  /** How many more heads may be chosen for holes. */
  size = 0;
  private steps: number;

  constructor(
    private readonly signature: Signature,
    protected readonly context: readonly Variable[],
    protected readonly options: SearchOptions,
  ) {
    this.steps = options.steps;
    this.unifier = new Unifier(signature);
  }

  get isSpent(): boolean {
    return this.steps <= 0;
  }

  /** Each way to make `holes` ground. The last goes first, since a derivation determines its indices. */
  fill(holes: readonly Hole[], next: Continuation, count = holes.length): boolean {
    return count === 0 ? next() : this.fillOne(holes[count - 1], () => this.fill(holes, next, count - 1));
  }

  /** As `fill`, but first looks for a hole of an empty type, which the endless choices for another would hide. */
  complete(holes: readonly Hole[], next: Continuation): boolean {
    const unfilled = holes.filter(({ term }) => !isGround(term));
    return !unfilled.some((hole) => this.isEmpty(hole)) && this.fill(unfilled, next);
  }

  /** Each derivation of `goal` in which every variable of every clause has a value, as do `holes`. */
  prove(goal: Term, holes: readonly Hole[], next: Continuation): boolean {
    return this.derive(goal, [], undefined, this.options.granted, holes, (all) => this.complete(all, next));
  }

  private isEmpty({ type, locals }: Hole): boolean {
    const wasCutOff = this.isCutOff;
    this.isCutOff = false;
    const isEmpty = !this.derive(type, locals, undefined, undefined, [], () => true) && !this.isCutOff;
    this.isCutOff = wasCutOff;
    return isEmpty;
  }

  protected cutOff(): false {
    this.isCutOff = true;
    return false;
  }

  protected headsFor(goal: Root, locals: readonly Variable[]): Head[] {
    const hypotheses = [...this.context, ...locals].filter(({ type }) => familyOf(type) === goal.head);
    return [...hypotheses.reverse(), ...this.signature.constructors(goal.head as string)];
  }

  /** Unifies the target of `head` with `goal`, and passes on the holes for its arguments. */
  protected tryHead(head: Head, goal: Root, locals: readonly Variable[], next: (holes: Hole[]) => boolean): boolean {
    const { variables, target } = telescope(this.signature.typeOf(head));
    if (differAtTop(target, goal, this.signature)) return false;
    if (this.steps-- <= 0) return this.cutOff();
    const substitution: Substitution = new Map();
    const args = roots(locals);
    for (const variable of variables) substitution.set(variable, root(unknown(variable.name), args));
    const holeFor = (variable: Variable): Hole => ({
      term: substitution.get(variable),
      type: substitute(variable.type, substitution),
      locals,
    });
    return this.unifier.tentatively(
      () => this.unifier.unify(substitute(target, substitution), goal) && next(variables.map(holeFor)),
    );
  }

  protected fillOne(hole: Hole, next: Continuation): boolean {
    if (isGround(hole.term)) return next();
    if (this.isSpent) return this.cutOff();
    const { variables, target } = open(hole.type, 'local');
    const locals = [...hole.locals, ...variables];
    const term = resolve(apply(hole.term, roots(variables))) as Root;
    const cost = isUnknown(term.head) ? 1 : 0;
    if (this.size < cost) return this.cutOff();
    const heads =
      cost === 0
        ? [term.head]
        : [...this.headsFor(target, locals), ...this.signature.circularTerms(target.head as string)];
    return (this.options.arrange?.(heads) ?? heads).some((head) =>
      this.tryHead(head, target, locals, (holes) => {
        if (
          !this.unifier.unify(
            root(
              head,
              holes.map(({ term }) => term),
            ),
            term,
          )
        )
          return false;
        this.size -= cost;
        const isOver = this.fill(holes, next);
        this.size += cost;
        return isOver;
      }),
    );
  }

  /**
   * Makes `goal` the `ancestor` that it repeats, if that cycle is guarded. For ground goals this loses nothing:
   * if there is a derivation, then one treats equal goals alike.
   */
  private closeCycle(goal: Root, parent: Ancestor, ancestor: Ancestor, next: Continuation): boolean {
    if (!isGround(goal)) this.cutOff();
    const families = [goal.head as string];
    for (let step = parent; step !== ancestor; step = step.parent) families.push(step.goal.head as string);
    return (
      this.signature.guards(families) &&
      this.unifier.tentatively(() => this.unifier.unify(goal, ancestor.goal) && next())
    );
  }

  /**
   * Backward search that builds no term, and adds the variables of the clauses used to `holes`. It drops a goal that
   * repeats an ancestor. That loses nothing if the ancestor then has no answer, as a least derivation would be one.
   * A derivation that may be circular has no least one.
   */
  protected derive(
    type: Term,
    outer: readonly Variable[],
    parent: Ancestor | undefined,
    granted: ReadonlySet<string> | undefined,
    holes: readonly Hole[],
    next: (holes: readonly Hole[]) => boolean,
  ): boolean {
    const { variables, target } = open(type, 'local');
    if (granted?.has(target.head as string)) return next(holes);
    const locals = [...outer, ...variables];
    const heads = this.headsFor(target, locals);
    const mayRecur = heads.some((head) => premisesOf(this.signature.typeOf(head)).includes(true));
    const assumed = (local: Variable): Term => (isGround(local.type) ? root(local) : local.type);
    const key = mayRecur ? variantKey([target, ...locals.map(assumed)], [...this.context, ...locals]) : undefined;
    for (let ancestor = parent; ancestor; ancestor = ancestor.parent) {
      if (ancestor.key !== key) continue;
      ancestor.hasRecurred = true;
      return (
        this.signature.mayBeCircular(target.head as string) &&
        this.closeCycle(target, parent, ancestor, () => next(holes))
      );
    }
    const self: Ancestor = { key, goal: target, depth: (parent?.depth ?? 0) + 1, parent, hasRecurred: false };
    if (self.depth > DEEPEST_DERIVATION) return this.cutOff();
    // A waiting equation may reject an answer that the repeated goal would have.
    let mayHaveAnswer = this.unifier.waiting.length > 0;
    const run = (premises: readonly Hole[], all: readonly Hole[]): boolean => {
      mayHaveAnswer ||= premises.length === 0;
      if (premises.length === 0) return next(all);
      return this.derive(premises.at(-1).type, locals, self, granted, all, (more) => run(premises.slice(0, -1), more));
    };
    const isOver = heads.some((head) =>
      this.tryHead(head, target, locals, (args) => {
        const isPremise = premisesOf(this.signature.typeOf(head));
        return run(
          args.filter((_, i) => isPremise[i]),
          [...holes, ...args.filter((_, i) => !isPremise[i])],
        );
      }),
    );
    if (self.hasRecurred && mayHaveAnswer) this.cutOff();
    return isOver;
  }
}

const premises = new WeakMap<Term, boolean[]>();

/** For each binder of `type`, whether the rest does not mention it. */
function premisesOf(type: Term): boolean[] {
  if (!premises.has(type))
    premises.set(type, isBinding(type) ? [!mentions(type.body, type.variable), ...premisesOf(type.body)] : []);
  return premises.get(type);
}
