/** Uniqueness: two derivations with the same inputs end in the same clause, whose premises then agree in turn. */
import { checkEach, Problem } from '../../language/diagnostics/problem.js';
import type { Constant } from '../../language/lf/constant.js';
import { Context } from '../../language/lf/context.js';
import { equal, equalAll } from '../../language/lf/equality.js';
import { expandedType } from '../../language/lf/expansion.js';
import type { GoalVariable } from '../../language/lf/meta.js';
import { Printer } from '../../language/lf/printer.js';
import { isWellFounded } from '../../language/lf/recursion.js';
import { constantRoot, type MetaRoot, pisOf, targetOf, type Term } from '../../language/lf/term.js';
import { type Clause, clauseOf, clausesOfBlock, type Premise } from '../clause.js';
import { type Case, NumberedInstance, Splitter } from '../coverage/splitting.js';
import type { Branch, CaseTree, Head, UniquenessTheorem, World } from '../evidence.js';
import type { Facts } from '../facts.js';
import { checkModesBy, type ModeLookup } from '../modes/check.js';
import { argumentsIn } from '../modes/specification.js';
import { circularEquationNotes, noInductionNotes } from '../well-foundedness.js';
import { clausesToCheck } from '../world-clauses.js';
import { longestFit, relevant, unsubsumedBlock } from '../worlds/fit.js';

/** Fills in the evidence of `group`, whose theorems `facts` already holds, for the recursive premises. */
export function checkUniqueness(group: readonly UniquenessTheorem[], facts: Facts): void {
  const families = group.map(({ family }) => family);
  const modesOf: ModeLookup = (family, span) =>
    facts
      .uniquenessOf(family, span)
      .map(({ mode }) => mode)
      .reverse();
  checkEach(clausesToCheck(families, facts), (clause) => checkModesBy(clause, facts, modesOf));
  facts.timings.measure('uniqueness', () =>
    checkEach(group, (theorem) => (theorem.cases = new Comparison(theorem, facts).prove())),
  );
}

/** The uniqueness theorems of `family` that hold in contexts of `world`, newest first, of a rank below `limit`. */
export function uniquenessIn(family: Constant, world: World, facts: Facts, limit = Infinity): UniquenessTheorem[] {
  const declared = (facts.uniqueness.get(family) ?? []).filter(({ rank }) => rank < limit).reverse();
  // Of two with one mode, the newer is enough.
  return declared
    .filter((theorem, i) => declared.findIndex(({ mode }) => mode.join() === theorem.mode.join()) === i)
    .flatMap((theorem) => holdingIn(theorem, world, facts) ?? []);
}

/** If its own world does not cover `world`, it is proved again with the further blocks. Undefined if they break it. */
function holdingIn(declared: UniquenessTheorem, world: World, facts: Facts): UniquenessTheorem | undefined {
  const { family } = declared;
  const extra = world.filter((block) => unsubsumedBlock([block], declared.world, family, facts.subordination));
  if (extra.length === 0) return declared;
  const tried = facts.widenings.get(declared) ?? [];
  const known = tried.find(
    (other) => other.extra.length === extra.length && other.extra.every((block, i) => block === extra[i]),
  );
  if (known) return known.theorem;
  const theorem = widen(declared, extra, facts);
  // A thawed family may get a clause that breaks it.
  if (facts.subordination.isFrozen(family))
    facts.journal.put(facts.widenings, declared, [...tried, { extra, theorem }]);
  return theorem;
}

function widen(declared: UniquenessTheorem, extra: World, facts: Facts): UniquenessTheorem | undefined {
  const group: UniquenessTheorem[] = [];
  for (const member of declared.group)
    group.push({
      ...member,
      world: [...new Set([...member.world, ...extra])],
      group,
      assumption: undefined,
      cases: undefined,
    });
  try {
    for (const theorem of group) theorem.cases = new Comparison(theorem, facts).prove();
  } catch (error) {
    if (error instanceof Problem && error.code.startsWith('unique/')) return undefined;
    throw error;
  }
  for (const theorem of group) facts.record(theorem);
  return group[declared.group.indexOf(declared)];
}

/** Derivations have no local context here, so no head is local. */
function clauseFor(head: Head): Clause {
  if (head.kind === 'local') throw new Error('a derivation at the top of a goal has no local head');
  return head.kind === 'constant' ? clauseOf(head.constant) : clausesOfBlock(head.block)[head.entry];
}

/** Two derivations of one family, with shared inputs. */
class Comparison {
  private readonly splitter: Splitter;
  private readonly first: GoalVariable;
  private readonly second: GoalVariable;

  constructor(
    private readonly theorem: UniquenessTheorem,
    private readonly facts: Facts,
  ) {
    const { family, mode, world } = theorem;
    const { binders } = expandedType(family);
    const arity = binders.length;
    const splitter = (this.splitter = new Splitter(world, facts.subordination, 2 * arity + 2));
    const firstArgs = new NumberedInstance(binders, Context.EMPTY, splitter, 0).all();
    const others = new NumberedInstance(binders, Context.EMPTY, splitter, arity);
    for (let i = 0; i < arity; i++) if (mode[i] === '+') others.values[i] = firstArgs[i];
    const derivation = (number: number, args: readonly Term[]): GoalVariable =>
      (splitter.variable(number, Context.EMPTY, constantRoot(family, args)) as MetaRoot).head.origin!;
    this.first = derivation(2 * arity, firstArgs);
    this.second = derivation(2 * arity + 1, others.all());
  }

