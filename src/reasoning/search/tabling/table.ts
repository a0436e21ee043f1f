/** The goals that tabled search has met, each with its answers. What is stored mentions no unknown. */
import type { Binder } from '../../../language/lf/constant.js';
import { instantiate } from '../../../language/lf/substitution.js';
import type { Term } from '../../../language/lf/term.js';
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

export class Entry {
  readonly answers: TabledAnswer[] = [];
  /** How many of them come from earlier stages. Only those may be used again. */
  available = 0;
  /** The keys of the answers. Made with the first, since many goals have none. */
  known: VariantIndex<{ readonly key: Key }> | undefined = undefined;
}

/** A goal's use of an entry: `variables` are what the entry's variables stand for in it. */
export interface Use {
  readonly entry: Entry;
  readonly variables: readonly Term[];
  readonly isNew: boolean;
}

export class Table {
  size = 0;
  private readonly variants = new VariantIndex<{ readonly key: Key; readonly entry: Entry }>();
  private readonly subsumers: SubsumerIndex<Entry> | undefined;
  /** The entries that are new, or have new answers, in this stage. */
  private readonly changed = new Set<Entry>();

  constructor(subsumption: boolean) {
    this.subsumers = subsumption ? new SubsumerIndex() : undefined;
  }

  /** The entry that covers a goal; a new one if none does. `variables` are the unknowns for the key's slots. */
  enter(key: Key, variables: readonly Term[]): Use {
    const variant = this.variants.find(key);
    if (variant) return { entry: variant.entry, variables, isNew: false };
    const general = this.subsumers?.find(key);
    if (general) {
      const values = general.values.map((value) => instantiate(value, variables));
      return { entry: general.item, variables: values, isNew: false };
    }
    const entry = new Entry();
    this.variants.add({ key, entry });
    this.subsumers?.add(entry, key, variables.length);
    this.changed.add(entry);
    this.size++;
    return { entry, variables, isNew: true };
  }

  /** As in Twelf, an instance of a known answer is a new answer under either strategy. */
  hasAnswer(entry: Entry, key: Key): boolean {
    return entry.known?.find(key) !== undefined;
  }

  addAnswer(entry: Entry, answer: TabledAnswer, key: Key): void {
    (entry.known ??= new VariantIndex()).add({ key });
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
