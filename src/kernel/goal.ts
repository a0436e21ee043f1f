// Coverage goals, and the two rules that refine them: split and unique.
// Invariant: for each case that the goal stands for, the variables have values that make every numbered variable a
// well-typed object, in a context of the theorem's world, and that solve the waiting equations.
import { demand, lookUp, step } from './failure.js';
import type { Head } from './format.js';
import type { Signature } from './signature.js';
import { select, type Statement } from './statement.js';
import { equal, pairwise } from './equality.js';
import { apply, type BlockVariable, bodyOf, bound, constant, familyOf, freshParameter } from './term.js';
import { freshVariable, instantiate, pi, shift, Tag, telescope, type Term, TYPE } from './term.js';
import { type Equation, leftUnsolved, plainlyClashes, precedesItself, tentatively, unifyAll } from './unify.js';
import { freshInstance, type RestrictedBlock } from './world.js';

/** context ⊢ value : declared[values], where the first `count` values are substituted only on demand. */
export interface Numbered {
  readonly context: readonly Term[];
  readonly value: Term;
  readonly declared: Term;
  readonly values: readonly Term[];
  readonly count: number;
  /** How many heads of well-founded families lie above it in the first derivation of a uniqueness goal;
   *  -Infinity if it is no part of that. */
  readonly depth: number;
}

/** context ⊢ value : type, for an atomic type. */
export type Lowered = Readonly<{ context: readonly Term[]; value: Term; type: Term; depth: number }>;

export function lower({ context, value, declared, values, count, depth }: Numbered): Lowered {
  const { domains, target } = telescope(instantiate(declared, values, count));
  step(context.length);
  for (let opened = 0; opened < domains.length; opened++) value = bodyOf(value);
  return { context: domains.length === 0 ? context : context.concat(domains), value, type: target, depth };
}

/** Numbers `values[count]`, whose type is `declared` in the context of the values before it. */
export function numbered(declared: Term, values: readonly Term[], count: number): Numbered {
  return { context: [], value: values[count], declared, values, count, depth: -Infinity };
}

export class Goal {
  /** Numbers that stand for nothing hold undefined. */
  readonly variables: (Numbered | undefined)[] = [];
  readonly blockVariables: BlockVariable[] = [];
  /** Outside the pattern fragment. They serve only to refine the goal further, so a leaf may ignore them. */
  private waiting: readonly Equation[] = [];

  constructor(
    readonly signature: Signature,
    readonly statement: Statement,
  ) {}

  variable(number: number): Numbered {
    return lookUp(this.variables, number, 'variable');
  }

  /** Runs `work`, then restores the goal. */
  locally(work: () => void): void {
    const [variables, blockVariables, waiting] = [this.variables.length, this.blockVariables.length, this.waiting];
    tentatively(work);
    this.variables.length = variables;
    this.blockVariables.length = blockVariables;
    this.waiting = waiting;
  }

  /** Numbers a new variable of type `declared[values]`, and adds it to `values`.
   *  It depends only on the part of the context that can occur in it. */
  declare(context: readonly Term[], declared: Term, values: Term[], depth = -Infinity): void {
    const args: Term[] = [];
    for (let at = 0; at < context.length; at++) {
      if (this.canOccur(context[at], declared)) args.push(bound(context.length - 1 - at));
    }
    const value = freshVariable(args, this.signature.isWellFounded(familyOf(declared)));
    this.variables.push({ context, value, declared, values, count: values.length, depth });
    values.push(value);
  }

  /** Uses up a number for each argument of a family. Returns `given`, with new variables where it has none. */
  declareArguments(context: readonly Term[], domains: readonly Term[], given: readonly (Term | undefined)[]): Term[] {
    step(domains.length);
    const args: Term[] = [];
    domains.forEach((domain, position) => {
      const value = given[position];
      if (value === undefined) return this.declare(context, domain, args);
      this.variables.push(undefined);
      args.push(value);
    });
    return args;
  }

