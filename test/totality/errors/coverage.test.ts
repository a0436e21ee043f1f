import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { folderWith } from '../../support/folder.js';
import { totalf } from '../../support/totalf.js';
import { errorsOf, inserted, load, NAT, PLUS, TERMS } from '../../support/errors.js';

const casesOf = (program) => load(program).errors[0].details.cases;

const LE = `${NAT} le : nat -> nat -> type. le/z : le z N. le/s : le M N -> le (s M) (s N).`;

const COLOURS = `colour : type. ${['red', 'orange', 'yellow', 'green', 'blue', 'violet'].map((name) => `${name} : colour.`).join(' ')}`;

describe('a missing case', () => {
  test('comes with a skeleton, an input and the nearest clause', () => {
    expect(
      errorsOf(`${PLUS}
        plus/z : plus z N N.
        %worlds () (plus _ _ _).
        %total M (plus M _ _).`),
    ).toMatchInlineSnapshot(`
      "test.elf:4:1: error: plus has 1 missing case [coverage/missing-case]
         4 | %total M (plus M _ _).
           | ^^^^^^^^^^^^^^^^^^^^^^
        New clauses go before the %worlds at test.elf:3.
          plus/s : plus (s M) N P.
            For example, nothing covers plus (s z) z P
            Nearest is the clause plus/z. It has z where this case has s M."
    `);
  });

  test('gives the types of its derivations', () => {
    expect(
      errorsOf(`${LE}
        trans : le L M -> le M N -> le L N -> type. %mode trans +First +Second -Both.
        - : trans le/z _ le/z.
        %worlds () (trans _ _ _).
        %total D (trans D _ _).`),
    ).toMatchInlineSnapshot(`
      "test.elf:5:1: error: trans has 1 missing case [coverage/missing-case]
         5 | %total D (trans D _ _).
           | ^^^^^^^^^^^^^^^^^^^^^^^
        New clauses go before the %worlds at test.elf:4.
          - : trans (le/s First) Second Both.
            where First  : le M N1
                  Second : le (s N1) N2
                  Both   : le (s M) N2
            For example, nothing covers trans (le/s le/z) (le/s le/z) Both
            Nearest is the clause at test.elf:3. It has le/z where this case has le/s First."
    `);
  });

  test('says when reconstruction identified two variables', () => {
    expect(
      errorsOf(`${LE}
        eq : nat -> nat -> type. refl : eq N N.
        antisymmetric : le M N -> le N M -> eq M N -> type. %mode antisymmetric +Up +Down -Eq.
        base : antisymmetric le/z le/z refl.
        step : antisymmetric (le/s Up) (le/s Down) refl.
        %worlds () (antisymmetric _ _ _).
        %total {} (antisymmetric _ _ _).`),
    ).toMatchInlineSnapshot(`
      "test.elf:7:1: error: antisymmetric has 1 missing case [coverage/missing-case]
         7 | %total {} (antisymmetric _ _ _).
           | ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^
        New clauses go before the %worlds at test.elf:6.
          antisymmetric/s : antisymmetric (le/s Up) (le/s Down) Eq.
            where Up   : le N M
                  Down : le M N
                  Eq   : eq (s N) (s M)
            It has inputs, such as antisymmetric (le/s le/z) (le/s le/z) Eq
            A clause applies to that one, but none applies to the case as a whole.
            Nearest is the clause step. Reconstruction identified two of its variables: its N stands for both N and M of this case.
              in the clause: Up : le N N
              in this case:  Up : le N M
        test.elf:5:8: this clause comes near, but is not general enough
         5 | step : antisymmetric (le/s Up) (le/s Down) refl.
           |        ----------------------------------------"
    `);
  });

  test('says when a clause repeats a variable, and finds two different values', () => {
    expect(
      errorsOf(`${NAT} max : nat -> nat -> nat -> type. %mode max +M +N -Max.
        max/same : max N N N.
        %worlds () (max _ _ _).
        %total {} (max _ _ _).`),
    ).toMatchInlineSnapshot(`
      "test.elf:4:1: error: max has 1 missing case [coverage/missing-case]
         4 | %total {} (max _ _ _).
           | ^^^^^^^^^^^^^^^^^^^^^^
        New clauses go before the %worlds at test.elf:3.
          max/case : max M N Max.
            For example, nothing covers max z (s z) Max
            Nearest is the clause max/same. It has N twice, where this case has M and N.
        test.elf:2:12: this clause comes near, but is not general enough
         2 | max/same : max N N N.
           |            ---------"
    `);
  });

  test('says when a variable may not depend on a bound one', () => {
    expect(
      errorsOf(`${TERMS} body : tm -> tm -> type. %mode body +E -B.
        body/app : body (app E F) E.
        body/lam : body (lam [x] E) E.
        %worlds () (body _ _).
        %total {} (body _ _).`),
    ).toMatchInlineSnapshot(`
      "test.elf:5:1: error: body has 1 missing case [coverage/missing-case]
         5 | %total {} (body _ _).
           | ^^^^^^^^^^^^^^^^^^^^^
        New clauses go before the %worlds at test.elf:4.
          body/lam1 : body (lam ([x] E x)) B.
            For example, nothing covers body (lam ([x] x)) B
            Nearest is the clause body/lam. Its E may not depend on x, but this case has E x there.
        test.elf:3:12: this clause comes near, but is not general enough
         3 | body/lam : body (lam [x] E) E.
           |            ------------------"
    `);
  });

  test('may be empty', () => {
    expect(
      errorsOf(`${NAT} void : type. lt : nat -> nat -> type. lt/z : lt z (s N). lt/s : lt M N -> lt (s M) (s N).
        irreflexive : lt N N -> void -> type. %mode irreflexive +D -Absurd.
        %worlds () (irreflexive _ _).
        %total {} (irreflexive _ _).`),
    ).toMatchInlineSnapshot(`
      "test.elf:4:1: error: irreflexive has 1 missing case [coverage/missing-case]
         4 | %total {} (irreflexive _ _).
           | ^^^^^^^^^^^^^^^^^^^^^^^^^^^^
        New clauses go before the %worlds at test.elf:3.
          irreflexive/case : irreflexive D Absurd.
            where D : lt N N
            A short search found no input of this form, so this case may be empty."
    `);
  });

  test('is written with the ascriptions that it needs', () => {
    const [{ skeleton }] = casesOf(`${LE} positive : le M N -> type. %mode positive +D.
      - : positive (_ : le (s M) N).
      - : positive (_ : le z (s N)).
      %worlds () (positive _). %total {} (positive _).`);
    expect(skeleton).toBe('- : positive (le/z : le z z).');
  });

  test('with a shadowed constructor gets a more general skeleton', () => {
    expect(
      errorsOf(`${NAT} even : nat -> type. - : even z. - : even N -> even (s (s N)).
        half : even N -> nat -> type. %mode half +D -H.
        half/s : half (- _) z.
        %worlds () (half _ _).
        %total {} (half _ _).`),
    ).toMatchInlineSnapshot(`
      "test.elf:5:1: error: half has 1 missing case [coverage/missing-case]
         5 | %total {} (half _ _).
           | ^^^^^^^^^^^^^^^^^^^^^
        New clauses go before the %worlds at test.elf:4.
          half %-% H
            It cannot be written exactly, but this covers it and more:
              half/case : half (_ : even z) H.
            Nearest is the clause half/s. It has - D where this case has %-%."
    `);
  });

  test('over a constraint domain gets a literal that no clause has', () => {
    const [{ input }] = casesOf(`%use equality/integers. small : integer -> type. %mode small +N.
      - : small 0. - : small 1.
      %worlds () (small _). %covers small +N.`);
    expect(input).toBe('small 2');
  });
});

