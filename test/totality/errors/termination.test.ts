import { describe, expect, test } from 'vitest';
import { errorsOf, load, NAT, PLUS } from '../../support/errors.js';

/** The suggested declaration, after checking that the program verifies with it. */
function suggestionFor(program) {
  const { source, errors } = load(program);
  expect(errors).toHaveLength(1);
  const { text, endLine, endColumn, ...start } = errors[0].details.suggestion;
  const end = source.offset({ line: endLine, column: endColumn });
  expect(load(source.text.slice(0, source.offset(start)) + text + source.text.slice(end)).codes).toEqual([]);
  return text;
}

const ACKERMANN = `${NAT} ack : nat -> nat -> nat -> type. %mode ack +M +N -R.
  - : ack z N (s N).
  - : ack (s M) z R <- ack M (s z) R.
  - : ack (s M) (s N) R <- ack (s M) N Q <- ack M Q R.
  %worlds () (ack _ _ _).`;

test('an error shows the two arguments, and one order mends all the calls that fail', () => {
  expect(errorsOf(`${ACKERMANN}\n%total N (ack _ N _).`)).toMatchInlineSnapshot(`
    "test.elf:3:22: error: this recursive call to ack is not on a smaller argument [termination/not-smaller]
       3 | - : ack (s M) z R <- ack M (s z) R.
         |                      ^^^^^^^^^^^^^
      In the call:       s z
      In the conclusion: z
      This order works: %total {M N} (ack M N _).
      test.elf:4:43: this call fails too
       4 | - : ack (s M) (s N) R <- ack (s M) N Q <- ack M Q R.
         |                                           ---------"
  `);
});

test('an error says so when no order works, and when a result is of unknown size', () => {
  expect(
    errorsOf(`${NAT} pred : nat -> nat -> type. %mode pred +N -P. - : pred (s N) N. %terminates {} (pred _ _).
      down : nat -> type. %mode down +N.
      - : down N <- pred N P <- down P.
      %terminates N (down N).`),
  ).toMatchInlineSnapshot(`
    "test.elf:3:27: error: this recursive call to down is not on a smaller argument [termination/not-smaller]
       3 | - : down N <- pred N P <- down P.
         |                           ^^^^^^
      In the call:       P
      In the conclusion: N
      P is a result of pred, which has no %reduces to bound its size.
      No other order works for all the calls."
  `);
});

test('a broken %reduces shows what is needed and what is known', () => {
  expect(
    errorsOf(`${NAT} double : nat -> nat -> type. %mode double +N -D.
      - : double z z.
      - : double (s N) (s (s D)) <- double N D.
      %reduces D <= N (double N D).`),
  ).toMatchInlineSnapshot(`
    "test.elf:3:5: error: this clause does not keep the %reduces of double [termination/reduction]
       3 | - : double (s N) (s (s D)) <- double N D.
         |     ^^^^^^^^^^^^^^^^^^^^^^
      It would need: s (s D) <= s N
      Known from %reduces:
        D <= N"
  `);
});

describe('the suggested order', () => {
  const ADDITION = `${PLUS} - : plus z N N. - : plus (s M) N (s P) <- plus M N P. %worlds () (plus _ _ _).`;

  test('is one argument if one will do', () => {
    expect(suggestionFor(`${ADDITION} %total {} (plus _ _ _).`)).toBe('%total M (plus M _ _).');
  });

  test('replaces an order on an output', () => {
    expect(suggestionFor(`${ADDITION} %terminates C (plus A B C).`)).toBe('%terminates A (plus A _ _).');
  });

  test('is lexicographic, in the right sequence', () => {
    expect(suggestionFor(`${ACKERMANN} %total {N M} (ack M N _).`)).toBe('%total {M N} (ack M N _).');
  });

  test('puts mutual families in an order that works', () => {
    const program = `${NAT} outer : nat -> nat -> type. %mode outer +A +N. inner : nat -> type. %mode inner +N.
      - : outer _ N <- inner N.
      - : inner (s N) <- outer (s (s N)) N.
      %terminates (N M) (outer _ N) (inner M).`;
    expect(suggestionFor(program)).toBe('%terminates (M N) (inner M) (outer _ N).');
  });

  test('passes over the calls of a hypothesis about another family', () => {
    const program = `${NAT} known : nat -> type. %mode known +N. - : known (s N) <- known N.
      %terminates N (known N).
      down : nat -> type. %mode down +N.
      - : down (s N) <- ((known (s z) <- known z) -> known N) <- down N.
      %terminates {} (down _).`;
    expect(suggestionFor(program)).toBe('%terminates N (down N).');
  });

  test('is simultaneous when a %reduces is about pairs', () => {
    const program = `${NAT} move : nat -> nat -> nat -> nat -> type. %mode move +A +B -C -D.
      - : move (s A) B A B.
      - : move A (s B) A B.
      %terminates {} (move _ _ _ _).
      %reduces [C D] < [A B] (move A B C D).
      play : nat -> nat -> type. %mode play +A +B.
      - : play A B <- move A B C D <- play C D.
      %terminates A (play A _).`;
    expect(suggestionFor(program)).toBe('%terminates [A B] (play A B).');
  });
});
