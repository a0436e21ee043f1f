import { withStructures } from '../extensions/modules/blame.js';
import {
  Blocked,
  type Diagnostic,
  isError,
  isStackOverflow,
  Problem,
  Problems,
} from '../language/diagnostics/problem.js';
import type { Source, Span } from '../language/diagnostics/source.js';
import { Parser } from '../language/syntax/parser.js';
import { type Declaration, isModuleDeclaration, type ModuleDeclaration } from '../language/syntax/surface.js';
import { runDeclaration } from './declarations.js';
import { loadedExtensions } from './extensions.js';
import { FailedTheorems, FIRST_FAILURE_STEPS } from './falsity.js';
import { runModuleDeclaration } from './handlers/modules.js';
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
  /** Takes the place of loading the file of a `%read`. The caller must run its declarations next. */
  onRead?: (source: Source) => void;
}

/** Any error as problems. A stack overflow is a limit; anything unforeseen is an internal error, never a verdict. */
export function asProblems(error: unknown): readonly Problem[] {
  if (error instanceof Problem) return [error];
  if (error instanceof Problems) return error.problems;
  if (error instanceof Blocked) return [];
  if (isStackOverflow(error)) {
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
  /** Only ever compared with its earlier values. */
  private failures = 0;

  constructor(options: DevelopmentOptions = {}) {
    super(options);
  }

  /** A `%prove` or `%assert` of what was a theorem already adds none. */
  get theorems(): TheoremResult[] {
    return withoutSettled(this.claims);
  }

  /** What each declaration claims. */
  get claims(): TheoremResult[] {
    return resultsOf(this.entries, this.mayAssume, this.modules.hasRequirements);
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
    return new Parser(
      source,
      (name, inside) => (inside === undefined ? this.signature.fixityOf(name) : this.modules.fixityIn(inside, name)),
      offset,
    );
  }

  /** Reads and runs one declaration, and for a `%read` all those of its file. */
  next(parser: Parser, source: Source): 'succeeded' | 'failed' | 'end' {
    return parser.offset === 0 && !this.beginFile(source) ? 'end' : this.nextInFile(parser, source);
  }

  /** As `next`, once `beginFile` has let the file in. */
  nextInFile(parser: Parser, source: Source): 'succeeded' | 'failed' | 'end' {
    let declaration: Declaration | undefined;
    try {
      declaration = this.facts.timings.measure('parsing', () => parser.next());
    } catch (error) {
      parser.recover(this.modules.isInSignature);
      const span = source.span({ start: parser.declarationStart, end: parser.offset });
      if (isBodyOfBinder(span, this.facts)) return 'failed';
      this.reportError(error, span, !parser.heading);
      if (this.options.stopAtError) return 'failed';
      if (parser.heading) this.modules.markFailed(parser.heading, span);
      else {
        const text = source.text.slice(span.start, span.end);
        markUnreadable(text, parser.declaredName, this.facts);
        this.stated.noteUnreadable(text);
      }
      return 'failed';
    } finally {
      for (const warning of parser.warnings.splice(0)) this.journal.push(this.diagnostics, warning);
    }
    if (!declaration) return this.endFile(source);
    return this.run(declaration, source) ? 'succeeded' : 'failed';
  }

  /** Runs one declaration. If it fails, it leaves no fact behind; but a structure outlives a directive that fails in it. */
  run(declaration: Declaration, source: Source): boolean {
    const step = new Step(this, source, source.span(declaration));
    this.options.onDeclaration?.(step.span);
    this.mayAssume ||= Boolean(this.options.unsafe);
    const { failures } = this;
    if (!this.attempt(declaration, step)) return false;
    this.options.onDeclared?.(declaration, step);
    if (step.fileToRead && !this.options.onRead) return this.load(step.fileToRead);
    if (step.fileToRead) this.options.onRead?.(step.fileToRead);
    return this.failures === failures;
  }

  /** False if the file is to be skipped. A signature is open here only if an earlier file was given up inside it. */
  beginFile(source: Source): boolean {
    while (this.modules.isInSignature) this.modules.close();
    return this.reading.begin(source);
  }

  private endFile(source: Source): 'failed' | 'end' {
    const unfinished = loadedExtensions().flatMap((extension) => extension.endFile?.(source, this.facts) ?? []);
    for (const problem of unfinished) this.journal.push(this.diagnostics, problem.toDiagnostic());
    if (unfinished.length > 0) return 'failed';
    const { name, span } = this.modules.current;
    if (!span) return 'end';
    const problem = new Problem('module/nesting', `${name} is not closed with \`}.\` in this file`, span);
    this.journal.push(this.diagnostics, problem.toDiagnostic());
    this.modules.close();
    return 'failed';
  }

  /** Runs a declaration of the source, or one that a structure replays, and recovers if it fails. */
  private attempt(declaration: Declaration, step: Step): boolean {
    const { stopAtError } = this.options;
    const mark = this.mark();
    const start = performance.now();
    const [earlier, entryCount] = [this.diagnostics.length, this.entries.length];
    let failure: TheoremEntry['failure'];
    try {
      this.facts.checkpoint?.();
      if (isModuleDeclaration(declaration)) this.runModular(declaration, step);
      else runDeclaration(declaration, step);
    } catch (error) {
      this.failures++;
      this.cutBackKeepingVerdicts(mark, earlier, entryCount);
      const isPlainText = !isModuleDeclaration(declaration) && !step.span.via;
      failure = this.reportError(error, step.span, isPlainText) ? 'failed' : 'blocked';
      if (!stopAtError) this.markFailed(declaration, step.span);
    }
    if (step.theorems.length > 0) this.tellOfFalsity(step, earlier);
    for (const entry of step.theorems) {
      entry.failure = failure;
      entry.milliseconds = (performance.now() - start) / step.theorems.length;
      this.journal.push(this.entries, step.span.via ? { ...entry, span: step.span.via.at(-1)! } : entry);
    }
    if (!failure || !stopAtError) this.stated.note(declaration, !failure);
    return !failure;
  }

  private runModular(declaration: ModuleDeclaration, step: Step): void {
    runModuleDeclaration(declaration, step, (directive, replay) => {
      if (!this.attempt(directive, replay) && this.options.stopAtError) throw new Blocked();
    });
  }

  /** If a structure fails as a whole, the errors and the theorems of what it has replayed are still reported. */
  private cutBackKeepingVerdicts(mark: number, diagnosticCount: number, entryCount: number): void {
    const errors = this.diagnostics.slice(diagnosticCount).filter(isError);
    const entries = this.entries.slice(entryCount);
    this.cutBack(mark);
    for (const error of errors) this.journal.push(this.diagnostics, error);
    for (const { failure = 'blocked', ...entry } of entries)
      this.journal.push(this.entries, { ...entry, family: undefined, theorem: undefined, failure });
  }

  private markFailed(declaration: Declaration, span: Span): void {
    if (!isModuleDeclaration(declaration)) markFailed(declaration, this.facts);
    else if (declaration.kind === 'read') this.reading.markFailed(declaration.path.name, span);
    else this.modules.markFailed(declaration, span);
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

  /** Whether there was anything new to report. Slips of the pen are sought only in the text of plain Twelf. */
  private reportError(error: unknown, span: Span, isPlainText: boolean): boolean {
    const { stopAtError } = this.options;
    const thrown = this.reading.explain(asProblems(error), span.source);
    const { problems: found, swallowed } = isPlainText
      ? diagnose(thrown, span, this.signature)
      : { problems: thrown, swallowed: [] };
    for (const name of stopAtError ? [] : swallowed)
      markUnreadable(span.source.text.slice(span.start, span.end), name, this.facts);
    const problems = stopAtError ? found : newProblems(found, span, this.facts);
    const diagnostics = problems.map((problem) => problem.toDiagnostic(span));
    // An error in an earlier file comes first.
    const place = (diagnostic: Diagnostic): number =>
      diagnostic.span?.source === span.source ? diagnostic.span.start : -1;
    for (const diagnostic of diagnostics.sort((a, b) => place(a) - place(b)))
      this.journal.push(this.diagnostics, span.via ? diagnostic : withStructures(diagnostic));
    return problems.length > 0;
  }
}
