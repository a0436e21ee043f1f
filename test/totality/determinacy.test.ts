import { describe, expect, test } from 'vitest';
import { certified } from './m2/certified.js';
import { ACCEPTED, BASICS, total, verdicts } from '../support/verdicts.js';

const UNDETERMINED = 'totality/undetermined-variable';

/** `claim(sort)` hides a variable of that type. */
const twins = (place, claim, refusal = UNDETERMINED) => [
  [`${place}, inhabited`, ACCEPTED, claim('nat')],
  [`${place}, empty`, refusal, claim('false')],
];

const tags = (sort) => `
  tag : ${sort} -> type. %mode tag *X. %block tagged : some {X} block {t:tag X}.
  yes : type. %mode yes. - : yes. %subord (tag yes). ${total('{}', 'yes', 'tagged')}`;

/** Only a `%clause` covers `a`: the constructor's input is not a pattern. */
const boxed = (sort) => `a : tm -> type. %mode a +T. a/i : {X:${sort}} {G:${sort} -> tm} a (G X).`;

describe('where a variable can hide', () => {
  verdicts(BASICS, [
    ...twins('a hypothesis', (sort) => `${tags(sort)} a : type. %mode a. - : a <- (tag X -> yes). ${total('{}', 'a')}`),
    ...twins('the value of a %clause', (sort) => `${boxed(sort)} %clause c : a T = a/i _ [_] T. ${total('{}', 'a _')}`),
    ...twins(
      'the value of a %clause, through a definition',
      (sort) => `${boxed(sort)} %abbrev d : a T = a/i X [_] T. %clause c : a T = d. ${total('{}', 'a _')}`,
    ),
    ...twins(
      'the value of a %clause, through %solve',
      (sort) => `${boxed(sort)} %abbrev d : a T = a/i X [_] T. held : a T -> type. - : held d.
        %define e = D %solve _ : held (D : a (lam [x] x)).
        %clause c : a (lam [x] x) = e. - : a (app _ _). - : a (lam [x] app (F x) (G x)). - : a (lam [x] lam (F x)).
        ${total('{}', 'a _')}`,
    ),
    ...twins(
      'the argument of a function that is chosen',
      (sort) => `%subord (${sort} tm). ${tags('tm')} a : type. %mode a.
        - : {G:${sort} -> tm} {X} (tag (G X) -> yes) -> a. ${total('{}', 'a')}`,
    ),
    ...twins(
      'an argument that an abbreviation drops',
      (sort) => `%subord (${sort} tm). ${tags('tm')} %abbrev first = [x:tm] [y:tm] x. a : tm -> type. %mode a +T.
        - : {G:${sort} -> tm} {X} (tag (first (G X) T) -> yes) -> a (first T (G X)). ${total('{}', 'a _')}`,
    ),
    ...twins(
      "a hypothesis of a block's clause",
      (sort) => `${tags(sort)} name : type. a : name -> type. %mode a +N.
        %block named : block {n:name} {u:{X} (tag X -> yes) -> a n}. ${total('{}', 'a _', 'named')}`,
    ),
    ...twins(
      'the type of a result of a call that has no cases',
      (sort) => `of : ${sort} -> type. %subord (of false). never : type. again : never -> never.
        absurd : never -> false -> type. %mode absurd +A -B. - : absurd (again A) B <- absurd A B.
        ${total('A', 'absurd A _')} a : never -> type. %mode a +A.
        - : {X} {G:of X -> false} {Y:of X} absurd A (G Y) -> a A. ${total('{}', 'a _')}`,
    ),
  ]);
});

describe('a variable that vanishes altogether needs no value', () => {
  const claim = (clause) => `%abbrev drop = [v:false] z. a : nat -> type. %mode a -N. ${clause} ${total('{}', 'a _')}`;
  verdicts(BASICS, [
    ['in an abbreviation', ACCEPTED, claim('- : a (drop V).')],
    ['in a redex', ACCEPTED, claim('- : a (([v:false] z) V).')],
    ['bound, it is a premise', 'mode/undeclared', 'a : nat -> type. %mode a -N. - : {V} a (([v:false] z) V).'],
  ]);
});

