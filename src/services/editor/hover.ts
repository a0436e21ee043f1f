/** What a constant, variable or hole is, as reconstruction found it; and how a theorem stands. */
import type { Listed } from '../../extensions/modules/catalogue.js';
import type { SortDescriptions } from '../../extensions/sorts/description.js';
import type { Span } from '../../language/diagnostics/source.js';
import type { Draft } from '../../language/elaborate/draft.js';
import { Constant } from '../../language/lf/constant.js';
import type { Context } from '../../language/lf/context.js';
import { Printer } from '../../language/lf/printer.js';
import { isWellFounded } from '../../language/lf/recursion.js';
import { BlockLabel, ExtensionName, type Meaning, type Signature } from '../../language/lf/signature.js';
import { Tag, type Term } from '../../language/lf/term.js';
import { metasOf } from '../../language/lf/traversal.js';
import type { Name } from '../../language/syntax/surface.js';
import { sortsOf } from '../../pipeline/extensions.js';
import type { IncrementalCheck } from '../../pipeline/incremental.js';
import { type AnalysedStatus, statedTheorem } from '../../pipeline/theorems.js';
import { statementText, worldText } from '../../output/report/statement.js';
import { notWellFounded } from '../../totality/well-foundedness.js';
import { isVariable, type Occurrence, occurrencesIn, type Variable } from './occurrences.js';
import { itemAt, lexemesOf, type Place, readAt, type Reading } from './reading.js';
import { observe, type ObservedReconstruction } from './typings.js';

/** `caption` is ours, and `code` may hold any text of the user's. */
export interface HoverPart {
  readonly caption?: string;
  readonly code?: string;
}

export interface Hover {
  readonly span: Span;
  readonly parts: readonly HoverPart[];
}

const STATUS_CAPTIONS: Readonly<Record<AnalysedStatus, string>> = {
  total: 'Theorem: total',
  assumed: 'Theorem: assumed, or rests on an assumption',
  generic: 'Theorem: generic, since it rests on a requirement',
  failed: 'Theorem: failed',
  blocked: 'Theorem: blocked by a declaration that failed',
};

function sortDescriptions({ development: { signature } }: IncrementalCheck): SortDescriptions | undefined {
  return sortsOf(signature)?.SortDescriptions.of(signature);
}

function linesPart(lines: readonly string[] = [], caption?: string): HoverPart[] {
  return lines.length > 0 ? [{ caption, code: lines.join('\n') }] : [];
}

/** Undefined for a name whose declaration failed. */
export function describeMeaning(meaning: Meaning, scope: Signature, check: IncrementalCheck): string | undefined {
  const sorted = sortDescriptions(check)?.declaration(meaning);
  if (sorted !== undefined) return sorted;
  if (meaning instanceof Constant) return Printer.declaration(scope, meaning);
  if (!(meaning instanceof BlockLabel)) return undefined;
  const { name, blocks } = meaning;
  if (blocks.length === 1 && blocks[0].name === name) return `%block ${name} : ${Printer.block(scope, blocks[0])}.`;
  return `%block ${name} = (${blocks.map((block) => block.name).join(' | ')}).`;
}

function describeModule(name: string, listed: Listed): HoverPart {
  if (listed.sort === 'failed') return { caption: 'The declaration of this name failed.' };
  if (listed.sort === 'signature') return { code: `%sig ${listed.module.path}` };
  const { domain, codomain } = listed.morphism;
  return {
    code:
      listed.sort === 'view'
        ? `%view ${name} : ${domain.name} -> ${codomain.name}`
        : `%struct ${name} : ${domain.name}`,
  };
}

export function hover(place: Place): Hover | undefined {
  const { check, offset } = place;
  const reading = readAt(place);
  if (!reading) return undefined;
  const { step } = reading;
  const words = lexemesOf(step.source, step).filter(({ token }) => ['identifier', '_', 'keyword'].includes(token));
  const word = itemAt(words, offset);
  if (!word) return undefined;
  const occurrence = occurrencesIn(check, reading).find(({ end }) => end === word.end);
  const declaration =
    reading.declaration && (sortDescriptions(check)?.erased(reading.declaration) ?? reading.declaration);
  const erased = { ...reading, declaration };
  let parts: HoverPart[];
  if (occurrence) parts = nameParts(check, erased, occurrence);
  else parts = word.token === '_' ? holeParts(erased, word.start) : declarationParts(check, reading);
  return parts.length > 0 ? { span: step.source.span(occurrence ?? word), parts } : undefined;
}

