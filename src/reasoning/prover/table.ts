/**
 * The memo table of the search for LF terms. Each subgoal is solved once for all its variants, smallest proofs
 * first, and keeps one proof for each distinct answer. So it also remembers up to what size a subgoal has failed.
 */
import { sameSimpleType } from '../../totality/termination/subterm.js';
import type { Binder } from '../../language/lf/constant.js';
import { Context } from '../../language/lf/context.js';
import { Generalisation } from '../../language/lf/generalisation.js';
import { clashes, Instance } from '../../language/lf/instance.js';
import { closedTermOf } from '../../language/lf/meta.js';
import type { Subordination } from '../../language/lf/subordination.js';
import { apply, expandBound } from '../../language/lf/substitution.js';
import { familyOf, pisOf, slotOf, targetOf, type Term } from '../../language/lf/term.js';
import type { Budget } from '../search/budget.js';
import { Directions } from './directions.js';
import { Resolution } from './resolution.js';
import { hypothesisRule, type Rule, type Rules } from './rules.js';
import { Keys } from '../search/keys.js';

/** What looking a subgoal up, or storing an answer, costs beside trying one rule. */
const KEY_STEPS = 3;
/** How many times its size a proof by a constructor counts, where a lemma's input is guessed. */
const GUESS_WEIGHT = 3;

/** All its terms are closed, over the slots of `binders`. */
interface Answer {
  readonly size: number;
  readonly binders: readonly Binder[];
  /** One for each unknown of the subgoal. */
  readonly values: readonly Term[];
  /** The sides of the equations that are still to be solved, laid flat. */
  readonly constraints: readonly Term[];
  readonly proof: Term;
}

class Entry {
  readonly answers: Answer[] = [];
  readonly keys = new Set<string>();
  /** Every answer with a smaller proof is known. */
  nextSize = 0;
  /** No proof of any size gives a new answer. */
  isComplete = false;
  isBusy = false;
  /** Those not yet found to clash with the subgoal. */
  rules: Rule[] | undefined = undefined;

  /** The subgoal is the closed `type`, and `binders` are its unknowns. */
  constructor(
    readonly binders: readonly Binder[],
    readonly type: Term,
    readonly isGuess: boolean,
  ) {}
}

export class Table {
  private readonly entries = new Map<string, Entry>();
  private readonly keys = new Keys();
  readonly directions = new Directions();

  constructor(
    readonly rules: Rules,
    readonly subordination: Subordination,
    readonly budget: Budget,
  ) {}

  /**
   * Shows `visit` each answer to `type` whose proof has a size from `least` to `most`, until it returns true.
   * The unknowns of `type` are solved meanwhile, and stay so if it does. It `isGuess` if it is the input of a lemma,
   * and its constructors would make up values for the unknowns.
   */
  solve(
    type: Term,
    context: Context,
    [least, most]: readonly [number, number],
    resolution: Resolution,
    visit: (proof: Term, size: number) => boolean,
    isGuess = false,
  ): boolean {
    this.budget.spend(KEY_STEPS);
    const generalisation = new Generalisation();
    const entry = this.entryFor(generalisation.close(context.quantify(type)), generalisation.binders, isGuess);
    const { unifier } = resolution;
    let unknowns: Term[] | undefined;
    for (let i = 0; ; i++) {
      while (i === entry.answers.length && entry.nextSize <= most && !entry.isComplete && !entry.isBusy)
        this.grow(entry);
      if (i === entry.answers.length || entry.answers[i].size > most) {
        resolution.isCutOff ||= i < entry.answers.length || !entry.isComplete;
        return false;
      }
      const { size, binders, values, constraints, proof } = entry.answers[i];
      if (size < least) continue;
      this.budget.spend();
      unknowns ??= generalisation.metas.map(closedTermOf);
      const mark = unifier.mark();
      const instance = new Instance(binders, Context.EMPTY);
      let holds = values.every((value, slot) => instance.equate(value, unknowns![slot], unifier));
      for (let j = 0; holds && j < constraints.length; j += 2)
        holds = unifier.equate(instance.apply(constraints[j]), instance.apply(constraints[j + 1]));
      if (holds && unifier.wake() && visit(apply(instance.apply(proof), context.variables()), size)) return true;
      unifier.undo(mark);
    }
  }

