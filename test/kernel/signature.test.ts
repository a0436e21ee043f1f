import { describe, expect, it } from 'vitest';
import { check } from '../../src/kernel/check.js';
import { Subordination } from '../../src/kernel/subordination.js';
import { StatementPrinter } from '../../src/kernel/print.js';
import { assumed, clause, edited, handmade, jump, split, total, uniqueness, verdictOn } from './handmade.js';
import { NAT, twins } from './twins.js';

const [TYPE, PI, LAMBDA, CONSTANT, BOUND] = [0, 1, 2, 3, 4];
const base = handmade(`${NAT} even : nat -> type. fn : (nat -> nat) -> type.`);
const [nat, z, s, empty, even, fn, next] = [0, 1, 2, 3, 4, 5, 6].map((index) => (...args) => [
  CONSTANT,
  index,
  ...args,
]);

/** Adds a nested term to the table. */
function add(certificate, [tag, ...rest]) {
  const code = [tag, ...rest.map((part) => (Array.isArray(part) ? add(certificate, part) : part))];
  return certificate.terms.push(code) - 1;
}

const declaring = (type, fields = {}) =>
  edited(base, (certificate) => certificate.constants.push({ name: 'c', type: add(certificate, type), ...fields }));

describe('the signature', () => {
  it.each([
    ['an argument of another type', even(z()), even(s()), 'a term has the wrong type'],
    ['a family as an argument', even(z()), even(nat()), 'a term has the wrong type'],
    ['too many arguments', even(s(z())), even(s(z(), z())), 'too many arguments'],
    ['too few arguments', even(z()), even(), 'a family with all its arguments'],
    ['an object as a type', nat(), z(), 'a family with all its arguments'],
    ['a kind as a domain', [PI, nat(), nat()], [PI, [TYPE], nat()], 'where an application is expected'],
    ['a Pi as an object', even(z()), even([PI, nat(), nat()]), 'where an application is expected'],
    ['a wrong domain in a kind', [PI, nat(), [TYPE]], [PI, z(), [TYPE]], 'a family with all its arguments'],
    ['a wrong end of a kind', [PI, nat(), [TYPE]], [PI, nat(), [LAMBDA, [TYPE]]], 'a kind must end in type'],
    ['a wrong body of a lambda', fn([LAMBDA, z()]), fn([LAMBDA, s()]), 'a term has the wrong type'],
    ['a lambda as a kind', [TYPE], [LAMBDA, [TYPE]], 'a kind must end in type'],
    ['a lambda at an atomic type', fn([LAMBDA, z()]), even([LAMBDA, z()]), 'where no function is expected'],
    ['a loose index', [PI, nat(), even([BOUND, 0])], [PI, nat(), even([BOUND, 1])], 'not bound'],
    ['a variable of another type', [PI, nat(), even([BOUND, 0])], [PI, empty(), even([BOUND, 0])], 'wrong type'],
    ['a constant in its own type', even(z()), even(next()), 'before its declaration'],
    ['an undeclared constant', even(z()), even([CONSTANT, 99]), 'there is no constant 99'],
  ])('has no %s', (_, good, bad, message) => {
    expect(verdictOn(declaring(good))).toBe('accepted');
    expect(verdictOn(declaring(bad))).toContain(message);
  });

  it('compares types up to eta, and up to no more', () => {
    const withIndex = (body) =>
      edited(handmade(`${NAT} is : (nat -> nat) -> type. it : is s. needs : is s -> type.`), (certificate) => {
        certificate.constants[5].type = add(certificate, [CONSTANT, 4, body]);
        certificate.constants.push({ name: 'c', type: add(certificate, [CONSTANT, 6, [CONSTANT, 5]]) });
      });
    expect(verdictOn(withIndex(s()))).toBe('accepted');
    expect(verdictOn(withIndex([LAMBDA, s(z())]))).toContain('wrong type');
  });

  twins('a shared open type is checked in each of its contexts', 'wrong type', (ok) =>
    edited(base, (certificate) => {
      const shared = add(certificate, [PI, even([BOUND, 0]), nat()]);
      for (const domain of [nat(), ok ? nat() : empty()])
        certificate.constants.push({ name: 'c', type: add(certificate, [PI, domain, shared]) });
    }),
  );

  it('may share a closed term or type 2^200 times', () => {
    const certificate = edited(handmade(`${NAT} pair : nat -> nat -> nat. p : nat -> type.`), (file) => {
      let [term, type] = [add(file, z()), add(file, nat())];
      for (let count = 0; count < 200; count++)
        [term, type] = [add(file, [CONSTANT, 4, term, term]), add(file, [PI, type, type])];
      file.constants.push({ name: 'c', type: add(file, [PI, type, [CONSTANT, 5, term]]) });
    });
    expect(verdictOn(certificate)).toBe('accepted');
  });

  twins('only a family is open', 'only a family can be open', (ok) => declaring(ok ? [TYPE] : nat(), { open: true }));

  twins('a block is a context', 'block 0: a variable is not bound', (ok) =>
    edited(base, (certificate) => {
      const entries = [add(certificate, even([BOUND, 0]))];
      certificate.blocks.push({ name: 'b', some: ok ? [add(certificate, nat())] : [], entries });
    }),
  );

  twins('subordination relates families', 'must relate two families', (ok) =>
    edited(base, (certificate) => certificate.subordination.push([0, ok ? 3 : 1])),
  );

  twins('subordination relates no third', 'must relate two families', (ok) =>
    edited(base, (certificate) => certificate.subordination.push(ok ? [0, 3] : [0, 3, 3])),
  );

  twins('subordination relates declared families', 'must relate two families', (ok) =>
    edited(base, (certificate) => certificate.subordination.push([0, ok ? 5 : 6])),
  );

  it('has a subordination that is reflexive and transitive, and no more', () => {
    const certificate = handmade('a : type. b : type. c : type. d : type.');
    const { signature } = check({ ...certificate, subordination: [0, 1, 2].map((family) => [family, family + 1]) });
    for (const lower of [0, 1, 2, 3])
      for (const upper of [0, 1, 2, 3]) expect(signature.subordinate(lower, upper)).toBe(lower <= upper);
  });

  it('gets no subordination by way of a kind', () => {
    const { signature } = check(edited(base, (certificate) => add(certificate, [PI, [TYPE], empty()])));
    expect(signature.subordinate(0, 3)).toBe(false);
  });

  twins('a block sees nothing of the one before', 'block 1: a variable is not bound', (ok) =>
    edited(base, (certificate) => {
      for (const type of [nat(), even(ok ? z() : [BOUND, 0])])
        certificate.blocks.push({ name: 'b', some: [], entries: [add(certificate, type)] });
    }),
  );

  twins('a type is in the table', 'there is no term', (ok) =>
    edited(base, (certificate) => (certificate.constants[1].type += ok ? 0 : 1000)),
  );
});

