/** Moving a term into a context with fewer variables: the heart of pattern unification and of strengthening. */
import { blanks } from './arrays.js';
import { Context } from './context.js';
import { Meta } from './meta.js';
import { isWellFounded } from './recursion.js';
import { resolve } from './substitution.js';
import {
  bindsAround,
  boundRoot,
  familyOf,
  Has,
  isIdentity,
  type MetaRoot,
  metaRoot,
  newStamp,
  Tag,
  type Term,
  variableOf,
  withArgs,
} from './term.js';
import { theoryOf } from './theory.js';
import { mayChange, normalise } from './traversal.js';

/** For each old de Bruijn index, the new one. A variable with no entry, or with -1, is dropped. */
export type Renaming = readonly number[];

/** What an inversion may do to the variables that it meets. */
export interface Pruner {
  bind(meta: Meta, value: Term): void;
  record(undo: () => void): void;
  /** Whether the value of `meta` may add up its arguments, so that they can change places or cancel. */
  mayCombine(meta: Meta): boolean;
}

/** The stamp of a term whose unknowns are all solved. It is taken off again when that is undone. */
const GROUND = -1;
const NODES_PER_MARK = 32;

/** Where a subterm lies. Whatever the unknowns become, a rigid one stays; a strongly rigid one is under constants. */
const enum Position {
  Flexible,
  Rigid,
  StronglyRigid,
}

/** The bound variable that `term` is, looking through solved unknowns, or -1. */
export function resolvedVariable(term: Term): number {
  return variableOf(term.flags & Has.Meta ? normalise(term) : term);
}

/** By length, for the short ones: most unknowns are applied to all the variables in scope, in order. */
const IDENTITIES: readonly Renaming[] = Array.from({ length: 32 }, (_, length) => {
  const identity: number[] = [];
  while (identity.length < length) identity.push(identity.length);
  return identity;
});

/** The renaming that undoes `args`, if they are distinct bound variables. */
export function inverseOf(args: readonly Term[]): Renaming | undefined {
  if (args.length < IDENTITIES.length && isIdentity(args)) return IDENTITIES[args.length];
  const inverse: number[] = [];
  for (let i = 0; i < args.length; i++) {
    const index = args[i].loose === 0 ? -1 : resolvedVariable(args[i]);
    if (index < 0) return undefined;
    while (inverse.length <= index) inverse.push(-1);
    if (inverse[index] >= 0) return undefined;
    inverse[index] = args.length - 1 - i;
  }
  return inverse;
}

export class Inversion {
  /** After a failure: no solution of the unknowns can repair it. Otherwise the equation must wait. */
  clashed = false;
  /** After a failure: it was at a recursion constant, or at an occurrence of a target that may be circular. */
  isCircular = false;
  private readonly stamp = newStamp();
  private readonly groundStamp = newStamp();
  /** Counts in the occurs check: the unsolved unknowns that it has met, and the ground nodes under no mark. */
  private unsolved = 0;
  private unmarked = 0;
  /** The renaming keeps the indices below this as they are. */
  private readonly unchanged: number;

  /** Without a `pruner` no unknown is touched. `target` is the unknown being solved, which must not occur. */
  constructor(
    private readonly renaming: Renaming,
    private readonly pruner?: Pruner,
    private readonly target?: Meta,
  ) {
    let unchanged = 0;
    while (unchanged < renaming.length && renaming[unchanged] === unchanged) unchanged++;
    this.unchanged = unchanged;
  }

  apply(term: Term): Term | undefined {
    return this.invert(term, 0, Position.StronglyRigid);
  }

  private invert(term: Term, depth: number, position: Position): Term | undefined {
    if (term.loose <= depth + this.unchanged && !this.mentionsTarget(term)) return term;
    term = resolve(term);
    switch (term.tag) {
      case Tag.Meta:
        if (term.head.rigid) return this.invertParts(term, depth, Math.min(position, Position.Rigid));
        return this.invertUnknown(term, depth, position);
      case Tag.Bound: {
        const index = this.renamed(term.index, depth);
        if (index < 0) return this.fail(position);
        const inverted = this.invertParts(term, depth, Math.min(position, Position.Rigid));
        return inverted && (index === term.index ? inverted : boundRoot(index, inverted.args));
      }
      case Tag.Entry:
        // A block's some-values are older than its entries, so no unknown in them can contain one.
        for (const value of term.head.someValues) if (!this.invert(value, 0, position)) return undefined;
        return this.invertParts(term, depth, position);
      case Tag.Constant:
        if (term.head.theory) return this.invertInterpreted(term.head.theory.simplify(term), depth, position);
        if (term.head.recursion) return this.invertParts(term, depth, Position.Flexible) ?? this.failCircular();
        return this.invertParts(term, depth, term.head.value ? Math.min(position, Position.Rigid) : position);
      default:
        return this.invertParts(term, depth, position);
    }
  }

  /** A part of a simplified sum or product may still cancel, but only if an unknown is left in it. */
  private invertInterpreted(term: Term, depth: number, position: Position): Term | undefined {
    if (!theoryOf(term)) return this.invert(term, depth, position);
    return this.invertParts(term, depth, mayChange(term) ? Position.Flexible : Math.min(position, Position.Rigid));
  }

  private invertParts(term: Term, depth: number, position: Position): Term | undefined {
    let args: Term[] | undefined;
    for (let i = 0; i < term.args.length; i++) {
      const arg = this.invert(term.args[i], depth + bindsAround(term, i), position);
      if (!arg) return this.clashed ? undefined : this.seekClash(term, i + 1, depth, position);
      if (arg !== term.args[i]) (args ??= term.args.slice())[i] = arg;
    }
    return args ? withArgs(term, args) : term;
  }

