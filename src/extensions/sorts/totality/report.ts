/** The error for sorted inputs that no clause covers. It speaks of sorts, and shows nothing of the translation. */
import { Problem, type Related } from '../../../language/diagnostics/problem.js';
import { describePlace, keywordOf, placeOf } from '../../../language/diagnostics/source.js';
import type { Constant } from '../../../language/lf/constant.js';
import { Context } from '../../../language/lf/context.js';
import { Printer } from '../../../language/lf/printer.js';
import { bodyOf, constantRoot, Tag, targetOf, type Term } from '../../../language/lf/term.js';
import { metasOf } from '../../../language/lf/traversal.js';
import { clauseOf } from '../../../totality/clause.js';
import { parametersOf, typings, withNames } from '../../../totality/coverage/case-text.js';
import { MOST_MISSING_CASES } from '../../../totality/coverage/cover.js';
import { matchInputs } from '../../../totality/coverage/inputs.js';
import { CASES_AFTER_SUMMARY, indent, MOST_CASES_SHOWN } from '../../../totality/coverage/report.js';
import { ClauseNames, clauseSkeleton } from '../../../totality/coverage/skeleton.js';
import type { CoverageDetails, MissingCaseDetails } from '../../../totality/details.js';
import type { MissingCase, Mode } from '../../../totality/evidence.js';
import type { Facts } from '../../../totality/facts.js';
import { describeBlock } from '../../../totality/provenance.js';
import { positionsOf } from '../../../totality/termination/report.js';
import { declaredText, SortPrinter } from '../printer.js';
import { SortStore } from '../store.js';
import { isInert } from '../translation/blocks.js';
import { isEvidence, Predicate, shownBy } from '../translation/predicates.js';
import { Claim } from '../translation/statements.js';
import { asVariable, openVariables, quantify, schemeOver, VariableInstance } from '../translation/variables.js';
import type { Variable } from '../translation/variables.js';
import type { Refusal, SortedCoverage } from './cases.js';
import { judgmentOf, retargeted } from './judgments.js';
import type { Rule } from './rules.js';

/** Later cases get no reasons, which cost a run of each clause. */
const MOST_CASES_STUDIED = 40;

/** Prints the variables of one message, each under one name. */
class Wording {
  readonly terms: Printer;
  private readonly sorts: SortPrinter;

  constructor(facts: Facts, variables: readonly Variable[] = []) {
    this.terms = new Printer(facts.signature);
    this.sorts = new SortPrinter(SortStore.of(facts.signature), this.terms);
    for (const { meta } of variables) if (meta.name) this.terms.reserve(meta.name, meta);
  }

  /** What `evidence` is about, with `F` for `[x] F x`. */
  subject(evidence: Term): string {
    const { term } = shownBy(evidence);
    const body = bodyOf(term);
    const isVariable = body.tag === Tag.Meta && this.terms.term(asVariable(body.head).term) === this.terms.term(term);
    return isVariable ? this.terms.metaName(body.head) : this.terms.term(term);
  }

  sort(evidence: Term): string {
    const { conjunct, type } = shownBy(evidence);
    return this.sorts.sort([conjunct], type, Context.EMPTY);
  }

  /** `M :: S`, with one line for each subject. */
  facts(evidence: readonly Variable[]): string[] {
    const bySubject = new Map<string, string[]>();
    for (const { type } of evidence) {
      const subject = this.subject(type);
      bySubject.set(subject, [...(bySubject.get(subject) ?? []), this.sort(type)]);
    }
    return Array.from(bySubject, ([subject, sorts]) => `${subject} :: ${[...new Set(sorts)].join(' ^ ')}`);
  }
}

/** The type of a call or a goal as the source would write it. */
function erased(type: Term): Term {
  const { variables, target } = openVariables(type);
  const { head, args } = target;
  const goal =
    head instanceof Claim
      ? constantRoot(judgmentOf(head.sort), args.slice(0, head.sort.refines.binders.length))
      : target;
  return quantify(
    variables.filter((local) => !isEvidence(local) && !isInert(local)),
    goal,
  );
}

/** A missing case over variables, with the facts about those that are `shown`. */
class ShownCase {
  readonly named: MissingCase;
  readonly goal: Term;
  readonly text: string;
  readonly sorts: readonly string[];
  private readonly types: readonly string[];

