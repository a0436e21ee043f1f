import type { Range } from '../diagnostics/source.js';
import type { Block } from './constant.js';
import type { Context } from './context.js';
import { expand, instantiate } from './substitution.js';
import { entryRoot, metaRoot, Tag, targetOf, type Term } from './term.js';

/** An equation that is outside the pattern fragment, and waits for one of its variables to be solved. */
export interface Constraint {
  readonly left: Term;
  readonly right: Term;
  /** Set when it is no equation, but a goal of a constraint domain: `right`, of which `left` is to be the proof. */
  readonly resume?: Watcher;
  solved: boolean;
}

/** Something to do when a variable is solved. False means that the solution is inconsistent. */
export type Watcher = () => boolean;

/** A variable of a coverage goal, under the number that case trees know it by. `type` is atomic. */
export interface GoalVariable {
  readonly number: number;
  readonly context: Context;
  readonly type: Term;
  readonly term: Term;
}

/** A unification variable. Its `type` is atomic; that and its `value` live in its `context`. */
export class Meta {
  value: Term | undefined = undefined;
  /** Stands for any term, as a free variable of a declaration does, so unification never solves it. */
  rigid = false;
  name: string | undefined = undefined;
  range: Range | undefined = undefined;
  /** In a coverage goal: a numbered variable whose value is this one. */
  origin: GoalVariable | undefined = undefined;
  watchers: readonly Watcher[] | undefined = undefined;
  /** Scratch space, as in terms. */
  stamp = 0;
  slot = -1;

  constructor(
    readonly context: Context,
    readonly type: Term,
  ) {}
}

/** A new unknown of any `type`, in η-long form. */
export function freshMeta(context: Context, type: Term): Term {
  if (type.tag !== Tag.Pi) return metaRoot(new Meta(context, type), context.variables());
  const inner = context.extendWithPis(type);
  return inner.abstract(metaRoot(new Meta(inner, targetOf(type)), inner.variables()), context.length);
}

/** An unknown as a function of its whole context. */
export function closedTermOf(meta: Meta): Term {
  return meta.context.abstract(metaRoot(meta, meta.context.variables()));
}

/** Stands for some instance of `block` in the ambient context. Two of them may turn out to be one. */
export class BlockVariable {
  sameAs: BlockVariable | undefined = undefined;
  /** A closed term for each binder of the block: its some-variables, then its entries. */
  readonly values: readonly Term[];

  constructor(
    readonly block: Block,
    readonly number: number,
    readonly someValues: readonly Term[],
  ) {
    const entries = block.binders.slice(block.some);
    this.values = [...someValues, ...entries.map(({ type }, i) => expand(type, (args) => entryRoot(this, i, args)))];
  }

  get representative(): BlockVariable {
    return this.sameAs ? this.sameAs.representative : this;
  }

  entryType(index: number): Term {
    return instantiate(this.block.binders[this.block.some + index].type, this.values);
  }
}
