/**
 * Worlds as schemas. Beluga cannot strengthen a context by subordination, so a theorem's schema has its own blocks and
 * those of its callers. The kernel has checked that those fit its world, so its proof has a case for each.
 */
import { matchInRounds } from '../../kernel/match.js';
import type { Statement } from '../../kernel/statement.js';
import { familyOf, freshVariable, instantiate, shift, type Term, variableOf, variablesIn } from '../../kernel/term.js';
import { tentatively } from '../../kernel/unify.js';
import type { RestrictedBlock } from '../../kernel/world.js';
import { boundVariables, opened } from './binders.js';
import { Inexpressible } from './inexpressible.js';
import type { Vocabulary } from './vocabulary.js';

/** One alternative of a schema. Its `block` is a copy, so that unification tells it from other alternatives. */
export interface Element extends RestrictedBlock {
  /** The entries that Beluga sees. That of a lemma is left out, unless it alone gives a some-variable its value. */
  readonly shown: readonly number[];
}

/** The hypotheses that form one instance of a block of a world. */
export interface Instance {
  readonly restricted: RestrictedBlock;
  /** For each some-variable and entry. */
  readonly values: readonly Term[];
  /** For each entry that the restriction keeps, the place of its hypothesis. */
  readonly places: readonly number[];
}

/** `scope` has the bound variables on which the some-values of an instance that starts here may depend. */
export interface Hypothesis {
  readonly place: number;
  readonly value: Term;
  readonly type: Term;
  readonly scope: readonly Term[];
}

export function shownEntries({ lemmas }: Vocabulary, { block, entries }: RestrictedBlock): number[] {
  const all = opened(block.types);
  const isData = (at: number): boolean => !lemmas.has(familyOf(all[at].type));
  const determined = variablesIn(entries.filter(isData).map((at) => all[at].type));
  const some = all.slice(0, block.someCount).map(({ value }) => variableOf(value));
  return entries.filter((at) => {
    const mentioned = variablesIn([all[at].type]);
    const further = some.filter((variable) => mentioned.has(variable) && !determined.has(variable));
    for (const variable of further) determined.add(variable);
    return isData(at) || further.length > 0;
  });
}

/** The variables of `context` from the place `first` on, with their types in the whole of it. */
export function hypothesesOf(context: readonly Term[], first: number): Hypothesis[] {
  const values = boundVariables(context.length);
  const all = context.map((type, place) => ({
    place,
    value: values[place],
    type: shift(type, context.length - place),
    scope: values.slice(0, place),
  }));
  return all.slice(first);
}

function asInstance(restricted: RestrictedBlock, hypotheses: readonly Hypothesis[]): Instance | undefined {
  const { block, entries, some } = restricted;
  if (hypotheses.length < entries.length) return undefined;
  const own = hypotheses.slice(0, entries.length);
  const values = block.types.map((_, at) => own[entries.indexOf(at)]?.value ?? freshVariable(own[0].scope));
  const patterns = entries.map((at) => instantiate(block.types[at], values, at));
  const unknowns = new Set(some.map((at) => variableOf(values[at])));
  const types = own.map(({ type }) => type);
  return matchInRounds(patterns, types, unknowns)
    ? { restricted, values, places: own.map(({ place }) => place) }
    : undefined;
}

/** Divides the hypotheses that matter to a theorem into instances of its blocks. */
export function instancesIn({ signature }: Vocabulary, { world }: Statement, all: readonly Hypothesis[]): Instance[] {
  const hypotheses = all.filter(({ type }) => signature.subordinate(familyOf(type), world.family));
  const ways = new Map<number, [RestrictedBlock, number][]>([[0, []]]);
  for (const [start, way] of ways) {
    const rest = hypotheses.slice(start);
    if (rest.length === 0) return way.map(([block, first]) => asInstance(block, hypotheses.slice(first))!);
    for (const block of world.blocks) {
      const end = start + block.entries.length;
      if (!ways.has(end) && tentatively(() => asInstance(block, rest))) ways.set(end, [...way, [block, start]]);
    }
  }
  throw new Inexpressible('its hypotheses cannot be divided into the blocks of a schema');
}

export class Schema {
  /** By their text, so that each is listed once. */
  readonly elements = new Map<string, Element>();

  constructor(
    private readonly vocabulary: Vocabulary,
    statement: Statement,
    textOf: (element: Element) => string,
  ) {
    for (const restricted of statement.world.blocks) {
      const element = { ...restricted, block: { ...restricted.block }, shown: shownEntries(vocabulary, restricted) };
      if (element.shown.length > 0) this.elements.set(textOf(element), element);
    }
  }

  /** Without elements, a function takes no context. */
  get isOpen(): boolean {
    return this.elements.size > 0;
  }

  /** Whether a term of `type` can mention the context. Other terms are closed. */
  reaches(type: Term): boolean {
    for (const { block, shown } of this.elements.values())
      if (shown.some((at) => this.vocabulary.canOccur(block.types[at], type))) return true;
    return false;
  }

  /** Lets a caller pass its context. True if that adds an element. */
  admit(caller: Schema): boolean {
    const { size } = this.elements;
    if (this.isOpen)
      for (const [text, element] of caller.elements) if (!this.elements.has(text)) this.elements.set(text, element);
    return this.elements.size > size;
  }
}
