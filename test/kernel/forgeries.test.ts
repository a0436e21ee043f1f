/** Files that try to get past the kernel by other means than a wrong step of a proof. */
import { describe, expect, it } from 'vitest';
import { check } from '../../src/kernel/check.js';
import { validate } from '../../src/kernel/format.js';
import { StatementPrinter } from '../../src/kernel/print.js';
import { parseCertificate } from '../../src/kernel/read.js';
import { assumed, clause, edited, handmade, jump, lexicographic, split, total, verdictOn } from './handmade.js';
import { NAT, twins } from './twins.js';

function objectsIn(value, found = new Set()) {
  if (typeof value !== 'object' || value === null) return found;
  found.add(value);
  for (const part of Object.values(value)) objectsIn(part, found);
  return found;
}

function printed(certificate, index = 0) {
  const { signature, statements } = check(validate(certificate));
  return new StatementPrinter(signature).statement(statements[index]);
}

describe('what the file says besides the format', () => {
  const circular = handmade(
    `${NAT} all : (nat -> nat) -> void -> type. no : void -> type. no/i : no V <- no V.
    o : type. bind : (nat -> o) -> o.`,
    total('no', '-', { clauses: [clause('no/i', 0)], tree: jump(0), measure: lexicographic() }),
  );
  const node = (tag, index, ...args) => ({ tag, index, args, loose: 0, schematic: false });

  it('is not read as a measure', () => {
    const forged = edited(circular, ({ groups }) =>
      Object.assign(groups[0][0].proof.measure, { kind: 'object', term: node(3, 8, node(2, -1)), type: node(3, 7) }),
    );
    expect(verdictOn(forged)).toContain('measure has the unknown field "kind"');
    expect(verdictOn({ ...forged, version: 1 })).toContain('the measure does not decrease');
  });

  it('is dropped from version 1, and no object of the file is kept', () => {
    const plain = { ...circular, version: 1 };
    const padded = edited(plain, (file) => {
      for (const object of objectsIn(file)) if (!Array.isArray(object)) object.extra = { term: 1 };
    });
    const own = validate(padded);
    expect(own).toEqual(validate(plain));
    const given = objectsIn(padded);
    expect([...objectsIn(own)].filter((object) => given.has(object))).toEqual([]);
  });
});

describe('the text of a certificate', () => {
  const text = JSON.stringify(handmade(NAT, assumed('void', '')));

  it.each([
    ['at the top', '"blocks":[]', '"blocks":[],"blocks":[]'],
    ['within a theorem', '"family":3', '"family":0,"family":3'],
    ['in two spellings', '"family":3', '"\\u0066amily":0,"family":3'],
    ['in a field that is ignored', '"blocks":[]', '"blocks":[],"notes":[{"a":1,"a":1}]'],
  ])('cannot have a key twice %s', (_, from, to) => {
    expect(() => parseCertificate(text.replace(from, to))).toThrow('the same key twice');
  });

  it('may have punctuation within strings', () => {
    const reason = 'a: "{[b]}": ": \\';
    const { groups } = parseCertificate(text.replace('"for the test"', JSON.stringify(reason)));
    expect(groups[0][0].proof).toEqual({ by: 'assumption', reason });
  });

  it('has numbers below 2^31, however they are spelt', () => {
    const family = (spelling) =>
      parseCertificate(text.replace('"family":3', `"family":${spelling}`)).groups[0][0].family;
    expect(['-0', '3.0', '0.3e1', '2147483647'].map(family)).toEqual([0, 3, 3, 2 ** 31 - 1]);
    for (const wrong of ['2147483648', '4294967299', '-1', '1e400', '"3"', 'null'])
      expect(() => family(wrong)).toThrow('family should be a natural number');
  });
});

