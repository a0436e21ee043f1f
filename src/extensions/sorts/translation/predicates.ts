/**
 * The subset interpretation (Lovas, chapter 4), curried: a sort becomes a predicate on the type that it refines, and
 * `M :: S` a list of types of evidence. No predicate is indexed by evidence, so none needs to be irrelevant.
 */
import { Constant, type ConstantDescription, internalId } from '../../../language/lf/constant.js';
import { expandedType } from '../../../language/lf/expansion.js';
import { closeType } from '../../../language/lf/scheme.js';
import { apply, expand, resolve, substitute } from '../../../language/lf/substitution.js';
import { type ConstantRoot, constantRoot, familyOf, targetOf, type Term, TYPE } from '../../../language/lf/term.js';
import type { Facts } from '../../../totality/facts.js';
import type { Conjunct, DeclaredConjunct, Sort, SortFamily } from '../sort.js';
import { SortStore } from '../store.js';
import { intersection } from '../subsumption.js';
import { Judgment, judgmentOf } from '../totality/judgments.js';
import { abstract, newVariable, openVariables, quantify, schemeOver, termsOf } from './variables.js';
import type { Typed, Variable } from './variables.js';

/** `s^ : {x…} a x… -> type`, for all the sorts that equal `sort`. */
export class Predicate extends Constant {
  constructor(
    readonly sort: SortFamily,
    description: ConstantDescription,
  ) {
    super(internalId(), description);
  }
}

/** The constructor of a predicate that stands for a conjunct of a constant's sort. The others are coercions. */
export class SortRule extends Constant {
  constructor(
    readonly conjunct: DeclaredConjunct,
    description: ConstantDescription,
  ) {
    super(internalId(), description);
  }
}

export function isEvidence({ type }: { readonly type: Term }): boolean {
  return familyOf(type) instanceof Predicate;
}

/** The atomic term that the evidence of `type` is about, under its Πs. */
export function subjectOf(type: Term): Term {
  return resolve(targetOf(type).args.at(-1)!);
}

/** Enters an internal constant where the analyses and extraction look for it. */
export function declareInternal<Made extends Constant>(constant: Made, { journal, subordination }: Facts): Made {
  if (!constant.isFamily) journal.push(constant.family.constructors, constant);
  subordination.addBinders(constant.binders, constant.family);
  return constant;
}

/** The sorts of the cycle that `sort` lies on, in order of declaration. */
export function equalSorts(sort: SortFamily, store: SortStore): SortFamily[] {
  return store
    .refinementsOf(sort.refines)
    .filter((other) => store.isSubsort(other, sort) && store.isSubsort(sort, other));
}

/** Variables for the arguments of `family`, and the type that they make of it. */
export function argumentsOf(family: Constant): { variables: Variable[]; type: ConstantRoot } {
  const { variables } = openVariables(closeType(expandedType(family)));
  return { variables, type: constantRoot(family, termsOf(variables)) };
}

/** It is made once, with all that is subordinate to it, so `sort` must be frozen or the journal cut back. */
export function predicateOf(sort: SortFamily, facts: Facts): Predicate {
  const known = judgmentOf(sort).translation;
  if (known) return known;
  const store = SortStore.of(facts.signature);
  const members = equalSorts(sort, store);
  const { variables, type } = argumentsOf(sort.refines);
  const kind = schemeOver([...variables, newVariable('%subject', type)], TYPE);
  const description = { ...kind, name: `${members[0].name}^`, implicit: variables.length, span: members[0].span };
  const predicate = declareInternal(new Predicate(members[0], description), facts);
  const judgments = members.map(judgmentOf);
  for (const judgment of judgments) facts.journal.set(judgment, 'translation', predicate);
  for (const lower of judgments.flatMap((judgment) => facts.subordination.directlyBelow(judgment)))
    facts.subordination.add(lower instanceof Judgment ? predicateOf(lower.sort, facts) : lower, predicate);

  for (const constant of sort.refines.constructors) {
    for (const [position, conjunct] of store.sortOf(constant).entries())
      if (members.includes(conjunct.target)) addRule(conjunct, position, facts);
  }
  const subsorts = store
    .refinementsOf(sort.refines)
    .filter((below) => store.subsortingsFrom(below).some(({ above }) => members.includes(above)));
  for (const below of new Set(subsorts.map((subsort) => predicateOf(subsort, facts))))
    if (below !== predicate) addCoercion(below, predicate, facts);
  return predicate;
}

function addRule(conjunct: DeclaredConjunct, position: number, facts: Facts): void {
  const { constant, span } = conjunct;
  const type = closeType(expandedType(constant));
  const term = expand(type, (args) => constantRoot(constant, args));
  const { variables, target } = openEvidence({ term, type }, conjunct, facts);
  const name = `${constant.name}^${position + 1}`;
  declareInternal(new SortRule(conjunct, { ...schemeOver(variables, target), name, implicit: 0, span }), facts);
}

function addCoercion(below: Predicate, above: Predicate, facts: Facts): void {
  const { variables, type } = argumentsOf(below);
  variables.at(-1)!.meta.name = undefined;
  const scheme = schemeOver([...variables, newVariable(undefined, type)], constantRoot(above, type.args));
  const name = below.name + above.sort.name;
  declareInternal(new Constant(internalId(), { ...scheme, name, implicit: variables.length }), facts);
}

function openEvidence(subject: Typed, conjunct: Conjunct, facts: Facts): ReturnType<typeof openVariables> {
  const variables: Variable[] = [];
  const args: Term[] = [];
  let { type } = subject;
  for (const domain of conjunct.domains) {
    const variable = newVariable(type.head as string | undefined, substitute(type.args[0], args));
    variables.push(variable, ...evidenceFor(variable, domain, facts));
    args.push(variable.term);
    type = type.args[1];
  }
  const indices = substitute(type, args).args;
  return {
    variables,
    target: constantRoot(predicateOf(conjunct.target, facts), [...indices, apply(subject.term, args)]),
  };
}

/** Equal sorts get the same conjuncts in the same order, so that their evidence has the same types. */
function canonical(sort: Sort, store: SortStore): { conjunct: Conjunct; key: string }[] {
  const keyOf = ({ domains, target }: Conjunct): string =>
    `${equalSorts(target, store)[0].id}(${domains.map((domain) => canonical(domain, store).map(({ key }) => key)).join(';')})`;
  const keyed = intersection([sort], store).map((conjunct) => ({ conjunct, key: keyOf(conjunct) }));
  return keyed.sort((first, second) => (first.key < second.key ? -1 : 1));
}

/** A new variable for each type in the list for `subject :: sort`. The subject's type mentions no definition. */
export function evidenceFor(subject: Typed, sort: Sort, facts: Facts): Variable[] {
  return canonical(sort, SortStore.of(facts.signature)).map(({ conjunct }) => {
    const { variables, target } = openEvidence(subject, conjunct, facts);
    return newVariable(undefined, quantify(variables, target));
  });
}

/** The way back: what a term of the evidence `type` shows. */
export function shownBy(type: Term): Typed & { readonly conjunct: Conjunct } {
  const { variables, target } = openVariables(type);
  const { sort } = target.head as Predicate;
  const plain = variables.filter((variable) => !isEvidence(variable));
  const domains: Conjunct[][] = [];
  for (const variable of variables) {
    if (isEvidence(variable)) domains.at(-1)!.push(shownBy(variable.type).conjunct);
    else domains.push([]);
  }
  return {
    term: abstract(plain, target.args.at(-1)!),
    type: quantify(plain, constantRoot(sort.refines, target.args.slice(0, -1))),
    conjunct: { domains, target: sort },
  };
}
