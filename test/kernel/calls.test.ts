import { describe } from 'vitest';
import {
  assumed,
  clause,
  edited,
  handmade,
  jump,
  lexicographic,
  proceed,
  simultaneous,
  split,
  total,
} from './handmade.js';
import { NAT, twins } from './twins.js';

/** A theorem about `a` from the one clause `c`. */
const byClause = (modes, calls, fields = {}) =>
  total('a', modes, { clauses: [clause('c', ...calls)], tree: jump(0), ...fields });

/** Has the sub-proof `c` checked, whatever its pattern is. `all` covers the inputs. */
const besides = (modes, calls, fields = {}) =>
  total('a', modes, { clauses: [clause('all'), clause('c', ...calls)], tree: jump(0), ...fields });

describe('a witness', () => {
  twins('has the type of its sub-proof', 'a term has the wrong type', (ok) =>
    handmade(
      `${NAT} a : nat -> type. c : a z. same : a z. other : a (s z).`,
      total('a', '-', { clauses: [{ ...clause('c'), witness: ok ? 'same' : 'other' }], tree: jump(0) }),
    ),
  );
  twins('has a well-formed type', 'a family with all its arguments', (ok) =>
    edited(handmade('a : type. c : a.', byClause('', [])), ({ terms, groups }) => {
      const add = (...code) => terms.push(code) - 1;
      const [a, c] = [add(3, 0), add(3, 1)];
      groups[0][0].proof.subproofs.push({ type: add(1, ok ? a : c, a), witness: add(2, c), calls: [] });
    }),
  );
  twins('is closed if its sub-proof has no block', 'a variable is not bound', (ok) =>
    edited(handmade('a : type. c : a.', byClause('', [])), ({ terms, groups }) => {
      groups[0][0].proof.subproofs[0].witness = terms.push(ok ? [3, 1] : [4, 0]) - 1;
    }),
  );
  twins("belongs to the theorem's family", "conclude the theorem's family", (ok) =>
    handmade(`a : type. b : type. c : ${ok ? 'a' : 'b'}.`, byClause('', [])),
  );
  twins('has no output that nothing determines', 'the witness mentions a slot', (ok) =>
    handmade(`${NAT} a : void -> void -> type. c : a V ${ok ? 'V' : 'W'}.`, byClause('+-', [])),
  );
  twins('has no premise that nothing proves', 'the witness mentions a slot', (ok) =>
    handmade('a : type. b : type. c : a <- b.', assumed('b', ''), byClause('', ok ? [0] : [])),
  );
  twins('of a block cannot use a some-variable that no entry needs', 'the witness mentions a slot', (ok) => {
    const text = `${NAT} tm : type. a : tm -> type. give : void -> {X:tm} a X. mark : void -> type.
      %block b : some {V:void} block {x:tm} {c:${ok ? 'mark V ->' : ''} a x}.`;
    const certificate = handmade(text, total('a', '+', { world: ['b'], tree: split(0, { 'b.x': jump(0, 0) }) }));
    const add = (...code) => certificate.terms.push(code) - 1;
    const [x, some] = [add(4, 1), add(4, 2)];
    certificate.groups[0][0].proof.subproofs = [
      { block: 0, type: add(3, 5, x), witness: add(3, 6, some, x), calls: [] },
    ];
    return certificate;
  });
});

