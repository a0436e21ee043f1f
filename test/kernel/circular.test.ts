import { describe, expect, it } from 'vitest';
import { check } from '../../src/kernel/check.js';
import { coinductively } from '../../src/kernel/equality.js';
import { validate } from '../../src/kernel/format.js';
import { StatementPrinter } from '../../src/kernel/print.js';
import { unifyAll } from '../../src/kernel/unify.js';
import { constant, freshVariable } from '../../src/kernel/term.js';
import { assumed, clause, edited, equal, handmade, jump, refuting, split, total, unique } from './handmade.js';
import { uniqueness } from './handmade.js';
import { reader } from './notation.js';
import { NAT, twins } from './twins.js';

const sort = (isInductive) => (isInductive ? 'type' : 'cotype');
const conat = (kind = 'cotype') => `${NAT} co : ${kind}. cz : co. cs : co -> co. eq : co -> co -> type. refl : eq X X.`;
const OMEGA = `${conat()} om : co = cs om. om2 : co = cs (cs om2).`;
const STREAM = `${NAT} st : cotype. cons : nat -> st -> st. eq : st -> st -> type. refl : eq X X.
  zeros : st = cons z zeros. rep : nat -> st = [x] cons x (rep x). skip : nat -> st = [x] cons z (skip x).
  alt : nat -> nat -> st = [x] [y] cons x (alt y x).`;
const padding = (kind) => `${NAT} pad : type. st : ${kind}. more : pad -> pad. next : st -> pad. cons : pad -> st.`;
const fact = (family, modes, name, fields = {}) =>
  total(family, modes, { clauses: [clause(name)], tree: jump(0), ...fields });

describe('a definition', () => {
  const defining = (text) => handmade(`${conat()} ${text}`);

  twins('is contractive', 'cannot start with a recursion constant', (ok) =>
    defining(`r : nat -> co = [x] ${ok ? 'cs (q x)' : 'q x'}. q : nat -> co = [x] cs (r x).`),
  );
  twins('passes only variables', 'must be variables', (ok) =>
    defining(`r : nat -> nat -> co = [x] [y] cs (r x ${ok ? 'x' : '(s y)'}).`),
  );
  twins('passes functions by their names', 'must be variables', (ok) =>
    defining(`r : (nat -> nat) -> co = [f] cs (r ([y] f ${ok ? 'y' : 'z'})).`),
  );
  twins('has its type', 'wrong type', (ok) => defining(`r : co = cs ${ok ? 'r' : 'z'}.`));
  twins('has its type up to unfolding', 'wrong type', (ok) =>
    defining(`r : co = cs r. e : eq r (cs ${ok ? 'r' : 'cz'}) = refl r.`),
  );
  twins('is not that of a family', 'where an application is expected', (ok) =>
    defining(ok ? 'r : co = cz.' : 'r : type = co.'),
  );
  twins('looks ahead to no constructor', 'before its declaration', (ok) =>
    defining(ok ? 'c : co -> co. r : co = c r.' : 'r : co = c r. c : co -> co.'),
  );
  twins('is not mentioned by an earlier type', 'before its declaration', (ok) =>
    edited(defining('q : co = cs r. early : co. r : co = cs q. late : eq r r.'), ({ constants }) => {
      if (!ok) constants.at(-3).type = constants.at(-1).type;
    }),
  );
  twins('is closed', 'is not bound', (ok) =>
    edited(defining('r : co = cs r.'), ({ terms }) => {
      if (!ok) terms[terms.length - 2] = [4, 0];
    }),
  );
  twins('mentions only constants that exist', 'there is no constant', (ok) =>
    edited(defining('r : co = cs r.'), ({ terms }) => {
      if (!ok) terms.at(-1)[1] = 99;
    }),
  );
  twins('has a coinductive constructor on its cycle', 'not guarded', (ok) =>
    handmade(`${conat(sort(!ok))} r : co = cs r.`),
  );
  twins('has one on every cycle', 'not guarded', (ok) =>
    handmade(
      `${padding('cotype')} two : pad -> pad -> pad. r : pad = two (next (cons r)) ${ok ? '(next (cons r))' : 'r'}.`,
    ),
  );
  twins('has one on a cycle through others', 'not guarded', (ok) =>
    handmade(`${padding('cotype')} p : pad = more q. q : pad = more r. r : pad = ${ok ? 'next (cons p)' : 'more p'}.`),
  );
  twins('has no inductive constructor of a later family there', 'not guarded', (ok) =>
    handmade(
      `${ok ? 'a : type. b : cotype.' : 'b : cotype. a : type.'} in : a -> b. out : b -> a. r : b = in (out r).`,
    ),
  );
  twins('has none in another definition of the cycle', 'not guarded', (ok) =>
    handmade(`${ok ? 'a : type. b : cotype.' : 'b : cotype. a : type.'} in : a -> b. out : b -> a.
      r : b = in q. q : a = out r.`),
  );
  twins('is guarded by the first family too', 'not guarded', (ok) =>
    handmade(`a : ${sort(!ok)}. b : ${sort(ok)}. c : a -> a. r : a = c r.`),
  );
  twins('is not guarded by a variable', 'not guarded', (ok) =>
    defining(`q : nat = z. r : (nat -> nat) -> nat = [f] f ${ok ? 'q' : '(r f)'}.`),
  );
  twins('is no constructor', 'lacks constant', (ok) =>
    handmade(
      `${conat()} r : co${ok ? ' = cs r' : ''}. a : co -> type. c : a X.`,
      fact('a', '+', 'c', { tree: split(0, { cz: jump(0), cs: jump(0) }) }),
    ),
  );
  twins('marks only a family as a cotype', 'only a family', (ok) =>
    edited(handmade(NAT), ({ constants }) => (constants[ok ? 0 : 1].cotype = true)),
  );
});

