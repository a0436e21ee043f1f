/** The names that can be written at a place. It works from tokens, since the declaration is usually half typed. */
import type { Span } from '../../language/diagnostics/source.js';
import { lastPart, spellingsOf } from '../../language/lf/scope.js';
import { isIdentifierCharacter, isUpperCase } from '../../language/syntax/lexer.js';
import { MODULE_KEYWORDS } from '../../language/syntax/module-parser.js';
import { KEYWORDS } from '../../language/syntax/parser.js';
import type { CheckedStep, IncrementalCheck } from '../../pipeline/incremental.js';
import { describeMeaning } from './hover.js';
import { matchesLoosely, type NameSort, sortOf } from './navigation.js';
import { boundAfter } from './occurrences.js';
import { lexemesOf, moduleOf, type Place } from './reading.js';

const MOST_COMPLETIONS = 100;

export interface Completion {
  readonly name: string;
  readonly sort: NameSort | 'variable' | 'keyword' | 'module';
  readonly detail?: string;
}

export interface Completions {
  /** The part of a word that is typed already. */
  readonly span: Span;
  /** The best first. */
  readonly items: readonly Completion[];
  /** More names match than are listed. */
  readonly isCut: boolean;
}

/** Undefined inside a comment. */
export function completions({ check, file, offset }: Place): Completions | undefined {
  const { source, steps } = file;
  const step = check.stepAt(file, offset);
  if (!step) return undefined;
  let start = offset;
  while (start > 0 && (isIdentifierCharacter(source.text.charCodeAt(start - 1)) || source.text[start - 1] === '.'))
    start--;
  while (start < offset && source.text[start] === '.') start++;
  if (source.text[start - 1] === '%') start--;
  const typed = source.text.slice(start, offset);
  const span = source.span({ start, end: offset });

  const from = steps[steps.indexOf(step) - 1]?.end ?? 0;
  const lexemes = lexemesOf(source, { start: from, end: step.end });
  const earlier = lexemes.filter(({ end }) => end <= start);
  if (endsInComment(source.text.slice(earlier.at(-1)?.end ?? from, start))) return undefined;
  if (typed.startsWith('%')) {
    const items = KEYWORDS.map((keyword): Completion => ({ name: `%${keyword}`, sort: 'keyword' }));
    return { span, items: items.filter(({ name }) => matchesLoosely(name, typed)), isCut: false };
  }

  const scope = check.history.scopeAt(step.before);
  const bound = boundAfter(earlier).reverse();
  const free = lexemes
    .filter((lexeme, i) => lexeme.start !== start && !['[', '{'].includes(lexemes[i - 1]?.token))
    .filter(({ token, word }) => token === 'identifier' && isUpperCase(word) && !scope.lookUp(word));
  const variables = new Set([...bound, ...free.map(({ word }) => word)].filter((name) => matchesLoosely(name, typed)));
  const qualifier = typed.slice(0, typed.lastIndexOf('.') + 1);
  const isModular = MODULE_KEYWORDS.some((keyword) => earlier[0]?.word === `%${keyword}`);
  const modules = isModular ? modulesAt(check, step).filter((name) => matchesLoosely(name, typed)) : [];
  const constants = check.history
    .visibleAt(step.before)
    .flatMap(({ binding, names }) => {
      const name = names.find((one) => one.startsWith(qualifier) && matchesLoosely(one, typed));
      return name === undefined || lastPart(name) === '-' || variables.has(name) ? [] : { ...binding, name };
    })
    .sort(
      (left, right) =>
        Number(right.name.startsWith(typed)) - Number(left.name.startsWith(typed)) ||
        (typed ? left.name.length - right.name.length : 0) ||
        right.mark - left.mark,
    );
  const items = [
    ...Array.from(variables, (name): Completion => ({ name, sort: 'variable' })),
    ...modules.map((name): Completion => ({ name, sort: 'module' })),
    ...constants.slice(0, MOST_COMPLETIONS).map((binding) => ({
      name: binding.name,
      sort: sortOf(binding),
      detail: describeMeaning(binding.meaning, scope, check),
    })),
  ];
  return { span, items, isCut: constants.length > MOST_COMPLETIONS };
}

/** The signatures, views and structures that a step can name. */
function modulesAt(check: IncrementalCheck, step: CheckedStep): string[] {
  const { catalogue } = check.development.modules;
  const place = moduleOf(check, step);
  return catalogue.all().flatMap(([fullName, listed]) => {
    const { source, start } = listed.span.via?.at(-1) ?? listed.span;
    const file = check.fileOf(source);
    if (listed.sort === 'failed' || !file || (check.stepAt(file, start)?.before ?? Infinity) >= step.before) return [];
    return spellingsOf(fullName).find((name) => catalogue.find(name, place, [listed.sort]) === listed) ?? [];
  });
}

/** Assumes that `gap` holds only space and comments, the last of which may be unfinished. */
function endsInComment(gap: string): boolean {
  let depth = 0;
  let inLine = false;
  for (const [mark] of gap.matchAll(/%\{|\}%|%|[\r\n]/g)) {
    if (inLine) inLine = mark !== '\r' && mark !== '\n';
    else if (mark === '%{') depth++;
    else if (depth > 0) depth -= Number(mark === '}%');
    else inLine = mark === '%';
  }
  return inLine || depth > 0;
}
