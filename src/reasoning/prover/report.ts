/** What the user is told about a search: the cases left open, and outputs that were chosen freely. */
import { printerFor, withNames } from '../../totality/coverage/case-text.js';
import type { Facts } from '../../totality/facts.js';
import { hasWorldsDeclaration } from '../../totality/provenance.js';
import { noInductionNotes } from '../../totality/well-foundedness.js';
import { type Diagnostic, Problem } from '../../language/diagnostics/problem.js';
import type { Span } from '../../language/diagnostics/source.js';
import { constantRoot, familyOf, targetOf } from '../../language/lf/term.js';
import { forallGText, meetsBinders, neededWorld, worldsText } from './contexts.js';
import { signOfDefinition } from './definitions.js';
import { type Goal, type Leaf, withOpenOutputs } from './goal.js';
import type { SearchResult } from './strategy.js';
import { bind, type Variable } from './variable.js';

const MOST_CASES_SHOWN = 5;
const MOST_LEMMAS_NAMED = 3;

/** How the note starts that proposes another world. */
export const WORLD_ADVICE = 'The induction goes under binders';

interface Failure extends SearchResult {
  /** Whether the theorems were proved in the world that is proposed for them. */
  readonly isWorldConfirmed?: boolean;
}

type OpenCase = {
  readonly goal: string;
  readonly hypotheses: readonly string[];
  readonly wanted: readonly string[];
};

function describe(goal: Goal, facts: Facts): OpenCase {
  const { args, outputs } = withOpenOutputs(goal);
  const variables = [...goal.variables, ...outputs];
  const { binders, close } = bind(variables);
  const blocks = goal.blocks.map(({ block, someValues, entries }) => ({
    block,
    someValues: someValues.map(close),
    first: variables.indexOf(entries[0]),
  }));
  const named = withNames({ binders, blocks, goal: close(constantRoot(goal.theorem.family, args)) }, facts);
  const printer = printerFor(named, facts);
  const typing = (variable: Variable): string => {
    const slot = variables.indexOf(variable);
    return `${printer.slotName(slot)} : ${printer.term(binders[slot].type)}`;
  };
  const isTelling = (variable: Variable): boolean =>
    targetOf(variable.type).args.length > 0 || goal.blocks.some(({ entries }) => entries.includes(variable));
  return {
    goal: printer.term(named.goal),
    hypotheses: goal.variables.filter(isTelling).map(typing),
    wanted: outputs.map(typing),
  };
}

function note({ goal, hypotheses, wanted }: OpenCase): string {
  const labelled = (label: string, lines: readonly string[]): string[] =>
    lines.map((line, i) => `  ${(i === 0 ? label : '').padEnd(6)} ${line}`);
  return [`Open: ${goal}`, ...labelled('given', hypotheses), ...labelled('find', wanted)].join('\n');
}

/** The world that the induction needs, if it lacks a block and an open case has a parameter or a subterm under binders. */
function worldAdvice({ open, isWorldConfirmed }: Failure, facts: Facts): { note: string; forallG: string } | undefined {
  const { signature, subordination } = facts;
  const { group } = open[0].theorem;
  const world = open.some(meetsBinders) && neededWorld(group, subordination);
  if (!world) return undefined;
  const forallG = forallGText(world, signature);
  const isStated = group.every(({ family }) => facts.statedWorlds.has(family) && !hasWorldsDeclaration(family, facts));
  const names = group.map(({ family }) => family.name).join(', ');
  const note = [
    `${WORLD_ADVICE}, and the world of ${names} lacks the hypotheses that it needs there.`,
    `${isWorldConfirmed ? 'A proof was found under those hypotheses, so' : 'If the theorem holds under those hypotheses too,'} ${isStated ? 'start its statement with' : 'give it this world'}:`,
    ...(isStated ? [forallG] : worldsText(world, group, signature)).map((line) => `  ${line}`),
  ];
  return { note: note.join('\n'), forallG };
}

/** The head of the clause that `leaf` ends. */
function solvedCase({ kind, goal }: Leaf, facts: Facts): string[] {
  return kind === 'impossible' ? [] : [describe(goal, facts).goal];
}

function solvedNote(solved: readonly string[], theorem: string): string {
  const more = solved.length - MOST_CASES_SHOWN;
  return [
    `Solved, with the clauses that totalf prove ${theorem} prints:`,
    ...solved.slice(0, MOST_CASES_SHOWN).map((head) => `  ${head}`),
    ...(more > 0 ? [`  and ${more} more`] : []),
  ].join('\n');
}

/** If the solved cases `arePrinted`, the notes have all the open ones and no other. */
export function noProof(failure: Failure, facts: Facts, arePrinted = false): Problem {
  const { open, leaves } = failure;
  const mostShown = arePrinted ? Infinity : MOST_CASES_SHOWN;
  const solved = [...new Set(leaves.flatMap((leaf) => solvedCase(leaf, facts)))];
  const cases = open.map((goal) => describe(goal, facts));
  const names = [...new Set(open.map(({ theorem }) => theorem.family.name))].join(', ');
  const count = cases.length === 1 ? '1 case is' : `${cases.length} cases are`;
  const notes = cases.slice(0, mostShown).map(note);
  if (cases.length > mostShown)
    notes.push(`And ${cases.length - mostShown} more, which totalf verify --format json lists.`);
  if (solved.length > 0 && !arePrinted) notes.push(solvedNote(solved, open[0].theorem.family.name));
  const advice = worldAdvice(failure, facts);
  if (advice) notes.push(advice.note);
  const inputs = open.flatMap(({ theorem: { family, mode } }) => family.binders.filter((_, at) => mode[at] === '+'));
  notes.push(...noInductionNotes(inputs.map(({ type }) => familyOf(type))));
  const lost = [...facts.failed].filter((family) => !facts.totality.has(family)).slice(-MOST_LEMMAS_NAMED);
  if (lost.length > 0)
    notes.push(`After earlier errors, these were no lemmas: ${lost.map(({ name }) => name).join(', ')}.`);
  return new Problem('prover/no-proof', `no proof of ${names} was found: ${count} open`, undefined, {
    notes,
    details: { cases, solved, forallG: advice?.forallG },
  });
}

/** A warning for each family that has new clauses, and is a definition. */
export function arbitraryOutputs(leaves: readonly Leaf[], span: Span): Diagnostic[] {
  const theorems = new Set(leaves.flatMap(({ kind, goal }) => (kind === 'impossible' ? [] : goal.theorem)));
  return [...theorems].flatMap((theorem): Diagnostic[] => {
    const sign = signOfDefinition(theorem);
    if (!sign) return [];
    const { name } = theorem.family;
    const [message, note] = sign.free
      ? [
          `${sign.reason}, so the prover chose one`,
          `If ${name} defines a function, the new clauses make it total, but hardly the function you mean.`,
        ]
      : [
          `${sign.reason}, so the prover made it hold in each missing case`,
          `If ${name} defines a relation, the new clauses are axioms, and change what it means.`,
        ];
    return [{ severity: 'warning', code: 'prover/arbitrary-output', message, span, notes: [note] }];
  });
}
