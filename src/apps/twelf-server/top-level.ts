/** The interactive query loop of `top` and `Table.top`. */
import { problemsOf } from '../../language/diagnostics/problem.js';
import { openQuery } from '../../pipeline/queries.js';
import type { Solutions } from '../../reasoning/search/solutions.js';
import { solutionText } from './answers.js';
import { traceReconstruction } from './reconstruction-trace.js';
import { readSentence } from './sentence.js';
import type { Session } from './session.js';
import { Interrupted } from './terminal.js';

/** Returns whether the user stays in the loop. */
function offer(solutions: Solutions, { terminal, parameters, development }: Session): boolean {
  if (parameters.chatter >= 3) terminal.line('Solving...');
  terminal.checkpoint();
  while (development.facts.timings.measure('search', () => solutions.next())) {
    terminal.line(solutionText(solutions, parameters));
    const reply = terminal.readLine('More? ')?.trim() ?? 'q';
    if (!/^[yY;]/.test(reply)) return !/^[qQ]/.test(reply);
  }
  terminal.line('No more solutions');
  return true;
}

/** Returns whether the user stays in the loop. */
function answerQuery(session: Session, tabled: boolean): boolean {
  const { terminal, development } = session;
  const source = readSentence(terminal, '?- ');
  try {
    const query = development.parser(source).query();
    if (!query) return false;
    if (session.parameters['Recon.trace']) traceReconstruction(query, source, session);
    return offer(openQuery(development, query, source, tabled ? { staging: { stages: undefined } } : {}), session);
  } catch (error) {
    const whole = source.span({ start: 0, end: source.text.trimEnd().length });
    for (const problem of problemsOf(error)) session.report(problem.toDiagnostic(whole));
    return true;
  }
}

/** An interrupt is the usual way out. */
export function topLevel(session: Session, tabled: boolean): void {
  session.applySettings();
  try {
    while (answerQuery(session, tabled));
  } catch (error) {
    if (!(error instanceof Interrupted)) throw error;
    session.terminal.acknowledgeInterrupt();
  }
}
