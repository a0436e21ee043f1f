import { describe, expect, test } from 'vitest';
import { certified } from '../../totality/m2/certified.js';
import { FEW_STEPS, LAMBDA, loaded, NUMBERS, proved } from './programs.js';

const TRANS = `trans : le A B -> le B C -> le A C -> type.\n%mode trans +D +E -F.\n`;
const TRANS_END = `%worlds () (trans _ _ _).\n%total D (trans D _ _).\n`;

async function expectCertified(text, name) {
  const { analysisErrors, kernelErrors, statuses } = await certified(text);
  expect([...analysisErrors, ...kernelErrors]).toEqual([]);
  expect(statuses[name]).toBe('certified');
}

test("adds only the missing case, named as the author's are, before the %worlds", async () => {
  const own = `${NUMBERS}${TRANS}trans_z : trans le/z _ le/z. % the base case\n`;
  const { text, written, codes } = proved(own + TRANS_END, 'trans');
  expect(text).toMatchInlineSnapshot(`
    "trans_s : trans (le/s D) (le/s E) (le/s F)
      <- trans D E F."
  `);
  expect(codes).toEqual([]);
  expect(written).toBe(`${own}${text}\n${TRANS_END}`);
  await expectCertified(written, 'trans');
});

test('has nothing to add to a theorem that is total', () => {
  const { written } = proved(NUMBERS + TRANS + TRANS_END, 'trans');
  expect(proved(written, 'trans')).toMatchObject({ proved: true, text: '', edits: [] });
});

test('uses an earlier lemma', async () => {
  const { written } = proved(NUMBERS + TRANS + TRANS_END, 'trans');
  const repaired = proved(
    `${written} chain : le A B -> le B C -> le C D -> le A D -> type. %mode chain +X +Y +Z -W.
     %worlds () (chain _ _ _ _). %total {} (chain _ _ _ _).`,
    'chain',
  );
  expect(repaired.text.match(/<- trans /g)).toHaveLength(2);
  await expectCertified(repaired.written, 'chain');
});

test('without induction, goes by the cases of an enumeration, and keeps those that it proves', () => {
  const result = proved(
    `${NUMBERS} side : nat -> nat -> type. side/left : side A B <- le B A. side/right : side A B <- le A B.
     side/same : side A B <- le A B <- le B A.
     t : side A B -> le A B -> type. %mode t +S -D. %worlds () (t _ _). %total {} (t _ _).`,
    't',
    { proverSteps: FEW_STEPS },
  );
  expect(result.proved).toBe(false);
  expect(result.text.match(/side\/\w+/g).sort()).toEqual(['side/right', 'side/same']);
});

test('recurses under a binder, with the whole of the block', async () => {
  const { written, text } = proved(
    `${LAMBDA} uses : tm -> type.
     uses/lam : ({x} uses x -> uses (M x)) -> uses (lam A M). uses/app : uses M -> uses N -> uses (app M N).
     t : of M A -> uses M -> type. %mode t +D -U.
     - : t (of/app D E) (uses/app U V) <- t D U <- t E V.
     %block var : some {A:tp} block {x:tm} {d:of x A} {u:uses x} {_:t d u}.
     %worlds (var) (t _ _). %total D (t D _).`,
    't',
  );
  expect(text).toMatch(/<- \(\{x:tm\} \{d:of x \w+\} \{u:uses x\} t d u -> t /);
  await expectCertified(written, 't');
});

test.each([
  ['before', '%reduces N < P (t _ N P _). %total D (t _ _ _ D).'],
  ['after', '%total D (t _ _ _ D). %reduces N < P (t _ N P _).'],
])('makes the call that an order fact needs, declared %s the totality', async (_, claims) => {
  const { written, codes } = proved(
    `${NUMBERS} t : {M} {N} {P} add (s M) N P -> type. %mode t +M +N +P +D. - : t _ _ _ (add/s add/z).
     %worlds () (t _ _ _ _). ${claims}`,
    't',
  );
  expect(codes).toEqual([]);
  await expectCertified(written, 't');
});

test('writes a shadowed constructor by its abbreviation', async () => {
  const { written, text } = proved(`${NUMBERS} %abbrev nat/le/s = le/s. le/s : type. ${TRANS}${TRANS_END}`, 'trans');
  expect(text).toContain('(nat/le/s ');
  await expectCertified(written, 'trans');
});

test('warns when the family is a function, whose outputs any term would fill', () => {
  const program = `${NUMBERS} double : nat -> nat -> type. %mode double +N -M. - : double z z.
    %worlds () (double _ _). %total N (double N _).`;
  expect(proved(program, 'double')).toMatchObject({ proved: true, codes: ['prover/arbitrary-output'] });
});

test('prints the cases that it finds when others stay open', () => {
  const result = proved(
    `${NUMBERS} t : {N} le N (s z) -> type. %mode t +N -D. %worlds () (t _ _). %total N (t N _).`,
    't',
    { proverSteps: FEW_STEPS },
  );
  expect(result).toMatchObject({ proved: false, codes: ['prover/no-proof'] });
  expect(result.text).toContain('t z le/z.');
});

describe('the rest of the development', () => {
  const GAP = `${NUMBERS} pred : nat -> nat -> type. %mode pred +N -M. pred/s : pred (s N) N.
    %worlds () (pred _ _). %total {} (pred _ _).\n`;

  test('may keep the errors that it had, at their places', () => {
    const program = `${NUMBERS}${TRANS}${TRANS_END}broken : nat z.`;
    const { proved: isProved, diagnostics } = proved(program, 'trans');
    expect(isProved).toBe(true);
    expect(diagnostics.map(({ span }) => program.slice(span.start, span.end))).toEqual(['z']);
  });

  test('must not get a new one', () => {
    const program = `${GAP} t : pred N M -> eq N (s M) -> type. %mode t +D -E. - : t pred/s refl.
      %worlds () (t _ _). %total {} (t _ _).`;
    const { proved: isProved, codes } = proved(program, 'pred');
    expect(isProved).toBe(false);
    expect(codes).toEqual(['prover/arbitrary-output', 'prover/not-verified', 'coverage/missing-case']);
  });
});

test('the step bound ends a search, and a checkpoint cancels one', () => {
  const program = NUMBERS + TRANS + TRANS_END;
  expect(proved(program, 'trans', { proverSteps: 1 }).codes).toEqual(['prover/no-proof']);
  let calls = 0;
  const endless = `${NUMBERS} %theorem t : forall* {M} {N} {P} forall {D:add M N P} exists {E:add N M P} true. %prove 9 D (t D _).`;
  const checkpoint = () => {
    if (++calls > 40) throw new Error('cancelled');
  };
  const { diagnostics } = loaded(endless, { proverSteps: Infinity, checkpoint });
  expect(diagnostics.map(({ message }) => message)).toEqual([expect.stringContaining('cancelled')]);
});

test('calls no lemma whose name has come to mean something else', async () => {
  const { written } = proved(NUMBERS + TRANS + TRANS_END, 'trans');
  const again = proved(written + TRANS + TRANS_END, 'trans');
  expect(again.codes).toEqual([]);
  await expectCertified(again.written, 'trans');
});
