/** The rule of well-founded families. Each rejected claim is false, or has a proof that only finite terms allow. */
import { beforeAll, describe, expect, test } from 'vitest';
import { loadExtensions } from '../../src/pipeline/extensions.js';
import { counterexampleTo, findingsOn } from '../reasoning/refuter/support.js';
import { ACCEPTED, total, verdicts } from '../support/verdicts.js';
import { caseStudy, certified } from './m2/certified.js';

beforeAll(() => loadExtensions());

const DATA = `
  nat : type. z : nat. s : nat -> nat. false : type.
  wait : cotype. now : wait. later : wait -> wait.
  gap : type. run : cotype. beat : nat -> gap -> run. rest : gap -> gap. resume : run -> gap.
  box : type. shut : wait -> box. wrap : box -> box.
  same : wait -> wait -> type. same/i : same W W.
  gaps : gap -> gap -> type. gaps/i : gaps G G.
  boxes : box -> box -> type. boxes/i : boxes B B.
`;
const NEVER = 'never : wait = later never.';
const STEADY = 'steady : nat -> run = [n] beat n (resume (steady n)).';
const DELAY = `t : wait -> nat -> type. %mode t +W -N. t/now : t now z. t/later : t (later W) (s N) <- t W N.`;
const GAP_SIZE = `t : gap -> nat -> type. %mode t +G -N. - : t (resume R) z. - : t (rest G) (s N) <- t G N.`;
const absurd = (type) => `t : ${type} -> false -> type. %mode t +E -F. ${total('{}', 't _ _')}`;
const ENDS = `ends : wait -> nat -> cotype. ends/now : ends now z. ends/later : ends (later W) N <- ends W N.`;
const unique = (text) => `${text} %worlds () (ends _ _). %unique ends +W -1N.`;
const PREDECESSOR = `p : wait -> wait -> type. %mode p +W -V. - : p (later W) W.`;
const NOT_SMALLER = 'termination/not-smaller';
const MISSING = 'coverage/missing-case';

describe('descent', () => {
  verdicts(DATA, [
    ['on a cotype', NOT_SMALLER, `${DELAY} ${total('W', 't W _')}`],
    ['on a type that recurs through a cotype', NOT_SMALLER, `${GAP_SIZE} ${total('G', 't G _')}`],
    [
      'on a type above a cotype',
      ACCEPTED,
      `t : box -> wait -> type. %mode t +B -W. - : t (shut W) W. - : t (wrap B) W <- t B W. ${total('B', 't B _')}`,
    ],
    [
      'beside a circular term that is unfolded',
      ACCEPTED,
      `${NEVER} t : wait -> nat -> type. %mode t +W +N. - : t W z. - : t W (s N) <- t never N. - : t never (s N) <- t (later never) N.
       ${total('N', 't _ N')}`,
    ],
    [
      'below a circular term that stays the same',
      ACCEPTED,
      `t : wait -> nat -> type. %mode t +W +N. - : t W z. - : t W (s N) <- t W N. ${total('{W N}', 't W N')}`,
    ],
    ['in a %reduces', 'termination/reduction', `${PREDECESSOR} %reduces V < W (p W V).`],
    [
      'up to unfolding',
      ACCEPTED,
      `${NEVER} p : wait -> wait -> type. %mode p +W -V. - : p never (later never). %reduces V <= W (p W V).`,
    ],
    [
      'after an equation that has only a circular solution',
      NOT_SMALLER,
      `id : wait -> wait -> type. %mode id +W -V. - : id W W. %reduces V = W (id W V). %terminates {} (id _ _).
       t : wait -> type. %mode t +W. - : t W <- id W (later W) <- t W. %terminates W (t W).`,
    ],
    ['in a %unique of a cotype', 'unique/output', unique(ENDS)],
    ['in a %unique of a type', ACCEPTED, unique(ENDS.replace('cotype', 'type'))],
    [
      'by the prover',
      'prover/no-proof',
      `${ENDS.replace('cotype', 'type')} %theorem t : forall {W:wait} exists {N:nat} {D:ends W N} true. %prove 3 W (t W _ _).`,
    ],
    [
      'by the prover, on a finite derivation',
      ACCEPTED,
      `${ENDS.replace('cotype', 'type')} zero : nat -> type. zero/i : zero z.
       %theorem t : forall* {W} {N} forall {D:ends W N} exists {Z:zero N} true. %prove 3 D (t D _).`,
    ],
  ]);
});

