/** From a family of a development to the claim that it makes, for the refuter. */
import { Blocked, Problem } from '../language/diagnostics/problem.js';
import type { Span } from '../language/diagnostics/source.js';
import { type Block, Constant } from '../language/lf/constant.js';
import { ExtensionName, FailedName } from '../language/lf/signature.js';
import { familyOf } from '../language/lf/term.js';
import { NO_INDUCTION } from '../reasoning/prover/claim.js';
import { signOfDefinition } from '../reasoning/prover/definitions.js';
import type { Claim } from '../reasoning/refuter/claim.js';
import { clausesFor } from '../totality/clause.js';
import type { Facts } from '../totality/facts.js';
import { definiteMode } from '../totality/modes/check.js';
import { hasWorldsDeclaration } from '../totality/provenance.js';
import { sortsOf } from './extensions.js';
import type { DevelopmentState } from './state.js';
import { nearestTheorem } from './theorem-names.js';

/** Throws `Blocked` if its declaration failed. */
export function familyNamed(name: string, { signature, modes }: Facts): Constant {
  const meaning = signature.lookUp(name) ?? signature.lookUpFull(name);
  if (meaning instanceof FailedName) throw new Blocked();
  if (meaning instanceof ExtensionName && meaning.judgment) return meaning.judgment;
  if (meaning instanceof Constant && meaning.isFamily && !meaning.value) return meaning;
  const nearest = nearestTheorem(
    name,
    [...modes.keys()].map((family) => family.name),
  );
  const notes = [nearest ? `Did you mean ${nearest}?` : 'Name a %theorem, or a family that has a %mode.'];
  throw new Problem('usage/invalid', `${name} is no theorem of the development`, undefined, { notes });
}

/** Whether a file or a module is missing, which may have rules of any family. */
export function lacksDeclarations({ reading, modules }: DevelopmentState): boolean {
  const listed = [...modules.catalogue.listed.values()];
  return reading.reads.some(({ source }) => !source) || listed.some(({ sort }) => sort === 'failed');
}

function asWritten(block: Block): Block {
  return block.written === undefined ? block : { ...block, binders: block.binders.slice(0, block.written) };
}

/** A family without clauses is taken for a theorem that is still to be proved. */
function readingOf({ family, mode, world, span }: Omit<Claim, 'reading'>, facts: Facts): Claim['reading'] {
  if (facts.statedWorlds.has(family) || clausesFor(family, world).length === 0) return 'theorem';
  const reductions = facts.reductions.get(family) ?? [];
  const unproved = { assumption: undefined, argumentNames: undefined, group: [], cases: undefined, calls: new Map() };
  const theorem = {
    kind: 'totality',
    family,
    mode,
    world,
    span,
    reductions,
    order: NO_INDUCTION,
    ...unproved,
  } as const;
  return signOfDefinition(theorem) ? 'function' : 'theorem';
}

/**
 * What `family` claims. Without a `%worlds` or a `forallG`, its world is empty.
 * Throws `Blocked` if an error has left the claim, or a family that it speaks of, other than the source meant it.
 */
export function claimOf(family: Constant, facts: Facts, reading?: Claim['reading'], at?: Span): Claim {
  const span = at ?? family.span!;
  const mode = definiteMode(family, facts, span);
  const contexts = facts.statedWorlds.get(family);
  const isLeftToWorlds = !contexts || (contexts.length === 0 && hasWorldsDeclaration(family, facts));
  const stated = isLeftToWorlds ? facts.worlds.get(family) : contexts;
  if (!stated && facts.failedWorlds.has(family)) throw new Blocked();
  const statement = { family, mode, world: (stated ?? []).map(asWritten), span };
  const claim = { ...statement, reading: reading ?? readingOf(statement, facts) };
  for (const incomplete of facts.incomplete) if (speaksOf(claim, incomplete, facts)) throw new Blocked();
  return sortsOf(facts.signature)?.withSorts(claim, facts) ?? claim;
}

/** Whether terms of `lower` can occur in the inputs of the claim, or in what it says that there is. */
export function speaksOf({ family, reading }: Claim, lower: Constant, { subordination }: Facts): boolean {
  const spokenOf = reading === 'function' ? [family] : family.binders.map(({ type }) => familyOf(type));
  return spokenOf.some((upper) => subordination.isSubordinate(lower, upper));
}
