/** Declarations of sorts for a listing in which no argument is implicit. */
import type { Span } from '../../language/diagnostics/source.js';
import type { Constant, Scheme } from '../../language/lf/constant.js';
import { Context } from '../../language/lf/context.js';
import { Printer } from '../../language/lf/printer.js';
import { closeType } from '../../language/lf/scheme.js';
import type { Signature } from '../../language/lf/signature.js';
import { headNormal } from '../../language/lf/substitution.js';
import { boundRoot, pisOf, type Term, TYPE } from '../../language/lf/term.js';
import type { Declaration } from '../../language/syntax/surface.js';
import { SortPrinter } from './printer.js';
import type { Domains, SortedBlock, SortFamily } from './sort.js';
import { type Addition, SortStore } from './store.js';

/** How the listing writes constants. */
export interface Spelling {
  readonly names: Signature;
  /** Applied to each term before it is printed. */
  readonly adjust: (term: Term) => Term;
  /** The name under which a constant can be given a sort, or a family be refined. */
  readonly nameOf: (constant: Constant) => string;
}

const KINDS = new Set<Declaration['kind']>(['refinement', 'subsort', 'sorting', 'refine']);

export function declaresSorts(declaration: Declaration): boolean {
  if (declaration.kind !== 'block') return KINDS.has(declaration.kind);
  return [...declaration.some, ...declaration.entries].some(({ sort }) => sort);
}

class ExplicitPrinter extends SortPrinter {
  constructor(
    store: SortStore,
    private readonly spelling: Spelling,
  ) {
    super(store, new Printer(spelling.names, { implicit: true }));
  }

  override atomic({ name }: SortFamily, type: Term, context?: Context): string {
    const texts = headNormal(type).args.map((arg) => this.terms.argument(this.spelling.adjust(arg), context));
    return [name, ...texts.map((text) => (text === '^' ? '(^)' : text))].join(' ');
  }

  declared(conjuncts: readonly Domains[], scheme: Scheme): string {
    return this.sort(conjuncts, closeType(scheme));
  }

  block({ block: { name, binders, some }, sorts }: SortedBlock): string {
    let context = Context.EMPTY;
    const bindings = pisOf(closeType({ binders, target: TYPE })).map(({ head, args: [type] }, slot) => {
      const classifier =
        sorts[slot].length > 0
          ? `::${this.sort(sorts[slot], type, context)}`
          : `:${this.terms.term(this.spelling.adjust(type), context)}`;
      context = context.extend(head, type);
      return `{${this.terms.term(boundRoot(0), context)}${classifier}}`;
    });
    const parts = [...(some > 0 ? ['some', ...bindings.slice(0, some)] : []), 'block', ...bindings.slice(some)];
    return `%block ${name} : ${parts.join(' ')}.`;
  }
}

/** What the declaration at `span`, which has just run, has added. */
export function explicitLines(
  declaration: Declaration,
  span: Span,
  signature: Signature,
  spelling: Spelling,
): string[] {
  const store = SortStore.of(signature);
  const printer = new ExplicitPrinter(store, spelling);
  const lineOf = (addition: Addition): string[] => {
    if (addition.kind === 'subsorting' && addition.subsorting.span === span)
      return [`${addition.subsorting.below.name} <: ${addition.subsorting.above.name}.`];
    if (addition.kind !== 'conjunct' || addition.conjunct.span !== span) return [];
    const { constant } = addition.conjunct;
    return [`${spelling.nameOf(constant)} :: ${printer.declared([addition.conjunct], constant)}.`];
  };
  if (declaration.kind === 'block') {
    const block = signature.blocks.at(-1)!;
    return [printer.block({ block, sorts: store.sortsOfBlock(block) })];
  }
  const subject =
    declaration.kind === 'refinement' ? declaration.name : 'subject' in declaration && declaration.subject;
  const family = subject && store.named(subject.name);
  if (!family) return store.additions.flatMap(lineOf);
  const sortClass = ` :: ${printer.declared(family.sortClass, family.refines)}`;
  if (declaration.kind !== 'refinement') return [`${family.name}${sortClass}.`];
  return [`${family.name} << ${spelling.nameOf(family.refines)}${declaration.sortClass ? sortClass : ''}.`];
}
