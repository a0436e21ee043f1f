/** Depth-first search that builds each proof as it goes, so that a clause without the goal's sort fails at once. */
import { Context } from '../../../language/lf/context.js';
import { freshMeta } from '../../../language/lf/meta.js';
import { bodyOf, boundRoot, constantRoot, type MetaRoot, type Term } from '../../../language/lf/term.js';
import type { Frame, Hypothesis } from '../../../reasoning/search/frame.js';
import { type Goal, Machine } from '../../../reasoning/search/machine.js';
import type { Program } from '../../../reasoning/search/program.js';
import type { ElaboratedQuery } from '../../../reasoning/search/query.js';
import { compileQuery, type Rule } from '../../../reasoning/search/rule.js';
import { machineOptionsOf, type SolutionOptions } from '../../../reasoning/search/solutions.js';

/** The unknown proofs of the goals that are left, in the order in which search takes them up. */
interface Holes {
  readonly proof: Term;
  readonly later: Holes | undefined;
}

function before(proofs: readonly Term[], rest: Holes | undefined): Holes | undefined {
  return proofs.reduceRight<Holes | undefined>((later, proof) => ({ proof, later }), rest);
}

export class ProofBuildingMachine extends Machine {
  private readonly wholeProofs: readonly Term[];
  private holes: Holes | undefined;

  constructor(program: Program, { goals, reconstruction }: ElaboratedQuery, options: SolutionOptions) {
    const types = goals.map(({ goal }) => goal);
    super(program, compileQuery(types), reconstruction.unifier, { ...machineOptionsOf(options), proofs: true });
    this.wholeProofs = types.map((type) => freshMeta(Context.EMPTY, type));
    this.holes = before(this.wholeProofs, undefined);
  }

  /** They are unknowns until search starts. */
  override proofs(): readonly Term[] {
    return this.wholeProofs;
  }

  protected override unifyTarget(goal: Goal, rule: Rule, frame: Frame, local: Hypothesis | undefined): boolean {
    if (!super.unifyTarget(goal, rule, frame, local)) return false;
    const args = rule.binders.slice(rule.base).map((_, i) => frame.at(rule.base + i));
    const premises: Term[] = [];
    for (let premise = rule.premise; premise; premise = premise.next) premises.push(args[premise.slot - rule.base]);
    this.fill(local ? boundRoot(local.indexIn(goal.context), args) : constantRoot(rule.constant!, args), premises);
    return this.unifier.wake();
  }

  /** No sort refines the family of a constraint domain, so there is nothing to wake. */
  protected override conclude(proof: Term): true {
    this.fill(proof, []);
    return super.conclude(proof);
  }

  /** No equation mentions a hole, so its context is still that of its goal. */
  private fill(proof: Term, premises: readonly Term[]): void {
    const holes = this.holes!;
    this.unifier.bind((bodyOf(holes.proof) as MetaRoot).head, proof);
    this.holes = before(premises, holes.later);
    this.unifier.record(() => (this.holes = holes));
  }
}
