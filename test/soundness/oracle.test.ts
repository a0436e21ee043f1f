import { expect, test } from 'vitest';
import { parse } from './notation.js';
import { Oracle } from './oracle.js';
import { Signature } from './signature.js';
import { open } from './terms.js';

const DATA = `
  void : type. endless : type. more : endless -> endless.
  nat : type. z : nat. s : nat -> nat.
  le : nat -> nat -> type. le/z : {N:nat} le z N. le/s : {M:nat} {N:nat} le M N -> le (s M) (s N).
  tm : type. lam : (tm -> tm) -> tm. app : tm -> tm -> tm.
  ord : type. least : ord. limit : (nat -> ord) -> ord.
`;

/** The claim is about `r`, whose first argument is its only input. `entries` are those of the world's only block. */
function truthOf(program, { entries = undefined, proved = [], ...claim } = {}) {
  const signature = new Signature();
  for (const line of `${DATA} ${program}`.split('.').slice(0, -1)) {
    const [name, type, body] = line.trim().split(/ [:=] /);
    const isCoinductive = type.endsWith('cotype');
    signature.add({ name, type: parse(type.replace('cotype', 'type')), isCoinductive, body: body && parse(body) });
  }
  const [input, ...outputs] = open(signature.typeOf('r')).variables;
  const world = entries ? [{ name: 'b', some: [], entries: open(parse(`${entries} type`)).variables }] : [];
  const relation = { name: 'r', inputs: [input], outputs, world, measure: [], features: new Set() };
  return new Oracle(signature, new Set(proved)).test({ kind: 'total', relation, ...claim }).truth;
}

const DOUBLE = 'r : nat -> nat -> type. a : r z z. b : {M:nat} {N:nat} r M N -> r (s M) (s (s N)).';
const PREDECESSOR = 'r : nat -> nat -> type. a : r z z. b : {N:nat} r (s N) N.';
const COPY = `r : tm -> tm -> type.
  a : {F:tm -> tm} {G:tm -> tm} ({x:tm} r x x -> r (F x) (G x)) -> r (lam F) (lam G).
  b : {A:tm} {B:tm} {C:tm} {D:tm} r A C -> r B D -> r (app A B) (app C D).`;
const INSTANCE = 'r : ord -> ord -> type. a : r least least. b : {F:nat -> ord} r (limit F) (F z).';

const CONAT = 'conat : cotype. cz : conat. cs : conat -> conat. eq : conat -> conat -> type. refl : {N:conat} eq N N.';
const OMEGA = `${CONAT} omega : conat = cs omega. omega2 : conat = cs (cs omega2).`;
const COUNT = 'r : conat -> nat -> type. a : r cz z. b : {C:conat} {N:nat} r C N -> r (cs C) (s N).';
const FIXED_POINT = 'r : nat -> conat -> type. a : {N:nat} {C:conat} eq C (cs C) -> r N C.';
const cycle = (families) => `${families} pq : q -> p. qp : p -> q. r : nat -> type. a : {N:nat} p -> r N.`;

const plug = (from, to, value) =>
  `box : nat -> tm. r : (${from} -> ${to}) -> ${to} -> type. a : {F:${from} -> ${to}} r F (F ${value}).`;

const reduces = (relation, upToInstances = false) => ({
  kind: 'reduces',
  reduction: { smaller: [1], relation, larger: [0], isLexicographic: false, upToInstances },
});
const UNIQUE = { kind: 'unique', outputs: [1] };

