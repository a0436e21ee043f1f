/** A sort error names the term, the sorts that it has, and the one that it needs. */
import { Blocked, Problem } from '../../language/diagnostics/problem.js';
import type { Range, Source, Span } from '../../language/diagnostics/source.js';
import type { Binder } from '../../language/lf/constant.js';
import type { Context } from '../../language/lf/context.js';
import { Printer } from '../../language/lf/printer.js';
import { headNormal } from '../../language/lf/substitution.js';
import { Tag, type Term } from '../../language/lf/term.js';
import { signatureOfRoot } from '../../language/lf/typing.js';
import type { BoundSorts, SortChecker } from './checker.js';
import { declaredText, SortPrinter } from './printer.js';
import { mayBeDueToFailure } from './recovery.js';
import type { AtomicShape } from './shape.js';
import type { Domains, Sort, SortFamily } from './sort.js';
import { intersection } from './subsumption.js';

/** Longer texts lose their middle. */
const LONGEST_TERM = 160;

/** A term or a type among bound variables. */
interface Placed {
  readonly type: Term;
  readonly context: Context;
  readonly bound: BoundSorts;
}

/** An atomic sort that was written, and the type that it refines. */
export interface Occurrence extends Placed {
  readonly shape: AtomicShape;
}

export interface Judgment extends Placed {
  readonly term: Term;
  readonly sort: Sort;
}

/** An atomic term that lacks an atomic sort. */
interface Lack extends Placed {
  readonly term: Term;
  readonly goal: SortFamily;
}

function shortened(text: string): string {
  return text.length <= LONGEST_TERM ? text : `${text.slice(0, LONGEST_TERM / 2)} … ${text.slice(-LONGEST_TERM / 2)}`;
}

class Blame {
  private readonly printer: SortPrinter;

  constructor(
    private readonly checker: SortChecker,
    private readonly slots: readonly Binder[],
  ) {
    this.printer = new SortPrinter(checker.store, new Printer(checker.store.signature, { slots }));
  }

  /** Goes under the binders of the first conjunct that the term lacks. Assumes that there is one. */
  lackIn({ term, sort, type, context, bound }: Judgment): Lack {
    const { domains, target } = sort.find((conjunct) => !this.checker.check(term, [conjunct], bound))!;
    for (let i = 0; i < domains.length; i++) {
      context = context.extend((term.head ?? type.head) as string | undefined, type.args[0]);
      [term, type] = [term.args[0], type.args[1]];
    }
    return { term, type, context, bound: bound.extend(domains), goal: target };
  }

  /** The first argument of `root` that fails in the conjunct which accepts most. Undefined if one accepts all. */
  nearestMiss(root: Term, conjuncts: readonly Domains[], { context, bound }: Placed): [number, Judgment] | undefined {
    const misses = conjuncts.map(({ domains }) => {
      const failing = [...root.args.keys()].filter((i) => !this.checker.check(root.args[i], domains[i], bound));
      return { domains, failing };
    });
    const nearest = misses.sort((first, second) => first.failing.length - second.failing.length).at(0);
    const position = nearest?.failing.at(0);
    if (position === undefined || root.tag === Tag.Meta || root.tag === Tag.Entry) return undefined;
    const type = signatureOfRoot(root, this.slots, context).argumentTypes[position];
    return [position, { term: root.args[position], sort: nearest!.domains[position], type, context, bound }];
  }

  /** The innermost part that is to blame. */
  culpritOf(lack: Lack): Lack {
    for (;;) {
      const { goal, bound } = lack;
      const root = headNormal(lack.term);
      const usable = this.checker
        .sortOfHead(root, bound)
        .filter(({ target }) => this.checker.store.isSubsort(target, goal));
      const miss = this.nearestMiss(root, usable, lack);
      if (!miss) return lack;
      lack = this.lackIn(miss[1]);
    }
  }

  sentence({ term, type, context, bound, goal }: Lack): string {
    const { checker, printer } = this;
    const families = checker.store
      .refinementsOf(goal.refines)
      .filter((other) => checker.checkAtomic(term, other, bound));
    const sort = intersection(
      families.map(({ atomic }) => atomic),
      checker.store,
    );
    const has = sort.length > 0 ? `the sort ${shortened(printer.sort(sort, type, context))}` : 'only the sort #';
    const needs = shortened(printer.atomic(goal, type, context));
    return `${shortened(printer.terms.term(term, context))} has ${has}, but it needs ${needs}`;
  }

  /** What the head of the term has been given. */
  headNote({ term, bound, context }: Lack): string[] {
    const { store } = this.checker;
    const root = headNormal(term);
    const sort = this.checker.sortOfHead(root, bound);
    if (root.tag === Tag.Bound && root.args.length > 0)
      return [`Its head has the sort ${this.printer.sort(sort, context.typeAt(root.index), context)}.`];
    if (root.tag !== Tag.Constant) return [];
    const name = store.signature.nameOf(root.head);
    return [
      sort.length > 0 ? `${name} :: ${declaredText(sort, root.head, store)}` : `No sort is declared for ${name}.`,
    ];
  }

  error(judgment: Judgment, span: Span | undefined, more: readonly string[]): Error {
    const { term, sort, type, context } = judgment;
    const { printer } = this;
    const lack = this.lackIn(judgment);
    if (mayBeDueToFailure(lack.term, lack.goal, this.checker.store)) return new Blocked();
    const culprit = this.culpritOf(lack);
    const notes = culprit === lack ? [] : [`Within it, ${this.sentence(culprit)}.`];
    if (lack.term !== term)
      notes.unshift(
        `It is the body of ${shortened(printer.terms.term(term, context))}, which needs ${printer.sort(sort, type, context)}.`,
      );
    return new Problem('sort/mismatch', this.sentence(lack), span, {
      notes: [...notes, ...this.headNote(culprit), ...more],
    });
  }
}

/** Assumes that `checker` rejects the judgment, whose terms may mention `slots`. It is `Blocked` after a related error. */
export function sortError(judgment: Judgment, checker: SortChecker, span?: Span, slots: readonly Binder[] = []): Error {
  return new Blame(checker, slots).error(judgment, span, []);
}

/** Undefined if `checker` finds that the arguments fit the class. */
export function illFormed(occurrence: Occurrence, checker: SortChecker, source: Source): Error | undefined {
  const { family, range, args } = occurrence.shape;
  const blame = new Blame(checker, []);
  const miss = blame.nearestMiss(headNormal(occurrence.type), family.sortClass, occurrence);
  if (!miss) return undefined;
  const [position, judgment] = miss;
  const place: Range | undefined = args?.[position - family.refines.implicit] ?? range;
  const note = `The class of ${family.name} is ${declaredText(family.sortClass, family.refines, checker.store)}.`;
  return blame.error(judgment, place && source.span(place), [note]);
}
