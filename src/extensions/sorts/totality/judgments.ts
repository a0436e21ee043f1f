/**
 * Each sort family as a family of its own, with the erased clauses. Modes, worlds and termination check it as any
 * other, and subordination and freezing of sorts are those among these families.
 */
import { checkEach, Problem } from '../../../language/diagnostics/problem.js';
import { type Binder, type Block, type Constant, internalId } from '../../../language/lf/constant.js';
import { expandDefinitions, expandedType } from '../../../language/lf/expansion.js';
import { type ConstantRoot, constantRoot, pi, Tag, type Term } from '../../../language/lf/term.js';
import {
  Clause,
  clauseOf,
  clausesOfBlock,
  DerivedFamily,
  type HypothesisFilter,
  type Premise,
} from '../../../totality/clause.js';
import type { TotalityTheorem } from '../../../totality/evidence.js';
import type { Facts } from '../../../totality/facts.js';
import { checkModes } from '../../../totality/modes/check.js';
import type { Conjunct, DeclaredConjunct, Domains, Sort, SortFamily } from '../sort.js';
import { type Addition, SortStore } from '../store.js';
import type { TranslatedBlock } from '../translation/blocks.js';
import type { Predicate } from '../translation/predicates.js';
import type { Claim } from '../translation/statements.js';

export class Judgment extends DerivedFamily {
  /** These three are made when first needed, and hold while it is frozen. */
  translation: Predicate | undefined = undefined;
  world: readonly TranslatedBlock[] | undefined = undefined;
  claims: readonly Claim[] | undefined = undefined;
  /** Of its newest `%total`: one for each conjunct of the class. */
  theorems: readonly TotalityTheorem[] | undefined = undefined;
  private readonly store: SortStore;

  constructor(
    readonly sort: SortFamily,
    private readonly facts: Facts,
  ) {
    const { name, refines, span } = sort;
    super(internalId(), { ...expandedType(refines), name, implicit: refines.implicit, span });
    this.store = SortStore.of(facts.signature);
  }

  ownClauses(): Clause[] {
    return this.store.conjunctsInto(this.sort).map((conjunct) => this.clauseFor(conjunct));
  }

  clausesIn(block: Block): Clause[] {
    const sorts = this.store.sortsOfBlock(block);
    return clausesOfBlock(block).flatMap((clause, entry) =>
      sorts[block.some + entry]
        .filter(({ target }) => this.store.isSubsort(target, this.sort))
        .map((conjunct) => new ErasedClause(clause, conjunct, this, this.facts)),
    );
  }

  clauseFor(conjunct: DeclaredConjunct): Clause {
    return new ErasedClause(clauseOf(conjunct.constant), conjunct, this, this.facts);
  }
}

export function judgmentOf(sort: SortFamily): Judgment {
  return sort.judgment as Judgment;
}

/** `type`, ending in the judgment of `sort`. */
export function retargeted(type: Term, sort: SortFamily): Term {
  if (type.tag === Tag.Pi) return pi(type.head, type.args[0], retargeted(type.args[1], sort));
  return constantRoot(judgmentOf(sort), expandDefinitions(type).args);
}

/** The judgments that have a mode, and that have the clauses of `sort` among theirs. */
function modedSupersorts(sort: SortFamily, { signature, modes }: Facts): Judgment[] {
  const store = SortStore.of(signature);
  const supersorts = store.analysed.has(sort.refines) ? store.supersortsOf(sort) : [];
  return supersorts.map(judgmentOf).filter((judgment) => modes.has(judgment));
}

/** A conjunct as a clause. Its head and its premises name judgments; hypotheses keep their types, as in blocks. */
class ErasedClause extends Clause {
  constructor(
    { origin, binders, head, own, parameters }: Clause,
    private readonly conjunct: Conjunct,
    judgment: Judgment,
    private readonly facts: Facts,
  ) {
    const erased = binders.map((binder, slot): Binder => {
      const called = slot >= own && binder.unused ? conjunct.domains[slot - own].at(0) : undefined;
      return called ? { ...binder, type: retargeted(binder.type, called.target) } : binder;
    });
    super(origin, erased, retargeted(head, judgment.sort) as ConstantRoot, own, parameters);
  }

