import { describe, expect, test } from 'vitest';
import { Random } from '../../soundness/random.js';
import { answers, open, PLUS, proofsAsDefinitions } from './support.js';

const TERMS = `i : type. a : i. b : i. g : i -> i. h : i -> i -> i.
eq : i -> i -> type. refl : eq X X.
both : i -> i -> i -> i -> type. both/i : both X X Y Y.`;
const BOUND = { preUnifySteps: 2000 };

function isCutOff(program, goal) {
  const solutions = open(program, goal, BOUND);
  while (solutions.next());
  return solutions.isCutOff;
}

describe('simple types', () => {
  test.each([
    ['eq (F a) (h a a)', ['F = [x] h x x', 'F = [x] h x a', 'F = [x] h a x', 'F = [x] h a a']],
    ['eq (h a b) (F b)', ['F = [x] h a x', 'F = [x] h a b']],
    ['both (F a) (h a a) (F b) (h a b)', ['F = [x] h a x']],
    ['both (F a) a (F b) (g b)', []],
    ['{y:i} eq (F (g y)) (g (g y))', ['F = [x] g x']],
    ['{y:i} eq (F (g y)) y', []],
    ['eq (F a) (g (F a))', []],
    ['eq (F (X : i)) a', ['F = [x] x, X = a', 'F = [x] a']],
    ['eq (F a) (G b)', ['F = [x] F x, G = [x] G x, provided G b = F a']],
    ['eq ((F : (i -> i) -> i) g) (g a)', ['F = [x] x a', 'F = [x] g a']],
  ])('%s', (goal, expected) => {
    expect(answers(TERMS, goal, BOUND)).toEqual(expected);
    expect(isCutOff(TERMS, goal)).toBe(false);
  });

  test('a definition is imitated by its value', () => {
    expect(answers(`${TERMS} d = g a.`, 'eq (F a) d', BOUND)).toEqual(['F = [x] g x', 'F = [x] g a']);
  });

  test('an endless branch hides no solution', () => {
    // Projecting gives the same problem again, and is tried first.
    expect(answers(TERMS, 'eq ((F : (i -> i) -> i) [y] y) a', { ...BOUND, limit: 2 })).toEqual([
      'F = [x] a',
      'F = [x] x a',
    ]);
  });

  test('a long term takes a number of steps that is about its size', () => {
    const long = `${'(g '.repeat(300)}a${')'.repeat(300)}`;
    expect(answers(TERMS, `eq (F a) ${long}`, { preUnifySteps: 10_000 })).toHaveLength(2);
  });

  test.each(['eq (F (g a)) (g (F a))', 'eq (F a) (g (F b))', 'eq (F a) (h (F (F (F b))) (F (F b)))'])(
    '%s is cut off',
    (goal) => expect(isCutOff(TERMS, goal)).toBe(true),
  );
});

describe('dependent types', () => {
  const LISTS = `${PLUS} vec : nat -> type. nil : vec z. cons : {N} vec N -> vec (s N).
    same : vec N -> vec N -> type. same/i : same V V.`;

  test('a projection must have the right index', () => {
    const goal = 'same ((F : vec z -> vec (s z) -> vec (s z)) nil (cons z nil)) (cons z nil)';
    expect(answers(LISTS, goal, BOUND)).toEqual([
      'F = [x] [x1] x1',
      'F = [x] [x1] cons z x',
      'F = [x] [x1] cons z nil',
    ]);
  });

  test('an imitation must have it for every argument', () => {
    expect(answers(LISTS, 'same ((F : {n} vec n -> vec n) z nil) nil', BOUND)).toEqual(['F = [n] [x] x']);
    expect(answers(LISTS, 'same ((F : {n} vec n) z) nil', BOUND)).toEqual([]);
  });

  test('equations between indices are solved too, and the proofs are well typed', () => {
    const definitions = proofsAsDefinitions(LISTS, 'D : same ((F : {n} vec (N n)) z) (cons z nil)', BOUND);
    expect(definitions).toHaveLength(1);
    expect(() => open(`${LISTS} ${definitions.join(' ')}`, 'nat')).not.toThrow();
  });
});

describe('within search', () => {
  test('a proof whose equations have no solution is dropped before it can loop', () => {
    expect(answers(PLUS, 'plus (F z) (F z) (s (s z))', BOUND)).toEqual(['F = [x] s x', 'F = [x] s z']);
    const program = `${PLUS} p : nat -> type. - : p N <- plus z N z <- plus N z _.`;
    expect(answers(program, 'p (F z)', BOUND)).toEqual(['F = [x] x', 'F = [x] z']);
  });

  test('a cut does not commit to such a proof', () => {
    const program = `${TERMS} p : i -> i -> type. %deterministic p. - : p a (g a). - : p a b.`;
    expect(answers(program, 'p (F a) (F b)', BOUND)).toEqual(['F = [x] x']);
  });

  test('an equation of a constraint domain goes on waiting', () => {
    const program = '%use equality/integers. eq : integer -> integer -> type. refl : eq X X.';
    expect(answers(program, 'eq (F 1) 3', BOUND)).toEqual([expect.stringContaining('provided')]);
  });
});