test.each([
  ['a recursion', 'held', DOUBLE],
  ['a missing case', 'false', 'r : nat -> type. a : r z. b : r (s z).'],
  ['an empty input', 'vacuous', 'r : endless -> type.'],
  ['a loop', 'false', 'r : nat -> nat -> type. a : {M:nat} {N:nat} r M N -> r M N.'],
  [
    'a loop with a way out',
    'held',
    'r : nat -> nat -> type. a : {M:nat} {N:nat} r M N -> r M (s N). b : {M:nat} r M z.',
  ],
  [
    'an answer that needs a repeated goal',
    'undecided',
    `q : nat -> type. a : {N:nat} q N -> q (s N). b : q z.
    two : nat -> type. c : two (s (s z)). r : nat -> type. d : {M:nat} {N:nat} two N -> q N -> r M.`,
  ],
  ['an argument that grows', 'undecided', 'r : nat -> type. a : {N:nat} r (s N) -> r N.'],
  [
    'an argument that grows faster than exponentially',
    'undecided',
    `r : nat -> type. q : (tm -> tm) -> type. a : {N:nat} q ([x] app x x) -> r N.
    b : {F:tm -> tm} q ([x] F (F x)) -> q ([x] F x).`,
  ],
  [
    'an argument whose depth doubles',
    'undecided',
    `r : nat -> type. q : (nat -> nat) -> type. a : {N:nat} q ([x] s (s (s (s (s (s (s (s x)))))))) -> r N.
    b : {F:nat -> nat} q ([x] F (F x)) -> q ([x] F x).`,
  ],
  ['a variable of an empty type', 'false', 'r : nat -> type. a : {V:void} {F:void -> nat} r (F V).'],
  [
    'a variable of a type that is not empty',
    'held',
    'unit : type. it : unit. r : unit -> type. a : {V:ord} {F:ord -> unit} r (F V).',
  ],
  ['binders', 'held', COPY],
  ['a parameter with its clause', 'held', COPY, { entries: '{x:tm} {u:r x x}' }],
  ['a parameter without it', 'false', COPY, { entries: '{x:tm}' }],
  [
    'a bound variable that escapes',
    'false',
    'r : tm -> tm -> type. a : {M:tm} r (lam ([x] M)) M. b : {M:tm} {N:tm} r (app M N) M.',
  ],
  ['a true statement of %prove', 'held', 'r : {N:nat} le z N -> type.', { kind: 'prove', proved: ['r'] }],
  ['a false one', 'false', 'r : {N:nat} le N z -> type.', { kind: 'prove', proved: ['r'] }],
  ['a proved family as a lemma', 'held', 'q : type. r : nat -> type. a : {N:nat} q -> r N.', { proved: ['q'] }],
  ['a proved family as data', 'false', 'q : type. r : nat -> q -> type.', { kind: 'prove', proved: ['q', 'r'] }],
  ['an output that is no larger', 'held', PREDECESSOR, reduces('<=')],
  ['an output that is not always smaller', 'false', PREDECESSOR, reduces('<')],
  ['an output that is larger', 'false', DOUBLE, reduces('<=')],
  ['an instance of a function', 'held', INSTANCE, reduces('<=')],
  ['an instance beside its function', 'false', plug('nat', 'tm', '(s z)'), reduces('<=')],
  ['the same up to instances', 'held', plug('nat', 'tm', '(s z)'), reduces('<=', true)],
  ['an instance by a term of its own family', 'false', plug('nat', 'nat', '(s z)'), reduces('<=', true)],
  ['a circular input', 'false', `${OMEGA} ${COUNT}`],
  ['a circular output', 'held', `${OMEGA} ${FIXED_POINT}`],
  ['a circular output that nothing defines', 'undecided', `${CONAT} ${FIXED_POINT}`],
  ['a circular derivation', 'held', cycle('p : type. q : cotype.')],
  ['one that is not guarded', 'false', cycle('q : cotype. p : type.')],
  ['two names for one output', 'held', `${OMEGA} r : nat -> conat -> type. a : r z omega. b : r z omega2.`, UNIQUE],
  ['a term inside itself', 'false', `${OMEGA} r : conat -> conat -> type. a : {C:conat} r (cs C) C.`, reduces('<')],
  ['one output', 'held', DOUBLE, UNIQUE],
  ['two outputs', 'false', `${DOUBLE} c : r (s z) z.`, UNIQUE],
])('%s: %s', (_, truth, program, claim = undefined) => {
  expect(truthOf(program, claim)).toBe(truth);
});