function nameParts(check: IncrementalCheck, reading: Reading, occurrence: Occurrence): HoverPart[] {
  const { referent, name, start, module } = occurrence;
  const { scope } = reading;
  if (module) return [describeModule(name, module)];
  if (isVariable(referent))
    return [...variableParts(reading, referent), ...variableSortParts(check, reading, occurrence)];
  const meaning = referent?.meaning ?? scope.lookUp(name);
  if (!meaning) return [];
  const code = describeMeaning(meaning, scope, check);
  if (code === undefined) return [{ caption: 'The declaration of this name failed.' }];
  const sortLines = sortDescriptions(check)?.sortLines(meaning);
  if (!(meaning instanceof Constant)) {
    const judgment = meaning instanceof ExtensionName ? meaning.judgment : undefined;
    return [{ code }, ...linesPart(sortLines, 'Subsorts'), ...(judgment ? theoremParts(check, judgment, scope) : [])];
  }
  const printer = new Printer(scope, { slots: meaning.binders });
  const implicit = meaning.binders.slice(0, meaning.implicit).map((_, slot) => printer.typing(slot));
  return [
    { code },
    ...circularParts(meaning),
    ...linesPart(implicit, 'Implicit arguments'),
    ...linesPart(sortLines, 'Sorts'),
    ...(meaning.isFamily ? theoremParts(check, meaning, scope) : useParts(reading, start, meaning)),
  ];
}

function circularParts(constant: Constant): HoverPart[] {
  const { recursion, isFamily, isDefined, family } = constant;
  if (recursion) return [{ caption: 'A recursion constant: it equals its unfolding, and is no constructor.' }];
  if (!isFamily) return family.coinductive && !isDefined ? [{ caption: 'A coinductive constructor.' }] : [];
  if (isWellFounded(family)) return [];
  return [{ caption: 'Its terms may be circular, and allow no induction', code: notWellFounded(family) }];
}

function theoremParts(check: IncrementalCheck, family: Constant, scope: Signature): HoverPart[] {
  const { development } = check;
  const sorts = sortDescriptions(check);
  const result = development.theorems.findLast((one) => one.family === family);
  const mode = development.facts.modes.get(family)?.[0];
  const stated = mode && statementText(scope, { family, mode, reductions: [] }, sorts);
  if (!result) return stated ? [{ caption: 'Mode; no totality is established', code: stated }] : [];
  const theorem = statedTheorem(result, development.signature);
  const code = theorem ? `${statementText(scope, theorem, sorts)}\n${worldText(scope, theorem.world, sorts)}` : stated;
  return [{ caption: STATUS_CAPTIONS[result.status], code }];
}

/** For a keyword: the theorems that its declaration claims, and what it printed. */
function declarationParts(check: IncrementalCheck, { step, scope }: Reading): HoverPart[] {
  const claimed = check.development.claims.filter(
    ({ span }) => span.source === step.source && span.start === step.start,
  );
  return [
    ...claimed.flatMap(({ family }) => (family ? theoremParts(check, family, scope) : [])),
    ...(step.output ? [{ caption: 'Output', code: step.output.trim() }] : []),
  ];
}

/** Prints the terms of one reconstruction. Unknowns get the same names whichever part is asked about. */
function showing(
  { whole, typings }: ObservedReconstruction,
  scope: Signature,
): (term: Term, context?: Context) => string {
  const printer = new Printer(scope);
  const metas = metasOf(whole ? [whole] : Array.from(typings.values(), ({ term }) => term), true);
  for (const meta of [...metas.filter(({ name }) => name), ...metas]) printer.metaName(meta);
  return (term, context) => printer.term(term, context);
}

/** The parts for the first draft of the declaration that `describe` has some for. */
function describeDraft(
  reading: Reading,
  describe: (draft: Draft, observed: ObservedReconstruction) => HoverPart[] | undefined,
): HoverPart[] {
  for (const observed of observe(reading)) {
    for (const draft of observed.contexts.keys()) {
      const parts = describe(draft, observed);
      if (!parts) continue;
      return observed.whole ? parts : [...parts, { caption: 'As far as reconstruction came before the error.' }];
    }
  }
  return [];
}

