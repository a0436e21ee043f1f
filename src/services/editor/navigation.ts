/** Definitions, references and symbols. Two declarations of one name are never confused. */
import type { Span } from '../../language/diagnostics/source.js';
import { Constant } from '../../language/lf/constant.js';
import { BlockLabel } from '../../language/lf/signature.js';
import type { CheckedStep, IncrementalCheck } from '../../pipeline/incremental.js';
import type { NameBinding } from '../../pipeline/name-history.js';
import { isVariable, type Occurrence, occurrencesIn } from './occurrences.js';
import { itemAt, type Place, read, readAt } from './reading.js';

const MOST_MATCHING_SYMBOLS = 500;

export type NameSort = 'family' | 'object' | 'block' | 'failed';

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
  return meaning instanceof BlockLabel ? 'block' : 'failed';
}

/** Whether the characters of `typed` occur in `name` in their order, in either case. */
export function matchesLoosely(name: string, typed: string): boolean {
  const lower = name.toLowerCase();
  let at = 0;
  for (const character of typed.toLowerCase()) if ((at = lower.indexOf(character, at) + 1) === 0) return false;
  return true;
}

function occurrencesAround(place: Place): { all: Occurrence[]; referent: Occurrence['referent'] } {
  const reading = readAt(place);
  const all = reading ? occurrencesIn(place.check, reading) : [];
  return { all, referent: itemAt(all, place.offset)?.referent };
}

export function definition(place: Place): Span | undefined {
  const { check, file } = place;
  const { referent } = occurrencesAround(place);
  if (isVariable(referent)) return file.source.span(referent);
  const step = referent && check.stepOfMark(referent.mark);
  if (!step) return undefined;
  // The names of a `%use` are not written in it.
  return step.source.span(occurrencesIn(check, read(check, step)).find((one) => one.referent === referent) ?? step);
}

export function references(place: Place, withDeclaration: boolean): Span[] {
  const { check, file } = place;
  const { all, referent } = occurrencesAround(place);
  if (!referent) return [];
  const isWanted = (one: Occurrence): boolean => one.referent === referent && (withDeclaration || !one.declares);
  if (isVariable(referent)) return all.filter(isWanted).map((one) => file.source.span(one));
  const mayMention = ({ source, start, end, after }: CheckedStep): boolean =>
    after > referent.mark && source.text.slice(start, end).includes(referent.name);
  return check.files
    .flatMap(({ steps }) => steps.filter(mayMention))
    .flatMap((step) =>
      occurrencesIn(check, read(check, step))
        .filter(isWanted)
        .map((one) => step.source.span(one)),
    );
}

/** Clauses named `-` are left out. Shadowing is judged at the mark `end`. */
function symbolsOf({ history }: IncrementalCheck, step: CheckedStep, query: string, end: number): DeclaredSymbol[] {
  return history
    .bindingsBetween(step.before, step.after)
    .filter(({ name }) => name !== '-' && matchesLoosely(name, query))
    .map((binding) => {
      const { name, meaning } = binding;
      return {
        name,
        sort: sortOf(binding),
        family: meaning instanceof Constant && !meaning.isFamily ? meaning.family.name : undefined,
        isShadowed: history.bindingAt(name, end) !== binding,
        span: step.source.span(step),
      };
    });
}

export function fileSymbols({ check, file }: Place): DeclaredSymbol[] {
  return file.steps.flatMap((step) => symbolsOf(check, step, '', file.steps.at(-1)!.after));
}

/** Shorter names first, since they match more closely. */
export function matchingSymbols({ check }: Place, query: string): DeclaredSymbol[] {
  return check.files
    .flatMap(({ steps }) => steps.flatMap((step) => symbolsOf(check, step, query, Infinity)))
    .sort((left, right) => left.name.length - right.name.length)
    .slice(0, MOST_MATCHING_SYMBOLS);
}