  constructor(missing: MissingCase, facts: Facts, isShown: (position: number) => boolean) {
    const { binders, blocks } = missing;
    const plain = new VariableInstance(binders);
    const values = plain.all();
    const full = plain.apply(missing.goal);
    this.goal = erased(full);
    // Names are chosen for the erased goal, so that no evidence takes one.
    const { target } = schemeOver(plain.variables, this.goal);
    this.named = { ...withNames({ binders, blocks, goal: target }, facts), goal: missing.goal };
    plain.variables.forEach(({ meta }, slot) => (meta.name = this.named.binders[slot].name));
    const wording = new Wording(facts, plain.variables);
    const names = blocks.map(({ block, first }) => {
      const entries = plain.variables.slice(first, first + block.binders.length - block.some);
      const shown = entries.filter((entry) => !isEvidence(entry) && !isInert(entry));
      return [block.name, ...shown.map(({ meta, type }) => `{${meta.name}:${wording.terms.term(type)}}`)].join(' ');
    });
    const context = names.length > 0 ? `, under the block${names.length > 1 ? 's' : ''} ${names.join(', ')}` : '';
    this.text = wording.terms.term(this.goal) + context;
    const parameters = [...parametersOf(missing)].map((slot) => values[slot]);
    const given = metasOf([...targetOf(full).args.filter((_, position) => isShown(position)), ...parameters]);
    this.sorts = wording.facts(given.filter(isEvidence).map(asVariable));
    const hasSort = (typing: string): boolean =>
      this.sorts.some((line) => line.startsWith(`${typing.split(' ')[0]} ::`));
    this.types = typings({ ...this.named, goal: target }, facts).filter((typing) => !hasSort(typing));
  }

  lines(): string[] {
    return [this.text, ...[...this.sorts, ...this.types].map((line, i) => `  ${i === 0 ? 'where' : '     '} ${line}`)];
  }
}

function premiseText({ clause, premises }: Rule, premise: number | undefined, { signature }: Facts): string {
  if (premise === undefined) return 'a call';
  const { type } = clause.binders[premise];
  const [evidence] = premises.find(({ slot }) => slot === premise)!.evidence;
  const printer = clause.printer(signature);
  if (evidence === undefined) return `its premise ${printer.term(type)}`;
  const { conjunct } = shownBy(clause.binders[evidence].type);
  return `its premise ${new SortPrinter(SortStore.of(signature), printer).sort([conjunct], type)}`;
}

function reasonFor({ rule, failure, opening }: Refusal, facts: Facts): string {
  const wording = new Wording(facts, opening?.variables);
  const variable = (slot: number): string => rule.clause.printer(facts.signature).slotName(slot);
  const premise = 'premise' in failure ? premiseText(rule, failure.premise, facts) : '';
  const lacks = (evidence: Term): string => `${wording.subject(evidence)} lacks the sort ${wording.sort(evidence)}`;
  switch (failure.kind) {
    case 'sort': {
      const { evidence, slot } = failure;
      if (slot === undefined) return `its output ${lacks(evidence)}`;
      const [name, value] = [variable(slot), wording.subject(evidence)];
      return `its variable ${name}${name === value ? '' : `, which is ${value} here,`} lacks the sort ${wording.sort(evidence)}`;
    }
    case 'inputs':
      return `in ${premise}, ${[...new Set(failure.lacking.map(lacks))].join(', or else ')}`;
    case 'not-total': {
      const { callee } = failure;
      return `${premise} calls ${callee instanceof Predicate ? callee.sort.name : callee.name}, which has no %total`;
    }
    case 'intersection':
      return `${premise} has an intersection of sorts, and a call can give only one`;
    case 'not-free':
      return `${variable(failure.slot)} is in an output of ${premise}, and already has a value`;
    case 'outputs': {
      const results = failure.missing
        .slice(0, CASES_AFTER_SUMMARY)
        .map((missing) => new ShownCase(missing, facts, () => true));
      return `${premise} does not accept every result, such as\n${indent(results.flatMap((result) => result.lines()).join('\n'))}`;
    }
    case 'world': {
      const { block, callee } = failure;
      const name = callee.family instanceof Claim ? callee.family.sort.name : callee.family.name;
      const what = block ? `${describeBlock(block)} does` : `the hypotheses of ${premise} do`;
      return `${what} not fit the world of ${name}: the sorts must be equal, and the values of some-variables must have theirs`;
    }
    case 'undetermined':
      return `nothing gives ${failure.name ?? 'one of its variables'} a value in time`;
    case 'order':
      return failure.isReduction
        ? 'a %reduces does not follow in this case'
        : 'a recursive call is not smaller in this case';
    case 'parameters':
      return 'it needs the sorts of the parameters of several blocks at once, which no certificate can state';
  }
}

/** A clause, and the same again as a sort. */
function skeletonFor({ goal }: ShownCase, claim: Claim, names: ClauseNames, facts: Facts): string | undefined {
  const { sort } = claim;
  const { binders, target } = schemeOver([], constantRoot(sort.refines, goal.args));
  const missing = { binders, blocks: [], goal: target };
  const name = names.for(missing);
  const skeleton = clauseSkeleton(missing, name, facts.signature);
  if (!skeleton) return undefined;
  const sorted = new Printer(facts.signature, { slots: binders }).term(retargeted(target, sort));
  return `${skeleton.text}\n${name} :: ${sorted}.`;
}

