import { describe } from 'vitest';
import { clause, edited, equal, handmade, jump, proceed, split, total, unique, uniqueness } from './handmade.js';
import { NAT, twins } from './twins.js';

const EQ = `${NAT} eq : nat -> nat -> type. refl : eq N N.`;

/** Claims that the last input of `absurd` has no term. */
function emptiness(text, arity, world = []) {
  return handmade(text, total('absurd', '+'.repeat(arity), { world, tree: split(arity - 1) }));
}

describe('split', () => {
  const any = (text, branches, fields = {}) =>
    handmade(
      `${NAT} ${text} c : a X.`,
      total('a', '+', { clauses: [clause('c')], tree: split(0, branches), ...fields }),
    );
  const both = { z: jump(0), s: jump(0) };

  twins('has a branch for each constructor', 'lacks constant 2, "s"', (ok) =>
    any('a : nat -> type.', ok ? both : { z: jump(0) }),
  );
  twins('sees a constructor that is added later', 'lacks constant', (ok) =>
    any(`a : nat -> type. omega : ${ok ? 'void' : 'nat'}.`, both),
  );
  twins('has a branch for each local variable', 'lacks local variable 0', (ok) =>
    any('a : (nat -> nat) -> type.', ok ? { ...both, '#0': jump(0) } : both),
  );
  twins('has a branch for each entry', 'lacks entry 1 of block 0', (ok) =>
    any(
      'a : nat -> type. %block b : block {x:nat} {y:nat}.',
      { ...both, 'b.x': jump(0), ...(ok && { 'b.y': jump(0) }) },
      { world: ['b'] },
    ),
  );
  twins('has a branch for a constructor with a variable as its index', 'lacks constant 6', (ok) =>
    any('p : nat -> type. p0 : p z. pn : p N. p1 : p (s N). a : p z -> type.', {
      p0: jump(0),
      ...(ok && { pn: jump(0) }),
    }),
  );
  twins('tells a local variable from the constant with its number', 'lacks local variable 1', (ok) =>
    any('a : (nat -> nat -> nat) -> type.', { ...both, '#0': jump(0), ...(ok && { '#1': jump(0) }) }),
  );
  twins('tells the entries of two blocks apart', 'lacks entry 0 of block 1', (ok) =>
    any(
      'a : nat -> type. %block b : block {x:nat}. %block d : block {x:nat}.',
      { ...both, 'b.x': jump(0), ...(ok && { 'd.x': jump(0) }) },
      { world: ['b', 'd'] },
    ),
  );
  twins("numbers an entry's arguments after the some-variables", 'there is no variable 3', (ok) =>
    handmade(
      `${NAT} u : type. a : u -> type. %block b : some {N:nat} block {x:void -> u}.`,
      total('a', '+', { world: ['b'], tree: split(0, { 'b.x': split(ok ? 2 : 3) }) }),
    ),
  );
  twins('has one branch for a head', 'two branches', (ok) =>
    edited(any('a : nat -> type.', both), ({ groups }) => {
      const { branches } = groups[0][0].proof.tree;
      if (!ok) branches.push(branches[0]);
    }),
  );
  twins('spares an open family', 'cannot be split', (ok) =>
    edited(emptiness(`${NAT} absurd : void -> type.`, 1), ({ constants }) => (constants[ok ? 0 : 3].open = true)),
  );
  twins('cannot take an output apart', 'there is no variable 0', (ok) =>
    handmade(`${NAT} a : void -> type.`, total('a', ok ? '+' : '-', { tree: split(0) })),
  );
  twins('cannot use a variable of another branch', 'there is no variable 1', (ok) =>
    handmade(
      `${NAT} t : type. full : void -> t. hollow : ${ok ? 'void ->' : ''} t. a : t -> type.`,
      total('a', '+', { tree: split(0, { full: split(1), hollow: split(1) }) }),
    ),
  );
  twins('cannot use a some-variable that no entry needs', 'there is no variable 1', (ok) =>
    handmade(
      `${NAT} t : void -> type. u : type. box : t V -> u. a : u -> type.
       %block b : some {V:void} block {x:${ok ? 't V -> ' : ''} u}.`,
      total('a', '+', { world: ['b'], tree: split(0, { box: split(1), 'b.x': split(1) }) }),
    ),
  );
  twins('keeps a variable that can occur by way of a block', 'not an instance', (ok) =>
    handmade(
      `${NAT} t : type. n : nat -> t. v : void -> t. %block b : block {f:void -> ${ok ? 'void' : 'nat'}}.
       a : (void -> t) -> type. c : a ([x] n N). d : a ([x] v (V x)).`,
      total('a', '+', { clauses: [clause('c'), clause('d')], tree: split(0, { n: jump(0), v: jump(1) }) }),
    ),
  );
});

