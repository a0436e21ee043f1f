import { describe, expect, test } from 'vitest';
import { Library } from '../../../src/reasoning/prover/lemmas.js';
import { certified } from '../../totality/m2/certified.js';
import { loaded, NUMBERS, proved } from './programs.js';

/** A family with its mode, clauses and checks. Each `%total` here is without induction unless `order` says otherwise. */
function lemma(name, type, mode, clauses = [], order = '{}', world = '') {
  const args = mode.split(' ').map((_, i) => `X${i}`);
  return `${name} : ${type} -> type. %mode ${name} ${args.map((arg, i) => mode.split(' ')[i] + arg).join(' ')}.
    ${clauses.map((clause) => `- : ${clause}.`).join('\n')}
    %worlds (${world}) (${name} ${args.join(' ')}). %total ${order} (${name} ${args.join(' ')}).\n`;
}

/** The prover proves these lemmas first. */
const SUMS = `${NUMBERS}
  %theorem add-total : forall {M:nat} {N:nat} exists {P:nat} {D:add M N P} true. %prove 3 M (add-total M _ _ _).
  %theorem add-unique : forall* {M} {N} {P} {Q} forall {D:add M N P} {E:add M N Q} exists {F:eq P Q} true.
  %prove 3 D (add-unique D _ _).
  %theorem add-zero : forall {N:nat} exists {D:add N z N} true. %prove 3 N (add-zero N _).
  %theorem add-succ : forall* {M} {N} {P} forall {D:add M N P} exists {E:add M (s N) (s P)} true. %prove 3 D (add-succ D _).
  %theorem add-swap : forall* {M} {N} {P} forall {D:add M N P} exists {E:add N M P} true. %prove 3 D (add-swap D _).
  %theorem add-assoc : forall* {A} {B} {C} {AB} {S} forall {D:add A B AB} {E:add AB C S}
    exists {BC} {F:add B C BC} {G:add A BC S} true. %prove 3 D (add-assoc D _ _ _ _).
`;

/** `count` judgements, and a lemma from each to the next that needs its input twice. */
function ladder(count) {
  const steps = Array.from({ length: count }, (_, i) => i);
  return `nat : type. z : nat. s : nat -> nat. p0 : nat -> type. p0/z : p0 z. p0/s : p0 N -> p0 (s N).
    ${steps.map((i) => `p${i + 1} : nat -> type. c${i} : p${i} N -> p${i} N -> p${i} N -> p${i + 1} N.`).join('\n')}
    ${steps.map((i) => lemma(`up${i}`, `p${i} N -> p${i} N -> p${i + 1} N`, '+ + -', [`up${i} D E (c${i} D E D)`])).join('')}`;
}

const PAIRS = `t : type. leaf : t. node : t -> t -> t. void : type. same : t -> t -> type. same/i : same T T.
  mirror : t -> t -> type. mirror/leaf : mirror leaf leaf.
  mirror/node : mirror A A' -> mirror B B' -> mirror (node A B) (node B' A').
  %theorem unique : forall* {A} {B} {C} forall {D:mirror A B} {E:mirror A C} exists {F:same B C} true.
  %prove 3 D (unique D _ _).
`;

async function expectProved(text, name, proverSteps) {
  const result = proved(text, name, { proverSteps });
  expect(result.codes).toEqual([]);
  expect(result.proved).toBe(true);
  const { analysisErrors, kernelErrors } = await certified(result.written);
  expect([...analysisErrors, ...kernelErrors]).toEqual([]);
  return result.text;
}

