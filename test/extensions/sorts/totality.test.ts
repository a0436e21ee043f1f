import { beforeAll, describe, expect, test } from 'vitest';
import { loadExtensions } from '../../../src/pipeline/extensions.js';
import { errorsOf, inserted, load } from '../../support/errors.js';
import { ACCEPTED, total, verdicts } from '../../support/verdicts.js';
import { certified } from '../../totality/m2/certified.js';

beforeAll(() => loadExtensions());

const MISSING = 'coverage/missing-case';

const NUMBERS = `
  nat : type. z : nat. s : nat -> nat. false : type.
  ev << nat. od << nat. nz << nat. z :: ev. s :: ev -> od ^ od -> ev ^ # -> nz. od <: nz.
`;

/** A family with these clauses, a sort of it with this class, and its `%total`. The modes are `+` or `-` each. */
function theorem(name, kind, clauses, sortClass, modes, { order = '{}', blocks = '', block = '', uses = '' } = {}) {
  const args = [...modes].map((_, i) => `A${i}`);
  return `${name} : ${kind} -> type. ${clauses.map((clause, i) => `${name}/${i} : ${clause}.`).join(' ')}
    ${name}* << ${name} :: ${sortClass} -> sort. %refine ${name}* ${uses}. ${block}
    %mode ${name}* ${args.map((arg, i) => modes[i] + arg).join(' ')}.
    ${total(order, `${name}* ${args.join(' ')}`, blocks)}`;
}

const DOWN = theorem('down', 'nat -> nat', ['down (s N) N'], 'nz -> #', '+-');
const UP = theorem('up', 'nat -> nat', ['up N (s N)'], 'ev -> od -> sort ^ od -> ev', '+-');

describe('cases', () =>
  verdicts(NUMBERS, [
    [
      'a fact that unification refutes',
      ACCEPTED,
      `is : nat -> type. is/z : is z. ${theorem('f', '{N} is N -> false', [], '{N::nz} # -> #', '++-')}`,
    ],
    [
      'an intersection with no head',
      ACCEPTED,
      `nil << nat. z :: nil. ${theorem('f', 'nat -> false', [], '(nil ^ nz) -> #', '+-')}`,
    ],
    ['an intersection that only induction empties', MISSING, theorem('f', 'nat -> false', [], '(ev ^ od) -> #', '+-')],
    [
      'a cycle does not empty a sort',
      MISSING,
      `a << nat. b << nat. a <: b. b <: a. z :: b. ${theorem('f', 'nat -> false', [], 'a -> #', '+-')}`,
    ],
    [
      'a value is split to show its sort',
      ACCEPTED,
      `any << nat. z :: any. s :: # -> any. ${theorem('f', 'nat -> nat', ['f N N'], '# -> any', '+-')}`,
    ],
    ['not every number is even', MISSING, theorem('f', 'nat -> nat', ['f N N'], '# -> ev', '+-')],
    ['a definition is unfolded', ACCEPTED, `one = s z. ${theorem('f', 'nat -> nat', ['f N one'], '# -> od', '+-')}`],
    [
      'the clauses of a subsort count',
      ACCEPTED,
      `f : nat -> type. f/z : f z. f/s : f (s N). a << f. b << f. a <: b. f/z :: a z. f/s :: b (s N). %mode b +N. ${total('{}', 'b _')}`,
    ],
    [
      'those of a supersort do not',
      MISSING,
      `f : nat -> type. f/z : f z. f/s : f (s N). a << f. b << f. a <: b. f/z :: a z. f/s :: b (s N). %mode a +N. ${total('{}', 'a _')}`,
    ],
    [
      '%covers asks for the declared sorts',
      MISSING,
      `f : nat -> type. f/i : f N. a << f. f/i :: a (N :: nz). %worlds () (a _). %covers a +N.`,
    ],
    [
      '%covers of a class',
      ACCEPTED,
      `f : nat -> type. f/i : f (s N). a << f :: od -> sort. %refine a. %worlds () (a _). %covers a +N.`,
    ],
    [
      '%unique joins two outputs',
      ACCEPTED,
      `p : nat -> nat -> type. p/i : p N (s N). %mode p +N -M. %worlds () (p _ _). %unique p +N -1M.
      eq : nat -> nat -> type. refl : eq N N. ${theorem('f', '{N} p N A -> p N B -> eq A B', ['f N D E refl'], '{N::ev} # -> # -> #', '+++-')}`,
    ],
  ]));