twins('a local variable keeps the indices of its type', 'lacks local variable', (ok) =>
  emptiness(`${NAT} is : nat -> type. absurd : ({n:nat} is n -> is ${ok ? '(s n)' : 'n'}) -> type.`, 1),
);

describe('an equation outside the pattern fragment', () => {
  // Variable 0 is F, and variables 1 and 2 are derivations.
  const both = (first, second, tree, text = '', clauses = []) =>
    handmade(
      `${EQ} a : {F:nat -> nat} eq ${first} -> eq ${second} -> type. ${text}`,
      total('a', '+++', { clauses, tree }),
    );
  const afterBoth = (tree) => split(1, { refl: split(2, { refl: tree }) });

  twins('waits, and rules out heads later', 'lacks constant 1, "z"', (ok) =>
    both('(F z) z', `(F (s z)) ${ok ? '(s (s z))' : 'z'}`, afterBoth(split(0))),
  );
  twins('leaves the projections', 'lacks local variable', (ok) =>
    both('(F z) z', `(F (s z)) ${ok ? '(s (s z))' : '(s z)'}`, afterBoth(split(0))),
  );
  twins('is not known to hold at a leaf', 'not an instance', (ok) =>
    both('(F z) z', 'z z', split(1, { refl: jump(0) }), `c : a ${ok ? 'F' : '([x] x)'} D E.`, [clause('c')]),
  );
  twins('is not carried into the next branch', 'lacks constant 2, "s"', (ok) =>
    handmade(
      `${NAT} at : nat -> type. zero : at z. other : at ${ok ? 'z' : '(s z)'}. a : {F:nat -> nat} at (F z) -> type. c : a F D.`,
      total('a', '++', {
        clauses: [clause('c')],
        tree: split(1, { zero: jump(0), other: split(0, { z: jump(0), '#0': jump(0) }) }),
      }),
    ),
  );
});

