/** Whole clauses as source text. Each is read back, and gets the type ascriptions that reconstruction needs. */
import { Blocked, Problem } from '../diagnostics/problem.js';
import { Source } from '../diagnostics/source.js';
import type { Binder, Scheme } from '../lf/constant.js';
import { sameHead } from '../lf/equality.js';
import { expandDefinitions } from '../lf/expansion.js';
import { Names } from '../lf/names.js';
import { Printer, type PrintOptions } from '../lf/printer.js';
import type { Signature } from '../lf/signature.js';
import { bodyOf, familyOf, Tag, type Term } from '../lf/term.js';
import { isUpperCase } from '../syntax/lexer.js';
import { Parser } from '../syntax/parser.js';
import type { Declaration } from '../syntax/surface.js';
import type { Elaborator } from './elaborator.js';
import { PlainElaborator } from './plain.js';

/** What the text reads back as: the same, something more general (a constant is shadowed, say), or nothing. */
export type Fidelity = 'exact' | 'general' | 'unreadable';

export interface Reading {
  readonly text: string;
  readonly fidelity: Fidelity;
}

/** With more ascriptions than this, none is tested for being needless. */
const MOST_MINIMISED = 24;
/** How deep ascriptions may lie within the types of others. */
const DEEPEST_NESTING = 2;

/** Parses `text`, which is one declaration, and has `read` take it as Twelf would. Undefined on a problem. */
export function tryReading<Result>(
  signature: Signature,
  text: string,
  read: (declaration: Declaration, elaborator: Elaborator) => Result,
): Result | undefined {
  const source = new Source('', text);
  try {
    const declaration = new Parser(source, (name) => signature.fixityOf(name)).next();
    return declaration && read(declaration, new PlainElaborator(signature, source));
  } catch (error) {
    if (error instanceof Problem || error instanceof Blocked) return undefined;
    throw error;
  }
}

/** What `render` prints, with the fewest ascriptions that `judge` finds to be enough. */
export function ascribeAsNeeded(
  signature: Signature,
  options: PrintOptions,
  render: (printer: Printer) => string,
  judge: (text: string) => Fidelity,
): Reading {
  const attempt = (wanted: (argument: Term, nesting: number) => boolean): Reading => {
    const ascribes = (argument: Term, type: Term, nesting: number): boolean =>
      (type.tag === Tag.Pi || type.args.length > 0) && wanted(argument, nesting);
    const text = render(new Printer(signature, { ...options, ascribes, hidesShadowed: true }));
    return { text, fidelity: judge(text) };
  };
  // A variable is ascribed once, however often it occurs.
  const keyOf = (argument: Term): Term | number =>
    bodyOf(argument).tag === Tag.Slot ? bodyOf(argument).index : argument;
  const ascribing = (keys: Iterable<Term | number>): Reading => {
    const pending = new Set(keys);
    return attempt((argument, nesting) => nesting === 0 && pending.delete(keyOf(argument)));
  };

  const places = new Set<Term | number>();
  const plain = attempt((argument) => {
    places.add(keyOf(argument));
    return false;
  });
  if (plain.fidelity === 'exact') return plain;
  let best = ascribing(places);
  if (best.fidelity !== 'exact') {
    const nested = attempt((_, nesting) => nesting <= DEEPEST_NESTING);
    if (nested.fidelity === 'exact') return nested;
    return [best, plain, nested].find(({ fidelity }) => fidelity === 'general') ?? plain;
  }
  if (places.size > MOST_MINIMISED) return best;
  // An ascription on a variable reads best, so the others go first.
  for (const key of [...places].sort((a, b) => Number(typeof a === 'number') - Number(typeof b === 'number'))) {
    places.delete(key);
    const shorter = ascribing(places);
    if (shorter.fidelity === 'exact') best = shorter;
    else places.add(key);
  }
  return best;
}

function partsOf({ binders, target }: Scheme): Term[] {
  return [target, ...binders.filter(({ unused }) => unused).map(({ type }) => type)].map((part) =>
    expandDefinitions(part),
  );
}

/** Whether two clauses differ only in the names and the order of their variables. */
export function isVariant(first: Scheme, second: Scheme): boolean {
  const [forwards, backwards] = [new Map<number, number>(), new Map<number, number>()];
  const same = (left: Term, right: Term): boolean => {
    if (left.tag === Tag.Slot && right.tag === Tag.Slot) {
      if ((forwards.get(left.index) ?? right.index) !== right.index) return false;
      if ((backwards.get(right.index) ?? left.index) !== left.index) return false;
      forwards.set(left.index, right.index);
      backwards.set(right.index, left.index);
    } else if (!sameHead(left, right)) return false;
    return sameAll(left.args, right.args);
  };
  const sameAll = (left: readonly Term[], right: readonly Term[]): boolean =>
    left.length === right.length && left.every((term, i) => same(term, right[i]));
  return sameAll(partsOf(first), partsOf(second));
}

/** Gives each variable a name of its own that reads as a free variable. */
function asFreeVariables(binders: readonly Binder[], signature: Signature): Binder[] {
  const names = new Names(signature);
  const named = binders.map(({ name }) => (name && isUpperCase(name) ? names.existential(undefined, name) : undefined));
  return binders.map((binder, slot) => ({
    ...binder,
    name: binder.unused ? undefined : (named[slot] ?? names.existential(familyOf(binder.type), binder.name)),
  }));
}

/** `terse` writes `F` for `[x] F x`, and `quantified` binds each variable with its type. */
export type ClauseStyle = 'terse' | 'plain' | 'quantified';

/** `name : head <- premise ….` The unused binders are the premises, and the last of them runs first. */
export function printClause(signature: Signature, name: string, clause: Scheme, style: ClauseStyle = 'plain'): Reading {
  const quantifiers = (printer: Printer): string =>
    clause.binders
      .map(({ unused }, slot) => (style === 'quantified' && !unused ? `{${printer.typing(slot)}} ` : ''))
      .join('');
  const premises = clause.binders.filter(({ unused }) => unused).reverse();
  const render = (printer: Printer): string =>
    `${name} : ${quantifiers(printer)}${printer.term(clause.target)}${premises.map(({ type }) => `\n  <- ${printer.premise(type)}`).join('')}.`;
  const judge = (text: string): Fidelity => {
    const read = tryReading(signature, text, (declaration, elaborator) =>
      declaration.kind === 'constant' ? elaborator.classifier(declaration.type) : undefined,
    );
    return !read ? 'unreadable' : isVariant(read, clause) ? 'exact' : 'general';
  };
  const slots = asFreeVariables(clause.binders, signature);
  return ascribeAsNeeded(signature, { slots, contractsSlots: style === 'terse' }, render, judge);
}
