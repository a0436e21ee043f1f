/** A discrimination tree. It may return too much, but never misses an atom that stands in the relation asked for. */
import { bodyOf, Tag, type Term } from '../../language/lf/term.js';
import type { TermBank } from './term-bank.js';

/** At this depth a ground term is one symbol, and any other is a wildcard. So long numerals cost one step. */
const DEPTH = 4;
const WILDCARD = -1;

export const enum Relation {
  MoreGeneral = 1,
  Instance = 2,
  Unifiable = 3,
}

/** A head, in the order in which a term is written. `end` is the position after its arguments. */
interface Token {
  readonly symbol: number;
  readonly arity: number;
  end: number;
}

class Node<Value> {
  children: Map<number, Node<Value>> | undefined = undefined;
  values: Value[] | undefined = undefined;

  constructor(readonly arity: number) {}
}

export class TermIndex<Value> {
  private readonly root = new Node<Value>(0);

  constructor(private readonly bank: TermBank) {}

  add(atom: Term, value: Value): void {
    let node = this.root;
    for (const { symbol, arity } of this.tokens(atom, 0, [])) {
      let child = (node.children ??= new Map<number, Node<Value>>()).get(symbol);
      if (!child) node.children.set(symbol, (child = new Node(arity)));
      node = child;
    }
    (node.values ??= []).push(value);
  }

  /** The values whose atoms may be in `relation` to `atom`. */
  find(relation: Relation, atom: Term): Value[] {
    const tokens = this.tokens(atom, 0, []);
    const found: Value[] = [];
    const visit = ({ children, values }: Node<Value>, position: number, toSkip: number): void => {
      if (!children) {
        if (values) for (const value of values) found.push(value);
      } else if (toSkip > 0) {
        for (const child of children.values()) visit(child, position, toSkip - 1 + child.arity);
      } else if (tokens[position].symbol === WILDCARD && relation & Relation.Instance) {
        for (const child of children.values()) visit(child, position + 1, child.arity);
      } else {
        const { symbol, end } = tokens[position];
        const same = children.get(symbol);
        if (same) visit(same, position + 1, 0);
        const wildcard = symbol !== WILDCARD && relation & Relation.MoreGeneral ? children.get(WILDCARD) : undefined;
        if (wildcard) visit(wildcard, end, 0);
      }
    };
    visit(this.root, 0, 0);
    return found;
  }

  private tokens(term: Term, depth: number, tokens: Token[]): Token[] {
    const root = bodyOf(term);
    const end = tokens.length + 1;
    const isFlexible = root.tag === Tag.Slot || (root.tag === Tag.Constant && root.head.theory !== undefined);
    if (isFlexible || (depth === DEPTH && root.flags !== 0)) tokens.push({ symbol: WILDCARD, arity: 0, end });
    else if (depth === DEPTH) tokens.push({ symbol: this.bank.share(root).id, arity: 0, end });
    else {
      const token = { symbol: this.bank.symbolOf(root), arity: root.args.length, end };
      tokens.push(token);
      for (const arg of root.args) this.tokens(arg, depth + 1, tokens);
      token.end = tokens.length;
    }
    return tokens;
  }
}
