/** Missing cases as text, under the user's own variable names. */
import type { Binder } from '../../language/lf/constant.js';
import { capitalised, defaultStem, Names } from '../../language/lf/names.js';
import { Printer } from '../../language/lf/printer.js';
import { bodyOf, familyOf, Tag, targetOf } from '../../language/lf/term.js';
import { visibleSlots } from '../../language/lf/traversal.js';
import type { MissingCase } from '../evidence.js';
import type { Facts } from '../facts.js';
import { isDeclaredBlock } from '../provenance.js';

export function parametersOf({ blocks }: MissingCase): Set<number> {
  return new Set(blocks.flatMap(({ block, first }) => block.binders.slice(block.some).map((_, i) => first + i)));
}

/**
 * What each variable would like to be called. An argument has its name in the mode, and a part of one has the name
 * in its constructor's declaration; failing that, that of the argument if it is of its family, or that of `%name`.
 */
function wishes(
  { binders, goal }: MissingCase,
  facts: Facts,
): { own: Map<number, string>; stems: Map<number, string> } {
  const [own, stems] = [new Map<number, string>(), new Map<number, string>()];
  const { args } = targetOf(goal);
  const family = familyOf(goal);
  const argumentNames = args.map((_, position) => capitalised(facts.argumentNames.get(family)?.[position]));
  for (const [position, name] of argumentNames.entries()) {
    const { tag, index } = bodyOf(args[position]);
    if (name && tag === Tag.Slot && !stems.has(index)) {
      own.set(index, name);
      stems.set(index, name);
    }
  }
  for (const [position, name] of argumentNames.entries()) {
    const sort = familyOf(family.binders[position].type);
    const isHeir = (slot: number): boolean => !binders[slot].name && familyOf(binders[slot].type) === sort;
    const heirs = [...visibleSlots(args[position])].filter((slot) => isHeir(slot) && !stems.has(slot));
    if (name && (heirs.length === 1 || !sort.names)) for (const slot of heirs) stems.set(slot, name);
  }
  for (const slot of new Set([...visibleSlots(goal), ...binders.keys()])) {
    const { name, type } = binders[slot];
    if (!stems.has(slot)) stems.set(slot, capitalised(name) ?? defaultStem(familyOf(type)));
  }
  return { own, stems };
}

/** The case with a distinct name for each binder, the `given` ones first. Variables with one name are numbered. */
export function withNames(
  missing: MissingCase,
  facts: Facts,
  given: ReadonlyMap<number, string> = new Map(),
): MissingCase {
  const { binders, goal } = missing;
  const names = new Names(facts.signature);
  const chosen = new Map<number, string>();
  for (const slot of parametersOf(missing))
    chosen.set(slot, names.universal(familyOf(binders[slot].type), binders[slot].name));
  const { own, stems } = wishes(missing, facts);
  for (const [slot, name] of [...given, ...own])
    if (!chosen.has(slot)) chosen.set(slot, names.existential(undefined, name));
  for (const group of [[...visibleSlots(goal)], [...binders.keys()]]) {
    const unnamed = group.filter((slot) => !chosen.has(slot));
    const isShared = (slot: number): boolean =>
      unnamed.some((other) => other !== slot && stems.get(other) === stems.get(slot));
    for (const slot of unnamed.filter((slot) => !isShared(slot)))
      chosen.set(slot, names.existential(undefined, stems.get(slot)));
    for (const slot of unnamed.filter(isShared))
      chosen.set(slot, names.existential(undefined, stems.get(slot)!.replace(/\d*$/, '1')));
  }
  return { ...missing, binders: binders.map((binder, slot): Binder => ({ ...binder, name: chosen.get(slot) })) };
}

/** Assumes a case `withNames`. */
export function printerFor({ binders }: MissingCase, facts: Facts, implicit = false): Printer {
  return new Printer(facts.signature, { slots: binders, implicit, ascribes: () => false });
}

/** The goal, and the blocks that its parameters come from. Assumes a case `withNames`. */
export function goalText(missing: MissingCase, facts: Facts): string {
  const printer = printerFor(missing, facts);
  const blocks = missing.blocks.map(({ block, first }) => {
    const entries = block.binders.slice(block.some).map((_, entry) => `{${printer.typing(first + entry)}}`);
    return [...(isDeclaredBlock(block) ? [block.name] : []), ...entries].join(' ');
  });
  const context = blocks.length > 0 ? `, under the block${blocks.length > 1 ? 's' : ''} ${blocks.join(', ')}` : '';
  return printer.term(missing.goal) + context;
}

export function describeGoal(missing: MissingCase, facts: Facts): string {
  return goalText(withNames(missing, facts), facts);
}

/** `D : A`, aligned, for each visible variable whose type says something about it. Assumes a case `withNames`. */
export function typings(missing: MissingCase, facts: Facts): string[] {
  const printer = printerFor(missing, facts);
  const parameters = parametersOf(missing);
  const slots = [...visibleSlots(missing.goal)].filter(
    (slot) => !parameters.has(slot) && targetOf(missing.binders[slot].type).args.length > 0,
  );
  const width = Math.max(...slots.map((slot) => printer.slotName(slot).length));
  return slots.map((slot) => `${printer.slotName(slot).padEnd(width)} : ${printer.term(missing.binders[slot].type)}`);
}
