import { Problem } from '../diagnostics/problem.js';
import type { Source } from '../diagnostics/source.js';
import { suggestionsFor } from '../diagnostics/spelling.js';
import { twelfSpelling } from '../syntax/foreign-notation.js';
import type { Name } from '../syntax/surface.js';

/** Longer names are rarely meant as variables. */
const LONGEST_VARIABLE = 4;
/** Such a name is most likely a variable, which each declaration has to mend for itself. */
const LIKE_A_VARIABLE = /^[a-z][\d']*$/;

/** Where a later line of the file starts to declare `name`. */
function laterDeclaration({ name, end }: Name, source: Source): number | undefined {
  const literal = name.replace(/[\\^$.*+?()[\]{}|/]/g, '\\$&');
  const declaration = new RegExp(`(?<=^(?:%(?:block|abbrev|theorem)\\s+)?)${literal}(?=\\s*:|\\s+=\\s)`, 'gm');
  return source.search(declaration, end);
}

/** The error for a name that is not among those `inScope`, with its likeliest explanation. */
export function undeclaredName(name: Name, source: Source, inScope: readonly string[], isInTerm: boolean): Problem {
  const problem = (explanation: Problem['explanation']): Problem =>
    new Problem('name/undeclared', `${name.name} is not declared`, source.span(name), {
      cause: name.name,
      ...explanation,
    });
  const start = laterDeclaration(name, source);
  if (start !== undefined) {
    const span = source.span({ start, end: start + name.name.length });
    return problem({ related: [{ message: 'it is declared later, but must be declared before it is used', span }] });
  }
  const similar = suggestionsFor(name.name, inScope);
  const spelling = twelfSpelling(name.name);
  const notes = spelling ? [...similar, spelling] : similar;
  if (/^[^".]+\.[^.]/.test(name.name))
    notes.push('This is a qualified name. If the full stop ends a declaration, put a space after it.');
  if (notes.length === 0 && isInTerm && name.name.length <= LONGEST_VARIABLE && !/^[\d"]/.test(name.name))
    notes.push(`If it is a variable, bind it with {${name.name}}, or start its name with a letter from A to Z.`);
  return problem(isInTerm && LIKE_A_VARIABLE.test(name.name) ? { notes, cause: undefined } : { notes });
}