describe('finding values', () => {
  const pair = (fact) => `
    big : nat -> type. ${fact} a : tm -> type. %mode a +T.
    a/i : {N} {B:big N} {G:big N -> tm} a (G B). %clause c : a T = a/i _ _ [_] T. ${total('{}', 'a _')}`;
  const given = (sort) => `
    key : type. ${tags('key')} a : ${sort} -> type. %mode a +K.
    - : a K <- (tag J -> yes). ${total('{}', 'a _')}`;
  verdicts(BASICS, [
    ['two that must be chosen together', ACCEPTED, pair('- : big (s (s z)).')],
    ['two that cannot be', UNDETERMINED, pair('- : big (s N) <- big N.')],
    ['an input of the same type', ACCEPTED, given('key')],
    ['an input of another type', UNDETERMINED, given('nat')],
    [
      'a later clause that needs none',
      ACCEPTED,
      `${boxed('false')} %clause c : a T = a/i _ [_] T. - : a T. ${total('{}', 'a _')}`,
    ],
    [
      'a some-variable that the family cannot see',
      UNDETERMINED,
      `${tags('false')} name : type. a : name -> type. %mode a +N.
       %block named : some {V:false} block {n:name} {u:{X} (tag X -> yes) -> a n}. ${total('{}', 'a _', 'named')}`,
    ],
  ]);
});

describe('a value has no fixed size or kind', () => {
  const needing = (sort) => ` ${boxed(sort)} %clause c : a T = a/i _ [_] T. ${total('{}', 'a _')}`;
  const numeral = (count) => `${'(s '.repeat(count)}z${')'.repeat(count)}`;
  const EVEN = 'even : nat -> type. - : even z. - : even (s (s N)) <- even N.';
  const levels = (base) =>
    `t0 : type. - : ${base} -> t0. ${[1, 2, 3, 4, 5, 6, 7, 8].map((n) => `t${n} : type. - : t${n} -> t${n}. - : t${n - 1} -> t${n - 1} -> t${n}.`).join(' ')}`;
  const KEYS = `key : type. %subord (nat key) (false key). tag : key -> type. %mode tag *X.
    %block tagged : some {X} block {t:tag X}. %block keys : block {k:key}. %block makers : block {k:false -> key}.
    yes : type. %mode yes. - : yes. %subord (tag yes). ${total('{}', 'yes', 'tagged | keys | makers')}`;
  const fromInput = (input) => `${KEYS} a : (${input}) -> type. %mode a +K.
    - : a K <- (tag J -> yes). ${total('{}', 'a _', 'keys')}`;
  const inBlock = (binders) => `${KEYS} name : type. a : name -> type. %mode a +N.
    %block named : ${binders} {n:name} {u:{X} (tag X -> yes) -> a n}. ${total('{}', 'a _', 'named')}`;
  verdicts(BASICS, [
    ['a deep one', ACCEPTED, EVEN + needing(`even ${numeral(80)}`)],
    ['a deep one that does not exist', UNDETERMINED, EVEN + needing(`even ${numeral(81)}`)],
    ['a wide one', ACCEPTED, `row : type. - : ${'nat -> '.repeat(40)} row. ${needing('row')}`],
    [
      'a wide one with an empty part',
      UNDETERMINED,
      `row : type. - : false -> ${'nat -> '.repeat(40)} row. ${needing('row')}`,
    ],
    ['one with hundreds of heads', ACCEPTED, levels('nat') + needing('t8')],
    ['the same over an empty type', UNDETERMINED, levels('false') + needing('t8')],
    ['one that applies its own argument', ACCEPTED, needing('((nat -> false) -> false)')],
    ['one that has nothing to apply it to', UNDETERMINED, needing('((false -> false) -> false)')],
    ['an input that is applied', ACCEPTED, fromInput('nat -> key')],
    ['an input that cannot be', UNDETERMINED, fromInput('false -> key')],
    ['an entry of the block', ACCEPTED, inBlock('block {k:key}')],
    ['an entry that cannot be applied', UNDETERMINED, inBlock('block {k:false -> key}')],
    ['a some-variable that an entry mentions', ACCEPTED, inBlock('some {K:key} block {t:tag K}')],
  ]);

  test.each([
    ['equality/integers', 'integer'],
    ['equality/rationals', 'rational'],
    ['word32', 'word32'],
  ])('a literal of %s', async (domain, carrier) => {
    const { analysisErrors, statuses } = await certified(
      `%use ${domain}. ${BASICS} cell : type. - : ${carrier} -> cell. ${needing('cell')}`,
    );
    expect([analysisErrors, statuses]).toEqual([[], { a: 'certified' }]);
  });
});

