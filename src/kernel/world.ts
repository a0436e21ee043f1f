// Worlds, read up to the hypotheses that cannot matter to a family.
import { step } from './failure.js';
import { matchInRounds } from './match.js';
import type { Signature } from './signature.js';
import { type Block, BlockVariable, bound, constant, entry, familyOf, freshParameter, freshVariable } from './term.js';
import { instantiate, lambdas, Tag, telescope, type Term, TYPE, variableOf, variablesIn } from './term.js';
import { assign, tentatively } from './unify.js';

/** What remains of a block for one family, as positions in the block's `types`. */
export interface RestrictedBlock {
  readonly index: number;
  readonly block: Block;
  readonly some: readonly number[];
  readonly entries: readonly number[];
  /** For each some-variable of the whole block, whether its family is well founded. */
  readonly wellFounded: readonly boolean[];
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
  const wellFounded = block.types.slice(0, block.someCount).map((type) => signature.isWellFounded(familyOf(type)));
  return { index, block, some: some.reverse(), entries: entries.reverse(), wellFounded };
}

/** A new instance: a variable for each some-variable, then the parameters of `owner`. */
export function freshInstance({ block, some, wellFounded }: RestrictedBlock): { owner: BlockVariable; values: Term[] } {
  const values = wellFounded.map((isWellFounded) => freshVariable([], isWellFounded));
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

/** A term of `type` that needs no family with indices. `sought` are the families that this search is part of. */
function plainTerm(signature: Signature, type: Term, scope: Term[] = [], sought: number[] = []): Term | undefined {
  step(1 + scope.length + sought.length);
  if (type.tag === Tag.Pi) {
    const body = plainTerm(signature, type.args[1], [type.args[0], ...scope], sought);
    return body && lambdas(1, body);
  }
  if (type.args.length > 0) return undefined;
  const local = scope.findIndex((other) => other.tag !== Tag.Pi && familyOf(other) === familyOf(type));
  if (local >= 0) return bound(local);
  for (const { index, type: own } of sought.includes(familyOf(type)) ? [] : signature.constructorsOf(familyOf(type))) {
    const args = telescope(own).domains.map((part) => plainTerm(signature, part, scope, [...sought, familyOf(type)]));
    if (args.every((arg) => arg !== undefined)) return constant(index, args);
  }
  return undefined;
}

/** The instance whose entries have the types `hypotheses`, if there is one. These are bound variables to the
 *  matcher, so no some-value can mention them. */
export function matchBlock(
  signature: Signature,
  restricted: RestrictedBlock,
  hypotheses: readonly Term[],
): BlockVariable | undefined {
  const { owner, values } = freshInstance(restricted);
  if (!matchInRounds(entryTypes(restricted, values), hypotheses, variablesIn(owner.someValues))) return undefined;
  for (const position of restricted.some.filter((at) => !variableOf(values[at]).value)) {
    const value = plainTerm(signature, restricted.block.types[position]);
    if (!value) return undefined;
    assign(variableOf(values[position]), value);
  }
  return owner;
}

/** Runs `work` with parameters for the variables of `types`, so that matching looks into their arguments.
 *  The types must have been checked as they stand: unification can leave an ill-typed argument that is ignored. */
export function rigidly<Result>(types: readonly Term[], work: () => Result): Result {
  return tentatively(() => {
    for (const variable of variablesIn(types)) assign(variable, freshParameter(TYPE));
    return work();
  });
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
        if (tentatively(() => matchBlock(this.signature, block, next))) reached.add(end);
      }
    }
    return false;
  }

  private admitsBlock(index: number): boolean {
    const restricted = restrict(this.signature, index, this.family);
    const types = entryTypes(restricted, freshInstance(restricted).values);
    if (rigidly(types, () => this.admits(types))) this.fitting.add(index);
    return this.fitting.has(index);
  }
}
