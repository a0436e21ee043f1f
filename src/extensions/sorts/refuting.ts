/** A claim about a sort, as claims about predicates, which the refuter searches and the kernel checks as any others. */
import { Blocked } from '../../language/diagnostics/problem.js';
import { type Block, Constant, internalId } from '../../language/lf/constant.js';
import { expandBinders } from '../../language/lf/expansion.js';
import { closeType } from '../../language/lf/scheme.js';
import { instantiate } from '../../language/lf/substitution.js';
import { bodyOf, type Term, TYPE } from '../../language/lf/term.js';
import type { Printer } from '../../language/lf/printer.js';
import type { Claim, ClaimSorts } from '../../reasoning/refuter/claim.js';
import type { Facts } from '../../totality/facts.js';
import { SortPrinter } from './printer.js';
import type { Domains, Sort, SortFamily } from './sort.js';
import { sortOfJudgment } from './stated.js';
import { SortStore } from './store.js';
import { argumentsOf, declareInternal, evidenceFor, isEvidence, shownBy } from './translation/predicates.js';
import { newVariable, schemeOver, type Variable } from './translation/variables.js';

/** A proof may restrict a block. A counterexample may not: a variable that is dropped might have had no value. */
function wholeTranslation(source: Block, facts: Facts): Block {
  const sorts = SortStore.of(facts.signature).sortsOfBlock(source);
  const values: Term[] = [];
  const groups = expandBinders(source.binders).map(({ name, type }, slot): Variable[] => {
    const variable = newVariable(name, instantiate(type, values));
    values.push(variable.term);
    return [variable, ...evidenceFor(variable, sorts[slot], facts)];
  });
  const { binders } = schemeOver(groups.flat(), TYPE);
  return { ...source, binders, some: groups.slice(0, source.some).flat().length };
}

function sortsFor(sorts: readonly Sort[], argumentNames: ClaimSorts['argumentNames'], store: SortStore): ClaimSorts {
  const text = (sort: Sort, type: Term, printer: Printer): string | undefined =>
    sort.length > 0 ? new SortPrinter(store, printer).sort(sort, type) : undefined;
  return {
    argumentNames,
    isEvidence: (type) => isEvidence({ type }),
    ofArgument: (position, type, printer) => text(sorts[position], type, printer),
    ofParameter(parameter, { entries }, printer) {
      const shown = entries.map(closeType).flatMap((type) => (isEvidence({ type }) ? shownBy(type) : []));
      const sort = shown.filter(({ term }) => bodyOf(term).head === parameter).map(({ conjunct }) => conjunct);
      return text(sort, closeType(parameter), printer);
    },
  };
}

/** Its arguments are those of `sort`, for a function the derivation, and then the evidence of each. */
function claimFor(erased: Claim, sort: SortFamily, { domains }: Domains, name: string, facts: Facts): Claim {
  const { variables, type } = argumentsOf(sort.refines);
  const isFunction = erased.reading === 'function';
  const subjects = isFunction ? [...variables, newVariable(undefined, type)] : variables;
  const sorts = [...domains, sort.atomic];
  const evidence = subjects.map((subject, position) => evidenceFor(subject, sorts[position], facts));
  const owners = [...subjects.keys(), ...evidence.flatMap((list, owner) => list.map(() => owner))];
  const { binders, target } = schemeOver([...subjects, ...evidence.flat()], TYPE);
  // The mark by which a certificate's reader knows a conjunct.
  const marked = binders.map((binder, slot) => (slot < binders.length - 1 ? binder : { ...binder, name: '%evidence' }));
  const family = new Constant(internalId(), { name, binders: marked, target, implicit: sort.refines.implicit });
  const stated = facts.argumentNames.get(erased.family);
  const names = subjects.map((_, position) => stated?.[position] ?? binders[position].name ?? 'D');
  return {
    family: declareInternal(family, facts),
    mode: owners.map((owner) => erased.mode.at(owner) ?? '-'),
    world: erased.world.map((block) => wholeTranslation(block, facts)),
    reading: 'theorem',
    span: erased.span,
    sorts: sortsFor(
      owners.map((owner, position) => (position === owner ? sorts[owner] : [])),
      names,
      SortStore.of(facts.signature),
    ),
  };
}

/** Undefined unless `claim` is about a sort. Throws `Blocked` if an error has left a sort other than it was meant. */
export function withSorts(claim: Claim, facts: Facts): Claim | undefined {
  const sort = sortOfJudgment(claim.family);
  if (!sort) return undefined;
  for (const family of SortStore.of(facts.signature).incomplete)
    if (facts.subordination.isSubordinate(family, claim.family)) throw new Blocked();
  const { name, sortClass } = sort;
  const translations: Claim['translations'] = (reading) =>
    sortClass.map((conjunct, i) =>
      claimFor({ ...claim, reading }, sort, conjunct, sortClass.length > 1 ? `${name}^${i + 1}` : name, facts),
    );
  return { ...claim, translations };
}
