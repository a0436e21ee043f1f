/** Explains why two types or terms do not unify. */
import type { Explanation, Related } from '../diagnostics/problem.js';
import type { Range, Source } from '../diagnostics/source.js';
import type { Context } from '../lf/context.js';
import { sameHead } from '../lf/equality.js';
import type { Meta } from '../lf/meta.js';
import { Printer } from '../lf/printer.js';
import { isWellFounded } from '../lf/recursion.js';
import type { Signature } from '../lf/signature.js';
import { headNormal, mentionsBound } from '../lf/substitution.js';
import { bindsAround, familyOf, Tag, type Term, TYPE } from '../lf/term.js';
import { metasOf } from '../lf/traversal.js';
import { isFlexible, type Unifier } from '../lf/unifier.js';

const LONGEST_QUOTED = 30;

/** How a message refers to a piece of source: by its text if that is short. */
export function subjectAt(range: Range, source: Source): string {
  const text = source.text.slice(range.start, range.end);
  const isBalanced = text.split('(').length === text.split(')').length && !/^[^(]*\)/.test(text);
  return text.length <= LONGEST_QUOTED && isBalanced && !/[\n\r%]/.test(text) ? text : 'this';
}

interface Conflict {
  readonly expected: Term;
  readonly found: Term;
  readonly context: Context;
}

/** The first pair of subterms that does not unify. What precedes it is left unified. */
function firstConflict(whole: Conflict, unifier: Unifier): Conflict | undefined {
  const mark = unifier.mark();
  if (unifier.unify(whole.expected, whole.found)) return undefined;
  unifier.undo(mark);
  const [expected, found] = [headNormal(whole.expected), headNormal(whole.found)];
  const isInterpreted = expected.tag === Tag.Constant && (expected.head.theory ?? expected.head.recursion);
  if (expected.tag !== Tag.Meta && !isInterpreted && sameHead(expected, found)) {
    for (const [i, arg] of expected.args.entries()) {
      const name = typeof expected.head === 'string' ? expected.head : undefined;
      const context = bindsAround(expected, i) > 0 ? whole.context.extend(name, TYPE) : whole.context;
      const conflict = firstConflict({ expected: arg, found: found.args[i], context }, unifier);
      if (conflict) return conflict;
    }
  }
  return { expected, found, context: whole.context };
}

function reason({ expected, found, context }: Conflict, printer: Printer): string {
  const show = (term: Term): string => printer.term(term, context);
  const [unknown, other] = isFlexible(expected) ? [expected, found] : [found, expected];
  if (isFlexible(unknown)) {
    const escapes = (_: Term, i: number): boolean =>
      mentionsBound(other, context.length - 1 - i) && !mentionsBound(unknown, context.length - 1 - i);
    const escaping = context.variables().find(escapes);
    if (escaping) {
      const advice = `A variable that depends on ${show(escaping)} must be applied to it.`;
      return `${show(unknown)} would have to be ${show(other)}, but lies outside the scope of ${show(escaping)}. ${advice}`;
    }
    if (metasOf([other]).includes(unknown.head as Meta))
      return `${show(unknown)} would have to be ${show(other)}, which contains it${isWellFounded(familyOf(unknown.head.type)) ? '' : ' on a cycle that is not guarded'}.`;
  }
  const written = [expected, found].flatMap((term) => (term.tag === Tag.Meta && term.head.rigid ? [term.head] : []));
  const sentence = `${show(found)} is not ${show(expected)}`;
  if (written.length === 0 || written[0] === written[1]) return `${sentence}.`;
  return `${sentence}: a variable that you write stands for any term, so reconstruction never replaces it.`;
}

export interface MismatchSite {
  readonly signature: Signature;
  readonly unifier: Unifier;
  readonly context: Context;
}

/** Assumes that the two do not unify. */
export function explainMismatch(expected: Term, found: Term, site: MismatchSite): Explanation {
  const { signature, unifier, context } = site;
  const printerWith = (implicit: boolean): Printer => {
    const printer = new Printer(signature, { implicit });
    for (const meta of metasOf([expected, found])) if (meta.name) printer.metaName(meta);
    return printer;
  };
  const mark = unifier.mark();
  const conflict = firstConflict({ expected, found, context }, unifier);
  const plain = printerWith(false);
  // Implicit arguments are shown only when the two look alike without them.
  const printer = plain.term(expected, context) === plain.term(found, context) ? printerWith(true) : plain;
  const notes = [`Expected: ${printer.term(expected, context)}\nFound:    ${printer.term(found, context)}`];
  if (conflict && conflict.expected !== headNormal(expected)) notes.push(reason(conflict, printer));
  unifier.undo(mark);
  return { notes };
}

/** Where a variable got the type that does not fit here: at its first use, in the order of reconstruction. */
export function originOfType(name: string, typedAt: Range | undefined, here: Range, source: Source): Related[] {
  const isElsewhere = typedAt && (typedAt.start < here.start || typedAt.end > here.end);
  return isElsewhere ? [{ message: `${name} got its type here`, span: source.span(typedAt) }] : [];
}
