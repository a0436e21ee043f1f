import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { certified, lineOf, loaded, NAT, table, total } from './support.js';

/** Holds only because t is empty. */
const EMPTY = (proof = total('{}', 'absurd _ _')) =>
  `%sig EMPTY = { t : type. %theorem absurd : forall {X:t} exists {V:void} true. ${proof} }.`;

const COUNT = `%sig COUNT = {
  n : type. o : n. up : n -> n.
  len : n -> nat -> type. %mode len +N -L.
  len/o : len o z. len/up : len (up N) (s L) <- len N L.
  ${total('N', 'len N _')} }.`;

const CHOICE = `%sig CHOICE = {
  t : type.
  pick : nat -> t -> type. %mode pick +N -X. ${total('{}', 'pick _ _')}
  first : t -> type. %mode first -X. first/ : first X <- pick z X. ${total('{}', 'first _')} }.`;

const SAME = `same : nat -> nat -> type. %mode same +N -M. same/ : same N N. ${total('{}', 'same _ _')}`;

const TERMS = `%sig TERMS = {
  tag : type. tm : type. lam : (tm -> tm) -> tm. con : tag -> tm.
  cp : tm -> tm -> type. %mode cp +E -F.
  cp/con : cp (con T) (con T). cp/lam : cp (lam E) (lam F) <- {x} cp x x -> cp (E x) (F x).
  %block var : block {x:tm} {c:cp x x}. %block vars = (var).
  ${total('E', 'cp E _', 'vars')} }.`;

describe('an instance cannot falsify a theorem', () => {
  table([
    [
      'by filling an empty type',
      ['coverage/missing-case'],
      `${EMPTY()} %struct e : EMPTY = { t := nat. }.`,
      { 'EMPTY..absurd': 'certified', 'e.absurd': 'failed' },
    ],
    [
      'by a target with more constructors',
      ['coverage/missing-case'],
      `${COUNT} b : type. b0 : b. b1 : b -> b. b2 : b. %struct c : COUNT = { n := b. o := b0. up := b1. }.`,
    ],
    [
      'by giving two constants one value',
      ['coverage/missing-case'],
      `%sig TWO = { t : type. a : t. b : t. eq : t -> t -> type. refl : eq X X.
         apart : eq a b -> void -> type. %mode apart +E -V. ${total('{}', 'apart _ _')} }.
       %struct two : TWO = { t := nat. a := z. b := z. }.`,
    ],
    [
      'by making a constructor the identity',
      ['termination/not-smaller'],
      `${COUNT} %struct c : COUNT = { up := [x] x. }.`,
    ],
    [
      'by a lemma of another mode',
      ['mode/input-not-ground'],
      `${CHOICE} from : void -> nat -> type. %mode from +V -N. ${total('{}', 'from _ _')}
       %struct c : CHOICE = { t := void. pick := [n] [v] from v n. }.`,
    ],
    [
      'by a lemma of another world',
      ['world/not-subsumed'],
      `%sig W = { t : type. %block b : block {x:t}. no : t -> void -> type. %mode no +X -V. ${total('{}', 'no _ _', 'b')}
         use : t -> void -> type. %mode use +X -V. use/ : use X V <- no X V. ${total('{}', 'use _ _', 'b')} }.
       none : type. absurd : none -> void -> type. %mode absurd +X -V. ${total('{}', 'absurd _ _')}
       %struct w : W = { t := none. no := absurd. }.`,
      { 'w.use': 'blocked' },
    ],
    [
      'by a lemma that loops',
      ['totality/premise-not-total'],
      `${CHOICE} loop : nat -> void -> type. %mode loop +N -V. loop/ : loop N V <- loop N V. %worlds () (loop _ _).
       %struct c : CHOICE = { t := void. pick := loop. }.`,
    ],
    [
      'by a %unique whose outputs come apart',
      ['unique/overlap'],
      `%sig U = { k : type. a : k. b : k. f : k -> nat -> type. %mode f +K -N. f/a : f a z. f/b : f b (s z).
         %worlds () (f _ _). %unique f +K -1N. }. %struct u : U = { k := nat. a := z. b := z. }.`,
    ],
    [
      'by a %reduces that stops being strict',
      ['termination/reduction'],
      `%sig R = { t : type. up : t -> t. p : t -> t -> type. %mode p +N -M. p/ : p (up N) N. %reduces M < N (p N M). }.
       %struct r : R = { up := [x] x. }.`,
    ],
    [
      'by a %covers',
      ['coverage/missing-case'],
      '%sig C = { t : type. p : t -> type. %mode p +X. %worlds () (p _). %covers p +X. }. %struct c : C = { t := nat. }.',
    ],
    [
      'by adding a constructor to a frozen family',
      ['freeze/extended'],
      `absurd : void -> nat -> type. %mode absurd +V -N. ${total('{}', 'absurd _ _')} %sig P = { t : type. it : t. }. %struct p : P = { t := void. }.`,
    ],
    ['by a later constructor', ['freeze/extended'], `${EMPTY()} %struct e : EMPTY. it : e.t.`],
    [
      'by a mapped include',
      ['coverage/missing-case'],
      `%sig T = { t : type. }.
       %sig E = { %include T %open. no : t -> void -> type. %mode no +X -V. ${total('{}', 'no _ _')} }.
       %struct n : T = { t := nat. }. %struct e : E = { %include n. }.`,
    ],
    [
      'by a second structure around it',
      ['coverage/missing-case'],
      `${EMPTY()} %sig W = { %struct e : EMPTY. }. %struct w : W = { e.t := nat. }.`,
      { 'W..e.absurd': 'certified', 'w.e.absurd': 'failed' },
    ],
    [
      'by a value that drops a variable',
      ['mode/undeclared'],
      `%sig F = { t : type. h : t -> nat. p : nat -> void -> type. %mode p +N -V. g : t -> void. p/ : {x:t} p (h x) (g x). }.
       v : void. none : type. %struct f : F = { t := none. h := [x] z. g := [x] v. }.`,
    ],
    ['by a function type', ['coverage/missing-case'], `${EMPTY()} %struct e : EMPTY = { t := nat -> nat. }.`],
    [
      'by a defined family',
      ['coverage/defined-family'],
      `${EMPTY()} number = nat. %struct e : EMPTY = { t := number. }.`,
    ],
  ]);
});

