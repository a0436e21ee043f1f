/**
 * The order of work. Goals form a tree that is kept from round to round, with the cases that are proved. Each round
 * gives the root more effort, and a goal passes a share of its own to each split, the largest to the most promising.
 */
import type { Constant } from '../../language/lf/constant.js';
import { bodyOf, familyOf, Tag } from '../../language/lf/term.js';
import { Consequences } from './consequences.js';
import { factoredLeaf } from './factoring.js';
import { Filling, mayRecurse } from './filling.js';
import { factored, type Goal, type Leaf, producers, statedVariables } from './goal.js';
import { positionsOf } from './induction.js';
import { invert, type Inverted, LAST_GENERATION, splittable } from './inversion.js';
import { applyLemmas, recurse } from './recursion.js';
import type { Setting } from './setting.js';
import { OpenedGoal } from './splitting.js';
import { headVariable, type Variable, variablesIn } from './variable.js';

const FIRST_EFFORT = 300;
const GROWTH = 3;
/** A goal that would get fewer steps than this waits for a later round. */
const LEAST_EFFORT = 100;
/** A goal is filled as it stands, for the plainest clause, with at most this many steps. */
const PLAIN_EFFORT = 2000;
/** How often recursion and inversion take turns. */
const MOST_PASSES = 5;
/** How often lemmas are applied to the results of lemmas. */
const MOST_LEMMA_PASSES = 4;
const MOST_SPLITS = 8;
/** A variable with more cases is split only if the induction is on it. */
const MOST_CASES = 120;

/** A split of an enumeration with at most this many cases seldom does harm. */
const FEW_CASES = 4;
/** The steps for forward reasoning, for each step of a goal's effort: in a case of the induction, and in any other. */
const MAIN_FORWARD_SHARE = 2;
const OTHER_FORWARD_SHARE = 0.5;
/** In a theorem without induction, if no split is more promising than this, the proof is most often a chain of lemmas. */
const PLAIN_SPLIT_SHARE = 0.3;
const CHAIN_FORWARD_SHARE = 3;

/** Whether no rule of the judgement has a premise of it, so that it is there to tell cases apart. */
function isEnumeration(family: Constant): boolean {
  const isRecursive = ({ binders }: Constant): boolean => binders.some(({ type }) => familyOf(type) === family);
  return family.binders.length > 0 && family.constructors.length > 0 && !family.constructors.some(isRecursive);
}

/** `plain` is a goal as a split left it. `saturated` has the results of recursion and inversion, `informed` those of lemmas too. */
type Stage = 'plain' | 'saturated' | 'informed';

interface Split {
  readonly variable: Variable;
  readonly share: number;
  /**
   * On the argument that the induction is on, or after that on another whose cases this has narrowed. In a theorem
   * without induction, also on an argument that is there to tell cases apart.
   */
  readonly isInductive: boolean;
  /** On a result of a call, so in an auxiliary lemma. */
  readonly isFactored: boolean;
  cases?: readonly Node[];
}

class Node {
  proof: readonly Leaf[] | undefined = undefined;
  filling: Filling | undefined = undefined;
  /** With equations solved, and if need be with equations as facts. */
  consequences: Consequences[] = [];
  /** The same goal at the next stage; null if that adds nothing. */
  next: Node | null | undefined = undefined;
  splits: readonly Split[] | undefined = undefined;

  /** `isMain` if only inductive splits led here, so that every proof by this induction has this case. */
  constructor(
    readonly goal: Goal,
    readonly stage: Stage,
    readonly isMain: boolean,
    public absurd: Variable | undefined = undefined,
    readonly lemmaPasses = 0,
  ) {}
}

/** A split gets more once most of its cases are proved. */
function shareOf({ share, cases }: Split): number {
  const proved = cases ? cases.filter(({ proof }) => proof).length / cases.length : 0;
  return proved > 1 / 2 ? Math.min(1, 2 * share) : share;
}

export interface SearchResult {
  /** The cases of the goals that were proved, and of those parts of the others that were. */
  readonly leaves: readonly Leaf[];
  /** With all that recursion and inversion found. */
  readonly open: readonly Goal[];
}

class Strategy {
  /** The step at which the search ends. */
  private lastStep: number;

  constructor(
    private readonly setting: Setting,
    private readonly patience: number,
  ) {
    this.lastStep = setting.budget.spent + patience;
  }

  run(goals: readonly Goal[]): SearchResult {
    const roots = goals.map((goal) => new Node(goal, 'plain', true));
    for (let effort = FIRST_EFFORT; effort < GROWTH * this.patience && this.stepsLeft > 0; effort *= GROWTH)
      if (roots.filter((root) => !this.attempt(root, effort)).length === 0) break;
    const result = { leaves: [], open: [] };
    for (const root of roots) this.collect(root, result);
    return result;
  }

  private get stepsLeft(): number {
    return this.lastStep - this.setting.budget.spent;
  }

