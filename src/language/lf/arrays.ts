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