describe('a call', () => {
  const NEXT = `${NAT} next : nat -> nat -> type. a : nat -> type.`;
  const next = assumed('next', '+-');

  twins('uses an earlier theorem', 'used before it is proved', (ok) => {
    const text = `${NEXT} c : a N <- next N M.`;
    return ok ? handmade(text, next, byClause('+', [0])) : handmade(text, byClause('+', [1]), next);
  });
  twins('uses a stated theorem', 'there is no theorem 7', (ok) =>
    handmade(`${NEXT} c : a N <- next N M.`, next, byClause('+', [ok ? 0 : 7])),
  );
  twins('uses a totality theorem', 'only a totality theorem', (ok) =>
    handmade(`${NEXT} c : a N <- next N M.`, { ...next, claim: ok ? 'total' : 'unique' }, byClause('+', [0])),
  );
  twins("returns a derivation of that theorem's family", "called theorem's family", (ok) =>
    handmade(`${NEXT} b : nat -> nat -> type. c : a N <- ${ok ? 'next' : 'b'} N M.`, next, byClause('+', [0])),
  );
  twins('fills a slot', 'there is no slot 9', (ok) =>
    handmade(`${NEXT} c : a N <- next N M.`, next, byClause('+', [{ theorem: 0, slot: ok ? 2 : 9 }])),
  );
  twins('fills a slot once', 'known already', (ok) =>
    handmade(`${NEXT} c : a N <- next N M.`, next, byClause('+', ok ? [0] : [0, { theorem: 0, slot: 2 }])),
  );
  twins('fills no slot of a block', 'cannot be a slot of the block', (ok) =>
    handmade(
      'tm : type. b : type. a : tm -> type. %block v : some {B:b} block {x:tm} {c:a x}.',
      assumed('b', ''),
      total('a', '+', {
        world: ['v'],
        clauses: [ok ? clause('v.c') : clause('v.c', { theorem: 0, slot: 0 })],
        tree: split(0, { 'v.x': jump(0, 0) }),
      }),
    ),
  );
  twins('has known inputs', 'an input of a call mentions a slot', (ok) =>
    handmade(`${NEXT} c : a N <- next ${ok ? 'N M <- next M K' : 'M K <- next N M'}.`, next, byClause('+', [0, 0])),
  );
  twins('has known local hypotheses', 'a local hypothesis mentions a slot', (ok) =>
    handmade(
      `${NEXT} tag : nat -> type. %block b : some {N:nat} block {t:tag N}. c : a N <- (tag ${ok ? 'N' : 'M'} -> next N M).`,
      { ...next, world: ['b'] },
      byClause('+', [0]),
    ),
  );

  const continuing = (premise, tree = proceed, lemma = next) =>
    handmade(
      `${NEXT} %block b : block {x:nat}. c : {N:nat} {M:nat} a N <- ${premise}.`,
      lemma,
      byClause('+', [{ theorem: 0, slot: 2, tree }]),
    );
  const narrow = 'not an instance of the patterns of the call';

  twins('accepts every output', narrow, (ok) => continuing(`next N ${ok ? 'M' : '(s M)'}`));
  twins('cannot choose a known slot anew', narrow, (ok) =>
    handmade(`${NEXT} c : a N <- next N ${ok ? 'M' : 'N'}.`, next, byClause('+', [0])),
  );
  twins('accepts outputs that mention its local variables', narrow, (ok) =>
    handmade(
      `${NEXT} %block b : block {x:nat}. c : a N <- {x:nat} next x ${ok ? '(F x)' : 'M'}.`,
      { ...next, world: ['b'] },
      byClause('+', [0]),
    ),
  );
  twins('ends each case of its outputs in continue', 'must end in continue', (ok) =>
    continuing('next N M', ok ? proceed : jump(0)),
  );
  twins('covers each case of its outputs', 'lacks constant 2', (ok) =>
    continuing('next N M', split(4, ok ? { z: proceed, s: proceed } : { z: proceed })),
  );
  twins('splits only known slots', 'there is no variable 1', (ok) =>
    continuing('next N M', split(ok ? 0 : 1, { z: proceed, s: proceed })),
  );

  /** The slots are `Y`, `x`, `junk`, `c`, `E` and the premise. The call's arguments follow them. */
  const inBlock = (left, tree) =>
    handmade(
      `name : type. other : type. eq : name -> name -> type. refl : eq X X. a : name -> type.
       same : {X:name} {Y:name} eq X Y -> type.
       %block v : some {Y:name} block {x:name} {junk:other} {c:{E:eq ${left} Y} same ${left} Y E -> a x}.`,
      assumed('same', '++-', { world: ['v'] }),
      total('a', '+', {
        world: ['v'],
        clauses: [clause('v.c', { theorem: 0, tree })],
        tree: split(0, { 'v.x': jump(0, 0) }),
      }),
    );

  twins('splits only those entries of its block that can matter', 'there is no variable 2', (ok) =>
    inBlock('x', split(ok ? 1 : 2, { 'v.x': proceed })),
  );
  twins("needs no case in which its block's some-value is the block's own entry", 'lacks constant', (ok) =>
    inBlock(ok ? 'x' : 'Y', split(8)),
  );
});

