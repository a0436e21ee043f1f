/** A development while it is being generated, and the ways in which a feature takes part. */
import type { Block, Declaration, Reduction, Relation } from './development.js';
import { withBoundedEffort } from './effort.js';
import { parse, Printer } from './notation.js';
import type { Random } from './random.js';
import { type Hole, holesFor, Search } from './search.js';
import { type Constant, Signature } from './signature.js';
import { familyOf, type Head, isBinding, type Root, substitute, type Term, telescope, type Variable } from './terms.js';
import type { Unifier } from './unifier.js';

export interface Statement {
  readonly inputs: readonly Variable[];
  readonly outputs: readonly Variable[];
  readonly reduction?: Reduction;
  /** Positions of inputs that its clauses take to be equal. */
  readonly equalInputs?: readonly (readonly [number, number])[];
}

export interface Clause {
  readonly variables: readonly Variable[];
  /** In the order in which they run. */
  readonly premises: readonly Term[];
  readonly head: Root;
  /** The block that it is an entry of. */
  readonly block?: Block;
  /** A `%clause` to follow it, whose value applies this clause to `args`, and then to the premises. */
  readonly restatement?: { readonly clause: Clause; readonly args: readonly Term[] };
}

/** A hook that returns undefined has not applied. Code outside the hooks asks `wants` for a feature by its name. */
export interface Feature {
  readonly name: string;
  /** The share of developments that have it. */
  readonly chance: number;
  /** An earlier feature that it is never without. */
  readonly needs?: string;
  /** It is meant to spoil a proof, so no accepted theorem need have it. */
  readonly isFault?: boolean;
  /** Constants, each as `name : type`, and their `%mode`s. */
  readonly data?: readonly string[];
  /** Types from which the inputs and outputs of statements are drawn. The leading `{X:A}` come with them. */
  readonly shapes?: readonly string[];
  /** Each as its some-variables, a `|`, and its entries. */
  readonly blocks?: readonly string[];
  /** Runs after the data are declared. */
  readonly setUp?: (builder: Builder) => void;
  readonly state?: (builder: Builder) => Statement | undefined;
  /** What takes the place of a clause. */
  readonly rewrite?: (clause: Clause, relation: Relation, builder: Builder) => Clause[] | undefined;
  /** Changes the finished declarations, and returns the relations concerned. */
  readonly revise?: (builder: Builder) => readonly Relation[] | undefined;
}

/** `features` are those that a relation has by using `item`. */
export interface Offer<Item> {
  readonly item: Item;
  readonly features: readonly string[];
}

const SAMPLE_SIZES = [2, 6];
const SAMPLE_STEPS = 60;

export class Builder {
  readonly signature = new Signature();
  readonly declarations: Declaration[] = [];
  readonly relations: Relation[] = [];
  readonly shapes: Offer<Term>[] = [];
  /** Each relation in a world adds its own clauses to these blocks. */
  world: readonly Block[] = [];
  readonly worldFeatures: string[] = [];
  /** Spellings for the constants of a constraint domain. */
  readonly notations = new Map<string, (args: string[]) => string>();
  /** The families of a variable that features hide, and of a term that it hides in. */
  hiding: { readonly hidden: string; readonly cover: string } | undefined;
  /** The data families that have a `%mode`. */
  readonly moded = new Set<string>();
  private readonly above = new Map<string, Set<string>>();
  private names = 0;

  constructor(
    readonly random: Random,
    readonly features: readonly Feature[],
  ) {}

  wants(feature: string, probability = 1): boolean {
    return this.features.some(({ name }) => name === feature) && this.random.chance(probability);
  }

  fresh(stem: string): string {
    return `${stem}${++this.names}`;
  }

  printer(): Printer {
    return new Printer(this.notations);
  }

  /** `text` replaces the plain declaration. */
  declare(name: string, type: Term, { text, ...more }: Partial<Constant> & { text?: string } = {}): void {
    const constant = { name, type, ...more };
    const value = more.value ?? more.body;
    const printer = this.printer();
    const classifier = (): string => printer.term(type).replace(/type$/, more.isCoinductive ? 'cotype' : 'type');
    text ??= `${name} : ${classifier()}${value ? ` = ${printer.term(value)}` : ''}.`;
    this.declarations.push({ text, constant });
    this.signature.add(constant);
    this.subordinate(type, familyOf(type) === 'type' ? name : undefined);
  }

  declareData(line: string): void {
    if (line.startsWith('%mode ')) {
      this.moded.add(line.split(' ')[1]);
      return void this.declarations.push({ text: `${line}.` });
    }
    const [name, type] = line.split(' : ');
    this.declare(name, parse(type.replace(/cotype$/, 'type')), {
      text: `${line}.`,
      isCoinductive: type.endsWith('cotype'),
    });
  }

  /** Notes which families `type` lets occur in which. */
  subordinate(type: Term, family = familyOf(type)): void {
    for (const { type: domain } of telescope(type).variables) {
      this.above.set(familyOf(domain), (this.above.get(familyOf(domain)) ?? new Set<string>()).add(family));
      if (isBinding(domain)) this.subordinate(domain);
    }
  }

  /** Those of `variables` that a term of `type` can mention. */
  relevant(variables: readonly Variable[], type: Term): Variable[] {
    return variables.filter((variable) => {
      const reached = new Set([familyOf(variable.type)]);
      for (const family of reached) for (const next of this.above.get(family) ?? []) reached.add(next);
      return reached.has(familyOf(type));
    });
  }

  /** Random values for `variables`, mostly from the end of `scope`. `constrain` may fix some, and add holes. */
  sample(
    variables: readonly Variable[],
    scope: readonly Variable[],
    constrain: (holes: Hole[], unifier: Unifier) => Hole[] | undefined = (holes) => holes,
  ): Term[] | undefined {
    const weight = (head: Head): number => (typeof head === 'string' ? 1 : 3 + scope.indexOf(head) / 2);
    const arrange = (heads: Head[]): Head[] => this.random.shuffle(heads, weight);
    const search = new Search(this.signature, scope, { steps: SAMPLE_STEPS, arrange });
    const holes = holesFor(variables);
    const all = constrain(holes, search.unifier);
    let values: Term[] | undefined;
    withBoundedEffort(() => {
      for (const size of all ? SAMPLE_SIZES : []) {
        search.size = size + all.length - 1;
        if (search.fill(all, () => Boolean((values = holes.map(({ term }) => substitute(term)))))) break;
      }
    });
    return values;
  }
}