describe('no bound variable lies on a cycle', () => {
  const ON_CYCLE = 'can lie on a cycle';
  twins('in a constructor', ON_CYCLE, (ok) =>
    handmade(`${conat()} c : (nat -> (${ok ? 'nat' : 'co'} -> co) -> co) -> co.`),
  );
  twins('in a kind', ON_CYCLE, (ok) => handmade(`${conat(sort(ok))} o : cotype. a : ((co -> co) -> co) -> type.`));
  twins('through an inductive family', ON_CYCLE, (ok) =>
    handmade(`${padding('cotype')} a : (${ok ? 'pad' : '(nat -> pad -> pad)'} -> pad) -> type.`),
  );
  twins('in a some-value', ON_CYCLE, (ok) =>
    handmade(`${conat()} %block b : ${ok ? '' : 'some {F:(co -> co) -> co}'} block {f:(co -> co) -> co}.`),
  );
  twins('in a definition', ON_CYCLE, (ok) =>
    handmade(`${conat()} r : (${ok ? 'nat' : 'co'} -> co) -> co = [f] cs (r f).`),
  );
});

describe('induction', () => {
  const onConat = (text) =>
    handmade(
      `${text} a : co -> type. az : a cz. as : a (cs N) <- a N.`,
      total('a', '+', {
        measure: 0,
        clauses: [clause('az'), clause('as', 0)],
        tree: split(0, { cz: jump(0), cs: jump(1) }),
      }),
    );
  const NO_DECREASE = 'does not decrease';

  twins('is not on a conatural', NO_DECREASE, (ok) => onConat(conat(sort(ok))));
  twins('may be on a family above or below a cotype', NO_DECREASE, (ok) =>
    onConat(`${conat('type')} up : cotype. u : co -> up. down : cotype. %block b : block {d:down -> co}.
      ${ok ? '' : 'back : co -> down.'}`),
  );
  twins('is not on a coinductive derivation', NO_DECREASE, (ok) =>
    handmade(
      `${conat()} inf : co -> ${sort(ok)}. i : inf N -> inf (cs N). a : inf N -> void -> type. c : a (i D) V <- a D V.`,
      total('a', '++-', { measure: 1, clauses: [clause('c', 0)], tree: split(1, { i: jump(0) }) }),
    ),
  );
  twins('is not on a padding', NO_DECREASE, (ok) =>
    handmade(
      `${padding(sort(ok))} a : pad -> type. am : a (more P) <- a P. an : a (next S).`,
      total('a', '+', {
        measure: 0,
        clauses: [clause('am', 0), clause('an')],
        tree: split(0, { more: jump(0), next: jump(1) }),
      }),
    ),
  );
  twins('does not pass a parameter of a cotype', NO_DECREASE, (ok) =>
    handmade(
      `w : ${sort(ok)}. a : w -> type. %block b : block {f:w -> w} {c:{x:w} a x -> a (f x)}.`,
      total('a', '+', { world: ['b'], measure: 0, clauses: [clause('b.c', 0)], tree: split(0, { 'b.f': jump(0, 0) }) }),
    ),
  );
  twins('does not pass a cotype below a well-founded head', 'a reduction does not hold', (ok) =>
    handmade(
      `${conat()} box : type. in : co -> box. a : box -> co -> type. c : a (in (cs cz)) ${ok ? '(cs cz)' : 'cz'}.`,
      fact('a', '--', 'c', { reduces: [[1, '<', 0]] }),
    ),
  );
});