  private collect(node: Node, result: { leaves: Leaf[]; open: Goal[] }): void {
    const cases = node.splits?.find(({ isInductive }) => isInductive)?.cases;
    if (node.proof) result.leaves.push(...node.proof);
    else if (node.stage === 'plain' && node.next && !node.next.proof) this.collect(node.next, result);
    else if (cases) for (const child of cases) this.collect(child, result);
    else result.open.push(node.goal);
  }

  private attempt(node: Node, effort: number): boolean {
    if (node.proof) return true;
    if (effort < LEAST_EFFORT || this.stepsLeft <= 0) return false;
    const proof = node.stage === 'plain' ? this.provePlain(node, effort) : this.proveSaturated(node, effort);
    node.proof = proof && node.stage === 'plain' ? this.withVisibleAbsurdity(node.goal, proof) : proof;
    if (!node.proof) return false;
    node.filling = node.next = node.splits = undefined;
    node.consequences = [];
    if (node.isMain) this.lastStep = this.setting.budget.spent + this.patience;
    return true;
  }

  private provePlain(node: Node, effort: number): readonly Leaf[] | undefined {
    const { goal, isMain } = node;
    if (!node.filling) {
      const { absurd } = invert(goal, this.setting, false);
      if (absurd && !producers(goal).has(absurd)) return [{ kind: 'impossible', goal, variable: absurd }];
    }
    const filled = this.fill(node, Math.min(effort, PLAIN_EFFORT));
    if (filled) return filled;
    if (!node.next) {
      const saturated = this.saturate(goal);
      node.next = new Node(saturated.goal, 'saturated', isMain, saturated.absurd);
      if (saturated.goal === goal) node.next.filling = node.filling;
    }
    return this.attempt(node.next, effort) ? node.next.proof : undefined;
  }

  private proveSaturated(node: Node, effort: number): readonly Leaf[] | undefined {
    const { goal, absurd } = node;
    if (absurd && !producers(goal).has(absurd)) return [{ kind: 'impossible', goal, variable: absurd }];
    if (absurd) {
      // The development may have a lemma for this, which reads better than a new one.
      const proof = this.fill(node, PLAIN_EFFORT) ?? this.single(factoredLeaf(goal, absurd, [], this.setting));
      if (proof) return proof;
      node.absurd = undefined;
    }
    node.splits ??= this.splitsOf(node);
    // Before the split that the order asks for, a proof without induction is unlikely.
    const own = node.splits[0]?.share === 1 ? effort / 4 : effort;
    const filled = this.fill(node, Math.min(own, PLAIN_EFFORT)) ?? this.derive(node, own) ?? this.fill(node, own);
    if (filled) return filled;
    for (const split of node.splits) {
      const proof = this.proveCases(node, split, shareOf(split) * (split.isInductive ? effort : own));
      if (proof) return proof;
    }
    if (node.lemmaPasses === MOST_LEMMA_PASSES || own / 3 < LEAST_EFFORT) return undefined;
    if (node.next === undefined) {
      const informed = applyLemmas(goal, this.setting);
      const saturated = informed === goal ? undefined : this.saturate(informed);
      node.next = saturated
        ? new Node(saturated.goal, 'informed', false, saturated.absurd, node.lemmaPasses + 1)
        : null;
    }
    return node.next && this.attempt(node.next, own / 3) ? node.next.proof : undefined;
  }

  private single(leaf: Leaf | undefined): Leaf[] | undefined {
    return leaf && [leaf];
  }

  private fill(node: Node, steps: number): Leaf[] | undefined {
    return this.single((node.filling ??= new Filling(node.goal, this.setting)).run(steps));
  }

  private derive({ goal, stage, isMain, splits, consequences }: Node, effort: number): Leaf[] | undefined {
    const { setting } = this;
    const isInduction = positionsOf(goal.theorem.order).length > 0;
    const isChain = !isInduction && splits!.every(({ share }) => share <= PLAIN_SPLIT_SHARE);
    const steps = effort * (!isMain ? OTHER_FORWARD_SHARE : isChain ? CHAIN_FORWARD_SHARE : MAIN_FORWARD_SHARE);
    if (stage === 'informed' || steps < 2 * LEAST_EFFORT || !setting.library.hasLemmas) return undefined;
    consequences[0] ??= new Consequences(goal, setting, true);
    const leaf = consequences[0].run(steps, this.stepsLeft);
    if (leaf || !consequences[0].hasRewritten) return this.single(leaf);
    // The auxiliary lemma that solves an equation may be unable to use the induction hypothesis.
    if (setting.ownsDeclarations || !isInduction) return undefined;
    return this.single((consequences[1] ??= new Consequences(goal, setting, false)).run(steps / 2, this.stepsLeft));
  }

  private saturate(goal: Goal): Inverted {
    let inverted = invert(goal, this.setting, true);
    for (let pass = 0; pass < MOST_PASSES && !inverted.absurd && mayRecurse(goal, this.setting); pass++) {
      const recursed = recurse(inverted.goal, this.setting);
      if (recursed === inverted.goal) break;
      inverted = invert(recursed, this.setting, true);
    }
    return inverted;
  }

