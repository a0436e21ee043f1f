import { describe, expect, test } from 'vitest';
import { errorsOf, NAT, PLUS, TERMS } from '../../support/errors.js';

describe('a mode error', () => {
  test('names the premise that would have grounded the variable', () => {
    expect(
      errorsOf(`${PLUS} times : nat -> nat -> nat -> type. %mode times +M +N -P.
        - : times (s M) N Q
        <- plus P N Q
        <- times M N P.`),
    ).toMatchInlineSnapshot(`
      "test.elf:3:4: error: P is an input of this call to plus, but may not be ground yet [mode/input-not-ground]
         3 | <- plus P N Q
           |    ^^^^^^^^^^
        Premises run from the conclusion outwards: top to bottom with <-, right to left with ->.
        test.elf:4:4: this call to times would ground P, but runs later
         4 | <- times M N P.
           |    -----------"
    `);
  });

  test('suggests a variable whose value is thrown away', () => {
    expect(errorsOf(`${PLUS}\n- : plus (s M) N (s Q) <- plus M N P.`)).toMatchInlineSnapshot(`
      "test.elf:2:5: error: Q is an output of this clause, but may not be ground [mode/output-not-ground]
         2 | - : plus (s M) N (s Q) <- plus M N P.
           |     ^^^^^^^^^^^^^^^^^^
        Q occurs neither in an input of the conclusion nor in an output of a premise.
        Did you mean P? It has a value, which nothing uses."
    `);
  });

  test('shows where an implicit variable is', () => {
    expect(
      errorsOf(`${NAT} le : nat -> nat -> type. le/z : le z N.
        any : le M N -> type. %mode -{M:nat} -{N:nat} -{D:le M N} any D.
        - : any le/z.`),
    ).toMatchInlineSnapshot(`
      "test.elf:3:5: error: an implicit variable (N) is an output of this clause, but may not be ground [mode/output-not-ground]
         3 | - : any le/z.
           |     ^^^^^^^^
        With implicit arguments shown, this is: any z N (le/z N)
        N occurs neither in an input of the conclusion nor in an output of a premise."
    `);
  });

  test('says when an occurrence is not strict', () => {
    expect(
      errorsOf(`${TERMS} argument : (tm -> tm) -> tm -> tm -> type. %mode argument +F +E -A.
        - : argument F (F A) A.`),
    ).toMatchInlineSnapshot(`
      "test.elf:2:5: error: A is an output of this clause, but may not be ground [mode/output-not-ground]
         2 | - : argument F (F A) A.
           |     ^^^^^^^^^^^^^^^^^^
        A occurs in an input or a result, but only as an argument of a variable or applied to more than distinct bound variables. Matching does not determine it there."
    `);
  });
});

describe('a world error', () => {
  const TYPING = `${TERMS} ty : type. o : ty. of : tm -> ty -> type. used : tm -> type.`;

  test('names the entry that the hypotheses lack', () => {
    expect(
      errorsOf(`${TYPING}
        - : of (lam E) T <- ({x} of (E x) T).
        %block typed : some {T:ty} block {x:tm} {h:of x T}.
        %worlds (typed) (of _ _).`),
    ).toMatchInlineSnapshot(`
      "test.elf:2:22: error: the hypotheses of this call do not fit the world of of [world/violation]
         2 | - : of (lam E) T <- ({x} of (E x) T).
           |                      ^^^^^^^^^^^^^^
        Hypotheses:    {x:tm}
        Nearest block: {x:tm} {h:of x T}
        The hypotheses lack the block's {h:of x T}.
        test.elf:3:8: the block typed
         3 | %block typed : some {T:ty} block {x:tm} {h:of x T}.
           |        -----"
    `);
  });

  test('names the hypothesis that is not an instance of its entry', () => {
    expect(
      errorsOf(`${TYPING}
        - : of (lam E) T <- ({x} of x T -> of (E x) T).
        %block typed : block {x:tm} {h:of x o}.
        %worlds (typed) (of _ _).`),
    ).toMatchInlineSnapshot(`
      "test.elf:2:22: error: the hypotheses of this call do not fit the world of of [world/violation]
         2 | - : of (lam E) T <- ({x} of x T -> of (E x) T).
           |                      ^^^^^^^^^^^^^^^^^^^^^^^^
        Hypotheses:    {x:tm} {_:of x T}
        Nearest block: {x:tm} {h:of x o}
        {_:of x T} is not an instance of {h:of x o}.
        test.elf:3:8: the block typed
         3 | %block typed : block {x:tm} {h:of x o}.
           |        -----"
    `);
  });

  test('names a declared block that would fit, once for all the calls that need it', () => {
    expect(
      errorsOf(`${TYPING} %block variable : block {x:tm}.
        - : used (lam E) <- ({x} used (E x)).
        - : used (app (lam E) _) <- ({y} used (E y)).
        %worlds () (used _).`),
    ).toMatchInlineSnapshot(`
      "test.elf:2:22: error: the hypotheses of this call do not fit the world of used [world/violation]
         2 | - : used (lam E) <- ({x} used (E x)).
           |                      ^^^^^^^^^^^^^^
        Hypotheses: {x:tm}
        The world of used has no blocks, and terms of tm can occur in its derivations.
        They would fit if the %worlds of used listed the block variable.
        test.elf:3:30: the same here
         3 | - : used (app (lam E) _) <- ({y} used (E y)).
           |                              --------------"
    `);
  });

  test('says when the entries are in another order', () => {
    expect(
      errorsOf(`${TYPING}
        - : of (lam E) T <- ({a:ty} {x:tm} of (E x) a).
        %block both : block {x:tm} {a:ty}.
        %worlds (both) (of _ _).`),
    ).toContain('The block has its entries in another order.');
  });
});