describe('the type of a known slot', () => {
  const text = `${NAT} is : nat -> type. box : type. a : box -> type. make : box -> type. all : a B.`;
  const message = 'the type of a known slot mentions a slot that is not known';

  twins('mentions only known slots at the start', message, (ok) =>
    handmade(
      `${text} c : {N:nat} {F:is ${ok ? 'z' : 'N'} -> box} {D:is ${ok ? 'z' : 'N'}} a (F D). d : a B.`,
      total('a', '+', { clauses: [clause('all'), clause(ok ? 'd' : 'c')], tree: jump(0) }),
    ),
  );
  twins('mentions only known slots after a call that has no cases', message, (ok) =>
    handmade(
      `${text} get : void -> box -> type.
      c : ${ok ? '{F:is z -> box} {D:is z}' : '{N:nat} {F:is N -> box} {D:is N}'} a B <- get V (F D).`,
      assumed('get', '--'),
      total('a', '+', { clauses: [clause('c', { theorem: 0, tree: split(ok ? 5 : 6) })], tree: jump(0) }),
    ),
  );
});

describe('an assumption', () => {
  /** `copy` is assumed for the block `b`, and used under a hypothesis that has nothing of its some-variable. */
  const usedUnder = (some, { before = '', others = '', world = ['b'], edit = () => {} } = {}) =>
    edited(
      handmade(
        `${NAT} zero : nat -> type. zero/z : zero z. tm : type. copy : tm -> type. a : type. a/i : a <- {x:tm} copy x.
        ${before} %block b : some {V:${some}} block {x:tm}. ${others}`,
        assumed('copy', '+', { world }),
        total('a', '', { clauses: [clause('a/i', 0)], tree: jump(0) }),
      ),
      edit,
    );
  const noInstance = 'assumption 0 is unusable: block 0 has no instance';

  twins('is not used under a block that has no instance', noInstance, (ok) => usedUnder(ok ? 'nat' : 'void'));
  twins('is not used under a block whose index has no value', noInstance, (ok) =>
    usedUnder(ok ? 'zero z' : 'zero (s z)'),
  );
  for (const [first, second, index] of [
    ['z N', 'z (s z)', '(s z) z'],
    ['N z', '(s z) z', 'z (s z)'],
  ]) {
    twins(`is not used where one index of ${index} has no value`, noInstance, (ok) =>
      usedUnder(`two ${ok ? 'z z' : index}`, {
        before: `two : nat -> nat -> type. i : two ${first}. j : two ${second}.`,
      }),
    );
  }
  twins('may have such a block if it keeps no entry', 'block 1 has no instance', (ok) =>
    usedUnder('nat', { others: `%block c : some {V:void} block {x:${ok ? 'nat' : 'tm'}}.`, world: ['b', 'c'] }),
  );
  twins('is alone in this: a theorem with a proof may have such a block', noInstance, (ok) =>
    handmade(
      `${NAT} copy : nat -> type. c : copy N. a : type. a/i : a <- {x:nat} copy x. %block b : some {V:void} block {x:nat}.`,
      (ok ? total : assumed)('copy', '+', { world: ['b'], clauses: [clause('c')], tree: jump(0) }),
      total('a', '', { clauses: [clause('a/i', 0)], tree: jump(0) }),
    ),
  );
  twins('may take a some-value from a function', noInstance, (ok) => usedUnder(ok ? 'void -> void' : 'void'));
  twins('may take a some-value from another block', noInstance, (ok) =>
    usedUnder('void', { others: '%block c : block {v:void}.', world: ok ? ['b', 'c'] : ['b'] }),
  );
  twins('may take a some-value from a constraint domain', noInstance, (ok) =>
    usedUnder('void', { edit: ({ constants }) => (constants[3].open = ok || undefined) }),
  );

  it('is printed with the some-variables that its use passes over', () => {
    expect(printed(usedUnder('nat'))).toMatch(/^in worlds \(b\) \(even if b has no value for V\) forall /);
  });

  it('is printed as it is if it has no such variables, and so is a theorem with a proof', () => {
    const text = `${NAT} is : nat -> type. a : is N -> type. a/i : a D.
      %block needs : some {N:nat} block {x:is N}. %block spares : some {N:nat} block {x:is z}.`;
    const proved = total('a', '++', { world: ['spares'], clauses: [clause('a/i')], tree: jump(0) });
    const certificate = handmade(text, assumed('a', '++', { world: ['needs'] }), proved);
    expect([0, 1].map((index) => printed(certificate, index).split(' forall')[0])).toEqual([
      'in worlds (needs)',
      'in worlds (spares)',
    ]);
  });

  describe('of a reduction', () => {
    // By these declarations every `tp` is smaller than `all [t] t`.
    const ORDERED = `tp : type. o : type. all : (tp -> tp) -> o. above : tp -> o -> type. a : tp -> type.
      a/i : a T <- above T A.`;
    const using = (others, { relations = ['<'], world = [], edit = () => {} } = {}) =>
      edited(
        handmade(
          `${ORDERED} ${others}`,
          assumed('above', '+-', { world, reduces: relations.map((relation) => [0, relation, 1]) }),
          total('a', '+', { clauses: [clause('a/i', 0)], tree: jump(0) }),
        ),
        edit,
      );
    const changed = 'subordination from outside its statement changes what its reductions mean';

    twins('is not used under a listed pair that takes a wildcard away', changed, (ok) =>
      using('', { edit: ({ subordination }) => subordination.push(ok ? [0, 1] : [1, 0]) }),
    );
    twins('is not used under an idle term that does', changed, (ok) =>
      using('', {
        edit: ({ terms }) => {
          const [tp, o] = [terms.push([3, 0]) - 1, terms.push([3, 1]) - 1];
          terms.push(ok ? [1, tp, o] : [1, o, tp]);
        },
      }),
    );
    twins('is not used under an unrelated constant that does', changed, (ok) =>
      using(ok ? 'quoted : o -> tp.' : 'other : (o -> tp) -> type.'),
    );
    twins('may be used under a block of its own that does', changed, (ok) =>
      using('%block b : block {f:o -> tp}.', { world: ok ? ['b'] : [] }),
    );
    twins('may be used under any of these if it has only equations', changed, (ok) =>
      using('other : (o -> tp) -> type.', { relations: ['=', ok ? '=' : '<='] }),
    );
  });
});