  private proveCases({ goal, isMain }: Node, split: Split, effort: number): readonly Leaf[] | undefined {
    if (effort < LEAST_EFFORT) return undefined;
    const { variable, isInductive, isFactored } = split;
    const { facts, budget } = this.setting;
    split.cases ??= new OpenedGoal(isFactored ? factored(goal) : goal, facts, budget)
      .split(variable)
      ?.map((found) => new Node(found.goal, 'plain', isMain && isInductive));
    const { cases } = split;
    if (!cases) return undefined;
    // Any other split is given up at its first hard case.
    if (isMain && isInductive) for (const child of cases) this.attempt(child, effort);
    else cases.every((child) => this.attempt(child, effort));
    if (cases.some(({ proof }) => !proof)) return undefined;
    const leaves = cases.flatMap(({ proof }) => proof!);
    if (!isFactored) return leaves;
    const visible = this.withVisibleAbsurdity(factored(goal), leaves);
    return visible && this.single(factoredLeaf(goal, variable, visible, this.setting));
  }

  /** Coverage checking follows clauses. Where there is none, and it would not find the absurdity, a lemma shows it. */
  private withVisibleAbsurdity(goal: Goal, leaves: readonly Leaf[]): readonly Leaf[] | undefined {
    const { facts, budget } = this.setting;
    if (leaves.some(({ kind }) => kind !== 'impossible') || leaves[0]?.goal === goal) return leaves;
    if (new OpenedGoal(goal, facts, budget).isVacuous()) return leaves;
    const shown = leaves.map((leaf) =>
      leaf.kind === 'impossible' ? factoredLeaf(leaf.goal, leaf.variable, [], this.setting) : leaf,
    );
    return shown.every((leaf) => leaf !== undefined) ? shown : undefined;
  }

  /** The splits worth trying, the most promising first. */
  private splitsOf({ goal, stage }: Node): Split[] {
    const opened = new OpenedGoal(goal, this.setting.facts, this.setting.budget);
    const produced = producers(goal);
    const variables = splittable(goal).filter(({ generation }) => generation < LAST_GENERATION);
    const indices = new Set(variablesIn(goal.variables.map(({ type }) => type)));
    const stated = new Set(statedVariables(goal));

    const measures = positionsOf(goal.theorem.order).map((position) => goal.args[position]);
    const unsplit = measures.flatMap(
      (measure) => variables.find((variable) => variable === headVariable(measure)) ?? [],
    );
    const isSettled = measures.some((measure) => !headVariable(bodyOf(measure)));
    // Splitting a derivation refines its indices anyway.
    const inductive =
      stage === 'informed'
        ? undefined
        : (unsplit.find((variable) => !indices.has(variable)) ?? (isSettled ? undefined : unsplit[0]));
    const splits: Split[] = [];
    if (inductive && !produced.has(inductive) && opened.countCases(inductive, Infinity) !== undefined)
      splits.push({ variable: inductive, share: isSettled ? 0.6 : 1, isInductive: true, isFactored: false });

    const ranked = variables.flatMap((variable) => {
      const isDerivation = variable.target.args.length > 0 && !indices.has(variable);
      const isRelevant = isDerivation || stated.has(variable) || unsplit.includes(variable);
      if (variable === inductive || !isRelevant || (stage === 'informed' && !produced.has(variable))) return [];
      const cases = opened.countCases(variable, MOST_CASES);
      if (cases === undefined) return [];
      const kind = !isDerivation ? 3 : isEnumeration(variable.family) ? -1 : 0;
      return [{ variable, cases, penalty: Math.log2(cases) + 1.5 * variable.generation + kind }];
    });
    ranked.sort((left, right) => left.penalty - right.penalty);
    const isArgument = (variable: Variable): boolean =>
      goal.args.some((arg, position) => position >= goal.theorem.family.implicit && headVariable(arg) === variable);
    const isNarrowed = ({ target }: Variable): boolean =>
      target.args.some((index) => index.tag === Tag.Constant && !headVariable(index));
    for (const [rank, { variable, cases }] of ranked.slice(0, MOST_SPLITS).entries()) {
      const isFactored = produced.has(variable);
      const isSafe = !isFactored && cases > 1 && cases <= FEW_CASES && isEnumeration(variable.family);
      const isExpected = isArgument(variable) && (isNarrowed(variable) || (isSafe && measures.length === 0));
      const isInductive = splits.length === 0 && stage !== 'informed' && !isFactored && isExpected;
      const share = (isSafe ? 0.9 : cases === 1 || isInductive ? 0.6 : 0.3) / (1 + rank);
      splits.push({ variable, share, isInductive, isFactored });
    }
    return splits;
  }
}

/** The search ends when `patience` steps have gone by without a case of the induction being proved. */
export function search(goals: readonly Goal[], setting: Setting, patience: number): SearchResult {
  return new Strategy(setting, patience).run(goals);
}