  private entryFor(type: Term, binders: readonly Binder[], isGuess: boolean): Entry {
    const key = `${isGuess ? '?' : ''}${this.keys.ofAll([type, ...binders.map((binder) => binder.type)])}`;
    let entry = this.entries.get(key);
    if (!entry) this.entries.set(key, (entry = new Entry(binders, type, isGuess)));
    return entry;
  }

  /** Finds the answers of the next size. If the steps run out meanwhile, a later call starts that size again. */
  private grow(entry: Entry): void {
    const size = entry.nextSize;
    const instance = new Instance(entry.binders, Context.EMPTY);
    const unknowns = instance.all();
    const type = instance.apply(entry.type);
    const [context, target] = [Context.EMPTY.extendWithPis(type), targetOf(type)];
    const resolution = new Resolution(this, context);
    const store = (proof: Term): boolean => this.store(entry, size, unknowns, context.abstract(proof), resolution);
    entry.rules ??= this.rules.concluding(target).filter((rule) => !clashes(rule.target, target));
    this.budget.spend(1 + (entry.rules.length >> 3));
    const clashing = new Set<Rule>();
    entry.isBusy = true;
    try {
      const isSettled = size === 0 && this.passFunctions(context, target, resolution, store);
      for (const rule of isSettled ? [] : [...localRules(context, target), ...entry.rules]) {
        const weight = entry.isGuess && !rule.lemma && rule.premises.length > 0 ? GUESS_WEIGHT : 1;
        if (size % weight !== 0) {
          resolution.isCutOff = true;
          continue;
        }
        const outcome = resolution.resolve(rule, target, size / weight, store);
        if (outcome === 'stopped') break;
        if (outcome === 'clash') clashing.add(rule);
      }
    } finally {
      entry.isBusy = false;
    }
    if (clashing.size > 0) entry.rules = entry.rules.filter((rule) => !clashing.has(rule));
    entry.isComplete ||= !resolution.isCutOff;
    entry.nextSize++;
  }

  /** A hypothesis that is a function, applied to the innermost variables as they come, is as small as any other. */
  private passFunctions(
    context: Context,
    target: Term,
    { unifier }: Resolution,
    store: (proof: Term) => boolean,
  ): boolean {
    return this.rules.functions.some(({ term, type }) => {
      const outer = context.length - pisOf(type).length;
      if (outer < 0 || familyOf(type) !== target.head) return false;
      const wanted = context.quantify(target, outer);
      const mark = unifier.mark();
      this.budget.spend();
      if (
        sameSimpleType(type, wanted) &&
        unifier.unify(type, wanted) &&
        store(apply(term, context.variables().slice(outer)))
      )
        return true;
      unifier.undo(mark);
      return false;
    });
  }

  /** Returns whether the entry is now complete: an answer that solves no unknown makes all others needless. */
  private store(entry: Entry, size: number, unknowns: readonly Term[], proof: Term, resolution: Resolution): boolean {
    this.budget.spend(KEY_STEPS);
    const generalisation = new Generalisation();
    const { binders, close, metas } = generalisation;
    const values = unknowns.map(close);
    const visible = binders.length;
    const constraints = resolution.unifier.unsolved().flatMap(({ left, right }) => [close(left), close(right)]);
    const key = this.keys.ofAll([...values, ...constraints]);
    if (entry.keys.has(key)) return false;
    const closedProof = close(proof);
    // Nothing outside can solve an unknown that only the proof has.
    if (binders.length > visible) {
      const answers = entry.answers.length;
      resolution.inhabit(
        metas.at(-1)!,
        () => this.store(entry, size, unknowns, proof, resolution) || entry.answers.length > answers,
      );
      return entry.isComplete;
    }
    entry.keys.add(key);
    entry.answers.push({ size, binders, values, constraints, proof: closedProof });
    return (entry.isComplete = constraints.length === 0 && values.every((value, slot) => slotOf(value) === slot));
  }
}

/** The hypotheses of `context` that may conclude `target`, innermost first. */
function localRules(context: Context, target: Term): Rule[] {
  const rules: Rule[] = [];
  for (let [entry, index] = [context, 0]; entry.outer; [entry, index] = [entry.outer, index + 1]) {
    if (familyOf(entry.type) === target.head)
      rules.push(hypothesisRule(expandBound(index, entry.type), context.typeAt(index)));
  }
  return rules;
}
