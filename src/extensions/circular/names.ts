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

/** A word that stands as a declared name would. */
const DECLARED = /(?<![^\s.%}])[^\s:.%()[\]{}]+(?=\s*[:%]|\s+=\s)/g;
const COTYPE = /(?<![^\s:}.])cotype(?![^\s.])/g;

/** False if nothing after `offset` can declare `name`, so that a slip of the pen is reported at once. */
export function mayBeDeclaredLater(name: string, offset: number, source: Source): boolean {
  return source.search(DECLARED, name, offset) !== undefined;
}

export function mayHaveCotypeLater(offset: number, source: Source): boolean {
  return source.search(COTYPE, 'cotype', offset) !== undefined;
}
