/** Constants and blocks as one line of text each. */
import { type Binder, type Block, Constant } from '../../language/lf/constant.js';
import { Printer } from '../../language/lf/printer.js';
import type { Signature } from '../../language/lf/signature.js';
import { resolve } from '../../language/lf/substitution.js';
import { constantRoot, Tag, type Term, TYPE, withArgs } from '../../language/lf/term.js';
import { flatName } from './flat-names.js';

export interface TextOptions {
  /** Shows implicit arguments, and the quantifiers of implicit variables. */
  readonly implicit?: boolean;
  /** Shows those quantifiers alone. */
  readonly quantifiers?: boolean;
  /** Writes a clause head first, with `<-`. */
  readonly program?: boolean;
  /** Declares it under its `flatName`. */
  readonly flat?: boolean;
  /** Applied to each term before it is printed. */
  readonly adjust?: (term: Term) => Term;
}

/** A head that stands for nothing, and is printed as `name`. */
export function placeholder(name: string): Constant {
  return new Constant(-1, { name, implicit: 0, binders: [], target: TYPE });
}

/** Replaces what is deeper than `depth` by `%%`, and the arguments after the first `length` by `...`. */
export function abridger(depth: number, length: number, showsImplicit: boolean): (term: Term) => Term {
  if (depth === Infinity && length === Infinity) return (term) => term;
  const [deep, long] = ['%%', '...'].map((name) => constantRoot(placeholder(name)));
  const abridge = (term: Term, room: number): Term => {
    term = resolve(term);
    if (term.tag === Tag.Pi || term.tag === Tag.Lambda)
      return withArgs(
        term,
        term.args.map((part) => abridge(part, room)),
      );
    if (room < 0) return deep;
    const head = term.tag === Tag.Constant ? term.head : undefined;
    if (head?.theory) return term;
    const hidden = head && !showsImplicit ? head.implicit : 0;
    const shown = head?.fixity ? Infinity : hidden + length;
    const args = term.args.slice(0, shown).map((arg, i) => (i < hidden ? arg : abridge(arg, room - 1)));
    return withArgs(term, term.args.length > shown ? [...args, long] : args);
  };
  return (term) => abridge(term, depth);
}

function adjusted(binders: readonly Binder[], { adjust }: TextOptions): readonly Binder[] {
  return adjust ? binders.map((binder) => ({ ...binder, type: adjust(binder.type) })) : binders;
}

/** A `given` printer has the constant's binders as its slots. */
export function constantText(signature: Signature, constant: Constant, options: TextOptions, given?: Printer): string {
  const { implicit, quantifiers, program, adjust = (term: Term): Term => term } = options;
  const binders = adjusted(constant.binders, options);
  const printer = given ?? new Printer(signature, { implicit, slots: binders });
  const shown = [...binders.keys()].slice(implicit || quantifiers ? 0 : constant.implicit);
  const firstPremise =
    program && !constant.isFamily ? shown.findLastIndex((slot) => !binders[slot].unused) + 1 : shown.length;
  const before = shown
    .slice(0, firstPremise)
    .map((slot) =>
      binders[slot].unused ? `${printer.premise(binders[slot].type)} -> ` : `{${printer.typing(slot)}} `,
    );
  const target = constant.coinductive ? 'cotype' : printer.term(adjust(constant.target));
  const premises = shown.slice(firstPremise).map((slot) => ` <- ${printer.premise(binders[slot].type)}`);
  // The two kinds of arrow do not mix without brackets.
  const clause = target + premises.reverse().join('');
  const isMixed = premises.length > 0 && before.some((part) => part.endsWith('-> '));
  const head = `${options.flat ? flatName(constant.name) : constant.name} : ${before.join('')}${isMixed ? `(${clause})` : clause}`;
  const value = constant.value ?? constant.recursion?.body;
  if (!value) return `${head}.`;
  const isClause = !constant.isFamily && constant.family.clauses.includes(constant);
  const keyword = constant.abbreviation && !constant.looksAhead ? '%abbrev ' : isClause ? '%clause ' : '';
  const lambdas = shown.map((slot) => `[${printer.typing(slot)}] `).join('');
  return `${keyword}${head} = ${lambdas}${printer.term(adjust(value))}.`;
}

export function blockText(signature: Signature, block: Block, options: TextOptions): string {
  const binders = adjusted(block.binders, options);
  return `%block ${options.flat ? flatName(block.name) : block.name} : ${Printer.block(signature, { ...block, binders }, options.implicit)}.`;
}