describe('cases', () => {
  const about = (type, clauses) => `${NEVER} is : wait -> type. is/i : is never.
    t : ${type} -> wait -> type. %mode t +D -W. ${clauses} ${total('{}', 't _ _')}`;
  verdicts(DATA, [
    ['the occurs check on a cotype', MISSING, absurd('same W (later W)')],
    ['the occurs check on a type that recurs through a cotype', MISSING, absurd('gaps G (resume (beat z G))')],
    ['the occurs check on a type above a cotype', ACCEPTED, absurd('boxes B (wrap B)')],
    ['a clash behind a circular equation', ACCEPTED, `${NEVER} ${absurd('same never (later now)')}`],
    ['two foldings', MISSING, `${NEVER} n2 : wait = later (later n2). ${absurd('same never n2')}`],
    ['a cotype with no finite term', MISSING, `loop : cotype. on : loop -> loop. ${absurd('loop')}`],
    [
      'a clause that passes its variable to a recursion constant',
      'circular/prepattern',
      `${STEADY} t : nat -> run -> type. %mode t +N -R. - : t N (steady N). ${total('{}', 't _ _')}`,
    ],
    [
      'an entry that does',
      'circular/prepattern',
      `${STEADY} key : type. t : key -> nat -> run -> type. %mode t +K +N -R.
       %block b : block {k:key} {u:{n:nat} t k n (steady n)}. ${total('{}', 't _ _ _', 'b')}`,
    ],
    [
      'a bound variable that is passed to one',
      ACCEPTED,
      `${STEADY} t : (nat -> run) -> type. %mode t -R. - : t ([n] steady n). ${total('{}', 't _')}`,
    ],
    ['a circular pattern alone', MISSING, about('wait', '- : t never now.')],
    ['a circular output', ACCEPTED, about('wait', '- : t never now. - : t now never. - : t (later W) never.')],
    ['a circular index against a constructor', ACCEPTED, about('is V', '- : t (D : is (later V)) V.')],
    ['a circular index against itself', ACCEPTED, about('is V', '- : t is/i never.')],
    [
      'clauses that overlap only on a circular term',
      'unique/overlap',
      `f : wait -> wait -> nat -> type. - : f W W z. - : f W (later W) (s z). %worlds () (f _ _ _). %unique f +A +B -1N.`,
    ],
    [
      'a circular pattern for a result',
      'coverage/output-not-covered',
      `${NEVER} id : wait -> wait -> type. %mode id +W -V. - : id W W. ${total('{}', 'id _ _')}
       t : wait -> type. %mode t +W. - : t W <- id W never. ${total('{}', 't _')}`,
    ],
  ]);
});

describe('a later cycle with a cotype', () => {
  const TREE = 'tree : type. leaf : tree. up : tree -> tree. lazy : cotype. hold : tree -> lazy.';
  const SIZE = `t : tree -> type. %mode t +T. - : t leaf. - : t (up T) <- t T. ${total('T', 't T')}`;
  verdicts(DATA, [
    ['by %subord, before a theorem', NOT_SMALLER, `${TREE} %subord (lazy tree). ${SIZE}`],
    ['by %subord, after it', 'freeze/new-dependency', `${TREE} ${SIZE} %subord (lazy tree).`],
    ['by a constructor, after it', 'freeze/extended', `${TREE} ${SIZE} force : lazy -> tree.`],
    [
      'after the prover',
      'freeze/new-dependency',
      `${TREE} ok : tree -> type. ok/leaf : ok leaf. ok/up : ok T -> ok (up T).
       %theorem t : forall {T:tree} exists {D:ok T} true. %prove 3 T (t T _). %subord (lazy tree).`,
    ],
    ['under a sort', 'sort/invalid', `${TREE} low << tree. force : lazy -> tree.`],
    ['or a sort on a cotype', 'sort/invalid', 'soon << wait.'],
    [
      'by a structure, under a sort',
      'sort/invalid',
      `${TREE} low << tree. %sig S = { t : type. c : t -> tree. }. %struct s : S = { t := lazy. }.`,
    ],
    ['but no sort above one', ACCEPTED, 'flat << box. shut :: # -> flat.'],
  ]);
});

