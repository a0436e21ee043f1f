/** Each edit leaves every declaration well formed, and the theorem proved. Only the gate can object. */
import { describe, expect, test } from 'vitest';
import { folderWith } from '../../support/folder.js';
import { editFile, pinned, verdict } from './support.js';

/** The identity on `type`, as a theorem in the contexts of `blocks`. */
const identity = (type, blocks = '', more = '') => `
claim : ${type} -> ${type} -> type. %mode claim +A -B. - : claim A A.
%worlds (${blocks}) (claim _ _). ${more} %total {} (claim _ _).\n`;

const DOORS = 'metal : type. brass : metal. key : type. cut : metal -> key. door : type. open : door -> type.\n';
const inBlock = (block, before = '') => `${DOORS}${before} %block b : ${block}.${identity('open D', 'b')}`;
const TOTAL_METAL = '%mode metal. %worlds () (metal). %total {} (metal).';
const BINDING = `name : type. term : type. var : name -> term. new : (name -> term) -> term. % more
${identity('term', '', '%reduces B <= A (claim A B).')}`;
const PROVED = `item : type. one : item. fits : item -> type. fits/i : fits I. % more
%theorem claim : forallG (pi {i:item}) forall {I:item} exists {F:fits I} true. %prove 2 {} (claim _ _). % end\n`;
const RUNS = 'gap : type. run : cotype. beat : gap -> run. stop : run. resume : run -> gap.';
const LOOP = `${RUNS} loop : run = beat (resume loop). at : run -> type. ${identity('at loop')}`;
const NO_BRASS = ['brass : metal.', ''];
const BRASS_GONE = 'the constructor brass of metal was removed';

describe('a pin fails', () => {
  test.each([
    ["on an emptied premise of a block's entry", inBlock('block {d:door} {o:key -> open d}'), NO_BRASS, BRASS_GONE],
    ['on the premise of a premise', inBlock('block {d:door} {o:(key -> door) -> open d}'), NO_BRASS, BRASS_GONE],
    ['on a premise that is total', inBlock('block {d:door} {o:metal -> open d}', TOTAL_METAL), ['brass', 'tin'], 'tin'],
    ["on a block's variable", inBlock('some {K:key} block {d:door} {o:open d}'), NO_BRASS, BRASS_GONE],
    ['on the family of an entry', inBlock('block {k:key} {d:door}'), NO_BRASS, BRASS_GONE],
    [
      "when a domain's family is replaced",
      `%use word32. ${identity('word32')}`,
      ['%use word32.', 'word32 : type.'],
      'the declaration of word32 has changed',
    ],
    [
      'when one domain stands in for another',
      `%use equality/integers. ${identity('integer')}`,
      ['equality/integers.', 'equality/rationals. %abbrev integer = rational.'],
      'its statement has changed',
    ],
    [
      'when a literal is replaced',
      `%use word32. big : word32 -> type. ${identity('big 7')}`,
      ['big :', '7 : word32. big :'],
      'the constructor 7 of word32 has changed',
    ],
    [
      "when a domain's constant changes places with a namesake",
      `%use equality/booleans. %abbrev yes = true. true : bool. holds : bool -> type. ${identity('holds yes')}`,
      ['holds yes', 'holds true'],
      'true',
    ],
    [
      'when the statement moves to a shadowed family',
      `key : type. %abbrev old = key. key : type. mine : key. ${identity('key')}`,
      ['claim : key -> key', 'claim : old -> old'],
      'the constructor mine of key was removed',
    ],
    [
      'when subordination changes the order',
      BINDING,
      ['% more', '%subord (term name).'],
      'the order in its %reduces has changed',
    ],
    [
      'when the type of an unrelated constant changes the order',
      BINDING,
      ['% more', 'other : type. wrap : (term -> name) -> other.'],
      'the order in its %reduces has changed',
    ],
    ['when a type becomes a cotype', DOORS + identity('key'), ['metal : type', 'metal : cotype'], 'metal has changed'],
    [
      'on the body of a recursion constant',
      LOOP,
      ['(resume loop)', '(resume (beat (resume loop)))'],
      'loop has changed',
    ],
    [
      'when a type comes to outrank a cotype',
      RUNS + identity('run'),
      ['gap : type. run : cotype.', 'run : cotype. gap : type.'],
      'the declaration of gap has changed',
    ],
    ['when a forallG is dropped', PROVED, ['forallG (pi {i:item})', ''], 'its worlds have changed'],
    ['when a later %worlds narrows a %prove', PROVED, ['% end', '%worlds () (claim _ _).'], 'its worlds have changed'],
    ['on a constructor after a %prove', PROVED, ['% end', 'two : item.'], 'the constructor two of item is new'],
  ])('%s', async (_, text, edit, change) => {
    const folder = await pinned(text);
    expect(await verdict(folder)).toEqual([0]);
    editFile(folder, 'a.elf', edit);
    expect(await verdict(folder)).toEqual([1, expect.stringMatching(`^gate/pin-changed: .*${change}`)]);
  });

  test.each([
    ['%thaw', '%thaw item.'],
    ['a second %total after %thaw', '%thaw claim. %worlds () (claim _ _). %total {} (claim _ _).'],
    ['a trusted %reduces', '%trustme %reduces B < A (claim A B).'],
  ])('on %s', async (_, later) => {
    const folder = await pinned(`item : type. one : item. ${identity('item')} % end\n`);
    editFile(folder, 'a.elf', ['% end', later]);
    expect(await verdict(folder)).toContain('gate/required: the required theorem claim rests on an assumption');
  });
});

