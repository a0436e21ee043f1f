/** The server's signature, and loading into it. */
import { type Diagnostic, Problem } from '../../language/diagnostics/problem.js';
import type { Source, Span } from '../../language/diagnostics/source.js';
import { Constant } from '../../language/lf/constant.js';
import type { BlockLabel } from '../../language/lf/signature.js';
import { isWellTyped } from '../../language/lf/typing.js';
import { nodeHost } from '../../host/node/host.js';
import { sourceReader } from '../../pipeline/files.js';
import { Development } from '../../pipeline/development.js';
import type { Step } from '../../pipeline/step.js';
import type { Parser } from '../../language/syntax/parser.js';
import type { Declaration } from '../../language/syntax/surface.js';
import { AnswerPrinter } from './answers.js';
import type { Entry } from './display.js';
import { echo } from './echo.js';
import { diagnosticText, headline } from './messages.js';
import type { Parameters } from './parameters.js';
import { traceReconstruction } from './reconstruction-trace.js';
import { readSentence } from './sentence.js';
import type { Settings } from './settings.js';
import { Stepper } from './stepper.js';
import { Interrupted, Refusal, type Status, type Terminal } from './terminal.js';

/** A file of the configuration, and the development's mark before it. It has a `text` once it has loaded in full. */
interface LoadedFile {
  readonly mark: number;
  text: string | undefined;
}

export class Session {
  readonly parameters: Parameters;
  development: Development;
  /** In order of declaration. The journal keeps them in step with the development. */
  readonly entries: Entry[] = [];
  readonly loadedFiles: LoadedFile[] = [];
  hasEnded = false;
  /** The declaration that is running, and how many constants came before it. */
  private running: { readonly span: Span; readonly constants: number } | undefined = undefined;

  constructor(
    readonly terminal: Terminal,
    readonly settings: Settings,
  ) {
    this.parameters = settings.parameters;
    this.development = this.emptyDevelopment();
  }

  /** The timers run on. */
  reset(): void {
    const { byPhase } = this.development.facts.timings;
    this.development = this.emptyDevelopment();
    for (const [phase, time] of byPhase) this.development.facts.timings.byPhase.set(phase, time);
    this.entries.length = this.loadedFiles.length = 0;
    this.running = undefined;
  }

  /** Hands the present settings to the development. */
  applySettings(): void {
    const { parameters, settings, development } = this;
    const isTraced = settings.traced !== 'None' || settings.breakpoints !== 'None';
    development.options.unsafe = parameters.unsafe;
    development.options.search = {
      strategy: parameters['Table.strategy'] === 'Variant' ? 'variant' : 'subsumption',
      strengthen: parameters['Table.strengthen'],
      optimize: parameters['Compile.optimize'] !== 'No' && parameters['Compile.optimize'] !== false,
      tracer: isTraced ? new Stepper(this.terminal, settings, development.signature) : undefined,
    };
  }

  report(diagnostic: Diagnostic): void {
    this.terminal.line(diagnosticText(diagnostic, this.parameters.chatter >= 4));
  }

  /** Names the file at `path` around `work`, as the chatter level asks. */
  announcing<Result>(path: string, work: () => Result): Result {
    const { chatter } = this.parameters;
    if (chatter >= 1) this.terminal.line(chatter === 1 ? `[Loading file ${path} ...]` : `[Opening file ${path}]`);
    const result = work();
    if (chatter >= 2) this.terminal.line(`[Closing file ${path}]`);
    return result;
  }

  /** Stops at the first error. The declarations before it stay. */
  loadFile(source: Source): Status {
    this.applySettings();
    return this.announcing(source.path, () => {
      const parser = this.development.parser(source);
      let status: Status | undefined = 'OK';
      while (status === 'OK') status = this.declare(parser, source);
      return status ?? 'OK';
    });
  }

  readDeclaration(): Status {
    this.applySettings();
    const source = readSentence(this.terminal);
    const status = this.declare(this.development.parser(source), source);
    if (!status) throw new Refusal('Missing declaration');
    return status;
  }

  private emptyDevelopment(): Development {
    const { terminal, parameters } = this;
    return new Development({
      stopAtError: true,
      reader: sourceReader(nodeHost.files, nodeHost.library),
      queries: new AnswerPrinter(terminal, parameters),
      output: (text) => parameters.chatter >= 3 && terminal.write(text),
      checkpoint: () => terminal.checkpoint(),
      onDeclaration: (span) => this.begin(span),
      onDeclared: (declaration, step) => this.record(declaration, step),
    });
  }

  /** Runs the next declaration, if there is one. Unless it ends with OK, it leaves nothing behind. */
  private declare(parser: Parser, source: Source): Status | undefined {
    const { development, terminal } = this;
    const [mark, reported] = [development.mark(), development.diagnostics.length];
    this.running = undefined;
    try {
      const outcome = development.next(parser, source);
      // The development takes an interrupt for an internal error.
      if (outcome === 'failed') terminal.checkpoint();
      for (const diagnostic of development.diagnostics.slice(reported)) this.report(diagnostic);
      if (outcome !== 'failed') return outcome === 'end' ? undefined : 'OK';
    } catch (error) {
      development.cutBack(mark);
      if (error instanceof Interrupted) this.reportInterrupt();
      throw error;
    }
    development.cutBack(mark);
    return 'ABORT';
  }

  private reportInterrupt(): void {
    if (!this.running) return;
    this.terminal.freshLine();
    this.terminal.line(`${headline(this.running.span, 'error')}\nthe check of this declaration was interrupted`);
  }

  private begin(span: Span): void {
    const { development } = this;
    this.running = { span, constants: development.signature.constants.length };
    if (this.parameters['Recon.trace'])
      traceReconstruction(development.parser(span.source, span.start).next()!, span.source, this);
  }

  private record(declaration: Declaration, step: Step): void {
    const entries = this.entriesOf(declaration);
    for (const entry of entries) {
      step.journal.push(this.entries, entry);
      if (this.parameters.doubleCheck && entry instanceof Constant && entry.span && !isWellTyped(entry))
        throw new Problem('internal/error', `${entry.name} was reconstructed, but does not type-check`, step.span);
    }
    if (this.parameters.chatter >= 3)
      for (const text of echo(declaration, entries, step, this.parameters)) this.terminal.line(text);
  }

  private entriesOf(declaration: Declaration): Entry[] {
    const { signature } = this.development;
    switch (declaration.kind) {
      case 'trustme':
        return this.entriesOf(declaration.declaration);
      case 'block':
        return signature.blocks.slice(-1);
      case 'union':
        return [signature.lookUp(declaration.name.name) as BlockLabel];
      default:
        return signature.constants.slice(this.running!.constants);
    }
  }
}
