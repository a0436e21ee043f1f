/** Finding a key that equals another up to the names of its variables, by hashing. */
import { equalAll } from '../../../language/lf/equality.js';
import { unfold } from '../../../language/lf/substitution.js';
import { Has, Tag, type Term } from '../../../language/lf/term.js';

/** Terms whose unknowns have become slots, numbered in order of first occurrence. */
export type Key = readonly Term[];

function mix(hash: number, part: number): number {
  hash = Math.imul(hash ^ part, 0x9e3779b1);
  return (hash ^ (hash >>> 15)) & 0x1fffffff;
}

/** Equal terms hash alike. A negative stamp, which no traversal takes, keeps the hash of a node for the next time. */
function hashOf(term: Term): number {
  if (term.stamp < 0) return ~term.stamp;
  let hash: number;
  if (term.tag === Tag.Constant && term.head.value) hash = hashOf(unfold(term));
  else if (term.tag === Tag.Constant && term.head.theory) {
    const simplified = term.head.theory.simplify(term);
    hash = simplified.tag === Tag.Constant && simplified.head.theory ? Has.Theory : hashOf(simplified);
  } else {
    hash = mix(term.tag + 1, term.tag === Tag.Constant ? term.head.id : term.index);
    for (let i = 0; i < term.args.length; i++) hash = mix(Math.imul(hash, 31), hashOf(term.args[i]));
  }
  term.stamp = ~hash;
  return hash;
}

function hashOfKey(key: Key): number {
  let hash = key.length;
  for (const term of key) hash = mix(Math.imul(hash, 31), hashOf(term));
  return hash;
}

export class VariantIndex<Item extends { readonly key: Key }> {
  private readonly buckets = new Map<number, Item[]>();

  find(key: Key): Item | undefined {
    return this.buckets.get(hashOfKey(key))?.find((item) => equalAll(item.key, key));
  }

  add(item: Item): void {
    const hash = hashOfKey(item.key);
    const bucket = this.buckets.get(hash);
    if (bucket) bucket.push(item);
    else this.buckets.set(hash, [item]);
  }
}
