// The theorems of a certificate, each checked to be a meaningful claim.
import { objectionTo } from './assumption.js';
import { demand, lookUp, step } from './failure.js';
import type { Theorem } from './format.js';
import { positionsOf } from './order.js';
import type { Signature } from './signature.js';
import { freshVariable, instantiate, telescope, type Term, variablesIn } from './term.js';
import { World } from './world.js';

/** The arguments that have one of `wanted` as their mode. */
export function select<Item>(args: readonly Item[], modes: string, wanted: string): Item[] {
  step(args.length);
  return args.filter((_, position) => wanted.includes(modes[position]));
}

export interface Statement extends Omit<Theorem, 'world'> {
  readonly index: number;
  readonly group: number;
  /** The types of the family's arguments. */
  readonly domains: readonly Term[];
  readonly world: World;
  readonly blocks: readonly number[];
  /** Of an assumption: why no proof may use it. */
  readonly objection: string | undefined;
}

export function stateTheorem(signature: Signature, theorem: Theorem, index: number, group: number): Statement {
  const { claim, family, modes, world: blocks, reductions, proof } = theorem;
  demand(signature.isFamily(family), 'a theorem must be about a family');
  const { domains } = telescope(signature.types[family]);
  const allowed = claim === 'total' ? /^[+-]*$/ : /^[+1-]*$/;
  demand(allowed.test(modes) && modes.length === domains.length, 'each argument must have one mode');
  demand(inputsAreIndependent(domains, modes), 'the type of an input mentions an output');
  demand(claim === 'total' || reductions.length === 0, 'a uniqueness theorem has no reductions');
  for (const position of reductions.flatMap(({ left, right }) => [left, right]).flatMap(positionsOf)) {
    lookUp(domains, position, 'argument');
  }
  if (proof.by === 'cases') {
    const onInputs = positionsOf(proof.measure).every((position) => modes[position] === '+');
    demand(onInputs, 'the measure must consist of inputs');
  }
  for (const block of blocks) lookUp(signature.blocks, block, 'block');
  const world = new World(signature, family, blocks);
  const objection = proof.by === 'assumption' ? objectionTo(signature, theorem, world) : undefined;
  return { claim, family, modes, reductions, proof, index, group, domains, world, blocks, objection };
}

function inputsAreIndependent(domains: readonly Term[], modes: string): boolean {
  const args = domains.map(() => freshVariable());
  const types = domains.map((domain, position) => instantiate(domain, args, position));
  const mentioned = variablesIn(select(types, modes, '+'));
  return [...variablesIn(select(args, modes, '-1'))].every((output) => !mentioned.has(output));
}
