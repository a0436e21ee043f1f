/** Sort checking and reconstruction against the declarative rules, applied to every small term. */
import { expect, test } from 'vitest';
import { SortChecker } from '../../../src/extensions/sorts/checker.js';
import { SortStore } from '../../../src/extensions/sorts/store.js';
import { Source } from '../../../src/language/diagnostics/source.js';
import { Development } from '../../../src/pipeline/development.js';
import { loadExtensions } from '../../../src/pipeline/extensions.js';
import { generator } from '../../support/random-edits.js';

await loadExtensions();

const SEEDS = Number(process.env.SORT_SIGNATURES ?? 40);
const NAMES = ['r', 'g', 'b'];
const arrow = (from, to) => ({ from, to });
const TYPES = { o: 'a', u: arrow('a', 'a'), f: arrow('a', arrow('a', 'a')), l: arrow(arrow('a', 'a'), 'a') };

/** A sort is a name, an arrow, or a list for an intersection. Nothing is normalised. */
function textOf(sort) {
  if (typeof sort === 'string') return sort;
  if (Array.isArray(sort)) return sort.length > 0 ? `(${sort.map(textOf).join(' ^ ')})` : '#';
  return `(${textOf(sort.from)} -> ${textOf(sort.to)})`;
}

function randomSort(type, pick, depth = 0) {
  const choice = pick(10);
  if (choice === 0) return [];
  if (choice < 3 && depth < 2) return [0, 1].map(() => randomSort(type, pick, depth + 1));
  if (type === 'a') return NAMES[pick(NAMES.length)];
  return arrow(randomSort(type.from, pick, depth), randomSort(type.to, pick, depth));
}

/** A term is `[head, ...args]`, or `{ x, body }`. */
function termText(term) {
  if (!Array.isArray(term)) return `([${term.x}] ${termText(term.body)})`;
  return term.length === 1 ? term[0] : `(${term[0]} ${term.slice(1).map(termText).join(' ')})`;
}

/** Every term with exactly `size` heads. `unary` are the further heads that take one argument. */
function termsOf(size, variables, unary = []) {
  if (size === 1) return ['o', ...variables].map((head) => [head]);
  const x = `x${variables.length}`;
  const terms = termsOf(size - 1, variables, unary).flatMap((arg) => ['u', ...unary].map((head) => [head, arg]));
  for (const body of termsOf(size - 1, [...variables, x], unary)) terms.push(['l', { x, body }]);
  for (let left = 1; left < size - 1; left++)
    for (const first of termsOf(left, variables, unary))
      for (const second of termsOf(size - 1 - left, variables, unary)) terms.push(['f', first, second]);
  return terms;
}

const upTo = (size, ...rest) => Array.from({ length: size }, (_, i) => termsOf(i + 1, ...rest)).flat();

/** `values` maps a head to a function of its arguments. Bound variables get new names. */
let renamed = 0;
function substituted(term, values) {
  if (!Array.isArray(term)) {
    const x = `y${renamed++}`;
    return { x, body: substituted(term.body, { ...values, [term.x]: () => [x] }) };
  }
  const args = term.slice(1).map((arg) => substituted(arg, values));
  return values[term[0]]?.(...args) ?? [term[0], ...args];
}

