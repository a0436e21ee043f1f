/** The families in which lemmas state equations and contradictions. The development's own equalities are preferred. */
import type { Facts } from '../../../totality/facts.js';
import type { Span } from '../../../language/diagnostics/source.js';
import type { Constant } from '../../../language/lf/constant.js';
import { equal } from '../../../language/lf/equality.js';
import { expandedType } from '../../../language/lf/expansion.js';
import { Names } from '../../../language/lf/names.js';
import { closeTerm } from '../../../language/lf/scheme.js';
import { lastPart } from '../../../language/lf/scope.js';
import { expandSlot, instantiate } from '../../../language/lf/substitution.js';
import { constantRoot, familyOf, slotOf, Tag, type Term, TYPE } from '../../../language/lf/term.js';
import { bind, substitution, termsOf, Variable, variablesFor } from '../variable.js';

/** Whether `family` relates each term of `subject` to itself, and nothing else. */
function isEqualityOn(subject: Constant, family: Constant): boolean {
  const indices = subject.binders.length;
  if (family.binders.length !== indices + 2 || family.constructors.length !== 1) return false;
  const { binders, target } = expandedType(family.constructors[0]);
  const [left, right] = expandedType(family).binders.slice(indices);
  return (
    left.type.head === subject &&
    equal(left.type, right.type) &&
    left.type.args.every((index, i) => slotOf(index) === i) &&
    binders.length === indices + 1 &&
    target.args.every((arg, i) => slotOf(arg) === Math.min(i, indices))
  );
}

function declareEquality(stem: string, subject: Constant, { signature }: Facts, span: Span): Constant {
  const indices = variablesFor(expandedType(subject).binders);
  const [left, right] = ['X', 'Y'].map((name) => new Variable(name, constantRoot(subject, termsOf(indices))));
  const names = new Names(signature);
  const named = (variables: readonly Variable[]): ReturnType<typeof bind>['binders'] => {
    const own = new Names(signature);
    return bind(variables).binders.map((binder) => ({ ...binder, name: own.existential(undefined, binder.name) }));
  };
  const family = signature.declare({
    name: names.universal(undefined, stem),
    binders: named([...indices, left, right]).map((binder, slot) => ({ ...binder, unused: slot >= indices.length })),
    target: TYPE,
    implicit: indices.length,
    span,
  });
  const variables = [...indices, left];
  signature.declare({
    name: names.universal(undefined, `${family.name}/i`),
    binders: named(variables),
    target: bind(variables).close(constantRoot(family, termsOf([...variables, left]))),
    implicit: variables.length,
    span,
  });
  return family;
}

function mentions(term: Term, family: Constant): boolean {
  return term.head === family || term.args.some((arg) => mentions(arg, family));
}

/** Its families are declared for a search. Those that the lemmas turn out to need are declared again for the proof. */
export class Vocabulary {
  readonly absurdity: Term;
  /** The relations between plain terms that the development has, the latest first. */
  readonly relations: readonly Constant[];
  private readonly equalities = new Map<Constant, Constant>();
  /** How to declare each of the new families. */
  private readonly declarers = new Map<Constant, () => Constant>();

  constructor(
    private readonly theorems: readonly Constant[],
    private readonly facts: Facts,
    span: Span,
  ) {
    const { signature, subordination } = facts;
    const families = signature.constants.filter((constant) => constant.isFamily && this.allows(constant));
    const judgments = new Set(theorems.flatMap(({ binders }) => binders.map(({ type }) => familyOf(type))));
    for (const judgment of judgments) for (const lower of subordination.directlyBelow(judgment)) judgments.add(lower);
    const subjects = new Set([...judgments].flatMap(({ binders }) => binders.map(({ type }) => familyOf(type))));
    this.relations = families
      .filter((family) => family.constructors.length > 0 && family.binders.length > 1)
      .filter(({ binders }) => binders.every(({ type }) => subjects.has(familyOf(type))))
      .reverse()
      .sort((left, right) => Number(judgments.has(right)) - Number(judgments.has(left)));

    const stem = theorems[0].name;
    for (const subject of subjects) {
      if (subject.primitive) continue;
      const declare = (): Constant => declareEquality(`${stem}/same-${lastPart(subject.name)}`, subject, facts, span);
      this.equalities.set(subject, this.relations.find((family) => isEqualityOn(subject, family)) ?? this.add(declare));
    }
    const empty = this.add(() => {
      const name = new Names(signature).universal(undefined, `${stem}/false`);
      return signature.declare({ name, binders: [], target: TYPE, implicit: 0, span });
    });
    this.absurdity = constantRoot(empty);
  }

  /** Whether a lemma may speak of the derivations of `family`. Those of the prover's theorems are sealed. */
  allows(family: Constant): boolean {
    const { signature, subordination, statedWorlds } = this.facts;
    return (
      !family.value &&
      !signature.generated.sealed.has(family) &&
      !statedWorlds.has(family) &&
      signature.lookUp(family.name) === family &&
      !this.theorems.some((theorem) => subordination.isSubordinate(theorem, family))
    );
  }

  isEquality(family: Constant): boolean {
    return [...this.equalities.values()].includes(family);
  }

  /** Undefined for functions, and for the terms of a constraint domain. */
  equation(left: Term, right: Term, type: Term): Term | undefined {
    const family = type.tag === Tag.Constant ? this.equalities.get(type.head) : undefined;
    return family && constantRoot(family, [...type.args, left, right]);
  }

  /** Declares the new families that `types` mention once more. `translate` puts the copies in their place. */
  redeclare(types: readonly Term[]): { families: Constant[]; translate: (type: Term) => Term } {
    const copies = new Map<Constant, Term>();
    const needed = [...this.declarers].filter(([family]) => types.some((type) => mentions(type, family)));
    const families = needed.map(([family, declare]) => {
      const copy = declare();
      const { binders } = copy;
      const slots = binders.map(({ type }, slot) => expandSlot(slot, type));
      copies.set(family, closeTerm(binders, constantRoot(copy, slots)));
      return copy;
    });
    return { families, translate: substitution(copies) };
  }

  private add(declare: () => Constant): Constant {
    const family = declare();
    this.declarers.set(family, declare);
    return family;
  }
}

/** The type of each argument of an atomic type or object whose head is a constant. */
export function argumentTypesOf({ head, args }: Term): Term[] {
  return expandedType(head as Constant).binders.map(({ type }) => instantiate(type, args));
}
