/** The goals that tabled search has met, each with its answers. What is stored mentions no unknown. */
import type { Binder } from '../../lf/constant.js';
import { instantiate } from '../../lf/substitution.js';
import type { Term } from '../../lf/term.js';
import type { Condition } from './conditions.js';
import { SubsumerIndex } from './subsumers.js';
import { type Key, VariantIndex } from './variants.js';

/** Its terms are over `binders`, the unknowns that it leaves open. */
export interface TabledAnswer {
  readonly binders: readonly Binder[];
  /** One for each variable of the goal. */
  readonly values: readonly Term[];
  readonly conditions: readonly Condition[];
  /** The first that was found, if proofs are recorded. */
  readonly proof: Term | undefined;
}

/** Items under keys. A key is covered by its variants and, with subsumption, by what is more general. */
class Coverage<Item> {
  private readonly variants = new VariantIndex<{ key: Key; item: Item }>();
  private readonly subsumers: SubsumerIndex<Item> | undefined;

  constructor(subsumption: boolean) {
    this.subsumers = subsumption ? new SubsumerIndex() : undefined;
  }

  /** With no `values`, the item is a variant. */
  find(key: Key): { readonly item: Item; readonly values?: readonly Term[] } | undefined {
    return this.variants.find(key) ?? this.subsumers?.find(key);
  }

  add(item: Item, key: Key, slots: number): void {
    this.variants.add({ key, item });
    this.subsumers?.add(item, key, slots);
  }
}

export class Entry {
  readonly answers: TabledAnswer[] = [];
  /** How many of them come from earlier stages. Only those may be used again. */
  available = 0;
  /** Made with the first answer, since many goals have none. */
  known: Coverage<TabledAnswer> | undefined = undefined;
}

/** A goal's use of an entry: `variables` are what the entry's variables stand for in it. */
export interface Use {
  readonly entry: Entry;
  readonly variables: readonly Term[];
  readonly isNew: boolean;
}

export class Table {
  size = 0;
  private readonly goals: Coverage<Entry>;
  /** The entries that are new, or have new answers, in this stage. */
  private readonly changed = new Set<Entry>();

  constructor(private readonly subsumption: boolean) {
    this.goals = new Coverage(subsumption);
  }

  /** The entry that covers a goal; a new one if none does. `variables` are the unknowns for the key's slots. */
  enter(key: Key, variables: readonly Term[]): Use {
    const found = this.goals.find(key);
    if (found) {
      const values = found.values?.map((value) => instantiate(value, variables));
      return { entry: found.item, variables: values ?? variables, isNew: false };
    }
    const entry = new Entry();
    this.goals.add(entry, key, variables.length);
    this.changed.add(entry);
    this.size++;
    return { entry, variables, isNew: true };
  }

  hasAnswer(entry: Entry, key: Key): boolean {
    return entry.known?.find(key) !== undefined;
  }

  addAnswer(entry: Entry, answer: TabledAnswer, key: Key, slots: number): void {
    (entry.known ??= new Coverage(this.subsumption)).add(answer, key, slots);
    entry.answers.push(answer);
    this.changed.add(entry);
  }

  /** Makes this stage's answers available. False if the stage changed nothing, so that the table is complete. */
  endStage(): boolean {
    const { size } = this.changed;
    for (const entry of this.changed) entry.available = entry.answers.length;
    this.changed.clear();
    return size > 0;
  }
}
