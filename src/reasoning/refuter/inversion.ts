/**
 * The inversion of an entry's goal: each rule that can conclude it, and then, premise by premise, each answer that the
 * table has. Solving, the disproof and its explanation all walk this one tree. The goal is refined in place.
 */
import type { OpenType } from '../../language/lf/anti-unification.js';
import { Context } from '../../language/lf/context.js';
import { Instance } from '../../language/lf/instance.js';
import type { Meta } from '../../language/lf/meta.js';
import type { Subordination } from '../../language/lf/subordination.js';
import { instantiate, resolve } from '../../language/lf/substitution.js';
import { bodyOf, type MetaRoot, Tag, type Term } from '../../language/lf/term.js';
import { metasOf, normalise } from '../../language/lf/traversal.js';
import { NumberedInstance, Splitter } from '../../totality/coverage/splitting.js';
import type { Head } from '../../totality/evidence.js';
import { unknownAt } from '../search/narrowing.js';
import type { Entry } from './entry.js';
import { instanceAt } from './patterns.js';

export interface Lookup {
  readonly subordination: Subordination;
  /** An entry whose goal has the closed `type` as an instance. Undefined if `type` is known to have terms. */
  entryFor(type: Term): Entry | undefined;
  spend(): void;
}

/** A premise, and the entry that says what it can be. */
export interface Appeal {
  readonly premise: Meta;
  readonly type: Term;
  readonly entry: Entry;
  /** The values of the entry's variables at which its goal is the premise's type. */
  readonly inputs: readonly Term[];
  /** The other premises that are still to be looked at. */
  readonly rest: readonly Term[];
}

/** 0 without unknowns; else the share of the arguments that are wholly unknown, and a little more. */
function vagueness({ type }: Meta): number {
  if (metasOf([type]).length === 0) return 0;
  return type.args.every((arg) => resolve(bodyOf(arg)).tag === Tag.Meta) ? 2 : 1;
}

export class Inversion {
  /** The values of the entry's variables, its goal at them, and a term of that. */
  readonly variables: readonly Term[];
  readonly goal: Term;
  readonly derivation: Term;
  /** Whether a premise was passed over that might have had no term. */
  isLoose = false;
  private readonly splitter: Splitter;

  constructor(
    private readonly entry: Entry,
    private readonly table: Lookup,
  ) {
    const { binders, goal } = entry.pattern;
    this.splitter = new Splitter([], table.subordination, binders.length + 1);
    this.variables = new NumberedInstance(binders, Context.EMPTY, this.splitter, 0).all();
    this.goal = instantiate(goal, this.variables);
    this.derivation = this.splitter.variable(binders.length, Context.EMPTY, this.goal);
  }

  /** Calls `visit` until it returns false. False too if a rule leaves an equation outside the pattern fragment. */
  forEachRule(visit: (head: Head, premises: readonly Term[]) => boolean): boolean {
    const variable = (bodyOf(this.derivation) as MetaRoot).head.origin!;
    return this.splitter.forEachCase(variable, ({ head }) => {
      this.table.spend();
      const { args } = resolve(variable.term);
      return visit(head, this.entry.inOrder ? args : args.toReversed());
    });
  }

  /** The most definite premise that the table can say something about. An entry that was widened goes last. */
  nextAppeal(premises: readonly Term[]): Appeal | undefined {
    const open = premises.flatMap((term) => {
      const premise = unknownAt(term);
      return premise ? [{ term, premise, vagueness: vagueness(premise) }] : [];
    });
    const rest = new Set(open.map(({ term }) => term));
    let fallback: (Omit<Appeal, 'rest'> & { term: Term }) | undefined;
    for (const { term, premise } of open.sort((first, second) => first.vagueness - second.vagueness)) {
      const type = premise.context.quantify(premise.type);
      const entry = this.table.entryFor(type);
      if (!entry || (entry.isTrivial && !entry.isLoose)) rest.delete(term);
      const inputs = entry && !entry.isTrivial && instanceAt(entry.pattern, normalise(type));
      if (!inputs || !this.isDecided(type, entry)) continue;
      const found = { term, premise, type, entry, inputs };
      fallback ??= found;
      if (entry.isWidened) continue;
      fallback = found;
      break;
    }
    this.isLoose ||= fallback ? fallback.entry.isLoose : rest.size > 0;
    return fallback && { ...fallback, rest: [...rest].filter((term) => term !== fallback.term) };
  }

  /** Calls `visit` with the premise refined to each answer that it can be, until that returns false. */
  forEachAnswer({ type, entry }: Pick<Appeal, 'type' | 'entry'>, visit: AnswerVisitor): boolean {
    const { unifier } = this.splitter;
    return entry.answers.every((answer) => {
      this.table.spend();
      const mark = unifier.mark();
      const instance = new Instance(answer.binders, Context.EMPTY);
      try {
        return !(instance.equate(answer.goal, type, unifier) && unifier.wake()) || visit(answer, instance.all());
      } finally {
        unifier.undo(mark);
      }
    });
  }

  /** Patterns always unify or clash, so only a premise that is more special than its entry needs the test. */
  private isDecided(type: Term, entry: Entry): boolean {
    return (
      !hasOpenApplication(type) || this.forEachAnswer({ type, entry }, () => !this.splitter.unifier.hasConstraints)
    );
  }
}

type AnswerVisitor = (answer: OpenType, values: readonly Term[]) => boolean;

function hasOpenApplication(type: Term): boolean {
  return metasOf([type]).some(({ context }) => context.length > 0);
}
