/** What an editor says of sorts. */
import { Blocked, Problem, Problems } from '../../language/diagnostics/problem.js';
import type { Source } from '../../language/diagnostics/source.js';
import { type Block, Constant } from '../../language/lf/constant.js';
import { Printer } from '../../language/lf/printer.js';
import type { BlockLabel, Meaning, Signature } from '../../language/lf/signature.js';
import type { Term } from '../../language/lf/term.js';
import type { Declaration, DeclarationOf, Name } from '../../language/syntax/surface.js';
import { IndexMatcher } from './indices.js';
import { conjunctText, SortPrinter } from './printer.js';
import { GoalErasure } from './queries/goal.js';
import { type Domains, type Sort, SortFamily } from './sort.js';
import { sortOfJudgment } from './stated.js';
import { SortStore } from './store.js';
import { ShapeReader } from './written.js';

function conjunctLines(conjuncts: readonly Domains[], constant: Constant, store: SortStore): string[] {
  return conjuncts.map((conjunct) => {
    const { text, variables } = conjunctText(conjunct, constant, store);
    return variables.length > 0 ? `${text}  % ${variables.join(', ')}` : text;
  });
}

export class SortDescriptions {
  private constructor(private readonly store: SortStore) {}

  static of(signature: Signature): SortDescriptions {
    return new SortDescriptions(SortStore.of(signature));
  }

  /** Undefined unless `meaning` is a sort, or a block with sorts. */
  declaration(meaning: Meaning): string | undefined {
    if (!(meaning instanceof SortFamily)) return 'blocks' in meaning ? this.block(meaning) : undefined;
    const { name, refines, sortClass } = meaning;
    const start = `${name} << ${this.store.signature.nameOf(refines)}`;
    if (refines.binders.length === 0) return `${start}.`;
    return `${start} :: ${conjunctLines(sortClass, refines, this.store).join('\n  ^ ')}`;
  }

  /** A line for each conjunct of a constant, each sort of a family, or each subsorting of a sort. */
  sortLines(meaning: Meaning): string[] {
    const { store } = this;
    if (meaning instanceof SortFamily) {
      return store
        .refinementsOf(meaning.refines)
        .flatMap((sort) => store.subsortingsFrom(sort))
        .filter(({ below, above }) => below === meaning || above === meaning)
        .map(({ below, above }) => `${below.name} <: ${above.name}`);
    }
    if (!(meaning instanceof Constant)) return [];
    if (meaning.isFamily) return store.refinementsOf(meaning).map((sort) => this.declaration(sort)!);
    return conjunctLines(store.sortOf(meaning), meaning, store).map((line) => `${meaning.name} :: ${line}`);
  }

  /** `X :: S` for each sort that the conjuncts of `constant` give to its binder at `slot`. */
  private variableLines(constant: Constant, slot: number, name: string, conjuncts: readonly Domains[]): string[] {
    const printer = new SortPrinter(this.store, new Printer(this.store.signature, { slots: constant.binders }));
    const texts = conjuncts.map(
      ({ domains }) => `${name} :: ${printer.sort(domains[slot], constant.binders[slot].type)}`,
    );
    return [...new Set(texts)];
  }

  /** For a free variable of a constant's type. */
  inType(constant: Constant, { name }: Name): string[] {
    const slot = constant.binders.slice(0, constant.implicit).findIndex((binder) => binder.name === name);
    return slot < 0 ? [] : this.variableLines(constant, slot, name, this.store.sortOf(constant));
  }

  /** For a free variable in the sort of a constant, or in a class: its type, and the sorts that it was found to have. */
  inSort(
    declaration: DeclarationOf<'sorting' | 'refinement'>,
    subject: Meaning,
    variable: Name,
    scope: Signature,
    source: Source,
  ): string[] {
    const written = declaration.kind === 'sorting' ? declaration.sort : declaration.sortClass;
    const constant = subject instanceof SortFamily ? subject.refines : subject;
    if (!written || !(constant instanceof Constant)) return [];
    const parts = written.kind === 'intersection' ? written.parts : [written];
    const part = parts.find(({ start, end }) => start <= variable.start && variable.end <= end) ?? written;
    const [reader, matcher] = [new ShapeReader(this.store, source), new IndexMatcher(constant, scope, source)];
    let slot: number;
    try {
      reader.read(part, matcher.explicitType);
      matcher.match(reader.writtenTypes);
      slot = matcher.slotOf({ ...variable, kind: 'identifier', upperCase: true });
    } catch (error) {
      if (error instanceof Problem || error instanceof Problems || error instanceof Blocked) return [];
      throw error;
    }
    const conjuncts =
      subject instanceof SortFamily
        ? subject.sortClass
        : this.store.sortOf(constant).filter(({ span }) => span?.source === source && span.end === declaration.end);
    const type = new Printer(scope, { slots: constant.binders }).term(constant.binders[slot].type);
    return [`${variable.name} : ${type}`, ...this.variableLines(constant, slot, variable.name, conjuncts)];
  }

  /** The same declaration with types for its sorts, so that its variables can be reconstructed. */
  erased(declaration: Declaration): Declaration {
    const erasure = new GoalErasure(this.store);
    switch (declaration.kind) {
      case 'block': {
        const [some, entries] = [declaration.some, declaration.entries].map((part) =>
          part.map((one) => erasure.binding(one)),
        );
        return { ...declaration, some, entries };
      }
      case 'query':
      case 'querytabled':
        return { ...declaration, query: { ...declaration.query, goal: erasure.goal(declaration.query.goal) } };
      case 'solve':
        return { ...declaration, goal: erasure.goal(declaration.goal) };
      default:
        return declaration;
    }
  }

  private block({ name, blocks }: BlockLabel): string | undefined {
    const [block] = blocks;
    const text = blocks.length === 1 && block.name === name ? this.blockText(block) : undefined;
    return text && `%block ${name} : ${text}.`;
  }

  /** Undefined if the block has no sorts. */
  blockText(block: Block): string | undefined {
    const sorts = this.store.sortsOfBlock(block);
    if (sorts.every((sort) => sort.length === 0)) return undefined;
    const printer = new Printer(this.store.signature, {
      slots: block.binders,
      isParameter: (slot) => slot >= block.some,
    });
    const bindings = block.binders.map(({ type }, slot) => `{${this.typing(printer, slot, type, sorts[slot])}}`);
    const some = block.some > 0 ? ['some', ...bindings.slice(0, block.some)] : [];
    return [...some, 'block', ...bindings.slice(block.some)].join(' ');
  }

  /** For each conjunct of a sort's class, how to write an argument. Undefined unless `family` is a sort's judgment. */
  conjunctTypings(family: Constant): ((printer: Printer, slot: number) => string)[] | undefined {
    return sortOfJudgment(family)?.sortClass.map(
      ({ domains }) =>
        (printer, slot) =>
          this.typing(printer, slot, family.binders[slot].type, domains[slot]),
    );
  }

  private typing(printer: Printer, slot: number, type: Term, sort: Sort): string {
    if (sort.length === 0) return printer.typing(slot);
    return `${printer.slotName(slot)}::${new SortPrinter(this.store, printer).sort(sort, type)}`;
  }
}
