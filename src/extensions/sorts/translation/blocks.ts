/**
 * Refined blocks: each variable, then its evidence. A block is translated for one sort, and keeps only what is
 * subordinate to that, since nothing else is frozen.
 *
 * Restriction would drop the evidence of a some-variable, and matching could not find it, so an inert entry mentions
 * it. Hypotheses that are to be instances of such a block need that entry too, and so do the blocks of callers.
 */
import { type Binder, type Block, Constant, internalId } from '../../../language/lf/constant.js';
import { openType } from '../../../language/lf/scheme.js';
import { instantiate } from '../../../language/lf/substitution.js';
import { constantRoot, familyOf, type Term, TYPE } from '../../../language/lf/term.js';
import { forEachSlot, metasOf, normalise } from '../../../language/lf/traversal.js';
import type { Facts } from '../../../totality/facts.js';
import { matchEntries, restrict } from '../../../totality/worlds/fit.js';
import type { SortFamily } from '../sort.js';
import { SortStore } from '../store.js';
import { Judgment, judgmentOf } from '../totality/judgments.js';
import { findEvidence } from './evidence.js';
import { declareInternal, evidenceFor, isEvidence, predicateOf } from './predicates.js';
import { newVariable, quantify, schemeOver, termsOf, type Variable } from './variables.js';

export interface TranslatedBlock extends Block {
  readonly source: Block;
}

/** The family of an inert entry. It has no constructor, and no term of the source can contain one of its own. */
export class Inert extends Constant {}

export function isInert({ type }: { readonly type: Term }): boolean {
  return familyOf(type) instanceof Inert;
}

export function inertFamiliesOf(world: readonly Block[]): Constant[] {
  return world.flatMap(({ binders }) => binders.filter(isInert).map(({ type }) => familyOf(type)));
}

/** Evidence of `type`, given the hypotheses that come `before`. */
export type Prover = (type: Term, before: readonly Variable[]) => Term | undefined;

/** An inert entry, and the hypothesis that it follows. */
interface Placed {
  readonly after: Variable;
  readonly type: Term;
}

/** The inert entries that make `hypotheses` instances of the blocks of `callee`. Undefined if there are none such. */
function inertEntries(
  hypotheses: readonly Variable[],
  callee: SortFamily,
  facts: Facts,
  prove: Prover,
): Placed[] | undefined {
  const [world, predicate] = [worldOf(callee, facts), predicateOf(callee, facts)];
  if (inertFamiliesOf(world).length === 0) return [];
  const relevant = hypotheses.filter(({ type }) => facts.subordination.isSubordinate(familyOf(type), predicate));

  const entriesOf = ({ binders, some }: Block, start: number): [Placed[], number] | undefined => {
    const slots = [...binders.keys()].filter((slot) => slot >= some && !isInert(binders[slot]));
    const part = relevant.slice(start, start + slots.length);
    if (slots.length === 0 || part.length < slots.length) return undefined;
    const opened = openType(quantify(part, TYPE)).binders;
    const instance = matchEntries({ binders: opened, slots: [...opened.keys()] }, { binders, slots });
    if (!instance) return undefined;
    const before = hypotheses.slice(0, hypotheses.indexOf(part[0]));
    const placed: Placed[] = [];
    for (const [slot, binder] of binders.entries()) {
      if (slot < some ? !isEvidence(binder) : !isInert(binder)) continue;
      const type = normalise(instance.typeAt(slot));
      if (metasOf([type]).some(({ rigid }) => !rigid)) return undefined;
      if (slot >= some) placed.push({ after: part[slots.findLastIndex((other) => other < slot)], type });
      else if (!(instance.values[slot] = prove(type, before))) return undefined;
    }
    return [placed, start + slots.length];
  };

  const reached = new Map<number, Placed[]>([[0, []]]);
  for (const [start, earlier] of reached) {
    for (const block of world) {
      const [placed, end] = entriesOf(block, start) ?? [[], start];
      if (!reached.has(end)) reached.set(end, [...earlier, ...placed]);
    }
  }
  return reached.get(relevant.length);
}

/** Entries in one place go by the age of their families, so that restriction gives each callee its own order. */
function interleaved(hypotheses: readonly Variable[], placed: readonly Placed[]): Variable[] {
  const ordered = placed.toSorted((first, second) => familyOf(first.type).id - familyOf(second.type).id);
  return hypotheses.flatMap((hypothesis) => [
    hypothesis,
    ...ordered.filter(({ after }) => after === hypothesis).map(({ type }) => newVariable(undefined, type)),
  ]);
}