describe("the callee's world", () => {
  const TERMS = `${NAT} tm : type. of : tm -> nat -> type. b : of X N -> type. a : type.
    %block typed : some {N:nat} block {x:tm} {d:of x N}.
    %block zero : block {x:tm} {d:of x z}.
    %block bare : block {x:tm}.
    %block twice : block {x:tm} {d:of x z} {junk:void} {y:tm} {e:of y (s z)}.`;
  const calling = (outer, inner) =>
    handmade(`${TERMS} c : a <- b D.`, assumed('b', '---', { world: inner }), byClause('', [0], { world: outer }));
  const under = (inner, locals) =>
    handmade(
      `${NAT} tm : type. of : tm -> tm -> type. b : type. a : type. unit : tm.
       %block typed : some {T:tm} block {x:tm} {d:of x T}. %block bare : block {x:tm}. c : a <- ${locals} b.`,
      assumed('b', '', { world: inner }),
      byClause('', [0]),
    );
  const [world, locals] = ['the world does not fit', 'the local hypotheses do not fit'];

  twins('has a block as general as each of the caller', world, (ok) =>
    ok ? calling(['zero'], ['typed']) : calling(['typed'], ['zero']),
  );
  twins('has whole instances', world, (ok) => calling(['typed', ok ? 'zero' : 'bare'], ['typed']));
  twins('may take one block for several, and drops what cannot occur', world, (ok) =>
    calling(['twice'], [ok ? 'typed' : 'zero']),
  );
  twins('has the local hypotheses', locals, (ok) => under(ok ? ['bare'] : [], '{x:tm}'));
  twins('has them in whole instances', locals, (ok) => under(['typed'], `{x:tm} of x unit -> ${ok ? '' : '{y:tm}'}`));
  twins('is tried block by block', locals, (ok) => under(ok ? ['bare', 'typed'] : ['bare'], '{x:tm} {y:tm} of y x ->'));
  const TYPES = `${NAT} all : (nat -> nat) -> nat. of : nat -> type. b : type. k : of z -> b.`;
  const INSTANCE = '%block i : some {F:nat -> nat} {N:nat} block {d:of (all F)} {e:of (F N)}.';
  const instance = (hypotheses) =>
    handmade(
      `${TYPES} ${INSTANCE} a : (nat -> nat) -> type. c : a F <- (${hypotheses} b).`,
      assumed('b', '', { world: ['i'] }),
      byClause('+', [0]),
    );
  twins('has a some-value below a slot', locals, (ok) => instance(`of (all F) -> of (${ok ? 'F' : 's'} z) ->`));
  twins('has one below a some-variable of the caller', world, (ok) =>
    handmade(
      `${TYPES} ${INSTANCE} %block o : some {G:nat -> nat} block {d:of (all G)} {e:of (${ok ? 'G' : 's'} z)}.
       a : type. c : a <- b.`,
      assumed('b', '', { world: ['i'] }),
      byClause('', [0], { world: ['o'] }),
    ),
  );
  twins('has one value for it', locals, (ok) =>
    instance(`of (all [x] s x) -> of (s z) -> of (all [x] F (F x)) -> of (F (${ok ? 'F' : 's'} z)) ->`),
  );
  twins('has no value that only a choice would give', locals, (ok) =>
    handmade(
      `${TYPES} %block i : some {F:nat -> nat} block {d:of (${ok ? 'all F' : 'F z'})} {e:of (F (s z))}.
       a : type. c : a <- (of (all s) -> of (s (s z)) -> b).`,
      assumed('b', '', { world: ['i'] }),
      byClause('', [0]),
    ),
  );
  const discarding = (declarations) =>
    handmade(
      `${NAT} ${declarations} at : (t -> nat) -> nat -> type. b : type.
       %block i : some {F:t -> nat} {T:t} block {d:at F (F T)}. a : type. c : a <- (at ([x] z) z -> b).`,
      assumed('b', '', { world: ['i'] }),
      byClause('', [0]),
    );
  for (const [what, inhabited, empty] of [
    ['a constructor', 'k : t.', ''],
    ['every argument', 'j : void -> t. k : nat -> nat -> t.', 'k : nat -> void -> t.'],
    ['an end', 'k : t -> t. j : t.', 'k : t -> t.'],
    ['a variable of its own family', 'k : (void -> nat -> void) -> t.', 'k : (nat -> void) -> t.'],
    ['a variable that needs no argument', 'k : (t -> t) -> t.', 'k : ((void -> t) -> t) -> t.'],
    ['no index', 'is : nat -> type. k : nat -> t.', 'is : nat -> type. i0 : is z. k : is (s z) -> t.'],
  ]) {
    twins(`has a value with ${what} for a some-variable that is discarded`, locals, (ok) =>
      discarding(`t : type. ${ok ? inhabited : empty}`),
    );
  }
  twins('has some-values that precede their entries', locals, (ok) =>
    under(['typed'], `{x:tm} of x unit -> {y:tm} of y ${ok ? 'x' : 'y'} ->`),
  );
});

