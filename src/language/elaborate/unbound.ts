/** The error for a `%theorem`, `%block` or full `%mode` in which reconstruction leaves a variable free. */
import { Problem } from '../diagnostics/problem.js';
import type { Range, Source } from '../diagnostics/source.js';
import type { Binder, Scheme } from '../lf/constant.js';
import { equal } from '../lf/equality.js';
import { Names } from '../lf/names.js';
import { Printer } from '../lf/printer.js';
import type { Signature } from '../lf/signature.js';
import { substitute } from '../lf/substitution.js';
import { bodyOf, familyOf, Has, mapTerms, slotOf, slotRoot, Tag, targetOf, type Term, withArgs } from '../lf/term.js';
import { findSlot, rewriter, visibleSlots } from '../lf/traversal.js';

/** The first `implicit` binders are the free variables. In a block, the entries start at the written binder `some`. */
export interface OpenTelescope extends Scheme {
  readonly implicit: number;
  readonly some: number | undefined;
}

function* subterms(term: Term, seen = new Set<Term>()): Generator<Term> {
  if ((term.flags & Has.Slot) === 0 || seen.has(term)) return;
  seen.add(term);
  yield term;
  for (const arg of term.args) yield* subterms(arg, seen);
}

function mentions(term: Term, slot: number): boolean {
  return findSlot(term, (other) => other === slot) >= 0;
}

/** What some constant calls the argument that `slot` is given as. */
function nameAsArgument(slot: number, parts: readonly Term[]): string | undefined {
  const isIt = (arg: Term): boolean => bodyOf(arg).tag === Tag.Slot && bodyOf(arg).index === slot;
  const names = parts.map(({ tag, head, args }) =>
    tag === Tag.Constant ? head.binders[args.findIndex(isIt)]?.name : undefined,
  );
  return names.find((name) => name !== undefined);
}

/**
 * The binders as the user would write them. Reconstruction makes an omitted term a function of the variables before
 * it; here it is a named variable, or a written one of its type that nothing uses.
 */
function asWritten({ binders, implicit }: OpenTelescope, signature: Signature): Binder[] {
  const parts = binders.flatMap(({ type }) => [...subterms(type)]);
  const names = new Names(signature);
  for (const { name } of binders) if (name) names.reserve(name);
  const standIns = new Map<number, { slot: number; dropped: number }>();
  const lower = (whole: Term): Term =>
    rewriter(Has.Slot, (term, rewrite) => {
      const standIn = term.tag === Tag.Slot ? standIns.get(term.index) : undefined;
      const args = mapTerms(term.args.slice(standIn?.dropped), rewrite);
      return standIn ? slotRoot(standIn.slot, args) : withArgs(term, args);
    })(whole);
  const written = binders.map((binder, slot): Binder => {
    if (slot >= implicit) return binder;
    const args = parts.find(({ tag, index }) => tag === Tag.Slot && index === slot)?.args ?? [];
    const own = args.findIndex((arg) => slotOf(arg) < implicit);
    const raised = own < 0 ? args : args.slice(0, own);
    standIns.set(slot, { slot, dropped: raised.length });
    const rest = raised.reduce((type) => type.args[1], binder.type);
    const name = names.existential(familyOf(rest), nameAsArgument(slot, parts));
    return { ...binder, name, type: substitute(rest, raised) };
  });
  for (const [slot, standIn] of standIns) {
    const user = binders.findIndex(({ type }, other) => other >= implicit && mentions(type, slot));
    const isSpare = ({ name, type }: Binder, other: number): boolean =>
      name !== undefined &&
      other >= implicit &&
      other < user &&
      equal(lower(type), lower(written[slot].type)) &&
      ![...standIns.values()].some((taken) => taken.slot === other) &&
      !written.some((later) => mentions(lower(later.type), other));
    const spare = written.findIndex(isSpare);
    if (spare >= 0) standIn.slot = spare;
  }
  return written.map((binder) => ({ ...binder, type: lower(binder.type) }));
}

/** For each written variable whose type is the first to have some omitted term: what to write for it. */
function rewritings(telescope: OpenTelescope, signature: Signature): { binder: Binder; advice: string }[] {
  const { implicit, some } = telescope;
  const binders = asWritten(telescope, signature);
  const printer = new Printer(signature, { slots: binders });
  const seen = new Set<number>();
  const newIn = (type: Term, among: readonly Binder[]): number[] =>
    [...among.keys()]
      .slice(0, implicit)
      .filter((slot) => mentions(type, slot))
      .flatMap((slot) => [...newIn(among[slot].type, among), slot])
      .filter((slot) => !seen.has(slot) && seen.add(slot));
  return binders.flatMap((binder, slot) => {
    const omitted = slot < implicit ? [] : newIn(telescope.binders[slot].type, telescope.binders);
    if (omitted.length === 0) return [];
    const isUsed = (other: number): boolean => binders.some(({ type }) => mentions(type, other));
    const added = omitted.filter(isUsed);
    const isPlain = (other: number): boolean => targetOf(binders[other].type).args.length === 0;
    const isShown = (other: number): boolean =>
      [slot, ...added].some((user) => visibleSlots(binders[user].type).has(other));
    const bindings = added.map((other) =>
      isPlain(other) && isShown(other) ? `{${printer.slotName(other)}}` : `{${printer.typing(other)}}`,
    );
    const own = `{${printer.typing(slot)}}`;
    const hidden = added.filter((other) => !isShown(other)).map((other) => printer.slotName(other));
    const isEntry = some !== undefined && slot - implicit >= some && added.length > 0;
    const advice =
      hidden.length > 0
        ? `It is an implicit argument. Bind ${bindings.join(' ')}, and mention ${hidden.join(', ')} in an ascription (M : A) within ${own}.`
        : isEntry
          ? `Bind it with some ${bindings.join(' ')}, and write the entry as ${own}`
          : `Write it out: ${[...bindings, own].join(' ')}`;
    return [{ binder, advice }];
  });
}

export function unboundVariable(telescope: OpenTelescope, range: Range, signature: Signature, source: Source): Problem {
  const { binders, implicit } = telescope;
  const rule = 'and this declaration can have no free variables';
  const binding = (slot: number): string[] => [
    `Bind it explicitly: {${new Printer(signature, { slots: binders }).typing(slot)}}`,
  ];
  const named = binders.slice(0, implicit).findIndex(({ name }) => name);
  if (named >= 0) {
    const { name, range: where = range } = binders[named];
    return new Problem('name/undeclared', `${name} is not bound, ${rule}`, source.span(where), {
      notes: binding(named),
    });
  }
  const found = rewritings(telescope, signature);
  const { name, range: where } = found.at(0)?.binder ?? {};
  const subject = name ? `the type of ${name} has an omitted term that` : 'an omitted term';
  const span = source.span(binders[0].range ?? where ?? range);
  const notes = found.length > 0 ? found.map(({ advice }) => advice) : binding(0);
  return new Problem('type/ambiguous', `${subject} is not determined, ${rule}`, span, { notes });
}
