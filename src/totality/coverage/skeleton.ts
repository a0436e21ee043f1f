/** What to paste in for a missing case: a clause, or an entry for a block. */
import type { Span } from '../../language/diagnostics/source.js';
import { ascribeAsNeeded, type Fidelity, printClause, tryReading } from '../../language/elaborate/clause-text.js';
import type { Binder, Block, Constant } from '../../language/lf/constant.js';
import { Names } from '../../language/lf/names.js';
import { lastPart } from '../../language/lf/scope.js';
import type { Printer } from '../../language/lf/printer.js';
import type { Signature } from '../../language/lf/signature.js';
import { bodyOf, familyOf, slotOf, Tag, type Term } from '../../language/lf/term.js';
import type { MissingCase } from '../evidence.js';
import { parametersOf } from './case-text.js';

/** The `plus/` of `plus/z`, or the `ev_` of `ev_app`. */
function prefixOf(constant: Constant): string | undefined {
  const [name, family] = [lastPart(constant.name), lastPart(constant.family.name)];
  const stem = name.startsWith(family) ? family : '';
  const rest = /^[^/_-]*[/_-]+(?=[^/_-])/.exec(name.slice(stem.length));
  return rest ? stem + rest[0] : undefined;
}

/** Names clauses in the way that the family's others are named. No name hides a constant, except `-`. */
export class ClauseNames {
  private readonly names: Names;
  /** Undefined if clauses go without names. */
  private readonly prefix: string | undefined;

  /** `position` is that of the induction argument. */
  constructor(
    family: Constant,
    signature: Signature,
    private readonly position: number | undefined,
  ) {
    this.names = new Names(signature);
    const last = family.clauses.at(-1);
    this.prefix =
      last && lastPart(last.name) === '-' ? undefined : ((last && prefixOf(last)) ?? `${lastPart(family.name)}/`);
  }

  /** The name ends as that of the constructor of the induction argument does, or else of the first constructor. */
  for({ goal }: MissingCase): string {
    if (this.prefix === undefined) return '-';
    const { implicit } = familyOf(goal);
    const heads = [goal.args[this.position ?? implicit], ...goal.args.slice(implicit)].flatMap((arg) =>
      arg ? bodyOf(arg) : [],
    );
    const suffixes = heads.flatMap((head) =>
      head.tag === Tag.Constant ? lastPart(head.head.name).slice(prefixOf(head.head)?.length ?? 0) : [],
    );
    return this.names.universal(undefined, this.prefix + (suffixes.find((suffix) => /^\w/.test(suffix)) ?? 'case'));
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
  /** The full stop of the block's declaration. Undefined if the block comes before something that the entry mentions. */
  readonly before: Span | undefined;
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
  if (fidelity !== 'exact') return undefined;
  const known = signature.constantsBefore(block);
  const isInScope = (term: Term): boolean =>
    (term.tag !== Tag.Constant || term.head.id < known) && term.args.every(isInScope);
  const fitsThere = [missing.goal, ...quantified.map((slot) => slots[slot].type)].every(isInScope);
  return { block, text, before: fitsThere ? { ...span, start: span.end - 1 } : undefined };
}
