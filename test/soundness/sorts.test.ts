import { beforeAll, expect, test } from 'vitest';
import { Campaign, describeFailure } from './campaign.js';
import { sourceOf } from './development.js';
import { loadExtensions } from './product.js';
import { generateSorted, SORT_FEATURES } from './sorts/generate.js';

const DEVELOPMENTS = 80;

await loadExtensions();
const campaign = new Campaign(SORT_FEATURES, generateSorted);
beforeAll(() => campaign.run(0, DEVELOPMENTS));

test('with sorts, no false claim is accepted, no true one is refuted, the kernel agrees, and nothing crashes', () => {
  expect(campaign.failures.map(describeFailure).join('\n')).toBe('');
});

test('an accepted theorem uses each feature of sorts, and a rejected one each fault', () => {
  const reaches = ({ uses }, { name, isFault }) => uses.get(name, isFault ? 'rejected' : 'accepted') > 0;
  const isReachedWhenCommon = (rare) => {
    const isNeeded = ({ name }) => name === rare.name || name === rare.needs;
    const features = SORT_FEATURES.map((feature) => (isNeeded(feature) ? { ...feature, chance: 1 } : feature));
    const focused = new Campaign(features, generateSorted);
    for (let seed = 0; seed < DEVELOPMENTS && !reaches(focused, rare); seed++) focused.run(seed, 1);
    expect(focused.failures.map(describeFailure).join('\n')).toBe('');
    return reaches(focused, rare);
  };
  const unreached = SORT_FEATURES.filter((feature) => !reaches(campaign, feature) && !isReachedWhenCommon(feature));
  expect(unreached.map(({ name }) => name)).toEqual([]);
});

test('brute force confirms most accepted theorems about sorts, and refutes many rejected ones', () => {
  expect(campaign.theorems(['accepted']) / campaign.theorems()).toBeGreaterThan(0.5);
  expect(campaign.theorems(['accepted'], ['held']) / campaign.theorems(['accepted'])).toBeGreaterThan(0.7);
  expect(campaign.theorems(['rejected'], ['false']) / campaign.theorems(['rejected'])).toBeGreaterThan(0.35);
  expect(campaign.claims.get('reduces', 'accepted', 'held')).toBeGreaterThan(0);
  expect(campaign.claims.get('reduces', 'rejected', 'false')).toBeGreaterThan(0);
});

test('the refuter finds many false theorems about sorts, and brute force confirms some', () => {
  const found = campaign.refutations.entries().reduce((sum, [, count]) => sum + count, 0);
  expect(found / campaign.theorems(undefined, ['false'])).toBeGreaterThan(0.4);
  expect(campaign.refutations.get('false')).toBeGreaterThan(0);
});

test('a sorted development depends on its seed alone', () => {
  const source = (seed) => sourceOf(generateSorted(seed, SORT_FEATURES));
  expect(source(7)).toBe(source(7));
  expect(source(7)).not.toBe(source(8));
});
