// What makes recursive definitions denote valid rational terms, and keeps such terms valid under substitution.
// Nothing here assumes that the signature is well typed, since type checking unfolds the definitions.
import { demand, lookUp, step } from './failure.js';
import type { Signature } from './signature.js';
import { entryOf } from './subordination.js';
import { familyOf, Tag, telescope, type Term } from './term.js';
import { asBoundVariable } from './unify.js';

/** An occurrence of `target` in a body. `highest` is the latest family with a constructor above it, or -1. */
export type Reference = Readonly<{ target: number; highest: number }>;

/** The family of a bound variable that can lie on a cycle, if there is one. Its value could unguard that cycle. */
export function variableOnCycle(signature: Signature): number | undefined {
  if (signature.cotypes.length === 0) return undefined;
  const binding = [
    ...signature.terms.filter(({ tag }) => tag === Tag.Pi).map(({ args }) => args[0]),
    ...signature.blocks.flatMap(({ types, someCount }) => types.slice(0, someCount)),
    ...[...signature.definitions.keys()].map((index) => signature.types[index]),
  ];
  const liesOnCycle = (type: Term): boolean =>
    telescope(type).domains.some((domain) => signature.subordinate(familyOf(type), familyOf(domain))) &&
    !signature.isWellFounded(familyOf(type));
  const found = binding.flatMap((type) => telescope(type).domains).find(liesOnCycle);
  return found && familyOf(found);
}

/** The references of a body, which must be contractive and apply recursion constants only to variables. */
export function referencesIn(signature: Signature, body: Term): Reference[] {
  for (; body.tag === Tag.Lambda; step()) body = body.args[0];
  demand(body.tag !== Tag.Recursive, 'the body of a definition cannot start with a recursion constant');
  const references: Reference[] = [];
  const visited = new Map<number, Set<Term>>();
  const visit = (term: Term, highest: number): void => {
    step();
    const seen = entryOf(visited, highest, () => new Set());
    if (seen.has(term)) return;
    seen.add(term);
    if (term.tag === Tag.Recursive) {
      const isPrepattern = term.args.every((arg) => asBoundVariable(arg) >= 0);
      demand(isPrepattern, 'in a definition, the arguments of a recursion constant must be variables');
      references.push({ target: term.index, highest });
    }
    const own = term.tag === Tag.Constant ? familyOf(lookUp(signature.types, term.index, 'constant')) : highest;
    for (const arg of term.args) visit(arg, Math.max(highest, own));
  };
  visit(body, -1);
  return references;
}

/** Whether no inductive reference of `index` is the highest of a cycle. `graph` has the references of each body. */
export function isGuarded(signature: Signature, graph: ReadonlyMap<number, Reference[]>, index: number): boolean {
  const leadsBack = ({ target, highest }: Reference): boolean => {
    const reached = new Set([target]);
    for (const from of reached) {
      const references = graph.get(from) as Reference[];
      step(1 + references.length);
      for (const next of references) if (next.highest <= highest) reached.add(next.target);
    }
    return reached.has(index);
  };
  return (graph.get(index) as Reference[]).every((first) => signature.isCotype(first.highest) || !leadsBack(first));
}
