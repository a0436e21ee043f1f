/**
 * Elliott's pre-unification for dependent types. The unifier takes rigid pairs apart and solves patterns; this tries
 * each head for an unknown that faces a rigid term, until only pairs of unknowns wait.
 */
import { equal } from '../../language/lf/equality.js';
import { type FlexibleRigid, flexibleRigid } from '../../language/lf/flexible-rigid.js';
import type { Constraint, Meta } from '../../language/lf/meta.js';
import { headNormal, resolve, shift } from '../../language/lf/substitution.js';
import { familyOf, Has, Tag, type Term } from '../../language/lf/term.js';
import { theoryOf } from '../../language/lf/theory.js';
import { isFlexible, type Unifier } from '../../language/lf/unifier.js';
import { bindHead, type Head, headsFor } from './bindings.js';

/** Equations can grow much faster than the search gets deep, so a step also pays for their size. */
const NODES_PER_STEP = 100;
/** The steps for a test that runs between any two goals. */
const QUICK_STEPS = 200;

/** The heads that are left to try for an unknown, and the state to try them in. */
interface Choice {
  readonly mark: number;
  readonly unknown: Meta;
  readonly heads: Head[];
}

/** `F 1 = 3` has the solution `[x] x + 2`, which neither imitates nor projects. Such an equation goes on waiting. */
function firstOpenPair(constraints: readonly Constraint[]): FlexibleRigid | undefined {
  for (const pair of flexibleRigid(constraints))
    if (!familyOf(pair.flexible.head.type).constructors.some(({ theory }) => theory)) return pair;
  return undefined;
}

/** Whether `part` lies properly inside `whole`, where no substitution can erase it. The two then never become equal. */
function liesRigidlyIn(part: Term, whole: Term): boolean {
  if (isFlexible(whole) || theoryOf(whole) || (whole.flags & Has.Meta) === 0) return false;
  const inner = whole.tag === Tag.Lambda ? shift(part, 1) : part;
  return whole.args.map(headNormal).some((arg) => equal(arg, inner) || liesRigidlyIn(inner, arg));
}

/** Stops counting at `most`. */
function sizeOf(constraints: readonly Constraint[], most: number): number {
  const pending = constraints.flatMap(({ left, right }) => [left, right]);
  let size = 0;
  for (; pending.length > 0 && size < most; size++) pending.push(...resolve(pending.pop()!).args);
  return size;
}

/** A search by iterative deepening, so that an endless branch hides no pre-unifier. No two share an instance. */
export class PreUnification {
  /** Whether it ran out of steps, so that there may be other pre-unifiers. */
  isCutOff = false;
  private found = 0;

  constructor(
    private readonly unifier: Unifier,
    private stepsLeft: number,
    private readonly checkpoint?: () => void,
  ) {}

  /** Yields with each pre-unifier of the waiting equations in the unknowns. At its end, they are as they were. */
  *solutions(): Generator<void> {
    let [explored, stride, lastFrontier] = [-1, 1, 0];
    for (;;) {
      const { found } = this;
      const frontier = yield* this.round(explored, explored + stride);
      if (frontier === 0 || this.isCutOff) return;
      explored += stride;
      // Along a bare chain, going down one level in each round would take quadratic time.
      stride = frontier > lastFrontier || this.found > found ? 1 : 2 * stride;
      lastFrontier = frontier;
    }
  }

  /** Yields at the pre-unifiers below the depth `explored`, down to `limit`. Returns how many branches go on there. */
  private *round(explored: number, limit: number): Generator<void, number> {
    const { unifier } = this;
    const start = unifier.mark();
    const path: Choice[] = [];
    let frontier = 0;
    do {
      const constraints = unifier.unsolved();
      const pair = firstOpenPair(constraints);
      if (!pair) {
        if (path.length <= explored) continue;
        this.found++;
        yield;
      } else if (path.length === limit) frontier++;
      else {
        this.stepsLeft -= (path.length + sizeOf(constraints, this.stepsLeft * NODES_PER_STEP)) / NODES_PER_STEP;
        if (this.stepsLeft <= 0) this.isCutOff = true;
        else if (!liesRigidlyIn(pair.flexible, pair.rigid))
          path.push({ mark: unifier.mark(), unknown: pair.flexible.head, heads: headsFor(pair) });
      }
    } while (!this.isCutOff && this.bindNext(path));
    unifier.undo(start);
    return frontier;
  }

  /** Goes to the next node of the tree, depth first. False if there is none. */
  private bindNext(path: Choice[]): boolean {
    for (; path.length > 0; path.pop()) {
      const { mark, unknown, heads } = path[path.length - 1];
      while (heads.length > 0) {
        this.checkpoint?.();
        this.stepsLeft--;
        this.unifier.undo(mark);
        if (bindHead(unknown, heads.shift()!, this.unifier)) return true;
      }
    }
    return false;
  }
}

/** False only if a short search shows that the waiting equations have no solution. It changes nothing. */
export function mayHaveSolution(unifier: Unifier): boolean {
  const mark = unifier.mark();
  const search = new PreUnification(unifier, QUICK_STEPS);
  const isFound = !search.solutions().next().done;
  unifier.undo(mark);
  return isFound || search.isCutOff;
}
