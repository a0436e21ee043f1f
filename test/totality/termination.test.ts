import { describe, expect, test } from 'vitest';
import { certified } from './m2/certified.js';
import { ACCEPTED, BASICS, total, verdicts } from '../support/verdicts.js';

const NOT_SMALLER = 'termination/not-smaller';

describe('orders', () => {
  const PRELUDE = `${BASICS}
    a : nat -> nat -> type. %mode a +M +N.
    b : nat -> type. %mode b +N.
    c : nat -> type. %mode c +N.
    t : tm -> type. %mode t +T.
    %block var : block {x:tm} {u:t x}.`;
  const RESET = '- : a z N. - : a (s M) z <- a M (s (s z)). - : a (s M) (s N) <- a (s M) N.';
  const EITHER = '- : a z z. - : a (s M) N <- a M N. - : a M (s N) <- a M N.';
  const CYCLE = '- : b z. - : b (s N) <- c N. - : c N <- b N. %worlds () (b _) (c _).';
  const TERMS = '- : t (app T U) <- t T <- t U.';

  verdicts(PRELUDE, [
    ['a subterm at any depth', ACCEPTED, `- : b z. - : b (s z). - : b (s (s N)) <- b N. ${total('N', 'b N')}`],
    ['a subterm through a definition', ACCEPTED, `inc = [n] s n. - : b z. - : b (inc N) <- b N. ${total('N', 'b N')}`],
    ['the same term', NOT_SMALLER, `- : b N <- b N. ${total('N', 'b N')}`],
    ['any recursion under the empty order', NOT_SMALLER, `- : b z. - : b (s N) <- b N. ${total('{}', 'b _')}`],
    ['a lexicographic order', ACCEPTED, RESET + total('{M N}', 'a M N')],
    ['its parts exchanged', NOT_SMALLER, RESET + total('{N M}', 'a M N')],
    ['a simultaneous order', ACCEPTED, EITHER + total('[M N]', 'a M N')],
    ['a simultaneous order with a part that grows', NOT_SMALLER, RESET + total('[M N]', 'a M N')],
    ['an equal call to an earlier family', ACCEPTED, `${CYCLE} %total (M N) (b M) (c N).`],
    ['an equal call to a later family', NOT_SMALLER, `${CYCLE} %total (M N) (c M) (b N).`],
    ['parity of a mutual pair', 'termination/undeclared', `${CYCLE} %terminates N (b N).`],
    [
      'a body under a parameter',
      ACCEPTED,
      `${TERMS} - : t (lam F) <- ({x} t x -> t (F x)). ${total('T', 't T', 'var')}`,
    ],
    [
      'a body under a term of its own family',
      NOT_SMALLER,
      `${TERMS} - : t (lam F) <- t (F (lam F)). ${total('T', 't T')}`,
    ],
    [
      'a body under a term of a lower family',
      ACCEPTED,
      `all : (nat -> tm) -> tm. ${TERMS} - : t (lam F). - : t (all F) <- t (F (s z)). ${total('T', 't T')}`,
    ],
    [
      'a hypothesis that loops',
      NOT_SMALLER,
      '- : t (lam F) <- ({x} (t x <- t (lam F)) -> t (F x)). %terminates T (t T).',
    ],
    ['an order on an output', 'termination/invalid-order', 'd : nat -> type. %mode d -N. %terminates N (d N).'],
  ]);
});

describe('%reduces', () => {
  const PRELUDE = `${BASICS}
    parity : nat -> nat -> type. %mode parity +N -H.
    - : parity z z. - : parity (s z) (s z). - : parity (s (s N)) H <- parity N H.
    ${total('N', 'parity N _')}
    steps : nat -> nat -> type. %mode steps +N -L.
    - : steps z z.`;
  const LOG = `- : steps (s N) (s L) <- parity N H <- steps H L. ${total('N', 'steps N _')}`;
  const WEAK = '%reduces H <= N (parity N H).';

  verdicts(PRELUDE, [
    ['recursion on a bounded result', ACCEPTED, WEAK + LOG],
    ['recursion on an unbounded result', NOT_SMALLER, LOG],
    [
      'bounds compose',
      ACCEPTED,
      `${WEAK} - : steps (s N) L <- parity N H <- parity H K <- steps K L. ${total('N', 'steps N _')}`,
    ],
    ['a weak bound alone', NOT_SMALLER, `${WEAK} - : steps N L <- parity N H <- steps H L. ${total('N', 'steps N _')}`],
    ['sides of different shapes', 'termination/invalid-order', '%reduces H < {N H} (parity N H).'],
    ['a bound that one clause breaks', 'termination/reduction', '%reduces N <= H (parity N H).'],
    [
      'an equation',
      ACCEPTED,
      `id : nat -> nat -> type. %mode id +N -M. - : id z z. - : id (s N) (s M) <- id N M.
      ${total('N', 'id N _')} %reduces M = N (id N M).
      - : steps (s N) L <- id N M <- steps M L. ${total('N', 'steps N _')}`,
    ],
    [
      'a bound that a clause of a block breaks',
      'termination/reduction',
      `part : tm -> tm -> type. %mode part +T -U. %block b : block {x:tm} {u:part x (app x x)}.
      %worlds (b) (part _ _). %reduces U <= T (part T U).`,
    ],
  ]);
});