describe('unification finds a clash', () => {
  const FN = `${EQ} feq : (nat -> nat) -> (nat -> nat) -> type. frefl : feq F F. flat : (nat -> nat) -> type. flat/i : flat [x] N.`;
  const lacks = 'lacks constant';

  twins('between constants', lacks, (ok) => emptiness(`${EQ} absurd : eq (s z) (s ${ok ? '(s N)' : 'N'}) -> type.`, 2));
  twins('by the occurs check', lacks, (ok) =>
    emptiness(`${EQ} absurd : {M:nat} {N:nat} eq N (s ${ok ? 'N' : 'M'}) -> type.`, 3),
  );
  twins('but not by an occurrence below a variable', lacks, (ok) =>
    emptiness(`${EQ} absurd : {F:nat -> nat} {N:nat} eq N (${ok ? 's' : 'F'} N) -> type.`, 3),
  );
  twins('but not by an occurrence that a bound function can drop', lacks, (ok) =>
    emptiness(
      `${NAT} heq : ((nat -> nat) -> nat) -> ((nat -> nat) -> nat) -> type. hrefl : heq H H.
       absurd : {X:(nat -> nat) -> nat} heq X ([f] f (X ${ok ? 'f' : '[y] z'})) -> type.`,
      2,
    ),
  );
  twins('between bound variables', lacks, (ok) =>
    emptiness(
      `${NAT} first : (nat -> nat -> nat) -> type. i : first [x] [y] x. absurd : first ([x] [y] ${ok ? 'y' : 'x'}) -> type.`,
      1,
    ),
  );
  twins('but not between eta-equal functions', lacks, (ok) =>
    emptiness(`${FN} absurd : feq s ([x] s ${ok ? 'z' : 'x'}) -> type.`, 1),
  );
  twins('by a variable out of scope, but prunes where it can', lacks, (ok) =>
    emptiness(`${FN} absurd : {F:nat -> nat} flat ([x] s ${ok ? 'x' : '(F x)'}) -> type.`, 2),
  );
  twins('but not between the arguments of a variable', lacks, (ok) =>
    emptiness(`${EQ} absurd : {F:nat -> nat} eq (${ok ? 's z) (s' : 'F z) (F'} (s z)) -> type.`, 2),
  );
  twins('but prunes nothing below a variable', 'not an instance', (ok) =>
    handmade(
      `${FN} a : {F:nat -> nat} {G:nat -> nat} flat ([x] ${ok ? 's' : 'F'} (G x)) -> type. c : a F ([x] N) D.`,
      total('a', '+++', { clauses: [clause('c')], tree: split(2, { 'flat/i': jump(0) }) }),
    ),
  );
  twins('in an equation that had to wait', lacks, (ok) =>
    emptiness(
      `${NAT} at : nat -> (nat -> nat) -> type. i : {F:nat -> nat} at (F z) F. absurd : at ${ok ? 'z' : '(s z)'} s -> type.`,
      1,
    ),
  );
  twins('but keeps the arguments on which two patterns agree', 'not an instance', (ok) =>
    handmade(
      `${NAT} same : (nat -> nat -> nat) -> (nat -> nat -> nat) -> type. i : same F F.
       a : {F:nat -> nat -> nat} same F ([x] [y] F ${ok ? 'y x' : 'x y'}) -> type. c : a ([x] [y] N) i.`,
      total('a', '++', { clauses: [clause('c')], tree: split(1, { i: jump(0) }) }),
    ),
  );

  const colours = `name : type. red : name -> type. blue : name -> type. absurd : red X -> blue X -> type.`;
  const redThenBlue = (blocks, world, red) =>
    handmade(`${colours} ${blocks}`, total('absurd', '+++', { world, tree: split(1, { [red]: split(2) }) }));

  twins('between two entries, but not between two variables for one block', 'lacks entry', (ok) =>
    redThenBlue(`%block b : block {x:name} {y:name} {r:red x} {u:blue ${ok ? 'y' : 'x'}}.`, ['b'], 'b.r'),
  );
  twins('between entries of two blocks, but not with a some-variable', 'lacks entry', (ok) =>
    redThenBlue(
      `%block b : block {x:name} {r:red x}. %block c : ${ok ? 'block {x:name}' : 'some {x:name} block'} {u:blue x}.`,
      ['b', 'c'],
      'b.r',
    ),
  );
  twins("between a block's some-value and its own entry", 'lacks entry', (ok) =>
    emptiness(
      `name : type. next : name -> name -> type. %block b : some {Y:name} block {x:name} {n:next x Y}.
       absurd : {X:name} {Y:name} next X ${ok ? 'X' : 'Y'} -> type.`,
      3,
      ['b'],
    ),
  );
});

