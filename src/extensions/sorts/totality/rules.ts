/** The clauses of a sort family, as the translation has them: constructors of predicates, and evidence in blocks. */
import { describePlace, type Span } from '../../../language/diagnostics/source.js';
import type { Constant } from '../../../language/lf/constant.js';
import { lastPart } from '../../../language/lf/scope.js';
import { forEachSlot } from '../../../language/lf/traversal.js';
import { type Clause, clauseOf, clausesInWorld } from '../../../totality/clause.js';
import type { World } from '../../../totality/evidence.js';
import type { Facts } from '../../../totality/facts.js';
import { describeBlock } from '../../../totality/provenance.js';
import type { SortFamily } from '../sort.js';
import { SortStore } from '../store.js';
import { isEvidence, predicateOf, SortRule } from '../translation/predicates.js';

/** A variable of the clause, or a premise, and the slots of its evidence. */
export interface Sorted {
  readonly slot: number;
  readonly evidence: readonly number[];
}

/** The head of `clause` is a predicate, applied to the arguments of the family and to the derivation. */
export class Rule {
  /** In the order they run. */
  readonly premises: readonly Sorted[];
  readonly variables: readonly Sorted[];

  constructor(readonly clause: Clause) {
    const { binders, head, own } = clause;
    const all: { slot: number; evidence: number[] }[] = [];
    for (let slot = own; slot < binders.length; slot++) {
      if (isEvidence(binders[slot])) all.at(-1)!.evidence.push(slot);
      else all.push({ slot, evidence: [] });
    }
    const mentioned = new Set<number>();
    for (const term of [...all.map(({ slot }) => binders[slot].type), ...head.args.slice(0, -1)])
      forEachSlot(term, (slot) => mentioned.add(slot));
    this.variables = all.filter(({ slot }) => mentioned.has(slot));
    this.premises = all.filter(({ slot }) => !mentioned.has(slot)).reverse();
  }

  /** The constant that has this sort, unless it is an entry. */
  get constant(): Constant | undefined {
    const { origin } = this.clause;
    return origin.kind === 'constant' ? (origin.constant as SortRule).conjunct.constant : undefined;
  }

  get span(): Span | undefined {
    return this.constant?.span ?? this.clause.span;
  }

  describe(): string {
    const { constant, span, clause } = this;
    if (clause.origin.kind === 'block') return `the clause in ${describeBlock(clause.origin.block)}`;
    return lastPart(constant!.name) === '-' && span
      ? `the clause at ${describePlace(span)}`
      : `the clause ${constant!.name}`;
  }
}

/** Those that end in `sort` or in a subsort. */
export function rulesFor(sort: SortFamily, world: World, facts: Facts): Rule[] {
  const store = SortStore.of(facts.signature);
  const subsorts = store.refinementsOf(sort.refines).filter((below) => store.isSubsort(below, sort));
  const predicates = [...new Set(subsorts.map((below) => predicateOf(below, facts)))];
  const constants = predicates.flatMap(({ constructors }) => constructors.filter((rule) => rule instanceof SortRule));
  const entries = predicates.flatMap((predicate) => clausesInWorld(predicate, world));
  return [...constants.map(clauseOf), ...entries].map((clause) => new Rule(clause));
}
