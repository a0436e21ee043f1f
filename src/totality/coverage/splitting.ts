/** Splitting: the variables of a coverage goal, and their cases. The goal is refined in place, and restored after. */
import { blanks, mapped } from '../../language/lf/arrays.js';
import { Problem } from '../../language/diagnostics/problem.js';
import type { Binder, Block, Constant } from '../../language/lf/constant.js';
import { Context } from '../../language/lf/context.js';
import { HeadIndex } from '../../language/lf/head-index.js';
import { clashes, Instance } from '../../language/lf/instance.js';
import { narrowedMeta } from '../../language/lf/inversion.js';
import { BlockVariable, type GoalVariable, Meta } from '../../language/lf/meta.js';
import type { Subordination } from '../../language/lf/subordination.js';
import { substitute } from '../../language/lf/substitution.js';
import { expandedType } from '../../language/lf/expansion.js';
import {
  boundRoot,
  constantRoot,
  entryRoot,
  familyOf,
  type MetaRoot,
  metaRoot,
  Tag,
  targetOf,
  type Term,
} from '../../language/lf/term.js';
import type { Unifier } from '../../language/lf/unifier.js';
import { type Clause, clausesInWorld } from '../clause.js';
import type { Head, World } from '../evidence.js';
import { exhaustiveUnifier } from '../unification.js';
import { hasOnlyLfEquations } from './equations.js';

/** The most cases that one check may look at. */
export const SPLIT_LIMIT = 2_000_000;

/** One case of a split, while it is being visited. */
export interface Case {
  readonly head: Head;
  /** For a constant or an entry: its clause's binders, with their values. */
  readonly instance: Instance | undefined;
  /** The number of the head's first argument. */
  readonly firstArgument: number;
}

/** Gives slot `i`, when it needs an unknown, the goal variable number `offset + i`. */
export class NumberedInstance extends Instance {
  constructor(
    binders: readonly Binder[],
    context: Context,
    private readonly splitter: Splitter,
    private readonly offset: number,
  ) {
    super(binders, context);
  }

  protected override create(slot: number, type: Term): Term {
    return this.splitter.variable(this.offset + slot, this.context, type, this.binders[slot].name);
  }
}

export class Splitter {
  readonly unifier: Unifier;
  /** Those of the present branch. */
  readonly blockVariables: BlockVariable[] = [];
  /** Makes a case that leaves equations a case like any other. They then wait in the unifier. */
  keepsEquations = false;
  private readonly entries = new Map<Constant, readonly Clause[]>();
  private cases = 0;
  private splits = 0;

  /** The goal's own variables have numbers below `nextNumber`. */
  constructor(
    readonly world: World,
    private readonly subordination: Subordination,
    private nextNumber: number,
  ) {
    this.unifier = exhaustiveUnifier(subordination);
  }

  /** A measure of the work so far: the splits that were begun, and the cases that were tried. */
  get steps(): number {
    return this.splits + this.cases;
  }

  /** A new goal variable, in η-long form. It depends only on the part of its context that is subordinate to it. */
  variable(number: number, outer: Context, type: Term, name?: string): Term {
    const context = outer.extendWithPis(type);
    const target = targetOf(type);
    const term = this.strengthened(context, target);
    term.head.origin = { number, context, type: target, term };
    term.head.name = name;
    return context.abstract(term, outer.length);
  }

  /** An instance of `block` whose some-variables are the next goal variables. */
  addBlockVariable(block: Block, firstNumber: number): BlockVariable {
    const someValues = new NumberedInstance(block.binders.slice(0, block.some), Context.EMPTY, this, firstNumber).all();
    const variable = new BlockVariable(block, this.blockVariables.length, someValues);
    this.blockVariables.push(variable);
    this.unifier.record(() => this.blockVariables.pop());
    return variable;
  }