describe('jump', () => {
  const jumping = (text, modes, tree = jump(0), name = 'c', world = []) =>
    handmade(`${NAT} ${text}`, total('a', modes, { world, clauses: [clause(name)], tree }));
  const mismatch = 'not an instance of sub-proof 0';

  twins('needs a pattern as general as the case', mismatch, (ok) =>
    jumping(`a : nat -> type. c : a ${ok ? 'N' : '(s N)'}.`, '+'),
  );
  twins('compares the occurrences of a slot', mismatch, (ok) =>
    jumping(`a : nat -> nat -> type. c : a N ${ok ? 'M' : 'N'}.`, '++'),
  );
  twins('keeps bound variables in their scope', mismatch, (ok) =>
    jumping(`a : (nat -> nat) -> type. c : a ([x] ${ok ? 'F x' : 'N'}).`, '+'),
  );
  twins('needs a strict occurrence of each slot', mismatch, (ok) =>
    jumping(`a : (nat -> nat) -> type. c : a [x] ${ok ? 'G x' : '(F : nat -> nat -> nat) x x'}.`, '+'),
  );
  twins('names a sub-proof', 'there is no sub-proof 1', (ok) => jumping('a : type. c : a.', '', jump(ok ? 0 : 1)));
  twins('is the only leaf', 'must end in a jump', (ok) => jumping('a : type. c : a.', '', ok ? jump(0) : proceed));

  const VARIABLES = 'tm : type. a : tm -> type. %block b : block {x:tm} {c:a x}.';
  const toBlock = (leaf) => jumping(VARIABLES, '+', split(0, { 'b.x': leaf }), 'b.c', ['b']);
  twins("to a block's clause names a block variable", mismatch, (ok) => toBlock(jump(0, ok ? 0 : undefined)));
  twins('names a block variable of the branch', 'there is no block variable 1', (ok) => toBlock(jump(0, ok ? 0 : 1)));
  twins('names no block variable of an earlier branch', 'there is no block variable 1', (ok) =>
    jumping(
      'tm : type. a : tm -> type. %block b : block {x:tm} {y:tm} {c:{X:tm} a X}.',
      '+',
      split(0, { 'b.x': jump(0, 0), 'b.y': jump(0, ok ? 0 : 1) }),
      'b.c',
      ['b'],
    ),
  );
  twins('has the some-values of its block variable', mismatch, (ok) =>
    jumping(
      `is : nat -> type. a : {N:nat} is N -> nat -> type. %block b : some {N:nat} block {x:is N} {c:${ok ? '{M:nat} a N x M' : 'a N x N'}}.`,
      '+++',
      split(1, { 'b.x': jump(0, 0) }),
      'b.c',
      ['b'],
    ),
  );
  twins('names a variable for the same block', mismatch, (ok) =>
    jumping(
      'tm : type. a : tm -> type. %block b : block {x:tm} {c:{X:tm} a X}. %block other : block {x:tm} {y:tm -> tm}.',
      '+',
      split(0, ok ? { 'b.x': jump(0, 0) } : { 'other.x': jump(0, 0), 'other.y': jump(0, 0) }),
      'b.c',
      [ok ? 'b' : 'other'],
    ),
  );
  twins('does not take two instances for one', mismatch, (ok) =>
    jumping(
      `tm : type. a : tm -> tm -> type. %block b : block {x:tm} {c:${ok ? '{Y:tm} a x Y' : 'a x x'}}.`,
      '++',
      split(0, { 'b.x': split(1, { 'b.x': jump(0, 0) }) }),
      'b.c',
      ['b'],
    ),
  );
  twins("does not choose a block's some-values", mismatch, (ok) =>
    jumping(
      `tm : type. a : tm -> nat -> type. %block b : some {N:nat} block {x:tm} {c:${ok ? '{M:nat} a x M' : 'a x N'}}.`,
      '++',
      split(0, { 'b.x': jump(0, 0) }),
      'b.c',
      ['b'],
    ),
  );
});

describe('a uniqueness proof', () => {
  // Variables: 0 and 1 are the first derivation's arguments, 3 the second's output, 4 and 5 the derivations.
  const DOUBLE = `${NAT} dbl : nat -> nat -> type. dz : dbl z z. ds : {N:nat} {M:nat} dbl N M -> dbl (s N) (s (s M)).`;
  const double = (step, base = equal) =>
    uniqueness('dbl', '+1', { tree: split(4, { dz: split(5, { dz: base }), ds: split(5, { ds: step }) }) });
  const induction = unique(0, 8, 11, equal);

  twins('ends in equal outputs', 'are not equal', (ok) => handmade(DOUBLE, double(ok ? induction : equal)));
  twins('has no other leaf', 'must end in equal', (ok) => handmade(DOUBLE, double(induction, ok ? equal : proceed)));
  twins('assumes itself only of smaller derivations', 'no smaller derivation', (ok) =>
    handmade(DOUBLE, double(ok ? induction : unique(0, 4, 5, equal))),
  );
  twins('may name the smaller derivation second', 'no smaller derivation', (ok) =>
    handmade(DOUBLE, double(ok ? unique(0, 11, 8, equal) : unique(0, 5, 4, equal))),
  );
  twins('does not count parts of the second derivation', 'no smaller derivation', (ok) =>
    handmade(DOUBLE, double(ok ? induction : unique(0, 11, 11, induction))),
  );
  twins("does not count a block's some-values", 'no smaller derivation', (ok) =>
    handmade(
      'a : type. tag : a -> type. %block b : some {D:a} block {x:tag D -> a}.',
      uniqueness('a', '', { world: ['b'], tree: split(0, { 'b.x': ok ? equal : unique(0, 2, 1, equal) }) }),
    ),
  );
});

