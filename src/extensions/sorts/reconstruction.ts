/**
 * Sort reconstruction (Lovas, §5). The omitted sorts of the outermost binders are found from constraints. Any other
 * omitted sort is enumerated, unless one choice is plainly the most general.
 */
import type { Source } from '../../language/diagnostics/source.js';
import { Context } from '../../language/lf/context.js';
import { headNormal, mentionsBound } from '../../language/lf/substitution.js';
import { bindsAround, familyOf, pisOf, Tag, type Term, variableOf } from '../../language/lf/term.js';
import { BoundSorts, SortChecker } from './checker.js';
import { Enumeration } from './enumeration.js';
import { illFormed, type Occurrence } from './errors.js';
import { conjunctsOf, type Shape, shapeOfSort, TOP_SHAPE } from './shape.js';
import { type Conjunct, type Domains, type Sort, TOP } from './sort.js';
import { Filling, Solver } from './solver.js';
import type { SortStore } from './store.js';
import { domainsWithin, intersection, withoutImplied } from './subsumption.js';

/** Where a part of a sort stands. */
interface Position {
  /** How many domains it lies in. The most general sort is the smallest at an even depth, and else the largest. */
  readonly depth: number;
  /** It lies in the sort of a variable that is used, and that the most general filling would make large. */
  readonly isTense: boolean;
}

export interface Setting {
  readonly store: SortStore;
  /** Where the shapes were written. */
  readonly source: Source;
  readonly checkpoint?: () => void;
}

class Reconstruction {
  private readonly enumeration: Enumeration;
  private readonly solver: Solver;
  private failure: (() => Error) | undefined = undefined;

  constructor(private readonly setting: Setting) {
    this.enumeration = new Enumeration(setting.store, setting.checkpoint);
    this.solver = new Solver(setting.store, this.enumeration);
  }

  /** The conjuncts of each well-formed filling that no other is plainly better than. */
  run(shape: Shape, type: Term): (readonly Domains[])[] {
    const found = this.alternatives(shape, type, { depth: 0, isTense: false }).flatMap((alternative) => {
      const occurrences: Occurrence[] = [];
      const opened = this.open(alternative, type, Context.EMPTY, BoundSorts.of(), occurrences);
      return this.fillings(occurrences).map(({ fill }) => conjunctsOf(opened, fill));
    });
    if (found.length === 0) throw this.failure!();
    this.enumeration.spend(found.length ** 2 / 2, found.length);
    return found;
  }

  /** The shapes in which only the outermost binders have omitted sorts. */
  private alternatives(shape: Shape, type: Term, position: Position): Shape[] {
    const { enumeration } = this;
    if (shape.kind === 'omitted') return this.candidates(type, position);
    if (shape.kind === 'intersection') {
      const rows = enumeration.product(shape.parts.map((part) => this.alternatives(part, type, position)));
      return rows.map((parts) => ({ kind: 'intersection', parts }));
    }
    if (shape.kind !== 'pi') return [shape];
    const { depth } = position;
    const isTense = position.isTense || (depth % 2 === 0 && mentionsBound(type.args[1], 0));
    const domains =
      depth === 0 && shape.domain.kind === 'omitted'
        ? [shape.domain]
        : this.alternatives(shape.domain, type.args[0], { depth: depth + 1, isTense });
    const bodies = this.alternatives(shape.body, type.args[1], position);
    return enumeration.product([domains, bodies]).map(([domain, body]) => ({ kind: 'pi', domain, body }));
  }

  private candidates(type: Term, { depth, isTense }: Position): Shape[] {
    const { store } = this.setting;
    if (!isTense && depth % 2 === 1) return [TOP_SHAPE];
    const targets = store.refinementsOf(familyOf(type));
    const acceptsAll = ({ domains }: Domains): boolean => domains.every((domain) => domain.length === 0);
    if (isTense || !targets.every(({ sortClass }) => sortClass.some(acceptsAll)))
      return this.enumeration.sorts(type).map(shapeOfSort);
    const domains = pisOf(type).map(() => TOP);
    return [shapeOfSort(intersection([targets.map((target) => ({ domains, target }))], store))];
  }

  /** Puts an unknown for each omitted sort, and lists the atomic sorts. */
  private open(shape: Shape, type: Term, context: Context, bound: BoundSorts, occurrences: Occurrence[]): Shape {
    switch (shape.kind) {
      case 'omitted':
        return { kind: 'given', sort: this.solver.newUnknown(type, bound) };
      case 'intersection':
        return { ...shape, parts: shape.parts.map((part) => this.open(part, type, context, bound, occurrences)) };
      case 'pi': {
        const domain = this.open(shape.domain, type.args[0], context, bound, occurrences);
        const inner = context.extend(type.head as string | undefined, type.args[0]);
        const sorts = bound.extend([conjunctsOf(domain) as Sort]);
        return { kind: 'pi', domain, body: this.open(shape.body, type.args[1], inner, sorts, occurrences) };
      }
      case 'atomic':
        occurrences.push({ shape, type, context, bound });
        return shape;
      default:
        return shape;
    }
  }

  private fillings(occurrences: readonly Occurrence[]): readonly Filling[] {
    const { solver, setting } = this;
    const { store, source } = setting;
    // What the others ask often settles a constraint in tension, which then needs no enumeration.
    const tense = occurrences.filter(({ type, bound }) => this.hasTension(type, bound));
    let fillings: readonly Filling[] = [new Filling(store)];
    for (const occurrence of [...occurrences.filter((other) => !tense.includes(other)), ...tense]) {
      const [strict] = fillings;
      fillings = solver.fitClass(occurrence.type, occurrence.shape.family, occurrence.bound, fillings);
      if (fillings.length > 0) continue;
      const lenient = new SortChecker(store, { assumes: (root, _, bound) => !!solver.unknownAt(root, bound) });
      this.failure ??= () => illFormed(occurrence, lenient, source) ?? illFormed(occurrence, strict, source)!;
      break;
    }
    return fillings;
  }

  /** Whether an unknown is applied to anything but variables of known sorts. */
  private hasTension(term: Term, bound: BoundSorts): boolean {
    if (term.loose === 0) return false;
    const isUnknown = (part: Term): boolean => this.solver.unknownAt(part, bound) !== undefined;
    if (isUnknown(term)) return term.args.some((arg) => variableOf(arg) < 0 || isUnknown(headNormal(arg)));
    const under = (part: number): BoundSorts => (bindsAround(term, part) > 0 ? bound.extend([TOP]) : bound);
    return term.tag !== Tag.Type && term.args.some((arg, i) => this.hasTension(arg, under(i)));
  }
}

/** The intersection of the most general well-formed fillings of `shape`, which refines the closed `type`. */
export function reconstructSort(shape: Shape, type: Term, setting: Setting): Sort {
  return intersection([new Reconstruction(setting).run(shape, type).flat() as Conjunct[]], setting.store);
}

/**
 * The same for a class, which refines the closed `kind`. Only the fillings of one written conjunct are compared: a
 * conjunct that accepts less than another may promise more of its outputs.
 */
export function reconstructClass(shape: Shape, kind: Term, setting: Setting): Domains[] {
  const fillings = new Reconstruction(setting).run(shape, kind);
  return fillings[0].flatMap((_, written) =>
    withoutImplied(
      fillings.map((conjuncts) => conjuncts[written]),
      (first, second) => domainsWithin(second, first, setting.store),
    ),
  );
}