describe('a case about a parameter', () => {
  const SIZE = `${NAT} ${TERMS} size : tm -> nat -> type. %mode size +E -N.
    - : size (app _ _) z.
    - : size (lam _) z.
    %block variable : block {x:tm}.
    %worlds (variable) (size _ _).
    %covers size +E *N.`;

  test('gets the entry that its block lacks', () => {
    expect(errorsOf(SIZE)).toMatchInlineSnapshot(`
      "test.elf:6:1: error: size has 1 missing case [coverage/missing-case]
         6 | %covers size +E *N.
           | ^^^^^^^^^^^^^^^^^^^
          size x N, under the block variable {x:tm}
            The block variable lacks an entry such as {u:{N:nat} size x N}
            Nearest is the clause at test.elf:2. It has app E E1 where this case has x.
        test.elf:4:8: the block variable
         4 | %block variable : block {x:tm}.
           |        --------"
    `);
  });

  test('is covered once the entry is pasted in', () => {
    const { source, errors } = load(SIZE);
    const { entry, insertAt } = errors[0].details.cases[0].block;
    expect(load(inserted(source, insertAt, ` ${entry}`)).codes).toEqual([]);
  });

  test('gets a clause as well if the block comes before the family', () => {
    const [found] = casesOf(`${TERMS} %block variable : block {x:tm}. closed : tm -> type.
      - : closed (app _ _). - : closed (lam _).
      %worlds (variable) (closed _). %covers closed +E.`);
    expect(found).toMatchObject({ skeleton: '- : closed X.', block: { entry: '{u:closed x}', insertAt: undefined } });
  });
});

