/** A candidate as text, under the names that the claim gives its arguments. */
import { expandedType } from '../../language/lf/expansion.js';
import { Printer } from '../../language/lf/printer.js';
import { closeType } from '../../language/lf/scheme.js';
import { instantiate } from '../../language/lf/substitution.js';
import { targetOf } from '../../language/lf/term.js';
import type { Facts } from '../../totality/facts.js';
import { type Candidate, type Claim, conclusionOf } from './claim.js';

export interface Typing {
  readonly name: string;
  readonly type: string;
}

export interface Input extends Typing {
  readonly value: string;
  /** Whether it is a derivation. */
  readonly isHypothesis: boolean;
}

export interface Description {
  readonly context: readonly Typing[];
  readonly inputs: readonly Input[];
  /** What the claim says that there is. */
  readonly conclusion: readonly Typing[];
}

export function describe(claim: Claim, { context, inputs }: Candidate, facts: Facts): Description {
  const { signature } = facts;
  const stated = facts.argumentNames.get(claim.family);
  const { binders } = expandedType(claim.family);
  const named = binders.map((binder, position) => ({ ...binder, name: stated?.[position] ?? binder.name }));
  const statement = new Printer(signature, { slots: named });
  const outputNames = [...inputs.keys()].filter((at) => !inputs[at]).map((at) => statement.slotName(at));
  const outputs = conclusionOf(claim, inputs).map((output, slot) => ({ ...output, name: outputNames[slot] }));
  const printer = new Printer(signature, { slots: outputs });
  const describeInput = (input: Candidate['inputs'][number], position: number): Input[] => {
    if (!input) return [];
    const type = instantiate(binders[position].type, inputs);
    const [name, isHypothesis] = [
      statement.slotName(position),
      binders[position].unused && targetOf(type).args.length > 0,
    ];
    printer.reserve(name);
    return [{ name, type: printer.term(type), value: printer.term(input), isHypothesis }];
  };
  return {
    context: context.flatMap(({ entries }) =>
      entries.map((entry) => ({ name: entry.name, type: printer.term(closeType(entry)) })),
    ),
    inputs: inputs.flatMap(describeInput),
    conclusion: outputs.map(({ type }, slot) => ({ name: printer.slotName(slot), type: printer.term(type) })),
  };
}
