import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { answers, load, open, PLUS, proofsAsDefinitions } from './support.js';

const NODES = ['a', 'b', 'c', 'd'];
const GRAPH = `node : type. ${NODES.map((name) => `${name} : node.`).join(' ')}
edge : node -> node -> type. ab : edge a b. bc : edge b c. ca : edge c a. cd : edge c d.
path : node -> node -> type.
left : path X Z <- path X Y <- edge Y Z.
one : path X Y <- edge X Y.
`;
const TABLED = `${GRAPH}%tabled path.\n`;
const staging = {};

function exhausted(program, goal, options) {
  const solutions = open(program, goal, { staging, ...options });
  while (solutions.next());
  return solutions;
}

test('left recursion over a cycle ends, with each answer once', () => {
  expect(answers(TABLED, 'path a X', { staging })).toEqual(['X = b', 'X = c', 'X = a', 'X = d']);
  expect(answers(TABLED, 'path d X', { staging })).toEqual([]);
});

test('a stage uses only the answers of earlier stages', () => {
  const counts = [1, 2, 3].map((stages) => answers(TABLED, 'path a X', { staging: { stages } }).length);
  expect(counts).toEqual([1, 2, 4]);
});

describe('%querytabled', () => {
  test('says whether the table is complete', () => {
    expect(load(`${TABLED}%querytabled * * path a X.`).output).toContain(
      '4 solutions in 4 stages; the table is complete',
    );
    expect(load(`${TABLED}%querytabled * 2 path a X.`).output).toContain('2 solutions in 2 stages; the table may be');
  });

  test('stops at the expected number, and warns of fewer', () => {
    expect(load(`${PLUS}%tabled plus. %querytabled 3 * plus X Y Z.`).codes).toEqual([]);
    const { diagnostics } = load(`${TABLED}%querytabled 5 * path a X.`).development;
    expect(diagnostics).toMatchObject([{ severity: 'warning', code: 'search/wrong-count' }]);
  });

  test('%keepTable tables its family, and a later query sees later clauses', () => {
    const program = `${GRAPH}%keepTable path. %querytabled 0 * path d X. da : edge d a. %querytabled 4 * path d X.`;
    expect(load(program).codes).toEqual([]);
  });

  test('%query ignores the table', () => {
    expect(load('p : type. %tabled p. p1 : p. p2 : p. %query 2 * p.').codes).toEqual([]);
    expect(answers('p : type. %tabled p. p1 : p. p2 : p.', 'p', { staging })).toHaveLength(1);
  });
});

test('subsumption ends where ever more special goals would not', () => {
  const program = `${PLUS} down : nat -> type. %tabled down. base : down (s (s z)). step : down N <- down (s N).`;
  expect(answers(program, 'down N', { staging, strategy: 'subsumption' })).toEqual(['N = s (s z)', 'N = s z', 'N = z']);
});

test('strengthening shares one entry between goals that differ in useless assumptions', () => {
  const program = `junk : type. p : type. %tabled p. q : type. %tabled q.
    r : type. done : q. via : r <- q. all : p <- (junk -> r) <- (junk -> junk -> r) <- r.`;
  const entries = [false, true].map((strengthen) => exhausted(program, 'p', { strengthen }).table.entries);
  expect(entries).toEqual([4, 2]);
  const definitions = proofsAsDefinitions(program, 'D : p', { staging, strengthen: true });
  expect(definitions).toHaveLength(1);
  expect(load(program + definitions[0]).codes).toEqual([]);
});

test('an answer under a hypothesis is not used without it', () => {
  const program = `p : type. %tabled p. h : type. - : p <- h. q : type. - : q <- (h -> p) <- p.`;
  for (const strengthen of [false, true]) expect(answers(program, 'q', { staging, strengthen })).toEqual([]);
});

test('answers under binders have proofs that type-check', () => {
  const program = `tm : type. c : tm. lam : (tm -> tm) -> tm. app : tm -> tm -> tm.
    red : tm -> tm -> type. %tabled red.
    trans : red M P <- red M N <- red N P.
    beta : red (app (lam M) N) (M N).
    under : red (lam M) (lam N) <- ({x} red (M x) (N x)).
    right : red (app M N) (app M P) <- red N P.`;
  const goal = 'D : red (lam [y] app (lam [x] app x c) (app (lam [x] x) y)) N';
  for (const strategy of ['variant', 'subsumption']) {
    const definitions = proofsAsDefinitions(program, goal, { staging, strategy });
    expect(definitions).toHaveLength(3);
    expect(load(program + definitions.join('\n')).codes).toEqual([]);
  }
});

test('a stored answer keeps its constraints', () => {
  const program = `%use inequality/rationals. is : rational -> rational -> type. refl : is X X.
    big : rational -> type. %tabled big. - : big X <- X > 5.
    both : rational -> type. - : both N <- big X <- big Y <- is X 6 <- is Y N.`;
  expect([7, 3].map((n) => answers(program, `both ${n}`, { staging }).length)).toEqual([1, 0]);
});

describe('on random recursive programs', () => {
  const PREDICATES = ['p', 'q', 'r'];
  const VARIABLES = ['X', 'Y', 'Z'];
  const atom = (terms) =>
    fc.tuple(fc.constantFrom(...PREDICATES), fc.constantFrom(...terms), fc.constantFrom(...terms));
  const general = atom([...VARIABLES, ...VARIABLES, 'a']);
  const clause = fc.oneof(fc.tuple(atom(NODES)), fc.array(general, { minLength: 2, maxLength: 3 }));

  const assignments = VARIABLES.reduce(
    (partial, name) => partial.flatMap((values) => NODES.map((node) => ({ ...values, [name]: node }))),
    [{}],
  );
  const ground = (words, values) => words.map((word) => values[word] ?? word).join(' ');

  function leastModel(clauses) {
    const facts = new Set();
    for (let size = -1; size < facts.size;) {
      size = facts.size;
      for (const [head, ...body] of clauses)
        for (const values of assignments)
          if (body.every((premise) => facts.has(ground(premise, values)))) facts.add(ground(head, values));
    }
    return [...facts];
  }

  /** The ground facts that the type of a printed definition covers. */
  function instancesOf(definition) {
    const words = /: (.*) = /.exec(definition)[1].split(' ');
    const unknowns = [...new Set(words.filter((word) => /^[A-Z]/.test(word)))];
    const renamed = words.map((word) => VARIABLES[unknowns.indexOf(word)] ?? word);
    return assignments.map((values) => ground(renamed, values));
  }

  test.each(['variant', 'subsumption'])('%s gives the least model, and proofs that type-check', (strategy) => {
    const property = fc.property(fc.array(clause, { minLength: 6, maxLength: 14 }), (clauses) => {
      const program = [
        `node : type. ${NODES.map((name) => `${name} : node.`).join(' ')}`,
        ...PREDICATES.map((name) => `${name} : node -> node -> type. %tabled ${name}.`),
        ...clauses.map((atoms, i) => `rule${i} : ${atoms.map((words) => words.join(' ')).join(' <- ')}.`),
      ].join('\n');
      const definitions = proofsAsDefinitions(program, 'D : p A B', { staging, strategy });
      const expected = leastModel(clauses).filter((fact) => fact.startsWith('p '));
      expect(new Set(definitions.flatMap(instancesOf))).toEqual(new Set(expected));
      expect(load(`${program}\n${definitions.join('\n')}`).codes).toEqual([]);
    });
    fc.assert(property, { seed: 11, numRuns: 200 });
  });
});
