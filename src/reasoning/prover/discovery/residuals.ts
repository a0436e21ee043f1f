/** What is left to show of an open case after a few steps backwards, above all through the induction hypothesis. */
import type { TotalityTheorem } from '../../../totality/evidence.js';
import { sameSimpleType } from '../../../totality/termination/subterm.js';
import type { Scheme } from '../../../language/lf/constant.js';
import { Context } from '../../../language/lf/context.js';
import { expandedType } from '../../../language/lf/expansion.js';
import { Generalisation } from '../../../language/lf/generalisation.js';
import { clashes, Instance } from '../../../language/lf/instance.js';
import { instantiate, resolve } from '../../../language/lf/substitution.js';
import { bodyOf, familyOf, Tag, targetOf, type Term } from '../../../language/lf/term.js';
import { forEachSlot, sizeUpTo } from '../../../language/lf/traversal.js';
import { Unifier } from '../../../language/lf/unifier.js';
import { Keys } from '../../search/keys.js';
import type { Goal } from '../goal.js';
import { type Descent, descentsTo, type Subterm } from '../induction.js';
import type { Setting } from '../setting.js';
import { bind, termsOf, variablesFor, variablesIn } from '../variable.js';
import type { Conclusion } from './conjecture.js';

const MOST_RULES = 4;
const MOST_SUBGOALS = 3;
const MOST_LEMMAS = 6;
const MOST_STEPS = 1500;
const MOST_RESIDUALS = 5;
const LARGEST_RESIDUAL = 60;

interface Rule extends Scheme {
  readonly kind: 'hypothesis' | 'constructor' | 'induction' | 'lemma';
  readonly premises: readonly number[];
  readonly descent?: Descent;
}

interface Residual extends Conclusion {
  readonly cost: number;
}

function isDerivation(type: Term): boolean {
  return targetOf(type).args.length > 0;
}

function plainRule({ binders, target }: Scheme, kind: Rule['kind']): Rule {
  const premises = [...binders.keys()].filter((slot) => binders[slot].unused && isDerivation(binders[slot].type));
  return { kind, binders, target, premises };
}

/** One for each output that mentions no other: what a call leaves open cannot be asked of a lemma. */
function callRules({ family, mode }: TotalityTheorem, kind: Rule['kind'], descent?: Descent): Rule[] {
  const { binders } = expandedType(family);
  const mentioned = new Set<number>();
  for (const { type } of binders) forEachSlot(type, (slot) => mentioned.add(slot));
  const premises = [...binders.keys()].filter(
    (slot) => mode[slot] === '+' && !mentioned.has(slot) && !descent?.has(slot) && isDerivation(binders[slot].type),
  );
  return binders.flatMap(({ type: target }, position) => {
    let isTied = mode[position] === '+' || target.tag === Tag.Pi;
    forEachSlot(target, (slot) => (isTied ||= mode[slot] !== '+'));
    return isTied ? [] : [{ kind, binders, target, premises, descent }];
  });
}

/** The share of the arguments that are wholly unknown. */
function vagueness(type: Term): number {
  const { args } = targetOf(type);
  return args.filter((arg) => resolve(bodyOf(arg)).tag === Tag.Meta).length / (args.length || 1);
}

class Abduction {
  readonly found = new Map<string, Residual>();
  private readonly unifier = new Unifier();
  private readonly keys = new Keys();
  private readonly inductionRules: readonly Rule[];
  private steps = 0;

  constructor(
    private readonly goal: Goal,
    private readonly setting: Setting,
  ) {
    this.inductionRules = goal.theorem.group.flatMap((callee) =>
      descentsTo(callee, goal, setting.facts).flatMap((descent) => callRules(callee, 'induction', descent)),
    );
  }

  /** Each of the `open` subgoals is proved, resolved or `kept`. `used` are the rules so far, hypotheses aside. */
  refine(open: readonly Term[], kept: readonly Term[], used: readonly Rule['kind'][]): void {
    if (open.length === 0) return this.record(kept, used);
    const scores = open.map(vagueness);
    const first = scores.indexOf(Math.min(...scores));
    const [subgoal, rest] = [open[first], open.toSpliced(first, 1)];
    for (const rule of this.rulesFor(subgoal, used.length < MOST_RULES && scores[first] < 1 ? used : undefined)) {
      if (this.steps++ > MOST_STEPS) break;
      this.setting.budget.spend();
      const instance = new Instance(rule.binders, Context.EMPTY);
      this.unifying(instance.apply(rule.target), subgoal, () =>
        this.descend(instance, [...(rule.descent ?? [])], () => {
          const premises = rule.premises.map((slot) => instance.typeAt(slot));
          this.refine([...premises, ...rest], kept, rule.kind === 'hypothesis' ? used : [...used, rule.kind]);
        }),
      );
    }
    if (kept.length < MOST_SUBGOALS) this.refine(rest, [...kept, subgoal], used);
  }

