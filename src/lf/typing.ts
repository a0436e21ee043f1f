/** The types of canonical terms that have no unknowns. */
import type { Binder, Scheme } from './constant.js';
import { Context } from './context.js';
import { equal } from './equality.js';
import { instantiate, substitute } from './substitution.js';
import { newStamp, Tag, type Term, TYPE } from './term.js';

export interface RootSignature {
  /** Shorter than the spine if the head does not take that many. */
  readonly argumentTypes: readonly Term[];
  readonly type: Term;
}

/** What the head of `root` asks of its arguments, and gives. Assumes a constant, a slot or a bound variable. */
export function signatureOfRoot(root: Term, slots: readonly Binder[], context: Context): RootSignature {
  const { args } = root;
  if (root.tag === Tag.Constant) {
    const { binders, target } = root.head;
    return { argumentTypes: binders.map(({ type }) => instantiate(type, args)), type: instantiate(target, args) };
  }
  let type = root.tag === Tag.Slot ? slots[root.index].type : context.typeAt(root.index);
  const argumentTypes: Term[] = [];
  for (; type.tag === Tag.Pi && argumentTypes.length < args.length; type = type.args[1])
    argumentTypes.push(substitute(type.args[0], args.slice(0, argumentTypes.length)));
  return { argumentTypes, type: substitute(type, args.slice(0, argumentTypes.length)) };
}

/** Checks the indices of terms that are simply typed, as all canonical terms are. A shared root is checked once. */
class IndexChecker {
  private readonly stamp: number;

  /** The type of a root without free variables is remembered across contexts, under `closedStamp`. */
  constructor(
    private readonly slots: readonly Binder[],
    private readonly context: Context = Context.EMPTY,
    private readonly closedStamp: number = newStamp(),
  ) {
    this.stamp = newStamp();
  }

  hasType(term: Term, type: Term): boolean {
    switch (term.tag) {
      case Tag.Lambda:
        return type.tag === Tag.Pi && this.under(term.head, type.args[0]).hasType(term.args[0], type.args[1]);
      case Tag.Pi:
        return this.hasType(term.args[0], TYPE) && this.under(term.head, term.args[0]).hasType(term.args[1], type);
      case Tag.Constant:
      case Tag.Slot:
      case Tag.Bound: {
        const found = this.typeOfRoot(term);
        return found !== undefined && equal(found, type);
      }
      default:
        return false;
    }
  }

  private typeOfRoot(root: Term): Term | undefined {
    const stamp = root.loose === 0 ? this.closedStamp : this.stamp;
    if (root.stamp === stamp) return root.memo;
    const { argumentTypes, type } = signatureOfRoot(root, this.slots, this.context);
    if (argumentTypes.length !== root.args.length) return undefined;
    for (let i = 0; i < argumentTypes.length; i++) if (!this.hasType(root.args[i], argumentTypes[i])) return undefined;
    root.stamp = stamp;
    return (root.memo = type);
  }

  private under(name: string | undefined, type: Term): IndexChecker {
    return new IndexChecker(this.slots, this.context.extend(name, type), this.closedStamp);
  }
}

/** Whether `type`, and the types of the `slots` that it is over, are well-formed types. */
export function isWellFormed(type: Term, slots: readonly Binder[]): boolean {
  const checker = new IndexChecker(slots);
  return [...slots.map((slot) => slot.type), type].every((part) => checker.hasType(part, TYPE));
}

/** Whether a constant's type or kind is well formed, and its value has it. */
export function isWellTyped({ binders, target, value }: Scheme & { readonly value?: Term }): boolean {
  const checker = new IndexChecker(binders);
  return (
    binders.every(({ type }) => checker.hasType(type, TYPE)) &&
    (target.tag === Tag.Type || checker.hasType(target, TYPE)) &&
    (!value || checker.hasType(value, target))
  );
}