function randomSignature(pick) {
  const edges = Array.from({ length: pick(3) }, () => [NAMES[pick(3)], NAMES[pick(3)]]);
  const sorts = Object.fromEntries(
    Object.entries(TYPES).map(([name, type]) => [
      name,
      Array.from({ length: 1 + pick(3) }, () => randomSort(type, pick)),
    ]),
  );
  const parts = (sort) => (Array.isArray(sort) ? sort.flatMap(parts) : [sort]);
  const has = (term, sort, scope = sorts) =>
    parts(sort).every((part) => {
      if (typeof part !== 'string') return has(term.body, part.to, { ...scope, [term.x]: part.from });
      let found = parts(scope[term[0]]);
      for (const arg of term.slice(1))
        found = found.flatMap(({ from, to }) => (has(arg, from, scope) ? parts(to) : []));
      const closure = new Set(found);
      for (const name of closure) for (const [below, above] of edges) if (below === name) closure.add(above);
      return closure.has(part);
    });
  const development = new Development();
  const codesOf = (text) => {
    const before = development.diagnostics.length;
    development.load(new Source('test.elf', text));
    return development.diagnostics.slice(before).map(({ code }) => code);
  };
  const text = [
    'a : type.',
    ...Object.entries(TYPES).map(([name, type]) => `${name} : ${textOf(type)}.`),
    ...NAMES.map((name) => `${name} << a.`),
    ...edges.map(([below, above]) => `${below} <: ${above}.`),
    ...Object.entries(sorts).flatMap(([name, list]) => list.map((sort) => `${name} :: ${textOf(sort)}.`)),
  ].join('\n');
  expect(codesOf(text), text).toEqual([]);
  return { text, has, codesOf, signature: development.signature };
}

test('a term is accepted at a sort exactly if the rules give it that sort', () => {
  const cases = [
    ...upTo(4, []).map((term) => [term, 'a']),
    ...upTo(3, ['v']).map((body) => [{ x: 'v', body }, TYPES.u]),
    ...upTo(3, [], ['h']).map((body) => [{ x: 'h', body }, TYPES.l]),
  ];
  const counts = [0, 0];
  for (let seed = 1; seed <= SEEDS; seed++) {
    const pick = generator(seed);
    const { text, has, codesOf } = randomSignature(pick);
    for (const [term, type] of cases) {
      const sort = randomSort(type, pick);
      const claim = `%abbrev d : ${textOf(type)} = ${termText(term)}. d :: ${textOf(sort)}.`;
      const holds = has(term, sort);
      counts[Number(holds)]++;
      expect(codesOf(claim), `${text}\n${claim}`).toEqual(holds ? [] : ['sort/mismatch']);
    }
  }
  expect(Math.min(...counts)).toBeGreaterThan((SEEDS * cases.length) / 5);
});

test('a reconstructed clause applies to exactly those instances whose indices fit the class', () => {
  const indices = upTo(3, ['X', 'Y'], ['F']);
  const [objects, bodies] = [upTo(2, []), upTo(2, ['v'])];
  const counts = [0, 0];
  for (let seed = 1; seed <= SEEDS; seed++) {
    const pick = generator(seed);
    const { text, has, codesOf, signature } = randomSignature(pick);
    const store = SortStore.of(signature);
    for (let round = 0; round < 3; round++) {
      const sortClass = Array.from({ length: 1 + pick(2) }, () => [0, 1].map(() => randomSort('a', pick)));
      const args = [0, 1].map(() => indices[pick(indices.length)]);
      const clause = `p : a -> a -> type. c : {X:a} {Y:a} {F:a -> a} p ${args.map(termText).join(' ')}.
        p* << p :: ${sortClass.map((row) => `${row.map(textOf).join(' -> ')} -> sort`).join(' ^ ')}.
        c :: {X} {Y} {F} p* _ _.`;
      expect([[], ['sort/mismatch']], `${text}\n${clause}`).toContainEqual(codesOf(clause));
      for (const [X, body] of objects.flatMap((X) => bodies.map((body) => [X, body]))) {
        const Y = objects[pick(objects.length)];
        const values = { X: () => X, Y: () => Y, F: (arg) => substituted(body, { v: () => arg }) };
        const fits = sortClass.some((row) => row.every((sort, i) => has(substituted(args[i], values), sort)));
        const instance = `%abbrev d = c ${[X, Y, { x: 'v', body }].map(termText).join(' ')}.`;
        codesOf(instance);
        const found = new SortChecker(store).checkAtomic(signature.lookUp('d').value, store.named('p*'));
        counts[Number(fits)]++;
        expect(found !== undefined, `${text}\n${clause}\n${instance}`).toBe(fits);
      }
    }
  }
  expect(Math.min(...counts)).toBeGreaterThan(SEEDS * 5);
});