  prove(): CaseTree {
    return this.split(this.first, undefined, (left) =>
      this.split(this.second, left, (right) => this.compare(left, right)),
    );
  }

  private split(variable: GoalVariable, other: Case | undefined, visit: (found: Case) => CaseTree): CaseTree {
    const branches: Branch[] = [];
    const undecided = (found: Case): never => {
      throw this.overlap(other ?? found, found);
    };
    const complete = this.splitter.forEachCase(
      variable,
      (found) => branches.push({ head: found.head, tree: visit(found) }) > 0,
      undecided,
    );
    if (!complete)
      throw new Problem(
        'unique/overlap',
        `the derivations of ${this.theorem.family.name} belong to a constraint domain, and cannot be compared`,
      );
    return { kind: 'split', variable: variable.number, family: this.theorem.family, branches };
  }

  private compare(left: Case, right: Case): CaseTree {
    const clause = clauseFor(left.head);
    const [older, newer] = this.splitter.blockVariables;
    if (clause !== clauseFor(right.head) || older?.representative !== newer?.representative)
      throw this.overlap(left, right);
    return this.equatePremises(clause, clause.premises, left, right);
  }

  private equatePremises(clause: Clause, premises: readonly Premise[], left: Case, right: Case): CaseTree {
    if (premises.length === 0) return this.conclude(clause);
    const [premise, ...rest] = premises;
    const { slot } = premise;
    const { unifier } = this.splitter;
    const types = [left, right].map(({ instance }) => instance!.typeAt(slot));
    const [leftLocals, rightLocals] = types.map((type) => pisOf(type).map(({ args }) => args[0]));
    for (const theorem of equalAll(leftLocals, rightLocals) ? this.lemmasFor(clause, premise) : []) {
      const [leftInputs, rightInputs] = types.map((type) => argumentsIn(targetOf(type), theorem.mode, '+'));
      const [leftOutputs, rightOutputs] = types.map((type) => argumentsIn(targetOf(type), theorem.mode, '-1'));
      if (!equalAll(leftInputs, rightInputs) || equalAll(leftOutputs, rightOutputs)) continue;
      const number = ({ firstArgument }: Case): number => firstArgument + slot - clause.own;
      const step = { kind: 'unique', theorem, left: number(left), right: number(right) } as const;
      const mark = unifier.mark();
      if (!unifier.equateAll(leftOutputs, rightOutputs) || !unifier.wake()) return { ...step, then: undefined };
      // Another lemma may then apply to the same premise.
      if (!unifier.hasConstraints) return { ...step, then: this.equatePremises(clause, premises, left, right) };
      unifier.undo(mark);
    }
    return this.equatePremises(clause, rest, left, right);
  }

  /** The theorems that hold of `premise`, in this world and under its hypotheses. Those of its own group need induction. */
  private lemmasFor(clause: Clause, premise: Premise): UniquenessTheorem[] {
    const { group, world, rank } = this.theorem;
    const { subordination } = this.facts;
    const callee = premise.goal.head;
    const locals = relevant(clause.openLocals(premise), clause.binders.length, callee, subordination);
    return [
      ...(isWellFounded(this.theorem.family) ? group.filter(({ family }) => family === callee) : []),
      ...uniquenessIn(callee, world, this.facts, rank),
    ].filter(
      (lemma) =>
        !unsubsumedBlock(world, lemma.world, callee, subordination) &&
        longestFit(locals, lemma.world, callee, subordination) === locals.slots.length,
    );
  }

  private conclude(clause: Clause): CaseTree {
    const { mode, family, group } = this.theorem;
    const position = mode.findLastIndex(
      (polarity, i) => polarity === '-1' && !equal(this.first.type.args[i], this.second.type.args[i]),
    );
    if (position < 0) return { kind: 'equal' };
    const isRecursive = clause.premises.some(({ goal }) => group.some((member) => member.family === goal.head));
    const output = clause.printer(this.facts.signature).term(clause.head.args[position]);
    throw new Problem(
      'unique/output',
      `the inputs of ${family.name} do not determine the output ${output} in ${clause.describe()}`,
      clause.headSpan,
      {
        notes: [
          'A -1 output must be built from the inputs, and from the -1 outputs of premises whose own inputs are determined.',
          ...noInductionNotes(isRecursive ? [family] : []),
        ],
      },
    );
  }

  private overlap(left: Case, right: Case): Problem {
    const [first, second] = [clauseFor(left.head), clauseFor(right.head)];
    const who =
      first === second ? `two instances of ${first.describe()}` : `${first.describe()} and ${second.describe()}`;
    const printer = new Printer(this.facts.signature);
    const related = [...new Set([first, second])].flatMap((clause) =>
      clause.span ? [{ message: clause.describe(), span: clause.span }] : [],
    );
    return new Problem('unique/overlap', `${who} may apply to the same inputs`, undefined, {
      notes: [
        `One concludes:       ${printer.term(this.first.type)}\nThe other concludes: ${printer.term(this.second.type)}`,
        ...circularEquationNotes(this.splitter.unifier),
      ],
      related,
    });
  }
}
