/** A leaf of a sorted proof as a clause of the translation. It gets the checks that the kernel will make of it. */
import { Problem, Problems, Blocked } from '../../../language/diagnostics/problem.js';
import type { Span } from '../../../language/diagnostics/source.js';
import { Context } from '../../../language/lf/context.js';
import type { Instance } from '../../../language/lf/instance.js';
import type { BlockVariable } from '../../../language/lf/meta.js';
import { type ConstantRoot, constantRoot, targetOf, type Term } from '../../../language/lf/term.js';
import { isWellFormed } from '../../../language/lf/typing.js';
import { Clause, type ClauseOrigin, type Premise } from '../../../totality/clause.js';
import { matchInputs } from '../../../totality/coverage/inputs.js';
import { coverOutputs } from '../../../totality/coverage/outputs.js';
import { missingCases } from '../../../totality/coverage/report.js';
import type { CoverageGoal } from '../../../totality/coverage/rules.js';
import { type Call, type CaseTree, isComplete, type TotalityTheorem } from '../../../totality/evidence.js';
import type { Facts } from '../../../totality/facts.js';
import { argumentsIn } from '../../../totality/modes/specification.js';
import { checkReductions, checkTermination } from '../../../totality/termination/check.js';
import { Bindings } from '../../../totality/total/calls.js';
import { execute, firstFault } from '../../../totality/total/determinacy.js';
import { longestFit, relevant, unsubsumedBlock } from '../../../totality/worlds/fit.js';
import { isEvidence } from '../translation/predicates.js';
import { generalised, type Variable } from '../translation/variables.js';
import type { Failure } from './failure.js';
import type { Opening } from './openings.js';
import type { Rule } from './rules.js';
import { SortedSplitting } from './splitting.js';

/** A call that is yet to be checked. `premise` is the slot of the rule's premise that it is made for, if any. */
export interface PlannedCall {
  readonly result: Variable;
  readonly theorem: TotalityTheorem;
  readonly premise?: number;
}

export class Subproof extends Clause {
  /** Just the calls, in their order, whether or not anything mentions their results. */
  override readonly premises: readonly Premise[];
  readonly calls: Call[] = [];

  constructor(
    { family }: TotalityTheorem,
    { block, variables }: Opening,
    args: readonly Term[],
    private readonly planned: readonly PlannedCall[],
    private readonly rule: Rule | undefined,
  ) {
    const own = block?.binders.length ?? 0;
    const generalisation = generalised(variables.slice(0, own));
    const head = generalisation.close(constantRoot(family, args)) as ConstantRoot;
    const slots = planned.map(({ result }) => generalisation.slotOf(result.meta));
    const [constant] = family.constructors;
    const witness = constantRoot(constant, head.args);
    const origin: ClauseOrigin = block
      ? { kind: 'block', block, entry: 0, witness }
      : { kind: 'constant', constant, witness };
    const { binders } = generalisation;
    super(origin, binders, head, own, block && new Set([...block.binders.keys()].slice(block.some)));
    this.premises = slots.map((slot) => {
      const { type } = binders[slot];
      return { slot, locals: Context.EMPTY.extendWithPis(type), goal: targetOf(type) as ConstantRoot };
    });
  }

  override get span(): Span | undefined {
    return this.rule?.span;
  }

  override describe(): string {
    return this.rule?.describe() ?? 'a case of its outputs';
  }

  /** No search runs it, so its hypotheses are only data. */
  override localClauses(): Clause[] {
    return [];
  }

  /** The leaf, if it accepts the inputs among `args`. */
  jumpFrom(args: readonly Term[], { mode }: TotalityTheorem, own: BlockVariable | undefined): CaseTree | undefined {
    const isAccepted = matchInputs(this, mode, args, own?.values ?? []) !== undefined;
    return isAccepted ? { kind: 'jump', clause: this, blockVariable: own?.number } : undefined;
  }

  /** Fills in `calls`. Undefined if all is well. */
  check(caller: TotalityTheorem, facts: Facts): Failure | undefined {
    const fault = firstFault(execute(this, facts));
    if (fault) return { kind: 'undetermined', name: this.binders[fault.slot].name };
    // Parameters have become variables, and some-values too, which the types of other terms may not allow.
    if (!isWellFormed(this.head, this.binders)) return { kind: 'parameters' };
    const bindings = new Bindings(this);
    bindings.addAll(argumentsIn(this.head, caller.mode, '+'));
    for (const [i, premise] of this.premises.entries()) {
      const { theorem, premise: written } = this.planned[i];
      const misfit = this.misfit(premise, theorem, caller, facts);
      if (misfit) return { kind: 'world', premise: written, callee: theorem, ...misfit };
      const adapt = (goal: CoverageGoal, known: Instance): CoverageGoal => {
        const evidence = this.binders.flatMap((binder, slot) =>
          bindings.has(slot) && isEvidence(binder) ? known.at(slot) : [],
        );
        return new SortedSplitting(goal.splitter, [...goal.given, ...evidence]).steer(goal);
      };
      const outputs = coverOutputs(this, premise, theorem.mode, bindings.has, caller.world, facts, true, adapt);
      if (!isComplete(outputs)) return { kind: 'outputs', premise: written, missing: missingCases(outputs) };
      bindings.addAll(premise.goal.args);
      this.calls.push({ premise, theorem, outputs });
    }
    return this.orderFailure(caller, facts);
  }

  private misfit(
    premise: Premise,
    { family, world }: TotalityTheorem,
    caller: TotalityTheorem,
    { subordination }: Facts,
  ): Pick<Failure & { kind: 'world' }, 'block'> | undefined {
    const block = unsubsumedBlock(caller.world, world, family, subordination);
    const hypotheses = relevant(this.openLocals(premise), this.binders.length, family, subordination);
    return block || longestFit(hypotheses, world, family, subordination) < hypotheses.slots.length
      ? { block }
      : undefined;
  }

  /** The erased clause has passed these checks, and this is an instance of it, so they seldom fail. */
  private orderFailure({ assumption }: TotalityTheorem, facts: Facts): Failure | undefined {
    try {
      checkTermination(this, facts);
      if (!assumption) checkReductions(this, facts);
      return undefined;
    } catch (error) {
      const [problem] = error instanceof Problems ? error.problems : [error];
      if (error instanceof Blocked || !(problem instanceof Problem) || !problem.code.startsWith('termination/'))
        throw error;
      return { kind: 'order', isReduction: problem.code === 'termination/reduction' };
    }
  }
}