describe('hidden constants prove nothing', () => {
  const DREAM =
    'lie : void -> type. %mode lie -V. %sig DREAM = { ghost : void. lie/ : lie ghost. %worlds () (lie _). }.';
  table([
    ['though their family is frozen already', ['module/hidden-constant'], `${DREAM} %total {} (lie _).`],
    ['in a %covers', ['module/hidden-constant'], `${DREAM} %covers lie -V.`],
    ['in a %unique', ['module/hidden-constant'], `${DREAM} %unique lie -1V.`],
    ['in a %prove', ['module/hidden-constant'], `${DREAM} %theorem bad : exists {V:void} true. %prove bad.`],
    ['in another signature', ['module/hidden-constant'], `${DREAM} %sig B = { %total {} (lie _). }.`],
    ['in a %solve', ['search/no-solution'], `${DREAM} %solve v : void.`],
    [
      'as a %clause',
      ['module/hidden-constant'],
      `p : type. %mode p. %sig A = { c : p. }. %sig B = { %include A. %clause d = A..c. }. %include A. ${total('{}', 'p')}`,
    ],
    ['until they are included', [], `${DREAM} %include DREAM. %total {} (lie _).`, { lie: 'certified' }],
    ['a parameter is a constructor', ['freeze/extended'], `${SAME} %sig B = { bound : nat. }.`],
  ]);
});

