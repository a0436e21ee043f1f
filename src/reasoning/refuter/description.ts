/** A candidate as text, under the names that the claim gives its arguments. */
import { expandedType } from '../../language/lf/expansion.js';
import { Printer } from '../../language/lf/printer.js';
import { closeType } from '../../language/lf/scheme.js';
import { instantiate } from '../../language/lf/substitution.js';
import { targetOf, type Term } from '../../language/lf/term.js';
import type { Facts } from '../../totality/facts.js';
import { inventedIn } from './circular-inputs.js';
import { type Candidate, type Claim, conclusionOf } from './claim.js';

export interface Typing {
  readonly name: string;
  readonly type: string;
  /** Only in a claim about a sort. */
  readonly sort?: string;
}

export interface Input extends Typing {
  readonly value: string;
  /** Whether it is a derivation. */
  readonly isHypothesis: boolean;
}

export interface Description {
  readonly context: readonly Typing[];
  readonly inputs: readonly Input[];
  /** Of the recursion constants that the refuter has made up for them. */
  readonly definitions: readonly string[];
  /** What the claim says that there is. */
  readonly conclusion: readonly Typing[];
}

export function describe(claim: Claim, { context, inputs }: Candidate, facts: Facts): Description {
  const { signature } = facts;
  const { sorts } = claim;
  const stated = sorts?.argumentNames ?? facts.argumentNames.get(claim.family);
  const { binders } = expandedType(claim.family);
  const named = binders.map((binder, position) => ({ ...binder, name: stated?.[position] ?? binder.name }));
  const statement = new Printer(signature, { slots: named });
  const outputPositions = [...inputs.keys()].filter((at) => !inputs[at]);
  const outputNames = outputPositions.map((at) => statement.slotName(at));
  const outputs = conclusionOf(claim, inputs).map((output, slot) => ({ ...output, name: outputNames[slot] }));
  const printer = new Printer(signature, { slots: outputs });
  const typing = (name: string, type: Term, sort: string | undefined): Typing[] =>
    sorts?.isEvidence(type) ? [] : [{ name, type: printer.term(type), ...(sort !== undefined && { sort }) }];
  const describeInput = (input: Candidate['inputs'][number], position: number): Input[] => {
    if (!input) return [];
    const type = instantiate(binders[position].type, inputs);
    const [name, isHypothesis] = [
      statement.slotName(position),
      binders[position].unused && targetOf(type).args.length > 0,
    ];
    printer.reserve(name);
    const typings = typing(name, type, sorts?.ofArgument(position, type, printer));
    return typings.map((one) => ({ ...one, value: printer.term(input), isHypothesis }));
  };
  const terms = [...inputs.flatMap((input) => input ?? []), ...context.flatMap(({ someValues }) => someValues)];
  return {
    definitions: inventedIn(terms).map((constant) => Printer.declaration(signature, constant)),
    context: context.flatMap((instance) =>
      instance.entries.flatMap((entry) =>
        typing(entry.name, closeType(entry), sorts?.ofParameter(entry, instance, printer)),
      ),
    ),
    inputs: inputs.flatMap(describeInput),
    conclusion: outputs.flatMap(({ type }, slot) =>
      typing(printer.slotName(slot), type, sorts?.ofArgument(outputPositions[slot], type, printer)),
    ),
  };
}
