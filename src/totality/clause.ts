/** Clauses as the analyses see them: defined objects unfolded, variables as slots, premises in the order they run. */
import { describePlace, type Range, type Span } from '../language/diagnostics/source.js';
import { blanks, gathered, joined, mapped } from '../language/lf/arrays.js';
import { type Binder, type Block, Constant } from '../language/lf/constant.js';
import { Context } from '../language/lf/context.js';
import { expandBinders, expandDefinitions, expandedValue } from '../language/lf/expansion.js';
import { Printer } from '../language/lf/printer.js';
import { openType } from '../language/lf/scheme.js';
import { lastPart } from '../language/lf/scope.js';
import type { Signature } from '../language/lf/signature.js';
import { expandSlot, mentionsBound, substitute } from '../language/lf/substitution.js';
import { type ConstantRoot, constantRoot, slotRoot, Tag, targetOf, type Term } from '../language/lf/term.js';
import type { Mode } from './evidence.js';
import { describeBlock, isByProver } from './provenance.js';

/** With a `witness`, the clause is an instance of that of the constant or entry, and that is its proof. */
export type ClauseOrigin =
  | { readonly kind: 'constant'; readonly constant: Constant; readonly witness?: Term }
  /** `entry` counts from the block's first entry. */
  | { readonly kind: 'block'; readonly block: Block; readonly entry: number; readonly witness?: Term }
  /** A hypothesis of one of `parent`'s premises. */
  | { readonly kind: 'local'; readonly parent: Clause; readonly premise: Premise };

/** A subgoal `{locals} goal`. It is the type of the clause's binder number `slot`. */
export interface Premise {
  readonly slot: number;
  readonly locals: Context;
  readonly goal: ConstantRoot;
}

export interface ModesOfFamily {
  readonly family: Constant;
  readonly modes: readonly Mode[];
}

/** Chooses hypotheses by the family that they prove, and by whether they have binders of their own. */
export type HypothesisFilter = (family: Constant, hasBinders: boolean) => boolean;

const NO_PARAMETERS = (): boolean => false;
const EVERY_HYPOTHESIS = (): boolean => true;

export class Clause {
  readonly premises: readonly Premise[];
  readonly isParameter: (slot: number) => boolean;
  /** The modes that it has passed `checkModes` with. */
  checkedWith: readonly ModesOfFamily[] | undefined = undefined;

  /**
   * The binders before `own` belong to the enclosing block or clause, and `parameters` are those of them that are
   * hypotheses rather than variables. A block clause starts with all the binders of its block.
   */
  constructor(
    readonly origin: ClauseOrigin,
    readonly binders: readonly Binder[],
    readonly head: ConstantRoot,
    readonly own = 0,
    readonly parameters: ReadonlySet<number> | undefined = undefined,
  ) {
    const premises = blanks<Premise>(0);
    for (let slot = binders.length - 1; slot >= own; slot--) {
      const { type, unused } = binders[slot];
      if (unused)
        premises.push({ slot, locals: Context.EMPTY.extendWithPis(type), goal: targetOf(type) as ConstantRoot });
    }
    this.premises = premises.slice();
    this.isParameter = parameters ? parameters.has.bind(parameters) : NO_PARAMETERS;
  }

  get family(): Constant {
    return this.head.head;
  }

  /** A term of type `head`, over the slots. Assumes that the clause is not local. */
  get witness(): Term {
    const { origin } = this;
    const args = this.binders.map(({ type }, slot) => expandSlot(slot, type)).slice(this.own);
    if (origin.kind === 'block') return origin.witness ?? slotRoot(origin.block.some + origin.entry, args);
    if (origin.kind === 'local') throw new Error('a local clause has no witness of its own');
    return (
      origin.witness ?? (origin.constant.value ? expandedValue(origin.constant) : constantRoot(origin.constant, args))
    );
  }

  /** The whole clause; for a local one, the premise that assumes it. */
  get span(): Span | undefined {
    const { origin } = this;
    if (origin.kind === 'constant') return origin.constant.span;
    if (origin.kind === 'local') return origin.parent.spanOf(origin.premise);
    const { block, entry } = origin;
    return within(block.span, block.binders[block.some + entry].range);
  }

  get headSpan(): Span | undefined {
    return within(this.span, this.origin.kind === 'constant' ? this.origin.constant.targetRange : undefined);
  }

  spanOf(premise: Premise): Span | undefined {
    return within(this.span, this.binders[premise.slot].range);
  }

