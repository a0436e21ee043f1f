import { describe, expect, it } from 'vitest';
import { check } from '../../src/kernel/check.js';
import { validate } from '../../src/kernel/format.js';
import { StatementPrinter } from '../../src/kernel/print.js';
import { assumed, clause, edited, equal, handmade, jump, refuting, split, total } from './handmade.js';
import { uniqueness, verdictOn } from './handmade.js';
import { NAT, twins } from './twins.js';

const NO_VOID = 'no : void -> void -> type.';
const noVoid = total('no', '+-', { tree: split(0) });

/** Refutes that `claim` has a `void` as its last argument. Its other arguments are inputs. */
function atInputs(text, refutation, ...lemmas) {
  const modes = `${'+'.repeat(refutation.inputs?.length ?? 0)}-`;
  const certificate = handmade(`${NAT} ${text} ${NO_VOID}`, ...lemmas, noVoid);
  return refuting(certificate, { family: 'claim', modes, first: 'no', witness: 'identity', ...refutation });
}

const ON_NAT = 'claim : nat -> void -> type.';
const atZero = (fields = {}, ...lemmas) => atInputs(ON_NAT, { inputs: ['z'], ...fields }, ...lemmas);

const TAGGED = `tag : nat -> nat -> type. ${ON_NAT} %block b : some {N:nat} block {x:nat} {t:tag N x}.
  %block other : block {y:nat}.`;

function inContext(parameters, context, fields = {}) {
  return atInputs(`${TAGGED} ${parameters}`, { world: ['b'], first: 'x', context, inputs: ['x'], ...fields });
}

const ONE = 'x : nat. t : tag z x.';

describe('the claim of a refutation', () => {
  twins('is about a family', 'must be about a family', (ok) => atZero({ family: ok ? 'claim' : 'z' }));
  twins('has a mode for each argument', 'one mode', (ok) => atZero({ modes: ok ? '+-' : '+1' }));
  twins('has no input that mentions an output', 'mentions an output', (ok) =>
    atInputs('is : nat -> type. i : is z. claim : {N:nat} is N -> void -> type.', {
      modes: ok ? '++-' : '-+-',
      inputs: ok ? ['z', 'i'] : ['i'],
    }),
  );
  twins('precedes the parameters', 'mentions a parameter', (ok) => atZero({ first: ok ? 'no' : 'claim' }));
  twins('has blocks that precede them too', 'before its declaration', (ok) =>
    atInputs(`${ON_NAT} w : type. %block b : block {x:w}.`, { world: ['b'], inputs: ['z'], first: ok ? 'no' : 'w' }),
  );
});

describe('the context of a refutation', () => {
  twins('consists of blocks of the world', 'not in the world', (ok) =>
    inContext(`${ONE} y : nat.`, [['b', 'z'], ['other']], { world: ok ? ['other', 'b'] : ['b'] }),
  );
  twins('has no value too few', 'one value', (ok) => inContext(ONE, [ok ? ['b', 'z'] : ['b']]));
  twins('has no value too many', 'one value', (ok) => inContext(ONE, [ok ? ['b', 'z'] : ['b', 'z', 'z']]));
  twins('has well-typed values, even where no entry shows them', 'wrong type', (ok) =>
    atInputs(`${ON_NAT} %block b : some {V:${ok ? 'nat' : 'void'}} block {x:nat}. x : nat.`, {
      world: ['b'],
      first: 'x',
      context: [['b', 'z']],
      inputs: ['x'],
    }),
  );
  twins("has values that mention earlier entries, and not their instance's own", 'before its declaration', (ok) => {
    const value = ok ? 'x' : 'y';
    const context = ['z', value].map((some) => ['b', some]);
    return inContext(`${ONE} y : nat. u : tag ${value} y.`, context);
  });
  twins('has parameters of the types of the entries', "entry's type", (ok) =>
    inContext(`x : nat. t : tag ${ok ? 'z' : 'x'} x.`, [['b', 'z']]),
  );
  twins('has a constant for each entry', 'there is no constant', (ok) =>
    edited(inContext(ONE, [['b', 'z']]), ({ refutation, constants }) => {
      if (!ok) refutation.firstParameter = constants.length;
    }),
  );
});

describe('the inputs of a refutation', () => {
  twins('are all there', 'an input is missing', (ok) => atZero({ modes: '+-', inputs: ok ? ['z'] : [] }));
  twins('are not too many', 'too many inputs', (ok) => atZero({ modes: '+-', inputs: ok ? ['z'] : ['z', 'z'] }));
  twins('have their types, in order', 'wrong type', (ok) =>
    atInputs('is : nat -> type. i : is z. claim : {N:nat} is N -> void -> type.', {
      inputs: [ok ? 'z' : ['s', 'z'], 'i'],
    }),
  );
  twins('mention no constant after the parameters', 'before its declaration', (ok) =>
    inContext(`${ONE} later : nat.`, [['b', 'z']], { inputs: [ok ? 'x' : 'later'] }),
  );
});

