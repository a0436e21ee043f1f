/** Types and terms with every definition unfolded. The analyses and the certificate see only these. */
import type { Binder, Constant, Scheme } from './constant.js';
import { instantiate } from './substitution.js';
import { Has, mapTerms, Tag, type Term, withArgs } from './term.js';
import { rewriter } from './traversal.js';

/** Assumes that `term` has no unification variables. With `objectsOnly`, defined families stay. */
export function expandDefinitions(term: Term, objectsOnly = false): Term {
  if ((term.flags & Has.Definition) === 0) return term;
  return rewriter(Has.Definition, (part, expand) => {
    const args = mapTerms(part.args, expand);
    return part.tag === Tag.Constant && part.head.value && !(objectsOnly && part.head.isFamily)
      ? instantiate(expandedValue(part.head), args)
      : withArgs(part, args);
  })(term);
}

export function expandBinders(binders: readonly Binder[], objectsOnly = false): readonly Binder[] {
  if (!binders.some(({ type }) => type.flags & Has.Definition)) return binders;
  return binders.map((binder) => ({ ...binder, type: expandDefinitions(binder.type, objectsOnly) }));
}

export function expandedType(constant: Constant): Scheme {
  return (constant.expandedType ??= {
    binders: expandBinders(constant.binders),
    target: expandDefinitions(constant.target),
  });
}

/** Assumes a definition. */
export function expandedValue(constant: Constant): Term {
  return (constant.expandedValue ??= expandDefinitions(constant.value!));
}
