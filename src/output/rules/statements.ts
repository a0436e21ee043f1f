/** Theorems and their worlds as sentences. */
import type { Binder, Block, Constant } from '../../language/lf/constant.js';
import { positionsOf } from '../../reasoning/prover/induction.js';
import type { Mode, Order, Reduction, World } from '../../totality/evidence.js';
import type { Facts } from '../../totality/facts.js';
import { isOutput } from '../../totality/modes/specification.js';
import { Expressions, isIndexed, isProposition } from './expressions.js';
import { argumentNames } from './judgments.js';
import { type Expression, form, type Phrase } from './model.js';
import { enumerated, typings } from './phrases.js';
import type { Symbols } from './symbols.js';

export interface Claim {
  readonly family: Constant;
  readonly mode: Mode;
  readonly reductions: readonly Reduction[];
  /** Undefined if none is known, after an error. */
  readonly world: World | undefined;
}

const RELATIONS = { '<': 'smaller', '<=': 'nolarger', '=': 'same' } as const;

function orderOf(order: Order, expressions: Expressions): Expression {
  if (order.kind === 'argument') return expressions.variable(order.position);
  return form(order.kind, form('list', ...order.parts.map((part) => orderOf(part, expressions))));
}

function reductionOf({ smaller, relation, larger, upToInstances }: Reduction, expressions: Expressions): Phrase {
  const comparison = form(RELATIONS[relation], orderOf(smaller, expressions), orderOf(larger, expressions));
  return [' Moreover, ', comparison, ` in the subterm order${upToInstances ? ', up to instances' : ''}.`];
}

function worldSentence(world: World | undefined): Phrase {
  if (!world) return [];
  if (world.length === 0) return [' The context is empty.'];
  return [` The context is any sequence of blocks of ${world.length === 1 ? 'this form' : 'these forms'}:`];
}

function capitalised([first, ...rest]: Phrase): Phrase {
  return [typeof first === 'string' ? first[0].toUpperCase() + first.slice(1) : first, ...rest];
}

/** With `isProof`, the family's own derivation goes unmentioned: all that is claimed is in its arguments' types. */
export function claimText(claim: Claim, isProof: boolean, facts: Facts, symbols: Symbols): Phrase {
  const family = symbols.sorts?.standInFor(claim.family) ?? claim.family;
  const naming = { preferred: argumentNames(claim.family, facts) };
  const sentences = (symbols.sorts?.classOf(family) ?? [family.binders]).map((binders) =>
    sentenceOf({ ...claim, family }, binders, isProof, new Expressions(symbols, binders, naming)),
  );
  return [...sentences.flatMap((one, i) => (i === 0 ? one : [' ', ...one])), ...worldSentence(claim.world)];
}

function sentenceOf(claim: Claim, binders: readonly Binder[], isProof: boolean, expressions: Expressions): Phrase {
  const { family, mode, reductions } = claim;
  const compared = new Set(reductions.flatMap(({ smaller, larger }) => [smaller, larger].flatMap(positionsOf)));
  const showsDerivation = !isProof || !mode.some(isOutput);
  const isNamed = (slot: number): boolean => showsDerivation || !binders[slot].unused || compared.has(slot);
  const isFact = (slot: number): boolean => (isNamed(slot) ? isIndexed : isProposition)(binders[slot].type);
  const side = (wantsOutputs: boolean): [number[], Expression[]] => {
    const slots = [...binders.keys()].filter((slot) => isOutput(mode[slot]) === wantsOutputs);
    const fact = (slot: number): Expression =>
      isNamed(slot) ? expressions.typing(slot) : expressions.nested(binders[slot].type);
    return [slots.filter((slot) => !isFact(slot)), slots.filter(isFact).map(fact)];
  };
  const [universals, hypotheses] = side(false);
  const [existentials, conclusions] = side(true);
  if (showsDerivation) conclusions.push(expressions.generalInstance(family));

  const sentence: (string | Expression)[] = [];
  if (universals.length > 0) sentence.push('for all ', ...typings(universals, binders, expressions), ', ');
  if (hypotheses.length > 0) sentence.push('if ', ...enumerated(hypotheses), ', then ');
  if (existentials.length > 0) {
    sentence.push(existentials.length > 1 ? 'there are ' : 'there is ', ...typings(existentials, binders, expressions));
    if (conclusions.length > 0) sentence.push(' such that ');
  }
  return [
    ...capitalised([...sentence, ...enumerated(conclusions), '.']),
    ...reductions.flatMap((reduction) => reductionOf(reduction, expressions)),
  ];
}

/** Without the entries that the prover added. */
export function blockText(block: Block, symbols: Symbols): Phrase {
  const { binders, some, written } = symbols.sorts?.block(block) ?? block;
  const expressions = new Expressions(symbols, binders, { firstParameter: some });
  const slots = [...binders.keys()];
  const entries = slots.slice(some, written).map((slot) => expressions.typing(slot));
  const variables = some > 0 ? [', for some ', ...typings(slots.slice(0, some), binders, expressions)] : [];
  return [form('group', form('list', ...entries)), ...variables];
}
