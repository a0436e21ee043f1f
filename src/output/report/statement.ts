/** What a theorem states, in words close to those of `%theorem`. */
import type { SortDescriptions } from '../../extensions/sorts/description.js';
import type { Mode, Order, Reduction, World } from '../../totality/evidence.js';
import { isOutput } from '../../totality/modes/specification.js';
import type { Block, Constant } from '../../language/lf/constant.js';
import { Printer } from '../../language/lf/printer.js';
import type { Signature } from '../../language/lf/signature.js';
import { expandSlot } from '../../language/lf/substitution.js';
import { constantRoot } from '../../language/lf/term.js';

const LINE_WIDTH = 96;
const LABEL_WIDTH = 'forall* '.length;

export interface Statement {
  readonly family: Constant;
  readonly mode: Mode;
  readonly reductions: readonly Reduction[];
}

/** The items behind a label, filling lines. */
export function labelled(label: string, items: readonly string[]): string[] {
  const lines: string[] = [];
  for (const item of items) {
    const last = lines.length - 1;
    if (last >= 0 && lines[last].length + item.length < LINE_WIDTH) lines[last] += ` ${item}`;
    else lines.push((last < 0 ? label : '').padEnd(LABEL_WIDTH) + item);
  }
  return lines;
}

export function orderText(order: Order, nameOf: (position: number) => string): string {
  if (order.kind === 'argument') return nameOf(order.position);
  const parts = order.parts.map((part) => orderText(part, nameOf)).join(' ');
  return order.kind === 'lexicographic' ? `{${parts}}` : `[${parts}]`;
}

export function reductionText(reduction: Reduction, nameOf: (position: number) => string): string {
  const { smaller, relation, larger, upToInstances } = reduction;
  const text = `${orderText(smaller, nameOf)} ${relation} ${orderText(larger, nameOf)}`;
  return upToInstances ? `${text} up to instances` : text;
}

/** With `sorts`, a statement about a sort has a part for each conjunct of its class. */
export function statementText(signature: Signature, statement: Statement, sorts?: SortDescriptions): string {
  const typings = sorts?.conjunctTypings(statement.family) ?? [(printer, slot): string => printer.typing(slot)];
  return typings.map((typing) => partText(signature, statement, typing)).join('\n\n');
}

function partText(
  signature: Signature,
  { family, mode, reductions }: Statement,
  typing: (printer: Printer, slot: number) => string,
): string {
  const printer = new Printer(signature, { slots: family.binders });
  const bindings = (wanted: (slot: number) => boolean): string[] =>
    [...family.binders.keys()].filter(wanted).map((slot) => `{${typing(printer, slot)}}`);
  const derivation = constantRoot(
    family,
    family.binders.map(({ type }, slot) => expandSlot(slot, type)),
  );
  return [
    ...labelled(
      'forall*',
      bindings((slot) => slot < family.implicit && !isOutput(mode[slot])),
    ),
    ...labelled(
      'forall',
      bindings((slot) => slot >= family.implicit && !isOutput(mode[slot])),
    ),
    ...labelled(
      'exists',
      bindings((slot) => isOutput(mode[slot])),
    ),
    ...labelled('with', [printer.term(derivation)]),
    ...reductions.flatMap((reduction) => labelled('and', [reductionText(reduction, (slot) => printer.slotName(slot))])),
  ].join('\n');
}

export function worldOfBlocks(world: World, blockText: (block: Block) => string): string {
  if (world.length === 0) return 'in the empty context';
  const blocks = world.map((block) => `${''.padEnd(LABEL_WIDTH)}${block.name} : ${blockText(block)}`);
  return ['in every context made of', ...blocks].join('\n');
}

export function worldText(signature: Signature, world: World, sorts?: SortDescriptions): string {
  return worldOfBlocks(world, (block) => sorts?.blockText(block) ?? Printer.block(signature, block));
}