describe('calls', () =>
  verdicts(NUMBERS, [
    [
      'each call picks its conjunct',
      ACCEPTED,
      UP + theorem('f', 'nat -> nat', ['f N K <- up N M <- up M K'], 'ev -> ev', '+-', { uses: 'up*' }),
    ],
    [
      'the outputs of two conjuncts are not intersected',
      MISSING,
      `pick : nat -> type. pick/z : pick z. pick/s : pick (s z).
      pick* << pick :: ev -> sort ^ od -> sort. %refine pick*. %mode pick* -N. ${total('{}', 'pick* _')}
      ${theorem('f', 'nat', ['f N <- pick N'], '(ev ^ od)', '-', { uses: 'pick*' })}`,
    ],
    [
      'a part of an output has its sort',
      ACCEPTED,
      UP + theorem('f', 'nat -> nat', ['f N K <- up N (s K)'], 'ev -> ev', '+-', { uses: 'up*' }),
    ],
    [
      'but not one that only some cases give',
      MISSING,
      theorem('g', 'nat -> nat', ['g N (s N)'], '# -> nz', '+-') +
        theorem('f', 'nat -> nat', ['f N K <- g N (s K)'], '# -> ev', '+-', { uses: 'g*' }),
    ],
    [
      'a pattern must take every output',
      MISSING,
      DOWN + theorem('f', 'nat -> nat', ['f N K <- down N (s K)'], 'nz -> #', '+-', { uses: 'down*' }),
    ],
    ['an output must be free', MISSING, UP + theorem('f', 'nat', ['f N <- up N N'], 'od', '+', { uses: 'up*' })],
    [
      'a plain lemma gives no sort',
      MISSING,
      `id : nat -> nat -> type. id/i : id N N. %mode id +N -M. ${total('{}', 'id _ _')}
      ${theorem('f', 'nat -> nat', ['f N M <- id N M'], 'ev -> ev', '+-')}`,
    ],
    [
      'a callee must be total',
      MISSING,
      `g : nat -> type. g* << g. %mode g* +N. %worlds () (g* _). %terminates {} (g* _).
      ${theorem('f', 'nat', ['f N <- g N'], '#', '+', { uses: 'g*' })}`,
    ],
    [
      'recursion must decrease',
      'termination/not-smaller',
      theorem('f', 'nat -> false', ['f N V <- f N V'], 'ev -> #', '+-', { order: 'A0' }),
    ],
    ['a false %reduces', 'termination/reduction', `${UP} %reduces M < N (up* N M).`],
  ]));

const ITEMS = `${NUMBERS}
  item : type. nil : item. bind : (item -> item) -> item.
  size : item -> nat -> type.
  size/nil : size nil (s z).
  size/bind : size (bind F) N <- ({x} size x (s z) -> size (F x) N).
  size* << size :: # -> nz -> sort. %refine size*.
  %block sized : some {N::nz} block {x:item} {u::size* x N}.
  %mode size* +I -N. ${total('I', 'size* I _', 'sized')}
`;

function caller(block, clause = 'f I N <- size I N', sortClass = '# -> nz') {
  return theorem('f', 'item -> nat', [clause], sortClass, '+-', {
    uses: 'size*',
    blocks: 'b',
    block: `%block b : ${block}.`,
  });
}

describe('some-variables with sorts', () =>
  verdicts(ITEMS, [
    ['the same block', ACCEPTED, caller('some {N::nz} block {x:item} {u::size* x N}')],
    ['a subsort', ACCEPTED, caller('some {N::od} block {x:item} {u::size* x N}')],
    ['a term of the sort', ACCEPTED, caller('some {N:nat} block {x:item} {u::size* x (s N)}')],
    [
      'two instances in one block',
      ACCEPTED,
      caller('some {N::od} block {x:item} {u::size* x N} {y:item} {v::size* y (s N)}'),
    ],
    ['an entry with no sort', MISSING, caller('some {N::nz} block {x:item} {u:size x N}')],
    [
      'a value that a call gave',
      ACCEPTED,
      caller('some {N::nz} block {x:item} {u::size* x N}', 'f I M <- size I N <- ({x} size x N -> size x M)'),
    ],
    [
      'a caller of a caller',
      ACCEPTED,
      `${caller('some {N::od} block {x:item} {u::size* x N}')}
      ${theorem('g', 'item -> nat', ['g I M <- size I N <- ({x} size x (s z) -> f x M)'], '# -> nz', '+-', { uses: 'f* size*', blocks: 'b' })}`,
    ],
  ]));

