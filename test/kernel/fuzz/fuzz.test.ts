/** FUZZ_MUTANTS and SEED choose the mutants. FUZZ_KERNEL names the folder of another version of the kernel. */
import { resolve } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { describe, expect, it } from 'vitest';
import { assumed, handmade, verdictOn } from '../handmade.js';
import { Campaign, outcomeOf } from './campaign.js';
import { falseTheorems, refutesTruth } from './oracle.js';
import { DONORS, NEAR_DISPROOFS, NEAR_MISSES } from './seeds.js';
import { watched, watchedKernel } from './watched.js';

const { FUZZ_MUTANTS, FUZZ_KERNEL, SEED = '1' } = process.env;
const MUTANTS = Number(FUZZ_MUTANTS ?? 4000);
const BATCH = 1000;
const folder = resolve(FUZZ_KERNEL ?? fileURLToPath(new URL('../../../src/kernel', import.meta.url)));
const kernel = await watchedKernel(folder);

it('no mutant of a false certificate is certified, crashes or hangs', { timeout: 0 }, async () => {
  const campaign = new Campaign(kernel, Number(SEED));
  for (let left = MUTANTS; left > 0; left -= BATCH) {
    campaign.run(Math.min(left, BATCH));
    await setImmediate();
  }
  if (FUZZ_MUTANTS) console.log(campaign.counts);
  expect([...campaign.faults.values()].map((fault) => JSON.stringify(fault)).join('\n')).toBe('');
  expect(campaign.counts.proof).toBeGreaterThan(MUTANTS / 3);
});

describe('the seeds', () => {
  it.each(Object.entries(NEAR_MISSES))('are false, and refused with: %s', (message, certificates) => {
    for (const certificate of certificates) {
      expect(verdictOn(certificate)).toContain(message);
      expect(falseTheorems(certificate)).toContain(certificate.groups.flat().length - 1);
    }
  });

  it.each(Object.entries(NEAR_DISPROOFS))('refute true claims, and are refused with: %s', (message, certificates) => {
    for (const certificate of certificates) {
      expect(verdictOn(certificate)).toContain(message);
      expect(refutesTruth(certificate)).toBe(true);
    }
  });

  it('take parts from certificates that are right', () => {
    for (const donor of DONORS)
      expect([verdictOn(donor), falseTheorems(donor), refutesTruth(donor)]).toEqual(['accepted', [], false]);
  });
});

describe('the oracle', () => {
  it.each([
    ['an empty output', 'a : void -> type. c : a V.', '-', true],
    ['no derivation', 'a : nat -> type. c : a N <- a (s N).', '+', true],
    ['an empty type of functions', 'a : (nat -> void) -> type. c : a F.', '-', true],
    ['the identity as an input', 'a : (void -> void) -> type.', '+', true],
    ['the identity as an output', 'a : (void -> void) -> type. c : a F.', '-', false],
    ['an empty input', 'a : void -> type.', '+', false],
    ['an input with an empty index', 'is : nat -> type. i : is z. a : is (s z) -> type.', '+', false],
    ['a derivation under a hypothesis', 'a : type. c : (void -> void) -> a.', '', false],
  ])('judges a theorem with %s', (_, text, modes, isFalse) => {
    const certificate = handmade(`void : type. nat : type. z : nat. s : nat -> nat. ${text}`, assumed('a', modes));
    expect(falseTheorems(certificate)).toEqual(isFalse ? [0] : []);
  });
});

describe('the fuzzer notices a kernel that', () => {
  const text = JSON.stringify(DONORS[0]);

  it('overlooks a missing case', () => {
    const overlook = (verdict) => (verdict.fault?.includes('lacks') ? { ...verdict, status: 'certified' } : verdict);
    const check = (certificate) => {
      const checked = kernel.check(certificate);
      return { ...checked, verdicts: checked.verdicts.map(overlook) };
    };
    const campaign = new Campaign({ ...kernel, check }, 1);
    campaign.run(200);
    expect(campaign.counts.unsound).toBeGreaterThan(0);
  });

  it('takes any block for one of the world', () => {
    const check = ({ refutation, ...rest }) => {
      const world = refutation && [...rest.blocks.keys()];
      return kernel.check({ ...rest, refutation: refutation && { ...refutation, world } });
    };
    const campaign = new Campaign({ ...kernel, check }, 1);
    campaign.run(1000);
    expect([...campaign.faults.values()].map(({ why }) => why)).toEqual(['the refuted claim is true']);
  });

  it.each([
    ['throws', 'file.missing.field', 'crash'],
    ['loops', 'for (;;);', 'hang'],
    ['recurses without metering', 'const twice = (n) => n && twice(n - 1) + twice(n - 1); twice(99);', 'hang'],
  ])('%s', async (_, body, end) => {
    const broken = await watched(`export function check(file) { ${body} }`, folder);
    expect(outcomeOf({ ...kernel, ...broken }, text).end).toBe(end);
  });
});
