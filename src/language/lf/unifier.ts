/** Higher-order pattern unification with pruning. Other equations wait until one of their unknowns is solved. */
import { definitionRank, equal, sameHead } from './equality.js';
import { inverseOf, Inversion, prune, type Pruner, resolvedVariable } from './inversion.js';
import { type Constraint, Meta, type Watcher } from './meta.js';
import { type CycleSolver, recursionOf } from './recursion.js';
import { resolve, unfold } from './substitution.js';
import { type ConstantRoot, type EntryRoot, Has, type MetaRoot, Tag, type Term } from './term.js';
import { theoryOf } from './theory.js';
import { metasOf } from './traversal.js';

const enum Outcome {
  Solved,
  Clash,
  Stuck,
}

export function isFlexible(term: Term): term is MetaRoot {
  return term.tag === Tag.Meta && !term.head.rigid;
}

/** Solves unknowns in place, and keeps a trail so that any state can be returned to. */
export class Unifier implements Pruner {
  private readonly trail: (Meta | (() => void))[] = [];
  private constraints: Constraint[] = [];
  private readonly awake: Watcher[] = [];
  private waiting = 0;
  /** Without it, an equation that may have only circular solutions waits. */
  cycleSolver: CycleSolver | undefined = undefined;

  /** Only those who must lose no solution need to tell when `mayCombine` holds. */
  constructor(readonly mayCombine: (meta: Meta) => boolean = () => false) {}

  mark(): number {
    return this.trail.length;
  }

  undo(mark: number): void {
    while (this.trail.length > mark) {
      const change = this.trail.pop()!;
      if (change instanceof Meta) change.value = undefined;
      else change();
    }
    if (this.awake.length > 0) this.awake.length = 0;
  }

  /** Frees what only an undo would need. No earlier mark may be used again. */
  commit(): void {
    this.trail.length = 0;
    if (this.constraints.length > 2 * this.waiting) this.constraints = this.unsolved();
  }

  /** The unknowns that were solved after `mark`, in order. */
  solvedSince(mark: number): Meta[] {
    return this.trail.slice(mark).filter((change) => change instanceof Meta);
  }

  /** Puts another change on the trail. */
  record(undo: () => void): void {
    this.trail.push(undo);
  }

  /** False means that there is no solution; the caller then undoes. True may leave constraints. */
  unify(left: Term, right: Term): boolean {
    return this.equate(left, right) && this.wake();
  }

  get hasConstraints(): boolean {
    return this.waiting > 0;
  }

  unsolved(): Constraint[] {
    return this.constraints.filter((constraint) => !constraint.solved);
  }

  /** Runs what waited for the unknowns that were solved. It must follow `equate` and `bind`. */
  wake(): boolean {
    while (this.awake.length > 0) if (!this.awake.pop()!()) return false;
    return true;
  }

  /** Has `wake` run `task` after all that is awake now. */
  afterWaking(task: Watcher): void {
    this.awake.unshift(task);
  }

  /** Solves `unknown` as `term`, with no regard to a theory. Undefined if that has to wait; false on a clash. */
  assign(unknown: MetaRoot, term: Term): boolean | undefined {
    const outcome = this.solve(unknown, term);
    return outcome === Outcome.Stuck ? undefined : outcome === Outcome.Solved;
  }

  /** Assumes that `value` lives in the unknown's context and does not mention it. */
  bind(meta: Meta, value: Term): void {
    meta.value = value;
    this.trail.push(meta);
    if (meta.watchers) this.awake.push(...meta.watchers);
  }

  watch(meta: Meta, watcher: Watcher): void {
    const earlier = meta.watchers;
    meta.watchers = [...(earlier ?? []), watcher];
    this.record(() => (meta.watchers = earlier));
  }

  /** Keeps an equation, or with `resume` a goal, until one of `metas` is solved. */
  postpone(left: Term, right: Term, metas: readonly Meta[] = metasOf([left, right]), resume?: Watcher): true {
    const constraint: Constraint = { left, right, resume, solved: false };
    this.constraints.push(constraint);
    this.waiting++;
    this.record(() => {
      this.constraints.pop();
      this.waiting--;
    });
    const watcher = (): boolean => this.retry(constraint);
    for (const meta of metas) this.watch(meta, watcher);
    return true;
  }

  private retry(constraint: Constraint): boolean {
    if (constraint.solved) return true;
    constraint.solved = true;
    this.waiting--;
    this.record(() => {
      constraint.solved = false;
      this.waiting++;
    });
    return constraint.resume ? constraint.resume() : this.equate(constraint.left, constraint.right);
  }