describe('a pin holds', () => {
  const SHAPES = `shape : type. dot : shape. beside : shape -> shape -> shape. hide : (shape -> shape) -> shape.
flat : shape -> type. % notation
%block one : block {x:shape}. %block two : some {Y:shape} block {f:{w:shape} flat (beside w Y)}.
${identity('flat (beside (hide [u] u) (hide [u] S))', 'one | two', '%reduces B <= A (claim A B). %reduces B = A (claim A B).')} % end\n`;

  test.each([
    [
      'renamed variables',
      SHAPES,
      ['[u] S', '[v] Other'],
      ['{x:', '{y:'],
      ['Y', 'Z'],
      ['{w:', '{x:'],
      ['beside w', 'beside x'],
    ],
    ['renamed and reordered blocks', SHAPES, ['one | two', 'two | one'], ['one', 'first']],
    ['reordered %reduces', SHAPES, ['B <= A (claim A B). %reduces B = A', 'B = A (claim A B). %reduces B <= A']],
    ['later notation', SHAPES, ['% end', '%infix left 3 beside. %name shape Q q.']],
    [
      'later namesakes of constants and variables',
      SHAPES,
      ['% end', 'shape : type. beside : shape. S : shape. u : shape.'],
    ],
    ['a second %total', SHAPES, ['% end', '%total A (claim A _).']],
    ['subordination that leaves the order alone', BINDING, ['% more', 'other : type. %subord (other term).']],
    ['subordination, with no %reduces', BINDING.replace(/%reduces.*?\./, ''), ['% more', '%subord (term name).']],
    [
      'a lemma that changes the cases which %prove adds to a block',
      `item : type. fits : item -> type.
%theorem claim : forallG (pi {i:item} {f:fits i}) forall {I:item} exists {F:fits I} true. %prove 2 I (claim I _).`,
      [
        '%theorem claim',
        `%theorem lemma : forallG (pi {i:item} {f:fits i}) forall {I:item} exists {F:fits I} true.
%prove 2 I (lemma I _). %theorem claim`,
      ],
    ],
    ['another bound for %prove', PROVED, ['%prove 2', '%prove 4']],
  ])('with %s', async (_, text, ...edits) => {
    const folder = await pinned(text);
    editFile(folder, 'a.elf', ...edits);
    expect(await verdict(folder)).toEqual([0]);
  });
});

describe('a required name', () => {
  const TEXT = `item : type. one : item. %block b : block {i:item}. ${identity('item')}`;

  test.each([
    ['claim : item -> type. %mode claim -A. %worlds () (claim _).', 'a family that is not proved'],
    ['%theorem claim : exists {I:item} true.', 'a family that is not proved'],
    ['other : type. claim : other.', 'an object'],
    ['claim : item = one.', 'a definition'],
    ['%abbrev claim = item.', 'an abbreviation'],
    ['%block claim : block {i:item}.', 'a block'],
    ['%block claim = (b | b).', 'a block'],
  ])('fails after %s', async (later, meaning) => {
    expect(await verdict(folderWith({ 'a.elf': TEXT + later }), 'a.elf', '--require', 'claim')).toEqual([
      1,
      `gate/required: the required theorem claim is shadowed by ${meaning}`,
    ]);
  });

  test('may be taken by another theorem', async () => {
    const folder = folderWith({ 'a.elf': TEXT + identity('item', 'b') });
    expect(await verdict(folder, 'a.elf', '--require', 'claim')).toEqual([0]);
  });
});
