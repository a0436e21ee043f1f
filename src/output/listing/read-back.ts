/** Whether printed text, with all that it leaves out, still says the same. */
import { Problem, Problems } from '../../language/diagnostics/problem.js';
import { Source } from '../../language/diagnostics/source.js';
import type { Elaborated } from '../../language/elaborate/elaborator.js';
import { Reconstruction } from '../../language/elaborate/exact.js';
import { PlainElaborator } from '../../language/elaborate/plain.js';
import type { Binder, Block, Constant } from '../../language/lf/constant.js';
import { equal, sameHead } from '../../language/lf/equality.js';
import { inverseOf } from '../../language/lf/inversion.js';
import type { Meta } from '../../language/lf/meta.js';
import type { Signature } from '../../language/lf/signature.js';
import { expandSlot, instantiate, resolve } from '../../language/lf/substitution.js';
import { Has, Tag, type Term } from '../../language/lf/term.js';
import { isFlexible, Unifier } from '../../language/lf/unifier.js';
import { Parser } from '../../language/syntax/parser.js';

/** Whether each unknown in `term` is applied to distinct variables. */
function isPattern(term: Term, seen = new Set<Term>()): boolean {
  if (!(term.flags & Has.Meta) || seen.has(term)) return true;
  seen.add(term);
  const root = resolve(term);
  return isFlexible(root) ? inverseOf(root.args) !== undefined : root.args.every((arg) => isPattern(arg, seen));
}

/** What becomes of an equation outside the pattern fragment depends on the order of work, and Twelf has its own. */
class PatternUnifier extends Unifier {
  override bind(meta: Meta, value: Term): void {
    if (!isPattern(value)) this.postpone();
    super.bind(meta, value);
  }

  override postpone(): never {
    throw new Problem('type/unresolved-constraints', 'an equation is outside the pattern fragment');
  }
}

class PatternReconstruction extends Reconstruction {
  override readonly unifier = new PatternUnifier();
}

function sameBinders(left: readonly Binder[], right: readonly Binder[]): boolean {
  return left.length === right.length && left.every(({ type }, slot) => equal(type, right[slot].type));
}

function visibleParts({ binders, implicit, target, value }: Elaborated | Constant): Term[] {
  return [...binders.slice(implicit).map(({ type }) => type), target, ...(value ? [value] : [])];
}

/** For each slot of `read`, the slot that stands in its place in `constant`. Only implicit ones can change places. */
function correspondence(read: Elaborated, constant: Constant): number[] {
  const slots = read.binders.map((_, slot) => (slot < read.implicit ? -1 : slot));
  const seen = new Set<Term>();
  const match = (left: Term, right: Term): void => {
    if (seen.has(left)) return;
    seen.add(left);
    if (left.tag === Tag.Slot && right.tag === Tag.Slot && slots[left.index] < 0) {
      slots[left.index] = right.index;
      match(read.binders[left.index].type, constant.binders[right.index].type);
    } else if (left.tag !== Tag.Slot && !sameHead(left, right)) return;
    left.args.forEach((arg, i) => i < right.args.length && match(arg, right.args[i]));
  };
  const parts = visibleParts(constant);
  visibleParts(read).forEach((part, i) => match(part, parts[i]));
  return slots.map((slot, own) => (slot < 0 ? own : slot));
}

/** The order of implicit variables may differ, since no text without implicit arguments depends on it. */
function sameConstant(read: Elaborated, constant: Constant): boolean {
  const { binders, implicit } = constant;
  if (read.implicit !== implicit || read.binders.length !== binders.length) return false;
  const slots = correspondence(read, constant);
  if (new Set(slots).size < slots.length) return false;
  const renaming: Term[] = [];
  const same = (left: Term, right: Term): boolean => equal(instantiate(left, renaming), right);
  for (const [own, slot] of slots.entries()) {
    if (!same(read.binders[own].type, binders[slot].type)) return false;
    renaming.push(expandSlot(slot, binders[slot].type));
  }
  return same(read.target, constant.target) && (!read.value || same(read.value, constant.value!));
}

/** Unless it `mayPostpone`, each equation must be solved when it arises. */
export function readsBack(
  text: string,
  original: Constant | Block,
  signature: Signature,
  mayPostpone = false,
): boolean {
  const source = new Source('', text);
  const elaborator = new PlainElaborator(signature, source, mayPostpone ? Reconstruction : PatternReconstruction);
  try {
    const declaration = new Parser(source, (name) => signature.fixityOf(name)).next();
    if ('some' in original) {
      if (declaration?.kind !== 'block') return false;
      const { binders } = elaborator.telescope([...declaration.some, ...declaration.entries], declaration);
      return sameBinders(binders, original.binders);
    }
    if (declaration?.kind === 'constant') return sameConstant(elaborator.classifier(declaration.type), original);
    return declaration?.kind === 'definition' && sameConstant(elaborator.definition(declaration), original);
  } catch (error) {
    if (error instanceof Problem || error instanceof Problems) return false;
    throw error;
  }
}
