/** A conjunct of a class, as a statement about a new family. */
import { Constant, type ConstantDescription, internalId } from '../../../language/lf/constant.js';
import { expandSlot } from '../../../language/lf/substitution.js';
import { constantRoot, TYPE } from '../../../language/lf/term.js';
import type { Mode } from '../../../totality/evidence.js';
import type { Facts } from '../../../totality/facts.js';
import { definiteMode } from '../../../totality/modes/check.js';
import type { Domains, SortFamily } from '../sort.js';
import { judgmentOf } from '../totality/judgments.js';
import { calleesOf, inertFamiliesOf, type TranslatedBlock, worldOf } from './blocks.js';
import { argumentsOf, declareInternal, evidenceFor, predicateOf } from './predicates.js';
import { newVariable, schemeOver } from './variables.js';

/**
 * Its arguments are those of the sort, their evidence, the derivation and its evidence. The first keep their
 * positions, so orders and reductions need no translation.
 */
export class Claim extends Constant {
  /** `owners` has, for each argument, the position of the one that it is or is the evidence of. */
  constructor(
    readonly sort: SortFamily,
    readonly conjunct: Domains,
    readonly owners: readonly number[],
    description: ConstantDescription,
  ) {
    super(internalId(), description);
  }

  /** `mode` is one for the sort. */
  modeFor(mode: Mode): Mode {
    return this.owners.map((owner) => mode.at(owner) ?? '-');
  }
}

export interface Statement {
  readonly family: Claim;
  readonly mode: Mode;
  readonly world: readonly TranslatedBlock[];
}

/**
 * Gives `family` one constructor, which takes any arguments: the content of its theorem is in its kind.
 * It sees all that a proof about `sort` sees, the inert entries of the callees too.
 */
export function declareTheoremFamily<Made extends Constant>(family: Made, sort: SortFamily, facts: Facts): Made {
  const { name, binders, implicit } = declareInternal(family, facts);
  const args = binders.map(({ type }, slot) => expandSlot(slot, type));
  const description = { name: `${name}^holds`, binders, target: constantRoot(family, args), implicit };
  declareInternal(new Constant(internalId(), description), facts);
  const worlds = [sort, ...calleesOf(judgmentOf(sort), facts)].flatMap((seen) => worldOf(seen, facts));
  for (const lower of [predicateOf(sort, facts), ...inertFamiliesOf(worlds)]) facts.subordination.add(lower, family);
  return family;
}

function claimFor(sort: SortFamily, conjunct: Domains, name: string, facts: Facts): Claim {
  const { variables, type } = argumentsOf(sort.refines);
  const derivation = newVariable('%derivation', type);
  const [sorted] = evidenceFor(derivation, sort.atomic, facts);
  sorted.meta.name = '%evidence';
  const evidence = variables.map((variable, position) => evidenceFor(variable, conjunct.domains[position], facts));
  const owners = [...variables.keys(), ...evidence.flatMap((list, owner) => list.map(() => owner))];
  const kind = schemeOver([...variables, ...evidence.flat(), derivation, sorted], TYPE);
  const description = { ...kind, name, implicit: sort.refines.implicit, span: sort.span };
  const claim = new Claim(sort, conjunct, [...owners, variables.length, variables.length], description);
  return declareTheoremFamily(claim, sort, facts);
}

/** One for each conjunct of the class. Assumes that `sort` has a world. */
export function claimsOf(sort: SortFamily, facts: Facts): readonly Claim[] {
  const judgment = judgmentOf(sort);
  if (judgment.claims) return judgment.claims;
  const { name, sortClass } = sort;
  const claims = sortClass.map((conjunct, i) =>
    claimFor(sort, conjunct, sortClass.length > 1 ? `${name}^${i + 1}` : name, facts),
  );
  facts.journal.set(judgment, 'claims', claims);
  return claims;
}

/** What a `%total` of `sort` states. Throws if it lacks a `%mode` or a `%worlds`. */
export function statementsOf(sort: SortFamily, facts: Facts): Statement[] {
  const mode = definiteMode(judgmentOf(sort), facts, undefined);
  const world = worldOf(sort, facts);
  return claimsOf(sort, facts).map((family) => ({ family, mode: family.modeFor(mode), world }));
}
