/** Compares equality and unification with unfoldings to a fixed depth, which this file makes from its own trees. */
import { expect, test } from 'vitest';
import { Source } from '../../../src/language/diagnostics/source.js';
import { equal } from '../../../src/language/lf/equality.js';
import { Tag } from '../../../src/language/lf/term.js';
import { openQuery } from '../../../src/pipeline/queries.js';
import { generator } from '../../support/random-edits.js';
import { run, WAVES } from './support.js';

const SEEDS = Number(process.env.CIRCULAR_SEEDS ?? 150);
const DEPTH = 24;
const PRELUDE = `${WAVES}mix : wave -> wave -> wave.\n`;

// A tree is [head, …parts]. A bit is 'on', or the level of a variable. A call is ['call', name, …levels].

function drawSystem(pick) {
  const arities = Array.from({ length: 1 + pick(4) }, () => pick(3));
  const draw = (scope, room, isRoot) => {
    const callable = [...arities.keys()].filter((i) => scope > 0 || arities[i] === 0);
    if (!isRoot && (room <= 0 || pick(2) === 0)) {
      if (callable.length === 0) return ['flat'];
      const i = callable[pick(callable.length)];
      return ['call', `r${i}`, ...Array.from({ length: arities[i] }, () => pick(scope))];
    }
    const choice = pick(12);
    if (choice === 0) return ['mix', draw(scope, 0), ['flat']];
    if (choice < 4) return ['read', draw(scope + 1, room - 1)];
    return ['then', scope > 0 && pick(3) > 0 ? pick(scope) : 'on', draw(scope, room - 1)];
  };
  const system = new Map(arities.map((arity, i) => [`r${i}`, { arity, body: draw(arity, 2, true) }]));
  return { system, draw };
}

/** The body of a call, in a scope of so many variables. */
function unfold([, name, ...args], scope, system) {
  const move = (tree) => {
    if (typeof tree === 'number') return tree < args.length ? args[tree] : tree - args.length + scope;
    return Array.isArray(tree) ? tree.map(move) : tree;
  };
  return move(system.get(name).body);
}

function mapParts([head, ...parts], scope, map) {
  return [head, ...parts.map((part) => (Array.isArray(part) ? map(part, head === 'read' ? scope + 1 : scope) : part))];
}

/** An unknown agrees with anything. */
function agree(left, right, scope, system, depth = DEPTH) {
  if (depth === 0 || left[0] === 'unknown' || right[0] === 'unknown') return true;
  if (left[0] === 'call') return agree(unfold(left, scope, system), right, scope, system, depth);
  if (right[0] === 'call') return agree(right, left, scope, system, depth);
  const inner = left[0] === 'read' ? scope + 1 : scope;
  return left.every((part, i) =>
    Array.isArray(part) ? agree(part, right[i], inner, system, depth - 1) : part === right[i],
  );
}

function text([head, ...parts], scope) {
  const show = (part) => (Array.isArray(part) ? text(part, scope) : typeof part === 'number' ? `x${part}` : part);
  if (head === 'read') return `(read [x${scope}] ${text(parts[0], scope + 1)})`;
  return `(${[...(head === 'call' || head === 'unknown' ? [] : [head]), ...parts.map(show)].join(' ')})`;
}

function callsIn(tree) {
  return tree[0] === 'call' ? [tree[1]] : tree.filter(Array.isArray).flatMap(callsIn);
}

/** What a definition reaches comes before it, unless the two are on a cycle. */
function systemText(system) {
  const reach = (name) => {
    const found = new Set([name]);
    for (const next of found) for (const callee of callsIn(system.get(next).body)) found.add(callee);
    return found.size;
  };
  const lines = [...system]
    .sort(([first], [second]) => reach(first) - reach(second))
    .map(([name, { arity, body }]) => {
      const lambdas = Array.from({ length: arity }, (_, i) => `[x${i}] `).join('');
      const keyword = reach(name) === 1 && callsIn(body).length === 0 ? '%abbrev ' : '';
      return `${keyword}${name} : ${'bit -> '.repeat(arity)}wave = ${lambdas}${text(body, arity)}.\n`;
    });
  return lines.join('');
}

function unrolled(tree, scope, system, pick, room = 4) {
  if (tree[0] !== 'call') return mapParts(tree, scope, (part, inner) => unrolled(part, inner, system, pick, room));
  return room > 0 && pick(3) > 0 ? unrolled(unfold(tree, scope, system), scope, system, pick, room - 1) : tree;
}

/** Puts the unknown `Ri` for some calls of `ri`, which is then a solution. */
function withUnknowns(tree, pick) {
  if (tree[0] !== 'call') return mapParts(tree, 0, (part) => withUnknowns(part, pick));
  const [, name, ...args] = tree;
  return new Set(args).size === args.length && pick(4) > 0 ? ['unknown', name.toUpperCase(), ...args] : tree;
}

