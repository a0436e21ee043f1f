/**
 * The search that follows when the usual strategy leaves cases. It keeps the branches that are covered, and in the
 * others splits variables that no clause asks for, recursive ones too. A split loses nothing, unless it puts a later
 * one outside the pattern fragment. Only then is it taken back, and another order tried. If that fails too, the
 * search runs again, and keeps such equations in the goal.
 */
import type { GoalVariable } from '../../language/lf/meta.js';
import { familyOf } from '../../language/lf/term.js';
import { metasOf } from '../../language/lf/traversal.js';
import { type CaseTree, forEachNode, isComplete } from '../evidence.js';
import type { Facts } from '../facts.js';
import { advance, type Candidate } from './candidates.js';
import { variablesFacingRigidTerms } from './equations.js';
import { PlainFamilies } from './plain-families.js';
import { type CoverageGoal, CoverageRules, variablesOf } from './rules.js';
import { SPLIT_LIMIT } from './splitting.js';

/** The steps that may go by without a case being closed: these, and a multiple of what the usual strategy took. */
const PATIENCE = 20_000;
const PATIENCE_PER_USUAL_STEP = 4;
/** Once a case is seen to be real the check has failed, and the search goes on only to shorten the error. */
const PATIENCE_AFTER_FAILURE = 500;
/** Every split is then possible, so a case that cannot be closed has no end of them. */
const PATIENCE_WITH_EQUATIONS = 3000;
/** The most splits on a branch that the usual strategy would not make. */
const GREATEST_DEPTH = 32;
/** In this round, an instance is sought for each case that the shallower ones left. */
const DEPTH_OF_TEST = 2;

const UNCOVERED: CaseTree = { kind: 'missing', case: undefined };

/** `usual` is what `cover` gave for the goal. The result has no more missing cases than that. */
export function searchDeeper(
  usual: CaseTree,
  goal: CoverageGoal,
  candidates: readonly Candidate[],
  facts: Facts,
): CaseTree {
  if (isComplete(usual)) return usual;
  const tree = new DeeperSearch(new CoverageRules(goal, facts)).run(usual, candidates);
  if (isComplete(tree)) return { ...tree, isDeeper: true };
  // The cases that were left unexplored must not be the only ones that remain, or nothing would be reported.
  let isCutShort = false;
  forEachNode(tree, (node) => (isCutShort ||= node.kind === 'missing' && !node.case));
  return isCutShort ? usual : tree;
}

class DeeperSearch {
  private readonly plain = new PlainFamilies();
  /** The variables that were split on this branch. They are derivations still, and `%unique` applies to them. */
  private readonly splitAbove: GoalVariable[] = [];
  /** The missing cases that no search will close. */
  private readonly real = new Set<CaseTree>();
  /** Whether the present search reached a goal that nothing matches, and that has nothing left to split. */
  private metRealCase = false;
  /** Counts the splits that left an equation unsolved. */
  private undecided = 0;
  private wasCutOff = true;
  private patience: number;
  private lastProgress: number;

  constructor(private readonly rules: CoverageRules) {
    this.lastProgress = this.steps;
    this.patience = PATIENCE + PATIENCE_PER_USUAL_STEP * this.steps;
  }

  run(usual: CaseTree, candidates: readonly Candidate[]): CaseTree {
    const tree = this.deepen(usual, candidates);
    if (this.undecided === 0 || isComplete(tree)) return tree;
    this.rules.goal.splitter.keepsEquations = true;
    [this.wasCutOff, this.lastProgress] = [true, this.steps];
    this.patience = Math.min(this.patience, PATIENCE_WITH_EQUATIONS);
    return this.deepen(tree, candidates);
  }

  /** Iterative deepening, over all the missing cases at once. */
  private deepen(tree: CaseTree, candidates: readonly Candidate[]): CaseTree {
    for (let depth = 1; depth <= GREATEST_DEPTH && this.wasCutOff; depth++) {
      this.wasCutOff = false;
      tree = this.mend(tree, candidates, depth);
    }
    return tree;
  }

  private get steps(): number {
    return this.rules.goal.splitter.steps;
  }

  private get isOver(): boolean {
    // The search must not turn a missing case into a limit.
    return this.steps > Math.min(this.lastProgress + this.patience, SPLIT_LIMIT / 2);
  }

  /** Goes down the usual strategy's `tree` to its missing cases. Each subtree is replaced only by a complete one. */
  private mend(tree: CaseTree, earlier: readonly Candidate[], depth: number): CaseTree {
    if (this.isOver || this.real.has(tree) || isComplete(tree)) return tree;
    const { rules, undecided } = this;
    const candidates = advance(earlier);
    if (tree.kind === 'missing') {
      const isWorthTesting = depth === DEPTH_OF_TEST && this.real.size === 0;
      if (isWorthTesting && tree.case && rules.goal.isReal?.(tree.case)) return this.keepAsReal(tree);
      return this.replace(tree, () => this.search(candidates, depth));
    }
    if (tree.kind === 'unique')
      return rules.contract(variablesOf(rules.goal.given), () => this.mend(tree.then!, candidates, depth)) ?? tree;
    if (tree.kind !== 'split') return tree;
    const variable = metasOf([rules.goal.type, ...rules.goal.given], true).find(
      ({ origin }) => origin?.number === tree.variable,
    )!.origin!;
    const mended =
      this.split(variable, candidates, (remaining, at) => this.mend(tree.branches[at].tree, remaining, depth)) ?? tree;
    if (this.undecided === undecided || this.real.size > 0 || isComplete(mended)) return mended;
    return this.replace(mended, () => this.searchOthers(candidates, depth, variable));
  }

