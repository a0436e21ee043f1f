import { Problem } from '../diagnostics/problem.js';
import type { Source } from '../diagnostics/source.js';
import { suggestionsFor } from '../diagnostics/spelling.js';
import { twelfSpelling } from '../syntax/foreign-notation.js';
import type { Name } from '../syntax/surface.js';

/** Longer names are rarely meant as variables. */
const LONGEST_VARIABLE = 4;
/** Such a name is most likely a variable, which each declaration has to mend for itself. */
const LIKE_A_VARIABLE = /^[a-z][\d']*$/;

/** A name that a line starts to declare. */
const DECLARED = /(?<=^(?:%(?:block|abbrev|theorem)\s+)?)[^\s:%]+(?=\s*:|\s+=\s)/gm;

/**
 * The error for a name that is not in scope, with its likeliest explanation. `nearest` is the most similar in the
 * signature. Within a term, `bound` has the bound variables.
 */
export function undeclaredName(
  name: Name,
  source: Source,
  nearest: string | undefined,
  bound?: Iterable<string>,
): Problem {
  const isInTerm = bound !== undefined;
  const problem = (explanation: Problem['explanation']): Problem =>
    new Problem('name/undeclared', `${name.name} is not declared`, source.span(name), {
      cause: name.name,
      ...explanation,
    });
  const start = source.search(DECLARED, name.name, name.end);
  if (start !== undefined) {
    const span = source.span({ start, end: start + name.name.length });
    return problem({ related: [{ message: 'it is declared later, but must be declared before it is used', span }] });
  }
  const similar = suggestionsFor(name.name, [...(bound ?? []), ...(nearest === undefined ? [] : [nearest])]);
  const spelling = twelfSpelling(name.name);
  const notes = spelling ? [...similar, spelling] : similar;
  if (/^[^".]+\.[^.]/.test(name.name))
    notes.push('This is a qualified name. If the full stop ends a declaration, put a space after it.');
  if (notes.length === 0 && isInTerm && name.name.length <= LONGEST_VARIABLE && !/^[\d"]/.test(name.name))
    notes.push(`If it is a variable, bind it with {${name.name}}, or start its name with a letter from A to Z.`);
  return problem(isInTerm && LIKE_A_VARIABLE.test(name.name) ? { notes, cause: undefined } : { notes });
}
