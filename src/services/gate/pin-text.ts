/**
 * A statement as the pins file shows it. It has no operators and leaves no argument out, so that it follows from what
 * the digests cover and from the names of variables alone.
 */
import type { TotalityTheorem } from '../../totality/evidence.js';
import { isOutput } from '../../totality/modes/specification.js';
import type { Binder, Block } from '../../language/lf/constant.js';
import { Names } from '../../language/lf/names.js';
import type { Signature } from '../../language/lf/signature.js';
import { mentionsBound } from '../../language/lf/substitution.js';
import { familyOf, Tag, type Term } from '../../language/lf/term.js';
import { labelled, reductionText, worldOfBlocks } from '../../output/report/statement.js';
import type { Label } from './fingerprint.js';

class PlainPrinter {
  readonly slots: readonly string[];
  private readonly names: Names;
  private readonly bound: string[] = [];

  /** The binders from `firstParameter` on are named like bound variables. */
  constructor(
    signature: Signature,
    private readonly label: Label,
    private readonly binders: readonly Binder[],
    firstParameter = binders.length,
  ) {
    const names = (this.names = new Names(signature));
    // The user's own names come first, so that no invented name takes one.
    const own = binders.map(({ name }) => (name && name !== '_' ? names.universal(undefined, name) : undefined));
    this.slots = binders.map(
      ({ type }, slot) =>
        own[slot] ?? (slot < firstParameter ? names.existential(familyOf(type)) : names.universal(familyOf(type))),
    );
  }

  bindings(): string[] {
    return this.binders.map(({ type }, slot) => `{${this.slots[slot]}:${this.term(type)}}`);
  }

  private term(term: Term): string {
    if (term.tag === Tag.Lambda) return this.under(term.head, term.args[0], (name) => `[${name}]`);
    if (term.tag !== Tag.Pi) return [this.head(term), ...term.args.map((arg) => this.argument(arg))].join(' ');
    const [domain, body] = term.args;
    const text = this.term(domain);
    if (mentionsBound(body, 0)) return this.under(term.head, body, (name) => `{${name}:${text}}`);
    return this.under(undefined, body, () => (domain.tag === Tag.Pi ? `(${text}) ->` : `${text} ->`));
  }

  private argument(term: Term): string {
    return term.args.length > 0 ? `(${this.term(term)})` : this.term(term);
  }

  private head(root: Term): string {
    if (root.tag === Tag.Constant) return this.label(root.head);
    return root.tag === Tag.Slot ? this.slots[root.index] : this.bound[this.bound.length - 1 - root.index];
  }

  private under(preferred: string | undefined, body: Term, binder: (name: string) => string): string {
    const name = this.names.universal(undefined, preferred === '_' ? undefined : preferred);
    this.bound.push(name);
    const text = `${binder(name)} ${this.term(body)}`;
    this.names.release(this.bound.pop()!);
    return text;
  }
}

export function plainStatement(signature: Signature, theorem: TotalityTheorem, label: Label): string {
  const { family, mode, reductions } = theorem;
  const printer = new PlainPrinter(signature, label, family.binders);
  const bindings = printer.bindings();
  const inputs = bindings.filter((_, slot) => !isOutput(mode[slot]));
  const outputs = bindings.filter((_, slot) => isOutput(mode[slot]));
  return [
    ...labelled('forall', inputs),
    ...labelled('exists', outputs),
    ...labelled('with', [label(family), ...printer.slots]),
    ...reductions.flatMap((reduction) => labelled('and', [reductionText(reduction, (slot) => printer.slots[slot])])),
  ].join('\n');
}

export function plainWorlds(signature: Signature, { world }: TotalityTheorem, label: Label): string {
  return worldOfBlocks(world, ({ binders, some }: Block) => {
    const bindings = new PlainPrinter(signature, label, binders, some).bindings();
    return [...(some > 0 ? ['some', ...bindings.slice(0, some)] : []), 'block', ...bindings.slice(some)].join(' ');
  });
}
