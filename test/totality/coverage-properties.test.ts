/** Coverage checking against enumeration. Terms here are plain arrays: a constructor's name, then its arguments. */
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { developed, generated, pick } from '../language/properties/generate.js';

/** Patterns nest constructors at most this deep. */
const DEPTH = 2;

/** Up to three types. Each has a constant, so none is empty, and its other constructors take any of the types. */
function randomTypes(choose) {
  const types = Array.from({ length: 1 + choose(3) }, (_, index) => ({ name: `t${index}`, constructors: [] }));
  for (const type of types) {
    for (let count = 1 + choose(3), i = 0; i < count; i++) {
      const args = Array.from({ length: i === 0 ? 0 : choose(3) }, () => pick(choose, types));
      type.constructors.push({ name: `${type.name}c${i}`, args });
    }
  }
  return types;
}

function product(lists) {
  return lists.reduce((rows, list) => rows.flatMap((row) => list.map((item) => [...row, item])), [[]]);
}

/** Every way in which a term can look down to `depth`. Below that, one term stands for all: no pattern looks there. */
function groundTerms(type, depth) {
  if (depth === 0) return [[type.constructors[0].name]];
  return type.constructors.flatMap(({ name, args }) =>
    product(args.map((arg) => groundTerms(arg, depth - 1))).map((parts) => [name, ...parts]),
  );
}

function randomPattern(choose, type, depth) {
  if (depth === 0 || choose(3) === 0) return '_';
  const { name, args } = pick(choose, type.constructors);
  return [name, ...args.map((arg) => randomPattern(choose, arg, depth - 1))];
}

const matches = (pattern, term) =>
  pattern === '_' || (pattern[0] === term[0] && pattern.slice(1).every((part, i) => matches(part, term[i + 1])));

const show = (term) => (term === '_' ? '_' : `(${[term[0], ...term.slice(1).map(show)].join(' ')})`);

/** Reads what totalf prints. A variable becomes `_`. */
function read(text) {
  const json = `(${text})`
    .replace(/[^\s()]+/g, '"$&"')
    .replaceAll(' ', ',')
    .replaceAll('(', '[')
    .replaceAll(')', ']');
  const term = (part) =>
    typeof part !== 'string' ? [part[0], ...part.slice(1).map(term)] : /^[A-Z]/.test(part) ? '_' : [part];
  return term(JSON.parse(json));
}

function randomFamily(choose) {
  const types = randomTypes(choose);
  const args = Array.from({ length: 1 + choose(2) }, () => pick(choose, types));
  const clauses = Array.from({ length: choose(7) }, () => [
    'f',
    ...args.map((type) => randomPattern(choose, type, DEPTH)),
  ]);
  const program = [
    ...types.map(({ name }) => `${name} : type.`),
    ...types.flatMap((type) =>
      type.constructors.map(({ name, args }) => `${name} : ${[...args, type].map((part) => part.name).join(' -> ')}.`),
    ),
    `f : ${args.map(({ name }) => `${name} -> `).join('')}type.`,
    ...clauses.map((clause) => `- : ${show(clause)}.`),
    `%worlds () (f${' _'.repeat(args.length)}).`,
    `%covers f ${args.map((_, i) => `+A${i}`).join(' ')}.`,
  ].join('\n');
  const inputs = product(args.map((type) => groundTerms(type, DEPTH))).map((parts) => ['f', ...parts]);
  return { program, clauses, inputs, [fc.toStringMethod]: () => program };
}

test('the missing cases are exactly the ground inputs that no clause matches', () => {
  const outcomes = { covered: 0, missing: 0 };
  const property = fc.property(generated(randomFamily), ({ program, clauses, inputs }) => {
    const isCovered = (input) => clauses.some((clause) => matches(clause, input));
    const { diagnostics } = developed(program);
    expect(diagnostics.map(({ code }) => code)).toEqual(inputs.every(isCovered) ? [] : ['coverage/missing-case']);
    outcomes[diagnostics.length === 0 ? 'covered' : 'missing']++;

    const cases = diagnostics[0]?.details.cases ?? [];
    const goals = cases.map(({ goal }) => read(goal));
    const misjudged = inputs.filter((input) => goals.some((goal) => matches(goal, input)) === isCovered(input));
    expect(misjudged.map(show)).toEqual([]);
    for (const [i, { input }] of cases.slice(0, 4).entries()) {
      expect(matches(goals[i], read(input))).toBe(true);
      expect(isCovered(read(input))).toBe(false);
    }
  });
  fc.assert(property, { seed: 6, numRuns: 600 });
  expect(Math.min(outcomes.covered, outcomes.missing)).toBeGreaterThan(100);
});
