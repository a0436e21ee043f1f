import { expect, test } from 'vitest';
import { SpellingIndex } from '../../../src/language/diagnostics/spelling.js';

/** The textbook table, with swaps of neighbours. */
function distance(left, right) {
  const table = Array.from({ length: left.length + 1 }, (_, i) => [i]);
  table[0] = Array.from({ length: right.length + 1 }, (_, j) => j);
  for (let i = 1; i <= left.length; i++) {
    for (let j = 1; j <= right.length; j++) {
      const replaced = table[i - 1][j - 1] + Number(left[i - 1] !== right[j - 1]);
      const isSwap = i > 1 && j > 1 && left[i - 1] === right[j - 2] && left[i - 2] === right[j - 1];
      table[i][j] = Math.min(
        replaced,
        table[i - 1][j] + 1,
        table[i][j - 1] + 1,
        isSwap ? table[i - 2][j - 2] + 1 : i + j,
      );
    }
  }
  return table[left.length][right.length];
}

function nearestByScan(word, names) {
  const distances = names.map((name) => (name === word ? Infinity : distance(word.toLowerCase(), name.toLowerCase())));
  const least = Math.min(...distances);
  return least <= Math.min(3, word.length / 3) ? names[distances.indexOf(least)] : undefined;
}

test('the index suggests what a scan of all names would, while names come and go', () => {
  let seed = 1;
  const pick = (choices) => (seed = (seed * 48271) % 2147483647) % choices;
  const letter = () => 'abcdeA'[pick(6)];
  const slip = (word) => {
    const at = pick(word.length + 1);
    const [before, first, second, after] = [
      word.slice(0, at),
      word.charAt(at),
      word.charAt(at + 1),
      word.slice(at + 2),
    ];
    return before + [second, letter() + second, letter() + first + second, second + first][pick(4)] + after;
  };
  const [index, names] = [new SpellingIndex(), []];
  let suggested = 0;
  for (let round = 0; round < 4000; round++) {
    while (names.length > 25 || (names.length > 0 && pick(3) === 0)) index.remove(names.pop());
    const fresh = Array.from({ length: 1 + pick(14) }, letter).join('');
    if (!names.includes(fresh)) index.add(names[names.push(fresh) - 1]);
    const word = Array.from({ length: pick(5) }).reduce(slip, names[pick(names.length)]);
    const expected = nearestByScan(word, names);
    expect(index.nearest(word), word).toBe(expected);
    if (expected) suggested++;
  }
  expect(suggested).toBeGreaterThan(1000);
});
