import { expect } from 'vitest';
import { check } from '../../../src/kernel/check.js';
import { parseCertificate } from '../../../src/kernel/read.js';
import { Source } from '../../../src/language/diagnostics/source.js';
import { Development } from '../../../src/pipeline/development.js';
import { claimOf, familyNamed } from '../../../src/pipeline/refuting.js';
import { refute } from '../../../src/reasoning/refuter/refute.js';
import { serialise } from '../../../src/totality/m2/serialise.js';

export const NUMBERS = `nat : type. z : nat. s : nat -> nat.
le : nat -> nat -> type. le/z : le z N. le/s : le (s M) (s N) <- le M N.
plus : nat -> nat -> nat -> type. plus/z : plus z N N. plus/s : plus (s M) N (s P) <- plus M N P.
`;

export const TERMS = `tm : type. app : tm -> tm -> tm. lam : (tm -> tm) -> tm.
same : tm -> tm -> type. same/i : same M M.
`;

/** The findings on the family `t`. A disproof is written out, and checked again from its text. */
export function findingsOn(program, options = {}) {
  const development = new Development();
  development.load(new Source('a.elf', program));
  expect(development.diagnostics.map(({ message }) => message)).toEqual([]);
  const { facts } = development;
  const mark = development.mark();
  const findings = refute(claimOf(familyNamed('t', facts), facts), facts, { steps: 30_000, ...options });
  expect(development.mark()).toBe(mark);
  const { certificate } = findings.counterexample ?? {};
  if (certificate) expect(check(parseCertificate(serialise(certificate))).refuted).toBeDefined();
  return findings;
}

/** The context and the terms of the counterexample, on one line. */
export function counterexampleTo(program, options = {}) {
  const { counterexample } = findingsOn(program, options);
  if (!counterexample) return undefined;
  const terms = counterexample.inputs.filter(({ isHypothesis }) => !isHypothesis);
  return [
    ...counterexample.context.map(({ name, type }) => `${name} : ${type}`),
    ...terms.map(({ name, value }) => `${name} = ${value}`),
  ].join(', ');
}
