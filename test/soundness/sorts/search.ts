/** Bounded, exhaustive search for the terms and derivations of a sort. */
import {
  type Ancestor,
  type Continuation,
  DEEPEST_DERIVATION,
  type Hole,
  Search,
  type SearchOptions,
} from '../search.js';
import type { Signature } from '../signature.js';
import {
  apply,
  type Conjunct,
  familyOf,
  isGround,
  isUnknown,
  open,
  resolve,
  type Root,
  root,
  roots,
  type Term,
  unknown,
  type Variable,
  variantKey,
} from '../terms.js';
import { atomic, type SortTable } from './table.js';

export interface Sorted {
  readonly signature: Signature;
  readonly table: SortTable;
  /** The type families whose terms are derivations. Nothing mentions those, and they count towards no size. */
  readonly judgments: ReadonlySet<string>;
}

interface SortedHole extends Hole {
  readonly parent?: Ancestor;
}

export class SortedSearch extends Search {
  constructor(
    private readonly sorted: Sorted,
    context: readonly Variable[],
    options: SearchOptions,
  ) {
    super(sorted.signature, context, options);
  }

  /** The head of `goal` is a sort or a type family. */
  override prove(goal: Term, holes: readonly Hole[], next: Continuation): boolean {
    const { head, args } = goal as Root;
    const family = this.sorted.table.families.get(head as string);
    const [type, sort] = family ? [root(family.refines, args), atomic(family.name)] : [goal, []];
    return this.fill([...holes, { term: root(unknown()), type, sort, locals: [] }], next);
  }

  protected override fillOne(hole: SortedHole, next: Continuation): boolean {
    const { term, type, locals, sort = [] } = hole;
    if (isGround(term)) return this.sorted.table.has(term, sort) && next();
    if (sort.length > 0)
      return sort.reduceRight<Continuation>((rest, conjunct) => () => this.fillAt(hole, conjunct, rest), next)();
    if (!this.sorted.judgments.has(familyOf(type))) return super.fillOne(hole, next);
    return this.derive(type, locals, undefined, undefined, [], (holes) => this.complete(holes, next));
  }

  /** Like `derive`, it drops a premise that repeats an ancestor, and is then exhaustive only if that has no answer. */
  private fillAt(hole: SortedHole, wanted: Conjunct, next: Continuation): boolean {
    const { table, judgments } = this.sorted;
    if (isGround(hole.term)) return table.has(hole.term, [wanted]) && next();
    const { variables, target } = open(hole.type, 'local');
    variables.forEach((variable, i) => (variable.sort = wanted.domains[i]));
    const locals = [...hole.locals, ...variables];
    const term = resolve(apply(hole.term, roots(variables))) as Root;
    const isPremise = judgments.has(target.head as string);
    const key = isPremise ? wanted.target + variantKey([target], [...this.context, ...locals]) : undefined;
    for (let ancestor = hole.parent; isPremise && ancestor; ancestor = ancestor.parent) {
      if (ancestor.key !== key) continue;
      ancestor.hasRecurred = true;
      return false;
    }
    const self: Ancestor = {
      key,
      goal: target,
      depth: (hole.parent?.depth ?? 0) + 1,
      parent: hole.parent,
      hasRecurred: false,
    };
    const cost = isUnknown(term.head) && !isPremise ? 1 : 0;
    if (this.isSpent || this.size < cost || (isPremise && self.depth > DEEPEST_DERIVATION)) return this.cutOff();
    let mayHaveAnswer = this.unifier.waiting.length > 0;
    const heads = isUnknown(term.head) ? this.headsFor(target, locals) : [term.head];
    const isOver = (this.options.arrange?.(heads) ?? heads).some((head) =>
      table.waysInto(wanted.target, head).some(({ domains, target: reached, isImplicit }) =>
        this.tryHead(head, target, locals, (args) => {
          const holes = args.map((arg, i) => ({ ...arg, sort: domains[i], parent: self }));
          const built = root(
            head,
            args.map((arg) => arg.term),
          );
          if (!this.unifier.unify(built, term)) return false;
          if (holes.some((arg) => isGround(arg.term) && !table.has(arg.term, arg.sort))) return false;
          this.size -= cost;
          const isEnded = this.fill(holes, () => {
            if (isImplicit && !this.fitsClass(target.args, reached)) return false;
            mayHaveAnswer = true;
            return next();
          });
          this.size += cost;
          return isEnded;
        }),
      ),
    );
    if (self.hasRecurred && mayHaveAnswer) this.cutOff();
    return isOver;
  }

  private fitsClass(args: readonly Term[], sort: string): boolean {
    const { table } = this.sorted;
    return table.families.get(sort).sortClass.some(({ domains }) => table.haveAll(args, domains));
  }
}