  private replace(tree: CaseTree, search: () => CaseTree | undefined): CaseTree {
    this.metRealCase = false;
    const found = search();
    if (found) this.lastProgress = this.steps;
    return found ?? (this.metRealCase ? this.keepAsReal(tree) : tree);
  }

  private keepAsReal(tree: CaseTree): CaseTree {
    if (this.real.size === 0) [this.lastProgress, this.patience] = [this.steps, PATIENCE_AFTER_FAILURE];
    this.real.add(tree);
    return tree;
  }

  /** A complete tree for the goal as it is now. The steps of the usual strategy use up no `depth`. */
  private search(earlier: readonly Candidate[], depth: number): CaseTree | undefined {
    if (this.isOver) return undefined;
    const { rules, undecided } = this;
    rules.facts.checkpoint?.();
    const candidates = advance(earlier);
    const leaf = rules.match(candidates);
    if (leaf) return leaf;
    const derivations = [...variablesOf(rules.goal.given), ...this.splitAbove];
    const contracted = rules.contract(derivations, () => this.search(candidates, depth) ?? UNCOVERED);
    if (contracted) return contracted.then === UNCOVERED ? undefined : contracted;
    const awaited = rules.awaited(candidates).find((variable) => this.countCases(variable, Infinity) !== undefined);
    if (awaited) {
      const tree = this.split(awaited, candidates, (remaining) => this.search(remaining, depth));
      if (tree || this.metRealCase || this.undecided === undecided) return tree;
    }
    return this.searchOthers(candidates, depth, awaited);
  }

  /** Splits any variable but `tried`. The less promising it is, the more `depth` it uses up. */
  private searchOthers(candidates: readonly Candidate[], depth: number, tried?: GoalVariable): CaseTree | undefined {
    if (this.isOver) return undefined;
    const { undecided } = this;
    // With no depth left, only a variable without cases is of use.
    const choices = this.choices(candidates, depth < 1 ? 1 : Infinity).filter((variable) => variable !== tried);
    const isDecided = this.undecided === undecided && !this.rules.goal.splitter.unifier.hasConstraints;
    if (choices.length === 0 && !tried && isDecided) this.metRealCase = true;
    for (const [rank, variable] of choices.entries()) {
      const left = depth - 1 - Math.log2(1 + rank);
      this.wasCutOff ||= left < 0;
      const tree = this.split(variable, candidates, (remaining) =>
        left < 0 ? undefined : this.search(remaining, left),
      );
      if (tree || left < 0 || this.metRealCase || this.isOver) return tree;
    }
    return undefined;
  }

  /** The variables worth splitting, the most promising first. Cases are counted up to `most`. */
  private choices(candidates: readonly Candidate[], most: number): GoalVariable[] {
    const { rules, undecided } = this;
    const constrained = variablesFacingRigidTerms(rules.goal.splitter.unifier);
    const variables = [...new Set([...constrained, ...variablesOf(rules.goal.given)])];
    const isPlain = (variable: GoalVariable): boolean =>
      !constrained.includes(variable) && this.plain.has(familyOf(variable.type));
    const counted: { variable: GoalVariable; cases: number }[] = [];
    for (const variable of variables.filter((other) => !isPlain(other))) {
      const cases = this.countCases(variable, most);
      if (cases === 0) return [variable];
      if (cases !== undefined) counted.push({ variable, cases });
    }
    counted.sort((left, right) => left.cases - right.cases || left.variable.number - right.variable.number);
    // Plain data may yet make a clause match, and the cases of a function may decide an equation.
    const mayHelp = ({ context }: GoalVariable): boolean =>
      candidates.length > 0 || (context.length > 0 && this.undecided > undecided);
    const data = variables.filter((variable) => isPlain(variable) && mayHelp(variable));
    return [...counted.map(({ variable }) => variable), ...data];
  }

  /** Undefined if the cases cannot be told. */
  private countCases(variable: GoalVariable, most: number): number | undefined {
    let count = 0;
    const giveUp = (): boolean => {
      this.undecided++;
      return false;
    };
    const sawAll = this.rules.goal.splitter.forEachCase(variable, () => ++count < most, giveUp);
    return sawAll || count === most ? count : undefined;
  }

  private split(...[variable, candidates, coverCase]: Parameters<CoverageRules['split']>): CaseTree | undefined {
    this.splitAbove.push(variable);
    const tree = this.rules.split(variable, candidates, coverCase);
    this.splitAbove.pop();
    return tree;
  }
}