describe('against brute force', () => {
  // A term is a list of a head and its arguments. The unknowns F and G are functions of x.
  const ARITY = { a: 0, b: 0, x: 0, g: 1, h: 2, F: 1, G: 1 };
  const text = ([head, ...args]) => (args.length > 0 ? `(${head} ${args.map(text).join(' ')})` : head);
  const evaluate = ([head, ...args], values) => {
    const parts = args.map((arg) => evaluate(arg, values));
    return head in values ? values[head].replaceAll('x', parts[0]) : text([head, ...parts.map((part) => [part])]);
  };
  const draw = (random, heads, depth) => {
    const head = random.pick(heads.filter((name) => depth > 0 || ARITY[name] === 0));
    return [head, ...Array.from({ length: ARITY[head] }, () => draw(random, heads, depth - 1))];
  };
  const LEAVES = ['a', 'b', 'x'];
  const over = (parts) => parts.flatMap((left) => [`(g ${left})`, ...parts.map((right) => `(h ${left} ${right})`)]);
  const BODIES = [...LEAVES, ...over(LEAVES), ...over(LEAVES).map((body) => `(g ${body})`)];

  /** The test of whether bodies for F and G are an instance of the answer. */
  function instancesOf({ variables, constraints }) {
    const read = (source) => {
      const words = source.replace(/^\[\w+\] /, '').match(/\w+/g);
      const bound = /^\[(\w+)\]/.exec(source)?.[1];
      const next = () => {
        const word = words.shift();
        const head = word === bound ? 'x' : word;
        return [head, ...Array.from({ length: ARITY[head] ?? 1 }, next)];
      };
      return next();
    };
    const shapes = variables.map(({ name, value }) => [name, read(value)]);
    const equations = constraints.map((constraint) => constraint.split(' = ').map(read));
    return (values) => {
      const found = {};
      const fits = ([head, ...args], [other, ...parts]) => {
        if (!/^[A-Z]/.test(head)) return head === other && args.every((arg, i) => fits(arg, parts[i]));
        if (text(args[0]) === 'x') found[head] ??= text([other, ...parts]);
        return true;
      };
      return (
        shapes.every(([name, shape]) => fits(shape, read(`[x] ${values[name]}`))) &&
        shapes.every(([name, shape]) => evaluate(shape, found) === values[name]) &&
        equations.every(([left, right]) => evaluate(left, found) === evaluate(right, found))
      );
    };
  }

  test('each small solution is an instance of exactly one answer, and nothing else is', () => {
    const seen = { solvable: 0, refuted: 0, several: 0, flexible: 0 };
    for (let seed = 0; seed < 100; seed++) {
      const random = new Random(seed);
      const rigid = ['a', 'b', 'g', 'h'];
      // An argument that is no variable keeps each unknown from being pruned to another arity.
      const applied = (name) => [name, draw(random, rigid, 1)];
      const side = (depth) => {
        const head = random.pick(depth > 0 ? ['g', 'h', 'h', 'a', 'F', 'G'] : ['a', 'a', 'b', 'F', 'G']);
        return /[FG]/.test(head)
          ? applied(head)
          : [head, ...Array.from({ length: ARITY[head] }, () => side(depth - 1))];
      };
      const sides = [applied('F'), side(2), applied(random.pick(['F', 'G', 'G'])), side(1)];
      const goal = `both ${sides.map(text).join(' ')}`;
      const solutions = open(TERMS, goal, { preUnifySteps: 400 });
      const found = [];
      while (solutions.next()) found.push(solutions.answer());
      const admits = found.map(instancesOf);
      const wrong = [];
      for (const F of BODIES) {
        for (const G of BODIES) {
          const [first, second, third, fourth] = sides.map((term) => evaluate(term, { F, G }));
          const expected = first === second && third === fourth ? 1 : 0;
          const count = admits.filter((isInstance) => isInstance({ F, G })).length;
          if (solutions.isCutOff ? count > expected : count !== expected) wrong.push({ F, G, count });
        }
      }
      expect(wrong, goal).toEqual([]);
      seen.solvable += Number(found.length > 0);
      seen.refuted += Number(found.length === 0 && !solutions.isCutOff);
      seen.several += Number(found.length > 2);
      seen.flexible += Number(found.some(({ constraints }) => constraints.length > 0));
    }
    expect(Math.min(...Object.values(seen))).toBeGreaterThan(5);
  });
});