/** With `tm` for `sort`, an instance can be larger than the function. */
describe.each([
  ['nat', 'z', true],
  ['tm', '(bind [x] app x x)', false],
])('an instance of a function of %s', (sort, value, isLower) => {
  const PRELUDE = `${BASICS} bind : (${sort} -> tm) -> tm.
    walk : tm -> nat -> type. %mode walk +T -N. - : walk (lam _) z. - : walk (app _ _) z.`;
  const PLUG = `plug : (${sort} -> tm) -> ${sort} -> tm -> type. %mode plug +F +X -T. - : plug F X (F X).
    ${total('{}', 'plug _ _ _')} %reduces T <= F (plug F _ T).`;
  const or = (code) => (isLower ? ACCEPTED : code);

  verdicts(PRELUDE, [
    [
      'in a mutual call',
      or(NOT_SMALLER),
      `body : (${sort} -> tm) -> nat -> type. %mode body +F -N.
      - : walk (bind F) N <- body F N. - : body F N <- walk (F ${value}) N.
      %worlds () (walk _ _) (body _ _). %total (T F) (walk T _) (body F _).`,
    ],
    [
      'of a bounded result',
      or(NOT_SMALLER),
      `keep : (${sort} -> tm) -> (${sort} -> tm) -> type. %mode keep +F -G. - : keep F F.
      ${total('{}', 'keep _ _')} %reduces G <= F (keep F G).
      - : walk (bind F) N <- keep F G <- walk (G ${value}) N. ${total('T', 'walk T _')}`,
    ],
    [
      'in a %reduces',
      or('termination/reduction'),
      `${PLUG} - : walk (bind F) N <- plug F ${value} T <- walk T N. ${total('T', 'walk T _')}`,
    ],
    [
      'is not strictly smaller',
      NOT_SMALLER,
      `a : (${sort} -> tm) -> false -> type. %mode a +F -V. - : a F V <- a ([x] F ${value}) V. ${total('F', 'a F _')}`,
    ],
  ]);
});

describe('an empty type is not reached through an instance', () => {
  // `loop (all F)` comes back to itself if `F` can be given a number that holds a term.
  const attempt = (
    extra,
    number,
    blocks = '',
  ) => `tm : type. nat : type. z : nat. false : type. all : (nat -> tm) -> tm. ${extra}
    loop : tm -> false -> type. %mode loop +T -V. body : (nat -> tm) -> false -> type. %mode body +F -V.
    - : loop (all F) V <- body F V. - : body F V <- loop (F ${number}) V.
    %worlds (${blocks}) (loop _ _) (body _ _). %total (T F) (loop T _) (body F _).`;
  verdicts('', [
    ['when the type of inputs is empty', ACCEPTED, attempt('', 'z')],
    ['by a constructor', NOT_SMALLER, attempt('quote : tm -> nat.', '(quote (all F))')],
    ['by a definition', NOT_SMALLER, attempt('quote : tm -> nat. self = [f] quote (all f).', '(self F)')],
    ['by a block', NOT_SMALLER, attempt('%block b : block {quote:tm -> nat}.', 'z', 'b')],
    ['by a later constructor', 'freeze/new-dependency', `${attempt('', 'z')} other : (tm -> nat) -> type.`],
  ]);
});

