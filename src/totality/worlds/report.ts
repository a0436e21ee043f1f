/** World errors: the hypotheses that do not fit, beside the block that comes nearest. */
import { type Cause, type Explanation, Problem } from '../../language/diagnostics/problem.js';
import { nameWithin } from '../../language/diagnostics/source.js';
import type { Binder, Block, Constant } from '../../language/lf/constant.js';
import { Printer } from '../../language/lf/printer.js';
import { BlockLabel } from '../../language/lf/signature.js';
import { familyOf } from '../../language/lf/term.js';
import type { Clause, Premise } from '../clause.js';
import type { Facts } from '../facts.js';
import { describeBlock, describeWorld, hasWorldsDeclaration, isDeclaredBlock } from '../provenance.js';
import { fitsInFull, isInstance } from './fit.js';

export function worldViolation(clause: Clause, premise: Premise, facts: Facts): Problem {
  const callee = premise.goal.head;
  const message = `the hypotheses of this call do not fit the world of ${callee.name}`;
  const hypotheses = new Entries(clause.openLocals(premise), clause.binders.length, facts);
  return new Problem('world/violation', message, clause.spanOf(premise), explain(hypotheses, callee, facts));
}

export function notSubsumed(clause: Clause, premise: Premise, block: Block, facts: Facts): Problem {
  const callee = premise.goal.head;
  const message = `${clause.family.name} may run under ${describeBlock(block)}, which the world of ${callee.name} does not allow`;
  const explanation = explain(new Entries(block.binders, block.some, facts), callee, facts);
  return new Problem('world/not-subsumed', message, clause.spanOf(premise), explanation);
}

/** The binders from `first` on: the hypotheses of a call, or the entries of a block. */
class Entries {
  readonly slots: readonly number[];
  private readonly printer: Printer;

  constructor(
    readonly binders: readonly Binder[],
    readonly first: number,
    facts: Facts,
  ) {
    this.slots = [...binders.keys()].slice(first);
    this.printer = new Printer(facts.signature, { slots: binders, isParameter: (slot) => slot >= first });
  }

  familyAt(slot: number): Constant {
    return familyOf(this.binders[slot].type);
  }

  show(slots: readonly number[] = this.slots): string {
    const { binders, printer } = this;
    const show = (slot: number): string =>
      binders[slot].name || !binders[slot].unused ? printer.typing(slot) : `_:${printer.term(binders[slot].type)}`;
    return slots.map((slot) => `{${show(slot)}}`).join(' ');
  }
}

interface Alignment {
  readonly block: Block;
  readonly entries: Entries;
  /** How many entries have a hypothesis of their family, less how many entries and hypotheses have none. */
  readonly score: number;
  readonly fault: string;
}

/** Pairs each entry of `block` with the next hypothesis of its family, among those from `start` on. */
function align(hypotheses: Entries, start: number, block: Block, callee: Constant, facts: Facts): Alignment {
  const entries = new Entries(block.binders, block.some, facts);
  const free = hypotheses.slots.filter((slot) => slot >= start);
  const paired: number[] = [];
  const lacking: number[] = [];
  for (const entry of entries.slots) {
    const partner = free.findIndex((slot) => hypotheses.familyAt(slot) === entries.familyAt(entry));
    if (partner < 0) lacking.push(entry);
    else paired.push(...free.splice(partner, 1));
  }
  const extra = free.filter((slot) => facts.subordination.isSubordinate(hypotheses.familyAt(slot), callee));
  const score = paired.length - lacking.length - extra.length;
  const result = (fault: string): Alignment => ({ block, entries, score, fault });
  if (lacking.length > 0) return result(`The hypotheses lack the block's ${entries.show(lacking)}.`);
  if (paired.some((slot, i) => slot < paired[i - 1])) return result('The block has its entries in another order.');
  const differing = paired.findIndex(
    (_, i) =>
      !isInstance(
        { binders: hypotheses.binders, slots: paired.slice(0, i + 1) },
        { binders: block.binders, slots: entries.slots.slice(0, i + 1) },
      ),
  );
  if (differing < 0) return result(`The block has no entry for ${hypotheses.show(extra)}.`);
  const [found, wanted] = [hypotheses.show([paired[differing]]), entries.show([entries.slots[differing]])];
  const scope = block.some > 0 ? ' A variable after "some" cannot stand for a term that mentions the entries.' : '';
  const mentionsEntries = isInstance(
    { binders: hypotheses.binders, slots: [paired[differing]] },
    { binders: block.binders, slots: [entries.slots[differing]] },
  );
  return result(`${found} is not an instance of ${wanted}.${mentionsEntries && differing > 0 ? scope : ''}`);
}

function howToAdd(block: Block, callee: Constant, facts: Facts): string {
  if (facts.statedWorlds.has(callee) && !hasWorldsDeclaration(callee, facts))
    return `They would fit if the %theorem ${callee.name} had this in its forallG: ${Printer.block(facts.signature, block, false, 'pi')}`;
  return `They would fit if ${describeWorld(callee, facts)} listed the block ${block.name}.`;
}

function explain(hypotheses: Entries, callee: Constant, facts: Facts): Explanation & Cause {
  const { signature, subordination } = facts;
  const { binders, first } = hypotheses;
  const world = facts.worldOf(callee);
  let start = binders.length - 1;
  while (start > first && !fitsInFull(binders.slice(0, start), first, world, callee, subordination)) start--;
  const alignments = world.flatMap((block) =>
    [...new Set([start, first])].map((from) => align(hypotheses, from, block, callee, facts)),
  );
  const [nearest] = alignments.sort((a, b) => b.score - a.score);

  const fitting = signature.blocks.findLast((block) => {
    const label = signature.lookUp(block.name);
    const isInScope = label instanceof BlockLabel && label.blocks.includes(block);
    return isInScope && isDeclaredBlock(block) && fitsInFull(binders, first, [...world, block], callee, subordination);
  });
  const advice = fitting ? [howToAdd(fitting, callee, facts)] : [];
  const shown = hypotheses.show();
  const details = { hypotheses: shown, nearestBlock: nearest?.block.name, fittingBlock: fitting?.name };
  const families = hypotheses.slots.map((slot) => hypotheses.familyAt(slot).id);
  // The families of one %worlds share the very same world, and one edit mends them all.
  const [owner] = [...facts.worlds].find(([, other]) => other === world)!;
  const cause = `${owner.id} ${fitting?.name ?? `${families.join()} ${nearest?.fault}`}`;
  if (!nearest) {
    const offender = hypotheses.familyAt(start).name;
    const why = offender === callee.name ? '' : `, and terms of ${offender} can occur in its derivations`;
    return {
      notes: [`Hypotheses: ${shown}`, `The world of ${callee.name} has no blocks${why}.`, ...advice],
      details,
      cause,
    };
  }
  const { block, entries, fault } = nearest;
  return {
    notes: [`Hypotheses:    ${shown}\nNearest block: ${entries.show()}`, fault, ...advice],
    related: block.span ? [{ message: describeBlock(block), span: nameWithin(block.span, block.name) }] : [],
    details,
    cause,
  };
}
