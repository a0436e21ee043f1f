/** Proofs that need more than clauses: lemmas within the induction, block entries, and lemmas with a `%reduces`. */
import { describe, expect, test } from 'vitest';
import { certified } from '../../totality/m2/certified.js';
import { FEW_STEPS, LAMBDA, loaded, NUMBERS, proved } from './programs.js';

async function expectCertified(text) {
  const { analysisErrors, kernelErrors, statuses } = await certified(text);
  expect([...analysisErrors, ...kernelErrors]).toEqual([]);
  expect(statuses.t).toBe('certified');
}

/** The source with the proof of `t` written in, which the kernel has certified. */
async function written(program) {
  const result = proved(program, 't');
  expect(result.diagnostics.map(({ message }) => message)).toEqual([]);
  await expectCertified(result.written);
  return result.written;
}

function expectNoProof(program) {
  expect(proved(program, 't', { proverSteps: FEW_STEPS })).toMatchObject({ proved: false, codes: ['prover/no-proof'] });
  const { theorems } = loaded(program.replace(/%total (?=\S+ \(t )/, '%prove 3 '), { refuterSteps: 0 });
  expect(theorems.find(({ name }) => name === 't').status).toBe('failed');
}

describe('a parameter case that needs an entry', () => {
  const USES = `${LAMBDA} uses : tm -> type.
    uses/lam : ({x} uses x -> uses (M x)) -> uses (lam A M). uses/app : uses M -> uses N -> uses (app M N).
    t : of M A -> uses M -> type. %mode t +D -U.\n`;
  const BLOCK = '%block var : some {A:tp} block {x:tm} {d:of x A} {u:uses x}.\n';
  const END = '%worlds (var) (t _ _). %total D (t D _).';

  test('gets a longer block', async () => {
    const text = await written(USES + BLOCK + END);
    expect(text).toContain(BLOCK);
    expect(text).toContain('%worlds (t/block) (t _ _). %total D (t D _).');
  });

  test('gets one in a union too', async () => {
    const union = '%block other : block {a:tp}. %block both = (other | var).\n';
    expect(await written(USES + BLOCK + union + END.replace('var', 'both'))).toContain('%worlds (other | t/block)');
  });

  test("is assumed by the author's premises, which keep their text", async () => {
    const clause = (entry) =>
      `mine : t (of/lam D) (uses/lam U) % mine\n <- ({y} {e:of y A} {v:uses y} ${entry}t (D y e) (U y v)).\n`;
    const program = USES + clause('') + BLOCK + END;
    expect(await written(program)).toContain(clause('t e v -> '));
    expect(await written(program.replace('%total', '%prove 3'))).toContain(clause('t e v -> '));
    expect(proved(program, 't').text).toContain('% In place of the declaration at test.elf:');
  });

  test('is assumed by a premise that is written backwards', async () => {
    const clause = '- : t (of/lam D) (uses/lam U) <- ({y} {e:of y A} {v:uses y} t (D y e) (U y v) <- mark y).\n';
    const mark = 'mark : tm -> type. %mode mark +X. %worlds () (mark _). %terminates {} (mark _).';
    const text = await written(USES + mark + clause + BLOCK.replace('}.', '} {m:mark x}.') + END);
    expect(text).toContain('(t e v -> (t (D y e) (U y v))) <- mark y');
  });

  test('is not written if a later proof needs the block as it is', () => {
    const user = 'u : of M A -> uses M -> type. %mode u +D -U. - : u D U <- t D U. %worlds (var) (u _ _).';
    expect(proved(USES + BLOCK + END + user, 't', { proverSteps: FEW_STEPS }).codes).toEqual([
      'prover/not-verified',
      'world/not-subsumed',
    ]);
  });

  test('is written for a %prove behind a %worlds', async () => {
    const text = await written(`${USES}${BLOCK}%worlds (var) (t _ _).\n%prove 3 D (t D _).`);
    expect(text).toMatch(/%worlds \(t\/block\) \(t _ _\)\.\n%total D \(t D _\)\.\n%prove/);
  });

  test('is not made up', () => expectNoProof(USES + BLOCK.replace(' {u:uses x}', '') + END));
});

/** `next` walks down a list of steps, and gives no derivation of its own that a split could look at before the call. */
const WALK = `${NUMBERS}
  path : nat -> type. stop : path z. skip : path N -> path N. drop : path N -> path (s N).
  next : path N -> path N -> type. %mode next +P -Q.
  - : next stop stop. - : next (skip P) Q <- next P Q. - : next (drop P) (drop P).
  %worlds () (next _ _). %reduces Q <= P (next P Q). %total P (next P _).\n`;

/** Machine code for sums, whose correctness proof hands the rest of a run from call to call. */
const MACHINE = `
  bit : type. o : bit. i : bit.
  exp : type. lit : bit -> exp. if : exp -> exp -> exp -> exp.
  eval : exp -> bit -> type. eval/lit : eval (lit B) B.
  eval/o : eval C o -> eval F B -> eval (if C T F) B. eval/i : eval C i -> eval T B -> eval (if C T F) B.
  stack : type. top : stack. choose : exp -> exp -> stack -> stack.
  state : type. run : exp -> stack -> state. give : bit -> stack -> state.
  halts : state -> type. done : halts (give B top).
  h/lit : halts (give B K) -> halts (run (lit B) K).
  h/if : halts (run C (choose T F K)) -> halts (run (if C T F) K).
  h/o : halts (run F K) -> halts (give o (choose T F K)).
  h/i : halts (run T K) -> halts (give i (choose T F K)).
  t : halts (run E K) -> eval E B -> halts (give B K) -> type. %mode t +H -D -R.
  %worlds () (t _ _ _). %reduces R < H (t H _ R).\n`;

describe("cases on a call's result", () => {
  test('within the induction, join the %worlds, the %reduces and the %total', async () => {
    const text = await written(`${MACHINE}%total H (t H _ _).`);
    expect(text).toMatch(/%worlds \(\) \(t\/cases[ _]*\) \(t _ _ _\)\./);
    expect(text).toMatch(/%reduces \(R1 R\) < \(H1 H\) \(t\/cases [^)]*\) \(t H _ R\)\./);
    expect(text).toMatch(/%total \(H1 H\) \(t\/cases [^)]*\) \(t H _ _\)\./);
  });

  test('join a %terminates, and a mutual order', async () => {
    const other = 'u : halts (run E K) -> halts (run E K) -> type. %mode u +H -G. - : u H H.';
    const text = await written(`${MACHINE.replace('%worlds ()', `${other} %worlds () (u _ _)`)}
      %terminates H(t H _ _). %total {(G H)} (u G _) (t H _ _).`);
    expect(text).toContain('%terminates (H1 H)(t/cases ');
    expect(text).toContain('%total {(G H1 H)} (u G _) (t/cases ');
  });

  test('are found by %prove too', async () => {
    await expectCertified(`${MACHINE}%prove 3 H (t H _ _).`);
    await written(`${MACHINE}%prove 3 H (t H _ _).`);
  });

  const LEAST = `${NUMBERS} either : nat -> nat -> type. left : le M N -> either M N. right : le N M -> either M N.
    wrap : nat -> nat -> type. bare : wrap M N. more : wrap M N -> wrap M N.
    %theorem compare : forall {M} {N} {W:wrap M N} exists {E:either M N} true. %prove 3 M (compare M _ _ _).
    pick : nat -> nat -> nat -> type. first : le M N -> pick M N M. second : le N M -> pick M N N.
    t : {M} {N} wrap M N -> pick M N P -> wrap M N -> type. %mode t +M +N +W -D -V.`;

  test('outside the induction, get a %reduces of their own', async () => {
    const text = await written(
      `${LEAST} %worlds () (t _ _ _ _ _). %reduces V <= W (t _ _ W _ V). %total {} (t _ _ _ _ _).`,
    );
    expect(text).toMatch(/%reduces \w+ <= \w+ \(t\/cases /);
  });

  test('may be measured by a term that is no variable', async () => {
    const statement = LEAST.replace('{N} wrap M N ->', '{N} box M N ->').replace(
      ' t : ',
      ' box : nat -> nat -> type. two : wrap M N -> wrap M N -> box M N. t : ',
    );
    const claims = '%worlds () (t _ _ _ _ _). %reduces V < W (t _ _ W _ V). %total W (t _ _ W _ _).';
    expect(await written(`${statement} ${claims}`)).toContain('t/known');
  });

  test('prove no reduction that is false', () => {
    expectNoProof(`${LEAST} %worlds () (t _ _ _ _ _). %reduces V < W (t _ _ W _ V). %total {} (t _ _ _ _ _).`);
  });

  test('do not recurse on a result that is no smaller', () => {
    expectNoProof(`${WALK} t : path N -> void -> type. %mode t +P -V. %worlds () (t _ _). %total P (t P _).`);
    expectNoProof(
      `${MACHINE.replace('eval E B ->', 'eval E i ->').replace('give B K) -> type', 'give i K) -> type')}%total H (t H _ _).`,
    );
  });
});

describe('a %prove that fails', () => {
  const HALF = `${NUMBERS} odd : nat -> type. one : odd (s z). more : odd N -> odd (s (s N)).
    below : nat -> type. near : below (s z). far : add N N M -> le M M -> below (s (s N)).
    %theorem u : forall* {N} forall {D:odd N} exists {F:below N} true. %prove 1 D (u D _).`;

  test('lists the cases that were solved', () => {
    const [{ notes, details }] = loaded(HALF).diagnostics;
    expect(details.solved).toEqual(['u one F']);
    expect(notes.join('\n')).toContain(`totalf prove u prints:\n  ${details.solved[0]}`);
  });

  test('has their clauses printed, and no %total', () => {
    const { text, codes } = proved(HALF, 'u', { proverSteps: FEW_STEPS });
    expect(codes).toEqual(['prover/no-proof']);
    expect(text).toMatch(/^\S+ : u one near\.$/m);
    expect(text).not.toContain('%total');
  });
});
