/** The declarations that run an analysis. Each records its claim first, so that recursive premises can rely on it. */
import { gathered } from '../../language/lf/arrays.js';
import { CallPatterns, familiesOf } from '../../totality/call-patterns.js';
import { clausesFor } from '../../totality/clause.js';
import { deeperSearchNotes } from '../../totality/coverage/deeper-note.js';
import { coverInputs } from '../../totality/coverage/inputs.js';
import {
  isComplete,
  type Order,
  type TotalityTheorem,
  type UniquenessTheorem,
  type World,
} from '../../totality/evidence.js';
import { checkModes, definiteMode } from '../../totality/modes/check.js';
import { readMode } from '../../totality/modes/specification.js';
import { checkTermination, proveReductions } from '../../totality/termination/check.js';
import { checkTotality, requireCovered } from '../../totality/total/check.js';
import { checkUniqueness } from '../../totality/uniqueness/check.js';
import { clausesToCheck } from '../../totality/world-clauses.js';
import { checkWorlds } from '../../totality/worlds/check.js';
import { checkEach, Problem, problemsOf } from '../../language/diagnostics/problem.js';
import type { Range } from '../../language/diagnostics/source.js';
import { Constant } from '../../language/lf/constant.js';
import { ResolvedName } from '../../language/lf/signature.js';
import type { CallPattern, DeclarationOf, Name, OrderExpression } from '../../language/syntax/surface.js';
import type { Handler, Step } from '../step.js';
import type { TheoremEntry } from '../theorems.js';
import { restateThawed } from './unsafe.js';

function requireUnfrozen(family: Constant, what: string, range: Range, { facts, source }: Step): void {
  if (!facts.subordination.isClosed(family)) return;
  throw new Problem('freeze/redeclared', `${family.name} is frozen, so it cannot get ${what}`, source.span(range), {
    notes: ['%worlds, %terminates, %reduces, %total and %freeze close a family and all that it depends on.'],
    related: facts.subordination.whereFrozen(family),
  });
}

export const declareModes: Handler<'mode'> = ({ modes }, step) => {
  const { facts, signature, source } = step;
  const families = modes.map((specification) => {
    const { family, mode, names } = readMode(specification, signature, source);
    if (mode.includes('-1'))
      throw new Problem('mode/invalid', 'the mode -1 belongs in %unique, not in %mode', source.span(specification));
    if (facts.modes.has(family)) requireUnfrozen(family, 'another %mode', specification, step);
    step.journal.put(facts.modes, family, [mode]);
    step.journal.put(facts.argumentNames, family, names);
    restateThawed(family, step);
    return family;
  });
  const clauses = gathered(families, (family) => clausesFor(family));
  step.verify(families, () => checkEach(clauses, (clause) => checkModes(clause, facts)));
};

export function addWorlds(families: readonly Constant[], world: World, step: Step): void {
  const { facts } = step;
  for (const family of families) {
    step.journal.put(facts.worlds, family, world);
    step.journal.put(facts.staleWorlds, family, undefined);
    step.journal.put(facts.closedBy, family, step.span);
  }
  facts.subordination.freeze(families, step.span);
  step.verify(families, () =>
    checkWorlds(
      gathered(families, (family) => clausesFor(family)),
      world,
      facts,
    ),
  );
}

/** A theorem about a thawed family closes it again. */
function renewWorlds(families: readonly Constant[], step: Step): void {
  for (const family of families) {
    const world = step.facts.staleWorlds.get(family);
    if (world) addWorlds([family], world, step);
  }
}

export const declareWorlds: Handler<'worlds'> = ({ blocks, patterns }, step) => {
  const world = step.signature.resolveBlocks(blocks, step.source);
  const families = familiesOf(patterns, step.signature, step.source);
  families.forEach((family, i) => requireUnfrozen(family, 'a %worlds declaration', patterns[i], step));
  addWorlds([...new Set(families)], world, step);
  for (const family of families) restateThawed(family, step);
};

export interface InductionOrder {
  readonly families: readonly Constant[];
  readonly orders: readonly Order[];
}

