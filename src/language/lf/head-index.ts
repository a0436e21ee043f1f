import type { Constant } from './constant.js';
import { expandedType } from './expansion.js';
import { resolve } from './substitution.js';
import { bodyOf, Tag, type Term } from './term.js';

/** Lists shorter than this are scanned. */
const WORTH_INDEXING = 8;

interface Column {
  readonly byHead: Map<Constant, Constant[]>;
  /** Those with no constant in this argument. */
  readonly flexible: Constant[];
}

/** The constructors or clauses of one family, by the rigid head of each argument of their targets. */
export class HeadIndex {
  private static readonly cache = new WeakMap<readonly Constant[], HeadIndex>();

  private readonly columns: Column[];
  private readonly size: number;
  private readonly last: Constant;
  private readonly timesAdded: number;

  /** Those of `constants` whose targets may unify with the atomic `type`, in their order. */
  static candidates(constants: readonly Constant[], type: Term): readonly Constant[] {
    if (constants.length < WORTH_INDEXING) return constants;
    let index = HeadIndex.cache.get(constants);
    const last = constants[constants.length - 1];
    if (index?.size !== constants.length || index.last !== last || index.timesAdded !== last.timesAdded) {
      HeadIndex.cache.set(constants, (index = new HeadIndex(constants, type)));
    }
    return index.lookUp(type) ?? constants;
  }

  private constructor(constants: readonly Constant[], type: Term) {
    this.size = constants.length;
    this.last = constants[this.size - 1];
    this.timesAdded = this.last.timesAdded;
    this.columns = type.args.map((_, position) => {
      const column: Column = { byHead: new Map(), flexible: [] };
      for (const constant of constants) {
        const { target } = constant.predicate === type.head ? constant : expandedType(constant);
        const arg = bodyOf(target.args[position]);
        if (arg.tag !== Tag.Constant || arg.head.flags !== 0) column.flexible.push(constant);
        else if (column.byHead.has(arg.head)) column.byHead.get(arg.head)!.push(constant);
        else column.byHead.set(arg.head, [constant]);
      }
      return column;
    });
  }

  private lookUp(type: Term): readonly Constant[] | undefined {
    let rigid: readonly Constant[] = [];
    let flexible: readonly Constant[] | undefined;
    for (let position = 0; position < this.columns.length; position++) {
      const arg = resolve(bodyOf(type.args[position]));
      if (arg.tag === Tag.Meta || (arg.tag === Tag.Constant && arg.head.flags !== 0)) continue;
      const column = this.columns[position];
      const matching = (arg.tag === Tag.Constant && column.byHead.get(arg.head)) || [];
      if (!flexible || matching.length + column.flexible.length < rigid.length + flexible.length) {
        rigid = matching;
        flexible = column.flexible;
      }
    }
    if (!flexible || rigid.length === 0) return flexible;
    return flexible.length === 0 ? rigid : [...rigid, ...flexible].sort((a, b) => a.id - b.id);
  }
}
