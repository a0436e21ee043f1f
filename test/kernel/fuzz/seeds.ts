/** Where the fuzzer starts. All share their first constants, so that a part of one means something in another. */
import {
  assumed,
  clause,
  edited,
  equal,
  handmade,
  jump,
  lexicographic,
  proceed,
  refuting,
  simultaneous,
  split,
  total,
  unique,
  uniqueness,
} from '../handmade.js';

const SHARED = `void : type. goal : void -> type. nat : type. z : nat. s : nat -> nat. w : type.
  tm : type. bind : (nat -> tm) -> tm. eq : nat -> nat -> type. refl : eq N N.`;
const W = 5;

const certificate = (text, ...groups) => handmade(`${SHARED} ${text}`, ...groups);
const byClause = (family, modes, name, calls, fields = {}) =>
  total(family, modes, { clauses: [clause(name, ...calls)], tree: jump(0), ...fields });

/** Proves `void` from `premises`, by `calls`, or else by the last of the lemmas. */
function voidFrom(text, premises, lemmas, calls = [lemmas.flat().length - 1]) {
  return certificate(`${text} goal/i : goal V <- ${premises}.`, ...lemmas, byClause('goal', '-', 'goal/i', calls));
}

/** The lemma `a` says that the last of its `inputs` has no term. */
function fromNoCase(text, premise, inputs, fields = {}) {
  return voidFrom(text, premise, [total('a', `${'+'.repeat(inputs)}-`, { tree: split(inputs - 1), ...fields })]);
}

const ON_NAT = 'a : nat -> void -> type.';
const ON_TWO = 'a : nat -> nat -> void -> type.';
const ON_W = 'a : w -> void -> type. %block b : block {x:w}.';
const DOWN = `${ON_NAT} c : a (s N) V <- a N V.`;
const SAME = 'a : void -> void -> type. c : a V V.';
const TWO_VALUES = 'r : nat -> type. r0 : r z. r1 : r (s z). a : r z -> r (s z) -> void -> type.';
const GET = 'get : {N:nat} eq N z -> type. get/i : get z refl. a : {N:nat} eq (s N) z -> void -> type.';

const throughCopy = (relation) =>
  voidFrom(`f : nat -> nat -> type. f/i : f N N. ${ON_NAT} c : a N V <- f N M <- a M V.`, 'a z V', [
    byClause('f', '+-', 'f/i', [], { reduces: [[1, relation, 0]] }),
    byClause('a', '+-', 'c', [0, 1], { measure: 0 }),
  ]);
const throughPair = (left, relation, right) =>
  voidFrom('f : nat -> nat -> type. f/i : f N (s N). a : void -> type. c : a V <- f z M <- a V.', 'a V', [
    byClause('f', '+-', 'f/i', [], { reduces: [[left, relation, right]] }),
    byClause('a', '-', 'c', [0, 1]),
  ]);
const throughOutput = (tree) =>
  voidFrom(
    GET,
    'get (s N) D <- a N D V',
    [byClause('get', '--', 'get/i', []), total('a', '++-', { tree: split(1) })],
    [{ theorem: 0, tree }, 1],
  );
const throughUniqueness = (tree) =>
  voidFrom(TWO_VALUES, 'a r0 r1 V', [uniqueness('r', '1', { tree }), total('a', '++-', { tree: unique(0, 0, 1) })]);

const CIRCULAR = `pad : type. co : cotype. next : co -> pad. cs : pad -> co. cc : co -> co. om : co = cc om.
  om2 : co = cc (cc om2). ring : co = cs (next ring). ceq : co -> co -> type. crefl : ceq C C.`;
/** `term : family` is circular, and `a` recurses down it for ever. */
const downCircle = (text, family, term, pattern, tree) =>
  voidFrom(`${text} a : ${family} -> void -> type. c : a (${pattern}) V <- a X V.`, `a ${term} V`, [
    byClause('a', '+-', 'c', [0], { measure: 0, tree }),
  ]);
const byDefinition = (text) => certificate(`${text} c : goal r.`, byClause('goal', '-', 'c', []));