describe('a %reduces that holds only up to instances', () => {
  const PRELUDE = `${BASICS} num : nat -> tm.
    plug : (nat -> tm) -> nat -> tm -> type. %mode plug +F +N -T.`;
  const plug = (result) => `- : plug F N ${result}. ${total('{}', 'plug _ _ _')} %reduces T <= F (plug F _ T).`;

  test('is marked in the certificate, as are those that rest on it, and no others', async () => {
    const { certificate } = await certified(`${PRELUDE} ${plug('(F N)')}
      a : (nat -> tm) -> tm -> tm -> type. %mode a +F +T -U. - : a F T U <- plug F z U.
      ${total('{}', 'a _ _ _')} %reduces U <= F (a F _ U). 
      b : tm -> tm -> type. %mode b +T -U. - : b T T <- plug num z _. ${total('{}', 'b _ _')} %reduces U <= T (b T U).`);
    expect(certificate.groups.map(([{ reductions }]) => reductions[0].upToInstances)).toEqual([true, true, undefined]);
  });

  test('is not what %trustme assumes', async () => {
    const { certificate } = await certified(`${PRELUDE} ${plug('(num N)').replace('%reduces', '%trustme %reduces')}`, {
      unsafe: true,
    });
    expect(certificate.groups[0][0].reductions).toEqual([{ left: 2, relation: '<=', right: 0 }]);
  });

  // Each N is below `[x] num x`, whose body is the same as `num p`. Peeling that would put `s p` below `p`.
  verdicts(PRELUDE, [
    [
      'cannot be peeled into a lower family',
      NOT_SMALLER,
      `leaf : nat -> tm -> type. %mode leaf -N +T. %reduces N < T (leaf N T). %terminates {} (leaf _ _).
      open : (nat -> tm) -> tm -> type. %mode open +F +T. %reduces F <= T (open F T). %terminates {} (open _ _).
      ${plug('(F N)')}
      a : nat -> type. %mode a +N.
      - : a (s P) <- open num (num P) <- plug num (s (s P)) T <- leaf N T <- a N. %terminates N (a N).`,
    ],
  ]);
});

describe('the cases of a fact', () => {
  const PRELUDE = `${BASICS}
    lt : nat -> nat -> type. %mode lt -M +N. - : lt N (s N). - : lt M (s N) <- lt M N. %reduces M < N (lt M N).
    le : nat -> nat -> type. %mode le -M +N. - : le N N. - : le M N <- lt M N. %reduces M <= N (le M N).
    %terminates N (lt _ N). %terminates {} (le _ _).
    a : nat -> type. %mode a +N. two = s (s z).`;
  const ending = (clause) => `- : ${clause}. %terminates N (a N).`;

  verdicts(PRELUDE, [
    ['three layers on each side', ACCEPTED, ending('a N <- lt (s (s (s M))) (s (s (s N))) <- a M')],
    ['one more on the right', NOT_SMALLER, ending('a N <- lt (s (s M)) (s (s (s N))) <- a M')],
    ['a weak fact', NOT_SMALLER, ending('a N <- le (s (s M)) (s (s N)) <- a M')],
    ['through a variable', ACCEPTED, ending('a N <- le K (s N) <- lt (s M) K <- a M')],
    ['nothing is below a constant', ACCEPTED, ending('a N <- lt M z <- a N')],
    ['something is at most a constant', NOT_SMALLER, ending('a N <- le M z <- a N')],
    ['too many layers, through a definition', ACCEPTED, ending('a N <- lt (s (s M)) two <- a N')],
    ['just enough layers', NOT_SMALLER, ending('a N <- lt (s M) two <- a N')],
    ['a cycle', ACCEPTED, ending('a N <- lt M N <- le N M <- a N')],
    ['an impossible fact that comes after the call', NOT_SMALLER, ending('a N <- a N <- lt M z')],
    [
      'an impossible fact that the call itself would give',
      NOT_SMALLER,
      `b : nat -> false -> type. %mode b +N -V. - : b N V <- b N V. %worlds () (b _ _). %reduces N < V (b N V). %total N (b N _).`,
    ],
    [
      'a total lemma on an empty input',
      ACCEPTED,
      `pos : nat -> type. pos/i : pos (s N).
      down : {N} pos N -> nat -> type. %mode down +N +P -M. - : down (s N) _ N. ${total('{}', 'down _ _ _')} %reduces M < N (down N _ M).
      b : pos z -> false -> type. %mode b +P -V. - : b P V <- down z P M <- b P V. ${total('P', 'b P _')}`,
    ],
  ]);

  test('that are too many are said to be', async () => {
    const premises = Array.from({ length: 15 }, (_, i) => `<- le M${i} (s N${i})`).join(' ');
    const { analysisErrors } = await certified(`${PRELUDE} b : nat -> type. %mode b -N. - : b z. %terminates {} (b _).
      ${ending(`a N ${Array.from({ length: 15 }, (_, i) => `<- b N${i}`).join(' ')} ${premises} <- lt K z <- a N`)}`);
    expect(analysisErrors.map(({ notes }) => notes.join())).toEqual([expect.stringContaining('too many cases')]);
    expect(analysisErrors[0].notes.join()).not.toContain('No other order');
  });
});
