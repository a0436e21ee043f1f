import { beforeAll, expect, test } from 'vitest';
import { Campaign, describeFailure } from './campaign.js';
import { CIRCULAR } from './features/circular.js';
import { CIRCULAR_FEATURES } from './features/index.js';
import { loadExtensions } from './product.js';

const DEVELOPMENTS = 100;

await loadExtensions();
const campaign = new Campaign(CIRCULAR_FEATURES);
beforeAll(() => campaign.run(0, DEVELOPMENTS));

test('with cotypes, no false claim is accepted, no true one is refuted, the kernel agrees, and nothing crashes', () => {
  expect(campaign.failures.map(describeFailure).join('\n')).toBe('');
});

test('an accepted theorem uses each feature of cotypes, and a rejected one each fault', () => {
  const unreached = CIRCULAR.filter(({ name, isFault }) => !campaign.uses.get(name, isFault ? 'rejected' : 'accepted'));
  expect(unreached.map(({ name }) => name)).toEqual([]);
  expect(campaign.errors.get('circular/unguarded')).toBeGreaterThan(0);
});

test('brute force confirms most accepted theorems about cotypes, and refutes many rejected ones', () => {
  expect(campaign.theorems(['accepted'], ['held']) / campaign.theorems(['accepted'])).toBeGreaterThan(0.7);
  expect(campaign.theorems(['rejected'], ['false']) / campaign.theorems(['rejected'])).toBeGreaterThan(0.35);
});