describe('replay', () => {
  table([
    [
      'has blocks and unions',
      [],
      `${TERMS} %struct t : TERMS = { tag := nat. }.
      twice : t.tm -> t.tm -> type. %mode twice +E -F. - : twice E G <- t.cp E F <- t.cp F G. ${total('{}', 'twice _ _', 't.vars')}`,
      { 't.cp': 'certified', twice: 'certified' },
    ],
    [
      'translates the blocks of a mapped include',
      [],
      `%sig T = { tm : type. %block b : block {x:tm}. }.
      %sig I = { %include T %open. id : tm -> tm -> type. %mode id +E -F. - : id E E. ${total('{}', 'id _ _', 'b')} }.
      %struct t : T. %struct i : I = { %include t. }.
      k : t.tm -> type. %mode k +E. - : k E <- i.id E F. ${total('{}', 'k _', 't.b')}`,
      { k: 'certified' },
    ],
    ['captures no name', [], `${COUNT} z = s z. len : type. N = z. %struct c : COUNT.`, { 'c.len': 'certified' }],
    [
      'follows a shadowed family',
      [],
      `%sig A = { p : type. %mode p. - : p. ${total('{}', 'p')} p : type. }. %struct a : A.`,
      { 'a.p': 'certified' },
    ],
    [
      'keeps a full mode',
      [],
      `%sig A = { t : type. i : t -> type. p : i X -> type. %mode +{X:t} +{D:i X} p D. - : p D. ${total('{}', 'p _')} }. %struct a : A = { t := nat. }.`,
      { 'a.p': 'certified' },
    ],
    [
      'keeps the copied half of a mutual theorem',
      [],
      `${SAME} %sig M = { f : nat -> nat -> type. g : nat -> nat -> type. %mode (f +A -B) (g +A -B).
         f/z : f z z. f/s : f (s A) B <- g A B. g/ : g A A.
         %worlds () (f _ _) (g _ _). %total (A B) (f A _) (g B _). }.
       %struct m : M = { g := same. g/ := [a] same/. }.`,
      { 'm.f': 'certified' },
    ],
    ['has %freeze', ['freeze/extended'], '%sig A = { t : type. %freeze t. }. %struct a : A. c : a.t.'],
    [
      'has %subord',
      [],
      '%sig A = { t : type. u : type. %subord (t u). %freeze u. }. %struct a : A = { t := nat. }. k : (nat -> a.u) -> type.',
    ],
    [
      'has %deterministic',
      [],
      '%sig A = { p : type. a : p. b : p. %deterministic p. }. %struct a : A. %query 1 * a.p.',
    ],
    ['has no query', [], '%sig A = { t : type. %query 0 * t. }. %struct a : A = { t := nat. }.'],
    ['has what %solve defined', [], '%sig A = { t : type. c : t. %solve d : t. }. %struct a : A. e : a.t = a.d.'],
    [
      'does not repeat an error of the functor',
      ['type/mismatch'],
      `${COUNT.replace('len o z', 'len o o')} %struct c : COUNT.`,
    ],
  ]);

  test('a failure is at the %struct, then in the functor, then at each structure between', () => {
    const { errors, development } =
      loaded(`${NAT}%sig A = { t : type. no : t -> void -> type. %mode no +X -V. %worlds () (no _ _).
      %total {} (no _ _). }.
      %sig B = { %struct a : A. }.
      %struct b : B = { a.t := nat. }.
      c : b.a.no z V -> type.`);
    expect(errors.map(lineOf)).toEqual([5]);
    expect(errors[0].related.map(lineOf)).toEqual([3, 4]);
    expect(development.theorems.map(lineOf)).toEqual([3, 4, 5]);
  });

  test('a later error in a copy names the structure', () => {
    const { errors } = loaded(`${NAT}%sig A = { p : nat -> type. p/ : p N. }.\n%struct a : A.\n%mode a.p -N.`);
    expect([errors[0], ...errors[0].related].map(lineOf)).toEqual([2, 3]);
  });

  test('a structure that fails as a whole keeps the errors of its replays', () => {
    const text = `${NAT}${EMPTY(`${total('{}', 'absurd _ _')} u : type. c : u.`)} k : type. %freeze k. %struct e : EMPTY = { t := nat. u := k. }.`;
    expect(loaded(text).codes).toEqual(['coverage/missing-case', 'freeze/extended']);
    expect(loaded(text, { stopAtError: true }).codes).toEqual(['coverage/missing-case']);
    expect(loaded(text, { stopAtError: true }).development.signature.lookUp('e.absurd')).toBeUndefined();
  });
});

