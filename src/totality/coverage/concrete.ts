/** A bounded search for a ground input, within a missing case, at best one that no clause applies to. */
import { Constant } from '../../language/lf/constant.js';
import { Generalisation } from '../../language/lf/generalisation.js';
import { Matcher } from '../../language/lf/matcher.js';
import type { GoalVariable, Meta } from '../../language/lf/meta.js';
import { isWellFounded } from '../../language/lf/recursion.js';
import { resolve } from '../../language/lf/substitution.js';
import { constantRoot, familyOf, type Term } from '../../language/lf/term.js';
import { metasOf, sizeUpTo } from '../../language/lf/traversal.js';
import { isWellFormed } from '../../language/lf/typing.js';
import type { Clause } from '../clause.js';
import type { MissingCase, World } from '../evidence.js';
import { argumentsIn } from '../modes/specification.js';
import { type CoverageClaim, ReopenedCase } from './reopening.js';
import type { Case } from './splitting.js';

/** Each is tried in turn as the most constructors on a path, with steps of its own. */
const DEPTH_LIMITS = [2, 3, 4, 6, 10];
const STEPS_PER_DEPTH = 600;
const STEPS_PER_ERROR = 12_000;
/** A case is called empty only if every input up to this depth has been ruled out. */
const SMALL_DEPTH = 4;
/** In nodes. An index such as `F (F x)` can square the size of the input at each step. */
const LARGEST_INPUT = 5000;
/** What a new block costs, in arguments: constants are tried first. */
const BLOCK_COST = 3;
/** A family of a constraint domain is never split, so these stand for its terms. */
const LITERALS = ['0', '1', '2', '3', '""', '"a"', '"b"'];

/** The steps that the searches for one error may still take. */
export interface Budget {
  steps: number;
}

/** Sees a value of a variable, and says whether to go on. The cost is the number of explicit arguments. */
type ValueVisitor = (cost: number, isLeaf: boolean) => boolean;

class InputSearch {
  found: MissingCase | undefined = undefined;
  /** Whether a deeper or longer search could find more. */
  wasCut = false;
  /** Whether it passed over something that it could not decide. */
  wasUnsure = false;
  /** Whether a clause may apply to what it found. */
  isCovered = false;
  steps = 0;
  private readonly reopened: ReopenedCase;
  private readonly inputs: readonly Term[];
  private readonly rivals: readonly Clause[];
  private readonly depths = new Map<Meta, number>();

  constructor(
    missing: MissingCase,
    private readonly claim: CoverageClaim,
    world: World,
    private readonly depthLimit: number,
    private readonly takesCovered: boolean,
  ) {
    this.reopened = new ReopenedCase(missing, claim, world);
    this.inputs = argumentsIn(this.reopened.goal, claim.mode, '+');
    this.rivals = claim.clauses.filter((clause) => this.reopened.overlaps(clause, true));
    this.refine(0);
  }

  get isOver(): boolean {
    return this.found !== undefined || this.steps > STEPS_PER_DEPTH;
  }

  /** Unknowns that are new get this `depth`. */
  private refine(depth: number): void {
    if (this.isTooLarge()) return void (this.wasUnsure = true);
    if (!this.takesCovered && this.rivals.some((clause) => this.matches(clause))) return;
    const open = metasOf(this.inputs, true);
    if (open.length === 0) return this.conclude();
    for (const meta of open) if (!this.depths.has(meta)) this.depths.set(meta, depth);
    const indices = new Set(metasOf(open.map(({ context, type }) => context.quantify(type))));
    // Filling in a derivation decides its indices. The one with the fewest cases fails soonest.
    let best: { meta: Meta; costs: number[] } | undefined;
    for (const meta of open.filter((meta) => !indices.has(meta))) {
      const costs = this.costsOf(meta, best?.costs.length ?? Infinity);
      if (!best || costs.length < best.costs.length) best = { meta, costs };
      if (costs.length <= 1) break;
    }
    if (best) this.fill(best.meta, best.costs);
  }

  private isTooLarge(): boolean {
    const sides = this.reopened.splitter.unifier.unsolved().flatMap(({ left, right }) => [left, right]);
    return sizeUpTo([...this.inputs, ...sides], LARGEST_INPUT) > LARGEST_INPUT;
  }

  private fill(meta: Meta, costs: readonly number[]): void {
    const depth = this.depths.get(meta)! + 1;
    for (const cost of [...new Set(costs)].sort((a, b) => a - b)) {
      if (this.isOver) break;
      this.forEachValue(meta.origin!, (other, isLeaf) => {
        if (other === cost && (isLeaf || depth < this.depthLimit)) this.refine(depth);
        return !this.isOver;
      });
    }
    this.wasCut ||= this.isOver;
  }

