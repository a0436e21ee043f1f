/**
 * The inversion of an entry's goal: each rule that can conclude it, and then, premise by premise, each answer that the
 * table has. Solving, the disproof and its explanation all walk this one tree. The goal is refined in place.
 */
import type { OpenType } from '../../language/lf/anti-unification.js';
import { Context } from '../../language/lf/context.js';
import { equal } from '../../language/lf/equality.js';
import { Instance } from '../../language/lf/instance.js';
import { closedTermOf, type Meta } from '../../language/lf/meta.js';
import type { Subordination } from '../../language/lf/subordination.js';
import { expandBound, instantiate, mentionsBound, resolve, shift, substitute } from '../../language/lf/substitution.js';
import { bodyOf, familyOf, type MetaRoot, metaRoot, Tag, type Term } from '../../language/lf/term.js';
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
  readonly term: Term;
  readonly type: Term;
  readonly entry: Entry;
  /** The values of the entry's variables at which its goal is the premise's type. */
  readonly inputs: readonly Term[];
  /** The other premises that are still to be looked at. */
  readonly rest: readonly Term[];
}

/**
 * Least for a premise that only hypotheses can prove; then come one without unknowns, one with a known argument, and one
 * with a partly known one. Under a hypothesis that has unknowns, all come later.
 */
function vagueness({ type, context }: Meta): number {
  if (familyOf(type).constructors.length === 0) return -1;
  const isKnown = (term: Term): boolean => metasOf([term]).length === 0;
  const delay = context.entries().every((entry) => isKnown(entry.type)) ? 0 : 3;
  if (type.args.some(isKnown)) return delay + (type.args.every(isKnown) ? 0 : 1);
  return delay + (type.args.some((arg) => resolve(bodyOf(arg)).tag !== Tag.Meta) ? 2 : 3);
}

/** The premise as a closed term, with one hypothesis for each set of equal ones. Otherwise a loop could add them for ever. */
function contracted(premise: Meta): { term: Term; type: Term } {
  let context = Context.EMPTY;
  let values: Term[] = [];
  for (let rest = premise.context.quantify(premise.type); rest.tag === Tag.Pi; rest = rest.args[1]) {
    const type = substitute(rest.args[0], values);
    const twin = mentionsBound(rest.args[1], 0)
      ? undefined
      : context.variables().find((_, level) => equal(context.typeAt(context.length - 1 - level), type));
    if (!twin) context = context.extend(rest.head, type);
    values = twin ? [...values, twin] : [...values.map((value) => shift(value, 1)), expandBound(0, type)];
  }
  return {
    term: context.abstract(metaRoot(premise, values)),
    type: context.quantify(substitute(premise.type, values)),
  };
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
    const open = premises.flatMap((term) => unknownAt(term) ?? []).map((meta) => ({ meta, rank: vagueness(meta) }));
    const rest = new Set(open.map(({ meta }) => meta));
    let best: (Omit<Appeal, 'rest'> & { meta: Meta }) | undefined;
    for (const { meta } of open.sort((first, second) => first.rank - second.rank)) {
      const { term, type } = contracted(meta);
      const entry = this.table.entryFor(type);
      if (!entry || (entry.isTrivial && !entry.isLoose)) rest.delete(meta);
      const inputs = entry && !entry.isTrivial && instanceAt(entry.pattern, normalise(type));
      if (!inputs || !this.isDecided(type, entry)) continue;
      if (!best || !entry.isWidened) best = { meta, term, type, entry, inputs };
      if (!entry.isWidened) break;
    }
    this.isLoose ||= best ? best.entry.isLoose : rest.size > 0;
    return best && { ...best, rest: [...rest].filter((meta) => meta !== best.meta).map(closedTermOf) };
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

  /** Finite patterns always unify or clash, so then only a premise that is more special than its entry needs the test. */
  private isDecided(type: Term, entry: Entry): boolean {
    const mayWait = this.table.subordination.cotypes.length > 0 || hasOpenApplication(type);
    return !mayWait || this.forEachAnswer({ type, entry }, () => !this.splitter.unifier.hasConstraints);
  }
}

type AnswerVisitor = (answer: OpenType, values: readonly Term[]) => boolean;

function hasOpenApplication(type: Term): boolean {
  return metasOf([type]).some(({ context }) => context.length > 0);
}
