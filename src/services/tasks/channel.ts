/** How a task, which runs in a worker thread, speaks to whoever started it. */
import type { Diagnostic } from '../../language/diagnostics/problem.js';
import type { Source, Span } from '../../language/diagnostics/source.js';

export interface Channel {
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

/** Adds the diagnostics to a list, and drops the rest. */
export function silentChannel(diagnostics: Diagnostic[]): Channel {
  const ignore = (): void => undefined;
  return {
    diagnostic: (diagnostic) => diagnostics.push(diagnostic),
    output: ignore,
    stage: ignore,
    working: ignore,
    ask: () => Promise.resolve(undefined),
    log: ignore,
  };
}

/** Requests and results cross between threads, so they are plain data. Spans may occur anywhere in a result. */
export type Task<Request, Result> = (request: Request, channel: Channel) => Result | Promise<Result>;