/** Each claims an empty type, and is listed under what the kernel says of its one wrong step. */
export const NEAR_MISSES = {
  'the measure does not decrease': [
    voidFrom('', 'goal V', [], [0]),
    voidFrom(`${ON_NAT} c : a N V <- a N V.`, 'a z V', [byClause('a', '+-', 'c', [0], { measure: 0 })]),
    voidFrom(`${ON_TWO} c : a M N V <- a N M V.`, 'a z z V', [
      byClause('a', '++-', 'c', [0], { measure: simultaneous(0, 1) }),
    ]),
    voidFrom(`${ON_TWO} c : a (s M) N V <- a M (s N) V. d : a z N V <- a (s N) z V.`, 'a z z V', [
      total('a', '++-', {
        measure: lexicographic(0, 1),
        clauses: [clause('c', 0), clause('d', 0)],
        tree: split(0, { s: jump(0), z: jump(1) }),
      }),
    ]),
    voidFrom(`${ON_NAT} b : nat -> void -> type. c : a N V <- b N V. d : b N V <- a N V.`, 'b z V', [
      [byClause('a', '+-', 'c', [1], { measure: 0 }), byClause('b', '+-', 'd', [0], { measure: 0 })],
    ]),
    voidFrom(`abs : (w -> w) -> w. ${ON_W} c : a (abs F) V <- a (F (abs F)) V.`, 'a (abs [x] x) V', [
      byClause('a', '+-', 'c', [0], { measure: 0, tree: split(0, { abs: jump(0) }) }),
    ]),
    voidFrom(
      `v : type. let : (v -> w) -> w. force : v -> w. thunk : w -> v. ${ON_W}
       c : a (let F) V <- a (F (thunk (let F))) V. d : a (force (thunk T)) V <- a T V.`,
      'a (let force) V',
      [
        total('a', '+-', {
          measure: lexicographic(0),
          clauses: [clause('c', 0), clause('d', 0)],
          tree: split(0, { let: jump(0), force: split(2, { thunk: jump(1) }) }),
        }),
      ],
    ),
    downCircle('co : cotype. cc : co -> co. om : co = cc om.', 'co', 'om', 'cc X', split(0, { cc: jump(0) })),
    downCircle(
      'co : cotype. in : w -> co. out : co -> w. r : w = out (in r).',
      'w',
      'r',
      'out (in X)',
      split(0, { out: split(2, { in: jump(0) }) }),
    ),
    throughCopy('<='),
    throughCopy('='),
    throughPair(lexicographic(0, 1), '<', lexicographic(1, 0)),
  ],
  'a reduction does not hold': [
    throughCopy('<'),
    throughPair(0, '=', lexicographic(0)),
    throughPair(simultaneous(), '<', simultaneous()),
  ],
  'the measure must consist of inputs': [voidFrom(DOWN, 'a N V', [byClause('a', '--', 'c', [0], { measure: 0 })])],
  'used before it is proved': [voidFrom('a : void -> type. c : a V <- goal V.', 'a V', [byClause('a', '-', 'c', [1])])],
  'lacks constant': [
    voidFrom(DOWN, 'a z V', [byClause('a', '+-', 'c', [0], { measure: 0, tree: split(0, { s: jump(0) }) })]),
    fromNoCase('a : {M:nat} {N:nat} eq N (s M) -> void -> type.', 'a z (s z) refl V', 3),
    fromNoCase('is : (nat -> nat) -> type. i : is s. a : is ([x] s x) -> void -> type.', 'a i V', 1),
    fromNoCase(
      'flat : (nat -> nat) -> type. i : flat [x] N. a : {F:nat -> nat} flat ([x] s (F x)) -> void -> type.',
      'a ([x] z) i V',
      2,
    ),
    throughOutput(split(5, { s: proceed })),
    fromNoCase(`${CIRCULAR} e : ceq om om2 = crefl om. a : ceq om om2 -> void -> type.`, 'a e V', 1),
    fromNoCase(`${CIRCULAR} e : ceq om (cc om) = crefl om. a : {C:co} ceq C (cc C) -> void -> type.`, 'a om e V', 2),
    fromNoCase('a : {F:nat -> nat} {N:nat} eq N (F N) -> void -> type.', 'a ([x] x) z refl V', 3),
    fromNoCase(
      `heq : ((nat -> nat) -> nat) -> ((nat -> nat) -> nat) -> type. i : heq H H.
       a : {X:(nat -> nat) -> nat} heq X ([f] f (X [y] z)) -> void -> type.`,
      'a ([f] f z) i V',
      2,
    ),
  ],
  'is not guarded': [byDefinition('n : void -> void. r : void = n r.')],
  'cannot start with a recursion constant': [byDefinition('r : void = r.')],
  'lacks local variable': [fromNoCase('a : (w -> w) -> void -> type.', 'a ([x] x) V', 1)],
  'lacks entry': [
    fromNoCase(ON_W, '{x:w} a x V', 1, { world: ['b'] }),
    fromNoCase(
      `red : w -> type. blue : w -> type. a : {X:w} red X -> blue X -> void -> type.
       %block b : block {x:w} {r:red x} {u:blue x}.`,
      '{x:w} {r:red x} {u:blue x} a x r u V',
      3,
      { world: ['b'], tree: split(1, { 'b.r': split(2) }) },
    ),
  ],
  'cannot be split': [
    edited(certificate(ON_W, total('a', '+-', { tree: split(0) })), ({ constants }) => (constants[W].open = true)),
  ],
  'there is no variable': [
    certificate('', total('goal', '-', { tree: split(0) })),
    fromNoCase('a : w -> void -> type. %block b : some {V:void} block {x:w}.', '{x:w} a x V', 1, {
      world: ['b'],
      tree: split(0, { 'b.x': split(2) }),
    }),
  ],
  'the local hypotheses do not fit': [
    fromNoCase(ON_W, '{x:w} a x V', 1),
    fromNoCase(
      'next : w -> w -> type. a : {X:w} next X X -> void -> type. %block b : some {Y:w} block {x:w} {n:next x Y}.',
      '{x:w} {n:next x x} a x n V',
      2,
      { world: ['b'] },
    ),
  ],
  'the world does not fit': [
    voidFrom(`${ON_W} m : w -> void -> type. c : m X V <- a X V.`, '{x:w} m x V', [
      total('a', '+-', { tree: split(0) }),
      byClause('m', '+-', 'c', [0], { world: ['b'] }),
    ]),
  ],
  'not an instance of sub-proof': [
    voidFrom(DOWN, 'a z V', [byClause('a', '+-', 'c', [0], { measure: 0 })]),
    certificate('%block b : block {v:void} {c:goal v}.', byClause('goal', '-', 'b.c', [], { world: ['b'] })),
  ],
  'not an instance of the patterns': [
    voidFrom(`${SAME} %block b : block {v:void}.`, '{v:void} a v V', [byClause('a', '+-', 'c', [], { world: ['b'] })]),
    throughOutput(proceed),
  ],
  'the witness mentions a slot': [certificate('c : goal V.', byClause('goal', '-', 'c', []))],
  'an input of a call mentions a slot': [voidFrom(SAME, 'a U V', [byClause('a', '+-', 'c', [])])],
  'the type of a known slot': [
    certificate(
      'is : void -> type. a : nat -> void -> type. c : {V:void} {F:is V -> nat} {D:is V} a (F D) V.',
      byClause('a', '+-', 'c', []),
    ),
  ],
  'a term has the wrong type': [
    edited(certificate('a : type. c : a.', byClause('a', '', 'c', [])), ({ constants }) => {
      constants.at(-1).type = constants.find(({ name }) => name === 'z').type;
    }),
  ],
  'the unique outputs are not equal': [throughUniqueness(equal)],
  'no smaller derivation': [throughUniqueness(unique(0, 2, 3, equal))],
  'different inputs': [
    voidFrom('a : eq z z -> eq (s z) (s z) -> void -> type.', 'a refl refl V', [
      uniqueness('eq', '+1', { tree: split(4, { refl: split(5, { refl: equal }) }) }),
      total('a', '++-', { tree: unique(0, 0, 1) }),
    ]),
  ],
};

