/** A proof substitutes for bound variables. Variables do not count on a cycle, but the constructors put for them do. */
import { Problem } from '../../language/diagnostics/problem.js';
import type { Block, Constant } from '../../language/lf/constant.js';
import type { Subordination } from '../../language/lf/subordination.js';
import { familyOf, pisOf, type Term } from '../../language/lf/term.js';
import type { TotalityTheorem } from '../evidence.js';
import { cotypesBeside } from '../well-foundedness.js';

const domainsOf = (type: Term): Term[] => pisOf(type).map(({ args }) => args[0]);

/** The types of the variables that a term of `type` binds, at any depth. */
function boundIn(type: Term): Term[] {
  return domainsOf(type).flatMap((domain) => [domain, ...boundIn(domain)]);
}

/** A variable that a term in the proof of `theorem` may bind, and whose value could unguard a cycle, is an error. */
export function requireStableGuards({ family, world }: TotalityTheorem, subordination: Subordination): void {
  if (subordination.cotypes.length === 0) return;
  const families = new Set([family]);
  for (const upper of families) for (const lower of subordination.directlyBelow(upper)) families.add(lower);
  const outranking = [...families].filter(
    (one) => !one.coinductive && cotypesBeside(one).some(({ id }) => id < one.id),
  );
  if (outranking.length === 0) return;
  const owners: (Constant | Block)[] = [...[...families].flatMap((one) => [one, ...one.clauses]), ...world];
  for (const { name, span, binders } of owners) {
    for (const variable of binders.flatMap(({ type }) => boundIn(type))) {
      const result = familyOf(variable);
      const unguarding = outranking.find(
        (one) =>
          subordination.isSubordinate(one, result) &&
          domainsOf(variable).some((domain) => subordination.isSubordinate(result, familyOf(domain))) &&
          subordination.isSubordinate(result, one),
      );
      if (!unguarding) continue;
      const message = `${family.name} depends on a bound function into ${result.name}, whose value could unguard a cycle`;
      throw new Problem('circular/unguarded', message, undefined, {
        notes: [`The value may have a constructor of ${unguarding.name}, which outranks a cotype on its cycles.`],
        related: span ? [{ message: `${name} binds it`, span }] : [],
      });
    }
  }
}
