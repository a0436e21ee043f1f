/**
 * V8 gives `[]`, `new Array(n)` and at times the result of `map` shapes of their own, and discards compiled code
 * that meets a new shape. So the arrays in terms and schemes start from here, from a literal, or from `slice`.
 */
const BLANKS: undefined[] = [undefined];

/** An array of `undefined`, to be filled in. */
export function blanks<Item>(length: number): Item[] {
  while (BLANKS.length < length) BLANKS.push(undefined);
  return BLANKS.slice(0, length) as Item[];
}

/** As `items.map`, with a result of the usual shape. */
export function mapped<Item, Result>(items: readonly Item[], map: (item: Item, position: number) => Result): Result[] {
  const results = blanks<Result>(items.length);
  for (let i = 0; i < items.length; i++) results[i] = map(items[i], i);
  return results;
}

/** As `concat`, which V8 runs outside compiled code. */
export function joined<Item>(first: readonly Item[], second: readonly Item[]): Item[] {
  const items = first.slice();
  for (let i = 0; i < second.length; i++) items.push(second[i]);
  return items;
}

/** As `items.flatMap`, which V8 runs outside compiled code. */
export function gathered<Item, Result>(items: readonly Item[], map: (item: Item) => readonly Result[]): Result[] {
  const results = blanks<Result>(0);
  for (let i = 0; i < items.length; i++) for (const result of map(items[i])) results.push(result);
  return results;
}
