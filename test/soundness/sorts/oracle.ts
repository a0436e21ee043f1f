/** Tries a claim about a sort by brute force, once for each conjunct of its class. */
import type { Claim, Declaration, Relation } from '../development.js';
import { parse } from '../notation.js';
import { Oracle, type Trial, type Truth } from '../oracle.js';
import type { Refutation } from '../product.js';
import type { Search, SearchOptions } from '../search.js';
import type { Signature } from '../signature.js';
import { copies, type Sort, type Variable } from '../terms.js';
import { type Sorted, SortedSearch } from './search.js';
import { SortTable, withSort } from './table.js';

const WORST_FIRST: readonly Truth[] = ['false', 'undecided', 'held', 'vacuous'];

/** The relation, with the sorts `domains` on its arguments. */
export function readAt<Read extends Relation>(relation: Read, domains: readonly Sort[]): Read {
  const { inputs, outputs } = relation;
  const all = copies([...inputs, ...outputs], new Map()).map((variable, i) => withSort(variable, domains[i]));
  return { ...relation, inputs: all.slice(0, inputs.length), outputs: all.slice(inputs.length) };
}

export class SortedOracle extends Oracle {
  private readonly sorted: Sorted;

  constructor(signature: Signature, declarations: readonly Declaration[], worldless: readonly Relation[]) {
    super(signature, new Set(), worldless);
    const table = new SortTable();
    for (const { sorting } of declarations) if (sorting) table.add(sorting);
    const names = declarations.flatMap(({ about }) => about ?? []).map(({ name }) => name);
    const judgments = new Set(names.map((name) => table.families.get(name)?.refines ?? name));
    this.sorted = { signature, table, judgments };
  }

  override test(claim: Claim): Trial {
    const trials = this.readings(claim).map((reading) => super.test(reading));
    return WORST_FIRST.flatMap((worst) => trials.filter(({ truth }) => truth === worst))[0];
  }

  /** It reads no context. Inputs that fit no conjunct are no counterexample. */
  override testAt(claim: Claim, refutation: Pick<Refutation, 'context' | 'inputs'>): Truth | undefined {
    if (refutation.context.length > 0) return undefined;
    const inputs = refutation.inputs.map(parse);
    const truths = this.readings(claim)
      .filter(({ relation }) => relation.inputs.every(({ sort }, i) => this.sorted.table.has(inputs[i], sort)))
      .map((reading) => super.testAt(reading, refutation));
    if (truths.includes(undefined)) return undefined;
    return WORST_FIRST.find((worst) => truths.includes(worst)) ?? 'held';
  }

  protected override searchIn(context: readonly Variable[], options: SearchOptions): Search {
    return new SortedSearch(this.sorted, context, options);
  }

  private readings(claim: Claim): Claim[] {
    const { relation } = claim;
    const world = this.worldless.includes(relation) ? [] : relation.world;
    const sortClass = this.sorted.table.families.get(relation.name)?.sortClass;
    const relations = sortClass?.map(({ domains }) => readAt(relation, domains)) ?? [relation];
    return relations.map((read) => ({ ...claim, relation: { ...read, world } }));
  }
}
