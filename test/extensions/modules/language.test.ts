import { describe, expect, test } from 'vitest';
import { Source } from '../../../src/language/diagnostics/source.js';
import { Printer } from '../../../src/language/lf/printer.js';
import { IncrementalCheck } from '../../../src/pipeline/incremental.js';
import { lineOf, loaded, NAT, table } from './support.js';

const SET = '%sig SET = { el : type. }.';
const UNIT = `${SET} %sig UNIT = { %struct set : SET. one : set.el. }.`;
const LOGIC = '%sig LOGIC = { o : type. pf : o -> type. }. %sig TOP = { %include LOGIC %open. top : o. ti : pf top. }.';

describe('syntax', () => {
  table([
    ['a qualified name is no variable', ['name/undeclared'], `${SET} c : nat -> type. d : c Set.x.`],
    [
      'a qualified name cannot be declared',
      ['syntax/unexpected-token'],
      `${SET} %struct a : SET. a.el : type. c : a.el.`,
    ],
    ['nor bound', ['syntax/unexpected-token'], 'c : {a.b:nat} nat.'],
    ['nor name a module', ['syntax/unexpected-token'], '%sig A.B = { t : type. }.'],
    [':= needs a space after it', ['syntax/unexpected-token'], `${SET} %struct a : SET = { el :=nat. }. c : a.el.`],
    ['%view is for the top level', ['module/nesting'], `${SET} %sig B = { %view v : SET -> SET = { el := el. }. }.`],
    ['and so is %read', ['module/nesting'], '%sig B = { %read "b.elf". }.'],
    ['a brace that closes nothing', ['module/nesting'], '}.'],
    ['%trustme takes no module', ['syntax/unexpected-token'], `${SET} %trustme %include SET.`],
    ...['%namespace "a".', '%rel r.', '%meta M.', '%where.', '%open a.', '%* a *%'].map((text) => [
      `${text} is not supported`,
      ['syntax/unknown-keyword'],
      text,
    ]),
    [
      "a view has its codomain's operators",
      [],
      `%sig A = { f : nat -> nat -> nat. }. %sig B = { f : nat -> nat -> nat. %infix left 5 f. }.
       %view v : A -> B = { f := [x] [y] y f x. }.`,
    ],
  ]);
});

describe('scope', () => {
  table([
    [
      'constants shadow, and - may repeat',
      [],
      '%sig A = { t : type. - : t. - : t. c : t. t : type. }. %struct a : A. d = a.c.',
    ],
    [
      'a signature may not repeat',
      ['module/duplicate'],
      `${SET} %sig SET = { other : type. }. %struct a : SET. c : a.el.`,
    ],
    ['nor a structure', ['module/duplicate'], `${SET} %struct a : SET. %struct a : SET. c : a.el.`],
    ['an outer name beats a bare %open', [], '%sig A = { z : void. }. %sig B = { %include A %open. c : nat = z. }.'],
    [
      'but not one that is opened by name',
      [],
      '%sig A = { z : void. }. %sig B = { %include A %open z. c : void = z. }.',
    ],
    [
      'the first bare %open wins',
      [],
      '%sig A = { k : nat. }. %sig B = { k : void. }. %sig C = { %include A %open. %include B %open. c : nat = k. }.',
    ],
    ['what an include opens counts', [], `${LOGIC} %sig C = { %include TOP %open. c : pf top = ti. }.`],
    [
      'an upper-case name that is not opened is a variable',
      [],
      '%sig A = { K : void. }. %sig B = { %include A. p : nat -> type. c : p K. }.',
    ],
    ['an include ends with its signature', ['name/undeclared'], `${SET} %sig B = { %include SET. }. c : SET..el.`],
    ['a name that is not there to open', ['name/undeclared'], `${SET} %include SET %open le. c : le.`],
    [
      'a structure can be opened',
      [],
      `${UNIT} %struct u : UNIT %open set %as carrier. c : carrier.el = u.one. %struct d = carrier.`,
    ],
    ['all of a structure can be opened', [], `${UNIT} %struct u : UNIT %open. c : set.el = one.`],
    [
      'an assignment cannot name the copies',
      ['name/undeclared'],
      '%sig A = { a : nat. b : nat. }. %struct x : A = { b := x.a. }.',
    ],
    [
      'an inner signature needs its surroundings',
      ['module/not-included'],
      '%sig A = { t : type. %sig B = { c : t. }. }. %struct b : A.B.',
    ],
    [
      'and has a dotted name',
      [],
      '%sig A = { t : type. %sig B = { c : t. }. }. %include A. %include A.B. d : A..t = A.B..c.',
    ],
    [
      'a constraint domain is shared',
      [],
      '%sig A = { %use equality/rationals. t : type. f : rational -> t. c = f (1 + 2). }. %struct a : A. d = a.f 3.',
    ],
  ]);

  test('search sees visible clauses only', () => {
    const queries = (count) => `%query ${count} * p N. %querytabled ${count} * p N.`;
    const { development } = loaded(`${NAT} p : nat -> type. p/z : p z.
      %sig A = { p/1 : p (s z). ${queries(2)} }. ${queries(1)}
      p/2 : p (s (s z)). ${queries(2)}
      %sig B = { %include A. ${queries(3)} }. ${queries(2)}
      %include A. ${queries(3)}`);
    expect(development.diagnostics).toEqual([]);
  });
});