describe('a statement', () => {
  const text = `${NAT} even : nat -> type. f : {N:nat} even N -> type. %block b : block {x:nat}.`;
  const stating = (theorem) => handmade(text, theorem);
  const assumedUnique = (modes, fields = {}) => uniqueness('f', modes, { ...fields, assumption: 'for the test' });

  twins('is about a family', 'about a family', (ok) => stating(assumed(ok ? 'nat' : 'z', '')));
  twins('has a mode for each argument', 'one mode', (ok) => stating(assumed('f', ok ? '+-' : '+')));
  twins('knows no other mode', 'one mode', (ok) => stating(assumed('f', ok ? '+-' : '+*')));
  twins('of uniqueness knows no other mode', 'one mode', (ok) => stating(assumedUnique(ok ? '+1' : '+*')));
  twins('of totality has no unique output', 'one mode', (ok) => stating(ok ? assumedUnique('+1') : assumed('f', '+1')));
  twins('has inputs that need no output', 'mentions an output', (ok) => stating(assumed('f', ok ? '++' : '-+')));
  twins('has inputs that need no unique output', 'mentions an output', (ok) =>
    stating(assumedUnique(ok ? '11' : '1+')),
  );
  twins('of uniqueness has no reduction', 'has no reductions', (ok) =>
    stating(assumedUnique('+1', { reduces: ok ? [] : [[1, '<', 0]] })),
  );
  twins('reduces its own arguments', 'there is no argument 2', (ok) =>
    stating(assumed('f', '+-', { reduces: [[ok ? 1 : 2, '<', 0]] })),
  );
  twins('names declared blocks', 'there is no block 1', (ok) =>
    edited(stating(assumed('f', '+-', { world: ['b'] })), ({ groups }) => (groups[0][0].world = [ok ? 0 : 1])),
  );
  twins('has a measure of inputs', 'must consist of inputs', (ok) =>
    handmade(
      `${NAT} copy : nat -> nat -> type. c : copy N N.`,
      total('copy', '+-', { measure: ok ? 0 : 1, clauses: [clause('c')], tree: jump(0) }),
    ),
  );
});

