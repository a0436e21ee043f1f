/** Posing a query to a development. Declarations, `totalf query` and the server all start here. */
import { counted } from '../language/diagnostics/plural.js';
import { describePlace, type Source } from '../language/diagnostics/source.js';
import { requireNoDomainHypothesis } from '../reasoning/domains/hypotheses.js';
import { Printer } from '../language/lf/printer.js';
import type { Signature } from '../language/lf/signature.js';
import { elaborateQuery, type WrittenQuery } from '../reasoning/search/query.js';
import { answerText, type SolutionOptions, Solutions } from '../reasoning/search/solutions.js';
import { circularOf, sortsOf } from './extensions.js';
import type { QueryListener } from './query-listener.js';
import type { DevelopmentState } from './state.js';

/** Throws a `Problem` if the query is ill formed. It changes nothing in the development. */
export function openQuery(
  development: DevelopmentState,
  query: WrittenQuery,
  source: Source,
  options?: SolutionOptions,
): Solutions {
  const { signature, program } = development;
  const given = { ...development.options.search, ...options };
  const sorted = sortsOf(signature)?.prepareQuery(development, query, source, given);
  const elaborated = sorted?.query ?? elaborateQuery(query, signature, source);
  for (const { goal, span } of elaborated.goals) requireNoDomainHypothesis(goal, span);
  const circular = circularOf(signature)?.circularAnswers(elaborated, given, signature);
  return new Solutions(program, circular ? { ...elaborated, circular } : elaborated, sorted?.options ?? given);
}

/** One line on how a tabled search ended; nothing for another. */
export function tableText({ table, count }: Solutions): string {
  if (!table) return '';
  const state = table.complete ? 'is complete' : 'may be incomplete';
  return `${counted(count, 'solution')} in ${counted(table.stages + (table.inStage ? 1 : 0), 'stage')}; the table ${state}\n`;
}

export function printingListener(output: (text: string) => void, signature: Signature): QueryListener {
  return {
    started: (solutions, _, span) => output(`% ${describePlace(span)}\n?- ${solutions.goalText()}.\n`),
    solution: (solutions) => output(answerText(solutions.answer(), solutions.count)),
    finished(solutions, defined) {
      const definitions = defined.map((constant) => `${Printer.declaration(signature, constant)}\n`);
      output(`${definitions.join('')}${tableText(solutions)}\n`);
    },
  };
}
