import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { check } from '../../src/kernel/check.js';
import { parseCertificate } from '../../src/kernel/read.js';

const fixture = (name) => readFileSync(new URL(`../fixtures/${name}.m2`, import.meta.url), 'utf8');
const VERSION_1 = fixture('version-1');

describe('a stored certificate', () => {
  it('of version 1 is still accepted', () => {
    const { verdicts } = check(parseCertificate(VERSION_1));
    expect(verdicts.map(({ status }) => status)).toEqual(Array(13).fill('certified'));
  });

  it.each(['church-rosser', 'cut-admissibility', 'euclid', 'type-safety'])(
    'that 1.0 wrote for %s still checks',
    (name) => {
      const { verdicts } = check(parseCertificate(fixture(`release-1.0/${name}`)));
      expect(new Set(verdicts.map(({ status }) => status))).toEqual(new Set(['certified']));
    },
  );
});
