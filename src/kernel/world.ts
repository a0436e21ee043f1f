// Worlds, read up to the hypotheses that cannot matter to a family.
import { step } from './failure.js';
import { match } from './match.js';
import type { Signature } from './signature.js';
import {
  type Block,
  BlockVariable,
  bound,
  entry,
  familyOf,
  freshParameter,
  freshVariable,
  instantiate,
  type Term,
  variableOf,
  variablesIn,
} from './term.js';
import { tentatively } from './unify.js';

/** What remains of a block for one family, as positions in the block's `types`. */
export interface RestrictedBlock {
  readonly index: number;
  readonly block: Block;
  readonly some: readonly number[];
  readonly entries: readonly number[];
}

/** Keeps the entries that are subordinate to `family`, and the some-variables that their types need. */
export function restrict(signature: Signature, index: number, family: number): RestrictedBlock {
  const block = signature.blocks[index];
  const values = block.types.map(() => freshVariable());
  const needed = variablesIn([]);
  const [some, entries]: number[][] = [[], []];
  for (let position = values.length - 1; position >= 0; position--) {
    const [type, isSome] = [block.types[position], position < block.someCount];
    if (isSome ? !needed.has(variableOf(values[position])) : !signature.subordinate(familyOf(type), family)) continue;
    (isSome ? some : entries).push(position);
    for (const variable of variablesIn([instantiate(type, values, position)])) needed.add(variable);
  }
  return { index, block, some: some.reverse(), entries: entries.reverse() };
}

/** A new instance: a variable for each some-variable, then the parameters of `owner`. */
export function freshInstance({ block, some }: RestrictedBlock): { owner: BlockVariable; values: Term[] } {
  const values = Array.from({ length: block.someCount }, () => freshVariable());
  const someValues = some.map((position) => values[position]);
  const owner = new BlockVariable(block, someValues);
  while (values.length < block.types.length) values.push(entry(owner, values.length));
  return { owner, values };
}

/** The types of the entries that remain, each in the context of those before it. */
function entryTypes({ block, entries }: RestrictedBlock, values: readonly Term[]): Term[] {
  return entries.map((position, count) => {
    step(values.length);
    const scope = values.slice();
    for (let at = 0; at < count; at++) scope[entries[at]] = bound(count - 1 - at);
    return instantiate(block.types[position], scope, position);
  });
}

/** The instance whose entries have the types `hypotheses`, if there is one. These are bound variables to the
 *  matcher, so no some-value can mention them. */
export function matchBlock(restricted: RestrictedBlock, hypotheses: readonly Term[]): BlockVariable | undefined {
  const { owner, values } = freshInstance(restricted);
  return match(entryTypes(restricted, values), hypotheses, variablesIn(owner.someValues)) ? owner : undefined;
}

/** The contexts whose hypotheses subordinate to `family` are a sequence of instances of `blocks`. */
export class World {
  readonly blocks: readonly RestrictedBlock[];
  /** The blocks whose every instance is known to fit. */
  private readonly fitting: Set<number>;

  constructor(
    private readonly signature: Signature,
    readonly family: number,
    indices: readonly number[],
  ) {
    this.fitting = new Set(indices);
    this.blocks = [...this.fitting]
      .map((index) => restrict(signature, index, family))
      .filter(({ entries }) => entries.length > 0);
  }

  /** Whether every context of `outer` is one of this world. The family must be subordinate to that of `outer`. */
  includes(outer: World): boolean {
    step(outer.blocks.length);
    return outer.blocks.every(({ index }) => this.fitting.has(index) || this.admitsBlock(index));
  }

  /** Whether the telescope `hypotheses`, all subordinate to the family, is a sequence of instances of the blocks. */
  admits(hypotheses: readonly Term[]): boolean {
    const parameters = hypotheses.map(freshParameter);
    const reached = new Set([0]);
    for (const start of reached) {
      if (start === hypotheses.length) return true;
      for (const block of this.blocks) {
        step();
        const end = start + block.entries.length;
        if (end > hypotheses.length || reached.has(end)) continue;
        const next = hypotheses.slice(start, end).map((type, depth) => instantiate(type, parameters, start, depth));
        if (tentatively(() => matchBlock(block, next))) reached.add(end);
      }
    }
    return false;
  }

  private admitsBlock(index: number): boolean {
    const restricted = restrict(this.signature, index, this.family);
    if (this.admits(entryTypes(restricted, freshInstance(restricted).values))) this.fitting.add(index);
    return this.fitting.has(index);
  }
}
