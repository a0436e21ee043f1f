import { describe, expect, test } from 'vitest';
import { errorsOf, inserted, load, NAT, TERMS } from '../../support/errors.js';

const skeletonsOf = (program) =>
  load(program).errors[0].details.cases.map(({ skeleton, block }) => block?.entry ?? skeleton);

describe('a proof with no clause yet', () => {
  const LE = `${NAT} le : nat -> nat -> type. le/z : le z N. le/s : le M N -> le (s M) (s N).`;

  test('gets a skeleton for each rule of the induction argument, and those cover it', () => {
    const claim = 't : le L M -> le M N -> type. %mode t +D +E.\n%worlds () (t _ _).\n';
    const { source, errors } = load(`${LE} ${claim} %total E (t _ E).`);
    const skeletons = errors[0].details.cases.map(({ skeleton }) => skeleton);
    expect(skeletons).toEqual(['t/z : t D le/z.', 't/s : t D (le/s E).']);
    expect(load(inserted(source, errors[0].details.insertAt, skeletons.join(' '))).codes).toEqual([]);
  });

  test('gets none for a rule that another input rules out', () => {
    expect(
      skeletonsOf(`${LE} t : {N} le (s z) N -> type. %mode t +N +D. %worlds () (t _ _). %total N (t N _).`),
    ).toEqual(['t/s : t (s N) D.']);
  });

  test('gets an entry for a parameter', () => {
    expect(
      skeletonsOf(`${TERMS} t : tm -> type. %mode t +E. %block b : block {x:tm}. %worlds (b) (t _). %total E (t E).`),
    ).toEqual([expect.stringContaining('t (lam'), expect.stringContaining('t (app'), '{u:t x}']);
  });

  test('shows all its skeletons', () => {
    const days = ['mon', 'tue', 'wed', 'thu', 'fri', 'sat'];
    const text = errorsOf(`day : type. ${days.map((day) => `${day} : day.`).join(' ')}
      t : day -> type. %mode t +D. %worlds () (t _). %total D (t D).`);
    for (const day of days) expect(text).toContain(`t/${day} : t ${day}.`);
  });
});

describe('a case is said to be perhaps empty', () => {
  test('not if it has inputs, though clauses cover each of them', () => {
    const text = errorsOf(`${NAT} twice : nat -> nat -> type. t/z : twice z z. t/s : twice M N -> twice (s M) (s (s N)).
      u : twice M N -> twice M P -> type. %mode u +D +E. - : u (D : twice M N) (E : twice M N).
      %worlds () (u _ _). %total {} (u _ _).`);
    expect(text).toContain('It has inputs, such as u');
    expect(text).not.toContain('may be empty');
  });

  test('if it has no small input', () => {
    expect(
      errorsOf(`loop : type. again : loop -> loop. u : loop -> type. %mode u +L. %worlds () (u _). %total {} (u _).`),
    ).toContain('may be empty');
  });
});