describe('requirements', () => {
  const MET = `${SAME} %struct c : CHOICE = { t := nat. pick := same. }.`;
  table([
    [
      'are met by an assignment',
      [],
      CHOICE + MET,
      { 'CHOICE..pick': 'generic', 'CHOICE..first': 'generic', 'c.first': 'certified' },
    ],
    [
      'stay generic inside another signature',
      [],
      `${CHOICE} %sig W = { %struct c : CHOICE. }.`,
      { 'W..c.pick': 'generic', 'W..c.first': 'generic' },
    ],
    [
      'must be met at the top level',
      ['coverage/missing-case'],
      `${CHOICE} %struct c : CHOICE = { t := void. }.`,
      { 'c.pick': 'failed', 'c.first': 'blocked' },
    ],
    [
      'are not met by an include',
      ['module/generic'],
      `${CHOICE} %include CHOICE %open. k : t -> type. %mode k -X. - : k X <- first X. ${total('{}', 'k _')}`,
      { k: 'failed' },
    ],
    [
      'nor by an instance that shares them',
      ['module/generic'],
      `${CHOICE} %sig U = { %include CHOICE %open. k : t -> type. %mode k -X. - : k X <- first X. ${total('{}', 'k _')} }. %include CHOICE. %struct u : U.`,
    ],
    [
      'nor by assigning a generic theorem',
      ['module/generic'],
      `${CHOICE} %include CHOICE. %struct c : CHOICE = { t := CHOICE..t. pick := CHOICE..pick. }.`,
    ],
    [
      'have no clause',
      ['coverage/missing-case'],
      `%sig A = { p : nat -> type. %mode p +N. p/ : p z. ${total('{}', 'p _')} }.`,
    ],
    [
      'are declared by the signature',
      ['coverage/missing-case'],
      `lie : void -> type. %mode lie -V. %sig A = { ${total('{}', 'lie _')} }.`,
    ],
    [
      'do not reach the prover outside',
      ['prover/no-proof'],
      `%sig A = { %theorem lie : exists {V:void} true. ${total('{}', 'lie _')} }. %theorem bad : exists {V:void} true. %prove bad.`,
    ],
    [
      'nor through an include',
      ['module/generic'],
      `%sig A = { %theorem lie : exists {V:void} true. ${total('{}', 'lie _')} }. %include A. %theorem bad : exists {V:void} true. %prove bad.`,
    ],
    [
      'cannot slip under a proof of the top level',
      ['freeze/extended'],
      `t : type. u : type. w : void -> u. %theorem no : forall {X:t} exists {U:u} true. %prove no.
       %sig A = { %theorem lie : exists {V:void} true. ${total('{}', 'lie _')} no/ : no X (w V) <- lie V. it : t. }.`,
    ],
  ]);

  test.each([
    ['no instance', CHOICE, 2],
    ['only a generic instance', `${CHOICE} %sig W = { %struct c : CHOICE. }.`, 4],
    ['a failed instance', `${CHOICE} %struct c : CHOICE = { t := void. }.`, 2],
    ['a certified instance', CHOICE + MET, 0],
    [
      'one through another signature',
      `${CHOICE} %sig W = { %struct c : CHOICE. }. ${SAME} %struct w : W = { c.t := nat. c.pick := same. }.`,
      0,
    ],
  ])('--total with %s', async (_, program, count) => {
    const { gate, certificate } = await certified(NAT + program);
    expect(gate).toEqual(Array(count).fill('module/generic'));
    if (count > 0) expect(certificate).toBeUndefined();
    else expect(certificate).not.toMatch(/assumption|CHOICE/);
  });
});

describe('%prove', () => {
  const LIST = `%sig LIST = { el : type. list : type. nil : list. cons : el -> list -> list.
    app : list -> list -> list -> type. app/nil : app nil L L. app/cons : app (cons E K) L (cons E M) <- app K L M.
    %theorem unit : forall {L:list} exists {D:app L nil L} true. %prove 5 L (unit L _).
    use : {L:list} app L nil L -> type. %mode use +L -D. use/ : use L D <- unit L D. ${total('{}', 'use _ _')} }.`;
  table([
    [
      'proves again in each instance',
      [],
      `${LIST} %struct a : LIST = { el := nat. }. %sig W = { %struct b : LIST = { el := a.list. }. }. %struct w : W.`,
      { 'LIST..unit': 'certified', 'a.unit': 'certified', 'a.use': 'certified', 'w.b.use': 'certified' },
    ],
    [
      'fails where the instance is false',
      ['prover/no-proof'],
      `${EMPTY('%prove absurd.')} %struct e : EMPTY = { t := nat. }.`,
      { 'e.absurd': 'failed' },
    ],
    [
      'seals the instance',
      ['prover/hidden-clauses'],
      `${LIST} %struct a : LIST = { el := nat. }. %solve d : a.unit a.nil D.`,
    ],
    [
      'seals what an assignment puts above it',
      ['prover/hidden-clauses'],
      `${LIST} %struct a : LIST. %sig S = { t : type. p : t -> type. }. %struct x : S = { t := a.unit a.nil a.app/nil. }.`,
    ],
    [
      'uses a requirement, and then its value',
      [],
      `%sig P = { r : nat -> type. %theorem all : forall {N:nat} exists {R:r N} true. ${total('{}', 'all _ _')}
        %theorem one : exists {R:r (s z)} true. %prove one. }.
      is : nat -> type. is/ : is N. %theorem every : forall {N:nat} exists {R:is N} true. %prove every.
      %struct p : P = { r := is. all := every. }.`,
      { 'P..one': 'generic', 'p.one': 'certified' },
    ],
    [
      'keeps its freeze provisional',
      [],
      `%sig A = { t : type. p : t -> type. p/ : p X. c : t. %theorem all : forall {X:t} exists {P:p X} true. %prove all. d : t. }. %struct a : A.`,
      { 'a.all': 'certified' },
    ],
    [
      'and is checked again after a late copy',
      ['freeze/extended'],
      `t : type. %theorem no : forall {X:t} exists {V:void} true. %prove no. %sig P = { u : type. it : u. }. %struct p : P = { u := t. }.`,
    ],
    [
      'keeps forallG',
      [],
      `%sig G = { tm : type. lam : (tm -> tm) -> tm. ok : tm -> type. ok/lam : ok (lam E) <- {x} ok x -> ok (E x).
        %theorem all : forallG (pi {x:tm} {o:ok x}) forall {E:tm} exists {O:ok E} true. %prove 5 E (all E _). }. %struct g : G.`,
      { 'g.all': 'certified' },
    ],
  ]);
});