  /** How a message refers to it. Most clauses are named `-`, so the place says more than the name. */
  describe(): string {
    const { origin, span } = this;
    if (origin.kind === 'block') return `the clause for ${this.family.name} in ${describeBlock(origin.block)}`;
    if (origin.kind === 'local') return `a hypothesis for ${this.family.name} in ${origin.parent.describe()}`;
    if (isByProver(span)) return `a clause that the prover wrote for ${this.family.name}`;
    const { name } = origin.constant;
    return lastPart(name) === '-' && span ? `the clause at ${describePlace(span)}` : `the clause ${name}`;
  }

  printer(signature: Signature, implicit = false): Printer {
    return new Printer(signature, { slots: this.binders, isParameter: this.isParameter, implicit });
  }

  /** The clause's binders, followed by the premise's locals as parameters. */
  openLocals(premise: Premise): readonly Binder[] {
    return openType(this.binders[premise.slot].type, this.binders).binders;
  }

  /** The hypotheses that search may use to solve `premise`: those written with an arrow, if they are `wanted`. */
  localClauses(premise: Premise, wanted: HypothesisFilter = EVERY_HYPOTHESIS): Clause[] {
    const clauses = blanks<Clause>(0);
    let opened: readonly Binder[] | undefined;
    const first = this.binders.length;
    for (let type = this.binders[premise.slot].type, own = first; type.tag === Tag.Pi; type = type.args[1], own++) {
      const { head } = targetOf(type.args[0]) as ConstantRoot;
      if (!wanted(head, type.args[0].tag === Tag.Pi) || mentionsBound(type.args[1], 0)) continue;
      opened ??= joined(this.binders, localsOf(this.binders[premise.slot].type, first));
      const { binders, target } = openType(opened[own].type, opened.slice(0, own));
      const parameters = new Set(this.parameters);
      for (let slot = first; slot < own; slot++) parameters.add(slot);
      clauses.push(
        new Clause({ kind: 'local', parent: this, premise }, binders, target as ConstantRoot, own, parameters),
      );
    }
    return clauses;
  }
}

/** The leading Πs of `type`, as the binders of the slots from `first` on. */
function localsOf(type: Term, first: number): Binder[] {
  const locals = blanks<Binder>(0);
  const variables = blanks<Term>(0);
  for (; type.tag === Tag.Pi; type = type.args[1]) {
    const domain = substitute(type.args[0], variables);
    variables.push(expandSlot(first + locals.length, domain));
    locals.push({ name: type.head, type: domain, unused: false, range: undefined });
  }
  return locals;
}

function within(span: Span | undefined, range: Range | undefined): Span | undefined {
  if (!span || !range) return span;
  return span.via ? { ...span, start: range.start, end: range.end } : span.source.span(range);
}

const blockClauses = new WeakMap<Block, readonly Clause[]>();

/** The same object each time, so that evidence can be keyed by it. */
export function clauseOf(constant: Constant): Clause {
  return (constant.clause ??= new Clause(
    { kind: 'constant', constant },
    expandBinders(constant.binders, true),
    expandDefinitions(constant.target, true) as ConstantRoot,
  )) as Clause;
}

/** Each entry of `block`, read as a clause. */
export function clausesOfBlock(block: Block): readonly Clause[] {
  let clauses = blockClauses.get(block);
  if (!clauses) {
    const entries = block.binders.slice(block.some);
    const parameters = new Set(entries.map((_, entry) => block.some + entry));
    clauses = mapped(entries, ({ type }, entry) => {
      const { binders, target } = openType(type, block.binders);
      return new Clause(
        { kind: 'block', block, entry },
        binders,
        target as ConstantRoot,
        block.binders.length,
        parameters,
      );
    });
    blockClauses.set(block, clauses);
  }
  return clauses;
}

/** A family whose clauses are made from the constants and entries of another. */
export abstract class DerivedFamily extends Constant {
  abstract ownClauses(): Clause[];
  abstract clausesIn(block: Block): Clause[];
}

/** The entries for `family` in the blocks of `world`. */
export function clausesInWorld(family: Constant, world: readonly Block[]): Clause[] {
  if (family instanceof DerivedFamily) return gathered(world, (block) => family.clausesIn(block));
  const clauses = blanks<Clause>(0);
  for (const block of world)
    for (const clause of clausesOfBlock(block)) if (clause.family === family) clauses.push(clause);
  return clauses;
}

/** All that can prove a goal of `family` in `world`. */
export function clausesFor(family: Constant, world: readonly Block[] = []): Clause[] {
  const own = family instanceof DerivedFamily ? family.ownClauses() : mapped(family.clauses, clauseOf);
  return joined(own, clausesInWorld(family, world));
}
