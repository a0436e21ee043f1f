/** The directives of a sort family. Each runs its usual handler on the family's judgment, and then does the rest. */
import { type Directive, isDirective, renamed } from '../../modules/directives.js';
import { Blocked, checkEach, Problem } from '../../../language/diagnostics/problem.js';
import type { Constant } from '../../../language/lf/constant.js';
import { ResolvedName } from '../../../language/lf/signature.js';
import type {
  CoreDeclaration,
  DeclarationOf,
  Expression,
  ModeSpecification,
  Name,
} from '../../../language/syntax/surface.js';
import { addOrders, claimTheorems, prepareTotality } from '../../../pipeline/handlers/analyses.js';
import { withOrderAdvice } from '../../../pipeline/handlers/order-advice.js';
import { subjectsOf } from '../../../pipeline/recovery.js';
import type { Step } from '../../../pipeline/step.js';
import { deeperSearchNotes } from '../../../totality/coverage/deeper-note.js';
import { clausesUsed, isComplete, type TotalityTheorem } from '../../../totality/evidence.js';
import type { Facts } from '../../../totality/facts.js';
import { checkModes } from '../../../totality/modes/check.js';
import { readMode } from '../../../totality/modes/specification.js';
import { checkReductions, checkTermination } from '../../../totality/termination/check.js';
import { clausesToCheck } from '../../../totality/world-clauses.js';
import { SortStore } from '../store.js';
import { worldOf } from '../translation/blocks.js';
import { predicateOf } from '../translation/predicates.js';
import { claimsOf } from '../translation/statements.js';
import { SortedCoverage } from './cases.js';
import { checkCalledEntries } from './entries.js';
import { forgetThawed, type Judgment, judgmentOf } from './judgments.js';
import { sortsNotCovered } from './report.js';
import type { Subproof } from './subproof.js';
import { shareReductions, stateTheorems } from './theorems.js';

type Plain = (declaration: CoreDeclaration) => void;

const ALLOWED: readonly string[] = ['mode', 'worlds', 'terminates', 'reduces', 'covers', 'total'];

function judgmentNamed(name: Name, { signature }: Step): Judgment | undefined {
  const sort = name instanceof ResolvedName ? undefined : SortStore.of(signature).named(name.name);
  return sort && judgmentOf(sort);
}

function resolvedName(name: Name, step: Step): Name {
  const judgment = judgmentNamed(name, step);
  return judgment ? new ResolvedName(judgment, name) : name;
}

function resolvedTarget(target: Expression, step: Step): Expression {
  if (target.kind === 'apply') return { ...target, head: resolvedTarget(target.head, step) };
  if (target.kind === 'ascription') return { ...target, term: resolvedTarget(target.term, step) };
  return target.kind === 'identifier' ? Object.assign(resolvedName(target, step), target) : target;
}

/** `directive` about those of its subjects that `keeps`, with a judgment in the place of each sort. */
function about<Kept extends Directive>(
  directive: Kept,
  step: Step,
  keeps: (isSort: boolean) => boolean,
): Kept | undefined {
  const isKept = (name: Name): boolean => keeps(judgmentNamed(name, step) !== undefined);
  const mode = (specification: ModeSpecification): ModeSpecification | undefined => {
    if (!subjectsOf({ ...directive, kind: 'mode', modes: [specification] }).every(isKept)) return undefined;
    return specification.form === 'short'
      ? { ...specification, family: resolvedName(specification.family, step) }
      : { ...specification, target: resolvedTarget(specification.target, step) };
  };
  const subject = (name: Name): Name | undefined => (isKept(name) ? resolvedName(name, step) : undefined);
  return renamed(directive, { subject, mention: (name) => name, mode }) as Kept | undefined;
}

/** Whether a declaration that failed might have given `judgment` a clause, or one of its terms a sort. */
function isIncomplete(judgment: Judgment, { signature, subordination, incomplete }: Facts): boolean {
  const isBelow = (family: Constant): boolean => subordination.isSubordinate(family, judgment);
  return incomplete.has(judgment.sort.refines) || [...SortStore.of(signature).incomplete].some(isBelow);
}

function requireCovered(judgment: Judgment, failed: readonly SortedCoverage[], facts: Facts): void {
  if (failed.length > 0) throw isIncomplete(judgment, facts) ? new Blocked() : sortsNotCovered(failed);
}

function declareCoverage({ modes }: DeclarationOf<'covers' | 'mode' | 'unique'>, step: Step): void {
  const { facts, signature, source, span } = step;
  checkEach(modes, (specification) => {
    const { family, mode, names } = readMode(specification, signature, source);
    const judgment = family as Judgment;
    if (!facts.argumentNames.has(family)) step.journal.put(facts.argumentNames, family, names);
    facts.worldOf(family, source.span(specification));
    facts.requireNoAlias(family, source.span(specification));
    facts.subordination.requireVisible([family]);
    step.verify([], () => {
      const world = worldOf(judgment.sort, facts);
      const coverages = claimsOf(judgment.sort, facts).map((claim) => new SortedCoverage(claim, mode, world, facts));
      const trees = coverages.map((coverage) => facts.timings.measure('coverage', () => coverage.tree()));
      requireCovered(
        judgment,
        coverages.filter((_, i) => !isComplete(trees[i])),
        facts,
      );
      for (const note of trees.flatMap((cases) => deeperSearchNotes({ family, cases, span })).slice(0, 1))
        step.report(note);
    });
  });
  forgetThawed(facts);
}