describe('the order', () => {
  it('is transitive through what replaces a wildcard', () => {
    const certificate = handmade(
      `name : type. tp : type. base : name -> tp. o : type. all : (tp -> tp) -> o.
      over : tp -> o -> type. over/i : over T (all [t] t). a : name -> o -> type. a/i : a N A <- over (base N) A.`,
      total('over', '+-', { reduces: [[0, '<', 1]], clauses: [clause('over/i')], tree: jump(0) }),
      total('a', '+-', { reduces: [[0, '<', 1]], clauses: [clause('a/i', 0)], tree: jump(0) }),
    );
    expect(verdictOn(certificate)).toBe('accepted');
  });
});

describe('a printed name', () => {
  const named = (name) =>
    printed(
      edited(handmade('t : type. a : t -> type.', assumed('a', '-')), ({ constants }) => {
        constants[0].name = name;
        constants[1].variables = name;
      }),
    ).match(/exists \{(\S+?):(\S+)\} /u);

  it.each([
    ['a letter of another script', 'n\u0430t', '"n\\u{430}t"'],
    ['a Greek omicron', 'v\u03bfid', '"v\\u{3bf}id"'],
    ['a blank that is no space', 'le\u2800z', '"le\\u{2800}z"'],
    ['a wide bracket', '\uff08z', '"\\u{ff08}z"'],
    ['a combining mark', 'e\u0301', '"e\\u{301}"'],
    ['a curly quote', 'a\u201d', '"a\\u{201d}"'],
    ['half a surrogate pair', 'a\ud800', '"a\\u{d800}"'],
    ['a backslash and a bracket', '\\u{430}', '"\\u{5c}u{430}"'],
    ['nothing', '', '""'],
    ['the bar of a world', '|', '"|"'],
  ])('with %s is quoted and escaped, and names no variable', (_, name, spelling) => {
    expect(named(name).slice(1)).toEqual(['X', spelling]);
  });

  it('is bare if it can pass for no other', () => {
    for (const name of ['⊢λ→', 'größer', "x₁'", '\\/']) expect(named(name)[2]).toBe(name);
  });
});
