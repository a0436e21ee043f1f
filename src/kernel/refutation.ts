// A counterexample: a context and inputs of a statement, and a theorem by which they have no outputs.
// The context's parameters are constants, so what is said of the context is said of closed terms.
import { demand, lookUp, step } from './failure.js';
import type { Proof, Refutation } from './format.js';
import type { Theory } from './proof.js';
import { type Statement, stateTheorem } from './statement.js';
import { equal } from './equality.js';
import { bound, constant, familyOf, instantiate, pi, shift, Tag, type Term } from './term.js';
import { TypeChecker } from './typing.js';

const UNREAD = { rule: 'continue' } as const;

/** Returns the statement that is false if the refutation's theorem is true. */
export function checkRefutation({ signature, statements }: Theory, refutation: Refutation): Statement {
  const { family, modes, world, firstParameter, context, lacks } = refutation;
  const proof: Proof = { by: 'cases', measure: { tuple: 'simultaneous', parts: [] }, subproofs: [], tree: UNREAD };
  const claim = stateTheorem(signature, { claim: 'total', family, modes, world, reductions: [], proof }, -1, -1);
  const typing = new TypeChecker(signature, firstParameter);
  demand(family < firstParameter, 'the statement mentions a parameter');
  for (const index of signature.definitions.keys())
    demand(index < firstParameter, 'a recursion constant must precede the parameters');
  for (const block of world) typing.declarations(signature.blocks[block].types);

  for (const { block, some } of context) {
    step(world.length);
    demand(world.includes(block), 'a block of the context is not in the world');
    const { types, someCount } = signature.blocks[block];
    demand(some.length === someCount, 'each some-variable must have one value');
    const values = some.map((value) => signature.term(value));
    types.forEach((declared, at) => {
      const type = instantiate(declared, values, at);
      if (at < someCount) return typing.judgment([], values[at], type);
      const parameter = lookUp(signature.types, typing.horizon, 'constant');
      demand(equal(parameter, type), "a parameter does not have its entry's type");
      values.push(constant(typing.horizon++, []));
    });
  }

  const { claim: kind, modes: lemmaModes, domains } = lookUp(statements, refutation.theorem, 'theorem');
  demand(kind === 'total' && lemmaModes === '+-', 'the theorem must have one input and one output');
  const [goal, absurdity] = domains;
  const isEmpty = absurdity.tag !== Tag.Pi && signature.constructorsOf(familyOf(absurdity)).length === 0;
  demand(isEmpty && !signature.isOpen(familyOf(absurdity)), "the theorem's output must be of an empty family");

  const inputs = refutation.inputs.map((input) => signature.term(input)).reverse();
  /** `{outputs} goal`, for the arguments that follow `args`. */
  const conclusion = (rest: Term, args: readonly Term[]): Term => {
    step(args.length);
    if (rest.tag !== Tag.Pi) return lacks === 'outputs' ? goal : pi(constant(family, args), goal);
    const [domain, body] = rest.args;
    if (modes[args.length] === '-')
      return pi(domain, conclusion(body, [...args.map((arg) => shift(arg, 1)), bound(0)]));
    const input = inputs.pop();
    demand(input, 'an input is missing');
    typing.judgment([], input, domain);
    return conclusion(instantiate(body, [input]), [...args, input]);
  };
  const type = conclusion(signature.types[family], []);
  demand(inputs.length === 0, 'there are too many inputs');
  new TypeChecker(signature).judgment([], signature.term(refutation.witness), type);
  return claim;
}
