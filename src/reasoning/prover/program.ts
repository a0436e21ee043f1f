/** From the cases of a proof to ordinary clauses and blocks, which it adds to the signature. It checks nothing. */
import type { Clause } from '../../totality/clause.js';
import { withNames } from '../../totality/coverage/case-text.js';
import type { SplitPlan } from '../../totality/coverage/plan.js';
import { ClauseNames } from '../../totality/coverage/skeleton.js';
import type { Order, TotalityTheorem, World } from '../../totality/evidence.js';
import type { Facts } from '../../totality/facts.js';
import type { Span } from '../../language/diagnostics/source.js';
import { isVariant } from '../../language/elaborate/clause-text.js';
import { type Block, Constant } from '../../language/lf/constant.js';
import { Names } from '../../language/lf/names.js';
import { constantRoot, familyOf, pi, type Term } from '../../language/lf/term.js';
import { type Auxiliary, type AuxiliaryStatement, declareAuxiliary, movedOrder } from './auxiliary.js';
import { inhabitIn } from './calls.js';
import { type Claim, NO_INDUCTION } from './claim.js';
import { type Call, type Goal, isRecursive, type Leaf, type Parameters, withOpenOutputs } from './goal.js';
import { positionsOf } from './induction.js';
import type { Library } from './lemmas.js';
import type { Attempt } from './prove.js';
import { SplitRecord } from './split-plan.js';
import { bind, openPis, quantify, variablesIn } from './variable.js';
import { clauseScheme, generalInstance } from './vetting.js';
import { arrange, extendBlock } from './worlds.js';

/** An auxiliary lemma that uses the induction hypothesis, and so is proved together with its `theorem`. */
export interface Companion extends Pick<Auxiliary, 'family' | 'positionOf'> {
  readonly theorem: Constant;
}

export interface Program {
  /** Each after those that it calls. */
  readonly auxiliaries: readonly AuxiliaryStatement[];
  readonly companions: readonly Companion[];
  /** All that are new. */
  readonly blocks: readonly Block[];
  /** The new form of each block of the theorems that got more entries. */
  readonly extended: ReadonlyMap<Block, Block>;
  readonly clauses: readonly Constant[];
  /** What to check, in order. The last group has the theorems, and the auxiliaries that use the induction hypothesis. */
  readonly groups: readonly (readonly Claim[])[];
  /** How the search split the inputs of each family. */
  readonly plans: ReadonlyMap<Constant, SplitPlan>;
}

interface Draft {
  readonly goal: Goal;
  readonly head: Term;
  /** The call of an auxiliary lemma, which follows those of the goal. */
  readonly last: readonly Term[];
  readonly block: Parameters | undefined;
}

class Assembly {
  private readonly drafts: Draft[] = [];
  private readonly auxiliaries: { auxiliary: Auxiliary; theorem: TotalityTheorem; recurses: boolean }[] = [];
  private readonly extended = new Map<Block, Block>();
  private readonly splits = new Map<Constant, SplitRecord>();

  constructor(
    private readonly group: readonly TotalityTheorem[],
    private readonly library: Library,
    private readonly facts: Facts,
    private readonly span: Span,
  ) {}

  assemble(leaves: readonly Leaf[]): Program {
    for (const { family, mode } of this.group) this.splits.set(family, new SplitRecord(mode));
    for (const leaf of leaves) {
      const { family } = leaf.goal.theorem;
      this.draft(leaf, family, ({ args }) => constantRoot(family, args));
    }
    this.extendBlocks();
    const clauses = this.declareClauses();
    const claim = (family: Constant, { world }: TotalityTheorem, order: Order): Claim => ({
      family,
      world: this.extend(world),
      order,
    });
    const plain = this.auxiliaries.filter(({ recurses }) => !recurses);
    const companions = this.auxiliaries.flatMap(({ auxiliary: { family, positionOf }, theorem, recurses }) =>
      recurses ? [{ family, positionOf, theorem: theorem.family }] : [],
    );
    // A call of an earlier family of the group need not be smaller.
    const mutual = this.group.flatMap((member) => [
      ...companions
        .filter(({ theorem }) => theorem === member.family)
        .map(({ family, positionOf }) => claim(family, member, movedOrder(member.order, positionOf))),
      claim(member.family, member, member.order),
    ]);
    return {
      auxiliaries: this.auxiliaries.map(({ auxiliary }) => auxiliary),
      companions,
      blocks: [...this.extended.values()],
      extended: this.extended,
      clauses,
      groups: [...plain.map(({ auxiliary, theorem }) => [claim(auxiliary.family, theorem, NO_INDUCTION)]), mutual],
      plans: this.plansFor(clauses),
    };
  }

  private plansFor(clauses: readonly Constant[]): Map<Constant, SplitPlan> {
    const { extended } = this;
    const isFor = ({ origin }: Clause): boolean =>
      origin.kind === 'block'
        ? [...extended].some(
            ([old, block]) => block === origin.block && block.some + origin.entry >= old.binders.length,
          )
        : origin.kind === 'constant' && clauses.includes(origin.constant);
    return new Map(
      [...this.splits].map(([family, record]) => [
        family,
        { mode: record.mode, splits: record.finish(extended), isFor },
      ]),
    );
  }

