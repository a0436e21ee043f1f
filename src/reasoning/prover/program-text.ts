/** A proof as Twelf source. */
import { lastPart } from '../../language/lf/scope.js';
import type { Order, Reduction, World } from '../../totality/evidence.js';
import { type ClauseStyle, printClause, type Reading } from '../../language/elaborate/clause-text.js';
import type { Block, Constant } from '../../language/lf/constant.js';
import { Names } from '../../language/lf/names.js';
import { Printer } from '../../language/lf/printer.js';
import { BlockLabel, type Signature } from '../../language/lf/signature.js';
import { familyOf } from '../../language/lf/term.js';
import type { AuxiliaryStatement } from './auxiliary.js';
import type { Claim } from './claim.js';
import { positionsOf } from './induction.js';
import type { Program } from './program.js';

function statementOf({ family, mode, bundle }: AuxiliaryStatement, signature: Signature): string[] {
  const modes = family.binders.map(({ name }, position) => ` ${mode[position]}${name}`).slice(family.implicit);
  return [
    ...(bundle ? [Printer.declaration(signature, bundle), clauseText(bundle.constructors[0], signature)] : []),
    Printer.declaration(signature, family),
    `%mode ${family.name}${modes.join('')}.`,
  ];
}

function clauseText(clause: Constant, signature: Signature): string {
  const inStyle = (style: ClauseStyle): Reading => printClause(signature, lastPart(clause.name), clause, style);
  for (const style of ['terse', 'plain', 'quantified'] as const) {
    const { text, fidelity } = inStyle(style);
    if (fidelity === 'exact') return text;
  }
  return inStyle('plain').text;
}

export function callPattern(
  family: Constant,
  nameAt: (position: number) => string | undefined = () => undefined,
): string {
  const args = family.binders.map((_, position) => nameAt(position) ?? '_').slice(family.implicit);
  return `(${[family.name, ...args].join(' ')})`;
}

function worldsText(claims: readonly Claim[]): string[] {
  const labels = (world: World): string => world.map(({ name }) => name).join(' | ');
  return [...new Set(claims.map(({ world }) => labels(world)))].map((world) => {
    const patterns = claims.filter((claim) => labels(claim.world) === world).map(({ family }) => callPattern(family));
    return `%worlds (${world}) ${patterns.join(' ')}.`;
  });
}

export function totalText(claims: readonly Claim[], signature: Signature): string {
  const names = new Names(signature);
  const named = claims.map(({ family, order }) => {
    const nameOf = (position: number): string =>
      names.existential(familyOf(family.binders[position].type), family.binders[position].name);
    return new Map(positionsOf(order).map((position) => [position, nameOf(position)]));
  });
  const orderText = (orders: readonly Order[]): string => {
    const [first] = orders;
    if (first.kind === 'argument') {
      const args = orders.map((order, i) => named[i].get(positionsOf(order)[0]));
      return args.length > 1 ? `(${args.join(' ')})` : `${args[0]}`;
    }
    const parts = first.parts.map((_, i) => orderText(orders.map((order) => (order as typeof first).parts[i])));
    return first.kind === 'lexicographic' ? `{${parts.join(' ')}}` : `[${parts.join(' ')}]`;
  };
  const patterns = claims.map(({ family }, i) => callPattern(family, (position) => named[i].get(position)));
  return `%total ${orderText(claims.map(({ order }) => order))} ${patterns.join(' ')}.`;
}

function reducesText(family: Constant, { smaller, relation, larger }: Reduction): string {
  const nameAt = (position: number): string | undefined => family.binders[position].name;
  const orderText = (order: Order): string => {
    if (order.kind === 'argument') return nameAt(order.position)!;
    const parts = order.parts.map(orderText).join(' ');
    return order.kind === 'lexicographic' ? `{${parts}}` : `[${parts}]`;
  };
  const named = [smaller, larger].flatMap(positionsOf);
  const pattern = callPattern(family, (position) => (named.includes(position) ? nameAt(position) : undefined));
  return `%reduces ${orderText(smaller)} ${relation} ${orderText(larger)} ${pattern}.`;
}

/**
 * All of `program` but the theorems' `%total`, and the `%worlds` of those that are `placed` by the source.
 * Assumes that it is the last thing in the signature.
 */
export function programText(
  { auxiliaries, companions, blocks, clauses, groups }: Program,
  placed: readonly Constant[],
  signature: Signature,
): string {
  const isUndeclared = (block: Block): boolean => {
    const label = signature.lookUp(block.name);
    return !(label instanceof BlockLabel && label.blocks.includes(block));
  };
  const lacksWorlds = ({ family }: Claim): boolean =>
    !placed.includes(companions.find((companion) => companion.family === family)?.theorem ?? family);
  const mentioned = groups.flat().flatMap((claim) => (lacksWorlds(claim) ? claim.world : []));
  const newBlocks = [...new Set([...mentioned.filter(isUndeclared), ...blocks])];
  const reductionsOf = ({ family }: Claim): string[] =>
    auxiliaries.find((other) => other.family === family)!.reductions.map((one) => reducesText(family, one));
  const proofs = groups.map((claims, i) => [
    ...claims
      .flatMap(({ family }) => clauses.filter((clause) => clause.family === family))
      .map((clause) => clauseText(clause, signature)),
    ...worldsText(claims.filter(lacksWorlds)),
    ...(i < groups.length - 1 ? [...claims.flatMap(reductionsOf), totalText(claims, signature)] : []),
  ]);
  return [
    ...auxiliaries.map((auxiliary) => statementOf(auxiliary, signature)),
    newBlocks.map((block) => `%block ${block.name} : ${Printer.block(signature, block)}.`),
    ...proofs,
  ]
    .filter((paragraph) => paragraph.length > 0)
    .map((paragraph) => paragraph.join('\n'))
    .join('\n\n');
}
