/** Least common generalisations of dependently typed terms, after Pfenning. */
import type { Binder } from './constant.js';
import { Context } from './context.js';
import { equalAll, sameHead } from './equality.js';
import { expandedType } from './expansion.js';
import { Generalisation } from './generalisation.js';
import { Instance } from './instance.js';
import { Inversion, narrowedMeta } from './inversion.js';
import { freshMeta, type Meta } from './meta.js';
import { substitute } from './substitution.js';
import {
  bindsAround,
  boundRoot,
  type ConstantRoot,
  constantRoot,
  lambda,
  metaRoot,
  pi,
  Tag,
  type Term,
  TYPE,
} from './term.js';
import { Unifier } from './unifier.js';

/** A type over the slots of `binders`. It mentions no definition. */
export interface OpenType {
  readonly binders: readonly Binder[];
  readonly goal: Term;
}

/** The variable that stands for one tuple of differing terms, whichever bound variables they are over. */
interface Disagreement {
  /** With their bound variables numbered by first occurrence. */
  readonly terms: readonly Term[];
  readonly meta: Meta;
  /** That number, for each argument of the variable. */
  readonly argumentNumbers: readonly number[];
}

function addFreeVariables(term: Term, depth: number, found: Set<number>): void {
  if (term.loose <= depth) return;
  if (term.tag === Tag.Bound && term.index >= depth) found.add(term.index - depth);
  term.args.forEach((arg, i) => addFreeVariables(arg, depth + bindsAround(term, i), found));
}

/** Builds the result from unknowns, so that unification keeps it well typed where a variable is applied to terms. */
class AntiUnification {
  private readonly unifier = new Unifier();
  private readonly disagreements: Disagreement[] = [];
  private consistent = true;

  constructor(private readonly types: readonly OpenType[]) {}

  run(): OpenType | undefined {
    const goal = this.generalise(
      this.types.map((type) => type.goal),
      TYPE,
      Context.EMPTY,
    );
    if (!this.consistent || this.unifier.hasConstraints) return undefined;
    const generalisation = new Generalisation();
    return { goal: generalisation.close(goal), binders: generalisation.binders };
  }

  private generalise(terms: readonly Term[], type: Term, context: Context): Term {
    const [first] = terms;
    const parts = (position: number): Term[] => terms.map(({ args }) => args[position]);
    if (!this.consistent) return first;
    if (first.tag === Tag.Slot || !terms.every((term) => sameHead(term, first)))
      return this.variableFor(terms, type, context);
    switch (first.tag) {
      case Tag.Lambda:
        return lambda(first.head, this.generalise(parts(0), type.args[1], context.extend(first.head, type.args[0])));
      case Tag.Pi: {
        const domain = this.generalise(parts(0), TYPE, context);
        return pi(first.head, domain, this.generalise(parts(1), TYPE, context.extend(first.head, domain)));
      }
      case Tag.Constant:
        return this.underConstant(first, parts, type, context);
      default: {
        const args: Term[] = [];
        let rest = context.typeAt(first.index);
        for (; rest.tag === Tag.Pi; rest = rest.args[1])
          args.push(this.generalise(parts(args.length), substitute(rest.args[0], args), context));
        this.require(substitute(rest, args), type);
        return boundRoot(first.index, args);
      }
    }
  }

  private underConstant({ head }: ConstantRoot, parts: (at: number) => Term[], type: Term, context: Context): Term {
    const { binders, target } = expandedType(head);
    const instance = new Instance(binders, context);
    for (const slot of binders.keys())
      instance.values[slot] = this.generalise(parts(slot), instance.typeAt(slot), context);
    if (this.consistent) this.require(instance.apply(target), type);
    return constantRoot(head, instance.all());
  }

  private variableFor(terms: readonly Term[], type: Term, context: Context): Term {
    if (type.tag === Tag.Type) {
      this.consistent = false;
      return terms[0];
    }
    const found = new Set<number>();
    for (const term of terms) addFreeVariables(term, 0, found);
    const free = [...found];
    const renaming = Array.from({ length: context.length }, (_, index) => free.indexOf(index));
    const renumbered = terms.map((term) => new Inversion(renaming).apply(term)!);
    const known = this.disagreements.find((other) => equalAll(other.terms, renumbered));
    if (known) {
      const args = known.argumentNumbers.map((number) => context.variables()[context.length - 1 - free[number]]);
      this.require(substitute(known.meta.type, args), type);
      return metaRoot(known.meta, args);
    }
    const numbers = renaming.toReversed();
    const keep = numbers.map((number) => number >= 0);
    const variable = narrowedMeta(context, type, keep, this.unifier);
    if (!variable) return freshMeta(context, type);
    const names = terms.map((term, i) => (term.tag === Tag.Slot ? this.types[i].binders[term.index].name : undefined));
    variable.head.name = names.every((name) => name === names[0]) ? names[0] : undefined;
    const argumentNumbers = numbers.filter((number) => number >= 0);
    this.disagreements.push({ terms: renumbered, meta: variable.head, argumentNumbers });
    return variable;
  }

  private require(found: Term, expected: Term): void {
    this.consistent &&= this.unifier.unify(found, expected);
  }
}

/** The most specific type that each of `types` is an instance of. Undefined if there is none among the patterns. */
export function antiUnify(types: readonly OpenType[]): OpenType | undefined {
  return new AntiUnification(types).run();
}
