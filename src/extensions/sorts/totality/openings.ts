/** The inputs that a sub-proof starts from: variables for what a goal has, and at most one block. */
import type { Block } from '../../../language/lf/constant.js';
import { equal } from '../../../language/lf/equality.js';
import type { BlockVariable, Meta } from '../../../language/lf/meta.js';
import { apply, instantiate } from '../../../language/lf/substitution.js';
import { bodyOf, Has, isIdentity, Tag, type Term, withArgs } from '../../../language/lf/term.js';
import { normalise } from '../../../language/lf/traversal.js';
import type { Clause } from '../../../totality/clause.js';
import type { TotalityTheorem } from '../../../totality/evidence.js';
import { newVariable, termsOf, type Variable, VariableInstance, variablesFor } from '../translation/variables.js';

export interface Opening {
  readonly block: Block | undefined;
  /** Those of the block come first. */
  readonly variables: readonly Variable[];
  /** By position; undefined for an output. */
  readonly inputs: readonly (Term | undefined)[];
}

export function blockValues({ block, variables }: Opening): Term[] {
  return termsOf(variables.slice(0, block?.binders.length ?? 0));
}

/**
 * The inputs among `args`, as they are in the goal. The parameters of any block variable but `own` become variables.
 * A sub-proof holds of every instance of its block, so the some-values of `own` give way to its some-variables.
 */
export function caseOpening({ mode }: TotalityTheorem, args: readonly Term[], own?: BlockVariable): Opening {
  const variables = own ? variablesFor(own.block.binders) : [];
  const someValues = own?.someValues.map(normalise) ?? [];
  const copies = new Map<Meta, Term>();
  const entries = new Map<BlockVariable, Term[]>(
    own && [[own.representative, termsOf(variables.slice(own.block.some))]],
  );
  for (const [slot, value] of someValues.entries()) {
    const body = bodyOf(value);
    if (body.tag === Tag.Meta && isIdentity(body.args) && body.args.length === variables[slot].meta.context.length)
      if (!copies.has(body.head)) copies.set(body.head, variables[slot].term);
  }

  const add = (name: string | undefined, type: Term): Term => {
    const variable = newVariable(name, copy(normalise(type)));
    variables.push(variable);
    return variable.term;
  };
  const copy = (term: Term): Term => {
    const some = term.loose === 0 ? someValues.findIndex((value) => equal(value, term)) : -1;
    if (some >= 0) return variables[some].term;
    if (!own && (term.flags & Has.Meta) === 0) return term;
    const parts = term.args.map(copy);
    if (term.tag === Tag.Meta) {
      const { head } = term;
      if (!copies.has(head)) copies.set(head, add(head.name, head.context.quantify(head.type)));
      return apply(copies.get(head)!, parts);
    }
    if (term.tag !== Tag.Entry) return withArgs(term, parts);
    const owner = term.head.representative;
    const copied = entries.get(owner) ?? entries.set(owner, []).get(owner)!;
    copied[term.index] ??= add(owner.block.binders[owner.block.some + term.index].name, owner.entryType(term.index));
    return apply(copied[term.index], parts);
  };
  const inputs = args.map((arg, position) => (mode[position] === '+' ? copy(normalise(arg)) : undefined));
  return { block: own?.block, variables, inputs };
}

/** The inputs as `clause` writes them, with a variable for each piece of their evidence. */
export function clauseOpening({ family, mode }: TotalityTheorem, { origin, binders, head }: Clause): Opening {
  const block = origin.kind === 'block' ? origin.block : undefined;
  const variables = block ? variablesFor(block.binders) : [];
  const instance = new VariableInstance(binders, variables, termsOf(variables));
  const inputs: (Term | undefined)[] = [];
  for (const [position, { type }] of family.binders.entries()) {
    if (mode[position] !== '+') inputs.push(undefined);
    else if (position < head.args.length - 1) inputs.push(instance.apply(head.args[position]));
    else {
      variables.push(newVariable(undefined, instantiate(type, inputs)));
      inputs.push(variables.at(-1)!.term);
    }
  }
  return { block, variables, inputs };
}
