/** Which comparisons follow from which facts. */
import { describe, expect, it } from 'vitest';
import { check } from '../../src/kernel/check.js';
import { validate } from '../../src/kernel/format.js';
import { Facts } from '../../src/kernel/order.js';
import { StatementPrinter } from '../../src/kernel/print.js';
import { Signature } from '../../src/kernel/signature.js';
import { bound, constant, lambdas } from '../../src/kernel/term.js';
import { assumed, clause, handmade, lexicographic, simultaneous, split, total, verdictOn } from './handmade.js';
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

const [F, G, FUNCTION] = ['F : val -> tm', 'G : val -> tm', 'val -> tm'];
const THUNK = 'thunk : tm -> val.';
const BOX = 'box : val -> tm. wrap : tm -> tm. cons : val -> val.';

describe('up to instances', () => {
  follows('a function is no smaller than its instance, and otherwise not', (ok) =>
    claim(['F nil : tm', F], [0, '<=', 1, ok || undefined]),
  );
  follows('it is no larger either', (ok) => claim(['F nil : tm', F], [0, ok ? '<=' : '<', 1, true]));
  follows('an instance is not above the function', (ok) =>
    claim(['F nil : tm', F], ok ? [0, '<=', 1, true] : [1, '<=', 0, true]),
  );
  follows('the variable is of a strictly lower family', (ok) =>
    claim(['F nil : tm', F], [0, '<=', 1, true], [], ok ? '' : THUNK),
  );
  follows('a fact about functions bounds an instance', (ok) =>
    claim(['G nil : tm', 'bind F : tm', G, F], [0, '<', 1, ok || undefined], [[2, '<=', 3]]),
  );
  follows('a fact proves only a goal that is up to instances', (ok) =>
    claim(['T : tm', 'U : tm'], [0, '<=', 1, ok || undefined], [[0, '<=', 1, true]]),
  );
  follows('so does each part of a fact about tuples', (ok) =>
    claim(['T : tm', 'U : tm'], [0, '<=', 1, ok || undefined], [[simultaneous(0), '<=', simultaneous(1), true]]),
  );
  follows('an equation is still exact', (ok) => claim([ok ? F : `[x] F nil : ${FUNCTION}`, F], [0, '=', 1, true]));
  follows('what is below a binder is at most its function', (ok) =>
    claim(['T : tm', 'bind F : tm', F], [0, '<=', 2, ok || undefined], [[0, '<', 1]]),
  );
  follows('the arguments of a parameter have wildcards', (ok) =>
    claim(['F nil : tm', '[h] h F : ((val -> tm) -> tm) -> tm'], [0, '<', 1, ok || undefined]),
  );
  follows('a variable that is bound within an argument of its own family is none', (ok) =>
    claim(
      [ok ? 'N' : 'K : val', `[x] box (fn [y] pair y (num x)) : nat -> tm`],
      [0, '<', 1, true],
      [],
      `${BOX} fn : (val -> val) -> val. pair : val -> val -> val. num : nat -> val.`,
    ),
  );
  follows('a fact is not peeled into a lower family', (ok) =>
    claim(['K : val', 'box W : tm', 'W : val'], [0, '<=', 2, true], [[0, '<', 1, !ok || undefined]], BOX),
  );
  follows('nor is one that passes through an instance', (ok) =>
    claim(
      ['K : val', `[x] box ${ok ? 'K' : 'x'} : ${FUNCTION}`, 'wrap (box W) : tm', 'W : val'],
      [0, '<=', 3, true],
      [[1, '<', 2]],
      BOX,
    ),
  );
  follows('a fact says nothing of arguments of a lower family', (ok) =>
    claim(
      ['box (cons K) : tm', `[x] box x : ${FUNCTION}`, 'N'],
      [2, '<', 2, true],
      [[0, '<=', 1, !ok || undefined]],
      BOX,
    ),
  );
  follows('a fact is not substituted', (ok) =>
    claim(
      ['T : tm', `box nil : tm`, 'wrap T : tm', 'wrap (box nil) : tm'],
      [2, '<=', 3, true],
      [[0, '<=', 1, !ok || undefined]],
      BOX,
    ),
  );

  it('is printed, and is no field of version 1', () => {
    const certificate = claim(['F nil : tm', F], [0, '<=', 1, true]);
    const { signature, statements } = check(validate(certificate));
    expect(new StatementPrinter(signature).statement(statements[1])).toMatch(/<= \S+ up to instances\)$/);
    expect(verdictOn({ ...certificate, version: 1 })).toContain('a reduction does not hold');
  });

  twins('an assumption is not used where a parameter would be no wildcard', 'subordination from outside', (ok) =>
    claim(
      ['T : o', 'F : nat -> o'],
      [0, '<=', 1, true],
      [[0, '<=', 1, !ok || undefined]],
      'o : type. other : (o -> nat) -> type.',
    ),
  );
  twins('but it is under a pair that does not bear on wildcards', 'subordination from outside', (ok) =>
    claim(['T : tm', 'N'], [0, '<=', 0], [[0, '<=', 0, true]], `other : (tm -> ${ok ? 'nat' : 'val'}) -> type.`),
  );
  twins('a measure is always compared', 'the measure does not decrease', (ok) =>
    handmade(
      `${TEXT} ${ok ? '' : THUNK} a : tm -> void -> type. b : (val -> tm) -> void -> type. c : b F K <- a (F nil) K.`,
      [
        total('a', '++', { measure: 0, tree: split(1) }),
        total('b', '++', { measure: 0, clauses: [clause('c', 0)], tree: split(1) }),
      ],
    ),
  );
});

