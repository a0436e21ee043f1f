/** What the names in a declaration say before anything is reconstructed. */
import type { Source } from '../../language/diagnostics/source.js';
import type { Expression, Identifier } from '../../language/syntax/surface.js';

/** The kind with `type` for its final `cotype`. Undefined if it ends otherwise, or binds that name. */
export function withoutCotype(kind: Expression): Expression | undefined {
  if (kind.kind === 'arrow') {
    const codomain = withoutCotype(kind.codomain);
    return codomain && { ...kind, codomain };
  }
  if (kind.kind === 'pi') {
    const body = kind.binding.name === 'cotype' ? undefined : withoutCotype(kind.body);
    return body && { ...kind, body };
  }
  return kind.kind === 'identifier' && kind.name === 'cotype'
    ? { kind: 'type', start: kind.start, end: kind.end }
    : undefined;
}

/** The first occurrence of each name that no binder in `whole` binds. */
export function freeNames(whole: Expression): Map<string, Identifier> {
  const found = new Map<string, Identifier>();
  const binderCounts = new Map<string | undefined, number>();
  const visit = (expression: Expression): void => {
    switch (expression.kind) {
      case 'identifier':
        if (!binderCounts.get(expression.name) && !found.has(expression.name)) found.set(expression.name, expression);
        return;
      case 'apply':
        return [expression.head, ...expression.args].forEach(visit);
      case 'arrow':
        return [expression.domain, expression.codomain].forEach(visit);
      case 'ascription':
        return [expression.term, expression.type].forEach(visit);
      case 'pi':
      case 'lambda': {
        const { name, type } = expression.binding;
        const count = binderCounts.get(name) ?? 0;
        if (type) visit(type);
        binderCounts.set(name, count + 1);
        visit(expression.body);
        binderCounts.set(name, count);
      }
    }
  };
  visit(whole);
  return found;
}

const BEFORE_NAME = String.raw`(?<![^\s.%}])`;
const AFTER_NAME = String.raw`(?=\s*[:%]|\s+=\s)`;

/** For each source, where each word last stands as a declared name would. */
const INDEXES = new WeakMap<Source, { readonly text: string; readonly offsets: Map<string, number> }>();

/**
 * False if nothing after `offset` can declare `name`, so that a slip of the pen is reported at once.
 * The index keeps each search short, however far ahead the name is.
 */
export function mayBeDeclaredLater(name: string, offset: number, source: Source): boolean {
  const { text } = source;
  if (INDEXES.get(source)?.text !== text) {
    const words = text.matchAll(new RegExp(String.raw`${BEFORE_NAME}[^\s:.%()[\]{}]+${AFTER_NAME}`, 'g'));
    INDEXES.set(source, { text, offsets: new Map(Array.from(words, (word) => [word[0], word.index])) });
  }
  const from = Math.max(offset, INDEXES.get(source)!.offsets.get(name) ?? 0);
  const literal = name.replace(/[\\^$.*+?()[\]{}|/]/g, '\\$&');
  return source.search(new RegExp(BEFORE_NAME + literal + AFTER_NAME, 'g'), from) !== undefined;
}
