/** `word32`: the numbers below 2³², with sum, product and quotient as relations. Nothing wraps around. */
import type { Mode } from '../../totality/evidence.js';
import type { Constant } from '../../language/lf/constant.js';
import { freshMeta } from '../../language/lf/meta.js';
import { headNormal } from '../../language/lf/substitution.js';
import { constantRoot, slotRoot, type Term, TYPE } from '../../language/lf/term.js';
import type { Solver } from '../../language/lf/theory.js';
import { metasOf } from '../../language/lf/traversal.js';
import { isFlexible, type Unifier } from '../../language/lf/unifier.js';
import { type Literals, variable, type Vocabulary } from './vocabulary.js';

type Operands = readonly [bigint, bigint];

interface Operation {
  readonly symbol: string;
  /** −1 where there is no result. */
  apply(x: bigint, y: bigint): bigint;
  /** The only candidate for one operand, given the result and the other. Only commutative operations have it. */
  readonly invert?: (result: bigint, operand: bigint) => bigint;
}

const OPERATIONS: readonly Operation[] = [
  { symbol: '+', apply: (x, y) => x + y, invert: (z, x) => z - x },
  // Any factor would do for 0 · X = 0. The modes promise a number, and Twelf answers 0.
  { symbol: '*', apply: (x, y) => x * y, invert: (z, x) => (x === 0n ? 0n : z / x) },
  { symbol: '/', apply: (x, y) => (y === 0n ? -1n : x / y) },
];

const FORWARDS: Mode = ['+', '+', '-'];
const ALL_WAYS: readonly Mode[] = [FORWARDS, ['+', '-', '+'], ['-', '+', '+']];

function isWord(value: bigint): boolean {
  return value >= 0n && value < 1n << 32n;
}

function holds(operation: Operation, [x, y]: Operands): boolean {
  return isWord(x) && isWord(y) && isWord(operation.apply(x, y));
}

function declareRelation(
  vocabulary: Vocabulary,
  carrier: Term,
  words: Literals<bigint>,
  operation: Operation,
): Constant {
  const { symbol, invert } = operation;
  const instance = ([x, y]: Operands): Term =>
    constantRoot(
      family,
      [x, y, operation.apply(x, y)].map((value) => words.term(value)),
    );
  const proofs = vocabulary.literals<Operands>({
    parse(text) {
      const match = /^(\d+)(\D)(\d+)$/.exec(text);
      const operands: Operands | undefined = match?.[2] === symbol ? [BigInt(match[1]), BigInt(match[3])] : undefined;
      return operands && holds(operation, operands) ? operands : undefined;
    },
    print: (operands) => operands.join(symbol),
    typeOf: instance,
  });

  const prove = (goal: Term, proof: Term, unifier: Unifier): boolean => {
    const args = goal.args.map(headNormal);
    const [x, y, z] = args.map((arg) => words.valueOf(arg));
    const complete = (own: bigint | undefined, other: bigint | undefined): bigint | undefined =>
      own ?? (other === undefined || z === undefined ? undefined : invert?.(z, other));
    const [left, right] = [complete(x, y), complete(y, x)];
    if (left === undefined || right === undefined) {
      if (args.some((arg) => !isFlexible(arg) && words.valueOf(arg) === undefined)) return false;
      return unifier.postpone(proof, goal, metasOf([goal]), () => prove(goal, proof, unifier));
    }
    if (!holds(operation, [left, right])) return false;
    return unifier.equate(goal, instance([left, right])) && unifier.equate(proof, proofs.term([left, right]));
  };
  const solver: Solver = {
    enumerates: false,
    solve(goal, context, unifier) {
      const proof = freshMeta(context, goal);
      return prove(goal, proof, unifier) && unifier.wake() ? proof : undefined;
    },
  };
  const family: Constant = vocabulary.relation(symbol, carrier, invert ? ALL_WAYS : [FORWARDS], solver);
  return family;
}

/** `prove+ X Y Z P` holds of every `P : + X Y Z`, and so lets a program get hold of a proof. */
function declareProver(vocabulary: Vocabulary, carrier: Term, relation: Constant): void {
  const slots = [0, 1, 2, 3].map((slot) => slotRoot(slot));
  const operands = ['X', 'Y', 'Z'].map((name) => variable(name, carrier));
  const binders = [...operands, variable('P', constantRoot(relation, slots.slice(0, 3)))];
  const solver: Solver = {
    enumerates: false,
    solve({ args }, context, unifier) {
      const proof = relation.solver!.solve(constantRoot(relation, args.slice(0, 3)), context, unifier, 0);
      return proof && unifier.unify(args[3], proof) ? constantRoot(witness, args) : undefined;
    },
  };
  const description = { implicit: 0, binders, target: TYPE };
  const family = vocabulary.constant({ ...description, name: `prove${relation.name}`, primitive: true, solver });
  const target = constantRoot(family, slots);
  const witness: Constant = vocabulary.constant({ ...description, name: `proof${relation.name}`, target });
}

export function declareWords(vocabulary: Vocabulary): void {
  const words = vocabulary.literals<bigint>({
    parse: (text) => (/^\d+$/.test(text) && isWord(BigInt(text)) ? BigInt(text) : undefined),
    print: String,
    typeOf: () => carrier,
  });
  const carrier: Term = vocabulary.carrier('word32', (index) =>
    isWord(BigInt(index)) ? words.term(BigInt(index)) : undefined,
  );
  const relations = OPERATIONS.map((operation) => declareRelation(vocabulary, carrier, words, operation));
  for (const relation of relations) declareProver(vocabulary, carrier, relation);
}