describe('a recursive call', () => {
  const grows = 'the measure does not decrease';
  const unary = (text, type, from, to, fields = {}) =>
    handmade(
      `${text} a : (${type}) -> type. all : a X. c : a (${from}) <- ${to}.`,
      besides('+', [0], { measure: 0, ...fields }),
    );
  const binary = (measure, from, to) =>
    handmade(`${NAT} a : nat -> nat -> type. all : a M N. c : a ${from} <- a ${to}.`, besides('++', [0], { measure }));
  const TM = 'tm : type. lam : (tm -> tm) -> tm. wrap : tm -> tm. %block v : block {x:tm}.';

  twins('is on a proper subterm', grows, (ok) => unary(NAT, 'nat', 's N', `a ${ok ? 'N' : '(s N)'}`));
  twins('needs a measure', grows, (ok) => unary(NAT, 'nat', 's N', 'a N', { measure: ok ? 0 : lexicographic() }));
  twins('may open a binder with a parameter, and with no term of its own family', grows, (ok) =>
    unary(TM, 'tm', 'lam F', `{x:tm} a (F ${ok ? 'x' : '(wrap x)'})`, { world: ['v'] }),
  );
  twins('may open a binder with any term of a strictly lower family', grows, (ok) =>
    unary(
      `val : type. tm : type. nil : val. bind : (val -> tm) -> tm. ${ok ? '' : 'thunk : tm -> val.'}`,
      'tm',
      'bind F',
      'a (F nil)',
    ),
  );
  twins('may not put a term of another family for a wildcard', grows, (ok) =>
    unary(
      'val : type. tm : type. nil : val. bind : (val -> val) -> tm -> tm.',
      'tm',
      'bind ([x] x) T',
      `a ${ok ? 'T' : '(bind ([x] x) T)'}`,
    ),
  );
  twins('compares functions by their bodies', grows, (ok) => {
    const [one, two] = ['[x] wrap x', '[x] wrap (wrap x)'];
    return unary(TM, 'tm -> tm', ok ? two : one, `a (${ok ? one : two})`);
  });
  twins('does not look into the arguments of a slot', grows, (ok) =>
    handmade(
      `${NAT} a : nat -> (nat -> nat) -> nat -> type. all : a M F N. c : a (${ok ? 's' : 'F'} N) F N <- a N F N.`,
      besides('+++', [0], { measure: 0 }),
    ),
  );
  twins('keeps the earlier parts of a lexicographic measure', grows, (ok) =>
    binary(lexicographic(0, 1), 'M (s N)', `${ok ? 'M' : '(s M)'} N`),
  );
  twins('may raise a later part of a lexicographic measure, but no part of a simultaneous one', grows, (ok) =>
    binary((ok ? lexicographic : simultaneous)(0, 1), '(s M) N', 'M (s N)'),
  );
  twins('lowers one part of a simultaneous measure', grows, (ok) =>
    binary(simultaneous(0, 1), 'M (s N)', `M ${ok ? 'N' : '(s N)'}`),
  );

  const mutual = (argument, arrange, measure = 0) => {
    const text = `${NAT} a : nat -> type. b : nat -> type. any : b N. c : a N <- b ${argument}.`;
    const b = total('b', '+', { measure, clauses: [clause('any')], tree: jump(0) });
    return handmade(
      text,
      arrange(b, (callee) => byClause('+', [callee], { measure: 0 })),
    );
  };
  const calleeFirst = (b, a) => [b, a(0)];

  twins('keeps the measure only towards an earlier theorem of the group', grows, (ok) =>
    mutual('N', ok ? calleeFirst : (b, a) => [a(1), b]),
  );
  twins('needs no measure towards an assumption of the group', grows, (ok) =>
    mutual('(s N)', (b, a) => [ok ? assumed('b', '+') : b, a(0)]),
  );
  twins('never raises the measure', grows, (ok) => mutual(ok ? 'N' : '(s N)', calleeFirst));
  twins('compares measures of one shape', grows, (ok) => mutual('N', calleeFirst, ok ? 0 : lexicographic()));
});