describe('a reduction', () => {
  const NOT_HOLDING = 'a reduction does not hold';
  const reducing = (text, head, relation, type = 'co') =>
    handmade(
      `${text} a : ${type} -> ${type} -> type. c : a ${head}.`,
      fact('a', '--', 'c', { reduces: [[1, relation, 0]] }),
    );
  /** Claims `N < N`, which follows only if the `given` reduction of the call is absurd. */
  const after = (text, given, call) =>
    handmade(
      `${text} f : co -> co -> type. a : co -> co -> type. c : a N N <- f ${call}.`,
      assumed('f', '++', { reduces: [[1, given, 0]] }),
      total('a', '+-', { reduces: [[1, '<', 0]], clauses: [clause('c', 0)], tree: jump(0) }),
    );

  twins('is not strict between equal terms', NOT_HOLDING, (ok) => reducing(OMEGA, '(cs om) om2', ok ? '<=' : '<'));
  twins('compares unfoldings', NOT_HOLDING, (ok) => reducing(OMEGA, `om (cs ${ok ? 'om2' : 'cz'})`, '<='));
  twins('does not take the argument of a recursion constant for a part', NOT_HOLDING, (ok) =>
    reducing(`${NAT} r : nat -> nat${ok ? '' : ' = [x] z'}.`, '(r z) z', '<', 'nat'),
  );
  twins('does not tell recursion constants apart by their names', NOT_HOLDING, (ok) =>
    after(OMEGA, '<=', ok ? 'cz (cs cz)' : 'om om2'),
  );
  twins('does not take them for injective', NOT_HOLDING, (ok) =>
    after(`${conat()} r : nat -> co${ok ? '' : ' = [x] cs (r x)'}.`, '<=', '(r z) (r (s z))'),
  );
  twins('= has no occurs check at a cotype', NOT_HOLDING, (ok) => after(conat(sort(ok)), '=', 'N (cs N)'));
  twins('< never holds below a conatural', NOT_HOLDING, (ok) => after(conat(), ok ? '<' : '<=', 'N cz'));
  twins('of an assumption keeps its order', 'is unusable', (ok) =>
    edited(after(`${conat('type')} o : cotype.`, '<', 'N N'), (certificate) => {
      const [co, o] = ['co', 'o'].map((wanted) => certificate.constants.findIndex(({ name }) => name === wanted));
      certificate.subordination.push([co, o], ...(ok ? [] : [[o, co]]));
    }),
  );
  twins('of an assumption may be about a family that its own support makes circular', 'is unusable', (ok) =>
    after(
      `${conat('type')} other : cotype. o : cotype. in : o -> co. ${ok ? 'out : co -> o.' : '%block b : block {d:co -> o}.'}`,
      '<',
      'N N',
    ),
  );
});

