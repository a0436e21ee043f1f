/** A sorted development as it grows, and the random choices of sorts and of sorted terms. */
import type { Feature } from '../builder.js';
import type { Block, Declaration } from '../development.js';
import { withBoundedEffort } from '../effort.js';
import type { Random } from '../random.js';
import { holesFor } from '../search.js';
import { Signature } from '../signature.js';
import {
  type Conjunct,
  familyOf,
  type Head,
  type Sort,
  substitute,
  type Substitution,
  telescope,
  type Term,
  type Variable,
} from '../terms.js';
import { SortPrinter } from './notation.js';
import { type Sorted, SortedSearch } from './search.js';
import { type Declared, SortTable } from './table.js';

const DRAWING_STEPS = 60;

export class SortedBuilder implements Sorted {
  readonly signature = new Signature();
  readonly table = new SortTable();
  readonly judgments = new Set<string>();
  readonly declarations: Declaration[] = [];
  /** The type families of data. */
  readonly data: string[] = [];
  /** The sorts that bound variables may have: there is a block for each. */
  parameterSorts: readonly Sort[] = [];
  /** The first entry of each is its parameter. */
  world: readonly Block[] = [];
  /** The features that went into what is being written. */
  used = new Set<string>();
  private names = 0;

  constructor(
    readonly random: Random,
    private readonly features: readonly Feature[],
  ) {}

  /** Notes the feature as used, if it says yes. */
  wants(name: string, probability = 1): boolean {
    const isWanted = this.features.some((feature) => feature.name === name) && this.random.chance(probability);
    if (isWanted) this.used.add(name);
    return isWanted;
  }

  fresh(stem: string): string {
    return `${stem}${this.names++}`;
  }

  add(declaration: Declaration): void {
    this.declarations.push(declaration);
    if (declaration.constant) this.signature.add(declaration.constant);
    if (declaration.sorting) this.table.add(declaration.sorting);
  }

  declare(name: string, type: Term, shown: Term = type): void {
    this.add({ text: `${name} : ${new SortPrinter().term(shown)}.`, constant: { name, type } });
  }

  /** The sort also counts as a constant of its family's kind, so that claims can name it. */
  declareSort(name: string, refines: string, sortClass?: Sort): void {
    const type = this.signature.typeOf(refines);
    const text = `${name} << ${refines}${sortClass ? ` :: ${new SortPrinter().sort(sortClass, type)}` : ''}.`;
    this.add({ text, constant: { name, type }, sorting: { kind: 'family', name, refines, sortClass } });
  }

  declareSubsort(below: string, above: string): void {
    this.add({ text: `${below} <: ${above}.`, sorting: { kind: 'subsort', below, above } });
  }

  giveSort(name: string, sort: readonly Declared[], text?: string): void {
    text ??= new SortPrinter().sort(sort, this.signature.typeOf(name));
    this.add({ text: `${name} :: ${text}.`, sorting: { kind: 'constant', name, sort } });
  }

  drawSort(type: Term, topChance = 0.2): Sort {
    if (this.random.chance(topChance)) return [];
    return Array.from({ length: this.wants('intersections', 0.2) ? 2 : 1 }, () => ({
      domains: telescope(type).variables.map(() => this.random.pick(this.parameterSorts)),
      target: this.random.pick(this.table.refinementsOf(familyOf(type))),
    }));
  }

  drawConjunct(constructor: string, target: string, topChance?: number): Conjunct {
    const { variables } = telescope(this.signature.typeOf(constructor));
    return { domains: variables.map(({ type }) => this.drawSort(type, topChance)), target };
  }

  /** Small values of the sorts of `variables`, built from `context` where possible. `known` applies to their types. */
  drawTerms(variables: readonly Variable[], context: readonly Variable[], known?: Substitution): Term[] | undefined {
    const weight = (head: Head): number => (typeof head === 'string' ? 1 : 2 + context.indexOf(head));
    const arrange = (heads: Head[]): Head[] => this.random.shuffle(heads, weight);
    for (const spare of [this.random.below(3), 4]) {
      const holes = holesFor(variables, new Map(known));
      const search = new SortedSearch(this, context, { steps: DRAWING_STEPS, arrange });
      search.size = variables.length + spare;
      let found: Term[];
      withBoundedEffort(() => search.fill(holes, () => !!(found = holes.map(({ term }) => substitute(term)))));
      if (found) return found;
    }
    return undefined;
  }
}