  /** Calls `visit` for each head that the variable can have, with the goal refined to that case. */
  split(number: number, visit: (head: Head) => void): void {
    const variable = lower(this.variable(number));
    const { context, type } = variable;
    demand(!this.signature.isOpen(familyOf(type)), 'a family of a constraint domain cannot be split');
    for (const { index, type: headType, target } of this.signature.constructorsFor(type)) {
      if (plainlyClashes(target, type)) continue;
      this.locally(() => this.refine(variable, constant(index, []), headType) && visit({ kind: 'constant', index }));
    }
    for (let index = 0; index < context.length; index++) {
      const local = context[context.length - 1 - index];
      if (familyOf(local) !== familyOf(type)) continue;
      const headType = shift(local, index + 1);
      this.locally(() => this.refine(variable, bound(index), headType) && visit({ kind: 'local', index }));
    }
    for (const restricted of this.statement.world.blocks) {
      step(restricted.entries.length);
      for (const position of restricted.entries) {
        if (familyOf(restricted.block.types[position]) !== familyOf(type)) continue;
        const head: Head = { kind: 'entry', block: restricted.index, index: position - restricted.block.someCount };
        this.locally(() => this.refineToEntry(variable, restricted, position) && visit(head));
      }
    }
  }

  /** Equates the unique outputs of two derivations. False when they cannot be equal. */
  unique(theorem: Statement, left: number, right: number): boolean {
    const [first, second] = [left, right].map((number) => telescope(this.strengthenedType(number)));
    const areDerivations = familyOf(first.target) === theorem.family && familyOf(second.target) === theorem.family;
    demand(areDerivations, "both variables must belong to the uniqueness theorem's family");
    demand(pairwise(first.domains, second.domains, equal), 'the two derivations have different local hypotheses');
    const [inputs, otherInputs] = [first, second].map(({ target }) => select(target.args, theorem.modes, '+'));
    demand(pairwise(inputs, otherInputs, equal), 'the two derivations have different inputs');
    this.fitWorld(theorem, this.fitsAsDeclared(theorem, left) ? [] : first.domains);
    const [outputs, otherOutputs] = [first, second].map(({ target }) => select(target.args, theorem.modes, '1'));
    return this.solve(outputs.map((output, position) => [output, otherOutputs[position]]));
  }

  /** The present world, extended by `locals`, must be one in which `theorem` holds.
   *  The type of a variable or slot is subordinate to the goal's family, and its binders to that type. */
  fitWorld(theorem: Statement, locals: readonly Term[]): void {
    demand(theorem.world.includes(this.statement.world), "the world does not fit the used theorem's world");
    demand(theorem.world.admits(locals), "the local hypotheses do not fit the used theorem's world");
  }

  /** A declared type is well typed as it stands, so matching may look into the arguments of its variables. */
  private fitsAsDeclared({ world }: Statement, number: number): boolean {
    const { context, declared, count } = this.variable(number);
    const parameters = Array.from({ length: count }, () => freshParameter(TYPE));
    return context.length === 0 && world.admits(telescope(instantiate(declared, parameters)).domains);
  }

  private canOccur(hypothesis: Term, type: Term): boolean {
    return this.signature.subordinate(familyOf(hypothesis), familyOf(type));
  }

  /** The closed type of a variable, without the hypotheses that cannot occur in it. */
  private strengthenedType(number: number): Term {
    const { context, type } = lower(this.variable(number));
    const close = (body: Term, local: Term): Term =>
      this.canOccur(local, type) ? pi(local, body) : instantiate(body, [freshVariable()]);
    return context.reduceRight(close, type);
  }

  private refineToEntry(variable: Lowered, restricted: RestrictedBlock, position: number): boolean {
    const { types, someCount } = restricted.block;
    const { owner, values } = freshInstance(restricted);
    const kept = new Set(restricted.some);
    for (let at = 0; at < someCount; at++) {
      this.variables.push(kept.has(at) ? numbered(types[at], values, at) : undefined);
    }
    this.blockVariables.push(owner);
    return this.refine(variable, values[position], types[position], values.slice(0, position));
  }

  /** Makes the variable an application of `head : headType[scope]` to new variables. False when it cannot be one. */
  private refine({ context, value, type, depth }: Lowered, head: Term, headType: Term, scope: Term[] = []): boolean {
    const args = [...scope];
    const below = this.signature.isWellFounded(familyOf(type)) ? depth + 1 : depth;
    for (; headType.tag === Tag.Pi; headType = headType.args[1]) {
      this.declare(context, headType.args[0], args, below);
    }
    return this.solve([
      [instantiate(headType, args), type],
      [value, apply(head, args.slice(scope.length))],
    ]);
  }

  private solve(equations: readonly Equation[]): boolean {
    if (unifyAll(equations.concat(this.waiting)) === 'clash' || this.blockVariables.some(precedesItself)) return false;
    this.waiting = leftUnsolved();
    return true;
  }
}
