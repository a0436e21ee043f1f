/** Definitions, references and symbols. Two declarations of one name are never confused. */
import { isWithin, type Span } from '../../language/diagnostics/source.js';
import { Constant } from '../../language/lf/constant.js';
import { lastPart } from '../../language/lf/scope.js';
import { BlockLabel, ExtensionName, FailedName, type Meaning } from '../../language/lf/signature.js';
import type { CheckedStep, IncrementalCheck } from '../../pipeline/incremental.js';
import type { NameBinding } from '../../pipeline/name-history.js';
import { isVariable, type Occurrence, occurrencesIn } from './occurrences.js';
import { itemAt, type Place, read, readAt } from './reading.js';

const MOST_MATCHING_SYMBOLS = 500;

export type NameSort = 'family' | 'sort' | 'object' | 'block' | 'failed';

export interface DeclaredSymbol {
  readonly name: string;
  readonly sort: NameSort;
  /** The family of an object. */
  readonly family: string | undefined;
  readonly isShadowed: boolean;
  readonly span: Span;
}

export function sortOf({ meaning }: NameBinding): NameSort {
  if (meaning instanceof Constant) return meaning.isFamily ? 'family' : 'object';
  if (meaning instanceof ExtensionName) return 'sort';
  return meaning instanceof BlockLabel ? 'block' : 'failed';
}

/** Whether the characters of `typed` occur in `name` in their order, in either case. */
export function matchesLoosely(name: string, typed: string): boolean {
  const lower = name.toLowerCase();
  let at = 0;
  for (const character of typed.toLowerCase()) if ((at = lower.indexOf(character, at) + 1) === 0) return false;
  return true;
}

function occurrencesAround(place: Place): { all: Occurrence[] } & Partial<Occurrence> {
  const reading = readAt(place);
  const all = reading ? occurrencesIn(place.check, reading) : [];
  return { all, ...itemAt(all, place.offset) };
}

/** Where the declaration at `span` writes the name that it declares. For a copy, that is in the functor. */
function declaredAt(check: IncrementalCheck, span: Span, name: string | undefined): Span {
  const file = check.fileOf(span.source);
  const step = file && check.stepAt(file, span.start);
  const isIt = (one: Occurrence): boolean => one.declares && (name === undefined ? !!one.module : one.name === name);
  return span.source.span((step && occurrencesIn(check, read(check, step)).find(isIt)) ?? span);
}

export function definition(place: Place): Span | undefined {
  const { check, file, offset } = place;
  const { referent, module } = occurrencesAround(place);
  const here = check.stepAt(file, offset);
  if (here?.read && here.start <= offset) return here.read.source.span({ start: 0, end: 0 });
  if (module) return declaredAt(check, module.span, undefined);
  if (isVariable(referent)) return file.source.span(referent);
  if (!referent) return undefined;
  const { meaning } = referent;
  if (!(meaning instanceof FailedName) && meaning.span && (meaning.span.via ?? meaning.name !== referent.name))
    return declaredAt(check, meaning.span, lastPart(meaning.name));
  const step = check.stepOfMark(referent.mark);
  // The names of a `%use` are not written in it.
  return step?.source.span(occurrencesIn(check, read(check, step)).find((one) => one.referent === referent) ?? step);
}

/** Whether `meaning` is `original`, or a structure's copy of it. */
function stemsFrom(meaning: Meaning, original: Meaning): boolean {
  if (meaning === original) return true;
  if (meaning instanceof FailedName || original instanceof FailedName || original.span?.via) return false;
  const { name, span } = meaning;
  return span?.via !== undefined && isWithin(span, original.span) && lastPart(name) === lastPart(original.name);
}

/** What is opened is found under all its names, and a functor's constant in its copies too. */
export function references(place: Place, withDeclaration: boolean): Span[] {
  const { check, file } = place;
  const { all, referent, module, name } = occurrencesAround(place);
  const isShown = (one: Occurrence): boolean => withDeclaration || !one.declares;
  if (isVariable(referent))
    return all.filter((one) => one.referent === referent && isShown(one)).map((one) => file.source.span(one));
  const search = (names: readonly string[], from: number, isWanted: (one: Occurrence) => boolean): Span[] =>
    check.steps
      .filter(
        ({ source, start, end, after }) =>
          after > from && names.some((one) => source.text.slice(start, end).includes(one)),
      )
      .flatMap((step) =>
        occurrencesIn(check, read(check, step))
          .filter((one) => isWanted(one) && isShown(one))
          .map((one) => step.source.span(one)),
      );
  if (module) return search([lastPart(name!)], 0, (one) => one.module === module);
  if (!referent) return [];
  const bindings = check.history.bindings.filter(({ meaning }) => stemsFrom(meaning, referent.meaning));
  const wanted = new Set<Occurrence['referent']>(bindings);
  const names = new Set(bindings.map((binding) => lastPart(binding.name)));
  return search([...names], bindings[0].mark, (one) => wanted.has(one.referent));
}

/** Clauses named `-` are left out. Shadowing is judged at the mark `end`. */
function symbolsOf({ history }: IncrementalCheck, step: CheckedStep, query: string, end: number): DeclaredSymbol[] {
  return history
    .bindingsBetween(step.before, step.after)
    .filter(({ name }) => !['-', ''].includes(lastPart(name)) && matchesLoosely(name, query))
    .map((binding) => {
      const { name, meaning } = binding;
      return {
        name,
        sort: sortOf(binding),
        family: meaning instanceof Constant && !meaning.isFamily ? meaning.family.name : undefined,
        isShadowed: history.boundAt(name, end) !== binding,
        span: step.source.span(step),
      };
    });
}

export function fileSymbols({ check, file }: Place): DeclaredSymbol[] {
  return file.steps.flatMap((step) => symbolsOf(check, step, '', file.steps.at(-1)!.after));
}

/** Shorter names first, since they match more closely. */
export function matchingSymbols({ check }: Place, query: string): DeclaredSymbol[] {
  return check.steps
    .flatMap((step) => symbolsOf(check, step, query, Infinity))
    .sort((left, right) => left.name.length - right.name.length)
    .slice(0, MOST_MATCHING_SYMBOLS);
}