describe('unification', () => {
  /** Says that `eq sides` has no derivation. */
  const impossible = (text, variables, sides) => {
    const count = variables.split('{').length - 1;
    const theorem = total('a', `${'+'.repeat(count + 1)}-`, { tree: split(count) });
    return handmade(`${text} a : ${variables} eq ${sides} -> void -> type.`, theorem);
  };
  const LACKS = 'lacks constant';

  twins('has no occurs check at a cotype', LACKS, (ok) => impossible(conat(sort(ok)), '{N:co}', 'N (cs N)'));
  it('has none for a variable of an unknown family', () => {
    const variable = freshVariable();
    expect(unifyAll([[variable, constant(0, [variable])]])).toBe('unsolved');
  });
  twins('has none at a padding', LACKS, (ok) =>
    impossible(`${padding(sort(ok))} eq : pad -> pad -> type. refl : eq X X.`, '{P:pad}', 'P (next (cons P))'),
  );
  twins('has none after pruning', LACKS, (ok) =>
    handmade(
      `${conat(sort(ok))} same : (co -> co) -> (co -> co) -> type. i : same ([x] X) ([x] X).
       a : {F:co -> co} same ([x] cs (F x)) F -> void -> type.`,
      total('a', '++-', { tree: split(1) }),
    ),
  );
  twins('has none at a some-variable', 'lacks entry', (ok) =>
    handmade(
      `${conat(sort(ok))} r : co -> co -> type. a : {M:co} r M M -> void -> type.
       %block b : some {N:co} block {d:r (cs N) N}.`,
      total('a', '++-', { world: ['b'], tree: split(1) }),
    ),
  );
  twins('keeps the equation, which may clash later', LACKS, (ok) =>
    handmade(
      `${conat()} a : {N:co} eq N (cs N) -> type. c : a (cs N) D.`,
      total('a', '++', {
        clauses: [clause('c')],
        tree: ok ? split(1, { refl: split(0, { cs: jump(0) }) }) : split(0, { cs: jump(0) }),
      }),
    ),
  );
  twins('compares recursion constants by their unfoldings', LACKS, (ok) =>
    impossible(`${OMEGA} two : co = cs (cs cz).`, '', ok ? 'om two' : 'om om2'),
  );
  twins('unfolds one against a constructor', LACKS, (ok) => impossible(OMEGA, '', ok ? 'om cz' : 'om (cs om)'));
  twins('unfolds one against the index of a constructor', LACKS, (ok) =>
    handmade(
      `${OMEGA} is : co -> type. i : is ${ok ? 'cz' : '(cs om)'}. a : is om -> void -> type.`,
      total('a', '+-', { tree: split(0) }),
    ),
  );
  twins('unfolds one that is the index of a constructor', LACKS, (ok) =>
    handmade(
      `${OMEGA} is : co -> type. i : is om. a : is ${ok ? 'cz' : '(cs om)'} -> void -> type.`,
      total('a', '+-', { tree: split(0) }),
    ),
  );
  twins('does not take one for injective', LACKS, (ok) => {
    const name = ok ? 'rep' : 'skip';
    return impossible(STREAM, '', `(${name} z) (${name} (s z))`);
  });
  twins('finds no clash of scope in its arguments', LACKS, (ok) =>
    handmade(
      `${STREAM} flat : (nat -> st) -> type. i : flat [x] S.
       a : flat ([x] ${ok ? 'cons x zeros' : 'skip x'}) -> void -> type.`,
      total('a', '+-', { tree: split(0) }),
    ),
  );
  twins('stops only at a renaming of the whole pair', LACKS, (ok) =>
    handmade(
      `${STREAM} two : nat -> nat -> st = [x] [y] cons x (two ${ok ? 'x y' : 'y x'}).
       same : (nat -> nat -> st) -> (nat -> nat -> st) -> type. i : same F F. a : same alt two -> void -> type.`,
      total('a', '+-', { tree: split(0) }),
    ),
  );
  twins('tells variables apart in a pair', LACKS, (ok) =>
    impossible(
      `${STREAM} q : nat -> nat -> st = [x] [y] cons x (cons (s y) (q x y)).`,
      '{M:nat} {N:nat}',
      `(alt M N) (q M ${ok ? 'N' : 'M'})`,
    ),
  );
});

describe('equality', () => {
  const equating = (text, left, right, binders = '', lambdas = '') =>
    handmade(`${text} e : ${binders} eq (${left}) (${right}) = ${lambdas} refl (${left}).`);

  twins('looks past both periods', 'wrong type', (ok) =>
    equating(
      `${STREAM} p : st = cons z (cons (s z) p). q : st = cons z (cons (s z) (cons z ${ok ? '(cons (s z) q)' : 'q'})).`,
      'p',
      'q',
    ),
  );
  twins('ends below binders that are new in each round', 'wrong type', (ok) =>
    equating(
      `${STREAM} get : (nat -> st) -> st. p : nat -> st = [x] cons x (get ([y] p y)).
       q : nat -> st = [x] cons x (get ([y] cons y (get ([w] q ${ok ? 'w' : 'y'})))).`,
      'p n',
      'q n',
      '{n:nat}',
      '[n]',
    ),
  );
  twins('does not identify variables in a renaming', 'wrong type', (ok) =>
    handmade(`${STREAM} get : (nat -> st) -> st. p : nat -> st = [x] cons x (get ([y] p y)).
      q : nat -> st = [x] cons x (get ([y] q ${ok ? 'y' : 'x'})). same : (nat -> st) -> (nat -> st) -> type.
      i : same F F. e : same p q = i p.`),
  );
  twins('forgets the pairs of a comparison that has ended', 'is not an instance', (ok) =>
    handmade(
      `${STREAM} ones : st = cons ${ok ? 'z' : '(s z)'} ones. is : st -> type. i : is ones. a : is S -> type. c : a (D : is zeros).`,
      ...[0, 1].map(() => fact('a', '++', 'c', { tree: split(1, { i: jump(0) }) })),
    ),
  );
});