/** The constructors of the type family that match, and yet are no clauses of the sort. */
function unsorted({ goal }: ShownCase, { sort }: Claim, mode: Mode, store: SortStore): Constant[] {
  return sort.refines.constructors.filter(
    (constant) =>
      !store.sortOf(constant).some(({ target }) => store.isSubsort(target, sort)) &&
      matchInputs(clauseOf(constant), mode, goal.args, []),
  );
}

interface StudiedCase {
  readonly note: string;
  readonly details: MissingCaseDetails;
  readonly related: readonly Related[];
}

function study(missing: MissingCase, coverage: SortedCoverage, names: ClauseNames, inDepth: boolean): StudiedCase {
  const { claim, mode, facts } = coverage;
  const { sort } = claim;
  const store = SortStore.of(facts.signature);
  const shown = new ShownCase(missing, facts, (position) => claim.modeFor(mode)[position] === '+');
  const refusals = inDepth ? coverage.refusals(shown.named) : [];
  const reasons = refusals.map((refusal) => ({ clause: refusal.rule.describe(), reason: reasonFor(refusal, facts) }));
  const lines = reasons.map(
    ({ clause, reason }) => `T${clause.slice(1)} matches, but ${reason}${reason.includes('\n') ? '' : '.'}`,
  );
  for (const { name } of unsorted(shown, claim, mode, store))
    lines.push(`${name} matches, but has no sort that ends in ${sort.name}.`);
  const isWritable = lines.length === 0 && missing.blocks.length === 0;
  const skeleton = isWritable ? skeletonFor(shown, claim, names, facts) : undefined;
  if (skeleton) lines.push(`This clause would cover it:\n${indent(skeleton)}`);
  else if (lines.length === 0 && missing.blocks.length > 0)
    lines.push(`A clause cannot name parameters: give the block an entry of the sort ${sort.name}.`);
  if (sort.sortClass.length > 1)
    lines.unshift(`It is a case of the conjunct ${declaredText([claim.conjunct], sort.refines, store)}`);
  return {
    note: indent([...shown.lines(), ...[...new Set(lines)].map((line) => indent(line))].join('\n')),
    details: {
      goal: shown.text + (shown.sorts.length > 0 ? ` where ${shown.sorts.join(', ')}` : ''),
      skeleton,
      nearest: reasons.at(0),
    },
    related: refusals.flatMap(({ rule: { span } }) =>
      span ? { message: 'this clause matches a missing case', span } : [],
    ),
  };
}

/** `failed` are conjuncts of one sort's class. */
export function sortsNotCovered(failed: readonly SortedCoverage[]): Problem {
  const [{ claim, mode, facts }] = failed;
  const { sort } = claim;
  const judgment = judgmentOf(sort);
  const order = facts.terminations.get(judgment)?.order;
  const names = new ClauseNames(sort.refines, facts.signature, order && positionsOf(order).at(0));
  const found = failed.flatMap((coverage) => coverage.missing().map((missing) => ({ missing, coverage })));
  const studied = found.map(({ missing, coverage }, i) => study(missing, coverage, names, i < MOST_CASES_STUDIED));
  const cases = [...new Map(studied.map((one) => [one.note, one])).values()];

  const closing = facts.closedBy.get(sort.refines) ?? facts.closedBy.get(judgment);
  const opening =
    closing && cases.some(({ details }) => details.skeleton)
      ? [`New clauses go before the ${keywordOf(closing)} at ${describePlace(closing)}.`]
      : [];
  const isMany = cases.length > MOST_CASES_SHOWN;
  const shown = cases.slice(0, isMany ? CASES_AFTER_SUMMARY : undefined);
  const rest = isMany ? [`${cases.length - shown.length} more are left out; --verbose shows them all.`] : [];
  const place = closing && placeOf(closing);
  const details: CoverageDetails = {
    family: sort.name,
    insertAt: place && { file: place.file, line: place.line, column: place.column },
    cases: cases.map((one) => one.details),
  };
  const count = `${found.length >= MOST_MISSING_CASES ? 'at least ' : ''}${cases.length}`;
  return new Problem(
    'coverage/missing-case',
    `${sort.name} has ${count} missing case${cases.length === 1 ? '' : 's'}`,
    undefined,
    {
      notes: [...opening, ...shown.map(({ note }) => note), ...rest],
      verboseNotes: isMany ? [...opening, ...cases.map(({ note }) => note)] : undefined,
      related: [...new Map(shown.flatMap(({ related }) => related).map((one) => [one.span, one])).values()],
      details,
      cause: `${judgment.id} ${mode.join('')}`,
    },
  );
}