test('a functor may name a lemma that the prover wrote', async () => {
  const { codes, gate, development } = await certified(`%sig P = { n : type. o : n. up : n -> n.
    le : n -> n -> type. le/o : le o N. le/up : le M N -> le (up M) (up N).
    either : n -> n -> type. left : le M N -> either M N. right : le N M -> either M N.
    %theorem linear : forall {M:n} {N:n} exists {D:either M N} true. %prove 3 M (linear M _ _).
    %abbrev found = linear/cases. }. %struct p : P.`);
  expect([...codes, ...gate]).toEqual([]);
  expect(development.signature.lookUp('p.found').family.name).toBe('p.linear/cases');
});

describe('unsafe declarations', () => {
  const TRUSTED = `%sig T = { t : type. w : t -> type. %mode w -X. %worlds () (w _). %trustme %total {} (w _). }.`;
  table(
    [
      [
        '%trustme makes each instance assumed',
        [],
        `${TRUSTED} %struct a : T = { t := void. }. k : void -> type. %mode k -V. - : k V <- a.w V. ${total('{}', 'k _')}`,
        { 'T..w': 'assumed', 'a.w': 'assumed', k: 'assumed' },
      ],
      [
        'even one whose check succeeds, and at any depth',
        [],
        `%sig T = { t : type. c : t. p : t -> type. %mode p +X. %worlds () (p _). %trustme %total {} (p _). }.
         %sig W = { u : type. %struct a : T. }. %struct w : W.
         %sig V = { t : type. a : t. b : t. p : t -> type. %mode p +X. - : p a. %worlds () (p _). %trustme %total {} (p _). }.
         one : type. it : one. %struct v : V = { t := one. a := it. b := it. }.`,
        { 'w.a.p': 'assumed', 'v.p': 'assumed' },
      ],
      [
        'a vacuous theorem under %trustme is assumed where it fails',
        [],
        `${EMPTY('%worlds () (absurd _ _). %trustme %total {} (absurd _ _).')} %struct e : EMPTY = { t := nat. }.`,
        { 'EMPTY..absurd': 'certified', 'e.absurd': 'assumed' },
      ],
      [
        'a trusted family that is assigned leaves no assumption',
        [],
        `${CHOICE.replace('%total', '%trustme %total')} ${SAME} %struct c : CHOICE = { t := nat. pick := same. }.`,
        { 'c.first': 'certified' },
      ],
      [
        '%assert',
        [],
        '%sig A = { %theorem lie : exists {V:void} true. %assert (lie _). }. %struct a : A.',
        { 'a.lie': 'assumed' },
      ],
      [
        '%thaw',
        [],
        `${EMPTY(`${total('{}', 'absurd _ _')} %thaw t. it : t.`)} %struct e : EMPTY.`,
        { 'e.absurd': 'assumed' },
      ],
    ],
    { unsafe: true },
  );
  table([['need --unsafe in a functor too', ['unsafe/not-allowed'], `${TRUSTED} %struct a : T.`]]);
});

test("the manual's examples have the theorems that it says", async () => {
  const examples = Array.from(
    readFileSync('docs/modules.md', 'utf8').matchAll(/```twelf\n(.*?)```/gs),
    ([, text]) => text,
  );
  const results = await Promise.all(examples.map((text) => certified(text)));
  expect(results.flatMap(({ codes, gate }) => [...codes, ...gate])).toEqual([]);
  expect(results.map(({ statuses }) => statuses)).toEqual([
    { 'LIST..append': 'certified', 'bits.append': 'certified', 'rows.append': 'certified' },
    { 'CHOICE..pick': 'generic', 'CHOICE..first': 'generic', next: 'certified', 'one.first': 'certified' },
  ]);
});
