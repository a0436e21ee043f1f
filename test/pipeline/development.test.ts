import { describe, expect, test } from 'vitest';
import { Source } from '../../src/language/diagnostics/source.js';
import { Development } from '../../src/pipeline/development.js';
import { BASICS, total } from '../support/verdicts.js';

const PARTIAL = 'a : nat -> type. %mode a +N. - : a z. %worlds () (a _).';
const WHOLE = `a : nat -> type. %mode a +N. - : a N. ${total('{}', 'a _')}`;
const USER = `b : type. %mode b. - : b <- a (s z). ${total('{}', 'b')}`;

function loaded(options, ...texts) {
  const development = new Development(options);
  for (const text of [BASICS, ...texts]) development.load(new Source('test.elf', text));
  return development;
}

function summary({ diagnostics, theorems }) {
  return [...diagnostics.map(({ code }) => code), ...theorems.map(({ name, status }) => `${name} ${status}`)];
}

describe('a failed %total', () => {
  test('blocks its users in later files', () => {
    expect(summary(loaded({}, `${PARTIAL} %total {} (a _).`, USER))).toEqual([
      'coverage/missing-case',
      'a failed',
      'b blocked',
    ]);
  });

  test('leaves nothing behind when loading stops at errors', () => {
    expect(summary(loaded({ stopAtError: true }, `${PARTIAL} %total {} (a _).`, USER))).toEqual([
      'coverage/missing-case',
      'totality/premise-not-total',
      'a failed',
      'b failed',
    ]);
  });
});

describe('unsafe declarations', () => {
  test('%trustme is refused by default', () => {
    expect(summary(loaded({}, `${PARTIAL} %trustme %total {} (a _).`))).toEqual(['unsafe/not-allowed']);
  });

  test('what rests on %trustme is assumed, and nothing else is', () => {
    const other = `c : type. %mode c. - : c. ${total('{}', 'c')}`;
    expect(summary(loaded({ unsafe: true }, `${PARTIAL} %trustme %total {} (a _).`, USER, other))).toEqual([
      'unsafe/assumed',
      'a assumed',
      'b assumed',
      'c total',
    ]);
  });

  test('%trustme passes over a declaration that fails, and declares nothing', () => {
    expect(summary(loaded({ unsafe: true }, '%trustme c : false = z. d : false = c.'))).toEqual([
      'unsafe/assumed',
      'name/undeclared',
    ]);
  });

  test('%trustme %total takes a family with no %worlds to be closed', () => {
    const text = 'a : nat -> type. %mode a +N. %trustme %total {} (a _).';
    expect(summary(loaded({ unsafe: true }, text, USER))).toEqual(['unsafe/assumed', 'a assumed', 'b assumed']);
  });

  test('%trustme before a true claim assumes nothing', () => {
    const text = 'a : nat -> type. %mode a +N. - : a N. %worlds () (a _). %trustme %total {} (a _).';
    expect(summary(loaded({ unsafe: true }, text))).toEqual(['a total']);
  });

  test('%thaw turns the theorems above a family into assumptions', () => {
    expect(summary(loaded({ unsafe: true }, WHOLE, '%thaw nat. omega : nat.', USER))).toEqual([
      'a assumed',
      'b assumed',
    ]);
  });

  test('a thawed theorem can be proved again, in its old worlds', () => {
    const again = (clause) => summary(loaded({ unsafe: true }, WHOLE, `%thaw nat. ${clause} %total N (a N).`, USER));
    expect(again('omega : nat.')).toEqual(['a assumed', 'a total', 'b total']);
    expect(again('- : a (s N) <- ({n:nat} a n).')).toContain('world/violation');
  });
});

test('cutting back restores names, clauses, freezing and theorems', () => {
  const development = loaded({});
  const mark = development.mark();
  development.load(new Source('first.elf', `z : tm. ${WHOLE} oops.`));
  development.cutBack(mark);
  expect(summary(development)).toEqual([]);
  development.load(new Source('second.elf', `omega : nat. ${PARTIAL} - : a omega.`));
  expect(summary(development)).toEqual(['freeze/extended']);
});
