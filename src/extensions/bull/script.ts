/** Runs Bull files command by command, follows `Load`, and reports each error once. */
import { Blocked, type Diagnostic, Problem } from '../../language/diagnostics/problem.js';
import type { Source, Span } from '../../language/diagnostics/source.js';
import { asProblems } from '../../pipeline/development.js';
import type { SourceReader } from '../modules/reading.js';
import { Commands } from './commands.js';
import { Parser } from './parser.js';
import { Signature } from './signature.js';
import type { Command, Name } from './syntax.js';

export interface Listener {
  output(text: string): void;
  diagnostic(diagnostic: Diagnostic): void;
  /** Called before each command runs. */
  working(span: Span): void;
}

interface Visit {
  readonly source: Source;
  /** Its `Load`, unless it was listed. */
  readonly at: Span | undefined;
  hasDeclared: boolean;
}

export class Script {
  private readonly signature = new Signature();
  private readonly commands: Commands;
  /** By the identity of the file. */
  private readonly visits = new Map<string, Visit>();
  /** The files that are being run, outermost first. */
  private readonly open: Visit[] = [];
  /** Whether an error has been reported. */
  hasFailed = false;

  constructor(
    private readonly reader: SourceReader,
    private readonly listener: Listener,
  ) {
    this.commands = new Commands(this.signature, (text) => listener.output(text));
  }

  /** Skips a file that a `Load` has already run. */
  run(source: Source, at?: Span): void {
    const identity = this.reader.identity(source.path);
    if (this.visits.has(identity)) return;
    const { constants } = this.signature;
    const [visit, before] = [{ source, at, hasDeclared: false }, constants.size];
    this.visits.set(identity, visit);
    this.open.push(visit);
    for (const parser = new Parser(source); !parser.isAtEnd;) {
      const command = this.read(parser);
      if (command?.kind === 'Quit') {
        const message = 'this follows Quit, so the rest of the file is not checked';
        if (!parser.isAtEnd)
          this.listener.diagnostic({ severity: 'warning', code: 'bull/quit', message, span: parser.upcoming });
        break;
      }
      if (command) this.attempt(command, parser.span);
    }
    this.open.pop();
    visit.hasDeclared = constants.size > before;
  }

  private read(parser: Parser): Command | undefined {
    this.listener.working(parser.upcoming);
    try {
      return parser.next();
    } catch (error) {
      const { names, isOpen } = parser.recover();
      const { span } = parser;
      for (const name of names) if (!this.signature.lookup(name)) this.signature.markFailed({ name, span });
      this.signature.isIncomplete ||= isOpen;
      this.report(error, span);
      return undefined;
    }
  }

  private attempt(command: Command, span: Span): void {
    this.listener.working(span);
    try {
      if (command.kind === 'Load') this.load(command.path);
      else this.commands.run(command);
    } catch (error) {
      this.report(error, command.kind === 'Load' ? command.path.span : span);
    }
  }

  private load(path: Name): void {
    const source = this.find(path);
    const earlier = this.visits.get(this.reader.identity(source.path));
    if (earlier && this.open.includes(earlier)) {
      const cycle = [...this.open.slice(this.open.indexOf(earlier)), earlier].map((visit) => visit.source.path);
      this.signature.isIncomplete = true;
      throw new Problem('bull/load-cycle', `${earlier.source.path} is being loaded already`, path.span, {
        notes: [`The cycle: ${cycle.join(' loads ')}.`],
      });
    }
    if (earlier?.hasDeclared)
      throw new Problem('bull/duplicate', `${source.path} is already loaded, and its names are declared`, path.span, {
        related: earlier.at ? [{ message: 'it is first loaded here', span: earlier.at }] : [],
      });
    this.run(source, path.span);
  }

  /** Looks beside the loading file, and then in the working directory, where Bull looks. */
  private find({ name, span }: Name): Source {
    let failure: Problem | undefined;
    for (const path of [this.reader.locate(name, span.source.path), name]) {
      try {
        return this.reader.read(path);
      } catch (error) {
        if (!(error instanceof Problem)) throw error;
        failure ??= error;
        if (error.code !== 'input/unreadable') break;
      }
    }
    this.signature.isIncomplete = true;
    throw failure!;
  }

  /** A type that several names share is checked for each, and so may give one error several times. */
  private report(error: unknown, span: Span): void {
    // A command that fails in silence must never leave the run verified.
    if (error instanceof Blocked && !this.hasFailed) error = new Error('it is blocked, but nothing has failed');
    this.hasFailed = true;
    const seen = new Set<string>();
    const start = (problem: Problem): number => (problem.span ?? span).start;
    for (const problem of asProblems(error).toSorted((left, right) => start(left) - start(right))) {
      const key = `${problem.code} ${problem.explanation.cause ?? `at ${start(problem)}`}`;
      if (seen.size < seen.add(key).size) this.listener.diagnostic(problem.toDiagnostic(span));
    }
  }
}