  /** As `unify`, but leaves waking to the caller. Both sides have the same simple type. */
  equate(left: Term, right: Term): boolean {
    if (left === right) return true;
    left = resolve(left);
    right = resolve(right);
    if (left === right) return true;
    if ((left.flags | right.flags) & (Has.Theory | Has.Recursion)) {
      const recursion = isFlexible(left) || isFlexible(right) ? undefined : (recursionOf(left) ?? recursionOf(right));
      const rules = recursion?.rules ?? theoryOf(left) ?? theoryOf(right);
      if (rules) return rules.unify(left, right, this);
    }
    if (isFlexible(left)) return isFlexible(right) ? this.equateUnknowns(left, right) : this.equateUnknown(left, right);
    if (isFlexible(right)) return this.equateUnknown(right, left);
    if (sameHead(left, right)) return this.equateAll(left.args, right.args);
    if (left.tag === Tag.Entry && right.tag === Tag.Entry) return this.identifyBlocks(left, right);
    const rank = definitionRank(left) - definitionRank(right);
    if (rank === 0) return false;
    return rank > 0
      ? this.equate(unfold(left as ConstantRoot), right)
      : this.equate(left, unfold(right as ConstantRoot));
  }

  equateAll(left: readonly Term[], right: readonly Term[]): boolean {
    for (let i = 0; i < left.length; i++) if (!this.equate(left[i], right[i])) return false;
    return true;
  }

  private equateUnknown(unknown: MetaRoot, term: Term): boolean {
    const outcome = this.solve(unknown, term);
    return outcome === Outcome.Stuck ? this.postpone(unknown, term) : outcome === Outcome.Solved;
  }

  private equateUnknowns(left: MetaRoot, right: MetaRoot): boolean {
    if (left.head === right.head)
      return equal(left, right) || this.intersect(left, right) || this.postpone(left, right);
    // Solving the one with more arguments needs less pruning.
    if (left.args.length < right.args.length) return this.equateUnknowns(right, left);
    const mark = this.mark();
    if (this.solve(left, right) === Outcome.Solved) return true;
    if (this.mark() !== mark) return this.equate(left, right);
    return this.equateUnknown(right, left);
  }

  private solve(unknown: MetaRoot, term: Term): Outcome {
    const renaming = inverseOf(unknown.args);
    if (!renaming) return Outcome.Stuck;
    const inversion = new Inversion(renaming, this, unknown.head);
    const value = inversion.apply(term);
    if (inversion.clashed) return Outcome.Clash;
    // Pruning the type of another unknown may have pruned this one too.
    if (unknown.head.value) return this.equate(unknown, term) ? Outcome.Solved : Outcome.Clash;
    if (!value) {
      const isSolved = inversion.isCircular ? this.cycleSolver?.(unknown, term, this) : undefined;
      return isSolved === undefined ? Outcome.Stuck : isSolved ? Outcome.Solved : Outcome.Clash;
    }
    this.bind(unknown.head, value);
    return Outcome.Solved;
  }

  /** One unknown under two patterns can use only the arguments on which they agree. */
  private intersect(left: MetaRoot, right: MetaRoot): boolean {
    if (!inverseOf(left.args) || !inverseOf(right.args)) return false;
    const [first, second] = [left, right].map(({ args }) => args.map(resolvedVariable));
    const keep = first.map((variable, i) => variable === second[i]);
    // A sum can be the same after its arguments have changed places in a cycle.
    const isOnCycle = (start: number): boolean => {
      let position = first.indexOf(second[start]);
      while (position >= 0 && position !== start) position = first.indexOf(second[position]);
      return position === start;
    };
    if (keep.some((kept, i) => !kept && isOnCycle(i)) && this.mayCombine(left.head)) return false;
    return prune(left.head, keep, this);
  }

  /** Equal parameters come from one instance of one block. */
  private identifyBlocks(left: EntryRoot, right: EntryRoot): boolean {
    const [first, second] = [left.head.representative, right.head.representative];
    if (first.block !== second.block || left.index !== right.index) return false;
    const waiting = this.waiting;
    if (!this.equateAll(first.someValues, second.someValues)) return false;
    // Linking before the some-values are equal could make a block contain itself.
    if (this.waiting > waiting) return this.postpone(left, right, metasOf([...first.someValues, ...second.someValues]));
    const [older, newer] = first.number < second.number ? [first, second] : [second, first];
    newer.sameAs = older;
    this.record(() => (newer.sameAs = undefined));
    if (this.hasConstraints) for (const constraint of this.unsolved()) this.awake.push(() => this.retry(constraint));
    return this.equateAll(left.args, right.args);
  }
}