/** The hypotheses of a call. If they do not fit the world of `callee`, they stay as they are. */
export function withInertEntries(
  hypotheses: readonly Variable[],
  callee: SortFamily,
  facts: Facts,
  prove: Prover,
): Variable[] {
  return interleaved(hypotheses, inertEntries(hypotheses, callee, facts, prove) ?? []);
}

/** The judgments among `start` and the families that `next` leads to, in order of declaration. */
function judgmentsFrom(start: Judgment, next: (family: Constant) => Constant[]): Judgment[] {
  const reached = new Set<Constant>([start]);
  for (const family of reached) for (const other of next(family)) reached.add(other);
  return [...reached]
    .filter((family) => family instanceof Judgment)
    .sort((first, second) => first.sort.id - second.sort.id);
}

/** The sorts with a world that are strictly below `judgment`, each before those below itself. */
export function calleesOf(judgment: Judgment, { signature, subordination, worlds }: Facts): SortFamily[] {
  if (signature.blocks.length === 0) return [];
  const callees = judgmentsFrom(judgment, (family) => subordination.directlyBelow(family)).filter(
    (lower) => worlds.get(lower)?.length && subordination.isStrictlyBelow(lower, judgment),
  );
  const height = (upper: Judgment): number =>
    callees.filter((lower) => subordination.isSubordinate(lower, upper)).length;
  const heights = new Map(callees.map((callee) => [callee, height(callee)]));
  return callees.sort((first, second) => heights.get(second)! - heights.get(first)!).map(({ sort }) => sort);
}

function translate(source: Block, judgment: Judgment, facts: Facts): TranslatedBlock {
  const { signature, subordination } = facts;
  const sorts = SortStore.of(signature).sortsOfBlock(source);
  const kept = new Set(restrict(source, judgment, subordination).slots);
  for (const slot of kept) forEachSlot(source.binders[slot].type, (other) => kept.add(other));
  const [some, entries, values] = [new Array<Variable>(), new Array<Variable>(), new Array<Term>()];
  for (const [slot, { name, type }] of source.binders.entries()) {
    if (!kept.has(slot)) continue;
    const variable = newVariable(name, instantiate(type, values));
    values[slot] = variable.term;
    const sort = sorts[slot].filter(({ target }) => subordination.isSubordinate(judgmentOf(target), judgment));
    (slot < source.some ? some : entries).push(variable, ...evidenceFor(variable, sort, facts));
  }

  const placed: Placed[] = [];
  for (const callee of calleesOf(judgment, facts)) {
    const found = inertEntries(entries, callee, facts, (type, before) => findEvidence(type, [...some, ...before]));
    // Those that came with a higher callee's blocks must stay as they are there.
    placed.push(...(found ?? []).filter(({ type }) => !placed.some((other) => other.type.head === type.head)));
  }
  if (some.some(isEvidence)) {
    const binders = schemeOver(some, TYPE).binders.map((binder, slot): Binder => {
      return slot < some.length - 1 ? binder : { ...binder, name: '%inert' };
    });
    const inert = new Inert(internalId(), { name: `${source.name}^some`, binders, target: TYPE, implicit: 0 });
    placed.push({ after: entries.at(-1)!, type: constantRoot(declareInternal(inert, facts), termsOf(some)) });
  }
  const { binders } = schemeOver([...some, ...interleaved(entries, placed)], TYPE);
  return { name: source.name, binders, some: some.length, span: source.span, source };
}

/** Assumes that `sort` has a world. Sorts that can call each other share the translation of a block. */
export function worldOf(sort: SortFamily, facts: Facts): readonly TranslatedBlock[] {
  const { subordination, journal } = facts;
  const judgment = judgmentOf(sort);
  if (judgment.world) return judgment.world;
  const peers = judgmentsFrom(judgment, (family) => subordination.directlyAbove(family)).filter(
    (peer) => peer.world?.length && subordination.isSubordinate(peer, judgment),
  );
  const known = peers.flatMap((peer) => peer.world!);
  const world = facts
    .worldOf(judgment)
    .map((block) => known.find(({ source }) => source === block) ?? translate(block, judgment, facts));
  journal.set(judgment, 'world', world);
  return world;
}
