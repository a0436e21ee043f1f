/** Tables of small programs, each with what should become of it. */
import { expect, test } from 'vitest';
import { certified } from '../totality/m2/certified.js';

export const ACCEPTED = 'accepted';

/**
 * A row is a description, `ACCEPTED` or the code of the only error, and a program that follows `prelude`.
 * The kernel must certify each theorem that the analyses accept.
 */
export function verdicts(prelude, rows) {
  test.each(rows)('%s: %s', async (_, expected, program) => {
    const { analysisErrors, kernelErrors } = await certified(`${prelude}\n${program}`);
    const found = analysisErrors.map(({ code, message }) => (code === expected ? code : `${code}: ${message}`));
    expect(found).toEqual(expected === ACCEPTED ? [] : [expected]);
    expect(kernelErrors.filter(({ code }) => code !== 'certificate/no-theorem')).toEqual([]);
  });
}

export const BASICS = `
  nat : type. z : nat. s : nat -> nat.
  tm : type. lam : (tm -> tm) -> tm. app : tm -> tm -> tm.
  false : type.
  eq : nat -> nat -> type. refl : eq N N.
`;

/** `%worlds` and `%total` for one call pattern. */
export function total(order, pattern, blocks = '') {
  return `%worlds (${blocks}) (${pattern}). %total ${order} (${pattern}).`;
}