test.each([
  [`${DELAY} ${total('W', 't W _')}`, 'wait is not well-founded, since it is a cotype'],
  [
    `${GAP_SIZE} ${total('G', 't G _')}`,
    'gap is not well-founded, since it is mutually subordinate with the cotype run',
  ],
  [`${PREDECESSOR} %reduces V < W (p W V).`, 'wait is not well-founded'],
  [unique(ENDS), 'ends is not well-founded'],
  [absurd('gaps G (rest G)'), 'the cotype run. A term of it may contain itself'],
])('an error names the family and the cotype: %#', async (program, note) => {
  const { analysisErrors } = await certified(DATA + program);
  expect(analysisErrors.flatMap(({ notes }) => notes).join('\n')).toContain(note);
});

describe('the refuter', () => {
  const ALWAYS = 'busy : wait -> cotype. busy/later : busy (later W) <- busy W.';

  test('finds a circular input that the source defines', () => {
    expect(counterexampleTo(`${DATA} ${NEVER} ${DELAY}`)).toBe('W = never');
  });

  test('makes up a circular input, and shows its definition', () => {
    const { inputs, definitions } = findingsOn(`${DATA} ${DELAY}`).counterexample;
    expect([inputs[0].value, definitions]).toEqual(['rec#1', ['rec#1 : wait = later rec#1.']]);
  });

  test('makes up a cycle through two families', () => {
    const { definitions } = findingsOn(
      `${DATA} t : gaps G (resume (beat z G)) -> false -> type. %mode t +E -F.`,
    ).counterexample;
    expect(definitions.join()).toContain('beat z');
  });

  test('finds a finite input at which a coinductive judgment fails', () => {
    const claim = '%theorem t : forall {W:wait} exists {D:busy (later W)} true.';
    expect(counterexampleTo(`${DATA} ${ALWAYS} ${claim}`)).toBe('W = now');
  });

  test.each([
    ['derivation', `${NEVER} ${ALWAYS} %theorem t : exists {D:busy never} true.`],
    ['index', `${ALWAYS} %theorem t : exists {W:wait} {D:busy W} true.`],
    ['equation', '%theorem t : exists {W:wait} {D:same W (later W)} true.'],
    ['term', 'loop : cotype. on : loop -> loop. %theorem t : exists {L:loop} true.'],
  ])('tries no disproof of a claim that only a circular %s makes true', (_, program) => {
    expect(findingsOn(DATA + program, { steps: 2000 })).toMatchObject({ counterexample: undefined, rejections: [] });
  });

  test('does not take the finite inputs for all', () => {
    const { isExhaustive } = findingsOn(`${DATA} t : same W (later W) -> false -> type. %mode t +E -F.`, {
      steps: 2000,
    });
    expect(isExhaustive).toBe(false);
  });
});

describe('the case study on recursive subtyping', () => {
  const study = caseStudy('recursive-subtyping');

  test('is certified', async () => {
    expect(await certified(study)).toMatchObject({ analysisErrors: [], kernelErrors: [] });
  });

  test('needs typing to be finite', async () => {
    const { analysisErrors } = await certified(study.replace('tp -> type.  %name has', 'tp -> cotype.  %name has'));
    expect(analysisErrors[0].code).toBe(NOT_SMALLER);
  });

  test('has no derivation that every number is even', async () => {
    const { analysisErrors } = await certified(`${study}\nwrong : sub nat even = sub/sum wrong sub/one.`);
    expect(analysisErrors.map(({ code }) => code)).toEqual(['type/mismatch']);
  });
});
