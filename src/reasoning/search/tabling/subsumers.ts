/** Finding a key of which another is an instance: a discrimination tree picks candidates, and matching decides. */
import type { Constant } from '../../../language/lf/constant.js';
import { expandDefinitions } from '../../../language/lf/expansion.js';
import { Matcher } from '../../../language/lf/matcher.js';
import { Tag, type Term } from '../../../language/lf/term.js';
import type { Key } from './variants.js';

/** The tree looks no further into a key than this many heads. */
const DEEPEST_PATH = 48;

/** A constant, a bound variable's index, or one of the two binders. */
type Head = Constant | number | 'lambda' | 'pi';

/** The terms still to be read, in preorder. */
type Unread = { readonly term: Term; readonly rest: Unread } | undefined;

/** Undefined for what may stand for any term. */
function headOf(term: Term): Head | undefined {
  if (term.tag === Tag.Constant) return term.head.theory ? undefined : term.head;
  if (term.tag === Tag.Slot) return undefined;
  return term.tag === Tag.Bound ? term.index : term.tag === Tag.Pi ? 'pi' : 'lambda';
}

function before(terms: readonly Term[], rest: Unread): Unread {
  return terms.reduceRight<Unread>((later, term) => ({ term, rest: later }), rest);
}

/** A goal says more than its context, so the body of a Π is read before its domain. */
function partsBefore(term: Term, rest: Unread): Unread {
  return before(term.tag === Tag.Pi ? term.args.toReversed() : term.args, rest);
}

interface Stored<Item> {
  readonly item: Item;
  readonly key: Key;
  readonly slots: number;
}

class Node<Item> {
  readonly children = new Map<Head | undefined, Node<Item>>();
  readonly stored: Stored<Item>[] = [];
}

export interface Subsumer<Item> {
  readonly item: Item;
  /** For each slot of the item's key, a term over the slots of the instance. */
  readonly values: readonly Term[];
}

export class SubsumerIndex<Item> {
  private readonly root = new Node<Item>();

  /** `slots` is the number of variables of the key. */
  add(item: Item, writtenKey: Key, slots: number): void {
    const key = writtenKey.map((term) => expandDefinitions(term));
    let node = this.root;
    for (let unread = before(key, undefined), depth = 0; unread && depth < DEEPEST_PATH; depth++) {
      const head = headOf(unread.term);
      if (!node.children.has(head)) node.children.set(head, new Node());
      node = node.children.get(head)!;
      unread = head === undefined ? unread.rest : partsBefore(unread.term, unread.rest);
    }
    node.stored.push({ item, key, slots });
  }

  find(writtenKey: Key): Subsumer<Item> | undefined {
    const key = writtenKey.map((term) => expandDefinitions(term));
    const search = (node: Node<Item> | undefined, unread: Unread): Subsumer<Item> | undefined => {
      if (!node) return undefined;
      for (const stored of node.stored) {
        const values = match(stored, key);
        if (values) return { item: stored.item, values };
      }
      if (!unread) return undefined;
      const head = headOf(unread.term);
      const alike = head === undefined ? undefined : node.children.get(head);
      return (
        (alike && search(alike, partsBefore(unread.term, unread.rest))) ??
        search(node.children.get(undefined), unread.rest)
      );
    };
    return search(this.root, before(key, undefined));
  }
}

function match<Item>({ key, slots }: Stored<Item>, instance: Key): Term[] | undefined {
  if (key.length !== instance.length) return undefined;
  const matcher = new Matcher(new Array<Term | undefined>(slots).fill(undefined));
  const matches = key.every((pattern, i) => matcher.match(pattern, instance[i])) && matcher.finish();
  return matches && !matcher.values.includes(undefined) ? (matcher.values as Term[]) : undefined;
}