const TERMS = `
  tm : type. lam : (tm -> tm) -> tm. app : tm -> tm -> tm. false : type.
  var << tm. abs << tm. any << tm. var <: any. abs <: any. lam :: # -> abs. app :: # -> # -> any.
  %block variable : block {x::var}. %block other : block {x:tm}.
`;

describe('parameters', () =>
  verdicts(TERMS, [
    [
      'a parameter is a case of its sort',
      MISSING,
      theorem('f', 'tm -> false', [], 'var -> #', '+-', { blocks: 'variable' }),
    ],
    ['and of no other', ACCEPTED, theorem('f', 'tm -> false', [], 'var -> #', '+-', { blocks: 'other' })],
    [
      'its block shows its sort',
      ACCEPTED,
      theorem('f', 'tm -> tm', ['f M M'], '# -> any', '+-', { blocks: 'variable' }),
    ],
    [
      'unless it has none',
      MISSING,
      theorem('f', 'tm -> tm', ['f M M'], '# -> any', '+-', { blocks: 'variable | other' }),
    ],
    ['a bound variable is a case', MISSING, theorem('f', '(tm -> tm) -> false', [], '(var -> var) -> #', '+-')],
    [
      'substitution keeps a sort',
      ACCEPTED,
      theorem('f', '(tm -> tm) -> tm -> tm', ['f F M (F M)'], '(abs -> any) -> abs -> any', '++-'),
    ],
    [
      'only for arguments of the domain',
      MISSING,
      theorem('f', '(tm -> tm) -> tm -> tm', ['f F M (F M)'], '(abs -> abs) -> any -> abs', '++-'),
    ],
  ]));

describe('equations outside the pattern fragment', () =>
  verdicts(NUMBERS, [
    [
      'another order of splits avoids them',
      ACCEPTED,
      `
      wrap : (nat -> nat) -> type. wrap/s : wrap s.
      inner : nat -> type. inner/i : wrap F -> {N} inner (F N).
      shape : nat -> type. shape/z : shape z. shape/s : shape (s N).
      inner* << inner. inner/i :: # -> {N::ev} inner* _.
      ${theorem('f', 'inner M -> shape M -> nat', ['f (inner/i wrap/s N) shape/s N'], 'inner* M -> # -> ev', '++-')}`,
    ],
  ]));

describe('directives', () =>
  verdicts(NUMBERS + DOWN, [
    ['a frozen sort gets no subsort', 'freeze/extended', 'ev <: nz.'],
    ['nor a dependency', 'freeze/new-dependency', 'top << nat. %block b : block {f::top -> nz}.'],
    ['its type family is frozen too', 'freeze/extended', 'down/z : down z z.'],
    ['but it gets a supersort', ACCEPTED, 'top << nat. nz <: top. z :: top.'],
    [
      'a mode in full',
      ACCEPTED,
      `f : nat -> type. f/i : f N. a << f. %refine a. %mode +{N:nat} (a N). ${total('{}', 'a _')}`,
    ],
    [
      'a later conjunct is checked against the mode',
      'mode/output-not-ground',
      'f : nat -> type. f/i : f N. a << f. %mode a -N. %refine a.',
    ],
    [
      '%covers after a %prove',
      ACCEPTED,
      `eq : nat -> nat -> type. refl : eq N N.
      %theorem sym : forall* {A} {B} forall {D:eq A B} exists {E:eq B A} true. %prove 3 {} (sym _ _). %covers down* +N -M.`,
    ],
    ['%unique', 'sort/misplaced', '%unique down* +N -1M.'],
    ['%freeze', 'sort/misplaced', '%freeze nz.'],
    [
      'a family and a sort in one %total',
      ACCEPTED,
      `g : nat -> type. g/i : g N. f : nat -> type. f/i : f (s N) <- g N. a << f :: nz -> sort. %refine a.
      %mode (g +N) (a +N). %worlds () (g _) (a _). %total (M N) (a M) (g N).`,
    ],
  ]));