  /**
   * Calls `visit` with the goal refined to each head that `variable` can have, until it returns false.
   * Returns whether it saw them all. It stops at a case that leaves an equation unsolved, unless `undecided` takes it.
   */
  forEachCase(variable: GoalVariable, visit: (found: Case) => boolean, undecided?: (found: Case) => boolean): boolean {
    const { context, type } = variable;
    const family = familyOf(type);
    this.splits++;
    if (family.primitive || family.isOpaque) return false;
    const { unifier, nextNumber } = this;
    const attempt = (refine: () => Case | undefined): boolean => {
      if (++this.cases > SPLIT_LIMIT)
        throw new Problem('limit/splits', `coverage checking reached its limit of ${SPLIT_LIMIT} cases`);
      const mark = unifier.mark();
      try {
        const found = refine();
        if (!found) return true;
        const isDecided = !unifier.hasConstraints || (this.keepsEquations && hasOnlyLfEquations(unifier));
        return isDecided ? visit(found) : (undecided?.(found) ?? false);
      } finally {
        unifier.undo(mark);
        this.nextNumber = nextNumber;
      }
    };
    for (const constant of HeadIndex.candidates(family.constructors, type)) {
      if (!clashes(constant.target, type) && !attempt(() => this.constantCase(variable, constant))) return false;
    }
    for (let entry = context, index = 0; entry.outer; entry = entry.outer, index++) {
      if (familyOf(entry.type) === family && !attempt(() => this.localCase(variable, index))) return false;
    }
    for (const clause of this.entriesFor(family)) {
      if (!clashes(clause.head, type) && !attempt(() => this.entryCase(variable, clause))) return false;
    }
    return true;
  }

  private constantCase(variable: GoalVariable, constant: Constant): Case | undefined {
    const { binders, target } = expandedType(constant);
    const firstArgument = this.reserve(binders.length);
    const instance = new NumberedInstance(binders, variable.context, this, firstArgument);
    if (!instance.equate(target, variable.type, this.unifier)) return undefined;
    const unifies = this.unifier.unify(variable.term, constantRoot(constant, instance.all()));
    return unifies ? { head: { kind: 'constant', constant }, instance, firstArgument } : undefined;
  }

  private localCase({ context, type, term }: GoalVariable, index: number): Case | undefined {
    const firstArgument = this.nextNumber;
    const args = blanks<Term>(0);
    let rest = context.typeAt(index);
    for (; rest.tag === Tag.Pi; rest = rest.args[1])
      args.push(this.variable(this.reserve(1), context, substitute(rest.args[0], args)));
    const unifies =
      this.unifier.equate(substitute(rest, args), type) && this.unifier.unify(term, boundRoot(index, args));
    return unifies ? { head: { kind: 'local', index }, instance: undefined, firstArgument } : undefined;
  }

  private entryCase(variable: GoalVariable, { origin, binders, head, own }: Clause): Case | undefined {
    const { block, entry } = origin as Clause['origin'] & { kind: 'block' };
    const blockVariable = this.addBlockVariable(block, this.reserve(block.some));
    const firstArgument = this.reserve(binders.length - own);
    const instance = new NumberedInstance(binders, variable.context, this, firstArgument - own);
    blockVariable.values.forEach((value, slot) => (instance.values[slot] = value));
    if (!instance.equate(head, variable.type, this.unifier)) return undefined;
    const unifies = this.unifier.unify(variable.term, entryRoot(blockVariable, entry, instance.all().slice(own)));
    return unifies ? { head: { kind: 'entry', block, entry }, instance, firstArgument } : undefined;
  }

  private entriesFor(family: Constant): readonly Clause[] {
    let entries = this.entries.get(family);
    if (!entries) this.entries.set(family, (entries = clausesInWorld(family, this.world)));
    return entries;
  }

  private reserve(count: number): number {
    this.nextNumber += count;
    return this.nextNumber - count;
  }

  private strengthened(context: Context, type: Term): MetaRoot {
    if (context.length > 0) {
      const family = familyOf(type);
      const keep = mapped(context.entries(), (entry) => this.subordination.isSubordinate(familyOf(entry.type), family));
      const narrowed = keep.includes(false) && narrowedMeta(context, type, keep, this.unifier);
      if (narrowed) return narrowed;
    }
    return metaRoot(new Meta(context, type), context.variables()) as MetaRoot;
  }
}