/** An order over input arguments. */
export function readOrder(
  order: OrderExpression,
  written: readonly CallPattern[],
  { facts, signature, source }: Step,
): InductionOrder {
  const patterns = new CallPatterns(written, signature, source);
  const { families } = patterns;
  for (const { family } of written) facts.modesOf(signature.resolveFamily(family, source), source.span(family));
  const orders = patterns.orders(order, (family, position, name) => {
    if (facts.modesOf(family).every((mode) => mode[position] === '+')) return;
    throw new Problem(
      'termination/invalid-order',
      `${name.name} is not an input of ${family.name}, so recursion cannot be measured by it`,
      source.span(name),
    );
  });
  return { families, orders };
}

export function addOrders({ families, orders }: InductionOrder, step: Step): void {
  const { facts, journal } = step;
  families.forEach((family, i) => journal.put(facts.terminations, family, { order: orders[i], group: families }));
  facts.subordination.freeze(families, step.span);
}

export function proveTermination(induction: InductionOrder, step: Step): void {
  const { facts } = step;
  addOrders(induction, step);
  step.verify(induction.families, () =>
    checkEach(clausesToCheck(induction.families, facts), (clause) => {
      checkModes(clause, facts);
      checkTermination(clause, facts);
    }),
  );
}

export const declareTermination: Handler<'terminates'> = ({ order, patterns }, step) =>
  proveTermination(readOrder(order, patterns, step), step);

function sameShape(left: Order, right: Order): boolean {
  if (left.kind === 'argument' || right.kind === 'argument') return left.kind === right.kind;
  const { kind, parts } = right;
  return (
    left.kind === kind && left.parts.length === parts.length && left.parts.every((part, i) => sameShape(part, parts[i]))
  );
}

export const declareReduction: Handler<'reduces'> = ({ smaller, relation, larger, patterns: written }, step) => {
  const { facts, journal } = step;
  const patterns = new CallPatterns(written, step.signature, step.source);
  const { families } = patterns;
  const [smallerOrders, largerOrders] = [patterns.orders(smaller), patterns.orders(larger)];
  if (!sameShape(smallerOrders[0], largerOrders[0]))
    throw new Problem('termination/invalid-order', `the two sides of ${relation} must be orders of the same shape`);
  const reductions = families.map((_, i) => ({ smaller: smallerOrders[i], relation, larger: largerOrders[i] }));
  families.forEach((family, i) => {
    const reduction = reductions[i];
    journal.put(facts.reductions, family, [...(facts.reductions.get(family) ?? []), reduction]);
    for (const theorem of facts.theoremsAbout(family))
      if (theorem.kind === 'totality') journal.set(theorem, 'reductions', [...theorem.reductions, reduction]);
  });
  facts.subordination.freeze(families, step.span);
  step.verify(families, () => facts.timings.measure('termination', () => proveReductions(families, reductions, facts)));
};

export const declareCoverage: Handler<'covers'> = ({ modes }, step) => {
  const { facts, signature, source } = step;
  checkEach(modes, (specification) => {
    const { family, mode, names } = readMode(specification, signature, source);
    if (!facts.argumentNames.has(family)) step.journal.put(facts.argumentNames, family, names);
    const world = facts.worldOf(family, source.span(specification));
    facts.requireNoAlias(family, source.span(specification));
    facts.subordination.requireVisible([family]);
    step.verify([], () => {
      const cases = coverInputs(family, mode, world, facts);
      requireCovered(cases, family, mode, world, facts);
      for (const note of deeperSearchNotes({ family, cases, span: step.span })) step.report(note);
    });
  });
};

export const declareUniqueness: Handler<'unique'> = ({ modes }, step) => {
  const { facts, signature, source, span } = step;
  const group: UniquenessTheorem[] = [];
  const rank = facts.uniquenessGroups.size;
  step.journal.add(facts.uniquenessGroups, group);
  for (const specification of modes) {
    const { family, mode } = readMode(specification, signature, source);
    if (group.some((other) => other.family === family))
      throw new Problem('mode/invalid', `${family.name} has two modes here`, source.span(specification));
    const world = facts.worldOf(family, source.span(specification));
    facts.requireNoAlias(family, source.span(specification));
    facts.subordination.requireVisible([family]);
    renewWorlds([family], step);
    group.push({
      kind: 'uniqueness',
      family,
      mode,
      world,
      span,
      group,
      rank,
      assumption: facts.trusted.get(family),
      cases: undefined,
    });
  }
  for (const theorem of group) {
    facts.record(theorem);
    step.journal.put(facts.uniqueness, theorem.family, [...(facts.uniqueness.get(theorem.family) ?? []), theorem]);
  }
  step.verify(group, () => checkUniqueness(group, facts));
};

