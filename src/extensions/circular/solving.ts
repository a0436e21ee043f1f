/** Solves `X x1 … xn = M` where `X` occurs in `M`, or a variable that is out of scope does, below a recursion constant. */
import { Constant, internalId } from '../../language/lf/constant.js';
import { Generalisation } from '../../language/lf/generalisation.js';
import { inverseOf, prune, type Renaming, resolvedVariable } from '../../language/lf/inversion.js';
import { closedTermOf, type Meta } from '../../language/lf/meta.js';
import { type CycleSolver, observe, type Recursion } from '../../language/lf/recursion.js';
import { openType } from '../../language/lf/scheme.js';
import { apply, headNormal } from '../../language/lf/substitution.js';
import { bindsAround, boundRoot, constantRoot, Has, Tag, withArgs } from '../../language/lf/term.js';
import type { ConstantRoot, MetaRoot, Term } from '../../language/lf/term.js';
import { metasOf, normalise } from '../../language/lf/traversal.js';
import { isFlexible, type Unifier } from '../../language/lf/unifier.js';
import { type Edge, higher, unguardedCycle } from './guard.js';
import { Keys } from './keys.js';
import { isUnused, unfoldOnce, UNUSED } from './provisional.js';
import { RULES } from './rules.js';

/** Puts `UNUSED` for the variables that `renaming` drops. */
function renamed(term: Term, renaming: Renaming, depth = 0): Term {
  if (term.loose <= depth) return term;
  const args = term.args.map((arg, i) => renamed(arg, renaming, depth + bindsAround(term, i)));
  if (term.tag !== Tag.Bound || term.index < depth) return withArgs(term, args);
  const index = renaming[term.index - depth] ?? -1;
  return index < 0 ? constantRoot(UNUSED, args) : boundRoot(index + depth, args);
}

/** A part of the unfolding. Solving an unknown may erase one that is not rigid. */
interface Part {
  readonly term: Term;
  readonly isRigid: boolean;
}

/** Visits the unfolding of what `target` is to be, each part once, and prunes the unknowns in it. */
class Survey {
  clashes = false;
  mustWait = false;
  hasPruned = false;
  /** An occurrence of the target leads back to the whole. */
  readonly edges: Edge[] = [];
  private readonly keys = new Keys();
  private readonly parts = new Map<string, Part>();
  private readonly whole: Part;
  private readonly pending: Part[];

  constructor(
    term: Term,
    private readonly target: Meta,
    private readonly unifier: Unifier,
  ) {
    this.whole = { term, isRigid: true };
    this.pending = [this.whole];
    for (let part = this.pending.pop(); part && !this.clashes; part = this.pending.pop())
      this.visit(part.term, part.isRigid, part, undefined);
  }

  private visit(written: Term, isRigid: boolean, from: Part, top: Constant | undefined): void {
    if ((written.flags & (Has.Meta | Has.Provisional)) === 0) return;
    const term = headNormal(written);
    if (isFlexible(term)) return this.visitUnknown(term, isRigid, from, top);
    if (term.tag === Tag.Entry) this.mustWait = true;
    if (term.tag === Tag.Constant) {
      if (term.head.recursion) return void this.edges.push({ from, to: this.partFor(term, isRigid), top });
      if (term.head === UNUSED) return void (isRigid ? (this.clashes = true) : (this.mustWait = true));
      top = higher(top, term.head);
      isRigid &&= !term.head.theory;
    }
    for (const arg of term.args) this.visit(arg, isRigid, from, top);
  }

  private visitUnknown({ head, args }: MetaRoot, isRigid: boolean, from: Part, top: Constant | undefined): void {
    const keep = args.map((arg) => !isUnused(normalise(arg)));
    if (!isRigid || args.some((arg, i) => keep[i] && resolvedVariable(arg) < 0)) {
      this.mustWait ||= head === this.target;
      for (const arg of args) this.visit(arg, false, from, top);
    } else if (keep.includes(false)) {
      if (prune(head, keep, this.unifier)) this.hasPruned = true;
      else this.mustWait = true;
    } else if (head === this.target) this.edges.push({ from, to: this.whole, top });
  }

  private partFor(root: ConstantRoot, isRigid: boolean): Part {
    const key = `${this.keys.of(root)} ${isRigid}`;
    let part = this.parts.get(key);
    if (!part) {
      this.parts.set(key, (part = { term: unfoldOnce(root), isRigid }));
      this.pending.push(part);
    }
    return part;
  }
}

function closedTypeOf({ context, type }: Meta): Term {
  return context.quantify(type);
}

/** Makes `meta` a provisional constant with this `body`, which mentions it. False if the type of an unknown does too. */
function bindRecursively(meta: Meta, body: Term, unifier: Unifier): boolean {
  const others = metasOf([closedTypeOf(meta), body], true).filter((other) => other !== meta);
  if (metasOf([meta, ...others].map(closedTypeOf)).includes(meta)) return false;
  const generalisation = new Generalisation();
  for (const other of others) generalisation.slotOf(other);
  const { binders, target, variables } = openType(generalisation.close(closedTypeOf(meta)), generalisation.binders);
  const { metas } = generalisation;
  const recursion: Recursion = { body: undefined, rules: RULES };
  const description = { name: '%cycle%', implicit: metas.length, binders, target, recursion, isProvisional: true };
  const args = [...metas.map(closedTermOf), ...meta.context.variables()];
  unifier.bind(meta, constantRoot(new Constant(internalId(), description), args));
  recursion.body = apply(generalisation.close(meta.context.abstract(body)), variables);
  return true;
}

export const solveCircular: CycleSolver = (unknown, term, unifier) => {
  const observed = observe(term);
  if (isFlexible(observed)) return isFlexible(headNormal(term)) ? undefined : unifier.equate(unknown, observed);
  const meta = unknown.head;
  const value = renamed(normalise(term), inverseOf(unknown.args)!);
  const survey = new Survey(value, meta, unifier);
  if (survey.clashes) return false;
  if (survey.hasPruned) return unifier.equate(unknown, term);
  if (unguardedCycle(survey.edges)) return false;
  if (survey.mustWait) return undefined;
  if (metasOf([value]).includes(meta)) return bindRecursively(meta, observe(value), unifier) || undefined;
  unifier.bind(meta, value);
  return true;
};
