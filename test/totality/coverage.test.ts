import { describe } from 'vitest';
import { ACCEPTED, BASICS, total, verdicts } from '../support/verdicts.js';

const MISSING = 'coverage/missing-case';

describe('inputs', () => {
  const PRELUDE = `${BASICS} le : nat -> nat -> type. le/z : le z N. le/s : le M N -> le (s M) (s N).`;
  const covered = (kind, mode, clauses, blocks = '') =>
    `a : ${kind} -> type. %mode a ${mode}. ${clauses} ${total('{}', `a ${mode.replace(/[-+]\w+/g, '_')}`, blocks)}`;
  const FUNCTIONS = '- : a ([x] z). - : a ([x] s (F x)).';
  const TERMS = '- : a (lam F). - : a (app T U).';

  verdicts(PRELUDE, [
    ['nested patterns', ACCEPTED, covered('nat -> nat', '+M +N', '- : a z N. - : a M z. - : a (s M) (s N).')],
    ['a corner left out', MISSING, covered('nat -> nat', '+M +N', '- : a z z. - : a (s M) N.')],
    ['a repeated variable', MISSING, covered('nat -> nat', '+M +N', '- : a N N.')],
    ['a repeated variable that an equation justifies', ACCEPTED, covered('{M} {N} eq M N', '+M +N +D', '- : a N N D.')],
    ['a case that the indices rule out', ACCEPTED, covered('le (s M) N', '+D', '- : a (le/s D).')],
    ['an empty type', ACCEPTED, covered('le (s M) z', '+D', '')],
    ['a type that is empty two steps down', ACCEPTED, `w : type. w/i : le (s z) z -> w. ${covered('w', '+W', '')}`],
    ['an index that contains itself', ACCEPTED, covered('eq N (s N)', '+D', '')],
    ['emptiness that needs induction', MISSING, covered('le (s N) N', '+D', '')],
    ['a function with its bound variable', ACCEPTED, covered('(nat -> nat)', '+F', `${FUNCTIONS} - : a ([x] x).`)],
    ['a function without it', MISSING, covered('(nat -> nat)', '+F', FUNCTIONS)],
    ['a function that subordination makes constant', ACCEPTED, covered('(tm -> le z z)', '+F', '- : a ([x] le/z).')],
    ['a parameter with no case', MISSING, `%block v : block {x:tm}. ${covered('tm', '+T', TERMS, 'v')}`],
    [
      'a parameter whose block has its case',
      ACCEPTED,
      covered('tm', '+T', `${TERMS} %block v : block {x} {u:a x}.`, 'v'),
    ],
    ['an assumption of an empty type', MISSING, `%block f : block {x:false}. ${covered('false', '+F', '', 'f')}`],
    ['a shadowed constructor', MISSING, `b : type. c : b. c : b. ${covered('b', '+B', '- : a c.')}`],
    [
      'a %clause covers as a constructor does',
      ACCEPTED,
      `a : nat -> type. %mode a +N. k : a z. j : {N} a (s N). %clause one : a (s z) = j z. ${total('{}', 'a _')}`,
    ],
    [
      '%covers asks for neither termination nor outputs',
      ACCEPTED,
      'a : nat -> nat -> type. - : a N M <- a N M. %worlds () (a _ _). %covers a +N -M.',
    ],
    ['a defined family', 'coverage/defined-family', `number : type = nat. ${covered('nat', '+N', '- : a N.')}`],
    ['an abbreviated family', ACCEPTED, `%abbrev number : type = nat. ${covered('number', '+N', '- : a N.')}`],
  ]);
});

describe('outputs', () => {
  const PRELUDE = `${BASICS}
    pair : type. mk : nat -> nat -> pair.
    twin : nat -> pair -> type. %mode twin +N -P. - : twin N (mk N N). ${total('{}', 'twin _ _')}
    same : {N} eq N N -> type. %mode same +N -D. - : same N refl. ${total('{}', 'same _ _')}
    %block var : block {x:tm}.
    id : tm -> tm -> type. %mode id +T -U. - : id T T. ${total('{}', 'id _ _', 'var')}
    partial : nat -> type. %mode partial +N. - : partial z. %worlds () (partial _). %terminates {} (partial _).
    a : nat -> type. %mode a +N.`;
  const calling = (premise) => `- : a N <- ${premise}. ${total('{}', 'a _')}`;

  verdicts(PRELUDE, [
    ['the only constructor', ACCEPTED, calling('twin N (mk X Y)')],
    ['the only proof of an equation', ACCEPTED, calling('same N refl')],
    ['a pattern that can fail', 'coverage/output-not-covered', calling('twin N (mk z Y)')],
    ['a variable twice', 'coverage/output-not-covered', calling('twin N (mk X X)')],
    ['an input as an output', 'coverage/output-not-free', calling('twin N (mk N Y)')],
    ['an earlier result as an output', 'coverage/output-not-free', calling('twin N P <- twin z P')],
    ['a result that may use the parameter', ACCEPTED, calling('({x} id x (F x))')],
    ['a result that may not', 'coverage/output-not-covered', calling('({x} id x T)')],
    ['a premise that only terminates', 'totality/premise-not-total', calling('partial N')],
  ]);
});
