/** The declarations that run a signature as a logic program, and those that say how. */
import { isError, Problem } from '../../language/diagnostics/problem.js';
import { generalise, strictnessFault } from '../../language/elaborate/elaborator.js';
import type { Typed } from '../../language/elaborate/exact.js';
import type { Constant } from '../../language/lf/constant.js';
import { newStamp, Tag } from '../../language/lf/term.js';
import { isWellTyped } from '../../language/lf/typing.js';
import { settle } from '../../reasoning/search/settle.js';
import type { SolutionOptions, Solutions } from '../../reasoning/search/solutions.js';
import type { Name } from '../../language/syntax/surface.js';
import { openQuery, printingListener } from '../queries.js';
import type { QueryDeclaration, QueryListener } from '../query-listener.js';
import type { Handler, Step } from '../step.js';
import { requireOpenGoal } from './sealing.js';
import { addConstant } from './signature.js';

function listenerOf({ development, signature }: Step): QueryListener | undefined {
  const { queries, output } = development.options;
  return queries ?? (output && printingListener(output, signature));
}

function start(declaration: QueryDeclaration, step: Step, options?: SolutionOptions): Solutions {
  const query =
    declaration.kind === 'solve' ? { goal: declaration.goal, defines: declaration.defines } : declaration.query;
  const { development } = step;
  const wary = !development.options.stopAtError && development.diagnostics.some(isError);
  const solutions = openQuery(development, query, step.source, { ...options, wary });
  requireOpenGoal(solutions.query.goal, step);
  listenerOf(step)?.started(solutions, declaration, step.span);
  return solutions;
}

function findNext(solutions: Solutions, step: Step): boolean {
  return step.facts.timings.measure('search', () => solutions.next());
}

function findUpTo(limit: number, solutions: Solutions, step: Step): void {
  const listener = listenerOf(step);
  while (solutions.count < limit && findNext(solutions, step)) listener?.solution(solutions);
}

function wrongCount(expected: number, found: number, notes: readonly string[]): Problem {
  const wanted = expected === Infinity ? 'endless solutions' : `${expected} solution${expected === 1 ? '' : 's'}`;
  const details = { expected: expected === Infinity ? null : expected, found };
  return new Problem('search/wrong-count', `expected ${wanted}, but found ${found}`, undefined, { notes, details });
}

/** Stops after `tries` solutions, so it can expect no more than that. */
export const query: Handler<'query'> = (declaration, step) => {
  const { expected = Infinity, tries = Infinity } = declaration;
  const solutions = start(declaration, step);
  findUpTo(tries, solutions, step);
  const { count } = solutions;
  if (count !== Math.min(expected, tries)) {
    const notes = count === tries ? [`Search stopped at the limit of ${tries}, so there may be more.`] : [];
    throw wrongCount(Math.min(expected, tries), count, notes);
  }
  listenerOf(step)?.finished(solutions, []);
};

/** Twelf stops at the expected number of answers, unless that is 0, and accepts any other. So that is a warning. */
export const queryTabled: Handler<'querytabled'> = (declaration, step) => {
  const { expected, tries: stages } = declaration;
  const listener = listenerOf(step);
  const solutions = start(declaration, step, {
    staging: { stages, onStage: (stage) => listener?.stageEnded?.(stage) },
  });
  if (stages !== 0) {
    findUpTo(expected || Infinity, solutions, step);
    if (expected !== undefined && solutions.count !== expected) {
      const notes = solutions.table!.complete ? [] : [`Search stopped after stage ${stages}, so there may be more.`];
      step.report(wrongCount(expected, solutions.count, notes).toDiagnostic(step.span, 'warning'));
    }
  }
  listener?.finished(solutions, []);
};

/** The unknowns that are left become implicit arguments. What is not strict becomes an abbreviation. */
function define(name: Name | undefined, { term, type }: Typed, step: Step): Constant[] {
  if (!name) return [];
  const stamp = newStamp();
  const { signature, span } = step;
  const { length } = signature.constants;
  const found = { ...generalise(settle(type, stamp), settle(term, stamp)), span };
  const definition = signature.admission?.prepare(found) ?? found;
  if (!isWellTyped(definition))
    throw new Problem('internal/error', `search found an ill-typed term for ${name.name}`, step.source.span(name));
  const abbreviation = definition.target.tag === Tag.Type || strictnessFault(definition, signature) !== undefined;
  addConstant({ ...definition, abbreviation, name: name.name }, false, step);
  return signature.constants.slice(length);
}

export const solve: Handler<'solve'> = (declaration, step) => {
  const { name, defines } = declaration;
  const solutions = start(declaration, step, { proofs: name !== undefined });
  if (!findNext(solutions, step)) {
    throw new Problem('search/no-solution', 'this goal has no solution', step.source.span(declaration.goal));
  }
  const { goal, defined, reconstruction } = solutions.query;
  if (reconstruction.unifier.hasConstraints) {
    const left = solutions.answer().constraints.map((constraint) => `  ${constraint}`);
    const message = 'the first solution holds only under constraints, so nothing can be defined from it';
    throw new Problem('search/constraints', message, step.source.span(declaration.goal), {
      notes: [`These are left over:\n${left.join('\n')}`],
    });
  }
  const constants = defines.flatMap((part, i) => define(part.name, defined[i], step));
  if (name) constants.push(...define(name, { term: solutions.proof(), type: goal }, step));
  listenerOf(step)?.finished(solutions, constants);
};

/** An abbreviation stands for its family. Twelf lets these declarations name an object too, to no effect. */
function familiesOf(names: readonly Name[], { signature, source }: Step): Constant[] {
  return names
    .map((name) => signature.resolveConstant(name, source))
    .filter((constant) => constant.isFamily)
    .map((family) => (family.abbreviation ? family.family : family));
}

export const deterministic: Handler<'deterministic'> = ({ families }, step) => {
  for (const family of familiesOf(families, step)) step.journal.add(step.development.program.deterministic, family);
};

/** As in Twelf, `%keepTable` means no more than `%tabled`: every query starts with an empty table. */
export const tabled: Handler<'tabled' | 'keepTable'> = ({ families }, step) => {
  for (const family of familiesOf(families, step)) step.journal.add(step.development.program.tabled, family);
};
