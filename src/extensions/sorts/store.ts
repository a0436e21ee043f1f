import type { Block, Constant } from '../../language/lf/constant.js';
import type { Journal } from '../../language/lf/journal.js';
import type { Signature } from '../../language/lf/signature.js';
import { type DeclaredConjunct, type Sort, type SortedBlock, SortFamily, type Subsorting, TOP } from './sort.js';

/** Something that a declaration adds. A `class` is that of a new family, or replaces the default one. */
export type Addition =
  | { readonly kind: 'class'; readonly family: SortFamily }
  | { readonly kind: 'subsorting'; readonly subsorting: Subsorting }
  | { readonly kind: 'conjunct'; readonly conjunct: DeclaredConjunct }
  | { readonly kind: 'block'; readonly block: SortedBlock };

/** A search upwards from one family, breadth first, which goes only as far as it is asked to. */
interface Ascent {
  /** The last step of a shortest chain to each proper supersort that is found so far. */
  readonly reached: Map<SortFamily, Subsorting>;
  readonly queue: SortFamily[];
  done: number;
}

const NONE: readonly never[] = [];
const STORES = new WeakMap<Signature, SortStore>();

/** What a development has declared of sorts. Every change goes through the journal. */
export class SortStore {
  /** In order of declaration, the shadowed ones too. */
  readonly families: SortFamily[] = [];
  /** Everything, in order of declaration. */
  readonly additions: Addition[] = [];
  /** Each sees every addition once it is made, and throws a `Problem` to reject its declaration. */
  readonly guards: ((addition: Addition) => void)[] = [];
  /** Type families whose sorts lack something, since a declaration failed. What then fails is no further error. */
  readonly incomplete = new Set<Constant>();
  /** What they lack: the sorts of these constants, and subsortings within these type families. */
  readonly unsorted = new Set<Constant>();
  readonly unordered = new Set<Constant>();
  /** Type families with a sort that some directive has named. The sorts of the others have no mode. */
  readonly analysed = new Set<Constant>();
  readonly journal: Journal;
  private readonly refinements = new Map<Constant, SortFamily[]>();
  private readonly conjuncts = new Map<Constant, readonly DeclaredConjunct[]>();
  private readonly blocks = new Map<Block, SortedBlock>();
  private readonly upwards = new Map<SortFamily, Subsorting[]>();
  private readonly ascents = new Map<SortFamily, Ascent>();

  private constructor(readonly signature: Signature) {
    this.journal = signature.journal;
  }

  static of(signature: Signature): SortStore {
    return STORES.get(signature) ?? STORES.set(signature, new SortStore(signature)).get(signature)!;
  }

  /** The sort family that `name` means here. */
  named(name: string): SortFamily | undefined {
    const meaning = this.signature.lookUp(name);
    return meaning instanceof SortFamily ? meaning : undefined;
  }

  refinementsOf(family: Constant): readonly SortFamily[] {
    return this.refinements.get(family) ?? NONE;
  }

  /** It only grows, so a conjunct keeps its position. A definition has none. */
  sortOf(constant: Constant): readonly DeclaredConjunct[] {
    return this.conjuncts.get(constant) ?? NONE;
  }

  /** A sort for each binder; `#` throughout if the block was declared without sorts. */
  sortsOfBlock(block: Block): readonly Sort[] {
    return this.blocks.get(block)?.sorts ?? block.binders.map(() => TOP);
  }

  /** The conjuncts of constants that end in `family` or in a subsort, in the order of the constants. */
  conjunctsInto(family: SortFamily): DeclaredConjunct[] {
    return family.refines.constructors.flatMap((constant) =>
      this.sortOf(constant).filter(({ target }) => this.isSubsort(target, family)),
    );
  }

  isSubsort(below: SortFamily, above: SortFamily): boolean {
    return below === above || this.ascend(below, above).has(above);
  }

  /** A shortest chain of declared subsortings, from `below` upwards. It is empty between a family and itself. */
  chain(below: SortFamily, above: SortFamily): Subsorting[] | undefined {
    const [chain, reached] = [new Array<Subsorting>(), this.ascend(below, above)];
    for (let at = above; at !== below; at = chain.at(-1)!.below) {
      const step = reached.get(at);
      if (!step) return undefined;
      chain.push(step);
    }
    return chain.reverse();
  }

  /** It and all above it, in order of declaration. */
  supersortsOf(family: SortFamily): SortFamily[] {
    return [family, ...this.ascend(family).keys()].sort((first, second) => first.id - second.id);
  }

  /** The declared subsortings that start at `below`. */
  subsortingsFrom(below: SortFamily): readonly Subsorting[] {
    return this.upwards.get(below) ?? NONE;
  }

  /** The following assume that what they add is well formed. */
  addFamily(family: SortFamily): void {
    this.journal.push(this.families, family);
    this.append(this.refinements, family.refines, family);
    this.signature.bind(family.name, family);
    this.note({ kind: 'class', family });
  }

  replaceClass(family: SortFamily, sortClass: SortFamily['sortClass']): void {
    this.journal.set(family, 'sortClass', sortClass);
    this.note({ kind: 'class', family });
  }

  addSubsorting(subsorting: Subsorting): void {
    this.append(this.upwards, subsorting.below, subsorting);
    this.ascents.clear();
    this.journal.record(() => this.ascents.clear());
    this.note({ kind: 'subsorting', subsorting });
  }

  addConjunct(conjunct: DeclaredConjunct): void {
    this.journal.put(this.conjuncts, conjunct.constant, [...this.sortOf(conjunct.constant), conjunct]);
    this.note({ kind: 'conjunct', conjunct });
  }

  addBlock(block: SortedBlock): void {
    this.journal.put(this.blocks, block.block, block);
    this.note({ kind: 'block', block });
  }

  private note(addition: Addition): void {
    this.journal.push(this.additions, addition);
    for (const guard of this.guards) guard(addition);
  }

  private append<Key, Item>(lists: Map<Key, Item[]>, key: Key, item: Item): void {
    const list = lists.get(key);
    if (list) this.journal.push(list, item);
    else this.journal.put(lists, key, [item]);
  }

  /** Searches until `goal` is reached, or else to the end. */
  private ascend(family: SortFamily, goal?: SortFamily): Ascent['reached'] {
    const ascent: Ascent = this.ascents.get(family) ?? { reached: new Map(), queue: [family], done: 0 };
    const { reached, queue } = ascent;
    while (ascent.done < queue.length && goal !== family && !(goal && reached.has(goal))) {
      for (const step of this.subsortingsFrom(queue[ascent.done++])) {
        if (step.above === family || reached.has(step.above)) continue;
        reached.set(step.above, step);
        queue.push(step.above);
      }
    }
    if (reached.size > 0) this.ascents.set(family, ascent);
    return reached;
  }
}