  /** The cost of each value that the depth limit allows, up to `most` of them. */
  private costsOf(meta: Meta, most: number): number[] {
    const costs: number[] = [];
    const isLast = this.depths.get(meta)! + 1 >= this.depthLimit;
    this.forEachValue(meta.origin!, (cost, isLeaf) => {
      if (isLast && !isLeaf) this.wasCut = true;
      else costs.push(cost);
      return costs.length < most;
    });
    return costs;
  }

  private forEachValue(variable: GoalVariable, visit: ValueVisitor): void {
    const { splitter } = this.reopened;
    const family = familyOf(variable.type);
    this.steps++;
    if (family.primitive) return this.forEachLiteral(variable, family, visit);
    // The search builds only finite terms, and a case may have only circular ones.
    this.wasUnsure ||= !isWellFounded(family);
    const visitCase = ({ head }: Case): boolean => {
      this.steps++;
      const parts =
        head.kind === 'constant'
          ? head.constant.binders.length - head.constant.implicit
          : resolve(variable.term).args.length;
      return visit(head.kind === 'entry' ? parts + BLOCK_COST : parts, parts === 0);
    };
    splitter.forEachCase(variable, visitCase, visitCase);
  }

  private forEachLiteral(variable: GoalVariable, family: Constant, visit: ValueVisitor): void {
    const { unifier } = this.reopened.splitter;
    this.wasUnsure = true;
    for (const text of LITERALS) {
      const literal = this.claim.facts.signature.lookUp(text);
      if (!(literal instanceof Constant) || literal.family !== family || literal.binders.length > 0) continue;
      const mark = unifier.mark();
      const goesOn = !unifier.unify(variable.term, constantRoot(literal)) || visit(0, true);
      unifier.undo(mark);
      if (!goesOn) return;
    }
  }

  private matches({ origin, head }: Clause): boolean {
    if (origin.kind !== 'constant') return false;
    const matcher = new Matcher([]);
    const patterns = argumentsIn(head, this.claim.mode, '+');
    return patterns.every((pattern, i) => matcher.match(pattern, this.inputs[i])) && matcher.finish();
  }

  private conclude(): void {
    const { reopened } = this;
    this.wasUnsure = true;
    if (reopened.splitter.unifier.hasConstraints) return;
    this.isCovered = this.rivals.some((clause) => reopened.overlaps(clause, false));
    if (this.isCovered && !this.takesCovered) return;
    const generalisation = new Generalisation();
    const goal = generalisation.close(reopened.goal);
    const { binders, blocks } = generalisation;
    if (isWellFormed(goal, binders)) this.found = { binders, blocks, goal };
  }
}

export type InputFinding =
  /** The goal with ground inputs, type-checked. It is closed unless it needs parameters. */
  | { readonly kind: 'uncovered' | 'covered'; readonly input: MissingCase }
  /** `none`: the case has no small input. */
  | { readonly kind: 'none' | 'unknown' };

function deepen(missing: MissingCase, claim: CoverageClaim, budget: Budget, takesCovered: boolean): InputFinding {
  const worlds = missing.blocks.length === 0 && claim.world.length > 0 ? [[], claim.world] : [claim.world];
  let isRuledOut = false;
  for (const world of worlds) {
    isRuledOut = false;
    for (const depthLimit of DEPTH_LIMITS) {
      if (budget.steps <= 0) return { kind: 'unknown' };
      const search = new InputSearch(missing, claim, world, depthLimit, takesCovered);
      budget.steps -= search.steps;
      if (search.found) return { kind: search.isCovered ? 'covered' : 'uncovered', input: search.found };
      isRuledOut ||= !search.isOver && !search.wasUnsure && (!search.wasCut || depthLimit >= SMALL_DEPTH);
      if (!search.wasCut) break;
    }
  }
  return { kind: isRuledOut ? 'none' : 'unknown' };
}

export function findUncoveredInput(
  missing: MissingCase,
  claim: CoverageClaim,
  budget: Budget,
): MissingCase | undefined {
  const finding = deepen(missing, claim, budget, false);
  return finding.kind === 'uncovered' ? finding.input : undefined;
}

/** Searches the missing cases of one error, which share its steps. */
export class InputFinder {
  private readonly forUncovered: Budget = { steps: STEPS_PER_ERROR };
  private readonly forAny: Budget = { steps: STEPS_PER_ERROR };

  constructor(private readonly claim: CoverageClaim) {}

  find(missing: MissingCase): InputFinding {
    const input = findUncoveredInput(missing, this.claim, this.forUncovered);
    return input ? { kind: 'uncovered', input } : deepen(missing, this.claim, this.forAny, true);
  }
}
