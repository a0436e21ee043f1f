import { Modules } from '../extensions/modules/modules.js';
import { Reading, type SourceReader } from '../extensions/modules/reading.js';
import type { Diagnostic } from '../language/diagnostics/problem.js';
import { Journal } from '../language/lf/journal.js';
import { Signature } from '../language/lf/signature.js';
import { Domains } from '../reasoning/domains/domains.js';
import { Program, type SearchOptions } from '../reasoning/search/program.js';
import { Facts } from '../totality/facts.js';
import type { QueryListener } from './query-listener.js';
import type { Trust } from './trust.js';

/** The options that a declaration can see. */
export interface StateOptions {
  /** Allows `%trustme`, `%assert` and `%thaw`. */
  unsafe?: Trust;
  /** Stop loading a file at its first error, as Twelf does. The failed declaration then leaves no mark at all. */
  stopAtError?: boolean;
  /** Receives what declarations print, such as the answers to queries. */
  output?: (text: string) => void;
  /** Gives `%read` its files. Without it, a `%read` is an error. */
  reader?: SourceReader;
  search?: SearchOptions;
  /** Takes the place of `output` for queries. */
  queries?: QueryListener;
  /** Called as each declaration starts, and often during long work. It throws a `Problem` to end the declaration. */
  checkpoint?: () => void;
  /** How many steps the prover may take without proving a case. */
  proverSteps?: number;
  /** How many steps go into refuting the first theorem that fails. Later ones get fewer. */
  refuterSteps?: number;
}

/** What declarations read and change. It only grows, and can be cut back to any earlier `mark`. */
export class DevelopmentState<Options extends StateOptions = StateOptions> {
  readonly journal = new Journal();
  readonly signature = new Signature(this.journal);
  readonly facts = new Facts(this.signature);
  readonly domains = new Domains(this.facts);
  readonly program = new Program(this.facts);
  readonly modules = new Modules(this.facts);
  readonly reading: Reading;
  readonly diagnostics: Diagnostic[] = [];

  constructor(readonly options: Options) {
    this.reading = new Reading(this.journal, options.reader);
    this.facts.checkpoint = options.checkpoint;
  }

  mark(): number {
    return this.journal.mark();
  }

  cutBack(mark: number): void {
    this.journal.cutBack(mark);
  }
}
