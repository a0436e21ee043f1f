/** Tries a claim by brute force, in small contexts of its world and on small inputs. */
import type { Block, Claim, Relation } from './development.js';
import { withBoundedEffort } from './effort.js';
import { constantsIn, parse, Printer } from './notation.js';
import type { Refutation } from './product.js';
import { holesFor, Search, type SearchOptions } from './search.js';
import type { Signature } from './signature.js';
import { mayHold } from './subterms.js';
import { isBinding, replacing, root, substitute, type Term, typedArguments, type Variable } from './terms.js';
import { areEqual } from './unifier.js';

/** `false` is certain. `held` means on all the inputs tried, and `vacuous` that none was found. */
export type Truth = 'false' | 'undecided' | 'held' | 'vacuous';

export interface Trial {
  readonly truth: Truth;
  readonly counterexample?: string;
}

const INPUTS_IN_EMPTY_CONTEXT = 16;
const INPUTS_IN_OTHER_CONTEXTS = 8;
const INSTANCES_OF_A_BLOCK = 2;
const LARGEST_INPUT = 8;
const OUTPUT_SIZES = [3, 8];
const ANSWERS_COMPARED = 6;
const STEPS_FOR_INPUTS = 400;
const STEPS_FOR_AN_ANSWER = 120;
const MOST_UNDECIDED_INPUTS = 2;

interface Instances {
  readonly context: readonly Variable[];
  /** Found when they are first needed. */
  inputs?: Term[][];
}

export class Oracle {
  private readonly trials = new Map<Claim, Trial>();
  private readonly instances = new Map<Relation, Instances[]>();

  /**
   * `proved` are the families of `%prove`. The source shows no clauses for them, so a proof that appeals to one may
   * take any outputs of the right types. As data they have only the constructors in `signature`.
   * The `worldless` relations are tried in the empty context only.
   */
  constructor(
    protected readonly signature: Signature,
    private readonly proved: ReadonlySet<string>,
    protected readonly worldless: readonly Relation[] = [],
  ) {}

  test(claim: Claim): Trial {
    if (!this.trials.has(claim)) this.trials.set(claim, this.testEverywhere(claim));
    return this.trials.get(claim);
  }

  /** Tries a claim at inputs that are given as text. Undefined if they have a notation or a name that is not known here. */
  testAt(claim: Claim, { context: entries, inputs }: Pick<Refutation, 'context' | 'inputs'>): Truth | undefined {
    const binders = entries.map(({ name, type }) => `{${name}:${type}} `).join('');
    let term = parse(`${binders}${claim.relation.name} ${inputs.map((input) => `(${input})`).join(' ')}`);
    const { signature } = this;
    if (
      inputs.length !== claim.relation.inputs.length ||
      ![...constantsIn(term)].every((name) => signature.typeOf(name))
    )
      return undefined;
    const context: Variable[] = [];
    for (term = signature.unfold(term); isBinding(term); term = term.body) context.push(term.variable);
    const { args } = term;
    return withBoundedEffort(() => this.testOn(claim, context, args)) ?? 'undecided';
  }

  protected searchIn(context: readonly Variable[], options: SearchOptions): Search {
    return new Search(this.signature, context, options);
  }

  private testEverywhere(claim: Claim): Trial {
    const { relation } = claim;
    if (!this.instances.has(relation))
      this.instances.set(
        relation,
        this.contexts(this.worldless.includes(relation) ? [] : relation.world).map((context) => ({ context })),
      );
    let [tried, undecided] = [0, 0];
    for (const instances of this.instances.get(relation)) {
      const { context } = instances;
      const count = context.length === 0 ? INPUTS_IN_EMPTY_CONTEXT : INPUTS_IN_OTHER_CONTEXTS;
      const enough = undecided + MOST_UNDECIDED_INPUTS;
      for (const inputs of (instances.inputs ??= this.smallest(relation.inputs, context, count))) {
        const truth = withBoundedEffort(() => this.testOn(claim, context, inputs)) ?? 'undecided';
        if (truth === 'false') return { truth, counterexample: describe(relation, context, inputs) };
        tried++;
        if (truth === 'undecided' && ++undecided === enough) break;
      }
    }
    return { truth: undecided > 0 ? 'undecided' : tried > 0 ? 'held' : 'vacuous' };
  }

  /** The empty context, single instances of each block, and each block followed by the next. */
  private contexts(world: readonly Block[]): Variable[][] {
    const extensions = (context: Variable[], { some, entries }: Block): Variable[][] =>
      this.smallest(some, context, INSTANCES_OF_A_BLOCK).map((values) => [
        ...context,
        ...this.signature.unfoldedCopies(entries, replacing(some, values)),
      ]);
    const singles = world.map((block) => extensions([], block));
    const pairs = singles.flatMap(([first], i) =>
      first ? extensions(first, world[(i + 1) % world.length]).slice(-1) : [],
    );
    return [[], ...singles.flat(), ...pairs];
  }

  /** Values for `variables`, in order of size. */
  private smallest(variables: readonly Variable[], context: readonly Variable[], count: number): Term[][] {
    const found: Term[][] = [];
    const holes = holesFor(variables);
    const search = this.searchIn(context, { steps: STEPS_FOR_INPUTS });
    withBoundedEffort(() => {
      for (let size = 0; size <= LARGEST_INPUT && found.length < count; size++) {
        [search.size, search.isCutOff] = [size, false];
        search.fill(holes, () => search.size === 0 && found.push(holes.map(({ term }) => substitute(term))) === count);
        if (!search.isCutOff) break;
      }
    });
    return found;
  }

  private testOn(claim: Claim, context: readonly Variable[], inputs: readonly Term[]): Truth {
    const { relation } = claim;
    const outputs = holesFor(relation.outputs, replacing(relation.inputs, inputs));
    const goal = root(relation.name, [...inputs, ...outputs.map(({ term }) => term)]);
    if (claim.kind === 'total' || claim.kind === 'prove') {
      for (const size of OUTPUT_SIZES) {
        const search = this.searchIn(context, { steps: STEPS_FOR_AN_ANSWER, granted: this.proved });
        search.size = size;
        if (search.prove(goal, outputs, () => true)) return 'held';
        if (!search.isCutOff) return 'false';
        if (search.isSpent) break;
      }
      const search = this.searchIn(context, { steps: STEPS_FOR_AN_ANSWER });
      return search.complete(outputs, () => true) || search.isCutOff ? 'undecided' : 'false';
    }
    const search = this.searchIn(context, { steps: STEPS_FOR_AN_ANSWER });
    const answers: Term[][] = [];
    search.size = OUTPUT_SIZES[0];
    const hasMore = search.prove(
      goal,
      outputs,
      () => answers.push(goal.args.map((arg) => substitute(arg))) === ANSWERS_COMPARED,
    );
    const isRight = (answer: Term[]): boolean =>
      claim.kind === 'reduces'
        ? mayHold(claim.reduction, typedArguments(this.signature.typeOf(relation.name), answer), this.signature)
        : claim.outputs.every((position) => areEqual(answer[position], answers[0][position], this.signature));
    return !answers.every(isRight) ? 'false' : hasMore || search.isCutOff ? 'undecided' : 'held';
  }
}

function describe({ name }: Relation, context: readonly Variable[], inputs: readonly Term[]): string {
  const printer = new Printer();
  return `${printer.binders(context)} ${printer.term(root(name, inputs))}`.trim();
}
