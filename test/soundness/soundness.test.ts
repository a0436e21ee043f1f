import { beforeAll, expect, test } from 'vitest';
import { Campaign, describeFailure } from './campaign.js';
import { sourceOf } from './development.js';
import { FEATURES } from './features/index.js';
import { generate } from './generate.js';

const DEVELOPMENTS = 400;

const campaign = new Campaign(FEATURES);
beforeAll(() => campaign.run(0, DEVELOPMENTS));

test('no false claim is accepted, no true one is refuted, the kernel agrees, and nothing crashes or hangs', () => {
  expect(campaign.failures.map(describeFailure).join('\n')).toBe('');
});

const reaches = ({ uses }, { name, isFault }) => uses.get(name, isFault ? 'rejected' : 'accepted') > 0;

/** It is chance whether the first seeds reach a rare feature, so here every development has it. */
function isReachedWhenCommon(rare) {
  const isNeeded = ({ name }) => name === rare.name || name === rare.needs;
  const focused = new Campaign(FEATURES.map((feature) => (isNeeded(feature) ? { ...feature, chance: 1 } : feature)));
  for (let seed = 0; seed < DEVELOPMENTS && !reaches(focused, rare); seed++) focused.run(seed, 1);
  expect(focused.failures.map(describeFailure).join('\n')).toBe('');
  return reaches(focused, rare);
}

test('an accepted theorem uses each feature, and a rejected one each fault', () => {
  const unreached = FEATURES.filter((feature) => !reaches(campaign, feature) && !isReachedWhenCommon(feature));
  expect(unreached.map(({ name }) => name)).toEqual([]);
});

test('most theorems are accepted, and brute force decides most of those', () => {
  expect(campaign.theorems(['accepted']) / campaign.theorems()).toBeGreaterThan(0.5);
  expect(campaign.theorems(['accepted'], ['held']) / campaign.theorems(['accepted'])).toBeGreaterThan(0.7);
});

test('brute force refutes a good share of the rejected theorems, and claims of every kind', () => {
  expect(campaign.theorems(['rejected'], ['false']) / campaign.theorems(['rejected'])).toBeGreaterThan(0.35);
  const refuted = ['total', 'prove', 'reduces', 'unique'].filter(
    (kind) => campaign.claims.get(kind, 'rejected', 'false') > 0,
  );
  expect(refuted).toEqual(['total', 'prove', 'reduces', 'unique']);
  expect(campaign.claims.get('total', 'assumed', 'false')).toBeGreaterThan(0);
});

test('the refuter finds many of the false theorems, and brute force confirms most of its counterexamples', () => {
  const found = campaign.refutations.entries().reduce((sum, [, count]) => sum + count, 0);
  expect(found / campaign.theorems(undefined, ['false'])).toBeGreaterThan(0.4);
  expect(campaign.refutations.get('false') / found).toBeGreaterThan(0.7);
});

test('a development depends on its seed alone', () => {
  const source = (seed) => sourceOf(generate(seed, FEATURES));
  expect(source(7)).toBe(source(7));
  expect(source(7)).not.toBe(source(8));
});
