/** Output coverage: a premise accepts whatever its callee may return. */
import { mapped } from '../../language/lf/arrays.js';
import { Context } from '../../language/lf/context.js';
import { expandedType } from '../../language/lf/expansion.js';
import type { Instance } from '../../language/lf/instance.js';
import { Matcher } from '../../language/lf/matcher.js';
import { instantiate } from '../../language/lf/substitution.js';
import { arityOf, bodyOf, constantRoot, isIdentity, Tag } from '../../language/lf/term.js';
import { forEachSlot } from '../../language/lf/traversal.js';
import type { Clause, Premise } from '../clause.js';
import type { CaseTree, Mode, World } from '../evidence.js';
import type { Facts } from '../facts.js';
import { candidateFor, paired } from './candidates.js';
import { cover } from './cover.js';
import { searchDeeper } from './deeper.js';
import type { CoverageGoal } from './rules.js';
import { NumberedInstance, Splitter } from './splitting.js';

const CONTINUE: CaseTree = { kind: 'continue' };

/** Whether the outputs are distinct new variables that may depend on everything, which is the usual case. */
function acceptsAnything({ goal, locals }: Premise, mode: Mode, isBound: (slot: number) => boolean): boolean {
  const seen: number[] = [];
  for (let position = 0; position < goal.args.length; position++) {
    if (mode[position] === '+') continue;
    const { tag, index, args } = bodyOf(goal.args[position]);
    const arity = locals.length + arityOf(goal.head.binders[position].type);
    if (tag !== Tag.Slot || isBound(index) || seen.includes(index) || args.length !== arity || !isIdentity(args))
      return false;
    seen.push(index);
  }
  return true;
}

/**
 * `isBound` tells the slots that have values when the premise runs; they include those of its inputs and locals.
 * `adapt` may change how the goal is split, and finds the variables of those slots in `known`.
 */
export function coverOutputs(
  clause: Clause,
  premise: Premise,
  mode: Mode,
  isBound: (slot: number) => boolean,
  world: World,
  facts: Facts,
  maySearchDeeper: boolean,
  adapt: (goal: CoverageGoal, known: Instance) => CoverageGoal = (goal) => goal,
): CaseTree {
  if (acceptsAnything(premise, mode, isBound)) return CONTINUE;
  const { binders, origin } = clause;
  const { goal } = premise;
  const callee = expandedType(goal.head);
  const splitter = new Splitter(world, facts.subordination, binders.length + callee.binders.length);
  const known = new NumberedInstance(binders, Context.EMPTY, splitter, 0);
  if (origin.kind === 'block')
    splitter.addBlockVariable(origin.block, 0).values.forEach((value, slot) => (known.values[slot] = value));

  const locals = premise.locals
    .entries()
    .reduce((outer, { name, type }) => outer.extend(name, instantiate(type, known.values, known)), Context.EMPTY);
  const results = new NumberedInstance(callee.binders, locals, splitter, binders.length);
  for (let i = 0; i < mode.length; i++) if (mode[i] === '+') results.values[i] = known.apply(goal.args[i]);
  const args = results.all();
  const positions = [...mode.keys()].filter((position) => mode[position] !== '+');
  const outputs = mapped(positions, (position) => locals.abstract(args[position]));
  const patterns = mapped(positions, (position) => premise.locals.abstract(goal.args[position]));
  for (const pattern of patterns) forEachSlot(pattern, (slot) => isBound(slot) && known.at(slot));

  const match = (): CaseTree | undefined => {
    const matcher = new Matcher(known.values.slice(), clause.isParameter);
    return patterns.every((pattern, i) => matcher.match(pattern, outputs[i])) && matcher.finish()
      ? CONTINUE
      : undefined;
  };
  const candidate = candidateFor(clause, paired(patterns, outputs));
  const type = locals.quantify(constantRoot(goal.head, args));
  const coverageGoal = adapt({ splitter, type, matched: outputs, given: args, match }, known);
  const candidates = candidate ? [candidate] : [];
  const usual = cover(coverageGoal, candidates, facts);
  return maySearchDeeper ? searchDeeper(usual, coverageGoal, candidates, facts) : usual;
}
