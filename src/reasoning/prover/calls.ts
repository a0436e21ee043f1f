/** Turns appeals to theorems into premises of a goal's clause, with new variables for their results. */
import type { Facts } from '../../totality/facts.js';
import { equal } from '../../language/lf/equality.js';
import { expandedType } from '../../language/lf/expansion.js';
import { inhabitant } from '../../language/lf/inhabitation.js';
import { closeType } from '../../language/lf/scheme.js';
import { apply, instantiate, substitute } from '../../language/lf/substitution.js';
import { type ConstantRoot, constantRoot, familyOf, pi, Tag, type Term, TYPE } from '../../language/lf/term.js';
import { type Call, type Goal, UNFILLED } from './goal.js';
import { type Lemma, Skolem } from './lemmas.js';
import { Keys } from '../search/keys.js';
import { abstract, quantify, termsOf, Variable, variablesIn } from './variable.js';
import { witnessFrom } from './witnesses.js';
import { arrange, type Inhabit } from './worlds.js';

/** Prefers a hypothesis of the goal. */
export function inhabitIn({ variables }: Goal): Inhabit {
  return (type) =>
    variables.find((variable) => equal(variable.type, type))?.term ?? inhabitant(type) ?? witnessFrom(variables, type);
}

export class CallBuilder {
  private readonly keys = new Keys();
  /** The premises so far, by their inputs. */
  private readonly made = new Map<string, Call>();

  constructor(
    public goal: Goal,
    private readonly facts: Facts,
  ) {
    for (const call of [...goal.earlierCalls, ...goal.calls]) this.made.set(this.keyOf(call), call);
  }

  /**
   * The closed `term` with a variable in place of each Skolem function. Undefined if a call lies under hypotheses
   * that its world does not allow. `locals` are those that it lies under.
   */
  lift(term: Term, type: Term, locals: readonly Variable[] = []): Term | undefined {
    if (!variablesIn([term]).some((variable) => variable instanceof Skolem)) return term;
    if (type.tag === Tag.Pi) {
      const local = new Variable((term.head as string | undefined) ?? type.head, type.args[0]);
      const body = this.lift(apply(term, [local.term]), substitute(type.args[1], [local.term]), [...locals, local]);
      return body && abstract([local], body);
    }
    const { head } = term as ConstantRoot;
    if (!(head instanceof Skolem)) {
      const args = this.liftAll(term.args, closeType(expandedType(head)), locals);
      return args && constantRoot(head, args);
    }
    const { lemma, position } = head;
    const inputs = this.liftAll(term.args.slice(0, lemma.inputs.length), head.type, locals);
    const call = inputs && this.call(lemma, inputs, locals);
    if (!call) return undefined;
    const resultType = instantiate(expandedType(lemma.theorem.family).binders[position].type, call.args);
    const args = this.liftAll(term.args.slice(inputs.length), resultType, locals);
    const result = args && apply(call.args[position], args);
    return result && !variablesIn([result]).some((variable) => call.added.includes(variable)) ? result : undefined;
  }

  /** Lifts the inputs of a call of `lemma`. */
  liftInputs({ inputs: binders }: Lemma, inputs: readonly Term[], locals: readonly Variable[]): Term[] | undefined {
    return this.liftAll(inputs, closeType({ binders, target: TYPE }), locals);
  }

  /** Makes the call, unless it has been made. `added` are the hypotheses that its world wants beyond `locals`. */
  call(
    { theorem, positions }: Lemma,
    inputs: readonly Term[],
    locals: readonly Variable[],
  ): { args: readonly Term[]; added: readonly Variable[] } | undefined {
    const mentioned = variablesIn(inputs);
    const needed = locals.filter((local) => mentioned.includes(local));
    const telescope = arrange(needed, locals, theorem.world, inhabitIn(this.goal));
    if (!telescope) return undefined;
    const added = telescope.filter((local) => !locals.includes(local));
    const { family, mode } = theorem;
    const args = mode.map((_, position) => inputs[positions.indexOf(position)] ?? UNFILLED);
    const key = this.keys.of(quantify(telescope, constantRoot(family, args)));
    const earlier = this.made.get(key);
    if (earlier) {
      const atom = telescope.reduce((type, { term }) => substitute(type.args[1], [term]), earlier.type);
      return { args: atom.args, added };
    }
    const results: Variable[] = [];
    for (const [position, binder] of expandedType(family).binders.entries()) {
      if (mode[position] === '+') continue;
      const type = instantiate(binder.type, args);
      const relevant = telescope.filter((local) =>
        this.facts.subordination.isSubordinate(local.family, familyOf(type)),
      );
      results.push(
        new Variable(this.facts.argumentNames.get(family)?.[position] ?? binder.name, quantify(relevant, type)),
      );
      args[position] = apply(results.at(-1)!.term, termsOf(relevant));
    }
    const call = { theorem, type: quantify(telescope, constantRoot(family, args)) };
    this.made.set(key, call);
    this.goal = { ...this.goal, variables: [...this.goal.variables, ...results], calls: [...this.goal.calls, call] };
    return { args, added };
  }

  private keyOf({ theorem, type }: Call): string {
    const erase = (part: Term): Term =>
      part.tag === Tag.Pi
        ? pi(part.head, part.args[0], erase(part.args[1]))
        : constantRoot(
            theorem.family,
            part.args.map((arg, position) => (theorem.mode[position] === '+' ? arg : UNFILLED)),
          );
    return this.keys.of(erase(type));
  }

  /** `spine` is given to a function of `type`. */
  private liftAll(spine: readonly Term[], type: Term, locals: readonly Variable[]): Term[] | undefined {
    const args: Term[] = [];
    for (const term of spine) {
      const arg = this.lift(term, substitute(type.args[0], args), locals);
      if (!arg) return undefined;
      args.push(arg);
      type = type.args[1];
    }
    return args;
  }
}
