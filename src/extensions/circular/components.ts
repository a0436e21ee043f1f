interface Visit<Node> {
  readonly node: Node;
  readonly number: number;
  readonly successors: Iterator<Node>;
  /** The least number that it is known to reach among the open nodes. */
  lowest: number;
}

const CLOSED = Infinity;

/** The strongly connected components of what `starts` reach, each after those that it leads to. It does not recurse. */
export function components<Node>(starts: Iterable<Node>, successorsOf: (node: Node) => Iterable<Node>): Node[][] {
  const found: Node[][] = [];
  const numbers = new Map<Node, number>();
  const open: Node[] = [];
  const path: Visit<Node>[] = [];
  const enter = (node: Node): void => {
    const number = open.push(node) - 1;
    numbers.set(node, number);
    path.push({ node, number, lowest: number, successors: successorsOf(node)[Symbol.iterator]() });
  };
  for (const start of starts) {
    if (!numbers.has(start)) enter(start);
    for (let visit = path.at(-1); visit; visit = path.at(-1)) {
      const next = visit.successors.next();
      if (!next.done) {
        if (numbers.has(next.value)) visit.lowest = Math.min(visit.lowest, numbers.get(next.value)!);
        else enter(next.value);
        continue;
      }
      path.pop();
      if (visit.lowest < visit.number) path.at(-1)!.lowest = Math.min(path.at(-1)!.lowest, visit.lowest);
      else {
        found.push(open.splice(visit.number));
        for (const node of found.at(-1)!) numbers.set(node, CLOSED);
      }
    }
  }
  return found;
}