describe('unique', () => {
  const TEXT = `${EQ} val : nat -> nat -> type. v : val N z. other : nat -> nat -> type.
    %block entry : some {K:nat} {V:nat} block {d:val K V}.`;
  const given = uniqueness('val', '+1', { assumption: 'for the test' });
  const using = (first, second, { lemma = given, world = [], tree = unique(0, 3, 4, jump(0)) } = {}) =>
    handmade(
      `${TEXT} a : {K:nat} {A:nat} {B:nat} (${first}) -> (${second}) -> type. c : a K A B D E.`,
      lemma,
      total('a', '+++++', { world, clauses: [clause('c')], tree }),
    );

  twins('needs a uniqueness theorem', 'needs a uniqueness theorem', (ok) =>
    using('val K A', 'val K B', { lemma: ok ? given : { ...given, claim: 'total', modes: '+-' } }),
  );
  twins('needs derivations of its family', "theorem's family", (ok) => using('val K A', `${ok ? 'val' : 'other'} K B`));
  twins('needs one on the left too', "theorem's family", (ok) => using(`${ok ? 'val' : 'other'} K A`, 'val K B'));
  twins('goes on with a proof', 'there is no sub-proof 1', (ok) =>
    using('val K A', 'val K B', { tree: unique(0, 3, 4, jump(ok ? 0 : 1)) }),
  );
  twins('drops a hypothesis that cannot occur, and keeps the others apart', 'different inputs', (ok) =>
    handmade(
      `${TEXT} %block b : block {x:nat}. box : nat -> type. put : val K z -> box K.
       a : ({x:nat} {y:nat} void -> box y) -> ({x:nat} {y:nat} val ${ok ? 'y' : 'x'} (s z)) -> type.`,
      { ...given, world: ['b'] },
      total('a', '++', { tree: split(0, { put: unique(0, 3, 1) }) }),
    ),
  );
  twins('needs equal inputs', 'different inputs', (ok) => using('val K A', `val ${ok ? 'K' : 'A'} B`));
  twins('needs equal local hypotheses', 'different local hypotheses', (ok) =>
    using('val z z -> val K A', `val z ${ok ? 'z' : 'K'} -> val K B`, { lemma: { ...given, world: ['entry'] } }),
  );
  twins('needs its theorem in the present world', 'the world does not fit', (ok) =>
    using('val K A', 'val K B', { world: ok ? [] : ['entry'] }),
  );
  twins('needs its theorem under the local hypotheses', 'local hypotheses do not fit', (ok) =>
    using('val z z -> val K A', 'val z z -> val K B', { lemma: { ...given, world: ok ? ['entry'] : [] } }),
  );
  twins('ends a case only by a clash', 'that case has no proof', (ok) =>
    using('val K z', `val K ${ok ? '(s B)' : 'B'}`, { tree: unique(0, 3, 4) }),
  );
  twins('equates only the unique outputs', 'that case has no proof', (ok) =>
    using('val K z', 'val K (s B)', { tree: unique(0, 3, 4), lemma: { ...given, modes: ok ? '+1' : '+-' } }),
  );
});

describe('unique, under local hypotheses,', () => {
  const TAG = `${NAT} tag : (nat -> nat) -> nat -> type. r : nat -> type. both : type. absurd : both -> type.`;
  const PAIR = '{F:nat -> nat} (tag F (F z) -> r z) -> (tag F (F z) -> r (s z)) -> both';
  const tagged = (ok) => `%block b : some {G:nat -> nat} {A:nat} block {t:tag G (G ${ok ? 'A' : '(s A)'})}.`;
  const agreeing = (world) => uniqueness('r', '1', { world, assumption: 'for the test' });

  twins("finds a block's values in the arguments of a constructor's variable", 'do not fit', (ok) =>
    handmade(
      `${TAG} pair : ${PAIR}. ${tagged(ok)}`,
      agreeing(['b']),
      total('absurd', '+', { tree: split(0, { pair: unique(0, 2, 3) }) }),
    ),
  );

  twins("finds them in those of an entry's some-variable", 'do not fit', (ok) =>
    handmade(
      `${TAG} ${tagged(ok)} %block p : some {F:nat -> nat} block {pair:${PAIR.replace('{F:nat -> nat}', '')}}.`,
      agreeing(['b']),
      total('absurd', '+', { world: ['p'], tree: split(0, { 'p.pair': unique(0, 2, 3) }) }),
    ),
  );

  twins('counts those around the constructor too', 'do not fit', (ok) =>
    handmade(
      `${NAT} r : nat -> type. both : type. pair : r z -> r (s z) -> both. absurd : (nat -> both) -> type.
       %block b : block {x:nat}.`,
      agreeing(ok ? ['b'] : []),
      total('absurd', '+', { tree: split(0, { pair: unique(0, 1, 2) }) }),
    ),
  );
});