describe('assignments', () => {
  table([
    ['twice', ['module/assignment'], `${SET} %struct a : SET = { el := nat. el := nat. }.`],
    [
      'twice, once through a structure',
      ['module/assignment'],
      `${UNIT} %struct a : SET. %struct u : UNIT = { %struct set := a. set.el := a.el. }.`,
    ],
    ['to an included constant', ['module/assignment'], `${LOGIC} %include LOGIC. %struct t : TOP = { o := nat. }.`],
    ['to an outer constant', ['module/assignment'], `${SET} %struct a : SET = { nat := void. }.`],
    ['with a free variable', ['type/ambiguous'], '%sig A = { c : void. }. %struct a : A = { c := V. }.'],
    ['with a hole', ['type/ambiguous'], '%sig A = { c : void. }. %struct a : A = { c := _. }.'],
    ['of a type to an object', ['type/wrong-level'], '%sig A = { c : nat. }. %struct a : A = { c := nat. }.'],
    ['of a kind to a type', ['type/wrong-level'], `${SET} %struct a : SET = { el := type. }.`],
    [
      'a morphism that meets a defined constant must agree with it',
      ['module/assignment'],
      `${SET} %sig N = { %struct set : SET = { el := nat. }. }. %struct a : SET. %struct n : N = { %struct set := a. }.`,
    ],
    [
      'as it does here',
      [],
      `${SET} %sig N = { %struct set : SET = { el := nat. }. }. %struct a : SET = { el := nat. }. %struct n : N = { %struct set := a. }.`,
    ],
    [
      'an include can be mapped',
      [],
      `${LOGIC} %struct l : LOGIC. %struct t : TOP = { %include l. }. c : l.pf t.top = t.ti.`,
    ],
    [
      'but not in two ways',
      ['module/assignment'],
      `${LOGIC} %struct l : LOGIC. %struct k : LOGIC. %struct t : TOP = { %include l. %include k. }.`,
    ],
    [
      'nor while something that depends on it is shared',
      ['module/not-included'],
      `${LOGIC} %sig C = { %include TOP %open. c : pf top. }. %include TOP. %struct l : LOGIC. %struct c : C = { %include l. }.`,
    ],
    [
      'nor under an outer constant',
      ['module/not-included'],
      `${LOGIC} %include LOGIC %open. k : o. %sig C = { %include LOGIC. c : pf k. }. %struct l : LOGIC. %struct c : C = { %include l. }.`,
    ],
    [
      'an included inner signature cannot follow its copied surroundings',
      ['module/not-included'],
      '%sig A = { t : type. %sig B = { c : t. }. %include B. d : t = B..c. }. %include A. %struct a : A.',
    ],
    [
      'the values of a structure must fit the mapped includes',
      ['module/assignment'],
      `${LOGIC} %sig C = { %include LOGIC. %struct t : TOP. }. %struct l : LOGIC. %struct k : LOGIC.
       %struct t : TOP = { %include k. }. %struct c : C = { %include l. %struct t := t. }.`,
    ],
    [
      'a morphism from elsewhere',
      ['module/morphism'],
      `${UNIT} %sig B = { }. %struct b : B. %struct u : UNIT = { %struct set := b. }.`,
    ],
    [
      'a definition that stops being strict is expanded',
      [],
      `%sig A = { f : nat -> nat. g : nat -> nat = [x] s (f x). }. %struct a : A = { f := [x] z. }.
       eq : nat -> nat -> type. refl : eq N N. c : eq (a.g z) (a.g (s z)) = refl.`,
    ],
  ]);

  test('a type may become a function type, in copies and along compositions', () => {
    const { development, codes } = loaded(`${NAT}
      %sig A = { t : type. c : t. f : (t -> t) -> t. p : t -> type. r : {g:t -> t} ({x:t} p (g x)) -> p (g (f g)). d : t = f [x] x. }.
      %sig B = { u : type. %struct a : A = { t := u -> u. }. }.
      %struct b : B = { u := nat -> nat. }.
      %struct again = b.a.
      e : b.a.p ([h] [n] again.c h n) -> type. k = again.d s z.`);
    expect(codes).toEqual([]);
    const { signature } = development;
    expect(Printer.declaration(signature, signature.lookUp('b.a.c'))).toBe('b.a.c : (nat -> nat) -> nat -> nat.');
  });
});

