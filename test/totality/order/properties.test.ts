/** ORDER_PROBLEMS and SEED choose the problems. */
import { describe, expect, it } from 'vitest';
import { analysisOn, ANSWERS, kernelOn } from './answers.js';
import { compares, rankOf } from './model.js';
import { CLOSED_TERMS, counterexample, problemFor, sourcesOf } from './problems.js';

const { ORDER_PROBLEMS = '400', SEED = '0' } = process.env;

it('what the analysis derives, the kernel does, and what that derives is true', { timeout: 0 }, () => {
  const counts = { no: 0, 'up to instances': 0, yes: 0, refuted: 0 };
  for (let seed = Number(SEED); seed < Number(SEED) + Number(ORDER_PROBLEMS); seed++) {
    const problem = problemFor(seed);
    const [analysis, kernel] = [analysisOn(problem), kernelOn(problem)];
    const place = `seed ${seed}\n${sourcesOf(problem).join('')}`;
    expect(ANSWERS.indexOf(kernel), place).toBeGreaterThanOrEqual(ANSWERS.indexOf(analysis));
    const values = counterexample(problem, kernel !== 'yes');
    if (kernel !== 'no') expect(values, place).toBeUndefined();
    counts[analysis]++;
    counts.refuted += Number(values !== undefined);
  }
  if (process.env.ORDER_PROBLEMS) console.log(counts);
  expect(Math.min(...Object.values(counts))).toBeGreaterThan(0);
  expect(counts.refuted / counts.no).toBeGreaterThan(0.8);
});

describe.each([false, true])('the order, up to instances: %s', (loose) => {
  const pairsBy = (relation) =>
    CLOSED_TERMS.flatMap((left) =>
      CLOSED_TERMS.filter((right) => compares(left, relation, right, loose)).map((right) => [left, right]),
    );

  it('follows the rank', () => {
    for (const [left, right] of pairsBy('<')) expect(rankOf(left)).toBeLessThan(rankOf(right));
    for (const [left, right] of pairsBy('<=')) expect(rankOf(left)).toBeLessThanOrEqual(rankOf(right));
  });

  it('is transitive', () => {
    const weak = pairsBy('<=');
    for (const [left, middle] of weak)
      for (const [, right] of weak.filter(([lower]) => lower === middle))
        expect(compares(left, '<=', right, loose)).toBe(true);
  });
});
