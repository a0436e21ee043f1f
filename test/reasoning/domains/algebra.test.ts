import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { findIntegerPoint, fixedUnknowns } from '../../../src/reasoning/domains/algebra/branch-and-bound.js';
import { Linear } from '../../../src/reasoning/domains/algebra/linear.js';
import { Rational } from '../../../src/reasoning/domains/algebra/rational.js';
import { Simplex } from '../../../src/reasoning/domains/algebra/simplex.js';
import { concatenate, solveWords } from '../../../src/reasoning/domains/algebra/words.js';

const unknowns = [{}, {}, {}];
const number = (n: number) => Rational.of(BigInt(n));

/** `[c, a, b, d]` is `c + a·x + b·y + d·z`. */
function form([constant, ...coefficients]: number[]) {
  const linear = new Linear<object>(number(constant));
  coefficients.forEach((coefficient, i) => linear.addUnknown(unknowns[i], number(coefficient)));
  return linear;
}

/** Fourier–Motzkin elimination: whether every row can be at least zero, or above it if `strict`. */
function satisfiable(rows: number[][], strict: boolean) {
  for (let i = 1; i <= 3; i++) {
    const [above, below] = [rows.filter((row) => row[i] > 0), rows.filter((row) => row[i] < 0)];
    const combined = above.flatMap((a) => below.map((b) => a.map((_, k) => a[k] * -b[i] + b[k] * a[i])));
    rows = [...rows.filter((row) => row[i] === 0), ...combined];
  }
  return rows.every(([constant]) => (strict ? constant > 0 : constant >= 0));
}

const row = fc.array(fc.integer({ min: -3, max: 3 }), { minLength: 4, maxLength: 4 });

describe('rationals', () => {
  it('reads, reduces and prints', () => {
    expect(['2/4', '~6/3', '007', '~0'].map((text) => String(Rational.parse(text)))).toEqual(['1/2', '~2', '7', '0']);
    expect(['1/0', '-1', '1/~2', ''].map((text) => Rational.parse(text))).toEqual(Array(4).fill(undefined));
    expect(String(Rational.of(-7n, 2n).floor())).toBe('~4');
  });
});

describe('simplex', () => {
  it('agrees with elimination through any series of additions and removals', () => {
    const steps = fc.array(fc.oneof(row, row, fc.nat(9)), { maxLength: 12, size: 'max' });
    fc.assert(
      fc.property(steps, (changes) => {
        const simplex = new Simplex<object>();
        const held = new Map<ReturnType<typeof simplex.add>, number[]>();
        for (const change of changes) {
          if (Array.isArray(change)) held.set(simplex.add(form(change)), change);
          else if (held.size > 0) {
            const inequality = [...held.keys()][change % held.size];
            simplex.remove(inequality);
            held.delete(inequality);
          }
          const rows = [...held.values()];
          const interior = simplex.findInterior();
          expect(interior.kind === 'feasible').toBe(satisfiable(rows, true));
          if (interior.kind === 'infeasible') expect(satisfiable(rows, false)).toBe(false);
          if (interior.kind === 'tight') {
            for (const inequality of interior.inequalities) {
              const [constant, ...rest] = held.get(inequality)!;
              expect(satisfiable([...rows, [constant * 8 - 1, ...rest.map((a) => a * 8)]], false)).toBe(false);
            }
          }
          expect(simplex.isFeasible()).toBe(satisfiable(rows, false));
        }
      }),
      { numRuns: 400 },
    );
  });
});

describe('branch and bound', () => {
  it('finds an integer point, and the unknowns that are fixed, as enumeration does', () => {
    const box = [1, 2, 3].flatMap((i) => [1, -1].map((sign) => [2, 0, 0, 0].with(i, sign)));
    const range = [-2, -1, 0, 1, 2];
    const grid = range.flatMap((x) => range.flatMap((y) => range.map((z) => [x, y, z])));
    fc.assert(
      fc.property(fc.array(row, { minLength: 2, maxLength: 6 }), (rows) => {
        const simplex = new Simplex<object>();
        for (const each of [...box, ...rows]) simplex.add(form(each));
        const points = grid.filter(([x, y, z]) => rows.every(([c, a, b, d]) => c + a * x + b * y + d * z >= 0));
        const found = findIntegerPoint(simplex, unknowns);
        if (typeof found === 'string') return void expect([found, points]).toEqual(['none', []]);
        expect(points).toContainEqual(unknowns.map((unknown) => Number(found.get(unknown)!.numerator)));
        const fixed = fixedUnknowns(simplex, found).map(([unknown]) => unknowns.indexOf(unknown));
        expect(fixed).toEqual([0, 1, 2].filter((i) => points.every((point) => point[i] === points[0][i])));
      }),
      { numRuns: 200 },
    );
  });

  it('gives up, and says so, on an endless strip with no integer point', () => {
    const simplex = new Simplex<object>();
    simplex.add(form([-1, 3, -3, 0]));
    simplex.add(form([2, -3, 3, 0]));
    expect(findIntegerPoint(simplex, unknowns, 500)).toBe('undecided');
  });
});

describe('word equations', () => {
  it('keeps exactly the solutions that the equation has', () => {
    const [x, y] = [{ index: 0 }, { index: 1 }];
    const word = fc.array(fc.constantFrom<string | typeof x>('a', 'b', x, y), { maxLength: 4 }).map(concatenate);
    const texts = ['', 'a', 'b', 'aa', 'ab', 'ba', 'bb', 'aba'];
    fc.assert(
      fc.property(word, word, (left, right) => {
        const solution = solveWords(left, right);
        for (const values of texts.flatMap((first) => texts.map((second) => [first, second]))) {
          const spell = (pieces: typeof left) =>
            pieces.map((p) => (typeof p === 'string' ? p : values[p.index])).join('');
          const holds =
            solution.kind === 'open'
              ? spell(solution.left) === spell(solution.right)
              : solution.kind === 'solved' && solution.bindings.every(([atom, to]) => spell([atom]) === spell(to));
          expect(holds).toBe(spell(left) === spell(right));
        }
      }),
      { numRuns: 500 },
    );
  });
});