/** Keeps the sub-proofs that the tree jumps to. The kernel reads subordination off their types, so the analyses must too. */
function keepSubproofs(theorem: TotalityTheorem, facts: Facts): void {
  for (const subproof of clausesUsed(theorem.cases!) as Set<Subproof>) {
    theorem.calls.set(subproof, subproof.calls);
    facts.subordination.addBinders(subproof.binders, theorem.family);
    for (const { theorem: callee } of subproof.calls)
      if (callee.cases && callee.calls.size === 0 && callee.family.isInternal) keepSubproofs(callee, facts);
  }
}

function checkTotality(judgments: readonly Judgment[], facts: Facts): void {
  for (const judgment of judgments) facts.requireNoAlias(judgment);
  checkEach(clausesToCheck(judgments, facts), (clause) => {
    checkModes(clause, facts);
    checkTermination(clause, facts);
  });
  checkEach(judgments, (judgment) => {
    const [mode] = facts.modesOf(judgment);
    const failed = judgment.theorems!.flatMap((theorem, i) => {
      const coverage = new SortedCoverage(judgment.claims![i], mode, theorem.world, facts, theorem);
      theorem.cases = facts.timings.measure('coverage', () => coverage.tree());
      return isComplete(theorem.cases) ? [] : coverage;
    });
    requireCovered(judgment, failed, facts);
  });
  for (const theorem of judgments.flatMap(({ theorems }) => theorems!)) keepSubproofs(theorem, facts);
  if (judgments.some(({ sort }) => facts.incomplete.has(sort.refines))) throw new Blocked();
}

/** Assumes that every subject is a judgment, and has its entry among the last of the step's theorems. */
const declareTotality = withOrderAdvice<'total'>((declaration, step) => {
  const { facts, span } = step;
  const induction = prepareTotality(declaration, step);
  const judgments = induction.families as readonly Judgment[];
  addOrders(induction, step);
  const group = stateTheorems(judgments, span, facts);
  // No sub-proof may then change what evidence can depend on.
  facts.subordination.freeze(
    judgments.map(({ sort }) => predicateOf(sort, facts)),
    span,
  );
  const assumption = step.verify(group, () => checkTotality(judgments, facts));
  for (const judgment of judgments) {
    const theorems = judgment.theorems!;
    for (const entry of step.theorems) if (entry.family === judgment) entry.theorem = theorems[0];
    const notes = assumption ? [] : theorems.flatMap((theorem) => deeperSearchNotes({ ...theorem, family: judgment }));
    for (const note of notes.slice(0, 1)) step.report(note);
  }
});

/** A theorem that is proved already gets the new reduction too, so it must hold of each sub-proof. */
function extendReductions(judgments: readonly Judgment[], step: Step): void {
  const { facts } = step;
  for (const judgment of judgments) shareReductions(judgment, facts);
  const proved = judgments.flatMap((judgment) => facts.theoremsAbout(judgment)).filter(({ assumption }) => !assumption);
  const subproofs = proved.flatMap((theorem) => (theorem.cases ? [...clausesUsed(theorem.cases)] : []));
  step.verify(judgments, () => checkEach(subproofs, (subproof) => checkReductions(subproof, facts)));
}

function namesIn(declaration: Directive | DeclarationOf<'compile'>): readonly Name[] {
  if ('families' in declaration) return declaration.families;
  if ('pairs' in declaration) return declaration.pairs.flat();
  return subjectsOf('modes' in declaration ? { ...declaration, kind: 'mode' } : declaration);
}

function requireAllowed({ kind }: CoreDeclaration, name: Name, { development, source }: Step): void {
  if (!ALLOWED.includes(kind)) {
    throw new Problem('sort/misplaced', `${name.name} is a sort, and %${kind} needs a type family`, source.span(name), {
      notes: [
        'A sort family has its own %mode, %worlds, %terminates, %reduces, %covers and %total, but no other directive.',
      ],
    });
  }
  if (development.modules.isInSignature)
    throw new Problem('sort/misplaced', `a %${kind} about a sort cannot stand inside a %sig`, source.span(name));
}

/** Takes the directives that name a sort. No plain family calls one, so those of a mixed list go first, on their own. */
export function interceptDirective(declaration: CoreDeclaration, step: Step, plain: Plain): boolean {
  if (!isDirective(declaration) && declaration.kind !== 'compile') return false;
  const { kind } = declaration;
  if (kind === 'prove' || kind === 'establish') return false;
  const sorts = namesIn(declaration).filter((name) => judgmentNamed(name, step));
  if (sorts.length === 0) {
    if (kind !== 'thaw' && kind !== 'reopen') return false;
    plain(declaration);
    forgetThawed(step.facts);
    return true;
  }
  requireAllowed(declaration, sorts[0], step);
  const directive = declaration as Directive;
  const judgments = sorts.map((name) => judgmentNamed(name, step)!);
  for (const { sort } of judgments) step.journal.add(SortStore.of(step.signature).analysed, sort.refines);
  if (kind !== 'total' && kind !== 'covers') {
    plain(about(directive, step, () => true)!);
    if (kind === 'reduces' || kind === 'terminates')
      step.verify(judgments, () => checkEach(judgments, (judgment) => checkCalledEntries(judgment, kind, step.facts)));
    if (kind === 'reduces') extendReductions(judgments, step);
    return true;
  }
  const [sorted, others] = [true, false].map((wanted) => about(directive, step, (isSort) => isSort === wanted));
  if (sorted?.kind === 'total') {
    claimTheorems(sorted.patterns, step);
    step.theorems.slice(-judgments.length).forEach((entry, i) => (entry.family = judgments[i]));
  }
  if (others) plain(others);
  if (sorted?.kind === 'total') declareTotality(sorted as DeclarationOf<'total'>, step);
  else declareCoverage(sorted as DeclarationOf<'covers'>, step);
  return true;
}