describe('the theorem of a refutation', () => {
  const by = (text, theorem) =>
    refuting(handmade(`${NAT} claim : void -> type. ${text}`, theorem), {
      family: 'claim',
      modes: '-',
      first: 'no',
      witness: 'identity',
    });
  const giving = (output) => by(`w : type. no : void -> ${output} -> type.`, noVoid);

  twins('exists', 'there is no theorem 1', (ok) => atZero({ theorem: ok ? 0 : 1 }));
  twins('is one of totality', 'one input and one output', (ok) =>
    by(NO_VOID, ok ? noVoid : uniqueness('no', '+-', { tree: equal })),
  );
  twins('has an output', 'one input and one output', (ok) => by(NO_VOID, { ...noVoid, modes: ok ? '+-' : '++' }));
  twins('gives a family without constructors', 'an empty family', (ok) => giving(ok ? 'w' : 'nat'));
  twins('gives no function', 'an empty family', (ok) => giving(ok ? 'w' : '(w -> w)'));
  twins('gives no open family', 'an empty family', (ok) =>
    edited(giving('w'), ({ constants }) => (constants.find(({ name }) => name === 'w').open = ok ? undefined : true)),
  );
  twins('has a proof', 'it has an assumption', (ok) => by(NO_VOID, ok ? noVoid : assumed('no', '+-')));
  twins('has a right proof', 'the refutation: there is no sub-proof', (ok) =>
    by(NO_VOID, { ...noVoid, tree: ok ? split(0) : jump(0) }),
  );
  twins('stands beside no assumption', 'it has an assumption', (ok) => atZero({}, ...(ok ? [] : [assumed('nat', '')])));
  twins('stands beside no wrong proof', 'the refutation: there is no sub-proof', (ok) =>
    atZero({}, total('nat', '', { clauses: [clause('z')], tree: jump(ok ? 0 : 1) })),
  );
});

describe('the witness of a refutation', () => {
  const LESS = `${NAT} less : nat -> nat -> type. less/s : less N (s N).`;

  twins('takes the outputs at the given inputs, wherever those stand', 'wrong type', (ok) => {
    const text = `${LESS} claim : {M:nat} {N:nat} less M N -> type.
      goal : type. wit : {M:nat} less M z -> goal. no : goal -> void -> type.`;
    const lemma = total('no', '+-', { tree: split(0, { wit: split(3) }) });
    const inputs = [ok ? 'z' : ['s', 'z']];
    return refuting(handmade(text, lemma), { family: 'claim', modes: '-+-', first: 'goal', inputs });
  });

  twins('takes a derivation only if that is what is said to be lacking', 'wrong type', (ok) => {
    const text = `${NAT} claim : nat -> nat -> nat -> type. c : claim M (s N) K.
      goal : type. wit : {M:nat} {K:nat} claim M z K -> goal. no : goal -> void -> type.`;
    const lemma = total('no', '+-', { tree: split(0, { wit: split(4) }) });
    const lacks = ok ? 'derivation' : 'outputs';
    return refuting(handmade(text, lemma), { family: 'claim', modes: '-+-', first: 'goal', inputs: ['z'], lacks });
  });
});

describe('a refutation has no free variable in', () => {
  for (const [what, put] of [
    ['a value', (refutation, term) => (refutation.context[0].some[0] = term)],
    ['an input', (refutation, term) => (refutation.inputs[0] = term)],
    ['its witness', (refutation, term) => (refutation.witness = term)],
  ]) {
    twins(what, 'a variable is not bound', (ok) =>
      edited(inContext(ONE, [['b', 'z']]), ({ refutation, terms }) => ok || put(refutation, terms.push([4, 0]) - 1)),
    );
  }
});

describe('a refutation', () => {
  const printed = (certificate) => {
    const { signature, refuted } = check(validate(certificate));
    const printer = new StatementPrinter(signature);
    return [...printer.declarations(true), ...printer.refutation(refuted).split('\n')];
  };

  it('lacks one of two things', () => {
    expect(verdictOn(atZero({ lacks: 'proof' }))).toBe('certificate.refutation.lacks should be outputs or derivation');
  });

  it('is no part of version 1', () => {
    expect(check(validate({ ...atZero({ theorem: 1 }), version: 1 })).refuted).toBeUndefined();
  });

  it('is printed with its parameters and inputs, and apart from its signature', () => {
    expect(printed(inContext(ONE, [['b', 'z']])).slice(5)).toEqual([
      'claim : {X:nat} {X1:void} type.',
      '% The remaining constants belong to the disproof.',
      'x : nat.',
      't : tag z x.',
      'no : {X:void} {X1:void} type.',
      '%block b : some {N:nat} block {x1:nat} {t2:tag N x1}.',
      '%block other : block {y:nat}.',
      'refuted claim: in worlds (b) forall {X:nat} exists {X1:void} {D:claim X X1} true',
      '  with the parameter x : nat',
      '  with the parameter t : tag z x',
      '  at X = x',
      '  there are no outputs',
    ]);
  });

  it('is printed with the names of the inputs, and with no more than its claim says', () => {
    const text = `${NAT} x : nat. claim : {M:nat} {F:nat -> nat} type. %block b : some {V:void} block {x:nat}.
      goal : type. wit : {M:nat} claim M ([x] x) -> goal. no : goal -> void -> type.`;
    const lemma = handmade(text, total('no', '+-', { tree: split(0, { wit: split(3) }) }));
    const fields = { modes: '-+', world: ['b'], inputs: ['identity'], lacks: 'derivation' };
    expect(printed(refuting(lemma, { family: 'claim', first: 'goal', ...fields })).slice(-3)).toEqual([
      'refuted claim: in worlds (b) forall {F:{x1:nat} nat} exists {M:nat} {D:claim M F} true',
      '  at F = [x0] x0',
      '  there is no derivation',
    ]);
  });
});