  /** Without `used`, only hypotheses. A lemma is used once, and the induction hypothesis twice. */
  private rulesFor(subgoal: Term, used: readonly Rule['kind'][] | undefined): Rule[] {
    const family = familyOf(subgoal);
    const hypotheses = this.goal.variables.filter((variable) => variable.family === family);
    if (subgoal.tag === Tag.Pi) {
      const functions = hypotheses.filter(({ type }) => sameSimpleType(type, subgoal));
      return functions.map(({ type }) => plainRule({ binders: [], target: type }, 'hypothesis'));
    }
    const rules = hypotheses.map((variable) => plainRule(variable, 'hypothesis'));
    if (used) {
      if (used.filter((kind) => kind === 'induction').length < 2) rules.push(...this.inductionRules);
      rules.push(...family.constructors.map((constructor) => plainRule(expandedType(constructor), 'constructor')));
      const lemmas = used.includes('lemma') ? [] : this.setting.library.concluding(family).slice(0, MOST_LEMMAS);
      rules.push(...lemmas.flatMap(({ theorem }) => callRules(theorem, 'lemma')));
    }
    return rules.filter(({ target }) => target.head === family && !clashes(target, subgoal));
  }

  private unifying(left: Term, right: Term, then: () => void): void {
    const mark = this.unifier.mark();
    if (this.unifier.unify(left, right)) then();
    this.unifier.undo(mark);
  }

  /** Puts a smaller term in each of the `measured` places. */
  private descend(instance: Instance, measured: readonly [number, readonly Subterm[]][], then: () => void): void {
    if (measured.length === 0) return then();
    const [[slot, subterms], ...rest] = measured;
    for (const { term, type, context } of subterms) {
      if (context.length > 0 || instance.binders[slot].type.tag === Tag.Pi) continue;
      this.unifying(instance.typeAt(slot), type, () =>
        this.unifying(instance.at(slot), term, () => this.descend(instance, rest, then)),
      );
    }
  }

  private record(kept: readonly Term[], used: readonly Rule['kind'][]): void {
    if (kept.length === 0 || this.unifier.hasConstraints || kept.some((type) => vagueness(type) === 1)) return;
    const generalisation = new Generalisation();
    const closed = kept.map(generalisation.close);
    const size = sizeUpTo(closed, LARGEST_RESIDUAL);
    if (size > LARGEST_RESIDUAL) return;
    const exists = variablesFor(generalisation.binders);
    // A case that is proved by induction seldom does without the hypothesis.
    const progress = (used.includes('induction') ? LARGEST_RESIDUAL : 0) + (used.includes('lemma') ? 3 : 0);
    const cost = size + 2 * exists.length - progress;
    const key = this.keys.ofAll(closed);
    if (cost < (this.found.get(key)?.cost ?? Infinity))
      this.found.set(key, { exists, wanted: closed.map((type) => instantiate(type, termsOf(exists))), cost });
  }
}

/** The subgoals in groups that share no unknown. */
function independentParts({ exists, wanted }: Conclusion): Conclusion[] {
  return wanted.reduce<Conclusion[]>((parts, type) => {
    const own = variablesIn([type]).filter((variable) => exists.includes(variable));
    const tied = parts.filter((part) => part.exists.some((variable) => own.includes(variable)));
    const joined = {
      exists: [...new Set([...tied.flatMap((part) => part.exists), ...own])],
      wanted: [...tied.flatMap((part) => part.wanted), type],
    };
    return [...parts.filter((part) => !tied.includes(part)), joined];
  }, []);
}

/** Each is a list of conclusions that together give that of `goal`. The most promising come first, and its own is one. */
export function residualsOf(goal: Goal, conclusion: Conclusion, setting: Setting): Conclusion[][] {
  const { binders, close } = bind(conclusion.exists);
  const instance = new Instance(binders, Context.EMPTY);
  const abduction = new Abduction(goal, setting);
  abduction.refine(
    conclusion.wanted.map((type) => instance.apply(close(type))),
    [],
    [],
  );
  const best = [...abduction.found.values()].sort((left, right) => left.cost - right.cost).slice(0, MOST_RESIDUALS);
  return [...best, conclusion].map(independentParts);
}
