/** The inputs of a claim, as unknowns that narrowing fills from the hypotheses' own rules. */
import { Context } from '../../language/lf/context.js';
import { expandedType } from '../../language/lf/expansion.js';
import type { Meta } from '../../language/lf/meta.js';
import type { Subordination } from '../../language/lf/subordination.js';
import type { Term } from '../../language/lf/term.js';
import { metasOf, sizeUpTo } from '../../language/lf/traversal.js';
import { Narrowing, unknownAt } from '../search/narrowing.js';
import { type BlockInstance, type Candidate, type Claim, type Inputs, LARGEST_INPUT } from './claim.js';
import { OpenContext, unnamedParameter, withNewParameters } from './open-context.js';

export class OpenInputs {
  readonly narrowing: Narrowing;
  readonly context: OpenContext;
  readonly inputs: Inputs;
  /** The inputs that other arguments speak of. */
  private readonly data: readonly Term[];

  /** The context starts with the instances `given`. */
  constructor(
    { family, mode, world, circularTerms }: Claim,
    subordination: Subordination,
    given: readonly BlockInstance[] = [],
  ) {
    this.narrowing = new Narrowing(subordination);
    this.narrowing.surroundings = this.context = new OpenContext(world, given, this.narrowing, circularTerms);
    const { binders } = expandedType(family);
    const instance = this.narrowing.instance(binders, Context.EMPTY);
    this.inputs = mode.map((polarity, position) => (polarity === '+' ? instance.at(position) : undefined));
    this.data = this.inputs.flatMap((input, position) => (input && !binders[position].unused ? input : []));
  }

  /** The inputs that are derivations. Filling them determines most of the others. */
  get hypotheses(): Meta[] {
    return this.inputs.flatMap((input) => (input && unknownAt(input)) ?? []).filter(({ type }) => type.args.length > 0);
  }

  /** All that is still to be filled. */
  unknowns(): Meta[] {
    const someValues = this.context.instances.flatMap((instance) => instance.someValues);
    return metasOf([...this.inputs.filter((input): input is Term => input !== undefined), ...someValues], true);
  }

  /** Assumes that no unknown is left. The result outlives backtracking. */
  candidate(): Candidate | undefined {
    if (this.narrowing.unifier.hasConstraints || sizeUpTo(this.data, LARGEST_INPUT) > LARGEST_INPUT) return undefined;
    return withNewParameters(this.context.instances, this.inputs, unnamedParameter);
  }
}