describe('a pair that was unfolded', () => {
  /** Whether the second pair is dropped while the first is compared. */
  function isDropped(...texts) {
    const [left, right, ...inner] = texts.map(reader());
    let calls = 0;
    const relation = () => ++calls > 1 || coinductively(relation, ...inner);
    coinductively(relation, left, right);
    return calls === 1;
  }

  it.each([
    ['s x', 'pair y x', 's w', 'pair x w', true],
    ['lam ([u] pair u x)', 'x', 'lam ([u] pair u y)', 'y', true],
    ['x', 'y', 'x', 'x', false],
    ['pair x y', 'pair w x', 'pair x y', 'pair w w', false],
    ['z', 'z', 's', 's', false],
    ['X', 'X', 'Y', 'Y', false],
    ['[u] u', 'x', '[u] x', 'x', false],
    ['[u] [v] u', 'z', '[u] [v] v', 'z', false],
    ['x', '[u] y', 'x', '[u] u', false],
    ['x', '[u] x', 'x', '[u] y', false],
  ])('%s = %s covers %s = %s: %s', (first, second, third, fourth, expected) => {
    expect(isDropped(first, second, third, fourth)).toBe(expected);
  });

  it('is forgotten when the comparison ends', () => {
    const [term, never] = [reader()('z'), () => false];
    expect([coinductively(never, term, term), coinductively(never, term, term)]).toEqual([false, false]);
  });
});

describe('matching', () => {
  const covering = (term, head) =>
    handmade(
      `${STREAM} is : st -> type. i : is ${term}. a : {S:st} is S -> type. c : a ${head} D.`,
      fact('a', '++', 'c', { tree: split(1, { i: jump(0) }) }),
    );

  twins('unfolds the term', 'not an instance', (ok) => covering('zeros', `(cons ${ok ? 'z' : '(s N)'} S)`));
  twins('finds values in the unfolding of the pattern', 'not an instance', (ok) =>
    covering('zeros', `(${ok ? 'rep' : 'skip'} N)`),
  );
  twins('takes no value from an argument', 'not an instance', (ok) =>
    covering('(skip (s z))', ok ? '(skip z)' : '(skip N)'),
  );
});

describe('uniqueness', () => {
  twins('is not by induction on a coinductive derivation', 'no smaller derivation', (ok) =>
    handmade(
      `${NAT} r : nat -> ${sort(ok)}. again : {N:nat} r N -> r N.`,
      uniqueness('r', '1', { tree: split(2, { again: split(3, { again: unique(0, 5, 7, equal) }) }) }),
    ),
  );
});

describe('a disproof', () => {
  const disproof = (text) =>
    refuting(
      handmade(
        `${conat()} claim : co -> void -> type. %block b : block {x:co}. ${text} no : void -> void -> type.`,
        total('no', '+-', { tree: split(0) }),
      ),
      { family: 'claim', modes: '+-', world: ['b'], first: 'x', context: [['b']], inputs: ['r'], witness: 'identity' },
    );
  const PRECEDE = 'must precede the parameters';

  twins('has no parameter with a body', PRECEDE, (ok) => disproof(`r : co = cs r. x : co${ok ? '' : ' = cs x'}.`));
  twins('has no input that looks ahead to a constructor of its own', PRECEDE, (ok) =>
    disproof(`r : co = cs q. ${ok ? 'q : co = cs r. x : co.' : 'x : co. own : co -> co. q : co = own r.'}`),
  );
});

describe('a reader', () => {
  const declarations = (certificate, withConstants) =>
    new StatementPrinter(check(validate(certificate)).signature).declarations(withConstants);
  const PADDED = handmade(`${padding('cotype')} is : st -> cotype. r : nat -> st = [x] cons (next (r x)).`);

  it('always sees the families with circular terms, in the order of their priorities', () => {
    expect(declarations(PADDED, false)).toEqual(['pad : type.', 'st : cotype.', 'is : {X:st} cotype.']);
  });

  it('sees the bodies with the signature', () => {
    expect(declarations(PADDED, true).at(-1)).toBe('r : {X:nat} st = [X] cons (next (r X)).');
  });

  it('does not take a family called cotype for the kind', () => {
    const named = edited(handmade('a : type. c : a.'), ({ constants }) => (constants[0].name = 'cotype'));
    expect(declarations(named, true)).toEqual(['"cotype" : type.', 'c : "cotype".']);
  });

  it('sees neither in version 1, which has neither', () => {
    const printed = declarations({ ...PADDED, version: 1 }, true);
    expect(printed.filter((line) => /cotype|=/.test(line))).toEqual([]);
  });
});
