// The three ways of saying no, and the meter that bounds the kernel's time and memory.

export type FailureKind = 'malformed' | 'rejected' | 'limit';

export class Failure extends Error {
  constructor(
    readonly kind: FailureKind,
    message: string,
  ) {
    super(message);
  }
}

/** The side condition of a rule. */
export function demand(condition: unknown, otherwise: string): asserts condition {
  if (!condition) throw new Failure('rejected', otherwise);
}

/** Follows a reference that the certificate makes. */
export function lookUp<Item>(items: readonly (Item | undefined)[], index: number, what: string): Item {
  const item = items[index];
  if (item === undefined) throw new Failure('rejected', `there is no ${what} ${index}`);
  return item;
}

/** Says where in the certificate a failure of `work` lies. */
export function within<Result>(place: string, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    throw error instanceof Failure ? new Failure(error.kind, `${place}: ${error.message}`) : error;
  }
}

/** Visible ASCII, and the characters that look neither like it nor like each other. For a class of a pattern. */
export const LEGIBLE = '!-~¬À-ÖØ-öø-ÿΓΔΘΛΞΠΣΦΨΩβδεζθλμξπφψω₀-₉←-↔↦⇐-⇔∀∃∅∈∉∘∧∩≈≠≡≤≥⊂⊃⊆⊇⊑⊕⊗⊢⊥⊨⊸';
const ESCAPED = new RegExp(`["\\\\]|[^ ${LEGIBLE}]`, 'gu');

/** Text from a certificate, in a form that cannot pass for other text, or disturb what is printed around it. */
export function quote(text: string): string {
  step(text.length);
  const escape = (character: string): string => `\\u{${character.codePointAt(0)?.toString(16)}}`;
  return `"${text.replace(ESCAPED, escape)}"`;
}

/** Any other error is a bug in the kernel, and is thrown on. */
export function failureOf(error: unknown): Failure {
  if (error instanceof Failure) return error;
  if (error instanceof RangeError) return new Failure('limit', 'the certificate is too large or too deeply nested');
  throw error;
}

const FREE_STEPS = 30_000_000;
const STEPS_PER_ITEM = 2000;
const STEPS_PER_ROUND = 1_000_000;
const FREE_BYTES = 2 ** 29;
const BYTES_PER_ITEM = 1000;

/** It must stay a small integer to V8, or each step allocates. A power, or a list with other numbers, would spoil that. */
let stepsInRound = 0;
let stepsLeft = Infinity;
let mostBytes = Infinity;
let heap = (): Heap => ({ used: 0, limit: Infinity });

/** In bytes. */
export type Heap = Readonly<{ used: number; limit: number }>;

/** Until this is called, only the steps bound the memory. */
export function measureHeapBy(gauge: () => Heap): void {
  heap = gauge;
}

/** Sharing lets a short file describe an endless computation, so work is limited in proportion to `size`. */
export function withBudget<Result>(size: number, work: () => Result): Result {
  const { used, limit } = heap();
  stepsInRound = 0;
  stepsLeft = FREE_STEPS + size * STEPS_PER_ITEM;
  mostBytes = Math.min(used + FREE_BYTES + size * BYTES_PER_ITEM, 0.8 * limit);
  try {
    return work();
  } finally {
    stepsLeft = mostBytes = Infinity;
  }
}

/** Every loop and recursion pays here in proportion to its work, unless it passes over the file only once. */
export function step(cost = 1): void {
  if ((stepsInRound += cost) > STEPS_PER_ROUND) endRound();
}

function endRound(): void {
  stepsLeft -= stepsInRound;
  stepsInRound = 0;
  if (stepsLeft < 0) throw new Failure('limit', 'the certificate asks for far more work than its size warrants');
  if (heap().used > mostBytes) throw new Failure('limit', 'the certificate needs too much memory');
}
