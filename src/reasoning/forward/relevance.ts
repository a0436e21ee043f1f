/** What a premise asks for and what it assumes, as patterns that make sense outside its binders. */
import { Context } from '../../language/lf/context.js';
import { inverseOf } from '../../language/lf/inversion.js';
import { freshMeta } from '../../language/lf/meta.js';
import { substitute } from '../../language/lf/substitution.js';
import { bindsAround, type ConstantRoot, Has, Tag, type Term, withArgs } from '../../language/lf/term.js';
import { normalise } from '../../language/lf/traversal.js';
import type { Draft } from './shapes.js';
import { erase } from './term-bank.js';

/** Whether `term`, under `depth` λs of its own, stays a pattern when its free variables become unknowns. */
function staysPattern(term: Term, depth: number): boolean {
  if (term.loose <= depth && (term.flags & Has.Meta) === 0) return true;
  if (term.tag === Tag.Meta) return term.loose <= depth && inverseOf(term.args) !== undefined;
  if (term.tag === Tag.Bound && term.index >= depth) return term.args.length === 0;
  if (term.tag === Tag.Constant && term.head.theory) return false;
  return term.args.every((arg, i) => staysPattern(arg, depth + bindsAround(term, i)));
}

/** `root` with a new unknown for each argument that would give rise to equations. */
function widen(root: ConstantRoot): Term {
  if (root.loose === 0 && (root.flags & Has.Meta) === 0) return root;
  const args = root.args.map((arg, i) => {
    if (arg.tag === Tag.Constant && !arg.head.theory) return widen(arg);
    return staysPattern(arg, 0) ? arg : freshMeta(Context.EMPTY, erase(root.head.binders[i].type));
  });
  return withArgs(root, args);
}

/**
 * A pattern of which every instance of `atom` is an instance. The variables of `context`
 * join the `parameters`, which keeps a demand for `of x T` from asking for the type of every term.
 */
export function patternOf(atom: Term, context: Context, parameters: readonly Term[]): Draft {
  const widened = widen(normalise(atom) as ConstantRoot);
  const locals = widened.loose === 0 ? [] : context.entries().map(({ type }) => freshMeta(Context.EMPTY, type));
  return { head: substitute(widened, locals), hypotheses: [], equations: [], parameters: [...parameters, ...locals] };
}