describe('the cases of a fact', () => {
  const PAIR = 'pair : nat -> nat -> nat. one : nat.';
  const absurd = (args, facts, others = PAIR) =>
    claim([...args, 'Y', 'Z'], [args.length, '<', args.length + 1], facts, others);

  follows('peel both sides', (ok) =>
    claim(['M', 'N', 's (s (s M))', ok ? 's (s (s N))' : 's (s (s (s N)))'], [0, '<', 1], [[2, '<', 3]]),
  );
  follows('keep a weak fact weak', (ok) =>
    claim(['M', 'N', 's (s M)', 's (s N)'], [0, ok ? '<=' : '<', 1], [[2, '<=', 3]]),
  );
  follows('peel through a variable', (ok) =>
    claim(
      ['M', 'N', 's M', 'K', 's N'],
      [0, '<', 1],
      [
        [2, ok ? '<' : '<=', 3],
        [3, '<=', 4],
      ],
    ),
  );
  follows('must all prove the goal', (ok) =>
    claim(['M', 'N', 's M', `pair N ${ok ? 'z' : 'K'}`], [0, '<', 1], [[2, '<', 3]], PAIR),
  );
  follows('are none below a constant', (ok) => absurd(['M', 'z'], [[0, ok ? '<' : '<=', 1]]));
  follows('are none below a parameter', (ok) => absurd(['M', '[x] x : nat -> nat'], [[0, ok ? '<' : '<=', 1]]));
  follows('are none for different heads', (ok) => absurd(['s one', ok ? 's z' : 's N'], [[0, '<=', 1]]));
  follows('count parameters of one simple type as one', (ok) =>
    absurd([`[x] ${ok ? 'z' : 'x'} : nat -> nat`, '[x] x : nat -> nat'], [[0, '<=', 1]]),
  );
  follows('are none if the left family cannot occur in the right', (ok) =>
    absurd(['T : tm', 'K : val'], [[0, '<=', 1]], ok ? '' : THUNK),
  );
  follows('are none for a term that is the same as one of another family', (ok) =>
    absurd(['K : val', ok ? 'unit : tm' : 'box W : tm'], [[0, '<=', 1]], `${BOX} unit : tm.`),
  );
  follows('are none on a strict cycle', (ok) =>
    absurd(
      ['M', 'N'],
      [
        [0, ok ? '<' : '<=', 1],
        [1, '<=', 0],
      ],
    ),
  );
  follows('are none for a variable within itself', (ok) =>
    absurd(['s (F M)', ok ? 'F M' : 'M', 'F : nat -> nat'], [[0, '<=', 1]]),
  );
  follows('do not put a variable into itself', (ok) =>
    absurd(
      ['s M', ok ? 's (s M)' : 's (F M)'],
      [
        [0, '<=', 1],
        [1, '<=', 0],
      ],
    ),
  );
  follows('give a variable its value', (ok) =>
    claim(['M', ok ? 'z' : 's z', 's M', 'pair (s z) one'], [2, '<=', 3], [[0, '<=', 1]], PAIR),
  );
  follows('give a variable on the right its value', (ok) =>
    claim(
      ['s z', 's N', 'pair N N', 'pair z z', ok ? 'z' : 'K', 'N'],
      [2, '<=', 3],
      [
        [0, '<=', 1],
        [5, '<=', 4],
      ],
      PAIR,
    ),
  );
  follows('give none to a function', (ok) =>
    claim([ok ? 'F (s z)' : 'F z', 'z', 'F (s z)', 'z'], [2, '<=', 3], [[0, '<=', 1]]),
  );
  follows('prove an equation only with a value that has no parameter', (ok) =>
    claim(
      ['[x] M : nat -> nat', `[x] ${ok ? 'z' : 'x'} : nat -> nat`, 'M', 'N'],
      [2, '=', 3],
      [
        [2, '<=', 1],
        [3, '<=', 1],
      ],
    ),
  );
});