  /** `headOf` makes the head of a clause of `family`, for the leaf's goal or for one that was split on the way to it. */
  private draft(leaf: Leaf, family: Constant, headOf: (goal: Goal) => Term): void {
    const { goal } = leaf;
    this.splits.get(family)!.addLeaf(leaf, headOf);
    if (leaf.kind === 'filled') this.drafts.push({ goal, head: headOf(goal), last: [], block: leaf.block });
    if (leaf.kind !== 'factored') return;
    const auxiliary = declareAuxiliary(leaf, this.facts.signature, this.span);
    const splits = new SplitRecord(auxiliary.mode);
    this.splits.set(auxiliary.family, splits);
    if (auxiliary.bundle) splits.addLastArgument(auxiliary.family);
    const innerHeadOf = ({ args, given }: Goal): Term =>
      auxiliary.atom(args, (variable) => given![goal.variables.indexOf(variable)]);
    for (const inner of leaf.cases) this.draft(inner, auxiliary.family, innerHeadOf);
    this.auxiliaries.push({ auxiliary, theorem: goal.theorem, recurses: isRecursive(leaf.cases) });
    const { args } = withOpenOutputs(goal);
    this.drafts.push({
      goal,
      head: headOf({ ...goal, args }),
      last: [auxiliary.atom(args, ({ term }) => term)],
      block: leaf.block,
    });
  }

  private extendBlocks(): void {
    const { signature } = this.facts;
    const lemmas = new Set(this.drafts.flatMap(({ goal }) => goal.calls.map(({ theorem }) => theorem)));
    for (const block of new Set(this.group.flatMap(({ world }) => world))) {
      const inherited = [...lemmas].flatMap((lemma) => this.library.extensionOf(lemma).get(block) ?? []);
      const own = this.drafts.filter((draft) => draft.block?.block === block).map(entryFor);
      const longer = extendBlock(block, [...inherited, ...own]);
      if (longer === block) continue;
      const name = new Names(signature).universal(undefined, `${this.group[0].family.name}/block`);
      this.extended.set(block, { ...longer, name, span: this.span });
      signature.declareBlock(this.extended.get(block)!);
    }
  }

  private extend(world: World): World {
    return world.map((block) => this.extended.get(block) ?? block);
  }

  /** A recursive call under blocks has to assume their new entries too. */
  private premiseFor({ theorem, type }: Call, goal: Goal): Term {
    if (this.extended.size === 0 || !this.group.includes(theorem)) return type;
    const { locals, target } = openPis(type);
    return quantify(arrange(locals, locals, this.extend(theorem.world), inhabitIn(goal)) ?? locals, target);
  }

  /** A clause may be called `-`, as those before it are, unless that name has come to mean something but a clause. */
  private unshadowing(name: string, family: Constant): string {
    const { signature, modes } = this.facts;
    const meaning = signature.lookUp(name);
    const isSpare = !meaning || (meaning instanceof Constant && !meaning.isFamily && modes.has(meaning.family));
    return isSpare ? name : new Names(signature).universal(undefined, `${family.name}/case`);
  }

  private declareClauses(): Constant[] {
    const { signature } = this.facts;
    const names = new Map<Constant, ClauseNames>();
    const clauses: Constant[] = [];
    for (const { goal, head, last } of this.drafts.filter(({ block }) => !block)) {
      const family = familyOf(head);
      const premises = [...goal.calls.map((call) => this.premiseFor(call, goal)), ...last];
      const { binders: unnamed, target } = clauseScheme(head, premises);
      // Cases that differ only in which block a parameter is from get the same clause.
      if (clauses.some((earlier) => isVariant(earlier, { binders: unnamed, target }))) continue;
      const { binders } = withNames({ binders: unnamed, blocks: [], goal: target }, this.facts);
      const position = goal.given ? undefined : positionsOf(goal.theorem.order).at(0);
      if (!names.has(family)) names.set(family, new ClauseNames(family, signature, position));
      const name = this.unshadowing(names.get(family)!.for({ binders, blocks: [], goal: target }), family);
      const implicit = binders.length - premises.length;
      clauses.push(signature.declare({ name, binders, target, implicit, span: this.span }));
    }
    return clauses;
  }
}

/** The clause as a type over the slots of its block. */
function entryFor({ goal, head, last, block }: Draft): Term {
  const ofBlock = generalInstance(block!)!;
  const premises = [...goal.calls.map(({ type }) => type), ...last];
  const body = premises.reduce((rest, premise) => pi(undefined, premise, rest), head);
  const own = variablesIn([body]).filter((variable) => !ofBlock.includes(variable));
  return bind(ofBlock).close(quantify(own, body));
}

/** Assumes that the theorems' families are not frozen. */
export function declareProgram({ group, library, leaves, lookups }: Attempt, facts: Facts, span: Span): Program {
  const program = new Assembly(group, library, facts, span).assemble(leaves);
  return {
    ...program,
    auxiliaries: [...lookups, ...program.auxiliaries],
    blocks: [...lookups.map(({ block }) => block), ...program.blocks],
    groups: [...lookups.map((lookup) => [lookup]), ...program.groups],
  };
}
