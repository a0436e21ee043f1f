/** `Recon.trace`: reconstructs a declaration once more, to show the type of each part. */
import { problemsOf } from '../../language/diagnostics/problem.js';
import type { Source } from '../../language/diagnostics/source.js';
import { Approximation, unknownSimple } from '../../language/elaborate/approximate.js';
import { denotation, type Draft } from '../../language/elaborate/draft.js';
import { Reconstruction, type Typed } from '../../language/elaborate/exact.js';
import { Context } from '../../language/lf/context.js';
import { Printer } from '../../language/lf/printer.js';
import type { Term } from '../../language/lf/term.js';
import type { Declaration, Expression, Query } from '../../language/syntax/surface.js';
import { laidOut, printOptions } from './display.js';
import type { Session } from './session.js';

interface Judgment extends Typed {
  readonly context: Context;
}

class TracedReconstruction extends Reconstruction {
  onJudgment: ((judgment: Judgment) => void) | undefined = undefined;
  private readonly judged = new Set<Draft>();

  override check(draft: Draft, context: Context, expected: Term): Term {
    return this.tell(draft, { term: super.check(draft, context, expected), type: expected, context }).term;
  }

  override infer(draft: Draft, context: Context): Typed {
    return this.tell(draft, { ...super.infer(draft, context), context });
  }

  private tell(draft: Draft, judgment: Judgment): Judgment {
    if (!this.judged.has(draft)) this.onJudgment?.(judgment);
    this.judged.add(draft);
    return judgment;
  }
}

interface Subject {
  readonly type?: Expression;
  readonly value?: Expression;
  readonly goal?: Expression;
}

function subjectOf(written: Declaration | Query): Subject {
  if ('goal' in written) return { goal: written.goal };
  if ('query' in written) return subjectOf(written.query);
  if (written.kind === 'trustme') return subjectOf(written.declaration);
  return written.kind === 'constant' || written.kind === 'definition' ? written : {};
}

/** An error only ends the trace: the real reconstruction reports it. */
export function traceReconstruction(written: Declaration | Query, source: Source, session: Session): void {
  const { terminal, parameters, development } = session;
  const { goal, type = goal, value } = subjectOf(written);
  const printer = new Printer(development.signature, printOptions(parameters));
  const show = ({ term, type, context }: Judgment): void => {
    terminal.line(laidOut(`|- ${printer.term(term, context)} : ${printer.term(type, context)}`, parameters));
    terminal.checkpoint();
  };
  const held: Judgment[] = [];
  const approximation = new Approximation(development.signature, source);
  // Arguments come before results, so that the parts of an ill-typed term are shown before it fails.
  const exact = new TracedReconstruction(development.signature, source, goal !== undefined, false);
  exact.onJudgment = parameters['Recon.traceMode'] === 'Progressive' ? show : (judgment) => held.push(judgment);
  try {
    const typeDraft = type && approximation.typeOrKind(type);
    const valueDraft = value && approximation.term(value, typeDraft ? denotation(typeDraft)! : unknownSimple());
    const declared = typeDraft && exact.classifier(typeDraft);
    if (valueDraft && declared) exact.check(valueDraft, Context.EMPTY, declared);
    else if (valueDraft) exact.infer(valueDraft, Context.EMPTY);
  } catch (error) {
    problemsOf(error);
  }
  held.forEach(show);
}