const NO_VOID = 'no : void -> void -> type.';
const noVoid = total('no', '+-', { tree: split(0) });
const disproof = (text, lemma, fields) =>
  refuting(certificate(text, lemma), { family: 'a', first: 'no', witness: 'identity', ...fields });

/** Against the claim that each `w` gives a `void`. It is true unless `block` can bring a `w` into the context. */
function atParameter(block, fields) {
  const text = `a : w -> void -> type. %block b : ${block}. x : w. ${NO_VOID}`;
  return disproof(text, noVoid, { modes: '+-', world: ['b'], first: 'x', context: [['b']], inputs: ['x'], ...fields });
}

/** Against the claim that there is a `nat`. */
const byLemma = (text, lemma) => disproof(`a : nat -> type. ${text}`, lemma, { modes: '-' });
const NO_NAT = 'no : nat -> void -> type.';

/** Each refutes a true claim, and is listed under what the kernel says of its one wrong step. */
export const NEAR_DISPROOFS = {
  'a constant is used before its declaration': [
    atParameter('block {n:nat}', { context: [] }),
    atParameter('some {Y:w} block {x:w}', { context: [['b', 'x']] }),
  ],
  'not in the world': [atParameter('block {x:w}', { world: [] })],
  "does not have its entry's type": [atParameter('block {n:nat}', {})],
  'must have one value': [atParameter('some {V:void} block {x:w}', {})],
  'an input is missing': [atParameter('block {n:nat}', { context: [], inputs: [] })],
  'a term has the wrong type': [
    atParameter('some {V:void} block {x:w}', { context: [['b', 'z']] }),
    atParameter('block {n:nat}', { context: [], inputs: ['z'] }),
    byLemma(NO_VOID, noVoid),
    disproof('a : type. no : a -> void -> type.', noVoid, { modes: '', witness: 'z' }),
  ],
  'one input and one output': [
    byLemma(NO_NAT, total('no', '++', { tree: split(1) })),
    byLemma(NO_NAT, uniqueness('no', '+-', { tree: equal })),
  ],
  'an empty family': [
    byLemma('no : nat -> nat -> type. c : no N N.', byClause('no', '+-', 'c', [])),
    byLemma('no : nat -> (void -> void) -> type. c : no N [v] v.', byClause('no', '+-', 'c', [])),
  ],
  'it has an assumption': [byLemma(NO_NAT, assumed('no', '+-'))],
  'lacks constant': [
    byLemma(
      `${NO_NAT} c : no (s N) V <- no N V.`,
      byClause('no', '+-', 'c', [0], { measure: 0, tree: split(0, { s: jump(0) }) }),
    ),
  ],
  'the measure does not decrease': [
    byLemma(`${NO_NAT} c : no N V <- no N V.`, byClause('no', '+-', 'c', [0], { measure: 0 })),
  ],
};

