import { Blocked, type Diagnostic, Problem, Problems } from '../language/diagnostics/problem.js';
import type { Source, Span } from '../language/diagnostics/source.js';
import { Parser } from '../language/syntax/parser.js';
import type { Declaration } from '../language/syntax/surface.js';
import { runDeclaration } from './declarations.js';
import { FailedTheorems, FIRST_FAILURE_STEPS } from './falsity.js';
import { markFailed, markUnreadable, newProblems } from './recovery.js';
import { diagnose, isBodyOfBinder } from './slips.js';
import { DevelopmentState, type StateOptions } from './state.js';
import { Step } from './step.js';
import { resultsOf, type TheoremEntry, type TheoremResult, withoutSettled } from './theorems.js';
import { StatedTheorems } from './unproved.js';

export interface DevelopmentOptions extends StateOptions {
  /** Called before each declaration runs. */
  onDeclaration?: (span: Span) => void;
  /** Called after each declaration that succeeds. */
  onDeclared?: (declaration: Declaration, step: Step) => void;
}

/** Any error as problems. A stack overflow is a limit; anything unforeseen is an internal error, never a verdict. */
export function asProblems(error: unknown): readonly Problem[] {
  if (error instanceof Problem) return [error];
  if (error instanceof Problems) return error.problems;
  if (error instanceof Blocked) return [];
  if (error instanceof RangeError && error.message.includes('call stack')) {
    return [new Problem('limit/nesting', 'a term in this declaration is nested too deeply for the stack')];
  }
  const stack = error instanceof Error ? error.stack : undefined;
  return [
    new Problem('internal/error', `totalf failed on this declaration: ${String(error)}`, undefined, {
      details: { stack },
    }),
  ];
}

/** Runs declarations in order, recovers from their errors, and keeps the theorems that they claim. */
export class Development extends DevelopmentState<DevelopmentOptions> {
  private readonly entries: TheoremEntry[] = [];
  private readonly stated = new StatedTheorems(this.facts);
  private readonly failedTheorems = new FailedTheorems(this.facts);
  /** Whether `unsafe` was ever used. */
  private mayAssume = false;

  constructor(options: DevelopmentOptions = {}) {
    super(options);
  }

  /** A `%prove` or `%assert` of what was a theorem already adds none. */
  get theorems(): TheoremResult[] {
    return withoutSettled(this.claims);
  }

  /** What each declaration claims. */
  get claims(): TheoremResult[] {
    return resultsOf(this.entries, this.mayAssume);
  }

  /** The warnings that are due if the development ends here. They are not among `diagnostics`. */
  get closingWarnings(): Diagnostic[] {
    return this.stated.warnings(this.entries);
  }

  /** Milliseconds by phase. */
  get timings(): ReadonlyMap<string, number> {
    return this.facts.timings.byPhase;
  }

  /** Runs the declarations of `source`, and returns whether all succeeded. */
  load(source: Source): boolean {
    const parser = this.parser(source);
    let succeeded = true;
    for (let outcome = this.next(parser, source); outcome !== 'end'; outcome = this.next(parser, source)) {
      succeeded &&= outcome === 'succeeded';
      if (!succeeded && this.options.stopAtError) break;
    }
    return succeeded;
  }

  parser(source: Source, offset = 0): Parser {
    return new Parser(source, (name) => this.signature.fixityOf(name), offset);
  }

  /** Reads and runs one declaration. */
  next(parser: Parser, source: Source): 'succeeded' | 'failed' | 'end' {
    let declaration: Declaration | undefined;
    try {
      declaration = this.facts.timings.measure('parsing', () => parser.next());
    } catch (error) {
      parser.recover();
      const span = source.span({ start: parser.declarationStart, end: parser.offset });
      if (isBodyOfBinder(span, this.facts)) return 'failed';
      this.reportError(error, span);
      if (!this.options.stopAtError) {
        const text = source.text.slice(span.start, span.end);
        markUnreadable(text, parser.declaredName, this.facts);
        this.stated.noteUnreadable(text);
      }
      return 'failed';
    } finally {
      for (const warning of parser.warnings.splice(0)) this.journal.push(this.diagnostics, warning);
    }
    if (!declaration) return 'end';
    return this.run(declaration, source) ? 'succeeded' : 'failed';
  }

  /** Runs one declaration. If it fails, it leaves no fact behind. */
  run(declaration: Declaration, source: Source): boolean {
    const step = new Step(this, source, source.span(declaration));
    this.options.onDeclaration?.(step.span);
    this.mayAssume ||= this.options.unsafe ?? false;
    const mark = this.mark();
    const start = performance.now();
    const earlier = this.diagnostics.length;
    let failure: TheoremEntry['failure'];
    try {
      this.facts.checkpoint?.();
      runDeclaration(declaration, step);
    } catch (error) {
      this.cutBack(mark);
      failure = this.reportError(error, step.span) ? 'failed' : 'blocked';
      if (!this.options.stopAtError) markFailed(declaration, this.facts);
    }
    if (step.theorems.length > 0) this.tellOfFalsity(step, earlier);
    for (const entry of step.theorems) {
      entry.failure = failure;
      entry.milliseconds = (performance.now() - start) / step.theorems.length;
      this.journal.push(this.entries, entry);
    }
    if (!failure || !this.options.stopAtError) this.stated.note(declaration, !failure);
    if (!failure) this.options.onDeclared?.(declaration, step);
    return !failure;
  }

  /** Revises the diagnostics from position `first` on. Whatever ends the search leaves the verdict as it is. */
  private tellOfFalsity({ span, theorems, trusting: isTrusting, falsity: known }: Step, first: number): void {
    const { diagnostics } = this;
    const { refuterSteps = FIRST_FAILURE_STEPS } = this.options;
    const claimed = { span, families: theorems.flatMap(({ family }) => family ?? []), isTrusting, known };
    try {
      for (let at = first; at < diagnostics.length; at++)
        diagnostics[at] = this.failedTheorems.examine(diagnostics[at], claimed, refuterSteps);
    } catch (error) {
      const notes = ['This happened in the search for a counterexample.'];
      for (const problem of asProblems(error))
        this.journal.push(diagnostics, { ...problem.toDiagnostic(span, 'warning'), notes });
    }
  }

  /** Whether there was anything new to report. */
  private reportError(error: unknown, span: Span): boolean {
    const { stopAtError } = this.options;
    const { problems: found, swallowed } = diagnose(asProblems(error), span, this.signature);
    for (const name of stopAtError ? [] : swallowed)
      markUnreadable(span.source.text.slice(span.start, span.end), name, this.facts);
    const problems = stopAtError ? found : newProblems(found, span, this.facts);
    const diagnostics = problems.map((problem) => problem.toDiagnostic(span));
    // An error in an earlier file comes first.
    const place = (diagnostic: Diagnostic): number =>
      diagnostic.span?.source === span.source ? diagnostic.span.start : -1;
    for (const diagnostic of diagnostics.sort((a, b) => place(a) - place(b)))
      this.journal.push(this.diagnostics, diagnostic);
    return problems.length > 0;
  }
}