describe('a verdict', () => {
  const text = `${NAT} a : type. b : type. c : type. d : type. b/i : b <- a. c/i : c <- b. d/i : d.`;
  const by = (family, ...calls) => total(family, '', { clauses: [clause(`${family}/i`, ...calls)], tree: jump(0) });
  const statuses = (...groups) =>
    check(handmade(text, ...groups)).verdicts.map((v) => [v.status, ...v.assumptions].join());

  it('names the assumptions under it, and no others', () => {
    expect(statuses(assumed('a', ''), by('b', 0), by('c', 1), by('d'))).toEqual([
      'assumed,0',
      'assumed,0',
      'assumed,0',
      'certified',
    ]);
  });

  it('lists its assumptions in order', () => {
    expect(statuses(assumed('a', ''), assumed('b', ''), [by('c', 1), by('b', 0)]).at(-1)).toBe('assumed,0,1');
  });

  it('is blocked by a wrong proof under it or in its group', () => {
    const wrong = total('a', '', { tree: jump(0) });
    expect(statuses(wrong, by('b', 0), by('c', 1), by('d'))).toEqual(['failed', 'blocked', 'blocked', 'certified']);
    expect(statuses([by('d'), wrong])).toEqual(['blocked', 'failed']);
  });
});

describe('a printed statement', () => {
  const certificate = handmade(
    `${NAT} void : type. elim : void -> nat -> type.`,
    total('elim', '+-', { tree: split(0), reduces: [[1, '<', 0]] }),
  );
  const printed = (edit) => {
    const { signature, statements } = check(edited(certificate, edit));
    return new StatementPrinter(signature).statement(statements[0]);
  };

  it('ignores the hints that could hide an argument', () => {
    expect(
      printed(({ constants }) => Object.assign(constants[5], { implicit: 2, fixity: 'left', variables: 'V N' })),
    ).toBe('in worlds () forall {V:void} exists {N:nat} {D:elim V N} true and (N < V)');
  });

  it('tells constants of one name apart, and from variables', () => {
    const edit = ({ constants }) => {
      constants[0].name = 'void';
      constants[5].variables = 'void void';
    };
    expect(printed(edit)).toContain('forall {void0:void} exists {void1:void%0} {D:elim void0 void1}');
  });

  it('quotes names that could pass for syntax, or start a line', () => {
    const edit = ({ constants }) => {
      constants[0].name = 'nat} true\ncertified \u202e"';
      constants[5].variables = 'x:void} N';
    };
    expect(printed(edit)).toContain('forall {X:void} exists {N:"nat} true\\u{a}certified \\u{202e}\\u{22}"}');
  });
});

describe('subordination that grows between questions', () => {
  it('answers as if all edges had come first', () => {
    const relation = new Subordination();
    const above = (lower) => [0, 1, 2, 3, 4].filter((upper) => relation.holds(lower, upper));
    relation.add(0, 1);
    relation.add(2, 3);
    expect([above(0), above(4)]).toEqual([[0, 1], [4]]);
    relation.add(1, 2);
    relation.add(3, 1);
    expect([above(0), above(3), above(4)]).toEqual([[0, 1, 2, 3], [1, 2, 3], [4]]);
  });
});
