import { describe, expect, test } from 'vitest';
import { folderWith } from '../../support/folder.js';
import { totalf } from '../../support/totalf.js';
import { ACCEPTED, verdicts } from '../../support/verdicts.js';
import { LAMBDA, loaded, LOGIC, NUMBERS, proved } from './programs.js';

const REFLEXIVE = 't : {N} le N N -> type. %mode t +N -D.';
const textOf = (program, options) =>
  loaded(program, options)
    .diagnostics.flatMap(({ message, notes = [], related = [] }) => [
      message,
      ...notes,
      ...related.map((r) => r.message),
    ])
    .join('\n');

describe('%prove with no %worlds', () => {
  verdicts(NUMBERS, [
    ['takes the empty world', ACCEPTED, `${REFLEXIVE} %prove 3 N (t N _).`],
    ['still needs a mode', 'mode/undeclared', 't : {N} le N N -> type. %prove 3 N (t N _).'],
    [
      'does not fill in a definition',
      'prover/hidden-clauses',
      'f : nat -> nat -> type. %mode f +M -N. %prove 3 M (f M _).',
    ],
    ['does not fill an empty type', 'prover/hidden-clauses', '%mode void. %prove 3 {} (void).'],
    ['does not fill a relation', 'prover/hidden-clauses', '%mode le +M +N. %prove 3 M (le M _).'],
    [
      'does not fill a family that a statement ranges over',
      'prover/hidden-clauses',
      `${REFLEXIVE} u : t N D -> void -> type. %prove 3 N (t N _).`,
    ],
    [
      'does not fill a family that was proved empty',
      'prover/unsuitable',
      `${REFLEXIVE} u : t N D -> void -> type. %mode u +D -F. %worlds () (u _ _). %total {} (u _ _). %prove 3 N (t N _).`,
    ],
    ['seals the family', 'prover/hidden-clauses', `${REFLEXIVE} %prove 3 N (t N _). u : t N D -> type.`],
    [
      'checks the world of the clauses that are there',
      'world/violation',
      `${REFLEXIVE} - : t z le/z <- ({x} t x (D x)). %prove 3 N (t N _).`,
    ],
    [
      'does not replace a %worlds that failed',
      'name/undeclared',
      `${REFLEXIVE} %worlds (b) (t _ _). %prove 3 N (t N _).`,
    ],
  ]);

  test('is written out with its world', () => {
    const proving = proved(`${NUMBERS} ${REFLEXIVE}\n%prove 3 N (t N _).`, 't');
    expect(proving).toMatchObject({ proved: true, text: expect.stringContaining('%worlds () (t _ _).') });
  });
});

describe('exists*', () => {
  const BOUND = '%theorem t : forall {N:nat} exists* {M} exists {D:le (s N) M} true.';
  verdicts(NUMBERS, [
    ['is an output for the prover', ACCEPTED, `${BOUND} %prove 3 N (t N _).`],
    [
      'is left out of clauses and calls',
      ACCEPTED,
      `${BOUND} - : t z (le/s (le/z : le z z)). - : t (s N) (le/s D) <- t N D. %worlds () (t _ _). %total N (t N _).`,
    ],
    ['must be given a value', 'mode/output-not-ground', `${BOUND} - : t z (le/s le/z).`],
    [
      'does not make a false theorem true',
      'prover/no-proof',
      '%theorem t : forall {N:nat} exists* {M} exists {D:le (s M) z} true. %prove 1 {} (t _ _).',
    ],
    ['may depend on forall*', ACCEPTED, '%theorem t : forall* {N} forall {D:le z N} exists* {E:le N N} true.'],
    ['cannot depend on an explicit argument', 'mode/invalid', '%theorem t : forall {N:nat} exists* {E:le N N} true.'],
    ['is not in scope for the inputs', 'name/undeclared', '%theorem t : forall {D:le M z} exists* {M:nat} true.'],
  ]);
});

describe('a theorem that is claimed twice', () => {
  const BY_HAND = `${NUMBERS} ${REFLEXIVE} - : t z le/z. - : t (s N) (le/s D) <- t N D. %worlds () (t _ _). %total N (t N _).`;

  test.each(['%prove 3 N (t N _).', '%establish 3 N (t N _).', '%assert (t _ _).'])(
    'gains no entry from %s',
    (again) => {
      expect(loaded(`${BY_HAND} ${again}`, { unsafe: true }).theorems).toMatchObject([{ name: 't', status: 'total' }]);
    },
  );

  test('has an entry for each %total, and is counted once', async () => {
    const cwd = folderWith({ 'a.elf': `${BY_HAND} %total N (t N _).` });
    expect(JSON.parse((await totalf(cwd, 'verify', '--format', 'json', 'a.elf')).stdout).theorems).toHaveLength(2);
    const { stdout, stderr } = await totalf(cwd, 'verify', '--total', 'a.elf');
    expect(stdout + stderr).toContain('1 theorem certified');
  });
});

