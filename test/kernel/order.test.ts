/** Which comparisons follow from which facts. */
import { describe, expect, it } from 'vitest';
import { Facts } from '../../src/kernel/order.js';
import { Signature } from '../../src/kernel/signature.js';
import { bound, constant, lambdas } from '../../src/kernel/term.js';
import { assumed, clause, handmade, lexicographic, simultaneous, split, total } from './handmade.js';
import { NAT, twins } from './twins.js';

const TEXT = `${NAT} val : type. nil : val. tm : type. bind : (val -> tm) -> tm.`;

/** Claims `goal` of the arguments, given `facts`. Each argument is `term` or `term : type`; the default is `nat`. */
function claim(args, goal, facts = [], others = '') {
  const parts = args.map((arg) => arg.split(' : '));
  const kind = parts.map(([, type = 'nat']) => `(${type}) -> `).join('');
  const spine = parts.map(([term]) => `(${term})`).join(' ');
  const modes = '+'.repeat(args.length);
  return handmade(
    `${TEXT} ${others} f : ${kind} type. a : ${kind} void -> type. c : a ${spine} V <- f ${spine}.`,
    assumed('f', modes, { reduces: facts }),
    total('a', `${modes}+`, { reduces: [goal], clauses: [clause('c', 0)], tree: split(args.length) }),
  );
}

const follows = (name, make) => twins(name, 'a reduction does not hold', make);

describe('a comparison of tuples', () => {
  for (const relation of ['<', '=']) {
    const args = ['N', relation === '<' ? 's N' : 'N'];
    const [left, right] = [lexicographic(0), lexicographic(1)];
    follows(`by ${relation} has no object on the left`, (ok) => claim(args, [ok ? left : 0, relation, right]));
    follows(`by ${relation} has no object on the right`, (ok) => claim(args, [left, relation, ok ? right : 1]));
    follows(`by ${relation} has one kind`, (ok) => claim(args, [left, relation, ok ? right : simultaneous(1)]));
    follows(`by ${relation} has one length`, (ok) => claim(args, [left, relation, ok ? right : lexicographic(1, 1)]));
  }
  follows('that is simultaneous and weak holds part by part', (ok) =>
    claim(['N', 's N'], [simultaneous(0, ok ? 0 : 1), '<=', simultaneous(0, 0)]),
  );
  follows('that is simultaneous and strict raises no part in the middle', (ok) =>
    claim(['N', 's N'], [simultaneous(0, ok ? 0 : 1, 0), '<', simultaneous(1, 0, 0)]),
  );
  follows('by = holds of every part', (ok) =>
    claim(['N', 'M'], [lexicographic(0, 0), '=', lexicographic(0, ok ? 0 : 1)]),
  );
  follows('by = has one simple type in every part', (ok) =>
    claim(
      ['[x] z : nat -> nat', `[x] z : ${ok ? 'nat' : 'val'} -> nat`],
      [lexicographic(0, 0), '=', lexicographic(0, 1)],
    ),
  );
});

it('the order compares up to eta', () => {
  const facts = new Facts(new Signature(handmade(`${NAT} lam : (nat -> nat) -> nat. a : nat -> nat -> type.`)));
  const [s, lam, a] = [2, 4, 5].map(
    (index) =>
      (...args) =>
        constant(index, args),
  );
  const type = a(lam(s()), lam(lambdas(1, s(bound(0)))));
  const [short, long] = [0, 1].map((position) => facts.measure(position, type));
  expect([facts.entail(short, '<=', long), facts.entail(long, '<=', short)]).toEqual([true, true]);
  expect([facts.entail(short, '<', long), facts.entail(long, '<', short)]).toEqual([false, false]);
});

describe('a fact', () => {
  follows('by <= holds in one direction', (ok) => claim(['M', 'N'], ok ? [0, '<=', 1] : [1, '<=', 0], [[0, '<=', 1]]));
  follows('by < says nothing of other terms', (ok) => claim(['M', 'N', 'K'], [0, '<', ok ? 1 : 2], [[0, '<', 1]]));
  follows('by = is substituted', (ok) => claim(['M', 'N', 's M'], [0, '<', 1], [[1, '=', ok ? 2 : 0]]));
  follows('by = is substituted within terms', (ok) =>
    claim(['s z', 's N', 'N', ok ? 'z' : 's M'], [0, '<=', 1], [[2, '=', 3]]),
  );
  follows('proves everything only if it clashes', (ok) => claim(['s M', ok ? 'z' : 'N'], [0, '<', 0], [[0, '=', 1]]));
  follows('proves everything only if its sides differ in simple type', (ok) =>
    claim(['M', `N : ${ok ? 'val' : 'nat'}`], [0, '<', 0], [[0, '=', 1]]),
  );
  follows('whose sides differ in simple type may be followed by others', (ok) =>
    claim(
      ['M', `N : ${ok ? 'val' : 'nat'}`],
      [0, '<', 0],
      [
        [0, '=', 1],
        [0, '=', 0],
      ],
    ),
  );
  follows('about tuples is used together with the others', (ok) => {
    const fact = (left, relation, right) => [simultaneous(left), relation, simultaneous(right)];
    return claim(['M', 'N', 'K'], [0, '<', 2], [fact(0, '<=', 1), fact(1, ok ? '<' : '<=', 2)]);
  });
  follows('by < does not bound a term by an argument with a wildcard', (ok) =>
    claim(['T : tm', 'bind F : tm', 'F : val -> tm'], [0, '<=', 2], [[0, '<', 1]], ok ? 'thunk : tm -> val.' : ''),
  );
  follows('by < passes over only the arguments that cannot contain the term', (ok) =>
    claim(
      ['T : tm', 'tagged U N : tm', 'U : tm'],
      [0, '<=', 2],
      [[0, '<', 1]],
      `tagged : tm -> nat -> tm. ${ok ? '' : 'size : tm -> nat.'}`,
    ),
  );
});

describe('a parameter', () => {
  follows('is the same as another, but as no constant', (ok) =>
    claim(['[x] x : nat -> nat', `[x] ${ok ? 'x' : 'z'} : nat -> nat`], [0, '<=', 1]),
  );
  follows('is the same only as one of its simple type', (ok) =>
    claim(
      [
        '[h] pick h : (nat -> nat) -> tm',
        `[h] [k] pick ${ok ? 'h' : '([x] k nil)'} : (nat -> nat) -> (val -> nat) -> tm`,
      ],
      [0, '<=', 1],
      [],
      'pick : (nat -> nat) -> tm.',
    ),
  );
  follows('is above its arguments, in which nothing is a wildcard', (ok) =>
    claim([ok ? 'F : val -> tm' : 'F nil : tm', '[h] h F : ((val -> tm) -> tm) -> tm'], [0, '<', 1]),
  );
});