/** The tree of a term of totalf, whose slots have these levels. It adds the definitions that it meets to `system`. */
function treeOf(term, slots, scope, system) {
  const part = (arg) => treeOf(arg, slots, scope, system);
  if (term.tag === Tag.Slot) return slots[term.index];
  if (term.tag === Tag.Bound) return scope - 1 - term.index;
  const { name, binders, value, recursion } = term.head;
  if (name === 'read') return ['read', treeOf(term.args[0].args[0], slots, scope + 1, system)];
  if (!value && !recursion) return name === 'on' ? name : [name, ...term.args.map(part)];
  if (!system.has(name)) {
    system.set(name, {});
    system.get(name).body = treeOf(value ?? recursion.body, [...binders.keys()], binders.length, system);
  }
  return ['call', name, ...term.args.map(part)];
}

function underTwo(tree) {
  return ['read', ['read', tree]];
}

test('equality is that of the unfoldings', () => {
  const verdicts = { true: 0, false: 0 };
  for (let seed = 1; seed <= SEEDS; seed++) {
    const pick = generator(seed * 7919);
    const { system, draw } = drawSystem(pick);
    // A copy of each definition with another period, so that equal terms need not be written alike.
    const copied = (tree) => (tree[0] === 'call' ? tree.with(1, `c${tree[1]}`) : mapParts(tree, 0, copied));
    for (const [name, { arity, body }] of [...system])
      system.set(`c${name}`, { arity, body: copied(unrolled(body, arity, system, pick, 2)) });
    const trees = [0, 1, 2].map(() => underTwo(draw(2, 0))).flatMap((tree) => [tree, copied(tree)]);
    const source = PRELUDE + systemText(system) + trees.map((tree, i) => `t${i} = ${text(tree, 0)}.\n`).join('');
    const { development, codes } = run(source);
    expect(codes, source).toEqual([]);
    const terms = trees.map((_, i) => development.signature.lookUp(`t${i}`).value);
    for (const [i, left] of trees.entries()) {
      for (const [j, right] of trees.slice(0, i).entries()) {
        const expected = agree(left, right, 0, system);
        expect(equal(terms[i], terms[j]), `${source}t${i} t${j}`).toBe(expected);
        verdicts[expected]++;
      }
    }
  }
  expect(Math.min(verdicts.true, verdicts.false)).toBeGreaterThan(2 * SEEDS);
});

test('unification solves what has a solution, and its answers, read back, make the unfoldings agree', () => {
  const counts = { circular: 0, refuted: 0 };
  for (let seed = 1; seed <= 2 * SEEDS; seed++) {
    const pick = generator(seed * 104729);
    const { system, draw } = drawSystem(pick);
    const first = underTwo(draw(2, 1));
    const wholes = [first, pick(2) === 0 ? first : underTwo(draw(2, 1))];
    const sides = wholes.map((tree) => withUnknowns(unrolled(tree, 0, system, pick), pick));
    const [source, goal] = [PRELUDE + systemText(system), `same ${text(sides[0], 0)} ${text(sides[1], 0)}`];
    const { development } = run(source);
    const asked = new Source('goal', goal);
    const solutions = openQuery(development, development.parser(asked).wholeQuery(), asked);
    const isSolved = solutions.next();
    if (agree(wholes[0], wholes[1], 0, system)) expect(isSolved, source + goal).toBe(true);
    if (!agree(sides[0], sides[1], 0, system)) expect(isSolved, source + goal).toBe(false);
    if (!isSolved) counts.refuted++;
    const { variables, definitions = [], constraints } = isSolved ? solutions.answer() : {};
    // Unfolding a call that repeats a variable may lead outside the pattern fragment.
    if (!isSolved || constraints.length > 0) continue;
    counts.circular += Math.sign(definitions.length);
    const typeOf = (name) => `${'bit -> '.repeat(system.get(name.toLowerCase()).arity)}wave`;
    // What the answer leaves open is any wave, and here one that shows its arguments.
    const closed = (value) =>
      value.replace(/\b[RX]\d*((?: x\d*)*)/g, (_, args) =>
        args
          .split(' ')
          .slice(1)
          .reduce((rest, variable) => `(then ${variable} ${rest})`, 'flat'),
      );
    const isOpen = variables.some(({ value }) => closed(value) !== value);
    if (isOpen && definitions.length > 0) continue;
    const values = variables.map(({ name, value }) => `%abbrev ${name} : ${typeOf(name)} = ${closed(value)}.`);
    const pasted = [source, ...definitions, ...values, `%abbrev both = ${goal}.`].join('\n');
    const again = run(pasted);
    expect(again.codes, pasted).toEqual([]);
    const [left, right] = again.development.signature
      .lookUp('both')
      .value.args.map((term) => treeOf(term, [], 0, system));
    expect(agree(left, right, 0, system), pasted).toBe(true);
  }
  expect(Math.min(counts.circular, counts.refuted)).toBeGreaterThan(SEEDS / 10);
});