describe('an induction under binders', () => {
  const OTHER = `${LAMBDA} has : tm -> tp -> type.
    has/lam : ({x} has x A -> has (M x) B) -> has (lam A M) (arrow A B).
    has/app : has M (arrow A B) -> has N A -> has (app M N) B.
    copy : tm -> tm -> type.
    copy/lam : ({x} copy x x -> copy (M x) (N x)) -> copy (lam A M) (lam A N).
    copy/app : copy M M' -> copy N N' -> copy (app M N) (app M' N').
    twin : tm -> tm -> type.
    twin/lam : ({x} {y} twin x y -> twin (M x) (N y)) -> twin (lam A M) (lam A N).
    twin/app : twin M M' -> twin N N' -> twin (app M N) (app M' N').`;
  const theorem = (world, statement) => `%theorem t : ${world} ${statement} true. %prove 4 D (t D _).`;

  test.each([
    [OTHER, 'forall* {M} {A} forall {D:of M A} exists {E:has M A}', 'some {A:tp} pi {x:tm} {x1:of x A} {x2:has x A}'],
    [OTHER, 'forall {D:tm} exists {E:copy D D}', 'pi {x:tm} {x1:copy x x}'],
    [
      `${LOGIC} pf : o -> type. abs : (pf A -> pf B) -> pf (imp A B). mp : pf (imp A B) -> pf A -> pf B.`,
      'forall* {A} forall {D:nd A} exists {E:pf A}',
      'some {A:o} pi {x:nd A} {x1:pf A}',
    ],
  ])('is proved in a wider world, and given the forallG of that: %#', (signature, statement, block) => {
    const program = `${signature} ${theorem('', statement)}`;
    expect(loaded(program).theorems.map(({ name, status }) => `${name} ${status}`)).toEqual([
      't total',
      't/general total',
    ]);
    expect(proved(program, 't').text.split('\n')[0]).toBe(
      `% It is proved under binders, as if it began: forallG (${block})`,
    );
    expect(loaded(`${signature} ${theorem(`forallG (${block})`, statement)}`).theorems).toMatchObject([
      { status: 'total' },
    ]);
  });

  test('has a parameter for an output that the rules bind', () => {
    const program = `${OTHER} ${theorem('', 'forall {D:tm} exists* {N} exists {E:twin D N}')}`;
    const [{ details, notes }] = loaded(program).diagnostics;
    expect(details.forallG).toBe('forallG (pi {x:tm} {y:tm} {x1:twin x y})');
    expect(notes.at(-1)).toContain('If the theorem holds under those hypotheses too');
  });

  test('replaces a context that is too short', () => {
    const program = `${OTHER} ${theorem('forallG (pi {x:tm})', 'forall {D:tm} exists {E:copy D D}')}`;
    const [{ details, notes }] = loaded(program).diagnostics;
    expect(details.forallG).toBe('forallG (pi {x:tm} {x1:copy x x})');
    expect(notes.at(-1)).toContain('A proof was found under those hypotheses');
  });

  test('is given a %block and a %worlds if it has no %theorem', () => {
    const stated = `${OTHER} t : {M} copy M M -> type. %mode t +M -D.`;
    const [{ notes }] = loaded(
      `${stated} %block b : block {x:tm}. %worlds (b) (t _ _). %prove 4 M (t M _).`,
    ).diagnostics;
    const declarations = notes.at(-1).slice(notes.at(-1).indexOf('%block'));
    expect(loaded(`${stated} ${declarations} %prove 4 M (t M _).`).diagnostics).toEqual([]);
  });

  test('is not blamed if the world has the context', () => {
    const program = `${OTHER} void : type. ${theorem('forallG (pi {x:tm})', 'forall {D:tm} exists {E:void}')}`;
    expect(loaded(program).diagnostics[0].details.forallG).toBeUndefined();
  });
});

describe('a message cites nothing that the source lacks', () => {
  const LEMMA = `${LAMBDA} %theorem t : forallG (pi {a:tp}) forall {A:tp} exists {E:same A A} true. %prove 2 {} (t _ _).`;

  test('a context of a %theorem', () => {
    const text =
      textOf(`${LAMBDA} %theorem t : forallG (some {A:tp} pi {x:tm} {d:of x A}) forall {M:tm} exists {N:tm} true.
      %prove 2 {} (t _ _). %block b : block {x:tm}.
      u : type. %mode u. - : u <- ({x} t x (N x)). %worlds () (u).`);
    expect(text).toContain('a forallG context of t');
    expect(text).toContain('the %theorem t had this in its forallG: pi {x:tm}');
    expect(text).not.toMatch(/%worlds|context1/);
  });

  test('a lemma that is only stated', () => {
    const text = textOf(`${NUMBERS} %theorem t : true. u : type. %mode u. - : u <- t. %worlds () (u).`);
    expect(text).toContain('A %theorem only states');
    expect(text).not.toContain('write: %worlds');
  });

  test('a clause of the prover', () => {
    const text = textOf(`${LEMMA} %reduces E < A (t A E).`);
    expect(text).toContain('a clause that the prover wrote for t');
    expect(text).not.toContain('this clause');
  });

  test('the world that %trustme gives', () => {
    const text = textOf(`${NUMBERS} ${REFLEXIVE} %trustme %total N (t N _). %total N (t N _).`, { unsafe: true });
    expect(text).toContain('New clauses go before the %total at');
  });
});