it('a chain tries each fact once, however many equal ones there are', () => {
  const facts = Array(12)
    .fill([
      [0, '<=', 1],
      [1, '<=', 0],
    ])
    .flat();
  expect(verdictOn(claim(['M', 'N', 'K'], [0, '<=', 2], facts))).toContain('a reduction does not hold');
});

describe('a chain', () => {
  follows('uses a fact again once it is strict', (ok) =>
    claim(
      ['M', 'K', 'N'],
      [0, '<', 2],
      [
        [1, '<=', 2],
        [0, '<=', 1],
        [0, ok ? '<' : '<=', 1],
      ],
    ),
  );
  follows('peels a bound that it has reached, with the same fact for each argument', (ok) =>
    claim(
      ['M', 'F z', 'pair N N', 'N', 'K'],
      [0, '<=', 4],
      [
        [0, ok ? '<' : '<=', 1],
        [1, '<=', 2],
        [3, '<=', 4],
      ],
      'pair : nat -> nat -> nat.',
    ),
  );
  follows('finds a cycle through a loose fact', (ok) =>
    claim(
      ['M', 'N', 'Y', 'Z'],
      [2, '<', 3],
      [
        [0, ok ? '<' : '<=', 1, true],
        [1, '<=', 0],
      ],
    ),
  );
});

describe('a fact that is taken apart', () => {
  follows('is turned round if its sides are the same', (ok) =>
    claim(['F z', ok ? 'z' : 's z'], [1, '<=', 0], [[0, '<=', 1]]),
  );
  follows('is not turned round if it is loose', (ok) =>
    claim(['T : tm', 'box nil : tm'], [1, '<=', 0], [[0, '<=', 1, !ok || undefined]], BOX),
  );
  follows('stays narrow below a parameter', (ok) =>
    claim(['T : tm', `[h] ${ok ? 'h' : 'bind'} F : ((val -> tm) -> tm) -> tm`, F], [0, '<=', 2], [[0, '<', 1]]),
  );
  follows('may be loose beside an argument that cannot contain the term', (ok) =>
    claim(
      ['T : tm', 'tagged U N : tm', 'U : tm'],
      [0, '<=', 2, true],
      [[0, '<', 1, true]],
      `tagged : tm -> nat -> tm. ${ok ? '' : 'size : tm -> nat.'}`,
    ),
  );
});

twins(
  'one loose reduction among others puts an assumption under the stricter test',
  'subordination from outside',
  (ok) =>
    claim(
      ['T : o', 'F : nat -> o'],
      [0, '<=', 1, true],
      [
        [0, '<=', 1],
        [0, '<=', 1, !ok || undefined],
      ],
      'o : type. other : (o -> nat) -> type.',
    ),
);
