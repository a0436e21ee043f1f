/** The contexts that an induction needs in order to go under binders, as blocks and as source text. */
import type { World } from '../../totality/evidence.js';
import { isDeclaredBlock } from '../../totality/provenance.js';
import { isInstance } from '../../totality/worlds/fit.js';
import type { Block, Constant } from '../../language/lf/constant.js';
import { Context } from '../../language/lf/context.js';
import { expandedType } from '../../language/lf/expansion.js';
import { Instance } from '../../language/lf/instance.js';
import { Names } from '../../language/lf/names.js';
import { Printer } from '../../language/lf/printer.js';
import type { Signature } from '../../language/lf/signature.js';
import { closedTermOf } from '../../language/lf/meta.js';
import type { Subordination } from '../../language/lf/subordination.js';
import { bodyOf, familyOf, Tag, type Term } from '../../language/lf/term.js';
import { metasOf, normalise } from '../../language/lf/traversal.js';
import { Unifier } from '../../language/lf/unifier.js';
import type { Claim } from './claim.js';
import type { Goal } from './goal.js';
import { positionsOf } from './induction.js';
import { bind, headVariable, openPis, termsOf, Variable, variablesFor, variablesIn } from './variable.js';
import { arrange } from './worlds.js';

/** The block with these entries. Undefined if the type of one of its variables would mention an entry. */
function blockOf(entries: readonly Variable[]): Block | undefined {
  const some = variablesIn(termsOf(entries)).filter((variable) => !entries.includes(variable));
  if (variablesIn(termsOf(some)).some((variable) => entries.includes(variable))) return undefined;
  return { name: 'context', binders: bind([...some, ...entries]).binders, some: some.length, span: undefined };
}

function isInstanceOf(special: Block, general: Block): boolean {
  const [own, other] = [special, general].map(({ binders, some }) => ({
    binders,
    slots: [...binders.keys()].slice(some),
  }));
  return own.slots.length === other.slots.length && isInstance(own, other);
}

/** Of blocks that are instances of each other, the first stays. */
function mostGeneral(blocks: readonly Block[]): Block[] {
  return blocks.reduce<Block[]>(
    (kept, block) =>
      kept.some((other) => isInstanceOf(block, other))
        ? kept
        : [...kept.filter((other) => !isInstanceOf(other, block)), block],
    [],
  );
}

/** The hypotheses that a term of one of `families` can bind on the way to a subterm of one of them. */
function boundWithin(families: readonly Constant[], subordination: Subordination): Block[] {
  const blocks: Block[] = [];
  const reached = new Set(families);
  const visitArgument = ({ type, family }: Variable): void => {
    if (!families.some((wanted) => subordination.isSubordinate(wanted, family))) return;
    reached.add(family);
    const { locals } = openPis(type);
    if (locals.length > 0) blocks.push(blockOf(locals)!);
    // A hypothesis is one more head, with arguments of its own.
    for (const local of locals) openPis(local.type).locals.forEach(visitArgument);
  };
  for (const family of reached)
    for (const constructor of family.constructors)
      variablesFor(expandedType(constructor).binders).forEach(visitArgument);
  return mostGeneral(blocks);
}

/**
 * The case in which the induction argument is an entry of a block. Another argument of the theorem is then about
 * that parameter, and so is a hypothesis too, if the rules of its family make such hypotheses. This adds those.
 */
class ParameterCase {
  private readonly unifier = new Unifier();
  private readonly statement: Instance;
  private entries: readonly Variable[];

  constructor(
    private readonly block: Block,
    theorem: Constant,
    private readonly subordination: Subordination,
  ) {
    this.entries = variablesFor(block.binders).slice(block.some);
    this.statement = new Instance(expandedType(theorem).binders, Context.EMPTY);
  }

  completed(position: number): Block {
    const { statement, subordination } = this;
    if (!this.entries.some((entry) => this.identify(statement, position, entry))) return this.block;
    for (const [other, { type }] of statement.binders.entries()) {
      const family = familyOf(type);
      if (type.tag === Tag.Pi || type.args.length === 0 || this.entries.some((entry) => entry.family === family))
        continue;
      boundWithin([family], subordination).some((block) =>
        this.attempt(() => this.join(block, statement.typeAt(other))),
      );
    }
    return blockOf(this.entries)!;
  }

  private attempt(work: () => boolean): boolean {
    const [mark, entries] = [this.unifier.mark(), this.entries];
    if (work() && !this.unifier.hasConstraints) return true;
    this.unifier.undo(mark);
    this.entries = entries;
    return false;
  }

  private identify(instance: Instance, slot: number, { type, term, family }: Variable): boolean {
    const { unifier } = this;
    const wanted = instance.binders[slot].type;
    if (type.tag === Tag.Pi || wanted.tag === Tag.Pi || familyOf(wanted) !== family) return false;
    return this.attempt(() => unifier.unify(instance.typeAt(slot), type) && unifier.unify(instance.at(slot), term));
  }

