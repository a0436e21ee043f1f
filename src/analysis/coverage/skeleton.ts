/** What to paste in for a missing case: a clause, or an entry for a block. */
import type { Span } from '../../diagnostics/source.js';
import { ascribeAsNeeded, type Fidelity, printClause, tryReading } from '../../elaborate/clause-text.js';
import type { Binder, Block, Constant } from '../../lf/constant.js';
import { Names } from '../../lf/names.js';
import type { Printer } from '../../lf/printer.js';
import type { Signature } from '../../lf/signature.js';
import { bodyOf, familyOf, slotOf, Tag } from '../../lf/term.js';
import type { MissingCase } from '../evidence.js';
import { parametersOf } from './case-text.js';

const SEPARATORS = /[/_-]/;

/** Names clauses in the way that the family's others are named. No name hides a constant, except `-`. */
export class ClauseNames {
  private readonly names: Names;
  /** Undefined if clauses go without names. */
  private readonly prefix: string | undefined;

  constructor(family: Constant, signature: Signature) {
    this.names = new Names(signature);
    const last = family.clauses.at(-1)?.name;
    const separator = last?.startsWith(family.name) ? last[family.name.length] : undefined;
    const usual =
      separator && SEPARATORS.test(separator) ? family.name + separator : /^[^/_-]+[/_-]/.exec(last ?? '')?.[0];
    this.prefix = last === '-' ? undefined : (usual ?? `${family.name}/`);
  }

  /** The name ends as that of the case's first constructor does. */
  for({ goal }: MissingCase): string {
    if (this.prefix === undefined) return '-';
    const heads = goal.args.slice(familyOf(goal).implicit).map(bodyOf);
    const constructor = heads.find((head) => head.tag === Tag.Constant)?.head.name;
    const suffix = constructor?.replace(/^[^/_-]+[/_-](?=.)/, '');
    return this.names.universal(undefined, this.prefix + (suffix && !suffix.includes('"') ? suffix : 'case'));
  }
}

export interface Skeleton {
  readonly text: string;
  /** False if it also covers other inputs. */
  readonly isExact: boolean;
}

/** Parameters, which no clause can mention, become variables. Assumes a case `withNames`. */
export function clauseSkeleton(missing: MissingCase, name: string, signature: Signature): Skeleton | undefined {
  const { text, fidelity } = printClause(signature, name, { binders: missing.binders, target: missing.goal });
  return fidelity === 'unreadable' ? undefined : { text, isExact: fidelity === 'exact' && missing.blocks.length === 0 };
}

export interface LackingEntry {
  readonly block: Block;
  readonly text: string;
  /** The full stop of the block's declaration. */
  readonly before: Span;
}

/** For a case about the parameters of one block: an entry that covers it, checked by reading the block with it. */
export function lackingEntry(missing: MissingCase, signature: Signature): LackingEntry | undefined {
  if (missing.blocks.length !== 1) return undefined;
  const [{ block, someValues, first }] = missing.blocks;
  const { span } = block;
  if (!span) return undefined;

  const names = new Names(signature);
  const inBlock = new Map<number, string | undefined>();
  for (const { name } of block.binders) if (name) names.reserve(name);
  someValues.forEach((value, i) => inBlock.set(slotOf(value), block.binders[i].name));
  for (const slot of parametersOf(missing)) inBlock.set(slot, block.binders[block.some + slot - first].name);
  const slots = missing.binders.map((binder, slot): Binder => ({
    ...binder,
    name: inBlock.has(slot) ? inBlock.get(slot) : names.existential(undefined, binder.name),
  }));
  const quantified = [...slots.keys()].filter((slot) => !inBlock.has(slot));
  const label = names.universal(familyOf(missing.goal), familyOf(missing.goal).names ? undefined : 'u');
  const render = (printer: Printer): string =>
    `{${label}:${quantified.map((slot) => `{${printer.typing(slot)}} `).join('')}${printer.term(missing.goal)}}`;

  const declared = span.source.text.slice(span.start, span.end - 1);
  const judge = (text: string): Fidelity => {
    const read = tryReading(signature, `${declared} ${text}.`, (declaration, elaborator) =>
      declaration.kind === 'block'
        ? elaborator.telescope([...declaration.some, ...declaration.entries], span)
        : undefined,
    );
    return read ? 'exact' : 'unreadable';
  };
  const { text, fidelity } = ascribeAsNeeded(signature, { slots }, render, judge);
  return fidelity === 'exact' ? { block, text, before: { ...span, start: span.end - 1 } } : undefined;
}