test('a sort family is one theorem, whatever its class', async () => {
  const { statuses, certificate } = await certified(NUMBERS + UP);
  expect(statuses).toEqual({ 'up*': 'certified' });
  expect(certificate.groups.map((group) => group.length)).toEqual([2]);
  expect(load(NUMBERS + UP.replace('^ od -> ev', '^ nz -> ev')).statuses).toEqual({ 'up*': 'failed' });
});

test('what needs a failed theorem is blocked', () => {
  const failing = theorem('g', 'nat -> nat', ['g (s N) N'], '# -> #', '+-');
  const { codes, statuses } = load(NUMBERS + failing + theorem('f', 'nat', ['f N <- g N M'], '#', '+', { uses: 'g*' }));
  expect(codes).toEqual([MISSING]);
  expect(statuses).toEqual({ 'g*': 'failed', 'f*': 'blocked' });
});

test('%trustme and %thaw make assumptions, and callers rest on them', async () => {
  const user = theorem('f', 'nat', ['f N <- down N M'], 'nz', '+', { uses: 'down*' });
  for (const lemma of [
    DOWN.replace('down (s N) N', 'down (s z) z').replace('%total', '%trustme %total'),
    `${DOWN} %thaw nat. w : nat. w :: nz.`,
    `${DOWN} %trustme %reduces N < M (down* N M).`,
  ]) {
    const { statuses, analysisErrors, kernelErrors } = await certified(`${NUMBERS}${lemma} ${user}`, { unsafe: true });
    expect([...analysisErrors, ...kernelErrors].map(({ message }) => message)).toEqual([]);
    expect(statuses).toEqual({ 'down*': 'assumed', 'f*': 'assumed' });
  }
});

test('nothing that is generated can be named', () => {
  expect(load(`${NUMBERS}${DOWN} c : nz^ z.`).codes).toEqual(['name/undeclared']);
});

test('a missing case has its sorts, and a clause that can be pasted', () => {
  const program = `${NUMBERS} f : nat -> type. f/z : f z. f* << f :: ev -> sort. %refine f*. %mode f* +N.\n${total('{}', 'f* _')}`;
  expect(errorsOf(program)).toMatch(/f\* \(s N\)\n +where N :: od/);
  const { source, errors } = load(program);
  const { insertAt, cases } = errors[0].details;
  expect(load(inserted(source, insertAt, `${cases[0].skeleton}\n`)).statuses).toEqual({ 'f*': 'total' });
});

test('the sorts of two parameters that no input gives are a limit, and the error says so', () => {
  const pair = (sortClass) =>
    TERMS + theorem('f', 'tm -> tm -> tm -> tm', ['f M N M N'], sortClass, '++--', { blocks: 'variable' });
  expect(errorsOf(pair('# -> # -> any -> any'))).toContain('the parameters of several blocks at once');
  expect(load(pair('any -> # -> any -> any')).statuses).toEqual({ 'f*': 'total' });
});

test('an empty sort cannot be assumed into a lemma that has no such parameter', () => {
  const errors = errorsOf(`${NUMBERS} none << nat. f : nat -> false -> type.
    h : false -> type. h/i : h V <- ({x:nat} f x V).
    f* << f :: none -> # -> sort. h* << h. h/i :: h* V <- ({x::none} f* x V).
    %block b : block {x:nat}. %mode f* +N -V. ${total('{}', 'f* _ _', 'b')} %mode h* -V. ${total('{}', 'h* _')}`);
  expect(errors).toContain('its premise {x::none} f* x V do not fit the world of f*');
});

test('termination asks nothing of a supersort of a hypothesis that the call cannot reach', () => {
  const text = (wide) => `r : type. q : type. p : type. top : type. top/i : ((r -> q) -> p) -> top. p/i : q -> p.
    r* << r. narrow << q. wide << q. narrow <: wide. p* << p. top* << top. ${wide}
    top/i :: ((r* -> narrow) -> p*) -> top*.
    %mode r*. %mode wide. %mode p*. %mode top*.`;
  expect(errorsOf(`${text('')} %terminates {} (p*). %terminates {} (top*).`)).toBe('');
  const reached = `${text('p/i :: wide -> p*.')} %terminates {} (wide). %terminates {} (p*). %terminates {} (top*).`;
  expect(errorsOf(reached)).toContain('r* has no %terminates');
});
