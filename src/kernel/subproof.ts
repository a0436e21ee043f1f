// A sub-proof with a variable for each slot, and the goals that arise in it.
import { demand, lookUp, step } from './failure.js';
import type { Call, SubProof } from './format.js';
import { Goal, numbered } from './goal.js';
import { match } from './match.js';
import type { Signature } from './signature.js';
import { select, type Statement } from './statement.js';
import { type BlockVariable, everyLoose, type Term, type Variable } from './term.js';
import { apply, familyOf, freshVariable, instantiate, Tag, telescope, variableOf, variablesIn } from './term.js';
import { assign } from './unify.js';
import { freshInstance, restrict, rigidly } from './world.js';

/** What the outputs of a call must match for the sub-proof to go on. */
export type Continuation = Readonly<{ patterns: Term[]; outputs: Term[]; unknowns: ReadonlySet<Variable> }>;

export class OpenSubProof {
  /** A variable for each slot, or a parameter for an entry of the block. */
  readonly slots: Term[] = [];
  /** `family arguments` */
  readonly conclusion: Term;
  readonly witness: Term;
  readonly blockVariable: BlockVariable | undefined = undefined;
  /** Its variables are the slots that are known, which are more after each call. */
  readonly goal: Goal;
  /** The type of each slot, in the context of those before it. */
  private readonly types: Term[] = [];
  private readonly blockSize: number;
  private readonly inputs: readonly Term[];
  /** The slots that a jump determines. */
  private readonly unknowns: ReadonlySet<Variable>;
  private readonly known = new Set<Variable>();

  /** The sub-proof must be well typed. */
  constructor(
    signature: Signature,
    statement: Statement,
    readonly source: SubProof,
  ) {
    this.goal = new Goal(signature, statement);
    if (source.block !== undefined) this.blockVariable = this.openBlock(source.block);
    this.blockSize = this.slots.length;
    const { domains, target } = telescope(signature.term(source.type));
    demand(familyOf(target) === statement.family, "a sub-proof must conclude the theorem's family");
    const ownSlots = domains.map((domain) => freshVariable([], signature.isWellFounded(familyOf(domain))));
    this.witness = apply(instantiate(signature.term(source.witness), this.slots), ownSlots);
    this.slots = this.slots.concat(ownSlots);
    this.types = this.types.concat(domains);
    this.conclusion = instantiate(target, this.slots);
    this.inputs = select(this.conclusion.args, statement.modes, '+');
    this.unknowns = this.unknownsIn(this.inputs);
    this.learn(this.unknowns);
  }

  /** Whether the slots can be chosen such that the sub-proof's inputs are `inputs`. Leaves them so chosen. */
  accepts(inputs: readonly Term[], instance: BlockVariable | undefined): boolean {
    if (this.blockVariable?.block !== instance?.block) return false;
    if (this.blockVariable && instance) {
      step(instance.someValues.length);
      assign(this.blockVariable, instance);
      this.blockVariable.someValues.forEach((slot, at) => assign(variableOf(slot), instance.someValues[at]));
    }
    return match(this.inputs, inputs, this.unknowns);
  }

  /** `{locals} family arguments` */
  typeOf({ slot }: Call): Term {
    const type = lookUp(this.types, slot, 'slot');
    demand(slot >= this.blockSize, 'the result of a call cannot be a slot of the block');
    return instantiate(type, this.slots, slot);
  }

  /** Checks that the call can be made, and passes the goal for its outputs to `cover`. Then its results are known. */
  call(call: Call, callee: Statement, cover: (goal: Goal, continuation: Continuation) => void): Term {
    const type = this.typeOf(call);
    const { domains: locals, target } = telescope(type);
    demand(callee.claim === 'total', 'only a totality theorem can be called');
    demand(familyOf(target) === callee.family, "the result of a call must belong to the called theorem's family");
    demand(!this.known.has(variableOf(this.slots[call.slot])), 'the result of a call is known already');
    demand(this.knows(locals), 'a local hypothesis mentions a slot that is not known');
    demand(this.knows(select(target.args, callee.modes, '+')), 'an input of a call mentions a slot that is not known');
    rigidly(locals, () => this.goal.fitWorld(callee, locals));
    const patterns = select(target.args, callee.modes, '-');
    const unknowns = this.unknownsIn(patterns);
    this.goal.locally(() => {
      const given = target.args.map((arg, position) => (callee.modes[position] === '+' ? arg : undefined));
      const outputs = select(this.goal.declareArguments(locals, callee.domains, given), callee.modes, '-');
      cover(this.goal, { patterns, outputs, unknowns });
    });
    this.learn([...unknowns, variableOf(this.slots[call.slot])]);
    return type;
  }

  knows(terms: readonly Term[]): boolean {
    return this.unknownsIn(terms).size === 0;
  }

  private openBlock(index: number): BlockVariable {
    const restricted = restrict(this.goal.signature, index, this.goal.statement.family);
    const { owner, values } = freshInstance(restricted);
    const kept = new Set(restricted.entries);
    restricted.block.types.forEach((type, at) => {
      this.slots.push(values[at]);
      this.types.push(type);
      this.goal.variables.push(kept.has(at) ? numbered(type, values, at) : undefined);
    });
    for (const value of owner.someValues) this.known.add(variableOf(value));
    this.goal.blockVariables.push(owner);
    return owner;
  }

  private unknownsIn(terms: readonly Term[]): Set<Variable> {
    const found = variablesIn(terms);
    for (const variable of found) if (this.known.has(variable)) found.delete(variable);
    return found;
  }

  /** Keeps the invariant that the types of known slots mention only known slots. */
  private learn(variables: Iterable<Variable>): void {
    for (const variable of variables) this.known.add(variable);
    step(this.slots.length);
    const isKnown = (slot: Term): boolean => slot.tag !== Tag.Variable || this.known.has(variableOf(slot));
    this.slots.forEach((slot, at) => {
      const isNew = !this.goal.variables[at] && slot.tag === Tag.Variable && isKnown(slot);
      const isClosed = !isNew || everyLoose(this.types[at], (index) => isKnown(this.slots[at - 1 - index]));
      demand(isClosed, 'the type of a known slot mentions a slot that is not known');
      this.goal.variables[at] ??= isNew ? numbered(this.types[at], this.slots, at) : undefined;
    });
  }
}
