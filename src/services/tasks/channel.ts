/** How a task, which runs in a thread of its own, speaks to whoever started it. */
import type { Host } from '../../host/host.js';
import type { Diagnostic } from '../../language/diagnostics/problem.js';
import type { Source, Span } from '../../language/diagnostics/source.js';

export interface Channel {
  readonly host: Host;
  /** Read files inside `read`: a task that starts again, with a larger stack, gets the same value. A pipe would be empty. */
  input<Value>(read: () => Value): Value;
  /** Text for standard output. Waits while the reader is far behind. */
  output(text: string): void;
  diagnostic(diagnostic: Diagnostic): void;
  /** Starts a pass over `sources`, which the progress bar shows under `label`. */
  stage(label: string, sources: readonly Source[]): void;
  /** The declaration now being worked on: it moves the progress bar, and is blamed if a limit is reached. Cheap. */
  working(span: Span): void;
  /** The user's next line; undefined at the end of the input. From the first question on, the task keeps its own time. */
  ask(prompt: string): Promise<string | undefined>;
  log(level: 'info' | 'debug', message: string, fields?: Readonly<Record<string, string | number | boolean>>): void;
}

/** For a task that stays, and has messages of its own. */
export interface Conversation<Heard = unknown, Said = unknown> extends Channel {
  send(message: Said): void;
  /** What has been heard. The task takes messages out as it deals with them. */
  readonly inbox: Heard[];
  /** Resolves once the inbox has a message. */
  arrival(): Promise<void>;
  /** As `Link.deliver`. */
  readonly deliver?: (wait: boolean) => void;
  /** Takes the place of `working`. */
  setStatus(status: readonly number[]): void;
}

/**
 * Requests and results cross between threads, so they are plain data, in which spans may occur anywhere.
 * Given the same request and inputs, a task must say the same.
 */
export type Task<Request, Result> = (request: Request, channel: Conversation<never>) => Result | Promise<Result>;