describe('forward reasoning', () => {
  test('finds a chain of lemmas whose proof as a tree is far too large', async () => {
    const text = await expectProved(ladder(9) + lemma('goal', 'p0 N -> p9 N', '+ -'), 'goal', 30_000);
    expect(text.match(/<- up\d/g).length).toBeGreaterThanOrEqual(7);
  });

  test('rearranges a sum, by solving the equations that uniqueness gives', async () => {
    const goal = `%theorem goal : forall* {A} {B} {C} {AB} {AC} {S}
      forall {E1:add A B AB} {E2:add AB C S} {E3:add A C AC} exists {F:add AC B S} true.
      %prove 3 {} (goal _ _ _ _).`;
    expect(await expectProved(SUMS + goal, 'goal', 50_000)).toContain('add-unique');
  });

  test('rewrites with a chain of equations, and leaves out those that the proof does not need', async () => {
    const goal = `%theorem goal : forall* {A} {B} {B'} {C} {C'} {D} {D'} {X} {Y} {Z}
      forall {U:mirror X Y} {V:mirror X Z} {E1:mirror A B} {E2:mirror A B'} {F1:mirror B C} {F2:mirror B' C'}
      {G1:mirror C D} {G2:mirror C' D'} exists {H:same D D'} true.
      %prove 3 {} (goal _ _ _ _ _ _ _ _ _).`;
    const text = await expectProved(PAIRS + goal, 'goal', 10_000);
    expect(text.match(/<- unique/g)).toHaveLength(3);
  });

  test('ends a case whose hypotheses turn out to be absurd', async () => {
    const goal = `%theorem goal : forall* {A} {B} {B'} {C} {C'} {L} {R}
      forall {E1:mirror A B} {E2:mirror A B'} {F1:mirror B C} {F2:mirror B' C'} {G:mirror C leaf} {H:mirror C' (node L R)}
      exists {V:void} true.
      %prove 3 {} (goal _ _ _ _ _ _ _).`;
    await expectProved(PAIRS + goal, 'goal', 10_000);
  });

  test('calls a lemma under binders on which its result cannot depend', async () => {
    const text = `nat : type. z : nat. s : nat -> nat.
      tm : type. f : tm -> tm. var : tm -> type. ok : tm -> type. ok/var : var X -> ok X. ok/f : ok X -> ok (f X).
      height : tm -> nat -> type. height/var : var X -> height X z. height/f : height X N -> height (f X) (s N).
      %block b : block {x:tm} {v:var x}.
      ${lemma('measure', 'ok X -> height X N', '+ -', ['measure (ok/var V) (height/var V)', 'measure (ok/f D) (height/f H) <- measure D H'], 'X0', 'b')}
      ${lemma('goal', '({x} var x -> ok (M x)) -> ({x} var x -> height (M x) N)', '+ -', [], '{}', 'b')}`;
    expect(await expectProved(text, 'goal', 5000)).toMatch(/<- \(\{\w+:tm\} \{\w+:var \w+\} measure/);
  });

  test('does not prove what is false with all those lemmas', () => {
    const goal = `%theorem goal : forall* {A} {B} {C} {S} forall {D:add A B S} {E:add A C S} exists {F:eq A C} true.
      %prove 3 {} (goal _ _ _).`;
    const { diagnostics } = loaded(SUMS + goal, { refuterSteps: 0 });
    expect(diagnostics.map(({ code }) => code)).toEqual(['prover/no-proof']);
  });
});

describe('the choice of lemmas', () => {
  test('ranks a lemma that is about the same judgements, and that similar proofs call, above later ones', () => {
    const unrelated = Array.from({ length: 30 }, (_, i) =>
      lemma(`other${i}`, 'eq M N -> eq N M', '+ -', [`other${i} refl refl`]),
    );
    const { facts, signature } = loaded(`${NUMBERS}
      ${lemma('le-step', 'le M N -> le (s M) (s N)', '+ -', ['le-step D (le/s D)'])} ${unrelated.join('')}
      ${lemma('le-twice', 'le M N -> le (s (s M)) (s (s N))', '+ -', ['le-twice D (le/s E) <- le-step D E'])}
      ${lemma('le-again', 'le (s M) N -> le (s (s M)) (s N)', '+ -', ['le-again D (le/s D)'])}`);
    const library = new Library([facts.totality.get(signature.lookUp('le-again'))], facts, false);
    const surprises = (family) => library.concluding(signature.lookUp(family)).map(({ surprise }) => surprise);
    expect(surprises('le')).toHaveLength(2);
    expect(Math.max(...surprises('le'))).toBeLessThan(Math.min(...surprises('eq')));
  });

  test('writes no call of a lemma whose name has been given to another', async () => {
    const symmetry = (clauses) => lemma('sym', 'eq M N -> eq N M', '+ -', clauses);
    expect(await expectProved(NUMBERS + symmetry(['sym refl refl']) + symmetry([]), 'sym', 5000)).not.toContain('<-');
  });
});