/** Lists the theorems that `patterns` name, so that they are reported however the declaration ends. */
export function claimTheorems(patterns: readonly CallPattern[], step: Step): void {
  const { signature, span } = step;
  const fullName = ({ name }: Name): string => {
    const meaning = signature.lookUp(name);
    return meaning instanceof Constant ? meaning.name : name;
  };
  const entry = ({ family }: CallPattern): TheoremEntry => ({
    name: family instanceof ResolvedName ? family.name : fullName(family),
    span,
    family: undefined,
    theorem: undefined,
    failure: undefined,
    milliseconds: 0,
  });
  step.theorems.push(...patterns.map(entry));
}

/** Records the totality of the claimed theorems, with no evidence yet. */
export function stateTotality(induction: InductionOrder, step: Step): TotalityTheorem[] {
  const { facts, span } = step;
  const group: TotalityTheorem[] = [];
  for (const [i, family] of induction.families.entries()) {
    const entries = step.theorems.filter(({ name }) => name === family.name);
    for (const entry of entries) entry.family = family;
    const reductions = facts.reductions.get(family) ?? [];
    const assumption = facts.trusted.get(family);
    const theorem: TotalityTheorem = {
      kind: 'totality',
      family,
      mode: definiteMode(family, facts, span),
      world: facts.worldOf(family, span),
      order: induction.orders[i],
      argumentNames: facts.argumentNames.get(family),
      span,
      group,
      reductions,
      assumption,
      cases: undefined,
      calls: new Map(),
    };
    // A caller relies only on the statement.
    const isSameStatement = ({ mode, world }: TotalityTheorem): boolean =>
      mode === theorem.mode && world === theorem.world;
    group.push(step.journal.recording?.renew(facts.totality, family, theorem, isSameStatement) ?? theorem);
    for (const entry of entries) entry.theorem = group[i];
  }
  addOrders(induction, step);
  for (const theorem of group) {
    facts.record(theorem);
    step.journal.put(facts.totality, theorem.family, theorem);
  }
  return group;
}

/** As `checkTotality`, but in a signature a family with no clause may lack cases: it is then a requirement. */
function checkOrRequire(group: readonly TotalityTheorem[], step: Step): void {
  const { modules } = step.development;
  try {
    checkTotality(group, step.facts);
  } catch (error) {
    const open = group.filter(({ cases }) => !cases || !isComplete(cases));
    const areRequirements = open.length > 0 && open.every(({ family }) => modules.mayRequire(family));
    if (step.trusting || !areRequirements || problemsOf(error).some(({ code }) => code !== 'coverage/missing-case'))
      throw error;
    for (const theorem of open) step.assume(theorem, { reason: 'requirement', span: step.span });
    modules.noteRequirement();
  }
}

/** Reads the order of a `%total`, and sees to it that each of its families has a world. */
export function prepareTotality(
  { order, patterns }: DeclarationOf<'total' | 'terminates'>,
  step: Step,
): InductionOrder {
  const induction = readOrder(order, patterns, step);
  for (const family of step.trusting ? induction.families : [])
    if (!step.facts.worlds.has(family)) addWorlds([family], [], step);
  // Termination needs no world, so its errors are reported beside that of a missing %worlds.
  const worldless = induction.families.find((family) => !step.facts.worlds.has(family));
  if (worldless)
    checkEach([() => step.facts.worldOf(worldless), () => proveTermination(induction, step)], (check) => check());
  renewWorlds(induction.families, step);
  return induction;
}

export const declareTotality: Handler<'total'> = (declaration, step) => {
  claimTheorems(declaration.patterns, step);
  const group = stateTotality(prepareTotality(declaration, step), step);
  step.verify(group, () => {
    checkOrRequire(group, step);
    for (const note of group.flatMap(deeperSearchNotes)) step.report(note);
  });
};
