import { expect, test } from 'vitest';
import { run } from './run.js';

let state = 1;
const below = (bound) => (state = (state * 48271) % 2147483647) % bound;
const pick = (items) => items[below(items.length)];
const ATOMS = ['a', 'b', 'c'];

const randomType = (depth, formers = ['&', '|', '->']) =>
  depth === 0 || below(5) === 0
    ? pick(ATOMS)
    : [pick(formers), randomType(depth - 1, formers), randomType(depth - 1, formers)];
const text = (type) => (typeof type === 'string' ? type : `(${text(type[1])} ${type[0]} ${text(type[2])})`);

function isAccepted(lower, upper) {
  const { errors } = run(`Axiom (a b c : Type) (x : ${text(lower)}). Definition y := coe ${text(upper)} x.`);
  expect([[], ['bull/subtype x']]).toContainEqual(errors);
  return errors.length === 0;
}

/** A type as a set of points. An arrow has the points that `table` sends from its domain into its range. */
function meaning(type, model) {
  if (typeof type === 'string') return model.atoms[ATOMS.indexOf(type)];
  const [left, right] = [meaning(type[1], model), meaning(type[2], model)];
  if (type[0] !== '->') return left.map((has, at) => (type[0] === '&' ? has && right[at] : has || right[at]));
  return model.table.map((row) => row.every((result, argument) => !left[argument] || right[result]));
}

function holds(lower, upper, model) {
  const allowed = meaning(upper, model);
  return meaning(lower, model).every((has, at) => !has || allowed[at]);
}

test('without arrows, it agrees with truth tables', () => {
  const truthTable = { atoms: ATOMS.map((_, bit) => Array.from({ length: 8 }, (_, row) => ((row >> bit) & 1) === 1)) };
  for (let round = 0; round < 500; round++) {
    const [lower, upper] = [randomType(3, ['&', '|']), randomType(3, ['&', '|'])];
    expect(isAccepted(lower, upper), `${text(lower)} ≤ ${text(upper)}`).toBe(holds(lower, upper, truthTable));
  }
});

test('with arrows, what it accepts holds in every small applicative structure', () => {
  const models = Array.from({ length: 150 }, () => {
    const points = Array.from({ length: 3 + below(3) });
    return {
      atoms: ATOMS.map(() => points.map(() => below(2) === 0)),
      table: points.map(() => points.map(() => below(points.length))),
    };
  });
  let accepted = 0;
  for (let round = 0; round < 1500; round++) {
    const [lower, upper] = [randomType(2 + (round % 2)), randomType(2)];
    if (!isAccepted(lower, upper)) continue;
    expect(
      models.every((model) => holds(lower, upper, model)),
      `${text(lower)} ≤ ${text(upper)}`,
    ).toBe(true);
    accepted++;
  }
  expect(accepted).toBeGreaterThan(100);
});

/** A lower and an upper type, by a random derivation in the theory Ξ. */
function derived(depth) {
  const [a, b, c] = [randomType(1), randomType(1), randomType(1)];
  if (depth === 0)
    return pick([
      [a, a],
      [['&', a, b], b],
      [a, ['|', b, a]],
      [
        ['&', a, ['|', b, c]],
        ['|', ['&', a, b], ['&', a, c]],
      ],
      [
        ['&', ['->', a, b], ['->', a, c]],
        ['->', a, ['&', b, c]],
      ],
      [
        ['&', ['->', a, c], ['->', b, c]],
        ['->', ['|', a, b], c],
      ],
    ]);
  const [[low, high], [lower, higher], former] = [derived(depth - 1), derived(0), pick(['&', '|', '->'])];
  return former === '->'
    ? [
        ['->', high, lower],
        ['->', low, higher],
      ]
    : [
        [former, low, lower],
        [former, higher, high],
      ];
}

test('it accepts what the axioms derive', () => {
  for (let round = 0; round < 300; round++) {
    const [lower, upper] = derived(round % 3);
    expect(isAccepted(lower, upper), `${text(lower)} ≤ ${text(upper)}`).toBe(true);
  }
});
