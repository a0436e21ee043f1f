import { describe, expect, test } from 'vitest';
import { answers, load, PLUS, proofsAsDefinitions, TYPING } from './support.js';

const LETTERS = 'i : type. a : i. b : i. c : i. p : i -> type. ';

describe('the order of search', () => {
  test('clauses are tried from first to last, shadowed ones too', () => {
    expect(answers(`${LETTERS} - : p b. - : p a. - : p c.`, 'p X')).toEqual(['X = b', 'X = a', 'X = c']);
  });

  test('the index keeps clauses with variables in their place', () => {
    const program = `${LETTERS} p1 : p a. p2 : p X. p3 : p b. p4 : p a. p5 : p X.`;
    expect(answers(program, 'D : p a')).toEqual(['D = p1', 'D = p2', 'D = p4', 'D = p5']);
    expect(answers(program, 'D : p c')).toEqual(['D = p2', 'D = p5']);
  });

  test('the premise nearest to the target is solved first', () => {
    const program = `${LETTERS} - : p a. - : p b. q : i -> i -> type.`;
    const slowFirst = ['X = a, Y = a', 'X = a, Y = b', 'X = b, Y = a', 'X = b, Y = b'];
    expect(answers(`${program} - : q X Y <- p X <- p Y.`, 'q X Y')).toEqual(slowFirst);
    expect(answers(`${program} - : p Y -> p X -> q X Y.`, 'q X Y')).toEqual(slowFirst);
  });

  test('hypotheses come before clauses, the latest first, and last only for their premise', () => {
    expect(answers(`${LETTERS} - : p c.`, 'p a -> p b -> p X')).toEqual(['X = b', 'X = a', 'X = c']);
    expect(answers(`${LETTERS} q : type. - : q <- (p a -> p a) <- p a.`, 'q')).toEqual([]);
  });

  test('a hypothesis may have variables and premises of its own', () => {
    const program = `${LETTERS} q : i -> type. qa : q a. qb : q b.`;
    expect(answers(program, 'D : ({x} q x -> p x) -> p X')).toEqual(['X = a, D = [x] x a qa', 'X = b, D = [x] x b qb']);
  });

  test('a parameter is no clause, and does not escape', () => {
    expect(answers(LETTERS, '{u:p a} p a')).toEqual([]);
    const program = `${LETTERS} eq : i -> i -> type. refl : eq X X.`;
    expect(answers(program, '{x} eq x X')).toEqual([]);
    expect(answers(program, '{x} eq x (F x)')).toEqual(['F = [x] x']);
  });

  test('a definition is a clause only with %clause', () => {
    const program = `${LETTERS} pa : p a. plain : p a = pa. %clause used : p a = pa.`;
    expect(answers(program, 'D : p a')).toEqual(['D = pa', 'D = used']);
  });

  test('a defined family is a predicate of its own', () => {
    const program = `${LETTERS} q : i -> type = [x] p x. pa : p a. qb : q b.`;
    expect([answers(program, 'p X'), answers(program, 'q X')]).toEqual([['X = a'], ['X = b']]);
  });

  test('%deterministic keeps the first solution of each goal, and the choices before it', () => {
    const program = `${LETTERS} - : p a. - : p b. q : i -> type. - : q b. - : q c. %deterministic q.
      r : i -> i -> type. - : r X Y <- p X <- q Y.`;
    expect(answers(program, 'r X Y')).toEqual(['X = a, Y = b', 'X = b, Y = b']);
    expect(answers(program, 'q c')).toEqual(['']);
  });

  test('a query sees the clauses that were declared before it', () => {
    expect(load(`${LETTERS} - : p a. %query 1 * p X. - : p b. %query 2 * p X.`).codes).toEqual([]);
  });
});

describe('unification in search', () => {
  const SAME = `${PLUS} same : nat -> nat -> type. refl : same N N.`;

  test('the occurs check rejects self-application', () => {
    expect(answers(TYPING, 'of (lam [x] app x x) T')).toEqual([]);
  });

  test('a long term that was ground is checked again after backtracking', () => {
    const program = `${SAME} try : nat -> nat -> type. try/1 : try z _. try/2 : try (s N) N.
      loop : type. - : loop <- same Long (${'s ('.repeat(100)}X${')'.repeat(100)}) <- try X Y <- same Y Long.`;
    expect(answers(program, 'loop')).toHaveLength(1);
  });

  test('an equation that is no pattern waits, and is shown if it is left', () => {
    expect(answers(SAME, 'same (F z) (s z)')).toEqual(['F = [x] F x, provided F z = s z']);
    const program = `${SAME} q : (nat -> nat) -> type. - : q F <- same (F z) (s z) <- ({x} plus N x (F x)).`;
    expect(answers(program, 'q F', { limit: 1 })).toEqual(['F = [x] s x']);
  });

  test('an answer shows the rigid part of an equation that waits', () => {
    expect(answers(SAME, 'same X (s (F X))')).toEqual(['X = s X1, F = [x] F x, provided X1 = F (s X1)']);
  });

  test('equations that wait, but have no solution together, give no answer', () => {
    const program = `${SAME} two : nat -> nat -> nat. q : type.
      - : q <- same X (two Y (F X)) <- same Y (two X (G Y)).`;
    expect(answers(program, 'q')).toEqual([]);
  });
});

test('proof terms type-check', () => {
  for (const [program, goal, count] of [
    [PLUS, 'D : plus X Y (s (s z))', 3],
    [TYPING, 'D : of (lam [f] lam [g] lam [x] app (app f x) (app g x)) T', 1],
  ]) {
    const definitions = proofsAsDefinitions(program, goal);
    expect(definitions).toHaveLength(count);
    expect(load(program + definitions.join('\n')).codes).toEqual([]);
  }
});
