import { expect, test } from 'vitest';
import * as library from '../dist/index.js';
import { TOTAL_PLUS } from '../src/output/report/explanations/explained.js';

const { check, prove, reportSchema, verify } = library;
const plus = { path: 'plus.elf', text: TOTAL_PLUS };
const endless = { path: 'loop.elf', text: 'loop : type. - : loop <- loop. %query 1 1 loop.' };

test('it exports what is documented', () => {
  expect(Object.keys(library).sort()).toEqual(['check', 'prove', 'refute', 'reportSchema', 'verify']);
});

test('paths and texts load in order into one signature', async () => {
  const report = await verify(['case-studies/euclid', { path: 'more.elf', text: 'n = zero.\nm : natural.' }]);
  expect(reportSchema.parse(report)).toMatchObject({
    ok: false,
    diagnostics: [{ code: 'name/undeclared', file: 'more.elf', line: 2, column: 5 }],
  });
  expect(report.theorems).toContainEqual(expect.objectContaining({ name: 'gcd', status: 'total' }));
});

test('prove returns the proof, and the texts with it written in', async () => {
  const text = 't : {N} plus N z N -> type. %mode t +N -D.\n%worlds () (t _ _). %total N (t N _).';
  const report = await prove('t', [plus, { path: 't.elf', text }]);
  expect(report).toMatchObject({ ok: true, proved: true, sources: [{ path: 't.elf' }] });
  expect(report.sources[0].text).toContain(report.proof);
  expect(await verify([plus, ...report.sources], { require: ['t'] })).toMatchObject({ ok: true });

  const wrong = await prove('t', [plus, { path: 't.elf', text: text.replace('N z N', 'N z z') }], { steps: 3000 });
  expect(wrong).toMatchObject({ ok: false, proved: false, sources: [], diagnostics: [{ code: 'prover/no-proof' }] });
  expect(wrong.proof).toContain('t z ');
  await expect(prove('t', plus, { steps: 0 })).rejects.toThrow(TypeError);
});

test('a certificate from verify passes check, and a cut one does not', async () => {
  const { certificate } = await verify(plus, { certificate: true });
  expect(await check({ text: certificate })).toMatchObject({
    ok: true,
    theorems: [{ name: 'plus', status: 'certified' }],
  });
  expect(await check({ text: certificate.slice(0, -9) })).toMatchObject({
    diagnostics: [{ code: 'certificate/malformed' }],
  });
});

test('a run that fails gives no certificate', async () => {
  const report = await verify(plus, { certificate: true, require: ['times'] });
  expect([report.ok, report.certificate]).toEqual([false, undefined]);
});

test('wrong arguments are type errors', async () => {
  await expect(verify(plus, { totl: true })).rejects.toThrow(/Unrecognized key: "totl"/);
  await expect(verify([])).rejects.toThrow(TypeError);
  await expect(verify([plus, plus])).rejects.toThrow('two texts have the same path');
  await expect(check(7)).rejects.toThrow(TypeError);
});

test('an endless run ends by its time limit or its signal', async () => {
  expect(await verify(endless, { timeout: 0.5 })).toMatchObject({
    ok: false,
    diagnostics: [{ code: 'limit/timeout' }],
  });
  await expect(verify(endless, { signal: AbortSignal.timeout(200) })).rejects.toMatchObject({ name: 'TimeoutError' });
});