/** Right certificates, to take parts from. */
export const DONORS = [
  certificate(
    'dbl : nat -> nat -> type. dz : dbl z z. ds : {N:nat} {M:nat} dbl N M -> dbl (s N) (s (s M)).',
    total('dbl', '+-', {
      measure: 0,
      clauses: [clause('dz'), clause('ds', 0)],
      tree: split(0, { z: jump(0), s: jump(1) }),
    }),
    uniqueness('dbl', '+1', {
      tree: split(4, { dz: split(5, { dz: equal }), ds: split(5, { ds: unique(1, 8, 11, equal) }) }),
    }),
  ),
  certificate(
    `abs : (w -> w) -> w. size : w -> nat -> type. %block b : some {N:nat} block {x:w} {d:size x N}.
     c : size (abs F) (s N) <- {x:w} size x z -> size (F x) N.`,
    total('size', '+-', {
      world: ['b'],
      measure: lexicographic(0),
      clauses: [clause('c', 0), clause('b.d')],
      tree: split(0, { abs: jump(0), 'b.x': jump(1, 0) }),
    }),
  ),
  certificate(
    'a : tm -> type. c : a (bind F) <- a (F (s z)).',
    byClause('a', '+', 'c', [0], { measure: simultaneous(0), tree: split(0, { bind: jump(0) }) }),
  ),
  certificate(
    'a : (nat -> nat) -> type. c : a F.',
    byClause('a', '+', 'c', [], { tree: split(0, { z: jump(0), s: jump(0), '#0': jump(0) }) }),
  ),
  certificate(
    'f : nat -> nat -> type. f/i : f N N. a : nat -> nat -> type. c : a N M <- f N M.',
    assumed('f', '+-', { reduces: [[simultaneous(1, 1), '<=', simultaneous(0, 0)]] }),
    byClause('a', '+-', 'c', [{ theorem: 0, tree: split(4, { z: proceed, s: proceed }) }], { reduces: [[1, '<=', 0]] }),
  ),
  certificate(`${CIRCULAR} a : ceq om ring -> void -> type.`, total('a', '+-', { tree: split(0) })),
  atParameter('some {N:nat} block {x:w}', { context: [['b', 'z']] }),
];