describe.each([
  ['a sum', 'equality/rationals', 'rational', 'size V - size V', '0'],
  ['a product', 'equality/integers', 'integer', '0 * size V', '0'],
  ['an exclusive or', 'equality/booleans', 'bool', 'size V || size V', 'false'],
])('%s that cancels', (_, domain, carrier, nothing, zero) => {
  const codes = async (sort, program) => {
    const prelude = `%use ${domain}. none : type. some : type. one : some.
      size : ${sort} -> ${carrier}. box : ${carrier} -> type. empty : box ${zero}.`;
    return (await certified(`${prelude} ${program}`)).analysisErrors.map(({ code }) => code);
  };
  const family = `a : box ${zero} -> type. %mode a +B.`;

  test.each([
    ['an input', `${family} - : {V} {B:box (${nothing})} a B. ${total('{}', 'a _')}`],
    [
      'a result',
      `b : box ${zero} -> type. %mode b -B. b/i : b empty. ${total('{}', 'b _')}
       a : type. %mode a. - : {V} {B:box (${nothing})} b B -> a. ${total('{}', 'a')}`,
    ],
    [
      "a variable of a block's clause",
      `name : type. a : name -> box ${zero} -> type. %mode a +N +B.
       %block named : block {n:name} {u:{V} {B:box (${nothing})} a n B}. ${total('{}', 'a _ _', 'named')}`,
    ],
  ])('in the type of %s', async (_, program) => {
    expect(await codes('some', program)).toEqual([]);
    expect(await codes('none', program)).toEqual([UNDETERMINED]);
  });

  test('in the type of a some-variable', async () => {
    const program = (type) => `${family} %block b : some {V:none} {B:box (${type})} block {u:a B}.
      c : type. - : c <- (a empty -> a empty). %worlds (b) (a _). %worlds () (c).`;
    expect(await codes('none', program(zero))).toEqual([]);
    expect(await codes('none', program(nothing))).toEqual(['world/violation']);
  });
});

test("a literal is a value for a domain's type", async () => {
  const { analysisErrors, statuses } = await certified(
    `%use equality/strings. ${BASICS} ${boxed('string')} %clause c : a T = a/i _ [_] T. ${total('{}', 'a _')}`,
  );
  expect(analysisErrors).toEqual([]);
  expect(statuses).toEqual({ a: 'certified' });
});

test('the search for a value ends, although each constructor doubles an index', async () => {
  const { analysisErrors } = await certified(`tm : type. wrap : tm -> tm. twice : (tm -> tm) -> type.
    twice/i : twice F -> twice [x] F (F (F (F (F (F (F (F x))))))). box : type. lid : box.
    a : box -> type. %mode a +B. a/i : {F:tm -> tm} {D:twice F} {G:twice F -> box} a (G D).
    %clause c : a B = a/i _ _ [_] B. ${total('{}', 'a _')}`);
  expect(analysisErrors.map(({ code }) => code)).toEqual([UNDETERMINED]);
});
