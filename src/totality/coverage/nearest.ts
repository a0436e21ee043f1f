/** The clause that comes nearest to a missing case, and why it does not cover it. */
import { equal } from '../../language/lf/equality.js';
import { Printer } from '../../language/lf/printer.js';
import { mentionsBound } from '../../language/lf/substitution.js';
import { bodyOf, slotOf, Tag, type Term } from '../../language/lf/term.js';
import { visibleSlots } from '../../language/lf/traversal.js';
import type { Clause } from '../clause.js';
import type { MissingCase } from '../evidence.js';
import type { Facts } from '../facts.js';
import { isByProver } from '../provenance.js';
import { printerFor } from './case-text.js';
import { Comparison, type Mismatch } from './mismatch.js';
import type { CoverageClaim } from './reopening.js';

const MOST_TYPES_CONTRASTED = 3;

export interface NearestClause {
  readonly clause: Clause;
  /** Sentences, and perhaps lines that contrast the two. */
  readonly reason: string;
  /** Nothing that is written in it contradicts the case, so it was probably meant for it. */
  readonly isNearMiss: boolean;
}

function contains(term: Term, part: Term): boolean {
  const [body, wanted] = [bodyOf(term), bodyOf(part)];
  const isIt = wanted.tag === Tag.Slot ? body.tag === Tag.Slot && body.index === wanted.index : equal(body, wanted);
  return isIt || body.args.some((arg) => contains(arg, part));
}

/** Says why the pattern `type` of a clause does not match a case. `subject` is what the pattern is called. */
export class Reason {
  private readonly own: Printer;
  private readonly other: Printer;

  /** Assumes a case `withNames`. */
  constructor(
    private readonly clause: Clause,
    private readonly type: Term,
    private readonly missing: MissingCase,
    private readonly facts: Facts,
    private readonly words: { readonly pattern: string; readonly case: string },
  ) {
    this.own = clause.printer(facts.signature);
    this.other = new Printer(facts.signature, { slots: missing.binders });
  }

  /** Undefined if the comparison found no mismatch. */
  of(comparison: Comparison): string | undefined {
    const { mismatches } = comparison;
    const mismatch = mismatches.find(({ kind, hidden }) => kind === 'clash' && !hidden) ?? mismatches[0];
    if (!mismatch) return undefined;
    const sentence = this.sentence(mismatch);
    return mismatch.hidden ? [sentence, ...this.contrast(mismatch, comparison)].join('\n') : sentence;
  }

  private sentence(mismatch: Mismatch): string {
    const { pattern, term, context, hidden } = mismatch;
    const show = (printer: Printer, part: Term): string =>
      (part.tag === Tag.Bound && part.args.length === 0 ? 'the bound variable ' : '') + printer.term(part, context);
    const [wanted, found] = [show(this.own, pattern), show(this.other, term)];
    const theCase = this.words.case;
    switch (mismatch.kind) {
      case 'clash':
      case 'narrower': {
        const has = hidden ? 'Reconstruction gave it' : mismatch.kind === 'clash' ? 'It has' : 'It accepts only';
        return `${has} ${wanted} where ${theCase} has ${found}.`;
      }
      case 'repeated': {
        const name = this.own.slotName(bodyOf(pattern).index);
        const both = `${this.other.term(mismatch.first.term, mismatch.first.context)} and ${found}`;
        return hidden
          ? `Reconstruction identified two of its variables: its ${name} stands for both ${both} of ${theCase}.`
          : `It has ${name} twice, where ${theCase} has ${both}.`;
      }
      case 'dependency': {
        const entries = context.entries();
        const isLacking = (_: unknown, i: number): boolean =>
          mentionsBound(term, entries.length - 1 - i) && !mentionsBound(pattern, entries.length - 1 - i);
        const lacking = context.variables().filter(isLacking);
        const names = lacking.map((variable) => this.own.term(variable, context)).join(' or ');
        return `${hidden ? 'As reconstructed, its' : 'Its'} ${wanted} may not depend on ${names}, but ${theCase} has ${found} there.`;
      }
    }
  }

  /** A mismatch in an implicit argument shows in the types of the variables that are written. */
  private contrast(mismatch: Mismatch, { values }: Comparison): string[] {
    const { clause, missing, own, other, words } = this;
    const terms = mismatch.kind === 'repeated' ? [mismatch.first.term, mismatch.term] : [mismatch.term];
    const pairs = [...visibleSlots(this.type)]
      .map((slot) => ({ slot, facing: values[slot] ? slotOf(values[slot]) : -1 }))
      .filter(({ slot, facing }) => facing >= 0 && contains(clause.binders[slot].type, mismatch.pattern));
    const mentions = (facing: number): number =>
      terms.filter((term) => contains(missing.binders[facing].type, term)).length;
    const telling = pairs.filter(({ facing }) => mentions(facing) > 0);
    const whole = telling.find(({ facing }) => mentions(facing) === terms.length);
    const shown = whole
      ? [whole]
      : terms.flatMap((term) => telling.find(({ facing }) => contains(missing.binders[facing].type, term)) ?? []);
    const lines = shown
      .slice(0, MOST_TYPES_CONTRASTED)
      .map(({ slot, facing }) => [
        `${own.slotName(slot)} : ${own.term(clause.binders[slot].type)}`,
        `${other.slotName(facing)} : ${other.term(missing.binders[facing].type)}`,
      ]);
    if (lines.length === 0) {
      const { facts, type } = this;
      lines.push([
        clause.printer(facts.signature, true).term(type),
        printerFor(missing, facts, true).term(missing.goal),
      ]);
    }
    const width = Math.max(words.pattern.length, words.case.length) + 1;
    return [words.pattern, words.case].flatMap((label, side) =>
      lines.map((line, i) => `  ${(i === 0 ? `in ${label}:` : '').padEnd(width + 3)} ${line[side]}`),
    );
  }
}

/** Assumes a case `withNames`. */
export function nearestClause(
  missing: MissingCase,
  { clauses, mode, facts }: CoverageClaim,
): NearestClause | undefined {
  let best: { clause: Clause; comparison: Comparison; score: number[] } | undefined;
  for (const clause of clauses.filter(({ span }) => !isByProver(span))) {
    const comparison = new Comparison(clause, clause.head, missing, (position) => mode[position] === '+');
    const { mismatches, agreement } = comparison;
    const clashes = mismatches.filter(
      (found) => found.kind === 'clash' || (found.kind === 'dependency' && found.isCertain),
    );
    const written = mismatches.filter(({ hidden }) => !hidden);
    const score = [Math.min(clashes.length, 1), -agreement, clashes.length, written.length, mismatches.length];
    const difference = best?.score.map((other, i) => score[i] - other).find((part) => part !== 0) ?? 0;
    if (mismatches.length > 0 && (!best || difference < 0)) best = { clause, comparison, score };
  }
  if (!best) return undefined;
  const { clause, comparison, score } = best;
  const reason = new Reason(clause, clause.head, missing, facts, { pattern: 'the clause', case: 'this case' });
  return { clause, reason: reason.of(comparison)!, isNearMiss: score[0] === 0 };
}
