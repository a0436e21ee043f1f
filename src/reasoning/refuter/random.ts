/** Numbers between 0 and 1, both excluded. */
export type Random = () => number;

/** Marsaglia's xorshift. The same seed gives the same numbers. */
export function randomNumbers(seed: number): Random {
  let state = Math.imul(seed + 1, 0x9e3779b1) | 1;
  return () => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return (state >>> 0) / 2 ** 32;
  };
}
