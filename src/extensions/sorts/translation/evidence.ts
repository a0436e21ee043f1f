/**
 * Sort checking in the translation: the evidence is the derivation. It follows the subject, as the sort checker does,
 * but its facts may be about any term, such as the `F M` that unification has made of a variable.
 */
import type { Constant, Scheme } from '../../../language/lf/constant.js';
import { equal } from '../../../language/lf/equality.js';
import { HeadIndex } from '../../../language/lf/head-index.js';
import { Matcher } from '../../../language/lf/matcher.js';
import { openType } from '../../../language/lf/scheme.js';
import { apply, instantiate } from '../../../language/lf/substitution.js';
import { constantRoot, familyOf, Tag, type Term } from '../../../language/lf/term.js';
import { normalise } from '../../../language/lf/traversal.js';
import { isEvidence } from './predicates.js';
import { abstract, openVariables, type Typed } from './variables.js';

/** A term of the evidence `type`. Neither it nor the `hypotheses` have a slot or a loose index. */
export function findEvidence(type: Term, hypotheses: readonly Typed[]): Term | undefined {
  return new Search(hypotheses).find(normalise(type));
}

class Search {
  /** By subject and predicate. What is still being sought counts as not found, so no circle of facts is followed. */
  private readonly found = new Map<Term, Map<Constant, Term | undefined>>();

  constructor(private readonly hypotheses: readonly Typed[]) {}

  find(type: Term): Term | undefined {
    if (type.tag === Tag.Pi) {
      const { variables, target } = openVariables(type);
      const body = new Search([...variables, ...this.hypotheses]).find(target);
      return body && abstract(variables, body);
    }
    const [subject, predicate] = [type.args.at(-1)!, familyOf(type)];
    const row = this.found.get(subject) ?? this.found.set(subject, new Map()).get(subject)!;
    if (!row.has(predicate)) row.set(predicate, undefined).set(predicate, this.derive(type, predicate));
    return row.get(predicate);
  }

  private derive(goal: Term, predicate: Constant): Term | undefined {
    for (const { term, type } of this.hypotheses) {
      const args = familyOf(type) === predicate && this.argumentsOf(openType(normalise(type)), goal);
      if (args) return apply(term, args);
    }
    for (const constant of HeadIndex.candidates(predicate.constructors, goal)) {
      const args = this.argumentsOf(constant, goal);
      if (args) return constantRoot(constant, args);
    }
    return undefined;
  }

  private argumentsOf({ binders, target }: Scheme, goal: Term): Term[] | undefined {
    const values = new Array<Term | undefined>(binders.length).fill(undefined);
    const matcher = new Matcher(values);
    for (let i = goal.args.length - 1; i >= 0; i--) if (!matcher.match(target.args[i], goal.args[i])) return undefined;
    const fill = (slot: number): boolean => {
      if (slot === binders.length) return matcher.finish();
      if (values[slot]) return fill(slot + 1);
      const type = instantiate(binders[slot].type, values);
      // A function may ignore an argument, and any variable of that type then serves.
      const choices = isEvidence({ type })
        ? [this.find(type)]
        : this.hypotheses.flatMap((other) => (equal(other.type, type) ? other.term : []));
      for (const choice of choices) if ((values[slot] = choice) && fill(slot + 1)) return true;
      values[slot] = undefined;
      return false;
    };
    return fill(0) ? (values as Term[]) : undefined;
  }
}