describe('a reduction', () => {
  const [grows, fails] = ['the measure does not decrease', 'a reduction does not hold'];
  const TEXT = `${NAT} pair : nat -> nat -> nat. f : nat -> nat -> type.`;
  const fact = (relation) => assumed('f', '+-', { reduces: [[1, relation, 0]] });
  const looping = (relation, body, calls) =>
    handmade(`${TEXT} a : nat -> type. all : a N. c : ${body}.`, fact(relation), besides('+', calls, { measure: 0 }));
  const claiming = (relation, claim, body, calls = [0]) =>
    handmade(
      `${TEXT} a : nat -> nat -> type. c : ${body}.`,
      fact(relation),
      total('a', '+-', {
        reduces: [[1, claim, 0]],
        clauses: [clause('c', ...calls)],
        tree: jump(0),
      }),
    );

  twins('holds of the witness', fails, (ok) => claiming('<', ok ? '<=' : '<', 'a N N', []));
  twins('is strict only by a strict fact', fails, (ok) => claiming(ok ? '<' : '<=', '<', 'a N M <- f N M'));
  twins('is an equality only by equalities', fails, (ok) => claiming(ok ? '=' : '<=', '=', 'a N M <- f N M'));
  twins('is an equality only of equal terms', fails, (ok) => claiming('=', '=', `a N ${ok ? 'M' : '(s M)'} <- f N M`));
  twins('of an earlier call justifies a later one', grows, (ok) =>
    ok
      ? looping('<', 'a N <- f N M <- a M', [0, 1])
      : handmade(
          `${TEXT} a : nat -> nat -> type. less : nat -> nat -> type. all : a N M. c : a N M <- a M M <- less M N.`,
          assumed('less', '++', { reduces: [[0, '<', 1]] }),
          besides('++', [1, 0], { measure: 0 }),
        ),
  );
  twins('that unification cannot solve still compares its two sides', grows, (ok) =>
    handmade(
      `${NAT} is : nat -> nat -> type. a : nat -> (nat -> nat) -> type. all : a N F.
       c : a N F <- is N (${ok ? 's' : ''} (F N)) <- a (F N) F.`,
      assumed('is', '++', { reduces: [[0, '=', 1]] }),
      besides('++', [0, 1], { measure: 0 }),
    ),
  );
  twins('chains with others', grows, (ok) =>
    looping('<=', `a ${ok ? '(s N)' : 'N'} <- f N M <- f M K <- a K`, [0, 0, 1]),
  );
  twins('that is strict bounds a term by the arguments of a constructor', grows, (ok) =>
    looping(ok ? '<' : '<=', 'a (s N) <- f (pair N N) M <- a M', [0, 1]),
  );
  twins('that is strict leaves open which argument it is', grows, (ok) =>
    looping('<', `a (s N) <- f (pair N ${ok ? 'N' : '(s N)'}) M <- a M`, [0, 1]),
  );
  twins('under a local variable says nothing of other terms in its place', grows, (ok) =>
    handmade(
      `${TEXT} lam : (nat -> nat) -> nat. %block v : block {x:nat}. a : nat -> type. all : a N.
       c : a (lam F) <- ({x:nat} f (F x) (G x)) <- {y:nat} a (G ${ok ? 'y' : '(s y)'}).`,
      { ...fact('<='), world: ['v'] },
      besides('+', [0, 1], { measure: 0, world: ['v'] }),
    ),
  );
  twins('about a simultaneous tuple bounds each part, unlike a lexicographic one', grows, (ok) => {
    const tuple = ok ? simultaneous : lexicographic;
    return handmade(
      `${NAT} g : nat -> nat -> nat -> nat -> type. a : nat -> type. all : a N. c : a (s N) <- g N N A B <- a B.`,
      assumed('g', '++--', { reduces: [[tuple(2, 3), '<', tuple(0, 1)]] }),
      besides('+', [0, 1], { measure: 0 }),
    );
  });
});
