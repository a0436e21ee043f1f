import { describe } from 'vitest';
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
