/** A proof that forward search finds is type-checked. One that it misses is looked for by a backward search of its own. */
import { expect, test } from 'vitest';
import { STRATEGIES } from '../../../src/reasoning/forward/strategies.js';
import { Random } from '../../soundness/random.js';
import { developmentOf, search } from './support.js';

/** Set it for a longer run. */
const SCALE = Number(process.env.FORWARD_SCALE ?? 1);
const CONSTANTS = ['a', 'b'];
const MOST_PARAMETERS = 2;
const MOST_CONTEXTS = 300;

// A formula is `{variables} premises -> atom`. An atom is a list of words, and a word such as `(f x1)` is a term.
const show = ({ variables, premises, atom }) =>
  [
    ...variables.map((name) => `{${name}:i}`),
    ...premises.map((premise) => `(${show(premise)}) ->`),
    atom.join(' '),
  ].join(' ');

function replace({ variables, premises, atom }, values) {
  return {
    variables: variables.filter((name) => !(name in values)),
    premises: premises.map((premise) => replace(premise, values)),
    atom: atom.map((word) => word.replace(/x\d+/, (name) => values[name] ?? name)),
  };
}

function instances(formula, terms) {
  const [name] = formula.variables;
  return name ? terms.flatMap((term) => instances(replace(formula, { [name]: term }), terms)) : [formula];
}

/**
 * The atoms that follow from `clauses`, as a least fixed point for each context. That is all of them if no premise binds
 * a variable and there is no function. Otherwise it is some: variables range only over `constants` and a few parameters.
 */
function consequences(clauses, constants) {
  const known = new Map();
  const closure = (hypotheses, parameters) => {
    const key = [parameters.length, ...[...hypotheses.keys()].sort()].join(';');
    if (known.has(key)) return known.get(key);
    const atoms = new Set();
    if (known.size > MOST_CONTEXTS) return atoms;
    known.set(key, atoms);
    const holds = (premise) => {
      const fresh = premise.variables.map((_, i) => `c${parameters.length + i}`);
      if (parameters.length + fresh.length > MOST_PARAMETERS) return false;
      const { premises, atom } = replace(premise, Object.fromEntries(premise.variables.map((x, i) => [x, fresh[i]])));
      const more = new Map([...hypotheses, ...premises.map((formula) => [show(formula), formula])]);
      return atoms.has(atom.join(' ')) || closure(more, [...parameters, ...fresh]).has(atom.join(' '));
    };
    const all = [...clauses, ...hypotheses.values()].flatMap((rule) => instances(rule, [...constants, ...parameters]));
    for (let size = -1; size < atoms.size;) {
      size = atoms.size;
      for (const { premises, atom } of all)
        if (!atoms.has(atom.join(' ')) && premises.every(holds)) atoms.add(atom.join(' '));
    }
    return atoms;
  };
  return { atoms: closure(new Map(), []), isWhole: known.size <= MOST_CONTEXTS };
}

const several = (count, make) => Array.from({ length: count }, make);
const signatureOf = (header, clauses) =>
  developmentOf(`${header}\n${clauses.map((clause, i) => `r${i} : ${show(clause)}.`).join('\n')}`);

test('decides propositional programs as a backward search does', { timeout: 60_000 * SCALE }, () => {
  const names = ['a', 'b', 'c', 'd', 'e', 'g'];
  const header = `i : type. pf : i -> type. ${names.map((name) => `${name} : i.`).join(' ')}`;
  const counts = { proved: 0, refuted: 0 };
  for (let seed = 0; seed < 150 * SCALE; seed++) {
    const random = new Random(seed);
    const formula = (depth, least = 0, head = random.pick(names)) => ({
      variables: [],
      premises: several(depth === 0 ? 0 : least + random.below(2), () => formula(depth - 1)),
      atom: ['pf', head],
    });
    const byCases = () => ({
      variables: ['x1'],
      premises: [...several(random.below(3), () => formula(2, 1, 'x1')), ...several(random.below(2), () => formula(1))],
      atom: ['pf', 'x1'],
    });
    const clauses = [...several(4 + random.below(4), () => formula(3, 1)), ...several(random.below(3), byCases)];
    const { atoms, isWhole } = consequences(clauses, names);
    if (!isWhole) continue;
    const development = signatureOf(header, clauses);
    for (const name of names.slice(0, 3)) {
      const expected = { lines: atoms.has(`pf ${name}`) ? [''] : [], end: 'saturated' };
      counts[expected.lines.length > 0 ? 'proved' : 'refuted']++;
      for (const strategy of STRATEGIES)
        expect(search(development, `pf ${name}`, { strategies: [strategy] }), `seed ${seed}`).toEqual(expected);
    }
  }
  expect(Math.min(counts.proved, counts.refuted)).toBeGreaterThan(80);
});

test('misses no answer of a program with variables and parameters', { timeout: 60_000 * SCALE }, () => {
  const header = 'i : type. a : i. b : i. f : i -> i. p : i -> type. q : i -> type. e : i -> i -> type. t : type.';
  const arities = { p: 1, q: 1, e: 2, t: 0 };
  const counts = { proved: 0, refuted: 0, open: 0 };
  for (let seed = 0; seed < 150 * SCALE; seed++) {
    const random = new Random(seed);
    let serial = 0;
    const formula = (depth, outer, mostVariables, least = 0) => {
      const variables = several(random.below(mostVariables + 1), () => `x${++serial}`);
      const scope = [...outer, ...variables];
      const term = () => random.pick(scope.length > 0 && random.chance(0.8) ? scope.slice(-3) : CONSTANTS);
      const family = random.pick(Object.keys(arities));
      const atom = [family, ...several(arities[family], () => (random.chance(0.05) ? `(f ${term()})` : term()))];
      const premises = several(depth === 0 ? 0 : least + random.below(2), () => formula(depth - 1, scope, 1));
      const text = show({ variables: [], premises, atom });
      return { variables: variables.filter((name) => new RegExp(`${name}\\b`).test(text)), premises, atom };
    };
    const clauses = [...several(3 + random.below(3), () => formula(3, [], 2, 1)), formula(0, [], 1)];
    const { atoms } = consequences(clauses, CONSTANTS);
    const development = signatureOf(header, clauses);
    for (const strategy of STRATEGIES) {
      for (const [family, argument] of [
        ['p', 'X'],
        ['q', 'a'],
        ['e a', 'X'],
      ]) {
        const { lines, end } = search(development, `${family} ${argument}`, { strategies: [strategy], checkpoints: 2 });
        counts[end !== 'saturated' ? 'open' : lines.length > 0 ? 'proved' : 'refuted']++;
        if (end !== 'saturated') continue;
        for (const name of argument === 'X' ? CONSTANTS : [argument]) {
          const isFound = lines.some((line) => ['', 'X = X', `X = ${name}`].includes(line));
          expect(isFound || !atoms.has(`${family} ${name}`), `seed ${seed}: ${family} ${name}`).toBe(true);
        }
      }
    }
  }
  expect(Math.min(counts.proved, counts.refuted)).toBeGreaterThan(2 * counts.open);
});