describe('implicit morphisms', () => {
  const THREE = `${SET} %sig A = { %struct %implicit set : SET. }. %sig B = { %struct %implicit a : A. }. %sig USE = { %struct set : SET. }.`;
  table([
    [
      'compose',
      [],
      `${THREE} %struct b : B. %struct u : USE = { %struct set := b. }. c : u.set.el. d : b.a.set.el = c.`,
    ],
    [
      'end where they are needed',
      [],
      `${THREE} %sig C = { %struct %implicit b : B. %struct u : USE = { %struct set := A..set. }. }.`,
    ],
    [
      'are unique',
      ['module/duplicate'],
      `${THREE} %sig C = { %struct %implicit b : B. %struct %implicit set : SET. }.`,
    ],
    ['form no cycle', ['module/cycle'], `${THREE} %view %implicit back : A -> SET = { set.el := el. }.`],
    [
      'are not chosen among',
      ['module/morphism'],
      `${THREE} %view v : SET -> SET = { el := el. }.
       %sig A2 = { %struct %implicit set : SET. }. %sig C = { %include A. %include A2. %struct u : USE = { %struct set := v. }. }.`,
    ],
    ['coerce no term', ['name/undeclared'], `${SET} %sig A = { %struct %implicit set : SET. c : SET..el. }.`],
  ]);
});

describe('recovery', () => {
  table([
    [
      'errors inside a signature are independent',
      ['name/undeclared', 'type/wrong-level'],
      '%sig A = { a : natt. b : z. c : nat. }. %struct a : A. d = a.c. e = a.a.',
    ],
    [
      'a missing full stop leaves the brace',
      ['syntax/unexpected-token'],
      '%sig A = { t : type. c : t }. %struct a : A. d : a.t.',
    ],
    ['a broken heading still opens', ['syntax/unexpected-token'], '%sig A { t : type. }. %struct a : A. d : a.t.'],
    [
      'a brace without its full stop still closes',
      ['syntax/unexpected-token'],
      '%sig A = { t : type. } %struct a : A. d : a.t.',
    ],
    [
      'a broken structure is skipped whole',
      ['syntax/unexpected-token'],
      `${UNIT} %struct u : UNIT = { set.el := (nat. one := z. }. c : u.set.el. d : nat.`,
    ],
    [
      'a failed structure blocks its names',
      ['type/mismatch'],
      `${UNIT} %sig B = { %struct u : UNIT = { one := z. } %open one. c = one. }. %struct b : B. d = b.u.one. %struct e = b.u.set.`,
    ],
  ]);

  test('instances that double are stopped with one error', () => {
    const levels = Array.from({ length: 40 }, (_, i) => `%sig L${i + 1} = { %struct a : L${i}. %struct b : L${i}. }.`);
    const { errors } = loaded(['%sig L0 = { }.', ...levels].join('\n'));
    expect(errors.map(({ code }) => code)).toEqual(['limit/instances']);
    expect(lineOf(errors[0])).toBeLessThan(20);
  });

  test('an edit inside a signature resumes there, with its names', () => {
    const text = (type) => `${NAT}%sig A = {\n t : type.\n c : ${type}.\n d : t = c.\n}.\n%struct a : A.\ne = a.d.`;
    const check = new IncrementalCheck();
    const stepsFor = (type) => {
      check.update([{ path: 'test.elf', text: text(type) }]);
      const steps = [];
      while (!check.isDone) steps.push(check.advance());
      return steps;
    };
    stepsFor('nat');
    expect(check.findings.map(({ code }) => code)).toEqual(['type/mismatch']);
    const steps = stepsFor('t');
    expect(check.findings).toEqual([]);
    expect(steps.map(({ source, start }) => source.position(start).line)).toEqual([4, 5, 6, 7, 8, 8]);
    expect(check.history.scopeAt(steps[1].before).lookUp('c').name).toBe('A..c');
    expect(check.history.scopeAt(steps[3].before).lookUp('c')).toBeUndefined();
  });

  test('cutting back forgets the modules', () => {
    const { development } = loaded(NAT);
    const mark = development.mark();
    const source = new Source('more.elf', '%sig A = { w : nat. }. %struct %implicit a : A.');
    for (let round = 0; round < 2; round++) {
      expect(development.load(source)).toBe(true);
      development.cutBack(mark);
    }
    expect(development.load(new Source('last.elf', '%freeze nat.'))).toBe(true);
    expect(development.signature.scope).toBeUndefined();
  });
});

describe('structures within structures', () => {
  const NESTED = `${UNIT} %sig A = { %struct u : UNIT. }. %sig B = { %struct a : A. }. %struct b : B`;
  table([
    ['can be named at any depth', [], `${NESTED}. %struct t = b.a.u.set. c : t.el = b.a.u.one.`],
    ['also through an opened one', [], `${NESTED} %open a %as x. %struct t = x.u.set. c : t.el = x.u.one.`],
    ['but not where there is none', ['name/undeclared'], `${NESTED}. %struct t = b.a.set.`],
  ]);

  test('are suggested', () => {
    const { errors } = loaded(`${NESTED}. %struct t = b.a.u.sat.`);
    expect(errors.flatMap(({ notes }) => notes)).toEqual(['Did you mean b.a.u.set?']);
  });
});
