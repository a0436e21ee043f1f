/** What passes between the main thread, which owns the process, and the worker, which owns the session. */
import type { Settings } from './settings.js';

/** The cells of shared memory. An interrupt is pending while more were `requested` than `answered`. */
export const Cell = { requested: 0, answered: 1 } as const;

export interface ServerRequest {
  readonly cells: Int32Array;
  /** Given when this worker replaces one that was lost. */
  readonly restart?: { readonly settings: Settings; readonly reason: string };
}

/** The worker waits for the one reply to each of these. */
export type Request = { readonly kind: 'read' } | { readonly kind: 'changeDirectory'; readonly path: string };

export type Message = Request | { readonly kind: 'settings'; readonly settings: Settings };

/** `text` is the line that was read, or why the directory was not changed. A read with none was cut short. */
export interface Reply {
  readonly text?: string;
}

export function isInterrupted(cells: Int32Array): boolean {
  return Atomics.load(cells, Cell.requested) > Atomics.load(cells, Cell.answered);
}

export function answerInterrupts(cells: Int32Array): void {
  Atomics.store(cells, Cell.answered, Atomics.load(cells, Cell.requested));
}
