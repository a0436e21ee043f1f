/** Each loop that a short file can repeat pays the meter. These tests count steps, so none has to use up a budget. */
import { describe, expect, it, onTestFinished } from 'vitest';
import { droppedVariables, objectionTo } from '../../src/kernel/assumption.js';
import { check, checkProof, metered, verdicts } from '../../src/kernel/check.js';
import { isGuarded, referencesIn } from '../../src/kernel/circular.js';
import { equal, pairwise } from '../../src/kernel/equality.js';
import { quote, step, withBudget, measureHeapBy } from '../../src/kernel/failure.js';
import { nodeHeap } from '../../src/kernel/node.js';
import { Goal, lower, numbered } from '../../src/kernel/goal.js';
import { match, matchInRounds } from '../../src/kernel/match.js';
import { Facts, positionsOf } from '../../src/kernel/order.js';
import { distinctNames, joined, StatementPrinter } from '../../src/kernel/print.js';
import { checkRefutation } from '../../src/kernel/refutation.js';
import { Signature } from '../../src/kernel/signature.js';
import { select } from '../../src/kernel/statement.js';
import { Subordination } from '../../src/kernel/subordination.js';
import { OpenSubProof } from '../../src/kernel/subproof.js';
import * as terms from '../../src/kernel/term.js';
import { TypeChecker } from '../../src/kernel/typing.js';
import { Inversion, plainlyClashes, precedesItself, tentatively } from '../../src/kernel/unify.js';
import { freshInstance, matchBlock, restrict, World } from '../../src/kernel/world.js';
import { assumed, clause, edited, failureIn, handmade, jump, lexicographic, proceed } from './handmade.js';
import { refuting, simultaneous, split, total, unique } from './handmade.js';
import { NAT } from './twins.js';

const { BlockVariable, bound, constant, entry, freshVariable, lambdas, pi, variableOf } = terms;
const [FREE_STEPS, STEPS_PER_ITEM, STEPS_PER_ROUND] = [30_000_000, 2000, 1_000_000];
const TOO_MUCH = 'limit: the certificate asks for far more work than its size warrants';

const range = (count) => [...Array(count).keys()];
const many = (count, item) => Array(count).fill(item);
const nested = (count, wrap, core) => range(count).reduce((inner) => wrap(inner), core);
const [nat, z] = [constant(0, []), constant(1, [])];

/** The failure of `work` when only `steps` are left. */
function withOnly(steps, work) {
  return failureIn(() =>
    withBudget(0, () => {
      step(FREE_STEPS);
      step(STEPS_PER_ROUND - steps);
      work();
    }),
  );
}

describe('the budget', () => {
  const spending = (certificate, steps) => failureIn(() => metered(certificate, () => step(steps)));

  it('allows what is left, and no step more', () => {
    expect(withOnly(7, () => step(7))).toBeUndefined();
    expect(withOnly(7, () => step(8))).toBe(TOO_MUCH);
  });

  it('grows with each term, constant and node of a tree', () => {
    const tree = split(0, { z: unique(0, 0, 0, jump(0)), s: jump(0) });
    const calling = clause('c', { theorem: 0, tree: split(0, { z: proceed }) });
    const certificate = handmade(
      `${NAT} a : type. c : a <- void.`,
      assumed('void', ''),
      total('a', '', { clauses: [calling], tree }),
    );
    const budget = FREE_STEPS + STEPS_PER_ITEM * (certificate.terms.length + certificate.constants.length + 4 + 2);
    expect([spending(certificate, budget), spending(certificate, budget + 1)]).toEqual([undefined, TOO_MUCH]);
  });

  it('ends with its work', () => {
    withOnly(0, () => step());
    expect(failureIn(() => step(2 * FREE_STEPS))).toBeUndefined();
  });

  it('covers memory: 512 MiB more than was in use, 1,000 bytes for each item, and most of the heap', () => {
    onTestFinished(() => measureHeapBy(nodeHeap));
    const growing = (bytes, limit) => {
      const sizes = [5000, 5000 + bytes];
      measureHeapBy(() => ({ used: sizes.shift(), limit }));
      return failureIn(() => withBudget(3, () => step(STEPS_PER_ROUND + 1)));
    };
    const tooMuch = 'limit: the certificate needs too much memory';
    expect([growing(2 ** 29 + 3000, 2 ** 32), growing(2 ** 29 + 3001, 2 ** 32)]).toEqual([undefined, tooMuch]);
    expect([growing(3000, 10_000), growing(3001, 10_000)]).toEqual([undefined, tooMuch]);
  });

  it('passes no bug off as a limit', () => {
    expect(() => metered(handmade(''), () => undefined.field)).toThrow(TypeError);
  });

  it('gives no verdict on a proof that it cuts short', () => {
    const theory = check(handmade('a : type. c : a.', total('a', '', { clauses: [clause('c')], tree: jump(0) })));
    const proving = () => checkProof(theory, new TypeChecker(theory.signature), theory.statements[0]);
    expect(withOnly(1, proving)).toMatch(/^limit: /);
  });
});

