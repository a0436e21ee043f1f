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
  let expanded: Binder[] | undefined;
  for (let slot = 0; slot < binders.length; slot++) {
    const { name, type, unused, range } = binders[slot];
    if (type.flags & Has.Definition)
      (expanded ??= binders.slice())[slot] = { name, type: expandDefinitions(type, objectsOnly), unused, range };
  }
  return expanded ?? binders;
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