  /** One part has to wait, but a later one may still refute the equation. */
  private seekClash(term: Term, from: number, depth: number, position: Position): undefined {
    if (!this.pruner || position === Position.Flexible) return undefined;
    for (let i = from; i < term.args.length && !this.clashed; i++)
      this.invert(term.args[i], depth + bindsAround(term, i), position);
    return undefined;
  }

  private invertUnknown(term: MetaRoot, depth: number, position: Position): Term | undefined {
    let onlyVariables = true;
    let dropsSome = false;
    for (let i = 0; i < term.args.length && onlyVariables; i++) {
      const index = resolvedVariable(term.args[i]);
      if (index < 0) onlyVariables = false;
      else dropsSome ||= this.renamed(index, depth) < 0;
    }
    if (term.head === this.target) {
      if (!isWellFounded(familyOf(term.head.type))) return this.failCircular();
      return this.fail(onlyVariables || position === Position.StronglyRigid ? position : Position.Flexible);
    }
    if (this.pruner && onlyVariables && dropsSome && position !== Position.Flexible) {
      const keep = this.toKeep(term, depth, this.pruner);
      if (keep) return prune(term.head, keep, this.pruner) ? this.invert(term, depth, position) : undefined;
    }
    return this.invertParts(term, depth, Position.Flexible);
  }

  /** Which of its arguments, all variables, the renaming keeps. Undefined if some that it drops may cancel. */
  private toKeep({ head, args }: MetaRoot, depth: number, pruner: Pruner): boolean[] | undefined {
    const keep = blanks<boolean>(args.length);
    const dropped = new Set<number>();
    let repeats = false;
    for (let i = 0; i < args.length; i++) {
      const index = resolvedVariable(args[i]);
      keep[i] = this.renamed(index, depth) >= 0;
      if (!keep[i]) repeats ||= dropped.size === dropped.add(index).size;
    }
    return repeats && pruner.mayCombine(head) ? undefined : keep;
  }

  private renamed(index: number, depth: number): number {
    if (index < depth) return index;
    const renamed = index - depth < this.renaming.length ? this.renaming[index - depth] : -1;
    return renamed < 0 ? -1 : renamed + depth;
  }

  private fail(position: Position): undefined {
    if (position !== Position.Flexible) this.clashed = true;
    return undefined;
  }

  private failCircular(): undefined {
    this.isCircular = true;
    return undefined;
  }

  /** May say yes for an argument that a solved unknown discards. */
  private mentionsTarget(term: Term): boolean {
    if ((term.flags & Has.Meta) === 0 || !this.target) return false;
    if (term.stamp === GROUND || term.stamp === this.groundStamp) return false;
    if (term.stamp === this.stamp) {
      this.unsolved++;
      return false;
    }
    const { unsolved, unmarked } = this;
    if (term.tag === Tag.Meta) {
      const { value } = term.head;
      if (value ? this.mentionsTarget(value) : term.head === this.target) return true;
      if (!value) this.unsolved++;
    } else if (term.tag === Tag.Entry) {
      for (const value of term.head.someValues) if (this.mentionsTarget(value)) return true;
      this.unsolved++;
    }
    for (let i = 0; i < term.args.length; i++) if (this.mentionsTarget(term.args[i])) return true;
    if (this.unsolved !== unsolved) term.stamp = this.stamp;
    else if (++this.unmarked - unmarked < NODES_PER_MARK || !this.pruner) term.stamp = this.groundStamp;
    else {
      markGround(term, this.pruner);
      this.unmarked = unmarked;
    }
    return false;
  }
}

/** Later occurs checks stop here. Otherwise a program that passes on a growing term would take quadratic time. */
function markGround(term: Term, pruner: Pruner): void {
  term.stamp = GROUND;
  pruner.record(() => (term.stamp = 0));
}

/**
 * A new unknown of the atomic `type` in `context`, that may depend only on the entries to `keep`, which are listed
 * outermost first. Undefined when a type that is kept needs an entry that is not.
 */
export function narrowedMeta(
  context: Context,
  type: Term,
  keep: readonly boolean[],
  pruner?: Pruner,
): MetaRoot | undefined {
  let narrowed = Context.EMPTY;
  /** For each entry so far, its position among those that are kept, or -1. */
  const levels: number[] = [];
  const narrow = (term: Term): Term | undefined => {
    const renaming: number[] = [];
    for (let index = 0; index < term.loose; index++) {
      const level = levels[levels.length - 1 - index];
      renaming.push(level >= 0 ? narrowed.length - 1 - level : -1);
    }
    return new Inversion(renaming, pruner).apply(term);
  };
  for (const entry of context.entries()) {
    const isKept = keep[levels.length];
    if (isKept) {
      const entryType = narrow(entry.type);
      if (!entryType) return undefined;
      narrowed = narrowed.extend(entry.name, entryType);
    }
    levels.push(isKept ? narrowed.length - 1 : -1);
  }
  const narrowedType = narrow(type);
  const args = context.variables().filter((_, i) => keep[i]);
  return narrowedType && (metaRoot(new Meta(narrowed, narrowedType), args) as MetaRoot);
}

/** Makes `meta` independent of the entries of its context that are not to `keep`. */
export function prune(meta: Meta, keep: readonly boolean[], pruner: Pruner): boolean {
  const pruned = narrowedMeta(meta.context, meta.type, keep, pruner);
  if (!pruned || meta.value) return false;
  pruned.head.origin = meta.origin;
  pruned.head.name = meta.name;
  pruned.head.range = meta.range;
  pruner.bind(meta, pruned);
  return true;
}