  /** Adds the entries of an instance of `block` that has a hypothesis of the atomic type `wanted`. */
  private join({ binders, some }: Block, wanted: Term): boolean {
    const instance = new Instance(binders, Context.EMPTY);
    const known = this.entries;
    const slots = [...binders.keys()].slice(some);
    const main = slots.find((slot) => binders[slot].type.head === wanted.head);
    if (main === undefined || !this.unifier.unify(instance.typeAt(main), wanted)) return false;
    const ofBlock = variablesIn(termsOf(known));
    if (!variablesIn([normalise(wanted)]).some((variable) => ofBlock.includes(variable))) return false;
    for (const slot of slots) {
      const value = normalise(instance.at(slot));
      const isAboutEntry = variablesIn([normalise(instance.typeAt(slot))]).some((other) => known.includes(other));
      if (bodyOf(value).tag !== Tag.Meta) {
        if (!this.entries.includes(headVariable(value)!)) return false;
      } else if (!isAboutEntry || !known.some((entry) => this.identify(instance, slot, entry))) {
        const entry = new Variable(binders[slot].name, this.generalised(instance.typeAt(slot)));
        if (!this.unifier.unify(value, entry.term)) return false;
        this.entries = [...this.entries, entry];
      }
    }
    return blockOf(this.entries) !== undefined;
  }

  /** `type` with a new variable for each unknown. */
  private generalised(type: Term): Term {
    for (const meta of metasOf([type], true)) {
      const variable = new Variable(meta.name, normalise(meta.context.quantify(meta.type)));
      this.unifier.unify(closedTermOf(meta), variable.term);
    }
    return normalise(type);
  }
}

/** The families of the arguments that the orders of `claims` measure. */
function inductionFamilies(claims: readonly Claim[]): Constant[] {
  const measured = ({ family, order }: Claim): Constant[] =>
    positionsOf(order).map((position) => familyOf(family.binders[position].type));
  return [...new Set(claims.flatMap(measured))];
}

/** Whether `goal` has a parameter, or a subterm under binders that the induction could go on to. */
export function meetsBinders({ theorem, variables, blocks }: Goal): boolean {
  const measured = inductionFamilies(theorem.group);
  return blocks.length > 0 || variables.some(({ type, family }) => type.tag === Tag.Pi && measured.includes(family));
}

/**
 * The most general blocks under which the mutual induction of `claims` meets a subterm. They are in no signature.
 * That the theorems hold in them is not promised.
 */
export function inductionBlocks(claims: readonly Claim[], subordination: Subordination): Block[] {
  const complete = (block: Block, { family, order }: Claim): Block =>
    positionsOf(order).reduce((longer, at) => new ParameterCase(longer, family, subordination).completed(at), block);
  const blocks = boundWithin(inductionFamilies(claims), subordination).map((block) => claims.reduce(complete, block));
  return mostGeneral(blocks).map((block, i) => ({ ...block, name: `${claims[0].family.name}/context${i + 1}` }));
}

/** Whether a call in `world` can have the entries of `block` among its hypotheses. */
function allows(world: World, block: Block): boolean {
  const entries = variablesFor(block.binders).slice(block.some);
  return arrange(entries, entries, world, (type) => new Variable(undefined, type).term) !== undefined;
}

/**
 * The world that the induction of `claims` needs: the blocks that they have, less those that a new one extends, and
 * then the new ones. Undefined if they lack none.
 */
export function neededWorld(claims: readonly Claim[], subordination: Subordination): World | undefined {
  const present = [...new Set(claims.flatMap(({ world }) => world))];
  const lacking = inductionBlocks(claims, subordination).filter((block) => !allows(present, block));
  return lacking.length === 0 ? undefined : [...present.filter((block) => !allows(lacking, block)), ...lacking];
}

/** `world` as a `%theorem` states it. */
export function forallGText(world: World, signature: Signature): string {
  return `forallG (${world.map((block) => Printer.block(signature, block, false, 'pi')).join(' | ')})`;
}

/** `world` as declarations: a `%block` for each that the source lacks, and the `%worlds` of `claims`. */
export function worldsText(world: World, claims: readonly Claim[], signature: Signature): string[] {
  const names = new Names(signature);
  const isWritten = (block: Block): boolean => block.span !== undefined && isDeclaredBlock(block);
  const labels = world.map((block) => (isWritten(block) ? block.name : names.universal(undefined, block.name)));
  const patterns = claims.map(
    ({ family }) => `(${family.name}${' _'.repeat(family.binders.length - family.implicit)})`,
  );
  return [
    ...world.flatMap((block, i) =>
      isWritten(block) ? [] : `%block ${labels[i]} : ${Printer.block(signature, block)}.`,
    ),
    `%worlds (${labels.join(' | ')}) ${patterns.join(' ')}.`,
  ];
}
