/** What a failed declaration leaves behind: only marks, so that what depends on it is blocked and not reported. */
import type { Facts } from '../totality/facts.js';
import type { Code } from '../language/diagnostics/codes.js';
import { Problem } from '../language/diagnostics/problem.js';
import { isWithin, type Span } from '../language/diagnostics/source.js';
import { Constant } from '../language/lf/constant.js';
import { ExtensionName, FailedName } from '../language/lf/signature.js';
import { familyOf } from '../language/lf/term.js';
import { isQualified } from '../language/syntax/lexer.js';
import type { CoreDeclaration, Expression, Name } from '../language/syntax/surface.js';
import { loadedExtensions } from './extensions.js';

/** The name at the head of a type's target. */
function targetName(type: Expression): Name[] {
  switch (type.kind) {
    case 'identifier':
      return [type];
    case 'apply':
      return targetName(type.head);
    case 'arrow':
      return targetName(type.codomain);
    case 'pi':
      return targetName(type.body);
    case 'ascription':
      return targetName(type.term);
    default:
      return [];
  }
}

/** The families that a declaration makes a claim about. */
export function subjectsOf(declaration: CoreDeclaration): readonly Name[] {
  if ('patterns' in declaration) return declaration.patterns.map(({ family }) => family);
  if (declaration.kind !== 'mode' && declaration.kind !== 'unique') return [];
  return declaration.modes.flatMap((mode) => (mode.form === 'short' ? [mode.family] : targetName(mode.target)));
}

function familiesNamed(names: readonly string[], { signature }: Facts): Constant[] {
  return names.flatMap((name) => {
    const meaning = signature.lookUp(name);
    if (meaning instanceof ExtensionName) return meaning.judgment ?? [];
    if (!(meaning instanceof Constant) || !meaning.isFamily) return [];
    return [meaning.value ? familyOf(meaning.value) : meaning];
  });
}

/** A qualified name cannot be declared, so it keeps the meaning that it has. */
function markName(name: string, { signature }: Facts): void {
  if (!isQualified(name)) signature.bind(name, new FailedName());
}

export function markFailed(declaration: CoreDeclaration, facts: Facts): void {
  if (declaration.kind === 'trustme') return markFailed(declaration.declaration, facts);
  for (const extension of loadedExtensions()) extension.markFailed(declaration, facts);
  const { journal, signature } = facts;
  const named = (names: readonly Name[]): Constant[] =>
    familiesNamed(
      // A misspelt family is taken to be the one that the error suggests.
      names.map(({ name }) => (signature.lookUp(name) ? name : (signature.nearestName(name) ?? name))),
      facts,
    );
  for (const family of named(subjectsOf(declaration))) {
    journal.add(facts.failed, family);
    if (declaration.kind === 'reduces') journal.add(facts.failedReductions, family);
    if (declaration.kind === 'worlds') journal.add(facts.failedWorlds, family);
    if (declaration.kind === 'unique') journal.add(facts.failedUniqueness, family);
  }
  const isClause =
    declaration.kind === 'constant' || (declaration.kind === 'definition' && declaration.use === 'clause');
  if (isClause && declaration.type)
    for (const family of named(targetName(declaration.type))) journal.add(facts.incomplete, family);
  const declared = declaration.kind === 'solve' ? [...declaration.defines, declaration] : [declaration];
  if (declaration.kind === 'fixity') {
    const meaning = signature.lookUp(declaration.name.name);
    if (meaning instanceof FailedName) journal.set(meaning, 'fixity', declaration.fixity);
  } else for (const part of declared) if ('name' in part && part.name) markName(part.name.name, facts);
}

/** For a declaration that does not parse, the words of its `text` must do. */
export function markUnreadable(text: string, declaredName: string | undefined, facts: Facts): void {
  for (const extension of loadedExtensions()) extension.markUnreadable(text, facts);
  const families = familiesNamed(text.split(/[\s:()[\]{}]+|\.(?=\s|$)/), facts);
  for (const family of families) {
    if (declaredName === undefined) facts.journal.add(facts.failed, family);
    else if (!facts.subordination.isFrozen(family)) facts.journal.add(facts.incomplete, family);
  }
  if (declaredName !== undefined) markName(declaredName, facts);
}

function keyOf(code: Code, cause: string): string {
  return `${code} ${cause}`;
}

export function wasReported(code: Code, cause: string, { reportedCauses }: Facts): boolean {
  return reportedCauses.has(keyOf(code, cause));
}

/**
 * Leaves out the problems that an earlier declaration has reported, by their cause or as the same text about the same
 * clause. Those of one declaration that share a cause become one, which points at all their places.
 */
export function newProblems(
  problems: readonly Problem[],
  declaration: Span,
  { journal, reportedCauses }: Facts,
): Problem[] {
  const groups = new Map<string | Problem, Problem[]>();
  for (const problem of problems) {
    const { code, message, span, explanation } = problem;
    const place =
      !span || isWithin(span, declaration)
        ? undefined
        : `${span.source.path} ${span.start} ${message} ${explanation.notes?.[0]}`;
    const cause = explanation.cause ?? place;
    const key = cause === undefined ? problem : keyOf(code, cause);
    if (typeof key === 'string' && reportedCauses.has(key)) continue;
    if (!groups.get(key)?.push(problem)) groups.set(key, [problem]);
  }
  return Array.from(groups, ([key, [{ code, message, span, explanation }, ...others]]) => {
    if (typeof key === 'string') journal.add(reportedCauses, key);
    const places = others.flatMap((other) => (other.span && other.span.start !== span?.start ? [other.span] : []));
    const related = [
      ...(explanation.related ?? []),
      ...places.map((place) => ({ message: 'the same here', span: place })),
    ];
    return new Problem(code, message, span, related.length > 0 ? { ...explanation, related } : explanation);
  });
}
