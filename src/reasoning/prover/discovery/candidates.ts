/** The conjectures that an open case suggests and that the refuter does not break, in the order to try them. */
import { equal } from '../../../language/lf/equality.js';
import { familyOf, type Term } from '../../../language/lf/term.js';
import { atomOf, factored, type Goal, outputsOf } from '../goal.js';
import { descentsTo } from '../induction.js';
import { invert } from '../inversion.js';
import { applyLemmas, recurse } from '../recursion.js';
import type { Setting } from '../setting.js';
import { variablesIn } from '../variable.js';
import { type Conjecture, conjectureOf } from './conjecture.js';
import { bridged, generalised, type Test, withFewestHypotheses } from './generalisation.js';
import { residualsOf } from './residuals.js';
import type { Screen } from './screen.js';
import { existenceConjectures, inversionConjectures, uniquenessConjectures } from './structural.js';
import type { Vocabulary } from './vocabulary.js';

/** How often inversion and recursion take turns. */
const MOST_PASSES = 4;
/** Uniqueness and inversion are conjectured of the newest hypotheses only. */
const MOST_HYPOTHESES = 10;

export interface Sources {
  readonly setting: Setting;
  readonly screen: Screen;
  readonly vocabulary: Vocabulary;
}

/** With the results of calls inverted too, so that the equations among them are solved. */
function simplified(goal: Goal, setting: Setting): Goal {
  for (let pass = 0; pass < MOST_PASSES; pass++) {
    const inverted = invert(factored(goal), setting, true).goal;
    goal = recurse(inverted, setting);
    if (goal === inverted) break;
  }
  return goal;
}

/**
 * Tells a conjecture that takes a smaller derivation, and nothing that the induction hypothesis gave. It mostly only
 * puts the induction off, and its own open case would lead to a larger one still.
 */
function postponing(goal: Goal, { facts }: Setting): Test {
  const { group } = goal.theorem;
  const descents = group.flatMap((callee) => descentsTo(callee, goal, facts));
  const smaller = descents.flatMap((descent) => [...descent.values()].flat()).filter(({ isProper }) => isProper);
  const calls = [...goal.earlierCalls, ...goal.calls].filter(({ theorem }) => group.includes(theorem));
  const results = variablesIn(calls.flatMap((call) => outputsOf(atomOf(call).args, call.theorem.mode)));
  return ({ given }) => {
    const takes = ({ type }: { readonly type: Term }): boolean => given.some((other) => equal(other, type));
    return smaller.some(takes) && !results.some(takes);
  };
}

export interface CaseOptions {
  /** If so, what the lemmas give is among the hypotheses. */
  readonly hasNewLemmas: boolean;
  /** Whether the unlikely conjectures are offered too. */
  readonly isThorough: boolean;
}

/** For a case of the induction. */
export function* lemmasForCase(
  open: Goal,
  { hasNewLemmas, isThorough }: CaseOptions,
  sources: Sources,
): Generator<Conjecture> {
  const { setting, screen, vocabulary } = sources;
  const { world } = open.theorem;
  const holds: Test = (conjecture) => screen.passes(conjecture, world);
  const plain = simplified(open, setting);
  const goal = hasNewLemmas ? simplified(applyLemmas(plain, setting), setting) : plain;
  const whole = conjectureOf(goal, (family) => vocabulary.allows(family));
  const newest = whole.given.slice(0, MOST_HYPOTHESES);
  const isUnlikely = postponing(goal, setting);
  function* strongest(conjecture: Conjecture, test: Test): Generator<Conjecture> {
    for (const pared of withFewestHypotheses(conjecture, test)) {
      const general = generalised(pared, test);
      if (isThorough || general !== pared || !isUnlikely(pared)) yield general;
      if (isThorough && general !== pared) yield pared;
    }
  }

  for (const conjecture of uniquenessConjectures(newest, vocabulary)) if (holds(conjecture)) yield conjecture;
  for (const conjecture of newest.flatMap((hypothesis) => inversionConjectures(hypothesis, vocabulary)))
    if (holds(conjecture)) yield conjecture;
  const absurd: Conjecture = { kind: 'impossible', given: whole.given, exists: [], wanted: [vocabulary.absurdity] };
  const isUnmet: Test = (conjecture) => screen.passes(conjecture, world, 'vacuous');
  if (isUnmet(absurd)) yield* strongest(absurd, isUnmet);

  for (const parts of residualsOf(goal, whole, setting)) {
    const conjectures = parts.map((part) => ({ ...whole, ...part }));
    if (conjectures.some((conjecture) => screen.passes(conjecture, world, 'false'))) continue;
    for (const conjecture of conjectures) yield* strongest(conjecture, holds);
  }
  for (const family of isThorough || whole.exists.length > 0 ? new Set(newest.map(familyOf)) : [])
    if (!vocabulary.isEquality(family)) yield* existenceConjectures(family, setting.facts).filter(holds);
}

/** For a whole theorem, whose statement may be too weak to be its own induction hypothesis. */
export function* lemmasForTheorem(root: Goal, { screen, vocabulary }: Sources): Generator<Conjecture> {
  const holds: Test = (conjecture) => screen.passes(conjecture, root.theorem.world);
  const whole = conjectureOf(root, (family) => vocabulary.allows(family));
  const general = generalised(whole, holds);
  if (general !== whole) yield general;
  yield* bridged(
    whole,
    vocabulary.relations.filter((family) => !vocabulary.isEquality(family)),
    holds,
  );
}