describe('the meter is paid', () => {
  const N = 200;
  /** `prepare` is free, and returns work that must take `steps` or more. */
  const pays = (name, steps, prepare) => it(name, () => expect(withOnly(steps - 1, prepare())).toMatch(/^limit: /));
  const theoryOf = (text, theorem, edit = () => {}) => check(edited(handmade(`${NAT} ${text}`, theorem), edit));
  const goalOf = ({ signature, statements }) => new Goal(signature, statements[0]);
  const parameterOf = (owner) => entry(owner, 0);
  const blockVariable = () => new BlockVariable({ types: [nat], someCount: 0 }, []);
  const entries = (count) => '{x:nat} '.repeat(count);

  describe('in terms', () => {
    pays('for each argument that is built', N, () => () => constant(0, many(N, z)));
    pays('for each Pi of a telescope', N, () => {
      const type = nested(N, (body) => pi(nat, body), nat);
      return () => terms.telescope(type);
    });
    pays('for each lambda that is passed', N, () => {
      const [term, args] = [lambdas(N, z), many(N, z)];
      return () => terms.apply(term, args);
    });
    pays('for each link between variables', N, () => {
      const link = (value) => Object.assign(freshVariable(), { owner: { value } });
      const term = nested(N, link, z);
      return () => terms.resolve(term);
    });
    pays('for each link between block variables', N, () => {
      const parameter = parameterOf(nested(N, (value) => Object.assign(blockVariable(), { value }), blockVariable()));
      return () => terms.blockVariableOf(parameter);
    });
    pays('for each pair that is compared', N, () => () => pairwise(many(N, z), many(N, z), equal));
    pays('for each argument that is searched', N, () => {
      const term = freshVariable(many(N, z));
      return () => terms.variablesIn([term]);
    });
    pays('for each argument that is selected from', N, () => () => select(range(N), '+'.repeat(N), '-'));
  });

  describe('in unification', () => {
    const inverting = (pattern, term) => () => new Inversion(pattern, variableOf(freshVariable())).solution(term);
    pays('for the search of a pattern', N * N, () => inverting(range(N), constant(0, many(N, bound(N - 1)))));
    pays('for the search before pruning', N * N, () => inverting(range(N), freshVariable([bound(0), ...many(N, z)])));
    pays('for each argument that is renamed', N, () => inverting([], constant(0, [freshVariable(), ...many(N, z)])));
    pays('for each unknown of a match', N, () => {
      const unknowns = terms.variablesIn(range(N).map(() => freshVariable()));
      return () => match([], [], unknowns);
    });
    pays('for each argument of a quick test', N, () => {
      const term = constant(0, many(N, bound(0)));
      return () => plainlyClashes(term, term);
    });
    pays('for each block variable that may be cyclic', N, () => () => many(N, blockVariable()).some(precedesItself));
  });

  describe('in the signature', () => {
    pays('for each argument of a constructor', 4 * N * N, () => {
      const constants = many(N, { name: 'c', type: 1 });
      return () => new Signature({ ...handmade(''), terms: [[0], [3, 0, ...many(N, 0)]], constants });
    });
    pays('for each constructor that is listed', N, () => {
      const text = `is : nat -> type. one : is (s z). ${'any : is N. '.repeat(N)}`;
      const { signature } = theoryOf(text, assumed('nat', ''));
      const type = constant(4, [z]);
      return () => signature.constructorsFor(type);
    });
    pays('for each argument that is searched for loose indices', N, () => {
      const term = constant(0, many(N, bound(0)));
      return () => terms.everyLoose(term, () => true);
    });
    pays('for each edge of subordination', N, () => () => range(N).forEach((at) => new Subordination().add(at, 0)));
    pays('for each question about it', N, () => () => range(N).forEach((at) => new Subordination().holds(at, at)));
    pays('for each edge that is followed', N, () => {
      const relation = new Subordination();
      for (const family of range(N)) relation.add(0, family);
      return () => relation.holds(0, N);
    });
    pays('for each answer that a new edge may change', N, () => {
      const relation = new Subordination();
      for (const family of range(N)) relation.holds(family, N);
      return () => relation.add(N, 0);
    });
  });

  describe('in typing', () => {
    const judging = (context, term, type) => {
      const typing = new TypeChecker(theoryOf('', assumed('nat', '')).signature);
      typing.judgment(context, term, type);
      return () => typing.judgment(context, term, type);
    };
    const arrows = (target) => nested(N, (body) => pi(nat, body), target);

    pays('for the context', N, () => judging(many(N, nat), z, nat));
    pays('for each lambda', N, () => judging([], lambdas(N, z), arrows(nat)));
    pays('for each Pi', N, () => {
      const typing = new TypeChecker(theoryOf('is : nat -> type.', assumed('nat', '')).signature);
      const open = arrows(constant(4, [bound(N)]));
      return () => typing.declarations([nat, open]);
    });
  });

  describe('in goals and worlds', () => {
    const wide = () =>
      theoryOf(`a : nat -> type. %block b : block ${entries(N)}.`, assumed('a', '+', { world: ['b'] }));
    const manyBlocks = () =>
      theoryOf('%block b : block {x:nat} {y:nat}.', assumed('nat', ''), ({ blocks, groups }) => {
        blocks.push(...many(N, blocks[0]));
        groups[0][0].world = range(N);
      }).statements[0].world;

    pays('for the context of a variable', N, () => () => lower({ ...numbered(nat, [z], 0), context: many(N, nat) }));
    pays('for each argument that is given', N, () => {
      const goal = goalOf(theoryOf('', assumed('nat', '')));
      return () => goal.declareArguments([], many(N, nat), many(N, z));
    });
    pays('for each entry that a split passes over', N, () => {
      const goal = goalOf(wide());
      goal.declare([], constant(3, []), []);
      return () => goal.split(0, () => {});
    });
    pays('for the scope of each entry', N * N, () => {
      const { signature } = wide();
      const restricted = restrict(signature, 0, 0);
      return () => matchBlock(signature, restricted, []);
    });
    pays('for each block of a world that is included', N, () => {
      const world = manyBlocks();
      return () => world.includes(world);
    });
    pays('for each block that is too long to fit', N, () => {
      const world = manyBlocks();
      return () => world.admits([nat]);
    });
    pays('for each entry that restriction drops', N, () => {
      const { signature } = wide();
      return () => new World(signature, 3, [0]);
    });
    pays(
      'for each some-variable that may be dropped',
      N,
      () => () => droppedVariables({ block: { someCount: N }, some: [] }),
    );
    pays('for each some-value of a jump', N, () => {
      const [some, premises] = [(at) => `{N${at}:nat}`, (at) => `is N${at} ->`].map((text) =>
        range(N).map(text).join(' '),
      );
      const { signature, statements } = theoryOf(
        `is : nat -> type. a : type. %block b : some ${some} block {c:${premises} a}.`,
        total('a', '', { clauses: [clause('b.c')], tree: jump(0) }),
      );
      const subproof = new OpenSubProof(signature, statements[0], statements[0].proof.subproofs[0]);
      const { owner } = freshInstance(restrict(signature, 0, statements[0].family));
      return () => tentatively(() => subproof.accepts([], owner));
    });
    pays('for all slots after each call', N * N, () => {
      const theory = theoryOf(`a : type. c : ${'nat -> '.repeat(N)} a.`, [
        assumed('nat', ''),
        total('a', '', { clauses: [clause('c', ...many(N, 0))], tree: jump(0) }),
      ]);
      return () => checkProof(theory, new TypeChecker(theory.signature), theory.statements[1]);
    });
  });

  describe('in the order', () => {
    const comparing = (order, relation, assume = () => {}) => {
      const facts = new Facts(theoryOf('a : nat -> nat -> type.', assumed('a', '++')).signature);
      const type = constant(4, [freshVariable(), freshVariable()]);
      assume((left, relation, right) => facts.assume({ left, relation, right }, type));
      const [left, right] = [facts.measure(order(0), type), facts.measure(order(1), type)];
      return () => facts.entail(left, relation, right);
    };
    const empty = simultaneous();

    pays(
      'for the positions at each depth',
      N * N,
      () => () => positionsOf(nested(N, lexicographic, lexicographic(...range(N)))),
    );
    pays('for each part of a measure', N, () => {
      const facts = new Facts(undefined);
      return () => facts.measure(lexicographic(...many(N, empty)), nat);
    });
    pays('for each pair of parts', N, () => comparing(() => lexicographic(...many(N, empty)), '='));
    pays('for each way in which tuples can compare', N * N, () =>
      comparing(() => simultaneous(...many(N, empty)), '<'),
    );
    pays('for the equations at each depth', N * N, () =>
      comparing((at) => nested(N, lexicographic, lexicographic(...many(N, at))), '='),
    );
    pays('for the facts of each case', (N * N) / 2, () =>
      comparing(
        () => empty,
        '<',
        (assume) => range(N).forEach(() => assume(empty, '<=', empty)),
      ),
    );

    /** Facts `X0 <= X1 <= …`, and the goal that `order` makes of `X0` and the variable at `end`. */
    const chained = (order, end) => {
      const facts = new Facts(theoryOf('a : nat -> nat -> type.', assumed('a', '++')).signature);
      const links = range(N + 1).map(() => freshVariable());
      for (const at of range(N))
        facts.assume({ left: 0, relation: '<=', right: 1 }, constant(4, links.slice(at, at + 2)));
      const [left, right] = [0, 1].map((at) => facts.measure(order(at), constant(4, [links[0], links[end]])));
      return () => facts.entail(left, '<=', right);
    };
    pays('for the facts that are left at each link of a chain', (N * N) / 2, () => chained((at) => at, N));
    pays('for the uses that were tried, at each of those', 500_000, () => chained((at) => at, N));
    pays('for opening the facts for each part', 2 * N * N, () => chained((at) => simultaneous(...many(N, at)), 0));
  });

  describe('in fitting', () => {
    const erasing = (declarations) => {
      const text = `${declarations} %block b : some {F:t0 -> nat} {T:t0} block {d:at F (F T)}. h : at ([x] z) z.`;
      const { signature } = theoryOf(`t0 : type. at : (t0 -> nat) -> nat -> type. ${text}`, assumed('nat', ''));
      const restricted = restrict(signature, 0, 5);
      return () => tentatively(() => matchBlock(signature, restricted, [signature.types.at(-1)]));
    };
    pays('for the unknowns of each round', N, () => {
      const unknowns = new Set(range(N).map(() => variableOf(freshVariable())));
      return () => matchInRounds([freshVariable([z])], [z], unknowns);
    });
    pays('for the scope of a term that is sought', (N * N) / 2, () =>
      erasing(`k : (${'nat -> '.repeat(N)} t0) -> t0.`),
    );
    pays('for the families that it is sought within', (N * N) / 2, () =>
      erasing(
        range(N)
          .map((at) => `t${at + 1} : type. k : t${at + 1} -> t${at}.`)
          .join(' '),
      ),
    );
  });

  describe('in an assumption', () => {
    pays('for each constructor of its support', N, () => {
      const theorem = assumed('a', '+-', { reduces: [[1, '<', 0]] });
      const { signature, statements } = theoryOf('a : nat -> nat -> type.', theorem, ({ constants }) => {
        constants.push(...many(N, constants[1]));
      });
      return () => objectionTo(signature, signature.certificate.groups[0][0], statements[0].world);
    });
  });

  describe('in a refutation', () => {
    const refuted = (arity, fields) => {
      const text = `${NAT} %block b : block {x:nat}. a : ${'nat -> '.repeat(arity)} void -> type.
        first : nat. ${'x : nat. '.repeat(N)} no : void -> void -> type.`;
      const claim = {
        family: 'a',
        modes: `${'+'.repeat(arity)}-`,
        inputs: many(arity, 'z'),
        first: 'first',
        ...fields,
      };
      const lemma = handmade(text, total('no', '+-', { tree: split(0) }));
      const theory = check(refuting(lemma, { ...claim, witness: 'identity' }));
      return () => checkRefutation(theory, theory.signature.certificate.refutation);
    };
    pays('for the blocks that an instance is sought among', N * N, () =>
      refuted(0, { world: many(N, 'b'), context: many(N, ['b']) }),
    );
    pays('for the arguments before each one', (N * N) / 2, () => refuted(N, {}));
  });

  describe('in verdicts', () => {
    const judging = (sizes, used) => {
      const groups = sizes.map((size) => many(size, assumed('void', '')));
      const theory = check(handmade(NAT, ...groups));
      return () =>
        verdicts(
          theory,
          theory.statements.map(({ group }) => ({ used: group > 0 ? used : [] })),
        );
    };
    pays('for the assumptions of each theorem', 50 * 50, () => judging([50], []));
    pays('for the assumptions of each theorem that is used', 2 * 50 * 50, () => judging([50, 1], range(50)));
  });

  describe('in recursive definitions', () => {
    const signature = new Signature(handmade(NAT));
    const reading = (body) => () => referencesIn(signature, body);
    pays('for each lambda at the top', N, () => reading(lambdas(N, z)));
    pays('for each subterm', N, () => reading(constant(0, many(N, z))));
    pays('for each reference that is followed', N, () => {
      const graph = new Map([[0, [{ target: 1, highest: 0 }]]]).set(1, many(N, { target: 1, highest: 0 }));
      return () => isGuarded(signature, graph, 0);
    });
    it('only once for a shared term', () =>
      expect(withOnly(5 * N, reading(nested(N, (part) => constant(2, [part, part]), z)))).toBeUndefined());
  });

  describe('in printing', () => {
    const long = 'a'.repeat(16 * N);
    const printing = (arity, variables) => {
      const theorem = assumed('a', '+'.repeat(arity));
      const { signature, statements } = theoryOf(`a : ${'nat -> '.repeat(arity)} type.`, theorem, ({ constants }) => {
        constants[4].variables = variables;
      });
      const printer = new StatementPrinter(signature);
      return () => printer.statement(statements[0]);
    };
    pays('for a quoted text', long.length, () => () => quote(long));
    pays('for a name that is tested', long.length, () => () => distinctNames([{ name: long }]));
    pays('for each part that is joined, and its length', 2 * N, () => () => joined([long, ...many(N, '')]));
    pays('for hints that are not used', long.length, () => printing(0, long));
    pays('for the names that a new one is compared with', (N * N) / 2, () => printing(N, ''));
    pays('for their length', (100 * 100 * 20) / 2, () => printing(100, `${'a'.repeat(320)} `.repeat(100)));
  });
});