/** The type of the variable whose binder starts at `start`. */
function binderParts(
  draft: Draft,
  observed: ObservedReconstruction,
  start: number,
  scope: Signature,
): HoverPart[] | undefined {
  if ((draft.kind !== 'pi' && draft.kind !== 'lambda') || draft.variable.range.start !== start) return undefined;
  const inner = observed.contexts.get(draft.body);
  return inner && [{ code: `${draft.variable.name ?? '_'} : ${showing(observed, scope)(inner.type, inner.outer)}` }];
}

function variableParts(reading: Reading, { name, sort, start }: Variable): HoverPart[] {
  const { scope } = reading;
  const parts = describeDraft(reading, (draft, observed) => {
    if (sort === 'bound') return binderParts(draft, observed, start, scope);
    const exact = draft.kind === 'free' && draft.variable.name === name ? draft.variable.exact : undefined;
    return exact && [{ code: `${name} : ${showing(observed, scope)(exact.type)}` }];
  });
  return parts.length > 0 ? parts : argumentParts(reading, name);
}

/** For a free variable of a constant's type, of its sort, or of a class. */
function variableSortParts(
  check: IncrementalCheck,
  { declaration, scope, step }: Reading,
  variable: Name,
): HoverPart[] {
  const sorts = sortDescriptions(check);
  const meaningOf = ({ name }: Name): Meaning | undefined => check.history.bindingAt(name, step.after)?.meaning;
  if (sorts && declaration?.kind === 'constant') {
    const constant = meaningOf(declaration.name);
    return constant instanceof Constant ? linesPart(sorts.inType(constant, variable), 'Sorts') : [];
  }
  if (declaration?.kind !== 'sorting' && declaration?.kind !== 'refinement') return [];
  const subject = meaningOf(declaration.kind === 'sorting' ? declaration.subject : declaration.name);
  return linesPart(subject && sorts?.inSort(declaration, subject, variable, scope, step.source));
}

/** For a variable of `%mode`, `%total` and their like: the type of the argument that it names. */
function argumentParts({ declaration, scope }: Reading, name: string): HoverPart[] {
  const modes = declaration && 'modes' in declaration ? declaration.modes.filter((mode) => mode.form === 'short') : [];
  const patterns = declaration && 'patterns' in declaration ? declaration.patterns : modes;
  const pattern = patterns.find(({ args }) => args.some((arg) => arg?.name === name));
  const meaning = pattern && scope.lookUp(pattern.family.name);
  const family = meaning instanceof ExtensionName ? meaning.judgment : meaning;
  if (!(family instanceof Constant) || family.implicit + pattern!.args.length !== family.binders.length) return [];
  const names = [...family.binders.slice(0, family.implicit), ...pattern!.args].map((arg) => arg?.name);
  const slots = family.binders.map((binder, slot) => ({ ...binder, name: names[slot] }));
  const { type } = slots[names.lastIndexOf(name)];
  return [{ code: `${name} : ${new Printer(scope, { slots }).term(type)}` }];
}

function holeParts(reading: Reading, start: number): HoverPart[] {
  return describeDraft(reading, (draft, observed) => {
    const typing = draft.kind === 'hole' && draft.range.start === start ? observed.typings.get(draft) : undefined;
    if (!typing) return binderParts(draft, observed, start, reading.scope);
    const { term, type, context } = typing;
    const show = showing(observed, reading.scope);
    return [{ code: `_ : ${show(type, context)}\n  = ${show(term, context)}` }];
  });
}

/** The type that an application of `constant` has here, if that says more than its declaration. */
function useParts(reading: Reading, start: number, constant: Constant): HoverPart[] {
  if (constant.target.tag !== Tag.Constant || constant.target.args.length === 0) return [];
  return describeDraft(reading, (draft, observed) => {
    const head = draft.kind === 'apply' ? draft.head : draft;
    const typing = head.kind === 'constant' && head.range.start === start ? observed.typings.get(draft) : undefined;
    return (
      typing && [{ caption: 'Here it builds', code: showing(observed, reading.scope)(typing.type, typing.context) }]
    );
  });
}