describe('the cases shown', () => {
  test('are not multiplied by splits that no clause asks for', () => {
    const cases = casesOf(`${NAT} ${COLOURS} mix : nat -> colour -> colour -> colour -> type.
      - : mix z _ _ _.
      %worlds () (mix _ _ _ _). %covers mix +N +A +B +C.`);
    expect(cases.map(({ goal }) => goal)).toEqual(['mix (s N) A B C']);
  });

  test('are not multiplied by splits that only other clauses ask for', () => {
    const cases = casesOf(`${NAT} compare : nat -> nat -> type.
      - : compare z z. - : compare z (s _).
      %worlds () (compare _ _). %covers compare +M +N.`);
    expect(cases.map(({ goal }) => goal)).toEqual(['compare (s M) N']);
  });

  const MANY = `${NAT} ${COLOURS} paint : nat -> colour -> type. %mode paint +N +C.
    - : paint z _.
    - : paint (s _) red.
    %worlds () (paint _ _).
    %total {} (paint _ _).`;

  test('are summarised by their least common generalisation when they are many', () => {
    expect(errorsOf(MANY)).toMatchInlineSnapshot(`
      "test.elf:5:1: error: paint has 5 missing cases [coverage/missing-case]
         5 | %total {} (paint _ _).
           | ^^^^^^^^^^^^^^^^^^^^^^
        All have the form paint (s N) C
        New clauses go before the %worlds at test.elf:4.
          - : paint (s N) orange.
            For example, nothing covers paint (s z) orange
            Nearest is the clause at test.elf:3. It has red where this case has orange.
          - : paint (s N) yellow.
            For example, nothing covers paint (s z) yellow
            Nearest is the clause at test.elf:3. It has red where this case has yellow.
        3 more are left out; --verbose shows them all."
    `);
  });

  test('are all there under --verbose', async () => {
    const folder = folderWith({ 'test.elf': MANY });
    const [short, long] = await Promise.all(
      [[], ['--verbose']].map((flags) => totalf(folder, 'verify', 'test.elf', ...flags)),
    );
    const skeletons = ({ stdout, stderr }) => (stdout + stderr).match(/- : paint \(s N\) \w+\./g).length;
    expect([skeletons(short), skeletons(long)]).toEqual([2, 5]);
  });

  test('complete the family when their skeletons are pasted in', () => {
    const { source, errors } = load(MANY);
    const { insertAt, cases } = errors[0].details;
    const completed = load(inserted(source, insertAt, cases.map(({ skeleton }) => `${skeleton}\n`).join('')));
    expect(completed.statuses).toEqual({ paint: 'total' });
  });
});

describe('an output', () => {
  test('that is not accepted is shown', () => {
    expect(
      errorsOf(`${NAT} pred : nat -> nat -> type. %mode pred +N -P. - : pred z z. - : pred (s N) N.
        %worlds () (pred _ _). %total {} (pred _ _).
        twice : nat -> nat -> type. %mode twice +N -P.
        - : twice N P <- pred N (s P).
        %worlds () (twice _ _). %total {} (twice _ _).`),
    ).toMatchInlineSnapshot(`
      "test.elf:4:18: error: this premise does not accept every result of pred [coverage/output-not-covered]
         4 | - : twice N P <- pred N (s P).
           |                  ^^^^^^^^^^^^
        The premise is:     pred N (s P)
        It does not accept: pred N z
          It has s P where the result has z.
        Each premise is checked alone, so no other clause can take the other results.
        Accept them with a new variable, and pass it to a lemma that has a clause for each."
    `);
  });

  test('that may depend on a parameter is shown', () => {
    expect(
      errorsOf(`${TERMS} id : tm -> tm -> type. %mode id +E -F. - : id E E.
        %block variable : block {x:tm}. %worlds (variable) (id _ _). %total {} (id _ _).
        open : (tm -> tm) -> tm -> type. %mode open +E -F.
        - : open E F <- ({x} id (E x) F).
        %worlds (variable) (open _ _). %total {} (open _ _).`),
    ).toMatchInlineSnapshot(`
      "test.elf:4:18: error: this premise does not accept every result of id [coverage/output-not-covered]
         4 | - : open E F <- ({x} id (E x) F).
           |                  ^^^^^^^^^^^^^^
        The premise is:     {x:tm} id (E x) F
        It does not accept: {x:tm} id (E x) (F x)
          Its F may not depend on x, but the result has F x there.
        Apply the variable to the bound variables. That it does not use them needs a lemma of its own."
    `);
  });

  test('that is not free points at the premise that bound it', () => {
    expect(
      errorsOf(`${NAT} id : nat -> nat -> type. %mode id +N -M. - : id N N. %worlds () (id _ _). %total {} (id _ _).
        twice : nat -> nat -> type. %mode twice +N -M.
        - : twice N M
        <- id N M
        <- id (s N) M.
        %worlds () (twice _ _). %total {} (twice _ _).`),
    ).toMatchInlineSnapshot(`
      "test.elf:5:4: error: M is in an output of this premise, but already has a value [coverage/output-not-free]
         5 | <- id (s N) M.
           |    ^^^^^^^^^^
        id may return something other than M. Use a new variable, and prove the two equal if they must be.
        test.elf:4:4: M got its value here
         4 | <- id N M
           |    ------"
    `);
  });
});

test('the search for an example ends where equations grow with each split', () => {
  expect(load(readFileSync('test/fixtures/growing-equations.elf', 'utf8')).codes).toEqual(['coverage/missing-case']);
});
