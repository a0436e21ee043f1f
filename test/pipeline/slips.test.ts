import { describe, expect, test } from 'vitest';
import { errorsOf, load, NAT, PLUS } from '../support/errors.js';

const messagesOf = (program) => load(program).errors.map(({ message }) => message);
const notesOf = (program) => load(program).errors.flatMap(({ notes }) => notes ?? []);

describe('a missing full stop', () => {
  test.each([
    ['before a family', `one : nat\nlist : type.\nnil : list.`],
    ['after a kind', `list : type\nnil : list.\nempty = nil.`],
    [
      'before a clause',
      `- : plus z N N\n- : plus (s M) N (s P) <- plus M N P.\n%worlds () (plus _ _ _). %total M (plus M _ _).`,
    ],
    ['after a premise', `a : plus (s M) N (s P) <- plus M N P % the step\nb : plus z N N.`],
    ['before a definition', `one : nat\ntwo = s one.\nthree = s two.`],
    ['before a keyword', `even : nat -> type\n%mode even +N.`],
    ['after a keyword', `%name nat M\nlist : type.\nnil : list.`],
    ['within a line', `list : type nil : list.\nempty = nil.`],
  ])('%s is the only error', (_, program) => {
    expect(messagesOf(`${PLUS}\n${program}`)).toEqual(['line 2 lacks its full stop']);
  });

  test('is reported for each line', () => {
    expect(messagesOf(`list : type\nnil : list\ncons : list -> list.`)).toEqual([
      'line 1 lacks its full stop',
      'line 2 lacks its full stop',
    ]);
  });

  test.each([
    ['an ascription', `two = s s : nat.`],
    ['an ascription on a bound variable', `f = [x] s s x : nat.`],
    ['a name on the line after its keyword', `%abbrev\nodd : nat = s.`],
  ])('is not seen in %s', (_, program) => {
    expect(load(`${NAT}\n${program}`).codes).toEqual(['type/mismatch']);
  });
});

describe('notation that Twelf does not have', () => {
  test.each([
    ['double : nat → nat.', 'as ->'],
    ['double : nat => nat.', 'as ->'],
    ['- : plus (s M) N (s P) ← plus M N P.', 'as <-'],
    ['double : nat→nat.', 'nat -> nat'],
    ['double : nat->nat.', 'nat -> nat'],
    ['- : plus M N P->plus (s M) N (s P).', 'P -> plus'],
    ['id : nat -> nat = (λx. x).', '[x] M'],
    ['zero : Π{n:nat} plus z n n.', '{x:A} B'],
    ['%theorem t : ∀ {N:nat} exists {D:plus N z N} true.', 'forall {x:A}'],
    ['zero : ∀n:nat. plus z n n.', '{x:A} B'],
    ['list : Type.', 'as type'],
    ['- : plus (z, z, z).', 'spaces alone'],
    ['// lists\nlist : type.\nnil : list.', 'A comment starts'],
    ['-- lists\nlist : type.\nnil : list.', 'A comment starts'],
    ['%reduces N ≤ P (plus _ N P).', 'as <='],
  ])('%s', (program, advice) => {
    const { errors } = load(`${PLUS}\n${program}`);
    expect(errors.map(({ notes }) => notes.join())).toEqual([expect.stringContaining(advice)]);
  });

  test('is an ordinary name once it is declared or bound', () => {
    expect(load(`${NAT} → : nat -> nat -> nat. %infix right 5 →. f = [λ] λ → z. -- : nat.`).codes).toEqual([]);
    expect(errorsOf(`${NAT} → : nat -> nat -> nat. %infix right 5 →.\nf = [λ:nat] λ → s.`)).not.toContain('Twelf');
  });
});

describe('an undeclared name', () => {
  test('is reported once', () => {
    expect(messagesOf(`nil : list.\nhead : list -> type.\ntail : list -> list.`)).toEqual(['list is not declared']);
    expect(load(`${PLUS} p : type. %mode p. %worlds (b) (plus _ _ _). %worlds (b) (p). %total {} (p).`)).toMatchObject({
      codes: ['name/undeclared'],
      statuses: { p: 'blocked' },
    });
  });

  test('is reported in each clause if it looks like a variable', () => {
    expect(messagesOf(`${PLUS} a : plus z n n.\nb : plus n z n.`)).toHaveLength(2);
  });
});

describe('a shadowed name', () => {
  const SHADOWS = `${NAT} even : nat -> type. tm : type. z : tm. s : tm -> tm.`;
  const later = (name) => expect.stringContaining(`A later ${name} shadows the one that would fit`);

  test('is found for each name that has to change', () => {
    expect(notesOf(`${SHADOWS} two : even (s (s z)).`).slice(1).sort()).toEqual([later('s'), later('z')]);
  });

  test('is found when only the indices differ', () => {
    expect(notesOf(`${NAT} p : nat -> type. it : p z. it : p (s z). use : p z = it.`)).toContainEqual(later('it'));
  });

  test('may be a bound variable', () => {
    expect(notesOf(`${NAT} f : nat -> nat = [s] s z.`).join()).toContain('The bound variable s shadows');
  });

  test('is not blamed if the earlier one fits no better', () => {
    expect(errorsOf(`${SHADOWS} list : type. nil : list = z.`)).not.toContain('shadows');
  });
});

describe('an omitted term that nothing determines', () => {
  const TYPED = 'ty : type. ex : ty -> type. ok : ex A -> type. is : ty -> ty -> type.';

  test.each([
    ['%theorem t : forall* @ forall {D:ok M} true.', '{M}', '{A} {M:ex A}'],
    ['%theorem t : forall* {B:ty} @ forall {D:ok M} true.', '{M}', '{M:ex B}'],
    ['%theorem t : forall {B:ty} {C:ex B} @ true.', '{D:is B _}', '{X} {D:is B X}'],
  ])('in %s comes with a binding that mends it', (statement, wrong, right) => {
    const { source, errors } = load(`${TYPED} ${statement.replace('@', wrong)}`);
    expect(errors[0].notes).toEqual([`Write it out: ${right}`]);
    expect(wrong).toContain(source.text.slice(errors[0].span.start, errors[0].span.end));
    expect(load(`${TYPED} ${statement.replace('@', right)}`).codes).toEqual([]);
  });

  test('in a block belongs after some', () => {
    expect(notesOf(`${TYPED} %block b : block {a:ty} {d:is a _}.`)).toEqual([
      'Bind it with some {X}, and write the entry as {d:is a X}',
    ]);
  });
});
