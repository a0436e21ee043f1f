/** `totalf query GOAL`, and what it shares with the top level. */
import { counted } from '../../language/diagnostics/plural.js';
import { Blocked, Problem } from '../../language/diagnostics/problem.js';
import { Source, type Span } from '../../language/diagnostics/source.js';
import { asProblems, type Development } from '../../pipeline/development.js';
import { openQuery, tableText } from '../../pipeline/queries.js';
import type { ReportedAnswer } from '../../output/report/json-schema.js';
import { ForwardMachine } from '../../reasoning/forward/forward-machine.js';
import type { SearchOptions } from '../../reasoning/search/program.js';
import { type Answer, answerText, type SolutionOptions, type Solutions } from '../../reasoning/search/solutions.js';
import type { Channel } from './channel.js';
import { load, type LoadRequest } from './load.js';

export interface SearchRequest extends LoadRequest, Pick<SearchOptions, 'strategy' | 'strengthen'> {
  readonly tabled: boolean;
  readonly fair?: boolean;
  readonly forward?: boolean;
  readonly stages: number | undefined;
  readonly implicit: boolean;
  /** Turns pre-unification on, and bounds it. */
  readonly preUnifySteps?: number;
}

export interface QueryRequest extends SearchRequest {
  readonly goal: string;
  /** Further goals, which share its variables. */
  readonly and?: readonly string[];
  /** The most solutions to look for. */
  readonly limit: number;
  /** Makes each output one `ReportedAnswer` in JSON, so that a run that is cut short keeps its answers. */
  readonly json: boolean;
}

/** The queries in the sources run, but print nothing. */
export function loadProgram(request: SearchRequest, channel: Channel): Promise<Development | undefined> {
  const { strategy, strengthen } = request;
  return load(request, channel, { output: undefined, search: { strategy, strengthen } });
}

/** Starts the search. `source` has the `goals`, each from a new line. */
export function pose(
  source: Source,
  development: Development,
  request: SearchRequest,
  goals = [source.text],
): Solutions {
  const { tabled, stages, preUnifySteps, fair } = request;
  let start = 0;
  const [first, ...further] = goals.map(({ length }) => {
    const upToEnd = new Source(source.path, source.text.slice(0, start + length));
    const written = development.parser(upToEnd, start).wholeQuery();
    if (!written) throw new Problem('usage/invalid', 'the goal is empty');
    start += length + 1;
    return written;
  });
  const engine: SolutionOptions['engine'] = request.forward
    ? (query, proofs) => new ForwardMachine(development.facts, query, proofs)
    : undefined;
  const options = { staging: tabled ? { stages } : undefined, preUnifySteps, fair, engine };
  return openQuery(development, { ...first, further }, source, options);
}

/** The last line of a search that has ended: `usual`, unless there is more to say. Throws if it has no verdict. */
export function endingText(solutions: Solutions, usual: string): string {
  const { isCutOff, count, shortfall } = solutions;
  if (shortfall && count > 0) return `${counted(count, 'solution')}, and there may be others: ${shortfall}\n`;
  if (shortfall) throw new Problem('limit/forward', `${shortfall}, so it cannot tell whether this goal has a solution`);
  if (!isCutOff) return tableText(solutions) || usual;
  const [stopped, advice] = ['pre-unification ran out of steps', '--pre-unify-steps allows more'];
  if (count > 0) return `${counted(count, 'solution')}, and there may be others: ${stopped}; ${advice}\n`;
  const message = `${stopped} before it could tell whether this goal has a solution`;
  throw new Problem('limit/pre-unification', message, undefined, { notes: [`${advice}.`] });
}

export function wholeSpan(source: Source): Span {
  return source.span({ start: source.text.length - source.text.trimStart().length, end: source.text.trimEnd().length });
}

/** Reports whatever ended the goal in `source`. */
export function reportFailure(error: unknown, source: Source, channel: Channel): void {
  const blocked = new Problem('search/blocked', 'this goal needs a declaration that failed');
  for (const problem of error instanceof Blocked ? [blocked] : asProblems(error))
    channel.diagnostic(problem.toDiagnostic(wholeSpan(source)));
}

function reportAnswer({ variables, proof, constraints, definitions }: Answer): ReportedAnswer {
  const values = Object.fromEntries(variables.map(({ name, value }) => [name, value]));
  return { variables: values, proof: proof?.value, constraints, definitions };
}

/** Returns whether search came to its end, so that there are no other solutions. */
function enumerate(solutions: Solutions, { limit, json, implicit }: QueryRequest, channel: Channel): boolean {
  while (solutions.count < limit && solutions.next()) {
    const answer = solutions.answer({ implicit });
    channel.output(json ? JSON.stringify(reportAnswer(answer)) : answerText(answer, solutions.count));
  }
  const { count, table } = solutions;
  const total = counted(count, 'solution');
  const ending =
    count === limit ? `Stopped after ${total}; --limit or --all looks for more\n` : endingText(solutions, `${total}\n`);
  if (!json && count > 0) channel.output(ending);
  return count < limit && !solutions.isCutOff && !solutions.shortfall && (table?.complete ?? true);
}

export async function query(request: QueryRequest, channel: Channel): Promise<{ readonly exhausted: boolean }> {
  const development = await loadProgram(request, channel);
  if (!development) return { exhausted: false };
  const goals = [request.goal, ...(request.and ?? [])];
  const source = new Source('<goal>', goals.join('\n'));
  channel.stage('Searching', [source]);
  channel.working(wholeSpan(source));
  try {
    const solutions = pose(source, development, request, goals);
    const exhausted = enumerate(solutions, request, channel);
    if (solutions.count === 0) {
      const within = exhausted ? '' : ` within ${counted(request.stages!, 'stage')}`;
      const subject = goals.length > 1 ? 'these goals have no common' : 'this goal has no';
      reportFailure(new Problem('search/no-solution', `${subject} solution${within}`), source, channel);
    }
    return { exhausted };
  } catch (error) {
    reportFailure(error, source, channel);
    return { exhausted: false };
  }
}