  override localClauses(premise: Premise, wanted?: HypothesisFilter): Clause[] {
    const locals = this.erasedLocals(premise);
    return wanted ? locals.filter(({ family, binders, own }) => wanted(family, binders.length > own)) : locals;
  }

  private erasedLocals(premise: Premise): Clause[] {
    const { conjunct, facts, binders, own } = this;
    const called = conjunct.domains[premise.slot - own].at(0);
    const locals = super.localClauses(premise);
    if (!called) return locals;
    return locals.flatMap((local) => {
      const sort = called.domains[local.own - binders.length];
      if (sort.length === 0) return facts.modes.has(local.family) ? local : [];
      return sort.flatMap((assumed) =>
        modedSupersorts(assumed.target, facts).map((judgment) => new ErasedClause(local, assumed, judgment, facts)),
      );
    });
  }
}

/** Each sort in a domain is below the one that its function sort ends in. */
function subordinate({ domains }: Domains, upper: SortFamily, facts: Facts): void {
  for (const conjunct of domains.flat()) {
    facts.subordination.add(judgmentOf(conjunct.target), judgmentOf(upper));
    subordinate(conjunct, conjunct.target, facts);
  }
}

function requireUnfrozen(sort: SortFamily, what: string, { subordination }: Facts): void {
  const judgment: Constant = judgmentOf(sort);
  if (!subordination.isClosed(judgment)) return;
  throw new Problem('freeze/extended', `${sort.name} is frozen, so ${what}`, undefined, {
    notes: ['%worlds, %terminates, %reduces and %total close a sort, its subsorts and all that they depend on.'],
    related: subordination.whereFrozen(judgment),
  });
}

function note(addition: Addition, facts: Facts): void {
  const { subordination } = facts;
  const checkAll = (clauses: readonly Clause[]): unknown => checkEach(clauses, (clause) => checkModes(clause, facts));
  if (addition.kind === 'class') {
    const { family } = addition;
    family.judgment ??= new Judgment(family, facts);
    subordination.add(family.refines, family.judgment);
    for (const conjunct of family.sortClass) subordinate(conjunct, family, facts);
  } else if (addition.kind === 'subsorting') {
    const { below, above } = addition.subsorting;
    requireUnfrozen(above, `it cannot get the new subsort ${below.name}`, facts);
    subordination.add(judgmentOf(below), judgmentOf(above));
    checkAll(modedSupersorts(above, facts).flatMap((judgment) => judgment.ownClauses()));
  } else if (addition.kind === 'conjunct') {
    const { conjunct } = addition;
    requireUnfrozen(conjunct.target, `${conjunct.constant.name} cannot get a new sort that ends in it`, facts);
    subordinate(conjunct, conjunct.target, facts);
    checkAll(modedSupersorts(conjunct.target, facts).map((judgment) => judgment.clauseFor(conjunct)));
  } else {
    const sort: Sort = addition.block.sorts.flat();
    for (const conjunct of sort) subordinate(conjunct, conjunct.target, facts);
  }
}

const WATCHED = new WeakSet<Facts>();

/** To be called before a sort is declared. */
export function watchSorts(facts: Facts): void {
  if (WATCHED.has(facts)) return;
  WATCHED.add(facts);
  SortStore.of(facts.signature).guards.push((addition) => note(addition, facts));
}

/** A thawed sort may grow, so it must be translated again. */
export function forgetThawed({ signature, subordination, journal }: Facts): void {
  for (const judgment of SortStore.of(signature).families.map(judgmentOf)) {
    if (subordination.isFrozen(judgment)) continue;
    for (const part of ['translation', 'world', 'claims'] as const) journal.set(judgment, part, undefined);
  }
}
